use itertools::Itertools;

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
    let (mut lines, mut copy) = (Fields::new(text), Vec::new());
    while let Some(fields) = lines.next_plain() {
        let goes_on = if mixed {
            copy.clear();
            copy.extend(fields);
            let tabbed = lines.line().split('\t').collect_vec();
            match tabbed[..] {
                [source, target, input, output, ref weight @ ..]
                    if weight.len() < 2 && is_spaced(input, output) =>
                {
                    copy = vec![source.trim(), target.trim(), input, input];
                    copy.extend(
                        weight
                            .iter()
                            .map(|field| field.trim())
                            .filter(|field| !field.is_empty()),
                    );
                }
                _ => {}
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

fn is_spaced(input: &str, output: &str) -> bool {
    input.trim() == output.trim() && (input == " " || input.trim().contains(' '))
}

/// A state's number.
#[inline(always)]
pub(super) fn state(field: &str) -> Result<u64> {
    numeral(field).map_or_else(|| unusual_state(field), |number| Ok(number.into()))
}

#[cold]
fn unusual_state(field: &str) -> Result<u64> {
    field.parse().map_err(|_| {
        let message = format!(
            "{} is not a state: expected a whole number from 0, below 2⁶⁴",
            shown(field)
        );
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
