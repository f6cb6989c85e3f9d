//! Weighted context-free grammars.
//!
//! Every algorithm here reads a [chart], which is the product of the grammar with an automaton. The
//! automaton accepts one word for [weight], every word for [trim], and comes from the divisor for a
//! [quotient].

mod chart;
mod commute;
mod equations;
mod eraser;
mod quotient;
mod trim;
mod weight;
mod widen;

use hashbrown::HashMap;
use itertools::Itertools;
use semiring_core::Semiring;

use crate::builder::check_weight;
use crate::storage::collect_vector;
use crate::{Alphabet, Error, Letter};

/// The start symbol's place among the nonterminals.
const START: usize = 0;

/// A context-free series, held as a weighted grammar.
///
/// The weight of a word is the sum over its leftmost derivations of the product of their rules, in
/// the order of use.
///
/// ```
/// # use {semiring_core::Natural, series::{Alphabet, Grammar, Limits}};
/// // Counts the ways to bracket a word: the Catalan numbers.
/// let trees = Grammar::from_rules(Natural, [("S", "S S", 1), ("S", "a", 1)])?;
/// assert_eq!(trees.eval("aaaaa", &Limits::default())?, 14.into());
/// # Ok::<(), series::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq)]
pub struct Grammar<S: Semiring> {
    semiring: S,
    alphabet: Alphabet,
    nonterminals: Vec<String>,
    rules: Vec<Rule<S::Elem>>,
}

/// A symbol of a [`Rule`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Symbol {
    /// A terminal.
    Letter(Letter),
    /// A nonterminal, as its place in [`Grammar::nonterminals`].
    Nonterminal(usize),
}

/// A weighted production.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Rule<E> {
    /// The nonterminal that it rewrites.
    pub head: usize,
    /// What takes its place, which may be nothing.
    pub body: Vec<Symbol>,
    /// Its weight.
    pub weight: E,
}

impl<S: Semiring> Grammar<S> {
    /// The grammar with these `(head, body, weight)` rules, whose start symbol is the first
    /// nonterminal. Repeated rules add.
    ///
    /// # Errors
    ///
    /// [`Error::Invalid`] for no nonterminal, a repeated name, or a nonterminal or weight that does
    /// not exist, and for more bits than [`Alphabet::MAX_VARIABLES`]. [`Error::UnknownLetter`] for a
    /// letter of a larger alphabet.
    ///
    /// ```
    /// # use {semiring_core::Boolean, series::{Alphabet, Grammar, Limits, Symbol}};
    /// let alphabet = Alphabet::new(["a"]);
    /// let (a, s) = (Symbol::Letter(alphabet.letter("a").unwrap()), Symbol::Nonterminal(0));
    /// let rules = [(0, vec![a, s, a], true), (0, vec![], true)];
    /// let even = Grammar::new(Boolean, alphabet, vec!["S".into()], rules)?;
    /// assert!(even.eval("aa", &Limits::default())? && !even.eval("a", &Limits::default())?);
    /// # Ok::<(), series::Error>(())
    /// ```
    pub fn new(
        semiring: S,
        alphabet: Alphabet,
        nonterminals: Vec<String>,
        rules: impl IntoIterator<Item = (usize, Vec<Symbol>, S::Elem)>,
    ) -> Result<Self, Error> {
        if nonterminals.is_empty() || !nonterminals.iter().all_unique() {
            return Err(Error::Invalid(
                "a grammar needs a start symbol, and distinct names".into(),
            ));
        }
        if alphabet.is_wide() {
            return Err(Error::Invalid(
                "a grammar lists its letters, and these bits make too many".into(),
            ));
        }
        let check = |symbol: &Symbol| match *symbol {
            Symbol::Letter(letter) => alphabet.check(&[letter]),
            Symbol::Nonterminal(at) if at < nonterminals.len() => Ok(()),
            Symbol::Nonterminal(at) => Err(Error::Invalid(format!("there is no nonterminal {at}"))),
        };
        let mut terms = Vec::new();
        for (head, body, weight) in rules {
            for symbol in &body {
                check(symbol)?;
            }
            check(&Symbol::Nonterminal(head))?;
            check_weight(&semiring, &weight)?;
            terms.push(((head, body), weight));
        }
        let rules = collect_vector(&semiring, terms);
        let rules = rules
            .into_iter()
            .map(|((head, body), weight)| Rule { head, body, weight })
            .collect();
        Ok(Self {
            semiring,
            alphabet,
            nonterminals,
            rules,
        })
    }

    /// The grammar with these `(head, body, weight)` rules. A body has spaces between its symbols,
    /// every symbol that is no head is a letter, and the first head is the start symbol.
    ///
    /// # Errors
    ///
    /// [`Error::Invalid`] for no rule, or a weight outside the semiring.
    pub fn from_rules<'a>(
        semiring: S,
        rules: impl IntoIterator<Item = (&'a str, &'a str, impl Into<S::Elem>)>,
    ) -> Result<Self, Error> {
        let rules = rules.into_iter().collect_vec();
        let heads = rules
            .iter()
            .map(|&(head, _, _)| head)
            .unique()
            .collect_vec();
        let places: HashMap<&str, usize> = heads.iter().copied().zip(0..).collect();
        let names = rules
            .iter()
            .flat_map(|(_, body, _)| body.split_whitespace());
        let alphabet = Alphabet::new(names.filter(|name| !places.contains_key(name)));
        let symbol = |name| match alphabet.letter(name) {
            Some(letter) => Symbol::Letter(letter),
            None => Symbol::Nonterminal(places[name]),
        };
        let rules = rules.into_iter().map(|(head, body, weight)| {
            let body = body.split_whitespace().map(symbol).collect();
            (places[head], body, weight.into())
        });
        let nonterminals = heads.into_iter().map(str::to_owned).collect();
        Self::new(semiring, alphabet.clone(), nonterminals, rules)
    }

    /// The semiring.
    pub fn semiring(&self) -> &S {
        &self.semiring
    }

    /// The terminals.
    pub fn alphabet(&self) -> &Alphabet {
        &self.alphabet
    }

    /// The names of the nonterminals. The first is the start symbol.
    pub fn nonterminals(&self) -> &[String] {
        &self.nonterminals
    }

    /// The rules whose weight is not zero, sorted by head and body.
    pub fn rules(&self) -> &[Rule<S::Elem>] {
        &self.rules
    }
}
