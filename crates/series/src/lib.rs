//! Formal power series over a semiring: maps from words to weights.

mod alphabet;
mod automaton;
mod builder;
mod determinize;
mod division;
mod dwa;
mod epsilon;
mod error;
mod explore;
mod expression;
mod grammar;
mod levels;
mod limits;
mod linear;
mod pairs;
mod paths;
mod pointwise;
mod polynomial;
mod rational;
mod reshape;
mod storage;
mod vector;

pub use alphabet::{Alphabet, Letter};
pub use automaton::{StateId, Transition, Wfa};
pub use builder::Builder;
pub use division::{Divisor, Operand};
pub use dwa::Dwa;
pub use error::Error;
pub use expression::{Expression, Term};
pub use grammar::{Grammar, Rule, Symbol};
pub use limits::{Limit, Limits, Progress};
pub use polynomial::Polynomial;
pub use semiring_core;

/// What the crates of this workspace share. Not part of the stable interface.
#[doc(hidden)]
pub mod support {
    pub use crate::determinize::Vectors;
    pub use crate::division::weighted_pasts;
    pub use crate::error::infinite;
    pub use crate::explore::{Successors, explore, ones, pack, unpack};
    pub use crate::limits::Meter;
    pub use crate::linear::{Basis, embedded, least_representation};
    pub use crate::paths::PathSums;
    pub use crate::storage::*;
    pub use crate::vector::{Vector, collect_vector, is_idempotent};
}
