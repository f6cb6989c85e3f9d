use std::borrow::Cow;
use std::path::Path;

use super::end_of;
use crate::Error;
use crate::error::Result;

/// Files that people pass by mistake, and what to do with each.
const FOREIGN: [(&[u8], &str); 3] = [
    (
        b"\x1f\x8b",
        "the file is compressed; unpack it, or in foma save it with `write att`",
    ),
    (
        b"PK\x03\x04",
        "the file is an archive or a workbook; unpack it, or save the sheet as CSV in UTF-8",
    ),
    (
        b"HFST\0",
        "the file is in HFST's binary format; convert it with `hfst-fst2txt`",
    ),
];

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
    let result = if !whole {
        let message = "the text is not valid Unicode here; if it is in a code page such as Windows-1252, \
                       save it as UTF-8, or convert it with `iconv -f CP1252 -t UTF-8`";
        Err(Error::malformed(end_of(&text), message))
    } else if let Some(at) = text.find('\0') {
        Err(Error::malformed(
            &text[at..],
            "a NUL character is not text; is the file binary, or damaged?",
        ))
    } else {
        // DOS marks the end of a text file.
        parser(text.trim_end_matches('\x1a'))
    };
    result.map_err(|error| error.locate(&text).in_file(name))
}

/// As much text as the first bytes of a file hold.
pub(crate) fn preview(bytes: &[u8]) -> Result<Cow<'_, str>> {
    Ok(decode(bytes)?.0)
}

/// The text up to the first invalid sequence, and whether that is all.
fn decode(bytes: &[u8]) -> Result<(Cow<'_, str>, bool)> {
    if let Some((_, advice)) = FOREIGN.iter().find(|(magic, _)| bytes.starts_with(magic)) {
        return Err(Error::unsupported(advice));
    }
    // Without a mark, the zero bytes of the first character show the width and the byte order.
    let (width, little) = match bytes {
        [0xff, 0xfe, 0, 0, ..] | [1..=255, 0, 0, 0, ..] => (4, true),
        [0, 0, 0xfe, 0xff, ..] | [0, 0, 0, 1..=255, ..] => (4, false),
        [0xff, 0xfe, ..] | [1..=255, 0, ..] => (2, true),
        [0xfe, 0xff, ..] | [0, 1..=255, ..] => (2, false),
        _ => {
            let valid = || bytes.utf8_chunks().next().map_or("", |chunk| chunk.valid());
            let text = std::str::from_utf8(bytes).unwrap_or_else(|_| valid());
            return Ok((
                text.trim_start_matches('\u{feff}').into(),
                text.len() == bytes.len(),
            ));
        }
    };
    let append = |unit: u32, &byte: &u8| unit << 8 | u32::from(byte);
    let units = bytes.chunks_exact(width).map(|unit| {
        if little {
            unit.iter().rfold(0, append)
        } else {
            unit.iter().fold(0, append)
        }
    });
    let characters: Vec<Option<char>> = match width {
        2 => char::decode_utf16(units.map(|unit| unit as u16))
            .map(|decoded| decoded.ok())
            .collect(),
        _ => units.map(char::from_u32).collect(),
    };
    let text: String = characters
        .iter()
        .map_while(|&c| c)
        .skip_while(|&c| c == '\u{feff}')
        .collect();
    Ok((
        text.into(),
        bytes.len().is_multiple_of(width) && !characters.contains(&None),
    ))
}
