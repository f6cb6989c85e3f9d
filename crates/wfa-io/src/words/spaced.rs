//! Frequency lists with spaces between their columns: `the 531`, `1 the DET 531`, or `    531 the`
//! as `uniq -c` prints it.
//!
//! A word may have spaces too. So the columns are those that a heading names, or else the numbers
//! that every line of the list starts or ends with. What lies between them is the word.

use itertools::Itertools;

use super::cells::{Records, Separator, is_comment};
use super::numbers::{is_digits, is_weight};
use super::vocabulary::{self, Role};
use crate::error::shown;
use crate::{Note, ReadOptions};

/// A title and a heading take at most this many lines.
const MOST_TITLES: usize = 4;
/// A list of phrases shows within this many lines that it has no counts.
const FIRST_LINES: usize = 100;

pub(super) struct Spaced {
    pub(super) separator: Separator,
    /// The number of records above the list and its heading.
    pub(super) titles: usize,
}

/// The layout of a list with counts, or `None` if each line is one word.
pub(super) fn find(text: &str, options: &ReadOptions, notes: &mut Vec<Note>) -> Option<Spaced> {
    if !text.contains(' ') {
        return None;
    }
    let lines = text
        .lines()
        .filter(|line| !line.trim().trim_matches('#').is_empty() && !is_comment(line));
    let first_lines = lines.clone().take(FIRST_LINES).collect_vec();
    if let Some(spaced) = headed(&first_lines, options) {
        return Some(spaced);
    }
    let is_counted = |line: &&str| Numbers::of(line, options).is_some_and(Numbers::exist);
    let counted = first_lines.iter().copied().filter(is_counted).count();
    if 2 * counted <= first_lines.len() {
        return None;
    }
    let is_title = |line: &&&str| Numbers::of(line, options).is_some_and(|line| !line.exist());
    let titles = first_lines.iter().take_while(is_title).count();
    let mut common = Numbers::of(first_lines.iter().copied().find(is_counted)?, options)?;
    let mut misfit = (titles > MOST_TITLES).then_some(first_lines[0]);
    for line in lines.skip(titles) {
        if let Some(numbers) = Numbers::of(line, options) {
            common.leading = common.leading.min(numbers.leading);
            common.trailing = common.trailing.min(numbers.trailing);
            common.fields = common.fields.min(numbers.fields);
        }
        if !common.exist() {
            misfit = Some(line);
            break;
        }
    }
    if let Some(line) = misfit {
        notes.push(Note::new(format!(
            "most lines have a number, but {} has none in its place, so each whole line is taken \
             as a word; put a tab before each weight",
            shown(line.trim())
        )));
        return None;
    }

    // Where the words are numbers too, one field must be left for them.
    let spare = common.fields - 1;
    if common.leading == spare && spare > 1 {
        // The only text is the word, even if it looks like a tag.
        common.trailing = 0;
    }
    let is_from_uniq = is_from_uniq(text);
    let before = if is_from_uniq {
        common.leading.min(1)
    } else {
        common.leading.min(spare - common.trailing.min(spare))
    };
    let mut after = common.trailing.min(spare - before);
    let sample = Records::new(text, Separator::Spaces { before, after }).sample();
    let words = sample.iter().skip(titles).map(|record| &record[before]);
    let last_parts = words.clone().map(|word| word.place.rsplit_once(' '));
    let last_parts: Option<Vec<_>> = last_parts.collect();
    let phrase = words
        .clone()
        .find(|word| !word.is_quoted() && word.text.contains(' '));
    if !is_from_uniq
        && phrase.is_some()
        && last_parts.is_some_and(|parts| vocabulary::are_tags(parts.iter().map(|part| part.1)))
    {
        after += 1;
    } else if let Some(phrase) = phrase.filter(|_| !is_from_uniq) {
        notes.push(Note::new(format!(
            "all that stands beside the numbers, such as {}, is taken as one word; if that is \
             wrong, put tabs between the columns",
            shown(&phrase.text)
        )));
    }
    let separator = Separator::Spaces { before, after };
    Some(Spaced { separator, titles })
}

/// Whether the text starts as `uniq -c` starts it, with a count that is aligned to the right.
pub(super) fn is_from_uniq(text: &str) -> bool {
    /// The widths of the count in BSD's and GNU's `uniq`.
    const WIDTHS: [usize; 2] = [4, 7];
    let starts_with_count = |line: &str, width: usize| {
        line.split_at_checked(width).is_some_and(|(count, rest)| {
            is_digits(count.trim_start()) && rest.starts_with(' ') && !rest.starts_with("  ")
        })
    };
    let lines = text.lines().filter(|line| !line.trim().is_empty());
    let mut indented = lines.filter(|line| line.starts_with(' ')).take(FIRST_LINES);
    indented
        .next()
        .is_some_and(|line| WIDTHS.iter().any(|&width| starts_with_count(line, width)))
        && indented.all(|line| line.trim_start().starts_with(|c: char| c.is_ascii_digit()))
}

/// The layout that a line such as `rank word count` names, if the next line agrees with it.
fn headed(lines: &[&str], options: &ReadOptions) -> Option<Spaced> {
    for (titles, (line, next)) in lines.iter().tuple_windows().enumerate().take(MOST_TITLES) {
        let roles = line.split_whitespace().map(vocabulary::role).collect_vec();
        let has = |wanted: Role| roles.iter().flatten().any(|role| role.0 == wanted);
        let has_numbers = has(Role::Count) || has(Role::Weight) || has(Role::Serial);
        let fields = next.split_whitespace().collect_vec();
        let agrees = if has_numbers {
            fields.iter().any(|field| is_weight(field, options))
        } else {
            has(Role::Other) && vocabulary::are_tags(fields.last().copied().into_iter())
        };
        let word = roles
            .iter()
            .enumerate()
            .filter_map(|(at, role)| match role {
                Some((Role::Word, place)) => Some((*place, at)),
                _ => None,
            });
        if let Some((_, before)) = word.min()
            && agrees
            && fields.len() >= roles.len()
            && !line.trim_start().starts_with('"')
        {
            let after = roles.len() - 1 - before;
            let separator = Separator::Spaces { before, after };
            return Some(Spaced { separator, titles });
        }
    }
    None
}

/// How many of a line's fields are numbers, from each end. A tag after the last number counts too.
#[derive(Clone, Copy)]
struct Numbers {
    leading: usize,
    trailing: usize,
    fields: usize,
}

impl Numbers {
    /// `None` for a line that need not have all columns: a total, or `uniq`'s count of blank lines.
    fn of(line: &str, options: &ReadOptions) -> Option<Self> {
        let fields = line
            .split(' ')
            .map(str::trim)
            .filter(|field| !field.is_empty());
        let is_numeric = |field: &&str| is_digits(field) || is_weight(field, options);
        let first = fields.clone().next()?;
        let count = fields.clone().count();
        let is_total = first.starts_with(char::is_uppercase) && vocabulary::is_total(first);
        if is_total || (count == 1 && line.starts_with(' ') && is_digits(first)) {
            return None;
        }
        let mut trailing = fields.clone().rev().take_while(is_numeric).count();
        if trailing == 0 && count > 2 {
            let numbers = fields.clone().rev().skip(1).take_while(is_numeric).count();
            if numbers > 0 && vocabulary::are_tags(fields.clone().rev().take(1)) {
                trailing = numbers + 1;
            }
        }
        Some(Self {
            leading: fields.take_while(is_numeric).count(),
            trailing,
            fields: count,
        })
    }

    fn exist(self) -> bool {
        self.fields > 1 && self.leading + self.trailing > 0
    }
}
