use std::borrow::Cow;

use semiring_core::Semiring;
use series::storage::Draft;
use wfa_kernel::StateId;

use crate::Automaton;

/// An automaton of the same series whose only initial state is 0, with weight one. It is
/// deterministic if the input is.
pub(crate) fn with_one_start(automaton: &Automaton) -> Cow<'_, Automaton> {
    let (s, initial) = (automaton.semiring(), automaton.initial());
    let sole = match initial {
        [(StateId::START, weight)] if s.is_one(weight) => return Cow::Borrowed(automaton),
        [(state, weight)] if s.is_one(weight) => Some(*state),
        // A state that nothing enters can take the initial weight into its own transitions.
        [(state, _)]
            if automaton
                .graph()
                .items()
                .iter()
                .all(|edge| edge.target != *state) =>
        {
            Some(*state)
        }
        _ => None,
    };
    let number = |state: StateId| match sole {
        Some(start) if state == start => StateId::START,
        Some(start) if state > start => state,
        _ => state + 1,
    };
    let mut draft = Draft::new(s.clone(), automaton.state_count());
    draft.initial(StateId::START, s.one());
    let starts = initial
        .iter()
        .map(|(state, weight)| (*state, StateId::START, weight.clone()));
    let others = automaton.states().filter(|&state| Some(state) != sole);
    for (state, copy, before) in starts.chain(others.map(|state| (state, number(state), s.one()))) {
        for (class, target, weight) in automaton.arcs(state) {
            draft.arc(copy, class, number(target), s.mul(&before, weight));
        }
        draft.accept(copy, s.mul(&before, automaton.final_weight(state)));
    }
    Cow::Owned(draft.build(automaton.classes().clone()))
}
