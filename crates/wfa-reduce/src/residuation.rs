//! The operations on weights that the search needs beyond sum and product.

use semiring_core::{Ordered, Residuated, Semiring};

type Operation<S> = fn(&S, &<S as Semiring>::Elem, &<S as Semiring>::Elem) -> <S as Semiring>::Elem;

/// The order of a commutative and idempotent semiring.
///
/// It is a value and not a trait, because `min-plus` has these operations without being a
/// c-semiring, and because a semiring that is chosen at run time has them only sometimes.
#[derive(Clone)]
pub(crate) struct Residuation<S: Semiring> {
    pub(crate) semiring: S,
    implies: Operation<S>,
    meet: Operation<S>,
    greatest_primes: fn(&S, &S::Elem) -> Vec<S::Elem>,
}

impl<S: Residuated> Residuation<S> {
    pub(crate) fn of_c_semiring(semiring: &S) -> Self {
        Self {
            semiring: semiring.clone(),
            implies: S::implies,
            meet: S::meet,
            greatest_primes,
        }
    }
}

impl<S: Semiring> Residuation<S> {
    /// `semiring` must be of the family of costs, whose order is total.
    pub(crate) fn of_costs(semiring: &S) -> Self {
        Self {
            semiring: semiring.clone(),
            implies: |s, a, b| s.divide(b, a).unwrap_or_else(|| s.one()),
            meet: |s, a, b| {
                if s.add(a, b) == *b {
                    a.clone()
                } else {
                    b.clone()
                }
            },
            greatest_primes: |s, weight| {
                if s.is_zero(weight) {
                    Vec::new()
                } else {
                    vec![weight.clone()]
                }
            },
        }
    }

    pub(crate) fn is_at_most(&self, a: &S::Elem, b: &S::Elem) -> bool {
        self.semiring.add(a, b) == *b
    }

    /// The greatest `x` with `a ⊗ x ≤ b`, for an `a` other than zero.
    pub(crate) fn implies(&self, a: &S::Elem, b: &S::Elem) -> S::Elem {
        (self.implies)(&self.semiring, a, b)
    }

    pub(crate) fn meet(&self, a: &S::Elem, b: &S::Elem) -> S::Elem {
        (self.meet)(&self.semiring, a, b)
    }

    /// The greatest join-prime weights that are at most `weight`.
    pub(crate) fn greatest_primes(&self, weight: &S::Elem) -> Vec<S::Elem> {
        (self.greatest_primes)(&self.semiring, weight)
    }
}

/// A semiring may list its shifts without end, so only this many are looked at. It is as many as a
/// powerset can have names.
const MOST_SHIFTS: usize = 1 << 14;

fn greatest_primes<S: Residuated>(s: &S, weight: &S::Elem) -> Vec<S::Elem> {
    if s.is_join_prime(weight) {
        return vec![weight.clone()];
    }
    let shifts = s
        .shifts(std::slice::from_ref(weight))
        .into_iter()
        .flatten()
        .take(MOST_SHIFTS);
    let primes = shifts.filter(|shift| s.is_join_prime(shift) && s.le(shift, weight));
    let rising = without_those_below_earlier_ones(s, primes);
    let mut greatest = without_those_below_earlier_ones(s, rising.into_iter().rev());
    greatest.reverse();
    greatest
}

/// A prime is below a sum only if it is below one of the terms, so one comparison for each prime is
/// enough.
fn without_those_below_earlier_ones<S: Residuated>(
    s: &S,
    primes: impl Iterator<Item = S::Elem>,
) -> Vec<S::Elem> {
    let mut kept = Vec::new();
    let mut sum = s.zero();
    for prime in primes {
        if !s.le(&prime, &sum) {
            sum = s.add(&sum, &prime);
            kept.push(prime);
        }
    }
    kept
}
