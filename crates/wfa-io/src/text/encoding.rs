//! From bytes to text: UTF-8, UTF-16 and UTF-32, with or without a byte-order mark.
//!
//! Without a mark, zero bytes show that the units are wider than a byte. The width and the byte
//! order are then those under which the start of the file is clean text with the most line ends.

use std::borrow::Cow;
use std::path::Path;

use super::end_of;
use crate::error::Result;
use crate::{Error, foreign};

/// An encoding is chosen from this many bytes. It is a multiple of every width.
const SAMPLE_BYTES: usize = 4096;

/// Runs `parser` on the text that `bytes` encode, and gives its error a file, a line and a column.
///
/// The text has no byte-order mark, and every line but the last ends in `\n`, perhaps after a `\r`.
pub(crate) fn parse<T>(
    bytes: &[u8],
    name: Option<&Path>,
    parser: impl FnOnce(&str) -> Result<T>,
) -> Result<T> {
    let (mut text, whole) = decode(bytes).map_err(|error| error.in_file(name))?;
    if text.lines().next().is_some_and(|line| line.contains('\r')) {
        text = text.replace("\r\n", "\n").replace('\r', "\n").into();
    }
    let result = if let Some(at) = memchr::memchr(0, text.as_bytes()) {
        Err(Error::malformed(
            &text[at..],
            "a NUL character is not text; is the file binary, or damaged?",
        ))
    } else if !whole {
        let message = "the text is not valid Unicode here; if it is in a code page such as Windows-1252, \
                       save it as UTF-8, or convert it with `iconv -f CP1252 -t UTF-8`";
        Err(Error::malformed(end_of(&text), message))
    } else {
        // DOS marks the end of a text file.
        parser(text.trim_end_matches('\x1a'))
    };
    result.map_err(|error| error.locate(&text).in_file(name))
}

/// As much text as these bytes hold.
pub(crate) fn preview(bytes: &[u8]) -> Result<Cow<'_, str>> {
    Ok(decode(bytes)?.0)
}

/// Whether the bytes are text in no encoding at all, code pages included.
pub(crate) fn is_binary(bytes: &[u8]) -> bool {
    /// Random bytes have a control character in every nine, and damaged text has far fewer.
    const BYTES_PER_CONTROL: usize = 16;
    let sample = &bytes[..bytes.len().min(SAMPLE_BYTES)];
    let controls = sample.iter().filter(|&&byte| is_stray(byte.into())).count();
    sample.contains(&0)
        && controls > 1
        && controls * BYTES_PER_CONTROL > sample.len()
        && Wide::of(bytes).is_none()
}

/// The text up to the first invalid sequence, and whether that is all.
fn decode(bytes: &[u8]) -> Result<(Cow<'_, str>, bool)> {
    foreign::check_magic(bytes)?;
    let Some(wide) = Wide::of(bytes) else {
        let valid = || bytes.utf8_chunks().next().map_or("", |chunk| chunk.valid());
        let text = std::str::from_utf8(bytes).unwrap_or_else(|_| valid());
        let whole = text.len() == bytes.len();
        return Ok((text.trim_start_matches('\u{feff}').into(), whole));
    };
    let mut text = wide.decode(bytes);
    let whole = wide.length_of(&text) == bytes.len();
    let marks = text.len() - text.trim_start_matches('\u{feff}').len();
    text.drain(..marks);
    Ok((text.into(), whole))
}

/// Whether a character is a control that text does not have.
fn is_stray(c: char) -> bool {
    c.is_ascii_control() && !matches!(c, '\t' | '\n' | '\r' | '\x0c' | '\x1a')
}

/// UTF-16 or UTF-32, in one byte order.
#[derive(Clone, Copy)]
struct Wide {
    width: usize,
    is_little_endian: bool,
}

impl Wide {
    /// The encoding of `bytes`, or `None` for UTF-8.
    fn of(bytes: &[u8]) -> Option<Self> {
        let (width, is_little_endian) = match bytes {
            [0xff, 0xfe, 0, 0, ..] => (4, true),
            [0, 0, 0xfe, 0xff, ..] => (4, false),
            [0xff, 0xfe, ..] => (2, true),
            [0xfe, 0xff, ..] => (2, false),
            _ => return Self::unmarked(&bytes[..bytes.len().min(SAMPLE_BYTES)]),
        };
        Some(Self {
            width,
            is_little_endian,
        })
    }

    fn unmarked(sample: &[u8]) -> Option<Self> {
        let count = |wanted: u8| sample.iter().filter(|&&byte| byte == wanted).count();
        let zeros = count(0);
        let controls = sample.iter().filter(|&&byte| is_stray(byte.into())).count();
        // A wide line end has a zero byte, so more line ends than zeros mean damaged UTF-8. One word
        // of Greek or Cyrillic with no line end has no zero, but a control in every other byte.
        let is_narrow = if zeros > 0 {
            zeros == controls && zeros < count(b'\n')
        } else {
            2 * controls < sample.len() || sample.ends_with(b"\n")
        };
        if is_narrow && (zeros == 0 || std::str::from_utf8(sample).is_ok()) {
            return None;
        }
        let mut best = None;
        let mut best_score = None;
        for (width, is_little_endian) in [(4, true), (4, false), (2, true), (2, false)] {
            let wide = Self {
                width,
                is_little_endian,
            };
            let score = wide.score(sample);
            if score > best_score {
                best = Some(wide);
                best_score = score;
            }
        }
        best
    }

    /// The numbers of line ends and of characters from the first alphabets of Unicode, if the sample
    /// is clean text. With the wrong byte order, those characters turn into Chinese ones.
    fn score(self, sample: &[u8]) -> Option<(usize, usize)> {
        const END_OF_FIRST_ALPHABETS: char = '\u{900}';
        /// The sample may end within a character.
        const LONGEST_CHARACTER: usize = 4;
        let text = self.decode(sample);
        if self.length_of(&text) + LONGEST_CHARACTER <= sample.len() || text.contains(is_stray) {
            return None;
        }
        let line_ends = text.matches(['\n', '\r']).count();
        let early = text.matches(|c| c < END_OF_FIRST_ALPHABETS).count();
        let is_text = line_ends > 0 || 2 * early > text.chars().count() || self.width == 4;
        (is_text && !text.is_empty()).then_some((line_ends, early))
    }

    /// The text up to the first invalid sequence.
    fn decode(self, bytes: &[u8]) -> String {
        let append = |unit: u32, &byte: &u8| unit << 8 | u32::from(byte);
        let units = bytes.chunks_exact(self.width).map(|unit| {
            if self.is_little_endian {
                unit.iter().rfold(0, append)
            } else {
                unit.iter().fold(0, append)
            }
        });
        if self.width == 2 {
            let characters = char::decode_utf16(units.map(|unit| unit as u16));
            characters.map_while(|decoded| decoded.ok()).collect()
        } else {
            units.map_while(char::from_u32).collect()
        }
    }

    /// The number of bytes that encode `text`.
    fn length_of(self, text: &str) -> usize {
        let units = if self.width == 2 {
            text.encode_utf16().count()
        } else {
            text.chars().count()
        };
        units * self.width
    }
}
