//! A Boolean automaton on classes of letters, which can be turned round for free.

use itertools::Itertools;
use semiring_core::Boolean;
use series::Wfa;
use series::support::{Classes, Edge, Graph, NONE, Outputs};

use crate::bits::{BitMatrix, Set, set_of};

/// A transition: its source, class and target.
pub(crate) type Transition = (usize, u32, usize);

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Nfa {
    pub(crate) forward: Graph,
    /// Sorted like `forward`, by class and then by the state at the other end.
    pub(crate) backward: Graph,
    pub(crate) initial: Vec<u64>,
    pub(crate) finals: Vec<u64>,
}

impl Nfa {
    /// The automaton with these parts, useless states included.
    pub(crate) fn new(
        states: usize,
        arcs: impl IntoIterator<Item = Transition>,
        initial: impl IntoIterator<Item = usize>,
        finals: impl IntoIterator<Item = usize>,
    ) -> Self {
        let mut arcs = arcs
            .into_iter()
            .map(|(p, class, q)| (p as u32, class, q as u32))
            .collect_vec();
        arcs.sort_unstable_by_key(|&(p, class, q)| (class, p, q));
        arcs.dedup();
        Self {
            forward: Graph::group(
                states,
                arcs.iter()
                    .map(|&(p, class, target)| (p, Edge { class, target })),
            ),
            backward: Graph::group(
                states,
                arcs.iter()
                    .map(|&(target, class, q)| (q, Edge { class, target })),
            ),
            initial: set_of(states, initial),
            finals: set_of(states, finals),
        }
    }

    pub(crate) fn from_wfa(automaton: &Wfa<Boolean>) -> Self {
        let arcs = automaton
            .all_arcs()
            .map(|(p, class, q, _)| (p as usize, class, q as usize));
        let initial = automaton.initial_states().map(|(state, _)| state.index());
        let finals = automaton.final_states().map(|(state, _)| state.index());
        Self::new(automaton.state_count(), arcs, initial, finals)
    }

    pub(crate) fn to_wfa(&self, classes: &Classes) -> Wfa<Boolean> {
        let initial = self
            .initial
            .members()
            .map(|state| (state as u32, true))
            .collect();
        let outputs = Outputs::new(
            &Boolean,
            (0..self.len()).map(|state| self.finals.has(state)),
        );
        Wfa::from_parts(
            Boolean,
            classes.clone(),
            self.forward.clone(),
            Vec::new(),
            initial,
            outputs,
        )
    }

    /// The states that lie on an accepting path, in their order.
    pub(crate) fn trim(self) -> Self {
        let reached = self
            .forward
            .reachable(self.initial.members().map(|state| state as u32));
        let live = self
            .backward
            .reachable(self.finals.members().map(|state| state as u32));
        let useful = (0..self.len())
            .filter(|&state| reached[state] && live[state])
            .collect_vec();
        if useful.len() == self.len() {
            return self;
        }
        let mut number = vec![NONE; self.len()];
        useful
            .iter()
            .zip(0..)
            .for_each(|(&old, new)| number[old] = new);
        let new = |state: usize| (number[state] != NONE).then_some(number[state] as usize);
        let arcs = self
            .arcs()
            .filter_map(|(p, class, q)| Some((new(p)?, class, new(q)?)));
        Self::new(
            useful.len(),
            arcs,
            self.initial.members().filter_map(new),
            self.finals.members().filter_map(new),
        )
    }

    /// The number of states.
    pub(crate) fn len(&self) -> usize {
        self.forward.len()
    }

    /// What the search makes small: the states, and then the transitions.
    pub(crate) fn size(&self) -> (usize, usize) {
        (self.len(), self.forward.items().len())
    }

    pub(crate) fn arcs(&self) -> impl Iterator<Item = Transition> + Clone {
        self.forward
            .edges()
            .map(|(p, edge)| (p as usize, edge.class, edge.target as usize))
    }

    pub(crate) fn reversed(self) -> Self {
        Self {
            forward: self.backward,
            backward: self.forward,
            initial: self.finals,
            finals: self.initial,
        }
    }

    /// The edges that leave `state`, class by class.
    pub(crate) fn exits(&self, state: usize) -> impl Iterator<Item = &[Edge]> {
        self.forward[state as u32].chunk_by(|a, b| a.class == b.class)
    }

    /// One more than the last class in use.
    pub(crate) fn classes(&self) -> usize {
        self.forward
            .items()
            .iter()
            .map(|edge| edge.class as usize + 1)
            .max()
            .unwrap_or(0)
    }
}

/// The states at the far ends of some edges.
pub(crate) fn ends(edges: &[Edge]) -> impl Iterator<Item = usize> + Clone {
    edges.iter().map(|edge| edge.target as usize)
}

/// For each class, the states from which it leads into one set. Reused, to spare allocations.
pub(crate) struct Preimages<'a> {
    nfa: &'a Nfa,
    sets: BitMatrix,
    used: Vec<u64>,
}

impl<'a> Preimages<'a> {
    pub(crate) fn new(nfa: &'a Nfa) -> Self {
        let classes = nfa.classes();
        Self {
            nfa,
            sets: BitMatrix::blank(classes, nfa.len()),
            used: set_of(classes, []),
        }
    }

    /// Replaces the preimages with those of `set`, and returns the number of edges read.
    pub(crate) fn load(&mut self, set: &[u64]) -> usize {
        self.used
            .members()
            .for_each(|class| self.sets[class].fill(0));
        self.used.fill(0);
        let mut work = 32 + set.len();
        for edges in set.members().map(|state| &self.nfa.backward[state as u32]) {
            work += 4 + 2 * edges.len();
            for edge in edges {
                self.sets[edge.class as usize].put(edge.target as usize);
                self.used.put(edge.class as usize);
            }
        }
        work
    }

    pub(crate) fn on(&self, class: u32) -> &[u64] {
        &self.sets[class as usize]
    }

    /// The classes whose preimage is not empty.
    pub(crate) fn classes(&self) -> impl Iterator<Item = u32> {
        self.used.members().map(|class| class as u32)
    }
}
