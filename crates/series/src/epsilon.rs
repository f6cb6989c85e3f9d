//! The removal of transitions that read the empty word (ε-removal).
//!
//! The *closure* of a state gives each state the [sum over the empty paths](PathSums) that lead to
//! it. Every accepting path splits in one way into pieces that are an empty path followed by a
//! letter, or by the final weight. So the series stays the same if each state takes over the arcs
//! and final weights of its closure, times those sums.

use semiring_core::Star;
use wfa_kernel::{Edge, Graph, Meter};

use crate::builder::check_weight;
use crate::paths::PathSums;
use crate::storage::{Draft, collect_vector};
use crate::{Error, Limits, StateId, Wfa};

/// A transition that reads the empty word.
struct Epsilon<E> {
    source: StateId,
    target: StateId,
    weight: E,
}

impl<E> Epsilon<E> {
    /// The source and the edge, for a graph whose classes are not read.
    fn edge(&self) -> (StateId, Edge) {
        (
            self.source,
            Edge {
                target: self.target,
                ..Edge::default()
            },
        )
    }
}

impl<S: Star> Wfa<S> {
    /// An automaton on the same states whose series is that of this one with `epsilons` added:
    /// transitions `(source, target, weight)` that read the empty word.
    ///
    /// Each state takes over the transitions and final weights that its empty paths lead to, so
    /// there may be `n` times as many. Cycles that no accepting path uses are ignored.
    ///
    /// # Errors
    ///
    /// [`Error::Diverges`] if the sum over some empty cycles does, [`Error::Invalid`] for a state
    /// or weight that does not exist, and [`Error::Limit`].
    ///
    /// ```
    /// # use {semiring_core::{Number, Rational}, series::{Limits, Wfa}};
    /// let a = Wfa::from_words(Rational, [("a", 1)])?;
    /// let looped = a.absorb_epsilons([(0.into(), 0.into(), "1/2".parse()?)], &Limits::default())?;
    /// assert_eq!(looped.eval("a")?, 2.into());
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn absorb_epsilons(
        &self,
        epsilons: impl IntoIterator<Item = (StateId, StateId, S::Elem)>,
        limits: &Limits,
    ) -> Result<Self, Error> {
        let s = &self.semiring;
        let mut epsilons = self.checked_epsilons(epsilons)?;
        if epsilons.is_empty() {
            return Ok(self.clone());
        }
        self.retain_useful(&mut epsilons);

        // The transitions are sorted by source, so each keeps its place among the graph's items.
        let graph = Graph::group(self.state_count(), epsilons.iter().map(Epsilon::edge));
        let mut closures = PathSums::new(s, &graph, |at| &epsilons[at].weight);
        let mut meter = Meter::new(limits, "removing empty transitions");
        let mut draft = Draft::new(s.clone(), self.state_count());
        for (state, weight) in self.initial_states() {
            draft.initial(state, weight.clone());
        }
        // A state that only empty transitions enter needs no transitions now, and its closure can
        // be large.
        let is_entered = self.entered_states();
        for source in self.states().filter(|&state| is_entered[state]) {
            for (via, before) in closures.solve(&[(source, s.one())], &mut meter)? {
                meter.check(0, draft.peak_bytes())?;
                for (class, target, weight) in self.arcs(via) {
                    draft.arc(source, class, target, s.mul(&before, weight));
                }
                if self.outputs.is_final(via) {
                    draft.accept(source, s.mul(&before, &self.outputs[via]));
                }
            }
        }
        Ok(draft.build(self.classes.clone()))
    }

    /// The transitions sorted by source and target, with repeats added up and zeros dropped.
    fn checked_epsilons(
        &self,
        epsilons: impl IntoIterator<Item = (StateId, StateId, S::Elem)>,
    ) -> Result<Vec<Epsilon<S::Elem>>, Error> {
        let mut terms = Vec::new();
        for (source, target, weight) in epsilons {
            check_weight(&self.semiring, &weight)?;
            let later = source.max(target);
            if later.index() >= self.state_count() {
                return Err(Error::Invalid(format!("there is no state {later}")));
            }
            terms.push(((source, target), weight));
        }
        let sums = collect_vector(&self.semiring, terms).into_iter();
        Ok(sums
            .map(|((source, target), weight)| Epsilon {
                source,
                target,
                weight,
            })
            .collect())
    }

    /// Keeps the transitions that lie on an accepting path, so that no other cycle can diverge.
    fn retain_useful(&self, epsilons: &mut Vec<Epsilon<S::Elem>>) {
        let edges = self.graph.edges().chain(epsilons.iter().map(Epsilon::edge));
        let graph = Graph::group(self.state_count(), edges);
        let is_reached = graph.reachable(self.initial_states().map(|(state, _)| state));
        let is_live = graph.reversed().reachable(self.outputs.states());
        epsilons.retain(|epsilon| is_reached[epsilon.source] && is_live[epsilon.target]);
    }

    /// For each state, whether it is initial or the target of an arc.
    fn entered_states(&self) -> Vec<bool> {
        let mut is_entered = vec![false; self.state_count()];
        for (state, _) in self.initial_states() {
            is_entered[state] = true;
        }
        for edge in self.graph.items() {
            is_entered[edge.target] = true;
        }
        is_entered
    }
}
