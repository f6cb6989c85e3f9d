//! The native format: Mata's explicit one, with weights.

mod header;
mod read;
mod write;

pub use header::read_semiring;
pub(crate) use read::read;
pub(crate) use write::{put_transitions, write};
