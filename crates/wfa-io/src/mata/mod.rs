//! Mata's format for NFAs, with explicit symbols or with formulas over bits.

mod keys;
mod read;
mod transitions;
mod write;

pub(crate) use read::read;
pub(crate) use write::write;

/// How Mata prints its own epsilon.
pub(crate) const EPSILON: &str = "4294967295";
