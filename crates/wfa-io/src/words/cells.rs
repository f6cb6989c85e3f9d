//! Splitting text into records of cells, each of which knows its place for error messages.
//!
//! A cell without quotes is a slice of the text. A quoted one, which may hold separators, doubled
//! quotes and line breaks, is parsed by `csv-core`.

use std::borrow::Cow;

use csv_core::{ReadFieldResult, Reader, ReaderBuilder, Terminator};

use super::is_number;
use crate::Error;
use crate::error::Result;
use crate::text::end_of;

/// The layout is chosen from this many records. The others must then fit it.
const SAMPLE_RECORDS: usize = 200;

/// A field's content, and the field as it stands.
#[derive(Clone, Default)]
pub(super) struct Cell<'a> {
    pub(super) text: Cow<'a, str>,
    pub(super) place: &'a str,
}

impl<'a> Cell<'a> {
    pub(super) fn plain(place: &'a str) -> Self {
        Self {
            text: place.into(),
            place,
        }
    }

    pub(super) fn is_quoted(&self) -> bool {
        self.place.starts_with('"') && self.text.len() < self.place.len()
    }
}

pub(super) type Record<'a> = Vec<Cell<'a>>;

/// The cells of a record that hold something.
pub(super) fn filled<'r, 'a>(record: &'r [Cell<'a>]) -> impl Iterator<Item = &'r Cell<'a>> {
    record.iter().filter(|cell| !cell.place.is_empty())
}

/// Whether a record holds nothing. One pair of quotes is the empty word, but several are a blank row
/// of a program that quotes every cell.
fn is_blank(record: &[Cell<'_>]) -> bool {
    record.iter().all(|cell| cell.text.is_empty()) && filled(record).count() != 1
}

/// What stands between the cells of a record.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Separator {
    /// A tab. A quote that does not enclose its cell is a letter.
    Tab,
    /// This ASCII character, with the quoting rules of CSV.
    Csv(u8),
    /// Spaces. The word is all that lies between so many fields before it and so many after it.
    Spaces { before: usize, after: usize },
}

/// Whether a line is a comment. `#tag` is a word, and `# 25` is a word with its count.
pub(crate) fn is_comment(line: &str) -> bool {
    let line = line.trim_start();
    if !line.starts_with('#') && !line.starts_with("//") {
        return false;
    }
    let first_cell = line.split(['\t', ',', ';']).next().unwrap_or(line);
    first_cell
        .trim_end()
        .split_once(' ')
        .is_some_and(|(_, rest)| !is_number(rest.trim_start()))
}

/// The records of a text, without blank lines and comments.
pub(super) struct Records<'a> {
    rest: &'a str,
    separator: Separator,
    parser: Reader,
    /// The first comment that was passed.
    pub(super) comment: Option<&'a str>,
}

impl<'a> Records<'a> {
    pub(super) fn new(text: &'a str, separator: Separator) -> Self {
        let delimiter = match separator {
            Separator::Csv(delimiter) => delimiter,
            _ => b'\t',
        };
        let parser = ReaderBuilder::new()
            .delimiter(delimiter)
            .terminator(Terminator::Any(b'\n'))
            .build();
        Self {
            rest: text,
            separator,
            parser,
            comment: None,
        }
    }

    /// The first records. One that is malformed has no cells.
    pub(super) fn sample(mut self) -> Vec<Record<'a>> {
        let mut sample = Vec::new();
        while sample.len() < SAMPLE_RECORDS {
            let mut record = Vec::new();
            match self.read(&mut record) {
                Ok(true) => sample.push(record),
                Ok(false) => break,
                Err(_) => sample.push(Vec::new()),
            }
        }
        sample
    }

    /// Puts the next record into `record`, and says whether there was one.
    pub(super) fn read(&mut self, record: &mut Record<'a>) -> Result<bool> {
        let mut follows_comment = false;
        while !self.rest.is_empty() {
            // The end of the line is looked for only where needed, since splitting finds it too.
            if self
                .rest
                .trim_start_matches([' ', '\t'])
                .starts_with(['#', '/'])
            {
                let (line, rest) = split_line(self.rest);
                let is_rule = follows_comment && line.trim().bytes().all(|byte| byte == b'#');
                if (is_comment(line) && !self.has_weight(line)) || is_rule {
                    self.comment.get_or_insert(line);
                    self.rest = rest;
                    follows_comment = true;
                    continue;
                }
            }
            record.clear();
            self.rest = match self.separator {
                Separator::Tab => self.split(self.rest, b'\t', record)?,
                Separator::Csv(delimiter) => self.split(self.rest, delimiter, record)?,
                Separator::Spaces { before, after } => {
                    let (line, rest) = split_line(self.rest);
                    self.split_at_spaces(line, before, after, record);
                    rest
                }
            };
            if !is_blank(record) {
                return Ok(true);
            }
        }
        Ok(false)
    }

    /// Whether a number stands in a cell of its own, which makes a row of what looks like a comment.
    fn has_weight(&self, line: &str) -> bool {
        let delimiter = match self.separator {
            Separator::Tab => '\t',
            Separator::Csv(delimiter) => char::from(delimiter),
            // Any comment has spaces, so they tell nothing.
            Separator::Spaces { .. } => return false,
        };
        let mut cells = line.split(delimiter).skip(1);
        cells.any(|cell| is_number(cell.trim().trim_matches('"')))
    }

    /// Takes one record from the start of `text`, and returns the text after it.
    fn split(&mut self, text: &'a str, delimiter: u8, record: &mut Record<'a>) -> Result<&'a str> {
        let is_padding = |c: char| c.is_whitespace() && c != '\n' && c != char::from(delimiter);
        let mut rest = text;
        loop {
            rest = rest.trim_start_matches(is_padding);
            let mut quoted = self.quoted(rest);
            if self.separator == Separator::Tab {
                // Two stray quotes on different lines are more likely than a line break in a cell,
                // unless that cell has neighbours and has not swallowed any.
                quoted = quoted.filter(|(cell, end)| {
                    let has_neighbour = !record.is_empty() || rest[*end..].starts_with('\t');
                    !cell.text.contains('\n') || (has_neighbour && !cell.text.contains('\t'))
                });
            }
            let end = if let Some((cell, end)) = quoted {
                record.push(cell);
                end
            } else if rest.starts_with('"') && self.separator != Separator::Tab {
                let message = "this quote does not close its field; a quote in a field is doubled";
                // Reading may go on with the next line.
                self.rest = split_line(rest).1;
                return Err(Error::malformed(rest, message));
            } else {
                let end = rest.bytes().position(|b| b == delimiter || b == b'\n');
                let end = end.unwrap_or(rest.len());
                record.push(Cell::plain(rest[..end].trim_end()));
                end
            };
            match rest.as_bytes().get(end) {
                None => return Ok(&rest[end..]),
                Some(b'\n') => return Ok(&rest[end + 1..]),
                Some(_) => rest = &rest[end + 1..],
            }
        }
    }

    /// The cell at the start of `text`, if quotes enclose it, and the offset of what ends it.
    fn quoted(&mut self, text: &'a str) -> Option<(Cell<'a>, usize)> {
        if !text.starts_with('"') {
            return None;
        }
        self.parser.reset();
        let mut content = Vec::new();
        let mut chunk = [0; 64];
        let mut end = 0;
        while end < text.len() {
            let input = &text.as_bytes()[end..];
            let (outcome, read, written) = self.parser.read_field(input, &mut chunk);
            content.extend_from_slice(&chunk[..written]);
            end += read;
            if let ReadFieldResult::Field { .. } = outcome {
                end -= 1;
                break;
            }
        }
        // The parser accepts anything after the closing quote, and adds it to the content. Only
        // padding may stand there, so the field must be exactly the content with its quotes.
        let place = text[..end].trim_end();
        content.truncate(content.len().saturating_sub(end - place.len()));
        let content = String::from_utf8(content).ok()?;
        let quotes = content.matches('"').count() + 2;
        if !place.ends_with('"') || place.len() != content.len() + quotes {
            return None;
        }
        let text = content.into();
        Some((Cell { text, place }, end))
    }

    fn split_at_spaces(
        &mut self,
        line: &'a str,
        before: usize,
        after: usize,
        record: &mut Record<'a>,
    ) {
        let mut rest = line.trim();
        for _ in 0..before {
            let (field, tail) = rest.split_at(rest.find(' ').unwrap_or(rest.len()));
            record.push(self.whole(field));
            rest = tail.trim_start();
        }
        for _ in 0..after {
            let (head, field) = rest.split_at(rest.rfind(' ').map_or(0, |space| space + 1));
            record.push(self.whole(field));
            rest = head.trim_end();
        }
        record.push(self.whole(rest));
        record[before..].reverse();
    }

    /// A field as one cell, without its quotes if they enclose it.
    fn whole(&mut self, field: &'a str) -> Cell<'a> {
        match self.quoted(field) {
            Some((cell, end)) if end == field.len() => cell,
            _ => Cell::plain(field),
        }
    }
}

/// The first line, and the text after its end.
fn split_line(text: &str) -> (&str, &str) {
    text.split_once('\n').unwrap_or((text, end_of(text)))
}
