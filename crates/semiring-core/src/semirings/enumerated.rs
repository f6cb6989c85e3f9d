//! Residuals for any finite c-semiring, by trying its elements.

use crate::{
    Commutative, Error, Family, Finite, Idempotent, Notation, Ordered, Residuated, Scalable,
    Scalars, Semiring, Star,
};

/// A finite c-semiring with all that residuals and U_A need, found by trying its elements.
///
/// Implement [`Semiring`] and [`Finite`], mark the type [`Commutative`] and [`Idempotent`], and
/// wrap it in this. That is safer than writing [`Residuated::shifts`], where too few shifts give
/// too small a U_A, with no error. A residual takes time linear in the number of elements.
///
/// ```
/// use semiring_core::{Commutative, Enumerated, Finite, Idempotent, Residuated, Scalars, Semiring};
///
/// /// The divisors of 12, with the least common multiple and the greatest common divisor.
/// #[derive(Clone, Debug, PartialEq)]
/// struct Divisors;
///
/// impl Semiring for Divisors {
///     type Elem = u8;
///     fn zero(&self) -> u8 { 1 }
///     fn one(&self) -> u8 { 12 }
///     fn add(&self, a: &u8, b: &u8) -> u8 { a * b / self.mul(a, b) }
///     fn mul(&self, a: &u8, b: &u8) -> u8 { if *b == 0 { *a } else { self.mul(b, &(a % b)) } }
/// }
/// impl Finite for Divisors {
///     fn elements(&self) -> Scalars<'_, u8> { Box::new([1, 2, 3, 4, 6, 12].into_iter()) }
/// }
/// impl Commutative for Divisors {}
/// impl Idempotent for Divisors {}
///
/// assert_eq!(Enumerated::new(Divisors)?.implies(&4, &2), 6);
/// # Ok::<(), semiring_core::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Enumerated<S>(S);

impl<S: Finite + Commutative + Idempotent> Enumerated<S> {
    /// Wraps a semiring in which one is the greatest element.
    ///
    /// # Errors
    ///
    /// [`Error::Definition`] if some element is not at most one, so that it is no c-semiring.
    pub fn new(semiring: S) -> Result<Self, Error> {
        let above_one = semiring
            .elements()
            .find(|a| !semiring.le(a, &semiring.one()));
        match above_one {
            Some(a) => Err(Error::Definition(format!(
                "residuals need one to be the greatest element, but {a:?} ⊕ 1 is not 1"
            ))),
            None => Ok(Self(semiring)),
        }
    }
}

/// The greatest `x` with `a ⊗ x ≤ b`, which is the sum of all such `x`.
pub(super) fn implies_by_search<S: Finite + Idempotent>(
    s: &S,
    a: &S::Elem,
    b: &S::Elem,
) -> S::Elem {
    s.sum(s.elements().filter(|x| s.le(&s.mul(a, x), b)))
}

/// An element is join-prime just if the elements that are not above it do not add up to it.
pub(super) fn is_join_prime_by_search<S: Finite + Idempotent>(s: &S, c: &S::Elem) -> bool {
    !s.le(c, &s.sum(s.elements().filter(|a| !s.le(c, a))))
}

impl<S: Finite> Semiring for Enumerated<S> {
    type Elem = S::Elem;
    fn zero(&self) -> S::Elem {
        self.0.zero()
    }
    fn one(&self) -> S::Elem {
        self.0.one()
    }
    fn add(&self, a: &S::Elem, b: &S::Elem) -> S::Elem {
        self.0.add(a, b)
    }
    fn mul(&self, a: &S::Elem, b: &S::Elem) -> S::Elem {
        self.0.mul(a, b)
    }
    fn contains(&self, a: &S::Elem) -> bool {
        self.0.elements().any(|element| element == *a)
    }
    fn family(&self) -> Family {
        Family::LocallyFinite
    }
    fn factor_units(&self) -> Vec<S::Elem> {
        self.0.factor_units()
    }
    fn heap_bytes(&self, a: &S::Elem) -> usize {
        self.0.heap_bytes(a)
    }
}

impl<S: Finite + Commutative> Commutative for Enumerated<S> {}
impl<S: Finite + Idempotent> Idempotent for Enumerated<S> {}

impl<S: Finite> Finite for Enumerated<S> {
    fn elements(&self) -> Scalars<'_, S::Elem> {
        self.0.elements()
    }
}

/// One is the greatest element, so it absorbs every sum of powers.
impl<S: Finite> Star for Enumerated<S> {
    fn star(&self, _: &S::Elem) -> Option<S::Elem> {
        Some(self.one())
    }
}

impl<S: Finite> Scalable for Enumerated<S> {
    fn multipliers(&self, _: &[S::Elem]) -> Option<Scalars<'_, S::Elem>> {
        Some(self.elements())
    }
}

impl<S: Finite + Commutative + Idempotent> Residuated for Enumerated<S> {
    fn implies(&self, a: &S::Elem, b: &S::Elem) -> S::Elem {
        implies_by_search(self, a, b)
    }
    fn shifts(&self, _: &[S::Elem]) -> Option<Scalars<'_, S::Elem>> {
        Some(self.elements())
    }
    fn is_join_prime(&self, c: &S::Elem) -> bool {
        is_join_prime_by_search(self, c)
    }
}

impl<S: Finite + Notation> Notation for Enumerated<S> {
    fn name(&self) -> String {
        self.0.name()
    }
    fn parse(&self, text: &str) -> Result<S::Elem, Error> {
        self.0.parse(text)
    }
    fn format(&self, a: &S::Elem) -> String {
        self.0.format(a)
    }
}
