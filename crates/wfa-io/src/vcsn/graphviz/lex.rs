//! The tokens of the DOT language: marks, and identifiers that are bare, quoted or HTML.

use std::borrow::Cow;

use crate::Error;
use crate::error::{Result, shown};
use crate::vcsn::letters::Cursor;

const MARKS: [&str; 9] = ["->", "{", "}", "[", "]", "=", ";", ",", ":"];

/// The named entities that a label of an automaton is likely to have.
const ENTITIES: [(&str, char); 8] = [
    ("amp", '&'),
    ("lt", '<'),
    ("gt", '>'),
    ("quot", '"'),
    ("apos", '\''),
    ("epsilon", 'ε'),
    ("lang", '⟨'),
    ("rang", '⟩'),
];
/// No entity that is read has a longer name than `#x10ffff` with a few leading zeros.
const LONGEST_ENTITY: usize = 12;

/// The HTML elements that change only how their text looks.
const STYLES: [&str; 4] = ["b", "i", "u", "font"];

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Kind {
    Mark,
    /// Only a bare identifier can be a keyword.
    Bare,
    Quoted,
    Html,
    End,
}

#[derive(Clone)]
pub(super) struct Token<'a> {
    pub(super) kind: Kind,
    /// Without its delimiters, and with its escapes.
    pub(super) text: Cow<'a, str>,
    pub(super) place: &'a str,
}

impl<'a> Token<'a> {
    pub(super) fn read(cursor: &mut Cursor<'a>) -> Result<Self> {
        skip_blanks(cursor)?;
        let start = *cursor;
        let (kind, place) = if cursor.0.is_empty() {
            (Kind::End, cursor.0)
        } else if cursor.0.starts_with('"') {
            return joined_strings(cursor);
        } else if cursor.0.starts_with('<') {
            (Kind::Html, html(cursor)?)
        } else if MARKS.iter().any(|mark| cursor.eat(mark)) {
            (Kind::Mark, cursor.since(start))
        } else {
            cursor.eat("-");
            let is_plain = |c: char| {
                c.is_alphanumeric() || c == '_' || c == '.' || !(c.is_ascii() || c.is_whitespace())
            };
            if cursor.take_while(is_plain).is_empty() {
                return Err(start.expected("a name, a string in double quotes or `->`"));
            }
            (Kind::Bare, cursor.since(start))
        };
        Ok(Self {
            kind,
            text: place.into(),
            place,
        })
    }

    pub(super) fn is_mark(&self, mark: &str) -> bool {
        self.kind == Kind::Mark && self.text == mark
    }

    pub(super) fn is_keyword(&self, keyword: &str) -> bool {
        self.kind == Kind::Bare && self.text.eq_ignore_ascii_case(keyword)
    }

    pub(super) fn is_identifier(&self) -> bool {
        !matches!(self.kind, Kind::Mark | Kind::End)
    }

    /// The text that Graphviz shows for this identifier as a label.
    pub(super) fn shown_text(&self) -> Result<String> {
        let is_html = self.kind == Kind::Html;
        let mut cursor = Cursor(&self.text);
        let mut text = String::new();
        while let Some(next) = cursor.0.chars().next() {
            if let Some(character) = entity(&mut cursor) {
                text.push(character);
            } else if is_html && cursor.eat("<") {
                skip_style(&mut cursor).map_err(|error| error.at(self.place))?;
            } else if !is_html && (cursor.eat("\\\n") || cursor.eat("\\\r\n")) {
                continue;
            } else if !is_html && (cursor.0.starts_with("\\\\") || cursor.0.starts_with("\\\"")) {
                text.push_str(&cursor.take(2)[1..]);
            } else {
                text.push_str(cursor.take(next.len_utf8()));
            }
        }
        Ok(text)
    }
}

fn skip_blanks(cursor: &mut Cursor<'_>) -> Result<()> {
    loop {
        let start = *cursor.skip_space();
        if cursor.eat("//") || cursor.eat("#") {
            cursor.take_while(|c| c != '\n');
        } else if cursor.eat("/*") {
            let Some(length) = cursor.0.find("*/") else {
                return Err(start.expected("`*/` to close this comment"));
            };
            cursor.take(length + "*/".len());
        } else {
            return Ok(());
        }
    }
}

/// A string in double quotes, with those that `+` joins to it.
fn joined_strings<'a>(cursor: &mut Cursor<'a>) -> Result<Token<'a>> {
    let place = string(cursor)?;
    let mut text = Cow::Borrowed(place);
    loop {
        skip_blanks(cursor)?;
        if !cursor.eat("+") {
            return Ok(Token {
                kind: Kind::Quoted,
                text,
                place,
            });
        }
        skip_blanks(cursor)?;
        text.to_mut().push_str(string(cursor)?);
    }
}

fn string<'a>(cursor: &mut Cursor<'a>) -> Result<&'a str> {
    if !cursor.eat("\"") {
        return Err(cursor.expected("a string in double quotes"));
    }
    let start = *cursor;
    cursor.quoted("\"")?;
    let closed = cursor.since(start);
    Ok(&closed[..closed.len() - 1])
}

/// What stands between a `<` and the `>` that matches it.
fn html<'a>(cursor: &mut Cursor<'a>) -> Result<&'a str> {
    let mut depth = 0_usize;
    for (at, byte) in cursor.0.bytes().enumerate() {
        match byte {
            b'<' => depth += 1,
            b'>' if depth == 1 => return Ok(&cursor.take(at + 1)[1..at]),
            b'>' => depth -= 1,
            _ => {}
        }
    }
    Err(cursor.expected("`>` to close this HTML string"))
}

/// Reads an entity such as `&lt;` or `&#97;`, if one comes next.
fn entity(cursor: &mut Cursor<'_>) -> Option<char> {
    let rest = cursor.0.strip_prefix('&')?;
    let length = rest
        .bytes()
        .take(LONGEST_ENTITY)
        .position(|byte| byte == b';')?;
    let name = &rest[..length];
    let character = if let Some(digits) = name.strip_prefix("#x") {
        char::from_u32(u32::from_str_radix(digits, 16).ok()?)?
    } else if let Some(digits) = name.strip_prefix('#') {
        char::from_u32(digits.parse().ok()?)?
    } else {
        ENTITIES.iter().find(|entry| entry.0 == name)?.1
    };
    cursor.0 = &rest[length + 1..];
    Some(character)
}

/// Passes the rest of a tag. A table, a line break or a subscript has no meaning as text.
fn skip_style(cursor: &mut Cursor<'_>) -> Result<()> {
    cursor.eat("/");
    let name = cursor.take_while(|c| c != '>' && c != '/' && !c.is_whitespace());
    if !STYLES.iter().any(|style| style.eq_ignore_ascii_case(name)) {
        return Err(Error::unsupported(format!(
            "an HTML label with the element {} is not supported; write the label in double quotes, as \
             in `\"<2>a\"`",
            shown(name)
        )));
    }
    cursor.take_while(|c| c != '>');
    cursor.eat(">");
    Ok(())
}
