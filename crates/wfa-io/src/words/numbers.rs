//! Numbers with decimal commas and thousands separators.
//!
//! `1,200` and `1.200` each have two meanings. A list keeps to one convention, so the right one is
//! the convention in which all its numbers can be read.

use std::borrow::Cow;

use itertools::Itertools;
use semiring_core::{Notation, Number};

use crate::error::{Result, shown};
use crate::{Error, Note, ReadOptions};

const SIGNS: [char; 3] = ['-', '+', '−'];
/// What separates thousands under either convention: spaces of several widths, and apostrophes.
const GAPS: [char; 6] = [' ', '\u{a0}', '\u{2009}', '\u{202f}', '\'', '’'];

/// The mark before the decimals. The other one separates thousands.
#[derive(Clone, Copy)]
enum Decimal {
    Point,
    Comma,
}

/// What the rest of a list suggests about a number that has two meanings.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Hint {
    None,
    /// The layout is one that lists with points between thousands have.
    Foreign,
    /// The heading promises whole numbers.
    Counts,
}

/// Whether `text` is a number under some convention.
pub(crate) fn is_number(text: &str) -> bool {
    text.parse::<Number>().is_ok()
        || plain(text, Decimal::Point).is_some()
        || plain(text, Decimal::Comma).is_some()
}

/// Whether `text` is a number, or a weight of the semiring that was given.
pub(super) fn is_weight(text: &str, options: &ReadOptions) -> bool {
    let semiring = options.semiring.as_ref();
    !text.is_empty() && (is_number(text) || semiring.is_some_and(|s| s.parse(text).is_ok()))
}

/// The value of `text` under each convention that allows it, roughly.
pub(super) fn approximations(text: &str) -> [Option<f64>; 2] {
    [Decimal::Point, Decimal::Comma].map(|decimal| plain(text, decimal)?.parse().ok())
}

/// Rewrites the weights, each given with its place, with a decimal point and no other separator.
pub(super) fn normalize(
    weights: &mut [(Cow<'_, str>, &str)],
    hint: Hint,
    notes: &mut Vec<Note>,
) -> Result<()> {
    let is_usual = |text: &str| {
        !text.contains(',') && !text.contains(GAPS) && text.matches('.').nth(1).is_none()
    };
    if hint == Hint::None && weights.iter().all(|(text, _)| is_usual(text)) {
        return Ok(());
    }
    let mut needs_point = false;
    let mut needs_comma = false;
    let mut doubtful = None;
    for (text, place) in weights.iter() {
        match (plain(text, Decimal::Point), plain(text, Decimal::Comma)) {
            (Some(_), None) => needs_point = true,
            (None, Some(_)) => needs_comma = true,
            (Some(one), Some(other)) if one != other => {
                doubtful.get_or_insert((text.to_string(), *place));
            }
            _ => {}
        }
    }
    let mut decimal = if needs_comma {
        Decimal::Comma
    } else {
        Decimal::Point
    };
    if let Some((text, place)) = doubtful {
        let is_settled = needs_point != needs_comma;
        let has_commas = weights.iter().any(|(text, _)| text.contains(','));
        let has_points = weights.iter().any(|(text, _)| text.contains('.'));
        let is_mixed = has_commas && has_points;
        if !is_settled && (is_mixed || (has_commas && hint != Hint::Counts)) {
            let message = format!(
                "the mark in {} may stand before decimals or between thousands; use a decimal \
                 point, and no other separator",
                shown(&text)
            );
            return Err(Error::ambiguous(message).at(place));
        }
        if !is_settled && has_points && hint == Hint::Counts {
            decimal = Decimal::Comma;
        }
        let reading = plain(&text, decimal).unwrap_or_default();
        if !is_settled || !reading.contains('.') {
            let meaning = if reading.contains('.') {
                "decimals"
            } else {
                "thousands"
            };
            notes.push(Note::new(format!(
                "the mark in {} is taken for that of {meaning}; if that is wrong, write numbers \
                 with a decimal point and no other separator",
                shown(&text)
            )));
        }
    }
    for (text, _) in weights {
        // A list that mixes `1,5` and `2.5` has no doubtful number, or it was refused above.
        if let Some(number) = plain(text, decimal).or_else(|| plain(text, Decimal::Point)) {
            *text = number.into();
        }
    }
    Ok(())
}

/// `text` with a decimal point and no other separator, if it is a decimal under this convention.
fn plain(text: &str, decimal: Decimal) -> Option<String> {
    let (mark, thousands) = match decimal {
        Decimal::Point => ('.', ','),
        Decimal::Comma => (',', '.'),
    };
    let unsigned = text.strip_prefix(SIGNS).unwrap_or(text);
    if !unsigned.starts_with(|c: char| c.is_ascii_digit()) {
        return None;
    }
    let (mantissa, exponent) =
        unsigned.split_at(unsigned.find(['e', 'E']).unwrap_or(unsigned.len()));
    if !exponent.is_empty() && !is_digits(exponent[1..].trim_start_matches(SIGNS)) {
        return None;
    }
    let (whole, places) = match mantissa.split_once(mark) {
        Some((whole, places)) if is_digits(places) => (whole, format!(".{places}")),
        Some(_) => return None,
        None => (mantissa, String::new()),
    };
    let groups = whole
        .split(|c| c == thousands || GAPS.contains(&c))
        .collect_vec();
    let is_grouped = match groups[..] {
        [_] => true,
        // Groups of two digits are usual in India.
        [first, ref middle @ .., last] => {
            exponent.is_empty()
                && first.len() <= 3
                && !first.starts_with('0')
                && middle.iter().all(|group| matches!(group.len(), 2 | 3))
                && last.len() == 3
        }
        [] => false,
    };
    if !is_grouped || !groups.iter().all(|group| is_digits(group)) {
        return None;
    }
    let sign = &text[..text.len() - unsigned.len()];
    Some(format!("{sign}{}{places}{exponent}", groups.concat()))
}

pub(super) fn is_digits(text: &str) -> bool {
    !text.is_empty() && text.bytes().all(|byte| byte.is_ascii_digit())
}
