//! The removal of useless nonterminals.
//!
//! A nonterminal is *productive* if it derives some word, which the [chart](super::chart) of the
//! automaton of all words shows. It is *useful* if the start symbol reaches it by rules whose
//! nonterminals are all productive. Just those rules occur in derivations of words.

use semiring_core::Semiring;
use wfa_kernel::{Edge, Graph, Meter, StateId};

use super::chart::{Chart, Item, Move, SymbolId};
use super::{Grammar, Rule, START, Symbol};
use crate::{Error, Limits};

impl<S: Semiring> Grammar<S> {
    /// The same series without the nonterminals that no derivation of a word uses, in linear time.
    /// The start symbol always stays.
    ///
    /// # Errors
    ///
    /// [`Error::Limit`].
    ///
    /// ```
    /// # use {semiring_core::Natural, series::{Grammar, Limits}};
    /// let grammar = Grammar::from_rules(Natural, [("S", "a", 1), ("S", "T", 1), ("T", "T a", 1)])?;
    /// assert_eq!(grammar.trim(&Limits::default())?.nonterminals(), ["S"]);
    /// # Ok::<(), series::Error>(())
    /// ```
    pub fn trim(&self, limits: &Limits) -> Result<Self, Error> {
        let rules = self.productive_rules(&mut Meter::new(limits, "trimming the grammar"))?;
        // The nonterminals are the states of a graph, with an edge from a head to each in its body.
        let mut edges = Vec::new();
        for rule in &rules {
            for nonterminal in nonterminals(rule) {
                let target = StateId::new(nonterminal);
                edges.push((
                    StateId::new(rule.head),
                    Edge {
                        target,
                        ..Edge::default()
                    },
                ));
            }
        }
        let graph = Graph::group(self.nonterminals.len(), edges.iter().copied());
        let is_useful = graph.reachable([StateId::new(START)]);

        let mut names = Vec::new();
        let mut new_numbers = Vec::new();
        for (name, &stays) in self.nonterminals.iter().zip(&is_useful) {
            new_numbers.push(names.len());
            if stays {
                names.push(name.clone());
            }
        }
        let renumbered = |&symbol: &Symbol| match symbol {
            Symbol::Nonterminal(old) => Symbol::Nonterminal(new_numbers[old]),
            Symbol::Letter(_) => symbol,
        };
        let rules = rules
            .iter()
            .filter(|rule| is_useful[rule.head])
            .map(|rule| {
                let body = rule.body.iter().map(renumbered).collect();
                (new_numbers[rule.head], body, rule.weight.clone())
            });
        Self::new(self.semiring.clone(), self.alphabet.clone(), names, rules)
    }

    /// The rules whose bodies derive some word.
    fn productive_rules(&self, meter: &mut Meter) -> Result<Vec<&Rule<S::Elem>>, Error> {
        let state = StateId::START;
        let loops = self.alphabet.letters().map(|letter| Move {
            from: state,
            letter,
            to: state,
        });
        let chart = Chart::new(self, 1, loops, meter)?;
        let is_productive =
            |nonterminal| chart.contains(Item::new(nonterminal as SymbolId, state, state));
        let rules = self
            .rules
            .iter()
            .filter(|rule| nonterminals(rule).all(is_productive));
        Ok(rules.collect())
    }
}

/// The nonterminals in a rule's body.
fn nonterminals<E>(rule: &Rule<E>) -> impl Iterator<Item = usize> {
    rule.body.iter().filter_map(|symbol| match *symbol {
        Symbol::Nonterminal(nonterminal) => Some(nonterminal),
        Symbol::Letter(_) => None,
    })
}
