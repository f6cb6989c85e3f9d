//! Looks for a word whose weight is not zero. In any semiring, such a word shows that the series
//! needs at least one state.
//!
//! The search is breadth first over the vectors of the automaton. It keeps only a few vectors for
//! each state, so it always ends, and finding no word proves nothing.

use semiring_core::Exact;
use series::{Error, Wfa};
use wfa_kernel::{Palette, StateId};

use crate::budget::{Budget, SPARE_ROOM};

/// Weights can cancel, so one word to each state is not enough. This many usually are.
const VECTORS_PER_STATE: usize = 16;

/// Whether the search finds a word whose weight is not zero.
pub(crate) fn has_weight<S: Exact>(automaton: &Wfa<S>, budget: &mut Budget) -> Result<bool, Error> {
    let semiring = automaton.semiring();
    let mut vectors: Palette<_> = Palette::default();
    vectors.intern(automaton.initial().to_vec());
    let mut visits = vec![0; automaton.state_count()];
    let mut bytes = 0;
    let mut done = 0;
    while let Some(vector) = vectors.values().get(done).cloned() {
        done += 1;
        if !semiring.is_zero(&automaton.output(&vector)) {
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
                    bytes += size_of::<(StateId, S::Elem)>() + semiring.heap_bytes(weight);
                }
                budget.reserve(SPARE_ROOM * bytes)?;
                vectors.intern(next);
            }
        }
    }
    Ok(false)
}
