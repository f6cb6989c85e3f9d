use std::borrow::Cow;

use semiring_core::Semiring;
use series::support::Draft;

use crate::Automaton;

/// An automaton of the same series whose only initial state is 0, with weight one. It is
/// deterministic if the input is.
pub(crate) fn with_one_start(automaton: &Automaton) -> Cow<'_, Automaton> {
    let (s, initial) = (automaton.semiring(), automaton.initial());
    let sole = match initial {
        [(0, weight)] if s.is_one(weight) => return Cow::Borrowed(automaton),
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
    let number = |state: u32| match sole {
        Some(start) if state == start => 0,
        Some(start) if state > start => state,
        _ => state + 1,
    };
    let mut draft = Draft::new(s.clone(), automaton.state_count());
    draft.initial(0, s.one());
    let starts = initial
        .iter()
        .map(|(state, weight)| (*state, 0, weight.clone()));
    let others = automaton
        .states()
        .map(u32::from)
        .filter(|&state| Some(state) != sole);
    for (state, copy, before) in starts.chain(others.map(|state| (state, number(state), s.one()))) {
        for (class, target, weight) in automaton.arcs(state) {
            draft.arc(copy, class, number(target), s.mul(&before, weight));
        }
        draft.accept(copy, s.mul(&before, automaton.final_weight(state)));
    }
    Cow::Owned(draft.build(automaton.classes().clone()))
}
