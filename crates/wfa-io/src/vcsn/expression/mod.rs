//! Rational expressions in Vcsn's syntax.

mod lex;
mod operand;
mod parse;
mod print;

use semiring_core::{Boolean, Notation};

pub(crate) use parse::read;
pub use print::spell_expression;

use super::entries::weights;
use crate::error::Result;
use crate::text::Sink;
use crate::{Document, Note, Remedy, WriteOptions};

/// An expression has no place for its semiring but a comment, which Vcsn skips.
pub(crate) const SEMIRING_MARK: &str = "(?#semiring=";

pub(crate) fn write(
    document: &Document,
    options: &WriteOptions,
    sink: &mut Sink<'_>,
) -> Result<()> {
    let (automaton, s) = (&document.automaton, document.automaton.semiring());
    weights(automaton)?;
    let text = print::Printer::print(&automaton.to_expression(&options.limits)?, false);
    if s.as_table().is_some() || s.name().contains(')') {
        sink.note(Note::advising(
            "an expression cannot name this semiring; give it to the reader",
            Remedy::Semiring(None),
        ));
    } else if *s != Boolean.into() {
        sink.put(SEMIRING_MARK).put(s.name()).put(")").end()?;
    }
    sink.put(text).end()
}
