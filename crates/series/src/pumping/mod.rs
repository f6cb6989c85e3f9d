//! Proofs that a deterministic automaton would be infinite, by pumping a word.
//!
//! Each search tries words `u vᵏ` that the cycles of the automaton suggest, until its
//! [`Budget`] is spent. What it returns is proven. That it finds nothing proves nothing.

mod costs;
mod growth;
mod numbers;
mod pumps;
mod recurrence;
mod supports;

use semiring_core::{Exact, Family, Semiring};
use wfa_kernel::{Budget, ClassId, StateId};

pub use costs::{EndlessFutures, endless_futures};
pub use numbers::endless_directions;

use crate::Wfa;
use crate::storage::Vector;

/// A word, as the classes of its letters.
pub type Word = Vec<ClassId>;

/// Words `u`, `v` and `w` such that `u vᵏ w` takes infinitely many weights. `automaton` must be
/// trim.
pub(crate) fn endless_weights<S: Exact>(
    automaton: &Wfa<S>,
    budget: &mut Budget,
) -> Option<[Word; 3]> {
    match automaton.semiring().family() {
        Family::Costs => costs::endless_weights(automaton, budget),
        Family::Numbers => numbers::endless_weights(automaton, budget),
        _ => None,
    }
}

/// `vector · μ(word)`.
fn walk<S: Semiring>(
    automaton: &Wfa<S>,
    vector: &[(StateId, S::Elem)],
    word: &[ClassId],
    budget: &mut Budget,
) -> Option<Vector<S::Elem>> {
    let mut vector = vector.to_vec();
    for &class in word {
        for (state, weight) in &vector {
            let arcs = automaton.graph.range_on(*state, class).len();
            budget.spend_with_bytes(1 + arcs, arcs * automaton.semiring.heap_bytes(weight))?;
        }
        vector = automaton.step(&vector, class);
    }
    Some(vector)
}
