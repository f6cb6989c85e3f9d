//! Taking two inputs into one semiring.

use semiring_core::{Boolean, Dynamic, Notation, Semiring};
use series::{Alphabet, Grammar, Wfa};
use wfa_io::{Document, Format};

use super::Loaded;
use crate::failure::{Failure, Result};

impl Loaded {
    /// Reads this input as a partner of a series with this semiring and alphabet, as far as it fits
    /// them.
    fn beside(&self, s: &Dynamic, alphabet: &Alphabet, own: Option<Document>) -> Result<Document> {
        let options = match self.format {
            Format::Expr => self.options.clone().with_alphabet(alphabet.clone()),
            _ => self.options.clone(),
        };
        let own = own
            .filter(|_| self.format != Format::Expr)
            .map_or_else(|| wfa_io::read(&self.bytes, &options), Ok);
        let is_settled = |own: &Document| {
            let agrees = own.automaton().semiring() == s && self.format != Format::Expr;
            agrees || !own.is_semiring_inferred() || *s == Boolean.into()
        };
        if own.as_ref().is_ok_and(is_settled) {
            return Ok(own?);
        }
        Ok(wfa_io::read(&self.bytes, &options.with_semiring(s.clone())).or(own)?)
    }

    /// Reads the divisor of a grammar.
    pub(crate) fn automaton_for(self, grammar: &Grammar<Dynamic>) -> Result<Wfa<Dynamic>> {
        let document = self.noted(self.beside(grammar.semiring(), grammar.alphabet(), None)?);
        embedded(document.automaton(), grammar.semiring())
            .ok_or_else(|| mismatch(grammar.semiring(), &document))
    }

    /// Reads two inputs into one semiring: that of the one which names it, or else the wider.
    pub(crate) fn with(self, other: Self) -> Result<(Document, Document)> {
        let beside = |this: &Self, partner: &Document, own| {
            this.beside(
                partner.automaton().semiring(),
                partner.automaton().alphabet(),
                own,
            )
        };
        let (first, second) = match wfa_io::read(&self.bytes, &self.options) {
            Ok(first) => (Some(first.clone()), beside(&other, &first, None)?),
            Err(error) => (
                None,
                wfa_io::read(&other.bytes, &other.options).map_err(|_| error)?,
            ),
        };
        let (first, second) = (
            self.noted(beside(&self, &second, first)?),
            other.noted(second),
        );
        let into = |this: &Document, partner: &Document| {
            with_weights(
                this,
                embedded(this.automaton(), partner.automaton().semiring())?,
            )
            .ok()
        };
        if first.automaton().semiring() == second.automaton().semiring() {
            Ok((first, second))
        } else if let Some(wider) = into(&first, &second) {
            Ok((wider, second))
        } else {
            let wider = into(&second, &first)
                .ok_or_else(|| mismatch(first.automaton().semiring(), &second))?;
            Ok((first, wider))
        }
    }
}

/// The document with an automaton that has the same states, and so keeps their names.
pub(crate) fn with_weights(document: &Document, automaton: Wfa<Dynamic>) -> Result<Document> {
    let names = automaton
        .states()
        .map(|state| document.state_name(state).into_owned())
        .collect();
    Ok(document.with_automaton(automaton).with_state_names(names)?)
}

/// The same series in a semiring that contains the automaton's own.
fn embedded(automaton: &Wfa<Dynamic>, wider: &Dynamic) -> Option<Wfa<Dynamic>> {
    const CHAINS: [&[&str]; 3] = [
        &["tropical", "min-sum", "min-plus"],
        &["natural", "integer", "rational", "complex"],
        &["natural", "natural-inf"],
    ];
    let own = automaton.semiring();
    let names = [own.name(), wider.name()];
    let contains = |chain: &&[&str]| {
        chain
            .iter()
            .filter(|name| names.iter().any(|n| n == *name))
            .eq(&names)
    };
    if *own == Boolean.into() && wider.is_one(&wider.add(&wider.one(), &wider.one())) {
        return Some(automaton.map_weights(wider.clone(), |_| wider.one()));
    }
    let respelled = |weight: &_| {
        wider
            .parse(&own.format(weight))
            .unwrap_or_else(|_| wider.zero())
    };
    (own == wider || CHAINS.iter().any(contains))
        .then(|| automaton.map_weights(wider.clone(), respelled))
}

fn mismatch(s: &Dynamic, other: &Document) -> Failure {
    let (ours, theirs) = (s.name(), other.automaton().semiring().name());
    Failure::usage(format!(
        "the inputs are over `{ours}` and `{theirs}`, and neither contains the other; use -s, or `convert --map`"
    ))
}
