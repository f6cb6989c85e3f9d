use std::borrow::Cow;

use crate::Error;
use crate::error::Result;

/// Splits text into lines of fields, which stay slices of it.
pub(crate) struct Fields<'a> {
    text: &'a str,
    at: usize,
    fields: Vec<&'a str>,
}

impl<'a> Fields<'a> {
    pub(crate) fn new(text: &'a str) -> Self {
        Self {
            text,
            at: 0,
            fields: Vec::new(),
        }
    }

    /// The next line that is not blank, split at white space.
    #[inline]
    pub(crate) fn next_plain(&mut self) -> Option<&[&'a str]> {
        self.next::<false>().ok().flatten()
    }

    /// The same with Mata's syntax: `#` comments, double quotes, and `\` to continue a line.
    #[inline]
    pub(crate) fn next_quoted(&mut self) -> Result<Option<&[&'a str]>> {
        self.next::<true>()
    }

    /// The bytes after the line that was just returned.
    #[inline]
    pub(crate) fn rest(&self) -> &'a [u8] {
        &self.text.as_bytes()[self.at..]
    }

    /// Passes over whole lines of this many bytes.
    #[inline]
    pub(crate) fn skip(&mut self, bytes: usize) {
        self.at += bytes;
    }

    /// The whole of the line that was just returned.
    pub(crate) fn line(&self) -> &'a str {
        let before = self.text[..self.at].trim_end_matches(['\r', '\n']);
        before.rsplit('\n').next().unwrap_or(before)
    }

    #[inline]
    fn next<const QUOTED: bool>(&mut self) -> Result<Option<&[&'a str]>> {
        let (text, bytes, mut at) = (self.text, self.text.as_bytes(), self.at);
        self.fields.clear();
        while let Some(&byte) = bytes.get(at) {
            if byte <= b' ' {
                at += 1;
                if byte == b'\n' && !self.fields.is_empty() {
                    break;
                }
            } else if QUOTED && byte == b'#' {
                at += text[at..].find('\n').unwrap_or(text.len() - at);
            } else if QUOTED
                && matches!(bytes[at..], [b'\\', b'\n', ..] | [b'\\', b'\r', b'\n', ..])
            {
                at += if bytes[at + 1] == b'\n' { 2 } else { 3 };
            } else {
                let start = at;
                at += if QUOTED && byte == b'"' {
                    quoted_length(&text[at..])?
                } else {
                    1
                };
                loop {
                    at += ordinary_length::<QUOTED>(&bytes[at..]);
                    match bytes[at..] {
                        _ if !QUOTED => break,
                        [] | [..=b' ' | b'#', ..] | [b'\\', b'\n' | b'\r', ..] => break,
                        [b'"', ..] if b"=(!&|".contains(&bytes[at - 1]) => {
                            at += quoted_length(&text[at..])?
                        }
                        _ => at += 1,
                    }
                }
                self.fields.push(&text[start..at]);
            }
        }
        self.at = at;
        Ok((!self.fields.is_empty()).then_some(&self.fields))
    }

    /// Splits `text` after the quoted string that it starts with.
    pub(crate) fn split_quoted(text: &str) -> Result<(&str, &str)> {
        Ok(text.split_at(quoted_length(text)?))
    }
}

/// A word with each byte 1.
pub(crate) const BYTES: u64 = u64::MAX / 0xff;

/// A word whose lowest bit lies in the first byte of `word` that is below `bound`, or zero.
#[inline(always)]
pub(crate) fn bytes_below(word: u64, bound: u8) -> u64 {
    word.wrapping_sub(BYTES * u64::from(bound)) & !word & (BYTES << 7)
}

/// How many bytes come before white space or, with `QUOTED`, before one that may be special. Eight
/// are tested at once, which spares a mispredicted branch at the end of each field.
#[inline(always)]
fn ordinary_length<const QUOTED: bool>(bytes: &[u8]) -> usize {
    let bound = if QUOTED { b'#' } else { b' ' } + 1;
    let (words, tail) = bytes.as_chunks();
    for (at, word) in words
        .iter()
        .map(|&word| u64::from_le_bytes(word))
        .enumerate()
    {
        let stops = bytes_below(word, bound)
            | if QUOTED {
                bytes_below(word ^ (BYTES * u64::from(b'\\')), 1)
            } else {
                0
            };
        if stops != 0 {
            return 8 * at + stops.trailing_zeros() as usize / 8;
        }
    }
    8 * words.len()
        + tail
            .iter()
            .take_while(|&&byte| byte >= bound && !(QUOTED && byte == b'\\'))
            .count()
}

fn quoted_length(text: &str) -> Result<usize> {
    let mut escaped = false;
    for (at, byte) in text
        .bytes()
        .enumerate()
        .skip(1)
        .take_while(|&(_, byte)| byte != b'\n')
    {
        if byte == b'"' && !escaped {
            return Ok(at + 1);
        }
        escaped = byte == b'\\' && !escaped;
    }
    Err(Error::malformed(
        text,
        "this quote is never closed; write a quote in a name as \"\\\"\"",
    ))
}

const ESCAPES: [(char, char); 5] = [
    ('"', '"'),
    ('\\', '\\'),
    ('\n', 'n'),
    ('\r', 'r'),
    ('\t', 't'),
];

/// The name that a field spells.
#[inline]
pub(crate) fn unquote(field: &str) -> Cow<'_, str> {
    match field
        .strip_prefix('"')
        .and_then(|rest| rest.strip_suffix('"'))
    {
        None => field.into(),
        Some(inside) if !inside.contains('\\') => inside.into(),
        Some(inside) => unescape(inside).into(),
    }
}

fn unescape(inside: &str) -> String {
    let (mut name, mut rest) = (String::new(), inside.chars().peekable());
    while let Some(c) = rest.next() {
        let escape = ESCAPES
            .iter()
            .find(|(_, code)| c == '\\' && rest.next_if_eq(code).is_some());
        name.push(escape.map_or(c, |escape| escape.0));
    }
    name
}

/// The field that spells a name, in the native format or Mata's.
pub(crate) fn quote(name: &str) -> Cow<'_, str> {
    let special =
        |c: char| c.is_whitespace() || c.is_control() || "\"#%@\\=()&|!\u{feff}".contains(c);
    if name.is_empty() || name.contains(special) {
        force_quote(name).into()
    } else {
        name.into()
    }
}

pub(crate) fn force_quote(name: &str) -> String {
    let mut field = String::from('"');
    for c in name.chars() {
        match ESCAPES.iter().find(|escape| escape.0 == c) {
            Some(&(_, code)) => field.extend(['\\', code]),
            None => field.push(c),
        }
    }
    field + "\""
}

/// The value of up to nine digits with no leading zero.
#[inline(always)]
pub(crate) fn numeral(text: &str) -> Option<u32> {
    let digits = text.as_bytes();
    if digits.is_empty() || digits.len() > 9 || (digits[0] == b'0' && digits.len() > 1) {
        return None;
    }
    let (mut value, mut valid) = (0_u32, true);
    for digit in digits.iter().map(|byte| byte.wrapping_sub(b'0')) {
        (value, valid) = (
            value.wrapping_mul(10).wrapping_add(digit.into()),
            valid & (digit < 10),
        );
    }
    valid.then_some(value)
}

/// The part of `text` from the start of one of its slices to the end of another.
pub(crate) fn span<'a>(text: &'a str, first: &str, last: &str) -> &'a str {
    let offset = |part: &str| part.as_ptr().addr() - text.as_ptr().addr();
    &text[offset(first)..offset(last) + last.len()]
}

/// The place just after `text`.
pub(crate) fn end_of(text: &str) -> &str {
    &text[text.len()..]
}
