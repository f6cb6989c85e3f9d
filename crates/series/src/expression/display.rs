use semiring_core::Notation;
use series::{Alphabet, Expression, Term};

use crate::vcsn::context::spell_weight;
use crate::vcsn::letters::{spell, spell_members};

/// How tightly a text holds together.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
enum Level {
    Sum,
    Product,
    Atom,
}

/// An expression in Vcsn's syntax, with few parentheses, and with a class of most letters as
/// `[^…]`. So it reads back only [with its alphabet](crate::ReadOptions::with_alphabet).
///
/// ```
/// # use wfa_io::{Format, ReadOptions};
/// let document = wfa_io::read(b"ab + ac + a", &ReadOptions::default().with_format(Format::Expr))?;
/// let expression = document.automaton().to_expression(&Default::default())?;
/// assert_eq!(wfa_io::spell_expression(&expression), "a[bc]?");
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub fn spell_expression<S: Notation>(expression: &Expression<S>) -> String {
    Printer::print(expression, true)
}

pub(super) struct Printer {
    text: String,
    /// Whether a class may list the letters that it lacks.
    negates: bool,
}

impl Printer {
    pub(super) fn print<S: Notation>(expression: &Expression<S>, negates: bool) -> String {
        let mut printer = Self {
            text: String::new(),
            negates,
        };
        printer.put(expression, Level::Sum);
        printer.text
    }

    fn put<S: Notation>(&mut self, expression: &Expression<S>, needed: Level) {
        let start = self.text.len();
        let level = match expression.term() {
            Term::Sum(terms) => self.put_sum(terms),
            Term::Product(factors) => {
                factors
                    .iter()
                    .for_each(|factor| self.put(factor, Level::Product));
                Level::Product
            }
            Term::Scaled(weight, rest) => {
                self.text += &spell_weight(expression.semiring(), weight);
                self.put(rest, Level::Product);
                Level::Product
            }
            term => {
                if let Term::Star(part) | Term::Repeat(part, ..) = term {
                    self.put(part, Level::Atom);
                }
                self.text += &self.sign(term, expression.alphabet());
                Level::Atom
            }
        };
        self.enclose(start, level < needed);
    }

    /// A sum with the empty word among its terms is written with `?`.
    fn put_sum<S: Notation>(&mut self, terms: &[Expression<S>]) -> Level {
        let (start, empty) = (
            self.text.len(),
            terms
                .iter()
                .position(|term| matches!(term.term(), Term::One)),
        );
        let alone = empty.is_some() && terms.len() == 2;
        for (_, term) in terms
            .iter()
            .enumerate()
            .filter(|&(at, _)| Some(at) != empty)
        {
            self.text.extend((self.text.len() > start).then_some('+'));
            self.put(term, if alone { Level::Atom } else { Level::Sum });
        }
        self.enclose(start, empty.is_some() && !alone);
        self.text.extend(empty.map(|_| '?'));
        if empty.is_some() {
            Level::Atom
        } else {
            Level::Sum
        }
    }

    fn enclose(&mut self, start: usize, needed: bool) {
        if needed {
            self.text.insert(start, '(');
            self.text.push(')');
        }
    }

    /// The text of an atom, or of a postfix operator.
    fn sign<S: Notation>(&self, term: &Term<S>, alphabet: &Alphabet) -> String {
        match term {
            Term::Letters(letters) if letters.len() == 1 => spell(&alphabet.name(letters[0])),
            Term::Letters(letters) if self.negates && 2 * letters.len() > alphabet.len() + 6 => {
                let others: Vec<_> = alphabet
                    .letters()
                    .filter(|letter| letters.binary_search(letter).is_err())
                    .collect();
                format!("[^{}]", spell_members(&others, alphabet))
            }
            Term::Letters(letters) => format!("[{}]", spell_members(letters, alphabet)),
            Term::Star(_) => "*".to_owned(),
            Term::Repeat(_, least, most) if least == most => format!("{{{most}}}"),
            Term::Repeat(_, least, most) => format!("{{{least},{most}}}"),
            Term::One => "\\e".to_owned(),
            _ => "\\z".to_owned(),
        }
    }
}
