//! The least of bounds, for any semiring: a series that is not zero needs a state.

use semiring_core::Exact;
use series::{Error, Wfa};
use wfa_kernel::{Palette, StateId};

use crate::budget::Budget;

/// Weights can cancel, so one word to each state is not enough. This many usually are.
const VECTORS_PER_STATE: usize = 16;

/// Whether a breadth-first search over the vectors of the automaton finds a word with a weight.
pub(crate) fn has_weight<S: Exact>(automaton: &Wfa<S>, budget: &mut Budget) -> Result<bool, Error> {
    let mut vectors: Palette<_> = Palette::default();
    vectors.intern(automaton.initial().to_vec());
    let mut visits = vec![0; automaton.state_count()];
    let mut bytes = 0;
    let mut done = 0;
    while let Some(vector) = vectors.values().get(done).cloned() {
        done += 1;
        if !automaton.semiring().is_zero(&automaton.output(&vector)) {
            return Ok(true);
        }
        for class in automaton.classes_leaving(&vector) {
            let next = automaton.step(&vector, class);
            budget.spend(Budget::OPERATION * (vector.len() + next.len()))?;
            let is_wanted = next
                .iter()
                .any(|(state, _)| visits[*state] < VECTORS_PER_STATE);
            if is_wanted && vectors.get(&next).is_none() {
                for (state, weight) in &next {
                    visits[*state] += 1;
                    bytes +=
                        size_of::<(StateId, S::Elem)>() + automaton.semiring().heap_bytes(weight);
                }
                budget.reserve(2 * bytes)?;
                vectors.intern(next);
            }
        }
    }
    Ok(false)
}
