use semiring_core::Notation;
use series::{Expression, Term};

use crate::vcsn::context::spell_weight;
use crate::vcsn::letters::{spell, spell_members};

/// How tightly a text holds together.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
enum Level {
    Sum,
    Product,
    Atom,
}

/// An expression in Vcsn's syntax, with few parentheses, in time linear in the text.
///
/// ```
/// # use wfa_io::{Format, ReadOptions};
/// let document = wfa_io::read(b"ab + ac + a", &ReadOptions::default().with_format(Format::Expr))?;
/// let expression = document.automaton().to_expression(&Default::default())?;
/// assert_eq!(wfa_io::spell_expression(&expression), "a[bc]?");
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub fn spell_expression<S: Notation>(expression: &Expression<S>) -> String {
    let mut text = String::new();
    put(expression, Level::Sum, &mut text);
    text
}

fn put<S: Notation>(expression: &Expression<S>, needed: Level, text: &mut String) {
    let (start, term) = (text.len(), expression.term());
    let level = match term {
        Term::Sum(terms) => put_sum(terms, text),
        Term::Product(factors) => {
            factors.iter().for_each(|factor| put(factor, Level::Product, text));
            Level::Product
        }
        Term::Scaled(weight, rest) => {
            *text += &spell_weight(expression.semiring(), weight);
            put(rest, Level::Product, text);
            Level::Product
        }
        Term::Star(part) | Term::Repeat(part, ..) => {
            put(part, Level::Atom, text);
            *text += &sign(expression);
            Level::Atom
        }
        _ => {
            *text += &sign(expression);
            Level::Atom
        }
    };
    enclose(start, level < needed, text);
}

/// A sum with the empty word among its terms is written with `?`.
fn put_sum<S: Notation>(terms: &[Expression<S>], text: &mut String) -> Level {
    let (start, empty) = (text.len(), terms.iter().position(|term| matches!(term.term(), Term::One)));
    let alone = empty.is_some() && terms.len() == 2;
    for (_, term) in terms.iter().enumerate().filter(|&(at, _)| Some(at) != empty) {
        text.extend((text.len() > start).then_some('+'));
        put(term, if alone { Level::Atom } else { Level::Sum }, text);
    }
    enclose(start, empty.is_some() && !alone, text);
    text.extend(empty.map(|_| '?'));
    if empty.is_some() { Level::Atom } else { Level::Sum }
}

fn enclose(start: usize, needed: bool, text: &mut String) {
    if needed {
        text.insert(start, '(');
        text.push(')');
    }
}

/// The text of an atom, or of a postfix operator.
fn sign<S: Notation>(expression: &Expression<S>) -> String {
    let alphabet = expression.alphabet();
    match expression.term() {
        Term::Letters(letters) if letters.len() == 1 => spell(&alphabet.name(letters[0])),
        Term::Letters(letters) => format!("[{}]", spell_members(letters, alphabet)),
        Term::Star(_) => "*".to_owned(),
        Term::Repeat(_, least, most) if least == most => format!("{{{most}}}"),
        Term::Repeat(_, least, most) => format!("{{{least},{most}}}"),
        Term::One => "\\e".to_owned(),
        _ => "\\z".to_owned(),
    }
}
