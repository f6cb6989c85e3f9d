//! An automaton whose weights are codes, and the steps of its vectors.
//!
//! A *vector* lists states in order, each with a weight other than zero. Its *key*, by which an
//! [`Interner`](crate::Interner) knows it, has each entry [`pack`]ed into a word.

use std::sync::Arc;

use crate::{Algebra, Arithmetic, ClassId, Code, Edge, Graph, StateId, pack, unpack};

/// A linear representation `(λ, μ, γ)` whose weights are [`Code`]s.
#[derive(Clone, Debug)]
pub struct CodedAutomaton {
    graph: Arc<Graph>,
    weights: Vec<Code>,
    initial: Vec<(StateId, Code)>,
    finals: Vec<Code>,
}

impl CodedAutomaton {
    /// The automaton with these parts. The edges of each state must be sorted, and so must the
    /// `initial` vector.
    ///
    /// # Panics
    ///
    /// Unless there is one of `weights` for each edge, and one of `finals` for each state.
    pub fn new(
        graph: Arc<Graph>,
        weights: Vec<Code>,
        initial: Vec<(StateId, Code)>,
        finals: Vec<Code>,
    ) -> Self {
        assert_eq!(weights.len(), graph.items().len(), "each edge has a weight");
        assert_eq!(finals.len(), graph.len(), "each state has a final weight");
        Self {
            graph,
            weights,
            initial,
            finals,
        }
    }

    /// The weight of each edge, and the final weight of each state.
    pub fn into_weights(self) -> (Vec<Code>, Vec<Code>) {
        (self.weights, self.finals)
    }

    /// The transitions, without their weights.
    #[inline]
    pub fn graph(&self) -> &Graph {
        &self.graph
    }

    /// The number of states.
    #[inline]
    pub fn state_count(&self) -> usize {
        self.finals.len()
    }

    /// The initial vector `λ`.
    #[inline]
    pub fn initial(&self) -> &[(StateId, Code)] {
        &self.initial
    }

    /// The key of the initial vector.
    pub fn initial_key(&self) -> Vec<u64> {
        self.initial
            .iter()
            .map(|&(state, weight)| pack(state, weight))
            .collect()
    }

    /// The final weight of each state.
    #[inline]
    pub fn finals(&self) -> &[Code] {
        &self.finals
    }

    /// Whether every transition weighs one.
    pub fn is_crisp(&self) -> bool {
        self.weights.iter().all(|&weight| weight == Code::ONE)
    }

    /// The edges of `state`, in order, with their weights.
    #[inline]
    pub fn arcs(&self, state: StateId) -> impl Iterator<Item = (Edge, Code)> {
        let weights = &self.weights[self.graph.range(state)];
        self.graph[state]
            .iter()
            .copied()
            .zip(weights.iter().copied())
    }

    /// The targets of `state` on `class`, in order, with the weights of the transitions.
    #[inline]
    pub fn moves(
        &self,
        state: StateId,
        class: ClassId,
    ) -> impl Iterator<Item = (StateId, Code)> + Clone {
        let places = self.graph.range_on(state, class);
        places.map(|at| (self.graph.items()[at].target, self.weights[at]))
    }

    /// `vector · γ`, for the vector with this key.
    #[inline]
    pub fn output<A: Algebra + ?Sized>(&self, key: &[u64], arithmetic: &mut Arithmetic<A>) -> Code {
        let mut sum = Code::ZERO;
        for &entry in key {
            let (state, weight): (StateId, Code) = unpack(entry);
            if self.finals[state] != Code::ZERO {
                let term = arithmetic.mul(weight, self.finals[state]);
                sum = arithmetic.add(sum, term);
            }
        }
        sum
    }

    /// Both automata as one, with the states of `other` numbered after these.
    #[must_use]
    pub fn beside(&self, other: &Self) -> Self {
        let offset = self.state_count() as u32;
        let mut graph = Graph::clone(&self.graph);
        for edges in other.graph.iter() {
            graph.push_list(edges.iter().map(|edge| Edge {
                target: edge.target + offset,
                ..*edge
            }));
        }
        let mut initial = self.initial.clone();
        initial.extend(
            other
                .initial
                .iter()
                .map(|&(state, weight)| (state + offset, weight)),
        );
        Self {
            graph: Arc::new(graph),
            weights: [&self.weights[..], &other.weights].concat(),
            initial,
            finals: [&self.finals[..], &other.finals].concat(),
        }
    }
}

/// Finds the successors of a vector on all classes in one pass, and keeps its scratch memory from
/// one vector to the next.
#[derive(Debug, Default)]
pub struct Stepper {
    /// For each transition that leaves the vector, its class and target as one word that is quick
    /// to sort by, and the weight with which the vector arrives there.
    terms: Vec<(u64, Code)>,
    successor: Vec<(StateId, Code)>,
}

impl Stepper {
    /// Shows `visit` each `vector · μ(class)` that is not zero, in the order of the classes, for
    /// the vector with this key. Returns the number of transitions that were followed.
    #[inline]
    pub fn step<A: Algebra + ?Sized>(
        &mut self,
        automaton: &CodedAutomaton,
        key: &[u64],
        arithmetic: &mut Arithmetic<A>,
        mut visit: impl FnMut(ClassId, &mut [(StateId, Code)], &mut Arithmetic<A>),
    ) -> usize {
        self.terms.clear();
        for &entry in key {
            let (state, before) = unpack(entry);
            let arcs = automaton.arcs(state);
            self.terms.extend(arcs.map(|(edge, weight)| {
                (
                    pack(edge.class, edge.target),
                    arithmetic.mul(before, weight),
                )
            }));
        }
        self.terms.sort_unstable_by_key(|&(edge, _)| edge);

        let edge_of = |&(edge, _): &(u64, Code)| {
            let (class, target) = unpack(edge);
            Edge { class, target }
        };
        for on_class in self
            .terms
            .chunk_by(|a, b| edge_of(a).class == edge_of(b).class)
        {
            self.successor.clear();
            for on_edge in on_class.chunk_by(|a, b| a.0 == b.0) {
                let sum = arithmetic.sum(on_edge.iter().map(|&(_, weight)| weight));
                if sum != Code::ZERO {
                    self.successor.push((edge_of(&on_edge[0]).target, sum));
                }
            }
            if !self.successor.is_empty() {
                visit(edge_of(&on_class[0]).class, &mut self.successor, arithmetic);
            }
        }
        self.terms.len()
    }
}
