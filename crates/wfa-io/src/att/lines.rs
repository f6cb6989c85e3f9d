//! Splitting AT&T text into automata, lines and fields.

use crate::Error;
use crate::error::{Result, shown};
use crate::text::{Fields, numeral};

/// Calls `visit` with the fields of each line, until it says to stop.
#[inline]
pub(super) fn for_each<'a>(
    text: &'a str,
    mut visit: impl FnMut(&[&'a str]) -> Result<bool>,
) -> Result<()> {
    // Where spaces and tabs both occur, a space may be a part of one of foma's symbols.
    let mixed = text.contains('\t') && text.contains(' ');
    let mut lines = Fields::new(text);
    let mut copy = Vec::new();
    while let Some(fields) = lines.next_plain() {
        let goes_on = if mixed {
            copy.clear();
            copy.extend(fields);
            if let Some(tabbed) = arc_with_spaces(lines.line()) {
                copy = tabbed;
            }
            visit(&copy)?
        } else {
            visit(fields)?
        };
        if !goes_on {
            break;
        }
    }
    Ok(())
}

/// The fields of an arc that only tabs separate, since a label is a space or has one inside.
fn arc_with_spaces(line: &str) -> Option<Vec<&str>> {
    let mut tabbed = line.split('\t');
    let source = tabbed.next()?.trim();
    let target = tabbed.next()?.trim();
    let input = tabbed.next()?;
    let output = tabbed.next()?;
    let repeats = input.trim() == output.trim();
    let labels = if repeats && (input == " " || input.trim().contains(' ')) {
        // The second label may have padding after it.
        [input, input]
    } else if !repeats && (input == " " || output == " ") {
        [input, output]
    } else {
        return None;
    };
    let mut fields = vec![source, target, labels[0], labels[1]];
    fields.extend(tabbed.flat_map(str::split_whitespace));
    Some(fields)
}

/// A state's number.
#[inline(always)]
pub(super) fn state(field: &str) -> Result<u64> {
    numeral(field).map_or_else(|| unusual_state(field), |number| Ok(number.into()))
}

#[cold]
fn unusual_state(field: &str) -> Result<u64> {
    field.parse().map_err(|_| {
        let cause = if field.starts_with(['#', '%']) || field.starts_with("//") {
            "AT&T text has no comments"
        } else if field.contains([',', ';', '|']) {
            "only tabs and spaces separate the fields of AT&T text"
        } else if field.starts_with(char::is_alphabetic) {
            "expected a whole number from 0, since AT&T text has no headings and no state names"
        } else {
            "expected a whole number from 0, below 2⁶⁴"
        };
        let message = format!("{} is not a state: {cause}", shown(field));
        Error::malformed(field, message)
    })
}

/// The automata of an HFST file, which a line `--` separates.
pub(super) fn members(text: &str) -> Vec<&str> {
    let (mut members, mut start) = (Vec::new(), 0);
    if text.contains("--") {
        for line in text.lines().filter(|line| line.trim() == "--") {
            let at = line.as_ptr().addr() - text.as_ptr().addr();
            members.push(&text[start..at]);
            start = at + line.len();
        }
    }
    members.push(&text[start..]);
    members
}
