//! OpenFst's symbol tables, weights and binary files.

mod start;
mod symbols;
pub(crate) mod weights;

pub(crate) use start::with_one_start;
pub use symbols::Symbols;

pub(crate) const MAGIC: i32 = 2_125_659_606;
