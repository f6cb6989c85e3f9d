//! Boolean formulas, which label the transitions of an automaton over bit vectors.
//!
//! A [formula] is parsed and then held as a binary decision diagram. The diagrams of all labels
//! split the letters into [minterms], and a writer [print]s a set of those as a formula again. No
//! step lists the letters.

mod expansion;
mod formula;
mod labels;
mod minterms;
mod print;
mod singletons;

pub(crate) use formula::{Formula, OPERATORS};
pub(crate) use labels::BitLabels;
pub(crate) use print::{Formulas, variable_field};
