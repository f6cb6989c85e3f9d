use semiring_core::Semiring;

/// A weight for each state: those other than zero, sorted by state.
pub type Vector<E> = Vec<(u32, E)>;

/// Sorts `terms` by key, adds those with equal keys, and drops zeros.
pub fn collect_vector<S: Semiring, K: Ord>(
    s: &S,
    mut terms: Vec<(K, S::Elem)>,
) -> Vec<(K, S::Elem)> {
    terms.sort_by(|a, b| a.0.cmp(&b.0));
    terms.dedup_by(|later, kept| {
        let repeats = later.0 == kept.0;
        if repeats {
            kept.1 = s.add(&kept.1, &later.1);
        }
        repeats
    });
    terms.retain(|(_, weight)| !s.is_zero(weight));
    terms
}

/// Whether the sum is idempotent, for code that serves every semiring. By distributivity, one test
/// decides.
pub fn is_idempotent<S: Semiring>(s: &S) -> bool {
    s.is_one(&s.add(&s.one(), &s.one()))
}
