//! Sets of characters as ranges, such as `[a-z\u{e9}]`, which version 2 of the format adds.
//!
//! Each character other than an ASCII letter or digit is written by its code point. So a set is one
//! field that needs no quotes, and it looks the same in every editor.

use std::fmt::Write;
use std::ops::RangeInclusive;

use itertools::Itertools;
use series::Alphabet;
use series::storage::Classes;
use wfa_kernel::{ClassId, Lists};

use crate::Error;
use crate::assembly::{EPSILON, Labels};
use crate::error::{Result, shown};
use crate::listing::is_too_large_to_keep;

pub(super) type Ranges = Vec<RangeInclusive<char>>;

/// Whether a file over this alphabet is written with ranges. Any other is of version 1.
pub(super) fn needs_ranges(alphabet: &Alphabet) -> bool {
    // No text holds a NUL, so that letter can only be written by its code point.
    let has_nul = alphabet.letter("\0").is_some();
    alphabet.variables().is_none() && (has_nul || is_too_large_to_keep(alphabet))
}

pub(super) fn spell(ranges: &[RangeInclusive<char>]) -> String {
    let mut text = String::from('[');
    for range in ranges {
        put_character(*range.start(), &mut text);
        if range.start() != range.end() {
            text.push('-');
            put_character(*range.end(), &mut text);
        }
    }
    text + "]"
}

fn put_character(character: char, text: &mut String) {
    if character.is_ascii_alphanumeric() {
        text.push(character);
    } else {
        _ = write!(text, "{}", character.escape_unicode());
    }
}

/// The ranges of a set that stands at `place`.
pub(super) fn parse(text: &str, place: &str) -> Result<Ranges> {
    let malformed = || {
        let message = format!(
            "{} is not a set of characters, such as `[a-z\\u{{e9}}]`",
            shown(text)
        );
        Error::malformed(place, message)
    };
    let inside = text
        .strip_prefix('[')
        .and_then(|rest| rest.strip_suffix(']'));
    let mut rest = inside.ok_or_else(malformed)?;
    let mut ranges = Vec::new();
    while !rest.is_empty() {
        let first;
        (first, rest) = next_character(rest).ok_or_else(malformed)?;
        let mut last = first;
        if let Some(after_dash) = rest.strip_prefix('-') {
            (last, rest) = next_character(after_dash).ok_or_else(malformed)?;
        }
        if first > last {
            return Err(malformed());
        }
        ranges.push(first..=last);
    }
    Ok(ranges)
}

fn next_character(text: &str) -> Option<(char, &str)> {
    if let Some(escaped) = text.strip_prefix("\\u{") {
        let (digits, rest) = escaped.split_once('}')?;
        return Some((char::from_u32(u32::from_str_radix(digits, 16).ok()?)?, rest));
    }
    // Other syntaxes give these a meaning, which must not be mistaken for the character.
    let character = text.chars().next().filter(|c| !"\\[]^-".contains(*c))?;
    Some((character, &text[character.len_utf8()..]))
}

/// The classes of labels that are each a letter, a set of characters, or with `None` the empty word.
pub(super) fn labels(alphabet: Alphabet, labels: &[(Option<&str>, &str)]) -> Result<Labels> {
    let mut sets = Vec::new();
    for &(name, place) in labels {
        sets.push(match name {
            Some(name) if alphabet.letter(name).is_some() => name
                .chars()
                .exactly_one()
                .map_or(Vec::new(), |single| vec![single..=single]),
            Some(name) if name.starts_with('[') => parse(name, place)?,
            Some(name) => return Err(undeclared(name, place)),
            None => Vec::new(),
        });
    }
    let (classes, of_sets) = Classes::by_ranges(alphabet.clone(), &sets)?;

    let mut members = Lists::default();
    for ((&(name, place), set), of_set) in labels.iter().zip(&sets).zip(of_sets.iter()) {
        let Some(name) = name else {
            members.push_list([EPSILON]);
            continue;
        };
        if let Some(letter) = alphabet.letter(name) {
            members.push_list([classes.class_of(letter).into()]);
        } else if has_all(&classes, of_set, set) {
            members.push_list(of_set.iter().map(|&class| class.into()));
        } else {
            return Err(undeclared(name, place));
        }
    }
    Ok(Labels { classes, members })
}

/// Whether the classes `members` have every character of `set`.
fn has_all(classes: &Classes, members: &[ClassId], set: &[RangeInclusive<char>]) -> bool {
    let wanted = Alphabet::with_ranges([""; 0], set.iter().cloned());
    members
        .iter()
        .map(|&class| classes.size(class))
        .sum::<u64>()
        == wanted.len() as u64
}

fn undeclared(name: &str, place: &str) -> Error {
    Error::malformed(
        place,
        format!("{} is not in the declared alphabet; add it", shown(name)),
    )
}
