//! Splitting a list into a word and a weight for each row.

use std::borrow::Cow;

use itertools::Itertools;
use semiring_core::Number;

use super::{WORD_HEADINGS, is_among};
use crate::Error;
use crate::error::{Result, shown};

/// A field's content, and the field as it stands.
pub(super) struct Cell<'a> {
    pub(super) text: Cow<'a, str>,
    pub(super) place: &'a str,
}

pub(super) struct Row<'a> {
    pub(super) word: Cell<'a>,
    pub(super) weight: Option<Cell<'a>>,
}

/// The rows that are not blank. `is_csv` says that the file's name promises separators.
pub(super) fn rows(text: &str, is_csv: bool) -> Result<Vec<Row<'_>>> {
    let mut lines = text
        .lines()
        .filter(|line| !line.trim().is_empty())
        .peekable();
    // Excel can name the separator in a first line.
    let declared = lines.next_if(|line| line.starts_with("sep=") && line.chars().count() == 5);
    let separator = declared
        .and_then(|line| line.chars().last())
        .unwrap_or_else(|| separator(lines.clone(), is_csv));
    let named = lines
        .peek()
        .and_then(|line| named_columns(&cells(line, separator).collect_vec()));
    let (word_at, weight_at, width) = named.unwrap_or((0, 1, 2));
    let mut rows = Vec::new();
    for line in lines {
        let (mut word, mut weight) = (None, None);
        for (at, cell) in cells(line, separator).enumerate() {
            if (is_csv || separator != '\t')
                && cell.place.starts_with('"')
                && cell.text == cell.place
            {
                let message = "this quote does not close its field; a word has no line break, and a quote in it is doubled";
                return Err(Error::malformed(cell.place, message));
            } else if at == word_at {
                word = Some(cell);
            } else if at == weight_at {
                weight = Some(cell).filter(|cell| !cell.text.is_empty());
            } else if at >= width && !cell.text.is_empty() {
                let message = "there are too many columns; put a field that holds the separator in double quotes, or head two columns `word` and `weight`";
                return Err(Error::malformed(cell.place, message));
            }
        }
        rows.extend(
            word.filter(|word| !word.place.is_empty() || weight.is_some())
                .map(|word| Row { word, weight }),
        );
    }
    Ok(rows)
}

/// The columns of the word and the weight, and the number of columns, if a heading names them.
fn named_columns(heading: &[Cell<'_>]) -> Option<(usize, usize, usize)> {
    let column = |names: &[&str]| {
        heading
            .iter()
            .positions(|cell| is_among(&cell.text, names))
            .exactly_one()
            .ok()
    };
    let word = column(&WORD_HEADINGS)?;
    let weight = if heading.len() == 2 {
        1 - word
    } else {
        column(&["weight", "cost", "count", "probability"])?
    };
    Some((word, weight, heading.len()))
}

fn cells(line: &str, separator: char) -> impl Iterator<Item = Cell<'_>> {
    let mut rest = Some(line);
    std::iter::from_fn(move || {
        let field;
        (field, rest) = cell(rest?, separator);
        Some(field)
    })
}

/// Whether each semicolon is inside a quoted field, if commas separate the fields.
fn quotes_its_semicolons(line: &str) -> bool {
    cells(line, ',').all(|cell| cell.text != cell.place || !cell.text.contains(';'))
}

/// A tab, unless there is none and semicolons or commas stand before weights.
fn separator<'a>(lines: impl Iterator<Item = &'a str> + Clone, is_csv: bool) -> char {
    let separates = |&separator: &char| {
        let seconds = lines
            .clone()
            .take(100)
            .map(|line| {
                if separator == ';' && quotes_its_semicolons(line) {
                    None
                } else {
                    cell(line, separator).1
                }
            })
            .collect_vec();
        let is_number = |rest: &&str| {
            cell(rest, separator)
                .0
                .text
                .replace(',', ".")
                .parse::<Number>()
                .is_ok()
        };
        let numbers = seconds.iter().flatten().copied().filter(is_number).count();
        let is_headed = lines
            .clone()
            .take(1)
            .any(|line| named_columns(&cells(line, separator).collect_vec()).is_some());
        seconds.iter().any(Option::is_some) && (is_csv || is_headed || 2 * numbers >= seconds.len())
    };
    let deciding = if is_csv { 1 } else { usize::MAX };
    let tabbed = lines
        .clone()
        .take(deciding)
        .any(|line| cell(line.trim_end(), '\t').1.is_some());
    [';', ',']
        .into_iter()
        .find(|separator| !tabbed && separates(separator))
        .unwrap_or('\t')
}

/// The first cell, and what follows its separator. A quote counts only if it encloses the whole
/// cell.
fn cell(line: &str, separator: char) -> (Cell<'_>, Option<&str>) {
    let is_padding = |c: char| c != separator && c.is_whitespace();
    let line = line.trim_start_matches(is_padding);
    if let Some(inside) = line.strip_prefix('"') {
        let mut quotes = inside.match_indices('"').map(|(at, _)| at).peekable();
        let close =
            std::iter::from_fn(|| quotes.next().map(|at| (at, quotes.next_if_eq(&(at + 1)))));
        if let Some((close, _)) = { close }.find(|(_, doubled)| doubled.is_none()) {
            let after = inside[close + 1..].trim_start_matches(is_padding);
            if after.is_empty() || after.starts_with(separator) {
                let text = inside[..close].replace("\"\"", "\"").into();
                return (
                    Cell {
                        text,
                        place: &line[..close + 2],
                    },
                    after.strip_prefix(separator),
                );
            }
        }
    }
    let (field, rest) = line
        .split_once(separator)
        .map_or((line, None), |(field, rest)| (field, Some(rest)));
    (
        Cell {
            text: field.trim_end().into(),
            place: field.trim_end(),
        },
        rest,
    )
}

/// Turns decimal commas into points, unless the commas could all separate thousands.
pub(super) fn use_decimal_points(rows: &mut [Row<'_>]) -> Result<()> {
    let is_digits = |part: &str| !part.is_empty() && part.bytes().all(|byte| byte.is_ascii_digit());
    let could_be_thousands = |text: &str| {
        let (whole, places) = text.trim_start_matches(['-', '+', '−']).split_once(',')?;
        let digits = places.split(['e', 'E']).next().is_some_and(is_digits) && is_digits(whole);
        digits.then_some(
            places.len() == 3 && is_digits(places) && whole.len() <= 3 && !whole.starts_with('0'),
        )
    };
    let cells = rows.iter_mut().filter_map(|row| row.weight.as_mut());
    let mut with_comma = cells
        .filter(|cell| could_be_thousands(&cell.text).is_some())
        .collect_vec();
    if let Some(first) = with_comma.first()
        && with_comma
            .iter()
            .all(|cell| could_be_thousands(&cell.text) == Some(true))
    {
        let message = format!(
            "the comma in {} may mark decimals or thousands; use a decimal point, and no other separator",
            shown(&first.text)
        );
        return Err(Error::ambiguous(message).at(first.place));
    }
    with_comma
        .iter_mut()
        .for_each(|cell| cell.text = cell.text.replace(',', ".").into());
    Ok(())
}
