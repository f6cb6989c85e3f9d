//! OpenFst has one start state and no initial weight, so its writers need an automaton like that.

use std::borrow::Cow;

use semiring_core::{Semiring, Value};
use series::storage::Draft;
use wfa_kernel::StateId;

use crate::Automaton;

/// An automaton of the same series whose only initial state is 0, with weight one. It is
/// deterministic if the input is, and has a new state only if no other can be the start.
pub(super) fn with_one_start(automaton: &Automaton) -> Cow<'_, Automaton> {
    let s = automaton.semiring();
    let initial = automaton.initial();
    let is_entered = |state: StateId| {
        let edges = automaton.graph().items();
        edges.iter().any(|edge| edge.target == state)
    };
    let commutes = s.as_named().is_some_and(|s| s.commutative().is_ok());
    Cow::Owned(match initial {
        [(StateId::START, weight)] if s.is_one(weight) => return Cow::Borrowed(automaton),
        // A state that nothing enters can take the initial weight into its own transitions.
        [(state, weight)] if s.is_one(weight) || !is_entered(*state) => {
            restarted(automaton, Some(*state), initial, &s.one())
        }
        // A weight that commutes with those of a path can stand at its end instead.
        [(state, weight)] if commutes => {
            restarted(automaton, Some(*state), &[(*state, s.one())], weight)
        }
        _ => restarted(automaton, None, initial, &s.one()),
    })
}

/// An automaton as a file with one start holds it: the initial weight has moved into state 0.
///
/// Where no transition enters that state, only its own weights change. Those are kept here, so that
/// the weights of a large automaton need no copy.
pub(crate) struct Started<'a> {
    /// The two fields below replace its initial weight and the weights of its state 0.
    pub(crate) automaton: Cow<'a, Automaton>,
    first_weights: Vec<Value>,
    first_final: Value,
}

impl<'a> Started<'a> {
    /// What [`with_one_start`] gives.
    pub(crate) fn new(automaton: &'a Automaton) -> Self {
        let s = automaton.semiring();
        let mut edges = automaton.graph().items().iter();
        if let [(StateId::START, weight)] = automaton.initial()
            && !s.is_one(weight)
            && edges.all(|edge| edge.target != StateId::START)
        {
            let scaled = Self::scaled(Cow::Borrowed(automaton), weight);
            if !scaled.first_weights.iter().any(|weight| s.is_zero(weight)) {
                return scaled;
            }
        }
        Self::scaled(with_one_start(automaton), &s.one())
    }

    fn scaled(automaton: Cow<'a, Automaton>, factor: &Value) -> Self {
        let s = automaton.semiring();
        let arcs = automaton.arcs(StateId::START);
        Self {
            first_weights: arcs.map(|(_, _, weight)| s.mul(factor, weight)).collect(),
            first_final: s.mul(factor, &automaton.outputs()[StateId::START]),
            automaton,
        }
    }

    /// The weight of the edge at this place among the graph's items.
    #[inline]
    pub(crate) fn edge_weight(&self, at: usize) -> &Value {
        let first = self.first_weights.get(at);
        first.unwrap_or_else(|| self.automaton.edge_weight(at))
    }

    /// A state's final weight, unless that is zero.
    #[inline]
    pub(crate) fn final_weight(&self, state: StateId) -> Option<&Value> {
        let outputs = self.automaton.outputs();
        if state == StateId::START {
            let is_final = !self.automaton.semiring().is_zero(&self.first_final);
            return is_final.then_some(&self.first_final);
        }
        outputs.is_final(state).then(|| &outputs[state])
    }

    /// The final weights, and those of the edges unless all are one. Some may repeat.
    pub(crate) fn weights(&self) -> impl Iterator<Item = &Value> {
        let edges = if self.automaton.is_crisp() {
            self.first_weights.len()
        } else {
            self.automaton.graph().items().len()
        };
        let states = self.automaton.states();
        let finals = states.filter_map(|state| self.final_weight(state));
        finals.chain((0..edges).map(|at| self.edge_weight(at)))
    }
}

/// A copy whose state 0 does what the states of `initial` do, and replaces `start` if there is one.
/// Every final weight is multiplied by `last`.
fn restarted(
    automaton: &Automaton,
    start: Option<StateId>,
    initial: &[(StateId, Value)],
    last: &Value,
) -> Automaton {
    let s = automaton.semiring();
    let number = |state: StateId| match start {
        Some(start) if state == start => StateId::START,
        Some(start) if state > start => state,
        _ => state + 1,
    };
    let mut draft = Draft::new(s.clone(), automaton.state_count());
    draft.initial(StateId::START, s.one());
    let mut copy = |state: StateId, image: StateId, before: &Value| {
        for (class, target, weight) in automaton.arcs(state) {
            draft.arc(image, class, number(target), s.mul(before, weight));
        }
        let ending = s.mul(before, automaton.final_weight(state));
        draft.accept(image, s.mul(&ending, last));
    };
    for (state, weight) in initial {
        copy(*state, StateId::START, weight);
    }
    for state in automaton.states() {
        if Some(state) != start {
            copy(state, number(state), &s.one());
        }
    }
    draft.build(automaton.classes().clone())
}
