//! From an automaton to an expression, by state elimination (Brzozowski and McCluskey).
//!
//! The automaton gains a start and an end, and its edges are labelled with expressions. Removing a
//! state replaces each path through it with an edge `before · loop* · after`, which keeps the sum
//! over the paths from the start to the end. When only those two are left, their edge has the
//! answer. The order of removal is greedy, by the heuristic of Delgado and Morais.

use std::cmp::Reverse;
use std::collections::{BTreeMap, BTreeSet, BinaryHeap};

use itertools::Itertools;
use semiring_core::Semiring;
use wfa_kernel::{Meter, StateId};

use super::{Expression, Term};
use crate::{Error, Letter, Limits, Wfa};

/// About what one new edge takes, with its expression's own node.
const BYTES_PER_EDGE: usize = 256;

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
        let automaton = self.trim();
        let one = Expression::one(self.semiring.clone(), self.alphabet().clone());
        let start = StateId::new(automaton.state_count());
        let end = start + 1;
        let mut meter = Meter::new(limits, "building the expression");
        let letters = automaton.expressions_of_classes(&one, &mut meter)?;
        let mut graph = GeneralizedAutomaton::new(automaton.state_count() + 2, meter);
        for (source, class, target, weight) in automaton.all_arcs() {
            graph.add_edge(source, target, letters[class].times(weight))?;
        }
        for (state, weight) in automaton.initial_states() {
            graph.add_edge(start, state, one.times(weight))?;
        }
        for (state, weight) in automaton.final_states() {
            graph.add_edge(state, end, one.times(weight))?;
        }

        // A cost is checked again when its turn comes, which is cheaper than keeping all of them
        // current.
        let mut queue: BinaryHeap<_> = automaton
            .states()
            .map(|state| (Reverse(graph.cost(state)), state))
            .collect();
        while let Some((Reverse(queued_cost), state)) = queue.pop() {
            let cost = graph.cost(state);
            if cost > queued_cost {
                queue.push((Reverse(cost), state));
            } else {
                graph.eliminate(state)?;
            }
        }
        let label = graph.leaving[start].remove(&end);
        Ok(label.unwrap_or_else(|| one.node(Term::Zero)))
    }

    /// For each class, the sum of its letters. An expression lists them, so a class that no
    /// transition reads gets zero.
    fn expressions_of_classes(
        &self,
        one: &Expression<S>,
        meter: &mut Meter,
    ) -> Result<Vec<Expression<S>>, Error> {
        let mut sums = vec![one.node(Term::Zero); self.classes.len()];
        let mut bytes: usize = 0;
        let used = self.graph.items().iter().map(|edge| edge.class);
        for class in used.unique() {
            let size = usize::try_from(self.classes.size(class)).unwrap_or(usize::MAX);
            bytes = bytes.saturating_add(size.saturating_mul(size_of::<Letter>()));
            meter.check(0, bytes)?;
            sums[class] = one.letters(self.classes.letters(class))?;
        }
        Ok(sums)
    }
}

/// An automaton whose edges carry expressions, with at most one edge from a state to another.
struct GeneralizedAutomaton<S: Semiring> {
    /// For each state, the label of its edge to each target.
    leaving: Vec<BTreeMap<StateId, Expression<S>>>,
    /// For each state, the sources of the edges to it.
    entering: Vec<BTreeSet<StateId>>,
    /// The number of edges ever added. Their labels live on within later labels.
    edges_added: usize,
    meter: Meter,
}

/// What it costs to eliminate a state. The fields are compared in order.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Cost {
    /// How much the total size of the labels would grow.
    growth: u128,
    /// The total size of the labels that would be joined.
    size: u128,
}

impl<S: Semiring> GeneralizedAutomaton<S> {
    fn new(states: usize, meter: Meter) -> Self {
        Self {
            leaving: vec![BTreeMap::new(); states],
            entering: vec![BTreeSet::new(); states],
            edges_added: 0,
            meter,
        }
    }

    /// Adds `label` to the label of the edge from `source` to `target`.
    fn add_edge(
        &mut self,
        source: StateId,
        target: StateId,
        label: Expression<S>,
    ) -> Result<(), Error> {
        let label = match self.leaving[source].get(&target) {
            Some(known) => known.short_sum(&label),
            None => label,
        };
        self.edges_added += 1;
        let bytes = self.edges_added.saturating_mul(BYTES_PER_EDGE);
        self.meter.check(label.size(), bytes)?;
        self.leaving[source].insert(target, label.check_depth()?);
        self.entering[target].insert(source);
        Ok(())
    }

    fn cost(&self, state: StateId) -> Cost {
        let label_size = |source: StateId, target: StateId| {
            self.leaving[source]
                .get(&target)
                .map_or(0, |label| label.size() as u128)
        };
        let sources = self.entering[state]
            .iter()
            .filter(|&&source| source != state);
        let targets = self.leaving[state]
            .keys()
            .filter(|&&target| target != state);
        let (in_degree, in_size) = count_and_sum(sources.map(|&source| label_size(source, state)));
        let (out_degree, out_size) =
            count_and_sum(targets.map(|&target| label_size(state, target)));
        let loop_size = label_size(state, state);

        // Each pair of a source and a target gets a copy of their two labels and of the loop.
        let new_size =
            in_size * out_degree + out_size * in_degree + loop_size * in_degree * out_degree;
        let size = in_size + out_size + loop_size;
        Cost {
            growth: new_size.saturating_sub(size),
            size,
        }
    }

    /// Replaces the paths through `state` with edges that go round it.
    fn eliminate(&mut self, state: StateId) -> Result<(), Error> {
        let mut leaving = std::mem::take(&mut self.leaving[state]);
        let loops = leaving.remove(&state).map(|label| label.starred());
        self.entering[state].remove(&state);
        for &target in leaving.keys() {
            self.entering[target].remove(&state);
        }
        for source in std::mem::take(&mut self.entering[state]) {
            let before = self.leaving[source]
                .remove(&state)
                .expect("each source has its edge");
            for (&target, after) in &leaving {
                let join = || match &loops {
                    Some(loops) => {
                        before.product_of(&[before.clone(), loops.clone(), after.clone()])
                    }
                    None => before.product_of(&[before.clone(), after.clone()]),
                };
                // The weights in front of the two labels are multiplied.
                let path = self
                    .meter
                    .compute([&before, after].map(weight_bytes), join)?;
                self.add_edge(source, target, path)?;
            }
        }
        Ok(())
    }
}

/// What the weight in front of a label holds on the heap.
fn weight_bytes<S: Semiring>(label: &Expression<S>) -> usize {
    match label.term() {
        Term::Scaled(weight, _) => label.semiring().heap_bytes(weight),
        _ => 0,
    }
}

fn count_and_sum(sizes: impl Iterator<Item = u128>) -> (u128, u128) {
    sizes.fold((0, 0), |(count, sum), size| (count + 1, sum + size))
}
