//! Hunspell's dictionaries: a line with the number of entries, and then entries such as `work/DGS`.
//!
//! The flags after the slash name rules in another file, so only the stems are read.

use super::cells::Cell;
use super::numbers::is_digits;
use super::rows::Row;
use crate::{Format, Note, ReadOptions};

/// The stems, if `text` is a dictionary.
pub(super) fn stems<'a>(
    text: &'a str,
    options: &ReadOptions,
    notes: &mut Vec<Note>,
) -> Option<impl Iterator<Item = Row<'a>> + use<'a>> {
    let (count, body) = text.trim_start().split_once('\n')?;
    if !is_digits(count.trim_end()) {
        return None;
    }
    // A line that is indented is a comment.
    let entries = body
        .lines()
        .filter(|line| !line.is_empty() && !line.starts_with([' ', '\t', '#']));
    let name = options.inner_name();
    if !name.is_some_and(super::is_dictionary) {
        let count: usize = count.trim_end().parse().ok()?;
        // Hunspell takes the count only as a rough size for its table.
        if !body.contains('/')
            || !entries.clone().any(has_flags)
            || entries.clone().count().abs_diff(count) > count / 2
        {
            return None;
        }
        if name.and_then(Format::of_path) == Some(Format::Words) {
            notes.push(Note::new(
                "the list looks like a Hunspell dictionary, but each line is taken as a word; for \
                 the stems alone, give the file the extension `.dic`",
            ));
            return None;
        }
    }
    notes.push(Note::new(
        "this is taken as a Hunspell dictionary, and only its stems are read; for their inflected \
         forms, expand it with `unmunch`",
    ));
    Some(entries.map(stem))
}

/// Whether a word looks like an entry even with no count above it, as `and/or` does not.
pub(super) fn is_entry(word: &str) -> bool {
    word.split_once('/').is_some_and(|(stem, flags)| {
        stem.contains(char::is_lowercase)
            && flags.contains(char::is_uppercase)
            && flags.chars().all(char::is_alphanumeric)
    })
}

fn has_flags(entry: &str) -> bool {
    entry
        .split_once('/')
        .is_some_and(|(stem, flags)| stem.starts_with(char::is_alphabetic) && !flags.is_empty())
}

/// An entry without its flags, and without fields such as `po:noun` that describe it.
fn stem(entry: &str) -> Row<'_> {
    let bytes = entry.as_bytes();
    let ends_stem = |&at: &usize| match bytes[at..] {
        [b'/', ..] => bytes[at - 1] != b'\\',
        [b'\t', ..] | [b' ', _, _, b':', ..] => true,
        _ => false,
    };
    let end = (1..bytes.len()).find(ends_stem).unwrap_or(bytes.len());
    let mut word = Cell::plain(entry[..end].trim_end());
    if word.place.contains("\\/") {
        word.text = word.place.replace("\\/", "/").into();
    }
    Row { word, weight: None }
}
