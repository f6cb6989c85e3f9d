//! Word lists: one word a line, perhaps with a weight, as typed or as a spreadsheet saves them.

mod read;
mod rows;
mod write;

pub(crate) use read::read;
pub(crate) use write::write;

/// The heading of a column whose words have spaces between their letters.
const TOKENS: &str = "tokens";
const WORD_HEADINGS: [&str; 3] = ["word", "words", TOKENS];

fn is_among(text: &str, headings: &[&str]) -> bool {
    headings
        .iter()
        .any(|heading| heading.eq_ignore_ascii_case(text))
}
