//! Sparse vectors of weights.

use semiring_core::Semiring;
use wfa_kernel::StateId;

/// A weight for each state: those other than zero, sorted by state.
pub type Vector<E> = Vec<(StateId, E)>;

/// Sorts `terms` by key, adds those with equal keys, and drops zeros.
///
/// ```
/// # use {semiring_core::Boolean, series::storage::collect_vector};
/// let terms = vec![(2, true), (1, false), (0, true), (2, true)];
/// assert_eq!(collect_vector(&Boolean, terms), [(0, true), (2, true)]);
/// ```
pub fn collect_vector<S: Semiring, K: Ord>(
    s: &S,
    mut terms: Vec<(K, S::Elem)>,
) -> Vec<(K, S::Elem)> {
    terms.sort_by(|a, b| a.0.cmp(&b.0));
    terms.dedup_by(|(key, weight), (kept_key, sum)| {
        let is_repeat = key == kept_key;
        if is_repeat {
            *sum = s.add(sum, weight);
        }
        is_repeat
    });
    terms.retain(|(_, weight)| !s.is_zero(weight));
    terms
}
