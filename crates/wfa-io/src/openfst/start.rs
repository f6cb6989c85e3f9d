//! OpenFst has one start state and no initial weight, so its writers need an automaton like that.

use std::borrow::Cow;

use semiring_core::{Semiring, Value};
use series::storage::{Draft, Outputs};
use wfa_kernel::StateId;

use crate::Automaton;

/// An automaton of the same series whose only initial state is 0, with weight one. It is
/// deterministic if the input is, and has a new state only if no other can be the start.
pub(crate) fn with_one_start(automaton: &Automaton) -> Cow<'_, Automaton> {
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
        [(StateId::START, weight)]
            if !is_entered(StateId::START)
                && let Some(scaled) = with_scaled_start(automaton, weight) =>
        {
            scaled
        }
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

/// The automaton with `factor` moved from the initial weight of state 0 into its other weights. It
/// shares the graph, which may be large, so it is `None` if a transition would vanish.
fn with_scaled_start(automaton: &Automaton, factor: &Value) -> Option<Automaton> {
    let s = automaton.semiring();
    let places = 0..automaton.graph().items().len();
    let mut weights: Vec<Value> = places.map(|at| automaton.edge_weight(at).clone()).collect();
    for weight in &mut weights[automaton.graph().range(StateId::START)] {
        *weight = Some(s.mul(factor, weight)).filter(|product| !s.is_zero(product))?;
    }
    let finals = automaton.states().map(|state| match state {
        StateId::START => s.mul(factor, &automaton.outputs()[state]),
        _ => automaton.outputs()[state].clone(),
    });
    Some(Automaton::from_parts(
        s.clone(),
        automaton.classes().clone(),
        automaton.graph().clone(),
        weights,
        vec![(StateId::START, s.one())],
        Outputs::new(s, finals),
    ))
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
