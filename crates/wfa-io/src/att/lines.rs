//! Splitting AT&T text into automata, lines and fields.

use crate::Error;
use crate::error::{Result, shown};
use crate::text::{Fields, numeral};

/// The lines of a text, as fields.
pub(super) struct Lines<'a> {
    pub(super) plain: Fields<'a>,
    /// Where spaces and tabs both occur, a space may be a part of one of foma's symbols.
    is_mixed: bool,
    copy: Vec<&'a str>,
}

impl<'a> Lines<'a> {
    pub(super) fn new(text: &'a str) -> Self {
        let has = |byte: u8| memchr::memchr(byte, text.as_bytes()).is_some();
        Self {
            plain: Fields::new(text),
            is_mixed: has(b'\t') && has(b' '),
            copy: Vec::new(),
        }
    }

    #[inline]
    pub(super) fn next(&mut self) -> Option<&[&'a str]> {
        if !self.is_mixed {
            return self.plain.next_plain();
        }
        self.copy.clear();
        self.copy.extend(self.plain.next_plain()?);
        if let Some(tabbed) = arc_with_spaces(self.plain.line()) {
            self.copy = tabbed;
        }
        Some(&self.copy)
    }
}

/// Calls `visit` with the fields of each line, until it says to stop.
#[inline]
pub(super) fn for_each<'a>(
    text: &'a str,
    mut visit: impl FnMut(&[&'a str]) -> Result<bool>,
) -> Result<()> {
    let mut lines = Lines::new(text);
    while let Some(fields) = lines.next() {
        if !visit(fields)? {
            break;
        }
    }
    Ok(())
}

/// The fields of an arc that only tabs separate, since a label is a space or has one inside.
fn arc_with_spaces(line: &str) -> Option<Vec<&str>> {
    let mut tabbed = line.split('\t');
    let source = tabbed.next()?.trim();
    let target = tabbed.next()?.trim();
    let input = tabbed.next()?;
    let output = tabbed.next()?;
    let repeats = input.trim() == output.trim();
    let labels = if repeats && (input == " " || input.trim().contains(' ')) {
        // The second label may have padding after it.
        [input, input]
    } else if !repeats && (input == " " || output == " ") {
        [input, output]
    } else {
        return None;
    };
    let mut fields = vec![source, target, labels[0], labels[1]];
    fields.extend(tabbed.flat_map(str::split_whitespace));
    Some(fields)
}

/// A state's number.
#[inline(always)]
pub(super) fn state(field: &str) -> Result<u64> {
    numeral(field).map_or_else(|| unusual_state(field), |number| Ok(number.into()))
}

#[cold]
fn unusual_state(field: &str) -> Result<u64> {
    field.parse().map_err(|_| {
        let cause = if field.starts_with(['#', '%']) || field.starts_with("//") {
            "AT&T text has no comments"
        } else if field.contains([',', ';', '|']) {
            "only tabs and spaces separate the fields of AT&T text"
        } else if field.starts_with(char::is_alphabetic) {
            "expected a whole number from 0, since AT&T text has no headings and no state names"
        } else {
            "expected a whole number from 0, below 2⁶⁴"
        };
        let message = format!("{} is not a state: {cause}", shown(field));
        Error::malformed(field, message)
    })
}

/// The automata of an HFST file, which a line `--` separates.
pub(super) fn members(text: &str) -> Vec<&str> {
    let (mut members, mut start) = (Vec::new(), 0);
    if memchr::memmem::find(text.as_bytes(), b"--").is_some() {
        for line in text.lines().filter(|line| line.trim() == "--") {
            let at = line.as_ptr().addr() - text.as_ptr().addr();
            members.push(&text[start..at]);
            start = at + line.len();
        }
    }
    members.push(&text[start..]);
    members
}
