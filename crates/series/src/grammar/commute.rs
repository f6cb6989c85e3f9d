//! A test that particular weights commute, in a semiring that may not be commutative.

use semiring_core::{Family, Semiring};

/// Whether each of `these` commutes with each of `those`.
pub(super) fn commute<'a, S: Semiring<Elem: 'a>>(
    s: &S,
    these: impl Iterator<Item = &'a S::Elem>,
    those: impl Iterator<Item = &'a S::Elem> + Clone,
) -> bool {
    if matches!(s.family(), Family::Costs | Family::Numbers) {
        return true;
    }
    let mut tested = Vec::new();
    for a in these {
        if s.is_one(a) || tested.contains(&a) {
            continue;
        }
        if those.clone().any(|b| s.mul(a, b) != s.mul(b, a)) {
            return false;
        }
        tested.push(a);
    }
    true
}
