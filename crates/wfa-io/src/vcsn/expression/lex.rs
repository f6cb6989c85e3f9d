//! The tokens of an expression, one at a time, in Vcsn's ASCII and UTF-8 spellings.

use crate::Error;
use crate::error::Result;
use crate::vcsn::letters::{Class, Cursor};

const MAX_REPETITIONS: u32 = 1_000_000;

/// The digits of an exponent, from 0.
const SUPERSCRIPTS: [char; 10] = ['⁰', '¹', '²', '³', '⁴', '⁵', '⁶', '⁷', '⁸', '⁹'];

pub(super) enum Token<'a> {
    Letters(Class<'a>),
    Zero,
    One,
    Weight(&'a str),
    /// The text of `(?@…)`.
    Context(&'a str),
    Open,
    Close,
    Operator(Operator),
    Postfix(Postfix),
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Operator {
    Sum,
    Prefer,
    Difference,
    Conjunction,
    Shuffle,
    Infiltration,
    RightQuotient,
    LeftQuotient,
    Not,
    Product,
}

#[derive(Clone, Copy)]
pub(super) enum Postfix {
    /// From this many copies to that many, or without end.
    Repeat(u32, Option<u32>),
    Complement,
    Reverse,
}

/// Longer spellings come before their prefixes.
const OPERATORS: [(&str, Operator); 12] = [
    ("+", Operator::Sum),
    ("|", Operator::Sum),
    ("<+", Operator::Prefer),
    ("%", Operator::Difference),
    ("&:", Operator::Infiltration),
    ("&", Operator::Conjunction),
    (":", Operator::Shuffle),
    ("{/}", Operator::RightQuotient),
    ("{\\}", Operator::LeftQuotient),
    ("!", Operator::Not),
    ("¬", Operator::Not),
    (".", Operator::Product),
];

const POSTFIXES: [(&str, Postfix); 11] = [
    ("*", Postfix::Repeat(0, None)),
    ("∗", Postfix::Repeat(0, None)),
    ("{*}", Postfix::Repeat(0, None)),
    ("?", Postfix::Repeat(0, Some(1))),
    ("{?}", Postfix::Repeat(0, Some(1))),
    ("{+}", Postfix::Repeat(1, None)),
    ("{c}", Postfix::Complement),
    ("ᶜ", Postfix::Complement),
    ("{T}", Postfix::Reverse),
    ("{t}", Postfix::Reverse),
    ("ᵗ", Postfix::Reverse),
];

#[derive(Clone, Copy)]
pub(super) struct Lexer<'a>(Cursor<'a>);

impl<'a> Lexer<'a> {
    pub(super) fn new(text: &'a str) -> Self {
        Self(Cursor(text))
    }

    /// The next token with its spelling, or `None` at the end.
    pub(super) fn next_token(&mut self) -> Result<Option<(Token<'a>, &'a str)>> {
        let cursor = &mut self.0;
        loop {
            let start = *cursor.skip_space();
            if cursor.0.is_empty() {
                return Ok(None);
            }
            if !cursor.eat("(?#") {
                let token = token(cursor)?;
                return Ok(Some((token, cursor.since(start))));
            }
            cursor.take_while(|c| c != ')');
            if !cursor.eat(")") {
                return Err(start.expected("`)` to close this comment"));
            }
        }
    }
}

fn token<'a>(cursor: &mut Cursor<'a>) -> Result<Token<'a>> {
    let start = *cursor;
    Ok(
        if cursor.0.starts_with(|c: char| c.is_ascii_alphanumeric()) {
            // Most tokens are plain letters, which need not be tried against each operator.
            Token::Letters(cursor.class(false)?)
        } else if cursor.eat("(?@") {
            let context =
                context(cursor).ok_or_else(|| start.expected("`)` to close this context"))?;
            Token::Context(context)
        } else if cursor.eat("(?<") {
            // The name of a group only affects how Vcsn prints it.
            let name = cursor.take_while(|c| c != '<' && c != '>');
            if name.is_empty() || name.starts_with(['=', '!']) || !cursor.eat(">") {
                return Err(start.expected("a name, as in `(?<name>ab)`"));
            }
            Token::Open
        } else if cursor.eat("(") {
            Token::Open
        } else if cursor.eat(")") {
            Token::Close
        } else if let Some(&(_, operator)) = OPERATORS.iter().find(|entry| cursor.eat(entry.0)) {
            Token::Operator(operator)
        } else if let Some(&(_, postfix)) = POSTFIXES.iter().find(|entry| cursor.eat(entry.0)) {
            Token::Postfix(postfix)
        } else if cursor.0.starts_with(SUPERSCRIPTS) {
            let count = exponent(cursor).ok_or_else(|| {
                start.expected(&format!("an exponent of at most {MAX_REPETITIONS}"))
            })?;
            Token::Postfix(Postfix::Repeat(count, Some(count)))
        } else if let Some(weight) = cursor.weight()? {
            Token::Weight(weight)
        } else if cursor.eat("{") {
            Token::Postfix(repetition(cursor).ok_or_else(|| {
                start.expected(&format!(
                    "`{{n}}`, `{{n,m}}`, `{{n,}}` or `{{,m}}`, with n ≤ m ≤ {MAX_REPETITIONS}"
                ))
            })?)
        } else if cursor.eat("\\e") || cursor.eat("ε") {
            Token::One
        } else if cursor.eat("\\z") || cursor.eat("∅") {
            Token::Zero
        } else if cursor.0.starts_with('@') {
            let message = "`@` is Vcsn's composition of transducers, which is not supported; the letter is `\\@`";
            return Err(Error::malformed(start.0, message));
        } else if cursor.0.starts_with(['>', '⟩', ']', '}']) {
            return Err(Error::malformed(
                start.0,
                "this character has no meaning here; for a letter, put `\\` before it",
            ));
        } else {
            Token::Letters(cursor.class(false)?)
        },
    )
}

/// The text up to the `)` that closes a context, which has parentheses around its alphabet.
fn context<'a>(cursor: &mut Cursor<'a>) -> Option<&'a str> {
    let start = *cursor;
    let mut in_alphabet = false;
    loop {
        let text = cursor.since(start);
        if cursor.eat("(") {
            in_alphabet = true;
        } else if !cursor.eat(")") {
            cursor.letter(false).ok()?;
        } else if in_alphabet {
            in_alphabet = false;
        } else {
            return Some(text);
        }
    }
}

fn exponent(cursor: &mut Cursor<'_>) -> Option<u32> {
    let mut count = 0;
    for superscript in cursor.take_while(|c| SUPERSCRIPTS.contains(&c)).chars() {
        let digit = SUPERSCRIPTS.iter().position(|&c| c == superscript)?;
        count = 10 * count + digit as u32;
        if count > MAX_REPETITIONS {
            return None;
        }
    }
    Some(count)
}

fn repetition(cursor: &mut Cursor<'_>) -> Option<Postfix> {
    let inside = cursor.take_while(|c| c != '}');
    let count = |text: &str| {
        text.trim()
            .parse()
            .ok()
            .filter(|&count| count <= MAX_REPETITIONS)
    };
    let (least, most) = match inside
        .split_once(',')
        .map(|(least, most)| (least.trim(), most.trim()))
    {
        None => (count(inside)?, count(inside)),
        Some((least, most)) => (
            if least.is_empty() { 0 } else { count(least)? },
            if most.is_empty() {
                None
            } else {
                Some(count(most)?)
            },
        ),
    };
    (cursor.eat("}") && most.is_none_or(|most| least <= most))
        .then_some(Postfix::Repeat(least, most))
}
