use hashbrown::HashMap;
use semiring_core::Star;
use wfa_kernel::{Meter, Palette};

use super::chart::{Chart, Item, Origin};
use super::equations::{Monomial, System};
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
        let (s, mut meter, length) = (
            &self.semiring,
            Meter::new(limits, "parsing"),
            word.len() as u32,
        );
        let moves = word
            .iter()
            .zip(0..)
            .map(|(&letter, at)| (at, letter, at + 1));
        let chart = Chart::new(self, length + 1, moves, &mut meter)?;
        let root = Item {
            symbol: 0,
            from: 0,
            to: length,
        };
        if !chart.contains(root) {
            return Ok(s.zero());
        }
        let (mut useful, mut done) = (Palette::<Item>::default(), 0);
        useful.intern(root);
        while let Some(&item) = useful.values().get(done) {
            meter.tick()?;
            chart
                .expansions(item)
                .flat_map(|(_, parts)| parts)
                .for_each(|part| _ = useful.intern(part));
            done += 1;
        }
        let mut items = useful.into_values();
        items.sort_by_key(|item| (item.to - item.from, item.from));
        let variables: HashMap<Item, u32> = items.iter().copied().zip(0..).collect();

        let row = |&item: &Item| match chart.origins[item.symbol as usize] {
            Origin::Given(Symbol::Letter(_)) => {
                vec![Monomial {
                    weight: s.one(),
                    variables: Default::default(),
                }]
            }
            _ => Vec::from_iter(chart.expansions(item).map(|(weight, parts)| Monomial {
                weight: weight.clone(),
                variables: parts.iter().map(|part| variables[part]).collect(),
            })),
        };
        let mut values = Vec::with_capacity(items.len());
        for span in items.chunk_by(|a, b| (a.from, a.to) == (b.from, b.to)) {
            meter.tick()?;
            let system = System {
                s,
                first: values.len() as u32,
                rows: span.iter().map(row).collect(),
            };
            system.solve(&mut values, &mut meter)?;
        }
        Ok(values.swap_remove(variables[&root] as usize))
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
