//! A Boolean automaton on classes of letters. It holds its transitions in both directions, so it
//! can be reversed for free.

use itertools::Itertools;
use semiring_core::Boolean;
use series::Wfa;
use series::storage::{Classes, Outputs};
use wfa_kernel::bits::{BitRow, set_of};
use wfa_kernel::simulation::Preimages;
use wfa_kernel::{ClassId, Edge, Graph, StateId};

/// The memory to ask for each transition of an automaton that is being built, which is copied many
/// times over.
pub(super) const BYTES_PER_TRANSITION: usize = 192;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) struct Transition {
    pub(super) source: StateId,
    pub(super) class: ClassId,
    pub(super) target: StateId,
}

/// Whether an automaton accepts the language that is being reduced, or its reversal.
#[derive(Clone, Copy)]
pub(super) enum Direction {
    Forward,
    Backward,
}

impl Direction {
    pub(super) fn opposite(self) -> Self {
        match self {
            Self::Forward => Self::Backward,
            Self::Backward => Self::Forward,
        }
    }
}

/// What the search makes small. Sizes are ordered by their states first.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Size {
    pub(super) states: usize,
    pub(super) transitions: usize,
}

#[derive(Clone)]
pub(super) struct Nfa {
    pub(super) forward: Graph,
    /// Sorted like `forward`, by class and then by the state at the other end.
    pub(super) backward: Graph,
    /// The initial and the final states, as rows of bits.
    pub(super) initial: Vec<u64>,
    pub(super) finals: Vec<u64>,
}

impl Nfa {
    /// The automaton with these parts, useless states included. A transition may be repeated.
    pub(super) fn new(
        states: usize,
        mut transitions: Vec<Transition>,
        initial: impl IntoIterator<Item = usize>,
        finals: impl IntoIterator<Item = usize>,
    ) -> Self {
        transitions.sort_unstable_by_key(|arc| (arc.class, arc.source, arc.target));
        transitions.dedup();
        let edge = |class, target| Edge { class, target };
        let leaving = transitions
            .iter()
            .map(|arc| (arc.source, edge(arc.class, arc.target)));
        let entering = transitions
            .iter()
            .map(|arc| (arc.target, edge(arc.class, arc.source)));
        Self {
            forward: Graph::group(states, leaving),
            backward: Graph::group(states, entering),
            initial: set_of(states, initial),
            finals: set_of(states, finals),
        }
    }

    pub(super) fn from_wfa(automaton: &Wfa<Boolean>) -> Self {
        let transitions = transitions_of(automaton.graph()).collect();
        let initial = automaton.initial_states().map(|(state, _)| state.index());
        let finals = automaton.final_states().map(|(state, _)| state.index());
        Self::new(automaton.state_count(), transitions, initial, finals)
    }

    pub(super) fn to_wfa(&self, classes: &Classes) -> Wfa<Boolean> {
        let initial = states_in(&self.initial).map(|state| (state, true));
        let is_final = (0..self.state_count()).map(|state| self.finals.has(state));
        Wfa::from_parts(
            Boolean,
            classes.clone(),
            self.forward.clone(),
            Vec::new(),
            initial.collect(),
            Outputs::new(&Boolean, is_final),
        )
    }

    /// Keeps the states that lie on an accepting path, in their order.
    pub(super) fn trim(self) -> Self {
        let is_accessible = self.forward.reachable(states_in(&self.initial));
        let is_coaccessible = self.backward.reachable(states_in(&self.finals));
        let useful = StateId::up_to(self.state_count())
            .filter(|&state| is_accessible[state] && is_coaccessible[state])
            .collect_vec();
        if useful.len() == self.state_count() {
            return self;
        }
        let mut renumbered = vec![None; self.state_count()];
        for (&old, new) in useful.iter().zip(StateId::all()) {
            renumbered[old] = Some(new);
        }
        let transitions = self.transitions().filter_map(|arc| {
            Some(Transition {
                source: renumbered[arc.source]?,
                class: arc.class,
                target: renumbered[arc.target]?,
            })
        });
        let new_member = |member: usize| renumbered[member].map(StateId::index);
        Self::new(
            useful.len(),
            transitions.collect(),
            self.initial.members().filter_map(new_member),
            self.finals.members().filter_map(new_member),
        )
    }

    pub(super) fn state_count(&self) -> usize {
        self.forward.len()
    }

    pub(super) fn class_count(&self) -> usize {
        self.forward.class_count()
    }

    pub(super) fn size(&self) -> Size {
        Size {
            states: self.state_count(),
            transitions: self.forward.items().len(),
        }
    }

    pub(super) fn transitions(&self) -> impl Iterator<Item = Transition> {
        transitions_of(&self.forward)
    }

    pub(super) fn reversed(self) -> Self {
        Self {
            forward: self.backward,
            backward: self.forward,
            initial: self.finals,
            finals: self.initial,
        }
    }

    /// Reverses the automaton if `direction` is backward. That takes an automaton of the language
    /// to one that reads in `direction`, and also back.
    pub(super) fn turned(self, direction: Direction) -> Self {
        match direction {
            Direction::Forward => self,
            Direction::Backward => self.reversed(),
        }
    }

    /// The edges that leave `state`, class by class.
    pub(super) fn edges_by_class(&self, state: StateId) -> impl Iterator<Item = &[Edge]> {
        self.forward[state].chunk_by(|edge, next| edge.class == next.class)
    }

    /// The preimages of the empty set, to be loaded with others.
    pub(super) fn preimages(&self) -> Preimages<'_> {
        Preimages::new(&self.backward, self.class_count())
    }
}

/// The members of a row of bits, as states.
pub(super) fn states_in(set: &[u64]) -> impl Iterator<Item = StateId> + Clone {
    set.members().map(StateId::new)
}

fn transitions_of(graph: &Graph) -> impl Iterator<Item = Transition> {
    graph.edges().map(|(source, edge)| Transition {
        source,
        class: edge.class,
        target: edge.target,
    })
}
