//! Seeded generators that shrink, and brute-force oracles, for the workspace's tests.
//!
//! A property draws its inputs and asserts. If it fails, the message has the smallest inputs found
//! on which it still does.
//!
//! ```
//! # use residua_testkit::{Scaled, assert_same_weights, for_all, named};
//! let sample = named("tropical");
//! for_all(6, |source| {
//!     let automaton = source.wfa(&sample, 3);
//!     assert_same_weights(&automaton.trim(), &automaton, Scaled(4));
//! });
//! ```

mod blueprint;
mod chance;
pub mod corpus;
pub mod families;
mod input;
mod letters;
mod oracle;
mod random;
mod runner;
mod samples;

pub use blueprint::{Blueprint, Shape};
pub use oracle::{
    Length, Scaled, assert_same_weights, assert_weights, if_finite_and_small, path_sum, widened,
    words,
};
pub use random::Source;
pub use runner::{check, for_all, for_enough};
pub use samples::{
    Sample, named, named_semirings, ordered_semirings, qubit, residuated, residuated_semirings,
};
