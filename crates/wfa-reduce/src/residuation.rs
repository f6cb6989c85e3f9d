//! The operations on weights that the search needs beyond sum and product.

use semiring_core::{Family, Ordered, Residuated, Semiring};

type Operation<S> = fn(&S, &<S as Semiring>::Elem, &<S as Semiring>::Elem) -> <S as Semiring>::Elem;

/// The order of a commutative and idempotent semiring.
///
/// It is a value and not a trait, because `min-plus` has such an order without being a
/// c-semiring, and because a semiring that is chosen at run time has one only sometimes.
#[derive(Clone)]
pub(crate) struct Residuation<S: Semiring> {
    pub(crate) semiring: S,
    /// This is `None` for a semiring that is known only to be of the family of costs.
    c_semiring: Option<CSemiringOperations<S>>,
}

/// The methods of [`Residuated`], for code that has no such bound.
#[derive(Clone)]
struct CSemiringOperations<S: Semiring> {
    implies: Operation<S>,
    meet: Operation<S>,
    greatest_primes: fn(&S, &S::Elem) -> Vec<S::Elem>,
}

impl<S: Residuated> Residuation<S> {
    pub(crate) fn of_c_semiring(semiring: &S) -> Self {
        Self {
            semiring: semiring.clone(),
            c_semiring: Some(CSemiringOperations {
                implies: S::implies,
                meet: S::meet,
                greatest_primes,
            }),
        }
    }
}

impl<S: Semiring> Residuation<S> {
    /// `semiring` must be of the family of costs, whose order is total.
    pub(crate) fn of_costs(semiring: &S) -> Self {
        debug_assert!(semiring.family() == Family::Costs, "the weights are costs");
        Self {
            semiring: semiring.clone(),
            c_semiring: None,
        }
    }

    pub(crate) fn is_at_most(&self, a: &S::Elem, b: &S::Elem) -> bool {
        self.semiring.add(a, b) == *b
    }

    /// The greatest `x` with `a ⊗ x ≤ b`, in a c-semiring.
    pub(crate) fn implies(&self, a: &S::Elem, b: &S::Elem) -> S::Elem {
        (self.operations().implies)(&self.semiring, a, b)
    }

    /// The greatest weight that is at most both, in a c-semiring.
    pub(crate) fn meet(&self, a: &S::Elem, b: &S::Elem) -> S::Elem {
        (self.operations().meet)(&self.semiring, a, b)
    }

    fn operations(&self) -> &CSemiringOperations<S> {
        self.c_semiring
            .as_ref()
            .expect("costs are divided and compared as fractions")
    }

    /// The greatest join-prime weights that are at most `weight`.
    pub(crate) fn greatest_primes(&self, weight: &S::Elem) -> Vec<S::Elem> {
        match &self.c_semiring {
            Some(operations) => (operations.greatest_primes)(&self.semiring, weight),
            // In a total order, every weight but zero is join-prime.
            None if self.semiring.is_zero(weight) => Vec::new(),
            None => vec![weight.clone()],
        }
    }
}

/// A semiring may list its shifts without end, so only this many are looked at. It is as many as a
/// powerset can have names.
const MOST_SHIFTS: usize = 1 << 14;

/// Finds the primes among the semiring's shifts of `weight`. One pass in each direction then drops
/// those that are below another.
fn greatest_primes<S: Residuated>(semiring: &S, weight: &S::Elem) -> Vec<S::Elem> {
    if semiring.is_join_prime(weight) {
        return vec![weight.clone()];
    }
    let shifts = semiring
        .shifts(std::slice::from_ref(weight))
        .into_iter()
        .flatten()
        .take(MOST_SHIFTS);
    let primes = shifts.filter(|shift| semiring.is_join_prime(shift) && semiring.le(shift, weight));
    let rising = without_those_below_earlier_ones(semiring, primes);
    let mut greatest = without_those_below_earlier_ones(semiring, rising.into_iter().rev());
    greatest.reverse();
    greatest
}

/// A prime is below a sum only if it is below one of the terms, so one comparison for each prime is
/// enough.
fn without_those_below_earlier_ones<S: Residuated>(
    semiring: &S,
    primes: impl Iterator<Item = S::Elem>,
) -> Vec<S::Elem> {
    let mut kept = Vec::new();
    let mut sum = semiring.zero();
    for prime in primes {
        if !semiring.le(&prime, &sum) {
            sum = semiring.add(&sum, &prime);
            kept.push(prime);
        }
    }
    kept
}
