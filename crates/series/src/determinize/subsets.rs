//! The subset construction, for automata whose only weights are final ones, and whose sum is
//! idempotent. A word then weighs the sum of the final weights of the states that it reaches.

use semiring_core::Exact;
use wfa_kernel::{Code, Meter, Subsets};

use crate::{Codes, Dwa, Error, Wfa};

pub(super) fn determinize<S: Exact>(
    automaton: &Wfa<S>,
    meter: &mut Meter,
) -> Result<Dwa<S>, Error> {
    debug_assert!(automaton.has_only_final_weights());
    let s = automaton.semiring();
    let finals = automaton.outputs();
    let is_weighted = finals.codes.iter().any(|&code| code > Code::ONE);

    let mut codes = Codes::new(s);
    let subsets = Subsets::new(automaton.graph(), finals.states());
    let initial = automaton.initial_states().map(|(state, _)| state);
    let (graph, outputs) = subsets.explore(initial, meter, |mut reached| {
        if is_weighted {
            codes.code(&s.sum(reached.map(|state| finals[state].clone())))
        } else if reached.next().is_some() {
            Code::ONE
        } else {
            Code::ZERO
        }
    })?;
    Ok(Dwa::from_table(
        s.clone(),
        automaton.classes().clone(),
        graph,
        codes.outputs(outputs),
    ))
}
