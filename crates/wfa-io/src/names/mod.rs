//! Codes for the names in a file, and the names that a document keeps for its states.

mod states;
mod table;

pub(crate) use states::{Numbering, StateNames, StateTable};
pub(crate) use table::Names;
