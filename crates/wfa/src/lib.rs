//! Weighted automata as automata: states, paths, morphisms and comparison.

pub use series::{Alphabet, Builder, Dwa, Error, Letter, Limits, StateId, Transition, Wfa};
pub use {semiring_core, series};
