//! The weight of a word in a grammar, by the inside algorithm.
//!
//! In the [chart](super::chart) of one word, the states are the positions in the word, and an item
//! covers a *span* between two of them. An item's *inside weight* is the sum over its derivations.
//! It depends only on shorter spans and, through empty and unit rules, on its own span. So the
//! spans are taken from the shortest up, each as one [system of equations](super::equations).

use hashbrown::HashMap;
use semiring_core::Star;
use smallvec::SmallVec;
use wfa_kernel::{Meter, Palette, StateId};

use super::chart::{Chart, Item, Move, Origin};
use super::equations::{Monomial, System, Variable};
use super::{Grammar, Symbol};
use crate::{Error, Letter, Limits};

impl<S: Star> Grammar<S> {
    /// The weight of a word, in time `O(|G| · |word|³)` and space `O(|G| · |word|²)` at worst.
    ///
    /// Empty and unit rules can give a word infinitely many derivations. Their sum is exact, and
    /// only the cycles that derivations of this word use can make it fail.
    ///
    /// # Errors
    ///
    /// [`Error::Diverges`] if the sum does. [`Error::Invalid`] if it has no closed form here:
    /// outside idempotent and finite semirings, where a cycle of empty rules branches with weights
    /// that are not counts, or has weights on both sides that do not commute.
    /// [`Error::UnknownLetter`] and [`Error::Limit`].
    ///
    /// ```
    /// # use {semiring_core::{Number, Rational}, series::{Grammar, Limits}};
    /// let half: Number = "1/2".parse()?;
    /// let looping = Grammar::from_rules(Rational, [("S", "S", half), ("S", "a", 1.into())])?;
    /// assert_eq!(looping.weight(&looping.alphabet().word("a")?, &Limits::default())?, 2.into());
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn weight(&self, word: &[Letter], limits: &Limits) -> Result<S::Elem, Error> {
        self.alphabet.check(word)?;
        let s = &self.semiring;
        let meter = &mut Meter::new(limits, "parsing");
        let moves = StateId::all().zip(word).map(|(from, &letter)| Move {
            from,
            letter,
            to: from + 1,
        });
        let chart = Chart::new(self, word.len() + 1, moves, meter)?;
        let root = Item::root(StateId::START, StateId::new(word.len()));
        if !chart.contains(root) {
            return Ok(s.zero());
        }

        let mut items = items_below(&chart, root, meter)?;
        items.sort_by_key(|item| (item.to.index() - item.from.index(), item.from));
        let variables: HashMap<Item, Variable> = items.iter().copied().zip(0..).collect();
        let mut values = Vec::with_capacity(items.len());
        let mut held = chart.bytes();
        for span in items.chunk_by(|a, b| a.from == b.from && a.to == b.to) {
            let equations = span
                .iter()
                .map(|&item| equation(s, &chart, item, &variables));
            let system = System {
                semiring: s,
                first: values.len(),
                equations: equations.collect(),
            };
            system.solve(&mut values, &mut held, meter)?;
        }
        Ok(values.swap_remove(variables[&root]))
    }

    /// The [`weight`](Self::weight) of a word written as [`Alphabet::word`](crate::Alphabet::word)
    /// reads it.
    ///
    /// # Errors
    ///
    /// Those of [`weight`](Self::weight).
    pub fn eval(&self, text: &str, limits: &Limits) -> Result<S::Elem, Error> {
        self.weight(&self.alphabet.word(text)?, limits)
    }
}

/// The items that the derivations of `root` use. A cycle among other items must not make the sum
/// diverge.
fn items_below<E: Clone>(
    chart: &Chart<E>,
    root: Item,
    meter: &mut Meter,
) -> Result<Vec<Item>, Error> {
    let mut items = Palette::<Item>::default();
    items.intern(root);
    let mut expanded = 0;
    while let Some(&item) = items.values().get(expanded) {
        meter.tick()?;
        // This is an inner loop over a nested iterator, where `for_each` is faster than `for`.
        chart.expansions(item).for_each(|(_, parts)| {
            for part in parts {
                items.intern(part);
            }
        });
        expanded += 1;
    }
    Ok(items.into_values())
}

/// The monomials whose sum is the inside weight of `item`.
fn equation<S: Star>(
    s: &S,
    chart: &Chart<S::Elem>,
    item: Item,
    variables: &HashMap<Item, Variable>,
) -> Vec<Monomial<S::Elem>> {
    if let Origin::Given(Symbol::Letter(_)) = chart.origin(item.symbol) {
        return vec![Monomial {
            weight: s.one(),
            variables: SmallVec::new(),
        }];
    }
    let monomials = chart.expansions(item).map(|(weight, parts)| Monomial {
        weight: weight.clone(),
        variables: parts.iter().map(|part| variables[part]).collect(),
    });
    monomials.collect()
}
