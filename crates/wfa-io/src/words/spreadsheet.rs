//! Keeping text as text in a spreadsheet.
//!
//! A spreadsheet runs `=1+1` as a formula, and turns `007` into 7 and `1/3` into a date, with quotes
//! or without. An apostrophe in front prevents all that. Since a word may start with an apostrophe
//! of its own, a list that has such escapes says so in its heading.

use std::borrow::Cow;

use super::numbers::is_digits;

/// What stands before the name of the words' column, in a list with escapes.
pub(super) const ESCAPED: &str = "escaped ";
pub(super) const ESCAPE: char = '\'';
/// What starts a formula. East Asian versions take the full-width forms too.
const FORMULA_STARTS: [char; 8] = ['=', '+', '-', '@', '＝', '＋', '－', '＠'];
/// A spreadsheet keeps this many digits of a number.
const KEPT_DIGITS: usize = 15;

/// Whether a spreadsheet would run this word, or show another.
pub(super) fn changes_word(word: &str) -> bool {
    let is_kept =
        is_digits(word) && word.len() <= KEPT_DIGITS && (word == "0" || !word.starts_with('0'));
    let is_numeric = word.contains(|c: char| c.is_ascii_digit())
        && !word.starts_with(['e', 'E'])
        && word
            .chars()
            .all(|c| c.is_ascii_digit() || ".,/:-+%eE".contains(c));
    is_formula(word) || (is_numeric && !is_kept)
}

/// Whether a spreadsheet would run this weight, or take it for a date. A decimal such as `-1` is
/// meant to be a number there.
pub(super) fn changes_weight(weight: &str) -> bool {
    let is_decimal =
        weight.ends_with(|c: char| c.is_ascii_digit()) && weight.parse::<f64>().is_ok();
    !is_decimal && (is_formula(weight) || weight.contains('/'))
}

fn is_formula(text: &str) -> bool {
    text.starts_with(['\t', '\r']) || text.trim_start().starts_with(FORMULA_STARTS)
}

/// Removes the escape from a cell of a list that has escapes.
pub(super) fn unescape(text: &mut Cow<'_, str>) {
    if text.starts_with(ESCAPE) {
        text.to_mut().remove(0);
    }
}
