//! Cuts a line of a section into its source, its label and its target.

use crate::Error;
use crate::bits::OPERATORS;
use crate::error::{Result, shown};
use crate::text::{end_of, span};

/// The three fields of a transition, as they stand in the file.
pub(super) type Transition<'a> = [&'a str; 3];

/// `source symbol target`, or as Mata also allows, `source symbol & target`.
#[inline]
pub(super) fn explicit<'a>(text: &'a str, fields: &[&'a str]) -> Result<Transition<'a>> {
    match *fields {
        [source, symbol, target] if !ends_in_and(symbol) && !starts_with_and(target) => {
            Ok([source, symbol, target])
        }
        _ => explicit_with_operators(text, fields),
    }
}

fn ends_in_and(field: &str) -> bool {
    field.len() > 1 && field.ends_with('&')
}

fn starts_with_and(field: &str) -> bool {
    field.len() > 1 && field.starts_with('&')
}

#[cold]
fn explicit_with_operators<'a>(text: &'a str, fields: &[&'a str]) -> Result<Transition<'a>> {
    let has_operator = |field: &&str| !field.starts_with('"') && field.contains(OPERATORS);
    if !fields.iter().any(has_operator) {
        let place = fields
            .get(3)
            .copied()
            .unwrap_or(end_of(fields[fields.len() - 1]));
        return Err(Error::malformed(place, "expected `source symbol target`"));
    }
    let [source, formula, target] = with_formula(text, fields)?;
    let symbol = formula.trim_matches(|c: char| matches!(c, '(' | ')') || c.is_whitespace());
    let is_quoted = fields.contains(&symbol) && symbol.starts_with('"');
    let is_bare = !symbol.is_empty()
        && !symbol.contains(|c: char| c.is_whitespace() || OPERATORS.contains(&c));
    if !is_quoted && !is_bare {
        let message = format!(
            "{} is a formula, and an explicit transition has one symbol; write a line for each \
             symbol, or use `@NFA-bits`",
            shown(formula)
        );
        return Err(Error::unsupported(message).at(formula));
    }
    Ok([source, symbol, target])
}

/// The first name, the last name, and the formula between. An `&` may stand before the target.
pub(super) fn with_formula<'a>(text: &'a str, fields: &[&'a str]) -> Result<Transition<'a>> {
    let first = fields[0];
    let last = fields[fields.len() - 1];
    let mut source = first;
    if !first.starts_with('"') {
        source = first.split(OPERATORS).next().unwrap_or(first);
    }
    let mut target = last;
    if !last.starts_with('"') {
        target = last.rsplit(OPERATORS).next().unwrap_or(last);
    }
    let line = span(text, first, last);
    let between = line
        .get(source.len()..line.len() - target.len())
        .unwrap_or("");
    let formula = between.trim_matches(|c: char| c == '&' || c.is_whitespace());
    if source.is_empty() || target.is_empty() || formula.is_empty() {
        return Err(Error::malformed(line, "expected `source formula target`"));
    }
    Ok([source, formula, target])
}
