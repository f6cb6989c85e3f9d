//! Finding the row that names the columns, below any titles.
//!
//! A heading is certain if it is the first row and has a known name for the words. Any other might
//! be a word whose weight is mistyped, so it gets a note.

use itertools::Itertools;

use super::cells::{Cell, Record, filled, is_comment};
use super::numbers::is_weight;
use super::spreadsheet::ESCAPED;
use super::vocabulary::{self, TOKENS, WEIGHT, is_reserved, is_word_heading};
use crate::error::shown;
use crate::{Note, ReadOptions};

/// A heading stands within this many records of the top.
const FIRST_RECORDS: usize = 12;

/// The index of the heading among the first records.
pub(super) fn find(
    sample: &[Record<'_>],
    options: &ReadOptions,
    notes: &mut Vec<Note>,
) -> Option<usize> {
    let at = if sample.iter().all(|record| filled(record).count() <= 1) {
        of_one_column(sample, options, notes)?
    } else {
        named(sample, options).or_else(|| unnamed(sample, options))?
    };
    let heading = &sample[at];
    let is_certain = match filled(heading).count() {
        1 => filled(heading).all(|cell| is_reserved(&cell.text)),
        _ => is_ours(heading) || heading.iter().any(|cell| is_word_heading(&cell.text)),
    };
    if at > 0 || !is_certain {
        let name = heading.iter().find(|cell| !cell.text.is_empty());
        notes.push(Note::new(format!(
            "the list is taken to start after the heading {}",
            shown(name.map_or("", |cell| &cell.text))
        )));
    }
    Some(at)
}

/// Whether the writer made this heading. All below it is then words and weights.
pub(super) fn is_ours(heading: &[Cell<'_>]) -> bool {
    matches!(heading, [word, weight] if weight.place == WEIGHT
        && (word.place == TOKENS || word.place.starts_with(ESCAPED)))
}

/// A heading of several columns, with a known name for the words.
pub(super) fn named(sample: &[Record<'_>], options: &ReadOptions) -> Option<usize> {
    if is_ours(sample.first()?) {
        return Some(0);
    }
    let mut widest_title = 0;
    for (at, record) in sample.iter().enumerate().take(FIRST_RECORDS) {
        let width = filled(record).count();
        let known = filled(record).filter(|cell| vocabulary::role(&cell.text).is_some());
        // One known name is weak evidence, so nothing else may speak against it.
        let is_convincing = known.count() > 1
            || (width > widest_title
                && filled(record).all(|cell| cell.text.starts_with(char::is_alphabetic))
                && (filled(record).all(Cell::is_quoted) || !record.iter().any(Cell::is_quoted)));
        if width > 1
            && is_convincing
            && record.iter().any(|cell| is_word_heading(&cell.text))
            && !record.iter().any(|cell| is_weight(&cell.text, options))
        {
            return Some(at);
        }
        widest_title = widest_title.max(width);
    }
    None
}

/// A row of names just above the first row with a weight.
fn unnamed(sample: &[Record<'_>], options: &ReadOptions) -> Option<usize> {
    let has_weight = |record: &Record<'_>| {
        filled(record).count() > 1 && record.iter().any(|cell| is_weight(&cell.text, options))
    };
    let first_weight = sample.iter().take(FIRST_RECORDS).position(has_weight)?;
    let at = sample[..first_weight]
        .iter()
        .rposition(|record| filled(record).count() > 1)?;
    let is_name = |cell: &Cell<'_>| cell.text.starts_with(char::is_alphabetic);
    filled(&sample[at]).skip(1).all(is_name).then_some(at)
}

/// With one column, a heading looks like any word, and only its name and place tell.
fn of_one_column(
    sample: &[Record<'_>],
    options: &ReadOptions,
    notes: &mut Vec<Note>,
) -> Option<usize> {
    let cells: Vec<&Cell<'_>> = sample.iter().flat_map(|record| filled(record)).collect();
    if cells.len() < sample.len() {
        return None;
    }
    let quotes_all = quotes_all(cells.iter().copied());
    let is_open = |cell: &Cell<'_>| quotes_all || !cell.is_quoted();
    let at = cells
        .iter()
        .take(FIRST_RECORDS)
        .position(|cell| is_open(cell) && is_word_heading(&cell.text))?;
    let name = &cells[at].text;
    let is_title = |cell: &&Cell<'_>| {
        let is_capitalized = at == 1 && cell.text.starts_with(char::is_uppercase);
        is_open(cell) && (cell.text.contains(' ') || (is_capitalized && is_reserved(name)))
    };
    let is_sheet = options.inner_name().is_some_and(super::is_sheet);
    if !cells[..at].iter().all(is_title) {
        let is_capital = |cell: &&Cell<'_>| cell.text.starts_with(char::is_uppercase);
        let (top, below) = cells.split_at(at + 1);
        if is_sheet && top.iter().all(is_capital) && !below.iter().all(is_capital) {
            notes.push(Note::new(format!(
                "{} and the lines above it are taken as words; remove them if they are a title \
                 and a heading, or put it in double quotes",
                shown(name)
            )));
        }
        return None;
    }
    // A sorted list may well start with a word such as `entry`.
    let breaks_order = cells.get(at + 1).is_some_and(|next| {
        next.text < *name
            || (name.starts_with(char::is_uppercase) && next.text.starts_with(char::is_lowercase))
    });
    if is_sheet && (is_reserved(name) || breaks_order) {
        return Some(at);
    }
    if is_sheet || is_reserved(name) {
        notes.push(Note::new(format!(
            "{} is taken as a word; remove it if it is a heading, or put it in double quotes",
            shown(name)
        )));
    }
    None
}

/// A note on a first line that has spaces and stands apart from the words below it.
pub(super) fn possible_title(text: &str) -> Option<Note> {
    let (first, gap, second, third) = text.trim_start().lines().map(str::trim).next_tuple()?;
    let is_apart = gap.is_empty() && !second.is_empty() && !third.is_empty();
    if !is_apart || !first.contains(' ') || first.starts_with('"') || is_comment(first) {
        return None;
    }
    Some(Note::new(format!(
        "{} is taken as a word; remove it if it is a title, or put it in double quotes",
        shown(first)
    )))
}

/// Whether these words are all in quotes, needed or not. Quotes then do not mark a word as a word.
pub(super) fn quotes_all<'r, 'a: 'r>(
    mut words: impl Iterator<Item = &'r Cell<'a>> + Clone,
) -> bool {
    let is_needless = |cell: &Cell<'_>| {
        cell.text.starts_with(char::is_alphabetic) && !super::write::needs_quotes(&cell.text, true)
    };
    words.clone().all(Cell::is_quoted) && words.any(is_needless)
}
