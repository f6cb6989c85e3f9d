//! What a user should know about a file that was read or written.

use std::fmt;

use crate::Remedy;

/// What a reader assumed, or what a format does not record. It prints as a sentence for the user.
///
/// ```
/// # use wfa_io::Remedy;
/// let document = wfa_io::read(b"cat\t3\n", &Default::default())?;
/// let note = &document.detailed_notes()[0];
/// assert_eq!(note.to_string(), "the weights are taken as costs (`tropical`); choose a semiring");
/// assert_eq!(note.remedy(), Some(&Remedy::Semiring(None)));
/// # Ok::<(), wfa_io::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Note {
    text: String,
    remedy: Option<Remedy>,
}

impl Note {
    /// The choice that the note ends by advising, if it does.
    pub fn remedy(&self) -> Option<&Remedy> {
        self.remedy.as_ref()
    }

    pub(crate) fn new(text: impl Into<String>) -> Self {
        Self {
            text: text.into(),
            remedy: None,
        }
    }

    /// `text` must end with the remedy in words.
    pub(crate) fn advising(text: impl Into<String>, remedy: Remedy) -> Self {
        Self {
            text: text.into(),
            remedy: Some(remedy),
        }
    }

    /// Adds to `cause` that the file must be read over the semiring with this name.
    pub(crate) fn read_over(cause: &str, semiring: String) -> Self {
        Self::advising(
            format!("{cause}; read it over `{semiring}`"),
            Remedy::Semiring(Some(semiring)),
        )
    }
}

impl fmt::Display for Note {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.text)
    }
}

pub(crate) fn texts(notes: &[Note]) -> Vec<String> {
    notes.iter().map(Note::to_string).collect()
}
