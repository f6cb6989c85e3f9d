//! Quotients of a context-free series by a regular one.
//!
//! The divisor's automaton erases one end of each word, and extra *keeping* states copy the rest.

use std::collections::BTreeMap;

use hashbrown::HashSet;
use semiring_core::Semiring;
use wfa_kernel::{Meter, Palette};

use super::chart::{Chart, Item, Origin};
use super::equations::commute;
use super::{Grammar, Symbol};
use crate::{Error, Letter, Limits, Wfa};

/// An automaton whose states from `keeping` on copy the letter that enters them. The others erase
/// it.
struct Eraser<E> {
    keeping: u32,
    states: u32,
    moves: BTreeMap<(u32, Letter, u32), E>,
    /// Where a run may start and end, and the weight that it then has.
    runs: Vec<(u32, u32, E)>,
}

impl<S: Semiring> Grammar<S> {
    /// The left quotient `v ↦ Σᵤ by(u) ⊗ self(uv)`, as a grammar with no useless nonterminal.
    ///
    /// The semiring must be commutative, or `by` must have weights only on its initial and final
    /// states, as a DWA has. For `n` states there are `O(|G| · n³)` rules. Infinite sums become
    /// cycles of empty rules, so one that diverges shows only in [`weight`](Self::weight).
    ///
    /// # Errors
    ///
    /// [`Error::Invalid`] if weights that must commute do not, [`Error::SemiringMismatch`] and
    /// [`Error::Limit`].
    ///
    /// ```
    /// # use {semiring_core::Natural, series::{Grammar, Limits, Wfa}};
    /// let limits = Limits::default();
    /// let nested = Grammar::from_rules(Natural, [("S", "a S b", 2), ("S", "", 1)])?;
    /// let rest = nested.left_quotient(&Wfa::from_words(Natural, [("aa", 5)])?, &limits)?;
    /// assert_eq!(rest.eval("bb", &limits)?, 20.into());
    /// # Ok::<(), series::Error>(())
    /// ```
    pub fn left_quotient(&self, by: &Wfa<S>, limits: &Limits) -> Result<Self, Error> {
        let (s, by) = (&self.semiring, by.trim());
        let mut eraser = self.eraser(&by)?;
        // Each final state has its own keeping state, so that its weight can stand at the very
        // front.
        for (last, after) in by.final_states() {
            let keeper = self.add_keeper(&mut eraser, Some(last.into()));
            for (first, before) in by.initial_states() {
                eraser.runs.extend(
                    [last.into(), keeper].map(|end| (first.into(), end, s.mul(before, after))),
                );
            }
        }
        self.erased(&eraser, false, limits)
    }

    /// The right quotient `u ↦ Σᵥ self(uv) ⊗ by(v)`. See [`left_quotient`](Self::left_quotient);
    /// here the initial weights of `by` must commute too.
    ///
    /// # Errors
    ///
    /// As for [`left_quotient`](Self::left_quotient).
    ///
    /// ```
    /// # use {semiring_core::Natural, series::{Grammar, Limits, Wfa}};
    /// let limits = Limits::default();
    /// let nested = Grammar::from_rules(Natural, [("S", "a S b", 2), ("S", "", 1)])?;
    /// let rest = nested.right_quotient(&Wfa::from_words(Natural, [("b", 5)])?, &limits)?;
    /// assert_eq!(rest.eval("aab", &limits)?, 20.into());
    /// # Ok::<(), series::Error>(())
    /// ```
    pub fn right_quotient(&self, by: &Wfa<S>, limits: &Limits) -> Result<Self, Error> {
        let by = by.trim();
        let mut eraser = self.eraser(&by)?;
        let keeper = self.add_keeper(&mut eraser, None);
        for letter in self.alphabet.letters() {
            let Some(theirs) = by.alphabet().letter(&self.alphabet.name(letter)) else {
                continue;
            };
            let entered = by.after(&[theirs])?.into_iter();
            eraser
                .moves
                .extend(entered.map(|(target, weight)| ((keeper, letter, target.into()), weight)));
        }
        eraser.runs.push((keeper, keeper, by.weight(&[])?));
        eraser.runs.extend(
            by.final_states()
                .map(|(last, weight)| (keeper, last.into(), weight.clone())),
        );
        self.erased(&eraser, true, limits)
    }

    fn eraser(&self, by: &Wfa<S>) -> Result<Eraser<S::Elem>, Error> {
        if by.semiring != self.semiring {
            return Err(Error::SemiringMismatch);
        }
        let ours: Vec<_> = by
            .alphabet()
            .letters()
            .map(|l| self.alphabet.letter(&by.alphabet().name(l)))
            .collect();
        let moves = by.transitions().filter_map(|t| {
            Some((
                (t.source.into(), ours[t.letter.index()]?, t.target.into()),
                t.weight.clone(),
            ))
        });
        let states = by.state_count() as u32;
        Ok(Eraser {
            keeping: states,
            states,
            moves: moves.collect(),
            runs: Vec::new(),
        })
    }

    fn add_keeper(&self, eraser: &mut Eraser<S::Elem>, entry: Option<u32>) -> u32 {
        let keeper = eraser.states;
        eraser.states += 1;
        for (source, letter) in
            itertools::iproduct!(entry.into_iter().chain([keeper]), self.alphabet.letters())
        {
            eraser
                .moves
                .insert((source, letter, keeper), self.semiring.one());
        }
        keeper
    }

    /// `trailing` says that the weights of runs belong after the grammar's, not before.
    fn erased(
        &self,
        eraser: &Eraser<S::Elem>,
        trailing: bool,
        limits: &Limits,
    ) -> Result<Self, Error> {
        let (s, mut meter) = (&self.semiring, Meter::new(limits, "building the quotient"));
        let own = self.rules.iter().map(|rule| &rule.weight);
        let ends = eraser.runs.iter().map(|run| &run.2);
        if !commute(
            s,
            eraser.moves.values(),
            own.clone().chain(eraser.moves.values()).chain(ends.clone()),
        ) {
            return Err(Error::Invalid(
                "the weights do not commute, so the divisor must be a DWA".into(),
            ));
        }
        let trailing = trailing && !commute(s, ends, own);
        let chart = Chart::new(
            self,
            eraser.states,
            eraser.moves.keys().copied(),
            &mut meter,
        )?;

        let mut found = Found::default();
        found.intern(Nonterminal::Start);
        let mut rules = Vec::new();
        for (run, (from, to, weight)) in eraser.runs.iter().enumerate() {
            let root = Item {
                symbol: 0,
                from: *from,
                to: *to,
            };
            if chart.contains(root) && !s.is_zero(weight) {
                let (mut body, _) = self.body(&chart, eraser, &[root], &mut found);
                body.extend(
                    trailing
                        .then(|| Symbol::Nonterminal(found.intern(Nonterminal::End(run)) as usize)),
                );
                rules.push((0, body, if trailing { s.one() } else { weight.clone() }));
            }
        }
        for head in 1.. {
            meter.check(head, rules.len() * 2 * size_of::<super::Rule<S::Elem>>())?;
            match found.values().get(head).copied() {
                None | Some(Nonterminal::Start) => break,
                Some(Nonterminal::End(run)) => {
                    rules.push((head, Vec::new(), eraser.runs[run].2.clone()))
                }
                Some(Nonterminal::Item(item)) => {
                    rules.extend(chart.expansions(item).map(|(weight, parts)| {
                        let (body, erased) = self.body(&chart, eraser, &parts, &mut found);
                        (head, body, s.mul(weight, &erased))
                    }))
                }
            }
        }
        let names = self.names(&chart, eraser.keeping, found.values());
        Self::new(s.clone(), self.alphabet.clone(), names, rules)?.trim(limits)
    }

    /// The symbols for some items, and the weight of the letters that they erase. A tail with one
    /// expansion is written out, so long rules stay whole where they can.
    fn body(
        &self,
        chart: &Chart<S::Elem>,
        eraser: &Eraser<S::Elem>,
        items: &[Item],
        found: &mut Found,
    ) -> (Vec<Symbol>, S::Elem) {
        let (mut body, mut erased) = (Vec::new(), self.semiring.one());
        let mut pending: Vec<Item> = items.iter().rev().copied().collect();
        while let Some(item) = pending.pop() {
            let Item { symbol, from, to } = item;
            match (
                chart.origins[symbol as usize],
                chart.expansions(item).nth(1),
            ) {
                (Origin::Given(Symbol::Letter(letter)), _) => {
                    body.extend((to >= eraser.keeping).then_some(Symbol::Letter(letter)));
                    erased = self
                        .semiring
                        .mul(&erased, &eraser.moves[&(from, letter, to)]);
                }
                (Origin::Tail(_), None) => {
                    pending.extend(chart.expansions(item).flat_map(|e| e.1.into_iter().rev()))
                }
                _ => {
                    // Every keeping state copies alike, so they share one copy of the grammar.
                    let copied = Item {
                        symbol,
                        from: eraser.keeping,
                        to: eraser.keeping,
                    };
                    let item = if from.min(to) >= eraser.keeping {
                        copied
                    } else {
                        item
                    };
                    body.push(Symbol::Nonterminal(
                        found.intern(Nonterminal::Item(item)) as usize
                    ));
                }
            }
        }
        (body, erased)
    }

    fn names(&self, chart: &Chart<S::Elem>, keeping: u32, found: &[Nonterminal]) -> Vec<String> {
        let wanted = |nonterminal: &Nonterminal| match *nonterminal {
            Nonterminal::Start => "Start".to_owned(),
            Nonterminal::End(run) => format!("End{run}"),
            Nonterminal::Item(Item { symbol, from, to }) => {
                let stem = match chart.origins[symbol as usize] {
                    Origin::Tail(head) => format!("{}.{symbol}", self.nonterminals[head]),
                    Origin::Given(_) => self.nonterminals[symbol as usize].clone(),
                };
                if from.min(to) >= keeping {
                    stem
                } else {
                    format!("{stem}[{from},{to}]")
                }
            }
        };
        let mut taken = HashSet::new();
        let distinct = |mut name: String| {
            while !taken.insert(name.clone()) {
                name.push('\'');
            }
            name
        };
        found.iter().map(wanted).map(distinct).collect()
    }
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Nonterminal {
    Start,
    Item(Item),
    /// Carries the weight of a run.
    End(usize),
}

type Found = Palette<Nonterminal>;
