//! Finding what separates the columns of a list.
//!
//! Each candidate splits the first records. The right one shows a heading with known names, or else
//! the most records with a weight in a cell of its own.

use super::cells::{Cell, Record, Records, Separator, filled};
use super::heading;
use super::numbers::{is_number, is_weight};
use crate::ReadOptions;

/// The text without a first line such as `sep=;`, in which Excel names the separator, and that
/// separator.
pub(super) fn declared(text: &str) -> Option<(&str, Separator)> {
    let (line, rest) = text.trim_start().split_once('\n')?;
    match line.trim_end_matches([' ', '\r']).as_bytes() {
        [b's', b'e', b'p', b'=', delimiter] => Some((rest, Separator::Csv(*delimiter))),
        _ => None,
    }
}

/// The character between the columns, or `None` if there is one column or spaces separate them.
pub(super) fn find(text: &str, options: &ReadOptions) -> Option<Separator> {
    let is_csv = options.inner_name().is_some_and(super::is_csv);
    if !is_csv && has_tabs(text) {
        return Some(Separator::Tab);
    }
    let mut best = None;
    let mut best_score = (0, 0);
    // A semicolon wins a tie with a comma, which is then a decimal comma.
    for delimiter in *b"\t;,|" {
        let separator = Separator::Csv(delimiter);
        let sample = Records::new(text, separator).sample();
        if heading::named(&sample, options).is_some() {
            return Some(separator);
        }
        let has_weight = |record: &&Record<'_>| {
            filled(record).count() > 1
                && !record.iter().any(is_cut_from_quotes)
                && record.iter().any(|cell| is_weight(&cell.text, options))
        };
        let weighted = sample.iter().filter(has_weight).count();
        let split = sample.iter().filter(|record| record.len() > 1).count();
        if delimiter == b',' && !is_csv && 2 * spaced_with_commas(text, sample.len()) > weighted {
            continue;
        }
        // A bar is too often a letter to count without a heading.
        let is_plausible = delimiter != b'|' && (is_csv || 2 * weighted >= sample.len());
        if is_plausible && (weighted, split) > best_score {
            best = Some(separator);
            best_score = (weighted, split);
        }
    }
    best
}

/// Whether a cell holds the start of a field that is quoted under another separator.
fn is_cut_from_quotes(cell: &Cell<'_>) -> bool {
    !cell.is_quoted()
        && [",\"", ";\"", "\t\""]
            .iter()
            .any(|start| cell.text.contains(start))
}

/// How many of the first lines are like `the 1,200`, where the comma is a part of a number.
fn spaced_with_commas(text: &str, lines: usize) -> usize {
    let has_number = |line: &&str| {
        line.contains(' ')
            && line
                .split(' ')
                .any(|field| field.contains(',') && is_number(field))
    };
    let filled_lines = text.lines().map(str::trim).filter(|line| !line.is_empty());
    filled_lines.take(lines).filter(has_number).count()
}

/// Whether a tab stands before a cell anywhere in the text.
fn has_tabs(text: &str) -> bool {
    if !text.contains('\t') {
        return false;
    }
    let mut records = Records::new(text, Separator::Tab);
    let mut record = Vec::new();
    while let Ok(true) = records.read(&mut record) {
        if filled(&record[1..]).next().is_some() {
            return true;
        }
    }
    false
}
