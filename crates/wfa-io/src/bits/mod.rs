//! Boolean formulas, which label the transitions of an automaton over bit vectors.
//!
//! An alphabet lists its letters anyway, so truth tables serve where other tools use decision
//! diagrams.

mod formula;
mod minterms;
mod print;

pub(crate) use formula::{Formula, OPERATORS};
pub(crate) use minterms::labels;
pub(crate) use print::Formulas;
