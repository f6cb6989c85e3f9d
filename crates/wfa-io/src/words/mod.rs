//! Word lists: one word a line, perhaps with a weight, as typed or as a spreadsheet saves them.

mod read;
mod rows;
mod write;

pub(crate) use read::read;
pub(crate) use write::write;

/// The heading of a column whose words have spaces between their letters.
const TOKENS: &str = "tokens";
