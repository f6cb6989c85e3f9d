//! Guessing the format of text that has neither a signature nor a known extension.
//!
//! Nearly any text is a word list, and any list of numbers is AT&T text with only final states. So
//! neither is a fallback: each needs evidence, and gets a note where the evidence is mixed. Arcs near
//! the top settle AT&T text, whose reader checks every other line. A word list has no such check, so
//! all its lines are looked at here.

use itertools::Itertools;
use semiring_core::Notation;

use crate::error::{Result, shown};
use crate::words::{is_comment, is_dictionary, is_number};
use crate::{Format, Note, ReadOptions, Remedy, text};

/// Arcs are first looked for in this many lines.
const FIRST_LINES: usize = 200;
/// A real list has stray entries, so one odd line in this many raises no doubt.
const LINES_PER_STRAY: usize = 100;
/// With more than one odd line in this many, a text is not taken for a list.
const LINES_PER_ODD: usize = 10;
/// So many lines at the top may be a title and a heading.
const TITLE_LINES: usize = 3;

/// A line with a count has at most this many fields: a rank, five words and the count.
const MOST_COLUMNS: usize = 7;

type Guess = (Format, Option<Note>);

/// The lines of a text that are not blank, trimmed.
pub(crate) fn lines(text: &str) -> impl Iterator<Item = &str> + Clone {
    // The first line shows whether lines end in a lone carriage return, as they do for the readers.
    let has_lone_returns = text.lines().next().is_some_and(|line| line.contains('\r'));
    let text = text.trim_end_matches('\x1a');
    let line_end = if has_lone_returns { '\r' } else { '\n' };
    text.split(line_end)
        .map(str::trim)
        .filter(|line| !line.is_empty())
}

/// The format of `bytes`, whose first lines are `start`.
pub(crate) fn format(start: &[&str], bytes: &[u8], options: &ReadOptions) -> Result<Option<Guess>> {
    let first = &start[..start.len().min(FIRST_LINES)];
    // An empty file is how OpenFst and foma write the empty language.
    let Some(first_line) = first.first() else {
        return Ok(Some((Format::Att, None)));
    };
    if first_line.starts_with("digraph") && first.iter().take(2).any(|line| line.contains('{')) {
        return Ok(Some((Format::Dot, None)));
    }
    if is_daut(start) {
        return Ok(Some((Format::Daut, None)));
    }
    if options.inner_name().is_some_and(is_dictionary) && is_state(first_line) {
        return Ok(Some((Format::Words, None)));
    }
    let has_arcs = first.iter().any(|line| is_arc(line));
    let fitting = first
        .iter()
        .filter(|line| is_arc(line) || is_final(line, options));
    let fitting = fitting.count();
    if has_arcs && 2 * fitting >= first.len() && !is_ranking(first, 1) {
        return Ok(Some((Format::Att, None)));
    }

    let text = text::preview(bytes)?;
    if has_arcs && 2 * fitting >= first.len() {
        // The lines may be `rank count word`. An automaton would have a final state.
        if lines(&text).all(is_arc) {
            return Ok(Some(doubtful_list(
                "it could also be AT&T text with no final state",
            )));
        }
        return Ok(Some((Format::Att, None)));
    }
    if fitting == first.len() {
        if lines(&text).any(is_arc) {
            return Ok(Some((Format::Att, None)));
        }
        if lines(&text).all(|line| is_final(line, options)) {
            return Ok(Some(only_numbers(first, options)));
        }
    }
    let transitions = first.iter().filter(|line| is_transition(line)).count();
    if 2 * transitions >= first.len() && !is_ranking(first, 2) {
        return Ok(None);
    }
    Ok(word_list(&text))
}

/// Whether some state is initial as in daut. `$ 25` may also be a word with its count, so without
/// an arrow some state must be final too.
fn is_daut(lines: &[&str]) -> bool {
    let has_final = || {
        lines
            .iter()
            .any(|line| line.split_whitespace().nth(1) == Some("$"))
    };
    let mut starts = lines.iter().filter_map(|line| line.strip_prefix('$'));
    starts
        .clone()
        .any(|rest| rest.trim_start().starts_with("->"))
        || (starts.any(|rest| rest.starts_with(' ')) && has_final())
}

fn is_state(field: &str) -> bool {
    field.bytes().all(|byte| byte.is_ascii_digit())
}

fn is_arc(line: &str) -> bool {
    let mut fields = line.split_whitespace();
    fields.by_ref().take(2).all(is_state) && fields.next().is_some_and(|label| label != "->")
}

fn is_final(line: &str, options: &ReadOptions) -> bool {
    let is_weight = |field: &str| {
        let semiring = options.semiring.as_ref();
        is_number(field)
            || field.starts_with("0x")
            || semiring.is_some_and(|s| s.parse(field).is_ok())
    };
    let mut fields = line.split_whitespace();
    fields.next().is_some_and(is_state)
        && fields.next().is_none_or(is_weight)
        && fields.next().is_none()
}

/// Whether a line looks like `q0 a q1` or `0 a 1`: a label between two states.
fn is_transition(line: &str) -> bool {
    let fields = line
        .split([' ', '\t', ','])
        .filter(|field| !field.is_empty());
    let Some((source, _, target)) = fields.collect_tuple() else {
        return false;
    };
    let is_digit = |c: char| c.is_ascii_digit();
    source.ends_with(is_digit)
        && target.ends_with(is_digit)
        && source.trim_end_matches(is_digit) == target.trim_end_matches(is_digit)
}

/// Whether the first column rises from 1, while column `counts` falls, as in a frequency list.
fn is_ranking(lines: &[&str], counts: usize) -> bool {
    let numbers = |line: &&str| {
        let mut fields = line
            .split([' ', '\t', ','])
            .filter(|field| !field.is_empty());
        let rank: u64 = fields.next()?.parse().ok()?;
        let count: u64 = fields.nth(counts - 1)?.parse().ok()?;
        Some((rank, count))
    };
    let rows = lines.iter().filter_map(numbers).collect_vec();
    let is_in_order = |pair: &[(u64, u64)]| {
        let is_tie = pair[0] == pair[1];
        is_tie || (pair[0].0 < pair[1].0 && pair[0].1 >= pair[1].1)
    };
    rows.len() > 1 && rows[0].0 == 1 && rows.windows(2).all(is_in_order)
}

/// Decides on a text whose every line is a number, perhaps with a weight. As AT&T text it would have
/// no arcs, and so no use for more than one state.
fn only_numbers(lines: &[&str], options: &ReadOptions) -> Guess {
    let states = lines
        .iter()
        .filter_map(|line| line.split_whitespace().next());
    // No tool pads the number of a state with zeros.
    if states
        .clone()
        .any(|state| state.len() > 1 && state.starts_with('0'))
    {
        return (Format::Words, None);
    }
    let has_att_option =
        options.columns.is_some() || options.dialect.is_some() || options.symbols.is_some();
    // OpenFst prints this weight for a state that has no arcs and is not final.
    let has_dead_state = lines.iter().any(|line| line.ends_with("Infinity"));
    if has_att_option || has_dead_state || states.eq(["0"]) {
        return (Format::Att, None);
    }
    doubtful_list("the lines could also be the final states of AT&T text with no arcs")
}

fn doubtful_list(why: &str) -> Guess {
    let text = format!("the file is taken as a word list, though {why}; name its format");
    (Format::Words, Some(Note::advising(text, Remedy::Format)))
}

/// What a line is, as an entry of a list.
enum Entry {
    Word,
    /// Three words or more, as prose has.
    Phrase,
    /// It has the marks of an expression, a program or another format.
    Odd,
    /// It is odd too, but has a count, as punctuation has in a frequency list.
    CountedMark,
}

fn entry(line: &str) -> Entry {
    let is_letter = |byte: u8| byte.is_ascii_alphanumeric() || !byte.is_ascii() || byte == b'\'';
    // Most lines are settled here, which keeps the pass over a large list cheap.
    let end = line.bytes().position(|byte| !is_letter(byte));
    let rest = &line.as_bytes()[end.unwrap_or(line.len())..];
    if matches!(rest, [] | [b'\t' | b';' | b',', ..])
        || (rest[0] == b' ' && rest[1..].iter().all(|&byte| is_letter(byte)))
    {
        return Entry::Word;
    }
    let word = line.split(['\t', ';', ',']).next().unwrap_or(line);
    if word.starts_with('"') {
        return Entry::Word;
    }
    let has_count = line.split([' ', '\t', ';', ',']).any(is_number);
    let is_odd = word.starts_with(['%', '@'])
        || word.starts_with("- ")
        || word.contains(": ")
        || word.contains(['*', '(', '<', '|', '{', '[', '\\', '=', '>']);
    let width = word.split_whitespace().count();
    if is_odd && has_count && width <= 2 && !word.contains(": ") {
        Entry::CountedMark
    } else if is_odd {
        Entry::Odd
    } else if width > 2 && !(has_count && width <= MOST_COLUMNS) {
        Entry::Phrase
    } else {
        Entry::Word
    }
}

/// Takes a text for a word list if nearly all its lines look like entries.
fn word_list(text: &str) -> Option<Guess> {
    let mut total = 0;
    let mut words = 0;
    let mut odd = 0;
    let mut late_phrases = 0;
    let mut example = None;
    for line in lines(text).filter(|line| !is_comment(line)) {
        total += 1;
        match entry(line) {
            Entry::Word => words += 1,
            Entry::Phrase if total > TITLE_LINES => {
                late_phrases += 1;
                example.get_or_insert(line);
            }
            Entry::Odd => {
                odd += 1;
                example.get_or_insert(line);
            }
            Entry::Phrase | Entry::CountedMark => {}
        }
    }
    let is_sum = total == 1 && text.contains('+');
    if 2 * words <= total || odd * LINES_PER_ODD > total || is_sum {
        return None;
    }
    let is_doubtful = odd * LINES_PER_STRAY > total || late_phrases * LINES_PER_ODD > total;
    match example {
        Some(line) if is_doubtful => Some(doubtful_list(&format!(
            "{} does not look like a word",
            shown(line)
        ))),
        _ => Some((Format::Words, None)),
    }
}
