use semiring_core::Semiring;
use wfa_kernel::{Edge, Graph, Meter, StateId};

use super::chart::{Chart, Item};
use super::{Grammar, Rule, Symbol};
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
        let every_word = self.alphabet.letters().map(|letter| (0, letter, 0));
        let chart = Chart::new(
            self,
            1,
            every_word,
            &mut Meter::new(limits, "trimming the grammar"),
        )?;
        let derives = |symbol| {
            chart.contains(Item {
                symbol,
                from: 0,
                to: 0,
            })
        };
        let rules = self
            .rules
            .iter()
            .filter(|rule| nonterminals(rule).all(derives));
        let uses = rules.clone().flat_map(|rule| {
            nonterminals(rule).map(|target| {
                (
                    StateId::new(rule.head),
                    Edge {
                        target: target.into(),
                        ..Edge::default()
                    },
                )
            })
        });
        let reached = Graph::group(self.nonterminals.len(), uses).reachable([StateId::START]);

        let (mut names, mut number) = (Vec::new(), Vec::new());
        for (name, &stays) in self.nonterminals.iter().zip(&reached) {
            number.push(names.len());
            names.extend(stays.then(|| name.clone()));
        }
        let renamed = |&symbol: &Symbol| match symbol {
            Symbol::Nonterminal(old) => Symbol::Nonterminal(number[old]),
            letter => letter,
        };
        let rules = rules.filter(|rule| reached[rule.head]);
        let rules = rules.map(|rule| {
            (
                number[rule.head],
                rule.body.iter().map(renamed).collect(),
                rule.weight.clone(),
            )
        });
        Self::new(self.semiring.clone(), self.alphabet.clone(), names, rules)
    }
}

fn nonterminals<E>(rule: &Rule<E>) -> impl Iterator<Item = u32> + Clone {
    rule.body.iter().filter_map(|symbol| {
        if let Symbol::Nonterminal(at) = symbol {
            Some(*at as u32)
        } else {
            None
        }
    })
}
