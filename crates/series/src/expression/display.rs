//! Expressions as text.

use std::fmt;

use semiring_core::Notation;

use crate::{Alphabet, Expression, Letter, Term};

/// How tightly a text holds together.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
enum Level {
    Sum,
    Product,
    Atom,
}

/// With `{:#}`, a class is written by the letters that it lacks if it has this many more than it
/// lacks. A smaller saving would not be worth the harder reading.
const LEAST_SAVING: usize = 7;

/// The expression in Vcsn's syntax, with few parentheses. `wfa-io` reads it back.
///
/// With `{:#}`, a class of most letters is written as `[^…]`, which has a meaning only together
/// with the alphabet.
///
/// ```
/// # use {semiring_core::Natural, series::{Alphabet, Expression}};
/// let alphabet = Alphabet::new('a'..='z');
/// let one = Expression::one(Natural, alphabet.clone());
/// let others = one.letters(alphabet.letters().skip(1))?;
/// let counted = Expression::product([one.letters(alphabet.letter("a"))?, others.scaled(2)?.star()?])?;
/// assert_eq!(counted.to_string(), "a(<2>[b-z])*");
/// assert_eq!(format!("{counted:#}"), "a(<2>[^a])*");
/// # Ok::<(), series::Error>(())
/// ```
impl<S: Notation> fmt::Display for Expression<S> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut printer = Printer {
            text: String::new(),
            negates: f.alternate(),
        };
        printer.put(self, Level::Sum);
        f.pad(&printer.text)
    }
}

struct Printer {
    text: String,
    /// Whether a class may list the letters that it lacks.
    negates: bool,
}

impl Printer {
    /// Appends `expression`, in parentheses unless it holds together as tightly as is `needed`.
    fn put<S: Notation>(&mut self, expression: &Expression<S>, needed: Level) {
        let start = self.text.len();
        let level = match expression.term() {
            Term::Sum(terms) => self.put_sum(terms),
            Term::Product(factors) => {
                for factor in factors {
                    self.put(factor, Level::Product);
                }
                Level::Product
            }
            Term::Scaled(weight, rest) => {
                self.text += &Expression::spell_weight(expression.semiring(), weight);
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
        if level < needed {
            self.enclose_from(start);
        }
    }

    /// A sum with the empty word among its terms is written with `?`.
    fn put_sum<S: Notation>(&mut self, terms: &[Expression<S>]) -> Level {
        let start = self.text.len();
        let empty = terms
            .iter()
            .position(|term| matches!(term.term(), Term::One));
        let is_one_optional_term = empty.is_some() && terms.len() == 2;
        let needed = if is_one_optional_term {
            Level::Atom
        } else {
            Level::Sum
        };
        for (at, term) in terms.iter().enumerate() {
            if Some(at) == empty {
                continue;
            }
            if self.text.len() > start {
                self.text.push('+');
            }
            self.put(term, needed);
        }
        if empty.is_none() {
            return Level::Sum;
        }
        if !is_one_optional_term {
            self.enclose_from(start);
        }
        self.text.push('?');
        Level::Atom
    }

    fn enclose_from(&mut self, start: usize) {
        self.text.insert(start, '(');
        self.text.push(')');
    }

    /// The text of an atom, or of a postfix operator.
    fn sign<S: Notation>(&self, term: &Term<S>, alphabet: &Alphabet) -> String {
        match term {
            Term::Letters(letters) => self.class(letters, alphabet),
            Term::Star(_) => "*".to_owned(),
            Term::Repeat(_, least, most) if least == most => format!("{{{most}}}"),
            Term::Repeat(_, least, most) => format!("{{{least},{most}}}"),
            Term::One => "\\e".to_owned(),
            _ => "\\z".to_owned(),
        }
    }

    fn class(&self, letters: &[Letter], alphabet: &Alphabet) -> String {
        if letters.len() == 1 {
            return alphabet.spell_class(letters);
        }
        let lacking = alphabet.len() - letters.len();
        if self.negates && letters.len() >= lacking + LEAST_SAVING {
            let others: Vec<_> = alphabet
                .letters()
                .filter(|letter| letters.binary_search(letter).is_err())
                .collect();
            format!("[^{}]", alphabet.spell_class(&others))
        } else {
            format!("[{}]", alphabet.spell_class(letters))
        }
    }
}
