//! Word lists: one word a line, perhaps with a weight, as typed or as a spreadsheet saves them.

mod read;
mod rows;
mod write;

use std::path::Path;

pub(crate) use read::read;
pub(crate) use write::write;

/// The heading of a column whose words have spaces between their letters.
const TOKENS: &str = "tokens";
const WORD_HEADINGS: [&str; 3] = ["word", "words", TOKENS];

/// Whether a file's name promises commas between the columns.
pub(crate) fn is_csv(path: &Path) -> bool {
    path.extension()
        .is_some_and(|extension| extension.eq_ignore_ascii_case("csv"))
}

fn is_among(text: &str, headings: &[&str]) -> bool {
    headings
        .iter()
        .any(|heading| heading.eq_ignore_ascii_case(text))
}
