//! A Boolean automaton on classes of letters, which can be turned round for free.

use itertools::Itertools;
use semiring_core::Boolean;
use series::Wfa;
use series::storage::{Classes, Outputs};
use wfa_kernel::bits::{BitRow, set_of};
use wfa_kernel::simulation::Preimages;
use wfa_kernel::{ClassId, Edge, Graph, StateId};

/// A transition: its source, class and target.
pub(crate) type Transition = (StateId, ClassId, StateId);

/// The memory to ask for each transition of an automaton that is being built, which is copied many
/// times over.
pub(crate) const BYTES_PER_TRANSITION: usize = 192;

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Nfa {
    pub(crate) forward: Graph,
    /// Sorted like `forward`, by class and then by the state at the other end.
    pub(crate) backward: Graph,
    pub(crate) initial: Vec<u64>,
    pub(crate) finals: Vec<u64>,
}

impl Nfa {
    /// The automaton with these parts, useless states included. The initial and final states are
    /// members of rows of bits.
    pub(crate) fn new(
        states: usize,
        arcs: impl IntoIterator<Item = Transition>,
        initial: impl IntoIterator<Item = usize>,
        finals: impl IntoIterator<Item = usize>,
    ) -> Self {
        let mut arcs = arcs.into_iter().collect_vec();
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
        let arcs = automaton.all_arcs().map(|(p, class, q, _)| (p, class, q));
        let initial = automaton.initial_states().map(|(state, _)| state.index());
        let finals = automaton.final_states().map(|(state, _)| state.index());
        Self::new(automaton.state_count(), arcs, initial, finals)
    }

    pub(crate) fn to_wfa(&self, classes: &Classes) -> Wfa<Boolean> {
        let initial = self
            .initial
            .members()
            .map(|state| (StateId::new(state), true))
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
            .reachable(self.initial.members().map(StateId::new));
        let live = self
            .backward
            .reachable(self.finals.members().map(StateId::new));
        let useful = (0..self.len())
            .filter(|&state| reached[state] && live[state])
            .collect_vec();
        if useful.len() == self.len() {
            return self;
        }
        let mut number = vec![StateId::NONE; self.len()];
        useful
            .iter()
            .zip(StateId::all())
            .for_each(|(&old, new)| number[old] = new);
        let new = |state: StateId| (number[state] != StateId::NONE).then_some(number[state]);
        let new_member = |member: usize| new(StateId::new(member)).map(StateId::index);
        let arcs = self
            .arcs()
            .filter_map(|(p, class, q)| Some((new(p)?, class, new(q)?)));
        Self::new(
            useful.len(),
            arcs,
            self.initial.members().filter_map(new_member),
            self.finals.members().filter_map(new_member),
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
            .map(|(p, edge)| (p, edge.class, edge.target))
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
    pub(crate) fn exits(&self, state: StateId) -> impl Iterator<Item = &[Edge]> {
        self.forward[state].chunk_by(|a, b| a.class == b.class)
    }

    /// The preimages of the empty set, to be loaded with others.
    pub(crate) fn preimages(&self) -> Preimages<'_> {
        Preimages::new(&self.backward, self.forward.class_count())
    }
}

/// The states at the far ends of some edges, as members of a row of bits.
pub(crate) fn ends(edges: &[Edge]) -> impl Iterator<Item = usize> + Clone {
    edges.iter().map(|edge| edge.target.index())
}
