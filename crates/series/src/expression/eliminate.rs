//! From an automaton to an expression, by removing one state at a time.

use std::cmp::Reverse;
use std::collections::{BTreeMap, BTreeSet, BinaryHeap};

use semiring_core::Semiring;
use wfa_kernel::Meter;

use super::Expression;
use crate::{Error, Limits, Wfa};

impl<S: Semiring> Wfa<S> {
    /// An expression of the series, over any semiring.
    ///
    /// The state whose removal adds least goes first, and common factors are drawn out. Even so the
    /// size can be exponential in the number of states; each occurrence of letters counts as a
    /// state in `limits`.
    ///
    /// # Errors
    ///
    /// [`Error::Limit`], and [`Error::Invalid`] past [`Expression::MAX_DEPTH`].
    ///
    /// ```
    /// # use {semiring_core::Tropical, series::{Limits, Term, Wfa}};
    /// let length = Wfa::from_transitions(Tropical, [(0, 0)], [(0, "a", 0, 1)], [(0, 0)])?;
    /// let expression = length.to_expression(&Limits::default())?;
    /// assert!(matches!(expression.term(), Term::Star(_)));
    /// assert_eq!(expression.to_wfa(&Limits::default())?.eval("aaa")?, 3.into());
    /// # Ok::<(), series::Error>(())
    /// ```
    pub fn to_expression(&self, limits: &Limits) -> Result<Expression<S>, Error> {
        let (trim, one) = (
            self.trim(),
            Expression::one(self.semiring.clone(), self.alphabet().clone()),
        );
        let states = trim.state_count();
        let (start, end) = (states, states + 1);
        let mut net = Net {
            leaving: vec![BTreeMap::new(); states + 2],
            entering: vec![BTreeSet::new(); states + 2],
            edges: 0,
            meter: Meter::new(limits, "building the expression"),
        };
        let classes: Vec<_> = trim
            .letter_classes()
            .map(|class| one.letters(class))
            .collect::<Result<_, _>>()?;
        for (source, class, target, weight) in trim.all_arcs() {
            net.add(source.index(), target.index(), classes[class].times(weight))?;
        }
        trim.initial_states()
            .try_for_each(|(state, weight)| net.add(start, state.index(), one.times(weight)))?;
        trim.final_states()
            .try_for_each(|(state, weight)| net.add(state.index(), end, one.times(weight)))?;

        // A cost is checked again when its turn comes, which is cheaper than keeping all of them
        // current.
        let mut queue: BinaryHeap<_> = (0..states)
            .map(|state| (Reverse(net.cost(state)), state))
            .collect();
        while let Some((Reverse(known), state)) = queue.pop() {
            match net.cost(state) {
                cost if cost > known => queue.push((Reverse(cost), state)),
                _ => net.remove(state)?,
            }
        }
        net.leaving[start]
            .remove(&end)
            .map_or_else(|| one.letters([]), Ok)
    }
}

/// An automaton whose transitions carry expressions.
struct Net<S: Semiring> {
    leaving: Vec<BTreeMap<usize, Expression<S>>>,
    entering: Vec<BTreeSet<usize>>,
    edges: usize,
    meter: Meter,
}

impl<S: Semiring> Net<S> {
    /// About what one new edge takes, with its expression's own node.
    const EDGE_BYTES: usize = 256;

    fn add(&mut self, source: usize, target: usize, label: Expression<S>) -> Result<(), Error> {
        let label = self.leaving[source]
            .get(&target)
            .map_or_else(|| label.clone(), |known| known.joined(&label));
        self.edges += 1;
        self.meter
            .check(label.0.size, self.edges.saturating_mul(Self::EDGE_BYTES))?;
        self.leaving[source].insert(target, label.checked()?);
        self.entering[target].insert(source);
        Ok(())
    }

    /// How much removing `state` would add, and then the size of what it would join.
    fn cost(&self, state: usize) -> (u128, u128) {
        let size = |source: usize, target: usize| {
            self.leaving[source]
                .get(&target)
                .map_or(0, |e| e.0.size as u128)
        };
        let tally = |(count, total), size| (count + 1, total + size);
        let sources = self.entering[state]
            .iter()
            .filter(|&&source| source != state);
        let targets = self.leaving[state]
            .keys()
            .filter(|&&target| target != state);
        let (ins, in_size): (u128, u128) = sources
            .map(|&source| size(source, state))
            .fold((0, 0), tally);
        let (outs, out_size) = targets
            .map(|&target| size(state, target))
            .fold((0, 0), tally);
        let old = in_size + out_size + size(state, state);
        (
            (in_size * outs + out_size * ins + size(state, state) * ins * outs).saturating_sub(old),
            old,
        )
    }

    fn remove(&mut self, state: usize) -> Result<(), Error> {
        let mut leaving = std::mem::take(&mut self.leaving[state]);
        let cycles = leaving.remove(&state).map(|cycle| cycle.starred());
        leaving
            .keys()
            .for_each(|&target| _ = self.entering[target].remove(&state));
        for source in std::mem::take(&mut self.entering[state]) {
            let Some(before) = self.leaving[source].remove(&state) else {
                continue;
            };
            for (&target, after) in &leaving {
                let path: Vec<_> = [&before]
                    .into_iter()
                    .chain(&cycles)
                    .chain([after])
                    .cloned()
                    .collect();
                self.add(source, target, before.product_of(&path))?;
            }
        }
        Ok(())
    }
}
