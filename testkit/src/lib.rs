//! Seeded generators and brute-force oracles for the workspace's tests.

pub mod corpus;
pub mod families;
mod oracle;
mod random;
mod samples;

pub use oracle::{assert_same_weights, assert_weights, path_sum, words};
pub use random::{Source, check};
pub use samples::{Sample, named, named_semirings, qubit, residuated, residuated_semirings};
