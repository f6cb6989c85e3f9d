use crate::Error;
use crate::error::Result;
use crate::vcsn::letters::{Class, Cursor};

const MAX_REPETITIONS: u32 = 1_000_000;

pub(super) enum Token<'a> {
    Letters(Class<'a>),
    Zero,
    One,
    Weight(&'a str),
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
const OPERATORS: [(&str, Operator); 11] = [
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
    (".", Operator::Product),
];

const POSTFIXES: [(&str, Postfix); 7] = [
    ("*", Postfix::Repeat(0, None)),
    ("{*}", Postfix::Repeat(0, None)),
    ("?", Postfix::Repeat(0, Some(1))),
    ("{?}", Postfix::Repeat(0, Some(1))),
    ("{+}", Postfix::Repeat(1, None)),
    ("{c}", Postfix::Complement),
    ("{T}", Postfix::Reverse),
];

/// Each token with its place.
pub(super) fn tokens(text: &str) -> Result<Vec<(Token<'_>, &str)>> {
    let (mut cursor, mut tokens) = (Cursor(text), Vec::new());
    while !cursor.skip_space().0.is_empty() {
        let start = cursor;
        if cursor.eat("(?#") {
            cursor.take(
                cursor
                    .0
                    .find(')')
                    .ok_or_else(|| start.expected("`)` to close this comment"))?
                    + 1,
            );
        } else {
            tokens.push((token(&mut cursor)?, start.0));
        }
    }
    Ok(tokens)
}

fn token<'a>(cursor: &mut Cursor<'a>) -> Result<Token<'a>> {
    let start = *cursor;
    Ok(if cursor.eat("(") {
        Token::Open
    } else if cursor.eat(")") {
        Token::Close
    } else if let Some(&(_, operator)) = OPERATORS.iter().find(|entry| cursor.eat(entry.0)) {
        Token::Operator(operator)
    } else if let Some(&(_, postfix)) = POSTFIXES.iter().find(|entry| cursor.eat(entry.0)) {
        Token::Postfix(postfix)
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
    } else if cursor.0.starts_with(['@', '>', '⟩', ']', '}']) {
        return Err(Error::malformed(
            start.0,
            "this character has no meaning here; for a letter, put `\\` before it",
        ));
    } else {
        Token::Letters(cursor.class(false)?)
    })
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
