//! Takes a grammar with a wildcard into a wider alphabet.

use std::borrow::Cow;

use semiring_core::Semiring;
use wfa_kernel::Meter;

use super::{Grammar, Rule, Symbol};
use crate::{Alphabet, Error, Letter, Limits};

impl<S: Semiring> Grammar<S> {
    /// The same series, with the letters of `other` listed if its wildcard stands for them.
    ///
    /// A new nonterminal takes the wildcard's place in the rules, and derives the wildcard and each
    /// new letter. Copying each rule for each choice of letters would take exponentially many.
    pub(super) fn widened(
        &self,
        other: &Alphabet,
        limits: &Limits,
    ) -> Result<Cow<'_, Self>, Error> {
        let Some(wildcard) = self.alphabet.wildcard() else {
            return Ok(Cow::Borrowed(self));
        };
        let rule_bytes = size_of::<Rule<S::Elem>>() + size_of::<Symbol>();
        Meter::new(limits, "widening the grammar")
            .check_now(0, other.len().saturating_mul(rule_bytes))?;
        let alphabet = self.alphabet.union(other)?;
        if alphabet == self.alphabet {
            return Ok(Cow::Borrowed(self));
        }

        let any = self.nonterminals.len();
        let mut name = "Any".to_owned();
        while self.nonterminals.contains(&name) {
            name.push('\'');
        }
        let translated = |letter: Letter| {
            alphabet
                .letter(&self.alphabet.name(letter))
                .expect("a union has every letter")
        };
        let new_symbol = |&symbol: &Symbol| match symbol {
            Symbol::Letter(letter) if letter == wildcard => Symbol::Nonterminal(any),
            Symbol::Letter(letter) => Symbol::Letter(translated(letter)),
            Symbol::Nonterminal(_) => symbol,
        };
        let mut rules = Vec::new();
        for Rule { head, body, weight } in &self.rules {
            rules.push((*head, body.iter().map(new_symbol).collect(), weight.clone()));
        }
        for letter in alphabet.letters() {
            if self.alphabet.standing_for(letter, &alphabet) == Some(wildcard) {
                rules.push((any, vec![Symbol::Letter(letter)], self.semiring.one()));
            }
        }
        let names = [&self.nonterminals[..], &[name]].concat();
        Self::new(self.semiring.clone(), alphabet, names, rules).map(Cow::Owned)
    }
}
