//! Formal power series over a semiring: maps from words to weights.
//!
//! Use this crate to build series, combine them, and take their quotients and residuals. The `wfa`
//! crate adds morphisms and comparison, and `canonical` the minimal and the universal automaton.
//!
//! | A series that is | Type |
//! |---|---|
//! | a list of weighted words | [`Polynomial`] |
//! | regular | [`Wfa`], or its [`Expression`] |
//! | DWA-regular | [`Dwa`], which has every method of a [`Wfa`] too |
//! | context-free | [`Grammar`] |
//!
//! ```
//! use series::semiring_core::Tropical;
//! use series::{Limits, Polynomial, Wfa};
//!
//! let limits = Limits::default();
//! let a = Wfa::from_words(Tropical, [("ba", 0), ("bb", 0), ("aa", 10), ("ab", 3)])?;
//! let x = Polynomial::from_words(Tropical, [("a", 4), ("b", 2)])?;
//!
//! // The cheapest way to read a word of X and then `a`.
//! assert_eq!(a.left_quotient(&x, &limits)?.eval("a")?, 2.into());
//! // The least cost for `a` with which no word of X undercuts A.
//! assert_eq!(a.left_residual(&x, &limits)?.eval("a")?, 6.into());
//! # Ok::<(), series::Error>(())
//! ```
//!
//! # Conventions
//!
//! These hold in the crates above this one too.
//!
//! - **Words.** `weight` takes a slice of [`Letter`]s, and `eval` takes text, which
//!   [`Alphabet::word`] reads.
//! - **Two operands** must have equal semirings. Their alphabets are joined, which can renumber the
//!   letters: carry a word over with [`Alphabet::translate`].
//! - **Left and right.** A left quotient or residual takes away prefixes, and a right one suffixes.
//! - **Order** is the semiring's own, so among costs the cheaper weight is the greater.
//! - **Limits.** Whatever can explode takes [`Limits`] last, and gives the whole result or an
//!   [`Error`].
//! - **Costs** count `n` states and `m` transitions, where letters that behave alike count as one.

mod alphabet;
mod automaton;
mod builder;
mod determinize;
mod display;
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
mod projection;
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
    pub use crate::linear::{
        Basis, RankWitness, embedded, fills_in, is_invertible, least_representation, rank_witness,
        shortest_nonzero_word,
    };
    pub use crate::paths::PathSums;
    pub use crate::projection::Projections;
    pub use crate::storage::*;
    pub use crate::vector::{Vector, collect_vector, is_idempotent};
}
