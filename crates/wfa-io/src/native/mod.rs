//! The native format: Mata's explicit one, with weights.

mod grammar;
mod header;
mod ranges;
mod read;
mod write;

pub(crate) use grammar::write_as_grammar;
pub use grammar::{read_grammar, write_grammar, write_grammar_within};
pub use header::read_semiring;
pub(crate) use read::read;
pub(crate) use write::{put_transitions, write};
