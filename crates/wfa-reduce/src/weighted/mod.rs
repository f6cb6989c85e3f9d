//! The methods for automata with weights.

mod bound;
mod labelled;
mod linear;

pub(crate) use bound::{Bound, Primes, has_weight};
pub(crate) use labelled::Labelled;
pub(crate) use linear::reduce_by_rank;
