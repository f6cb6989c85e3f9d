//! Weighted automata as automata: states, paths, morphisms and comparison.

mod compare;

pub use compare::{Comparison, Relation, Witness, compare, compare_dynamic, distinguish};
pub use series::{Alphabet, Builder, Dwa, Error, Letter, Limits, StateId, Transition, Wfa};
pub use {semiring_core, series};
