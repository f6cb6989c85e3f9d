//! An automaton as algorithms see it: by classes of letters, and as vectors and matrices.

use std::sync::Arc;

use semiring_core::Semiring;
use wfa_kernel::{ClassId, Code, Graph, StateId};

use crate::Wfa;
use crate::storage::{Classes, Outputs, Vector, collect_vector};

/// # For writing algorithms
///
/// An *arc* is a transition on a whole [class](Classes) of letters, so these take no time for the
/// size of the alphabet. They panic on a state that does not exist.
impl<S: Semiring> Wfa<S> {
    /// The automaton with these tables, which are taken as they are. A
    /// [`Draft`](crate::storage::Draft) makes them from parts in any order.
    ///
    /// The edges of each state must be sorted, with no repeats. `weights` has one weight other than
    /// zero for each edge, or is empty if all are one.
    ///
    /// # Panics
    ///
    /// If the tables differ in length.
    pub fn from_parts(
        semiring: S,
        classes: Classes,
        graph: impl Into<Arc<Graph>>,
        mut weights: Vec<S::Elem>,
        initial: Vector<S::Elem>,
        outputs: Outputs<S::Elem>,
    ) -> Self {
        let graph = graph.into();
        assert!(
            weights.is_empty() || weights.len() == graph.items().len(),
            "each edge has a weight"
        );
        assert_eq!(
            outputs.codes.len(),
            graph.len(),
            "each state has a final weight"
        );
        debug_assert!(
            graph.iter().all(|edges| edges.is_sorted_by(|a, b| a < b)),
            "edges are sorted"
        );
        debug_assert!(
            graph.class_count() <= classes.len(),
            "each edge has a class"
        );
        if weights.iter().all(|weight| semiring.is_one(weight)) {
            weights = Vec::new();
        }
        Self {
            semiring,
            classes,
            graph,
            weights: weights.into(),
            initial,
            outputs: outputs.into(),
        }
    }

    /// The classes of letters, each of which has the same transitions on all its letters.
    pub fn classes(&self) -> &Classes {
        &self.classes
    }

    /// The arcs without their weights.
    pub fn graph(&self) -> &Arc<Graph> {
        &self.graph
    }

    /// The initial vector `λ`.
    pub fn initial(&self) -> &[(StateId, S::Elem)] {
        &self.initial
    }

    /// The final weights `γ`.
    pub fn outputs(&self) -> &Outputs<S::Elem> {
        &self.outputs
    }

    /// Whether every transition weighs one.
    pub fn is_crisp(&self) -> bool {
        self.weights.is_empty()
    }

    /// Whether the final weights are the only ones: every other weight is zero or one.
    pub fn has_only_final_weights(&self) -> bool {
        self.is_crisp()
            && self
                .initial
                .iter()
                .all(|(_, weight)| self.semiring.is_one(weight))
    }

    /// The weight of the edge at this place among the [graph](Self::graph)'s items.
    #[inline]
    pub fn edge_weight(&self, at: usize) -> &S::Elem {
        self.weights
            .get(at)
            .unwrap_or(&self.outputs.values[Code::ONE])
    }

    /// The class, target and weight of each arc that leaves `state`, by class and then by target.
    ///
    /// ```
    /// # use {semiring_core::Tropical, series::Wfa};
    /// let a = Wfa::from_transitions(Tropical, [(0, 0)], [(0, "a", 1, 4), (0, "b", 1, 4)], [(1, 0)])?;
    /// // The two letters behave alike, so one arc stands for both.
    /// let (class, target, weight) = a.arcs(0.into()).next().unwrap();
    /// assert_eq!((a.classes().size(class), target, weight), (2, 1.into(), &4.into()));
    /// # Ok::<(), series::Error>(())
    /// ```
    #[inline]
    pub fn arcs(
        &self,
        state: StateId,
    ) -> impl ExactSizeIterator<Item = (ClassId, StateId, &S::Elem)> + Clone {
        let edges = self.graph[state].iter().zip(self.graph.range(state));
        edges.map(|(edge, at)| (edge.class, edge.target, self.edge_weight(at)))
    }

    /// The source, class, target and weight of every arc, in that order.
    pub fn all_arcs(&self) -> impl Iterator<Item = (StateId, ClassId, StateId, &S::Elem)> + Clone {
        let edges = self.graph.edges().enumerate();
        edges.map(|(at, (source, edge))| (source, edge.class, edge.target, self.edge_weight(at)))
    }

    /// The classes on which some state of `vector` has an arc, in order. A [step](Self::step) on
    /// any other class gives zero.
    pub fn classes_leaving(&self, vector: &[(StateId, S::Elem)]) -> Vec<ClassId> {
        self.graph
            .classes_leaving(vector.iter().map(|(state, _)| *state))
    }

    /// `vector · μ(class)`: the vector after one more letter of `class`.
    ///
    /// ```
    /// # use {semiring_core::Natural, series::Wfa};
    /// let a = Wfa::from_words(Natural, [("a", 3)])?;
    /// let class = a.classes().class_of(a.alphabet().letter("a").unwrap());
    /// assert_eq!(a.output(&a.step(a.initial(), class)), 3.into());
    /// # Ok::<(), series::Error>(())
    /// ```
    pub fn step(&self, vector: &[(StateId, S::Elem)], class: ClassId) -> Vector<S::Elem> {
        let s = &self.semiring;
        let mut terms = Vec::new();
        for (state, weight) in vector {
            for at in self.graph.range_on(*state, class) {
                terms.push((
                    self.graph.items()[at].target,
                    s.mul(weight, self.edge_weight(at)),
                ));
            }
        }
        collect_vector(s, terms)
    }

    /// `vector · γ`: the weight of a word that leads to `vector`.
    pub fn output(&self, vector: &[(StateId, S::Elem)]) -> S::Elem {
        let s = &self.semiring;
        let accepting = vector
            .iter()
            .filter(|(state, _)| self.outputs.is_final(*state));
        s.sum(accepting.map(|(state, weight)| s.mul(weight, &self.outputs[*state])))
    }

    /// For each state, whether it lies on a path from an initial state to a final one.
    pub fn useful_states(&self) -> Vec<bool> {
        let reached = self
            .graph
            .reachable(self.initial.iter().map(|(state, _)| *state));
        let live = self.live_states();
        reached
            .iter()
            .zip(live)
            .map(|(&reached, live)| reached && live)
            .collect()
    }

    /// For each state, whether a path leads from it to a final one.
    fn live_states(&self) -> Vec<bool> {
        // Where every edge leads to a later state, as in most tries and lattices, one sweep does
        // the work of a search, and the graph need not be turned round.
        let mut live = vec![false; self.state_count()];
        for state in self.states().rev() {
            let edges = &self.graph[state];
            if edges.iter().any(|edge| edge.target < state) {
                return self.graph.reversed().reachable(self.outputs.states());
            }
            live[state] =
                self.outputs.is_final(state) || edges.iter().any(|edge| live[edge.target]);
        }
        live
    }

    /// Every initial, transition and final weight other than zero. Some may repeat.
    pub fn used_weights(&self) -> impl Iterator<Item = &S::Elem> {
        let ends = self
            .initial_states()
            .chain(self.final_states())
            .map(|(_, weight)| weight);
        // A crisp automaton does not store the ones of its transitions.
        let has_unstored_one = self.is_crisp() && !self.graph.items().is_empty();
        let unstored = has_unstored_one.then(|| self.edge_weight(0));
        ends.chain(self.weights.iter()).chain(unstored)
    }
}
