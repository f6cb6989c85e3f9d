use std::fmt::Debug;
use std::hash::Hash;

use crate::{Error, Gaussian};

/// A set with a commutative sum and a product that distributes over it.
///
/// Only the first four methods are required. The others are facts that let algorithms end on more
/// inputs; their defaults claim nothing.
///
/// ```
/// use semiring_core::Semiring;
///
/// #[derive(Clone, Debug, PartialEq)]
/// struct Modulo(u64);
///
/// impl Semiring for Modulo {
///     type Elem = u64;
///     fn zero(&self) -> u64 { 0 }
///     fn one(&self) -> u64 { 1 }
///     fn add(&self, a: &u64, b: &u64) -> u64 { (a + b) % self.0 }
///     fn mul(&self, a: &u64, b: &u64) -> u64 { a * b % self.0 }
/// }
///
/// assert_eq!(Modulo(7).sum([3, 5, 6]), 0);
/// ```
pub trait Semiring: Clone + Debug + PartialEq + Send + Sync {
    /// The elements, also called weights.
    type Elem: Clone + Debug + PartialEq + Send + Sync;

    /// The identity of the sum.
    fn zero(&self) -> Self::Elem;
    /// The identity of the product.
    fn one(&self) -> Self::Elem;
    /// `a ⊕ b`.
    fn add(&self, a: &Self::Elem, b: &Self::Elem) -> Self::Elem;
    /// `a ⊗ b`.
    fn mul(&self, a: &Self::Elem, b: &Self::Elem) -> Self::Elem;

    /// Whether `a` is the zero.
    fn is_zero(&self, a: &Self::Elem) -> bool {
        *a == self.zero()
    }

    /// Whether `a` is the one.
    fn is_one(&self, a: &Self::Elem) -> bool {
        *a == self.one()
    }

    /// The sum of `terms`.
    fn sum(&self, terms: impl IntoIterator<Item = Self::Elem>) -> Self::Elem {
        terms
            .into_iter()
            .fold(self.zero(), |sum, term| self.add(&sum, &term))
    }

    /// Whether `a` is an element. Arithmetic is defined only on elements; constructors of series
    /// check their weights with this.
    fn contains(&self, _a: &Self::Elem) -> bool {
        true
    }

    /// Which methods of determinization and comparison apply.
    fn family(&self) -> Family {
        Family::General
    }

    /// The `x` with `by ⊗ x = a`, if there is one and multiplying by `by` is injective and keeps
    /// order both ways.
    fn divide(&self, _a: &Self::Elem, _by: &Self::Elem) -> Option<Self::Elem> {
        None
    }

    /// For [`Family::Numbers`]: `a` as a complex rational, if it is one.
    fn embed(&self, _a: &Self::Elem) -> Option<Gaussian> {
        None
    }

    /// The inverse of [`embed`](Self::embed).
    fn unembed(&self, _number: &Gaussian) -> Option<Self::Elem> {
        None
    }

    /// For a product of semirings, the element that is one in each factor and zero in the others.
    /// They add up to one, commute with every element, and any two multiply to zero. By default the
    /// only factor is the whole.
    ///
    /// ```
    /// # use semiring_core::{Boolean, Product, Semiring};
    /// assert_eq!(Product(Boolean, Boolean).factor_units(), [(true, false), (false, true)]);
    /// ```
    fn factor_units(&self) -> Vec<Self::Elem> {
        vec![self.one()]
    }

    /// The heap memory that `a` holds, which counts towards memory limits.
    fn heap_bytes(&self, _a: &Self::Elem) -> usize {
        0
    }
}

/// How sums and products of finitely many weights behave.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Family {
    /// Nothing is known.
    General,
    /// Finitely many elements generate finitely many, so every regular series has a finite DWA.
    LocallyFinite,
    /// Commutative; the sum picks the greater element of a total order; products cancel, and the
    /// powers of an element below one sink under every element but zero.
    Costs,
    /// A part of the complex rationals, with their sum and product.
    Numbers,
}

/// A semiring whose elements can be told apart and hashed. Every such semiring implements it.
pub trait Exact: Semiring<Elem: Eq + Hash> {}
impl<S: Semiring<Elem: Eq + Hash>> Exact for S {}

/// `a ⊗ b = b ⊗ a`.
#[diagnostic::on_unimplemented(
    message = "the product of `{Self}` is not known to commute",
    note = "for a `Dynamic` semiring, call `commutative()` and move the series over with `with_semiring`"
)]
pub trait Commutative: Semiring {}

/// `a ⊕ a = a`, so the sum is the join of a partial order.
pub trait Idempotent: Semiring {}

/// No sum or product of elements other than zero is zero.
pub trait Positive: Semiring {}

/// A bounded distributive lattice: the sum is the join and the product is the meet.
pub trait DistributiveLattice: Idempotent + Commutative {}

/// The natural preorder (`a ≤ b` iff `a ⊕ c = b` for some `c`) is a partial order.
#[diagnostic::on_unimplemented(
    message = "`{Self}` has no known order",
    note = "implement `Idempotent` or `Ordered` for it",
    note = "for a `Dynamic` semiring, call `ordered()` and move the series over with `with_semiring`"
)]
pub trait Ordered: Semiring {
    /// Whether `a ≤ b`. Among costs, this is the reverse of the order of numbers.
    fn le(&self, a: &Self::Elem, b: &Self::Elem) -> bool;
}

impl<S: Idempotent> Ordered for S {
    fn le(&self, a: &S::Elem, b: &S::Elem) -> bool {
        self.add(a, b) == *b
    }
}

/// A semiring that can sum geometric series, where they converge.
///
/// ```
/// # use semiring_core::{Number, Rational, Star};
/// assert_eq!(Rational.star(&"1/3".parse()?), Number::fraction(3, 2));
/// assert_eq!(Rational.star(&2.into()), None);
/// # Ok::<(), semiring_core::Error>(())
/// ```
#[diagnostic::on_unimplemented(
    message = "`{Self}` cannot sum over a cycle",
    note = "implement `Star` for it, or work with words and polynomials"
)]
pub trait Star: Semiring {
    /// `1 ⊕ a ⊕ a² ⊕ …`, or `None` if it diverges.
    fn star(&self, a: &Self::Elem) -> Option<Self::Elem>;

    /// Where terms can cancel, an upper bound on the absolute value of `a`. A sum over paths is
    /// accepted only if it converges with these weights too, since it has no order of terms.
    fn absolute(&self, a: &Self::Elem) -> Self::Elem {
        a.clone()
    }
}

/// A finite list of scalars, which may be too long to hold.
pub type Scalars<'a, E> = Box<dyn Iterator<Item = E> + 'a>;

/// A complete c-semiring: commutative, idempotent, and with one as its greatest element.
///
/// ```
/// # use semiring_core::{Residuated, Tropical};
/// assert_eq!(Tropical.implies(&4.into(), &10.into()), 6.into());
/// assert_eq!(Tropical.meet(&4.into(), &10.into()), 10.into());
/// ```
///
/// ```compile_fail,E0599
/// # use semiring_core::{Natural, Residuated};
/// Natural.implies(&4.into(), &10.into());
/// ```
#[diagnostic::on_unimplemented(
    message = "`{Self}` is not known to be a c-semiring, which residuals and U_A need",
    note = "for a `Dynamic` semiring, call `residuated()` and move the series over with `with_semiring`",
    note = "a finite semiring gets residuals from `Enumerated::new`",
    note = "numbers such as `Natural` have no residuals; `Tropical` and `Bottleneck` do"
)]
pub trait Residuated: Idempotent + Commutative {
    /// The residual `a → b`: the greatest `x` with `a ⊗ x ≤ b`.
    fn implies(&self, a: &Self::Elem, b: &Self::Elem) -> Self::Elem;

    /// Finitely many scalars that stand for all, as far as residuals of `image` go, or `None` if
    /// `{c → a : a in image}` is infinite.
    ///
    /// Every meet of values `c → a` must be a join of shifts, and every `c` must act on `image` as
    /// some join of shifts does. A finite semiring can return all its elements, and
    /// [`Enumerated`](crate::Enumerated) does that for it.
    fn shifts(&self, image: &[Self::Elem]) -> Option<Scalars<'_, Self::Elem>>;

    /// The greatest lower bound. Override it if the order is not total and
    /// [`shifts`](Self::shifts) can be `None`.
    fn meet(&self, a: &Self::Elem, b: &Self::Elem) -> Self::Elem {
        if self.le(a, b) {
            return a.clone();
        }
        if self.le(b, a) {
            return b.clone();
        }
        let shifts = self.shifts(&[a.clone(), b.clone()]).into_iter().flatten();
        self.sum(shifts.filter(|c| self.le(c, a) && self.le(c, b)))
    }

    /// Whether `c` is known to be join-prime: not zero, and below `a ⊕ b` only if below `a` or `b`.
    /// Fooling sets are made of such values, so `false` only weakens lower bounds.
    fn is_join_prime(&self, _c: &Self::Elem) -> bool {
        false
    }

    /// The inclusion degree `⋀ f(x) → g(x)` of two maps, given as the pairs `(f(x), g(x))`.
    ///
    /// ```
    /// # use semiring_core::{Number, Residuated, Tropical};
    /// let (f, g) = ([1, 4].map(Number::from), [3, 5].map(Number::from));
    /// assert_eq!(Tropical.inclusion_degree(f.iter().zip(&g)), 2.into());
    /// ```
    fn inclusion_degree<'a>(
        &self,
        pairs: impl IntoIterator<Item = (&'a Self::Elem, &'a Self::Elem)>,
    ) -> Self::Elem
    where
        Self::Elem: 'a,
    {
        let mut degree = self.one();
        for (f, g) in pairs {
            degree = self.meet(&degree, &self.implies(f, g));
            if self.is_zero(&degree) {
                break;
            }
        }
        degree
    }
}

/// A semiring that can list the scalar multiples of a series, which the automaton of all quotients
/// needs.
#[diagnostic::on_unimplemented(
    message = "`{Self}` cannot list the scalar multiples of a series",
    note = "implement `Scalable` for it; a finite semiring can give all its elements"
)]
pub trait Scalable: Semiring {
    /// Scalars whose finite sums multiply `image` in every way that a scalar can, or `None` if
    /// there are infinitely many ways. `image` has an element other than zero.
    fn multipliers(&self, image: &[Self::Elem]) -> Option<Scalars<'_, Self::Elem>>;
}

/// A semiring with finitely many elements.
pub trait Finite: Semiring {
    /// Every element, once.
    fn elements(&self) -> Scalars<'_, Self::Elem>;
}

/// A semiring whose weights can be pushed along transitions: one of [`Family::Costs`], or a field.
///
/// [`Semiring::divide`] succeeds in a field for every divisor but zero, and among costs for every
/// `a ≤ by` but zero.
#[diagnostic::on_unimplemented(
    message = "the weights of `{Self}` are not known to divide, so they cannot be pushed",
    note = "for a `Dynamic` semiring, call `divisible()` and move the series over with `with_semiring`"
)]
pub trait Divisible: Commutative {}

/// A commutative semiring with subtraction, in which [`Semiring::divide`] fails only for zero.
#[diagnostic::on_unimplemented(
    message = "`{Self}` is not known to be a field",
    note = "for a `Dynamic` semiring, call `field()` and move the series over with `with_semiring`"
)]
pub trait Field: Divisible {
    /// `−a`.
    fn neg(&self, a: &Self::Elem) -> Self::Elem;
}

/// A semiring with a name and a spelling for its weights.
///
/// ```
/// # use semiring_core::{Notation, Tropical};
/// assert_eq!(Tropical.format(&Tropical.parse("Infinity")?), "inf");
/// assert!(Tropical.parse("-1").is_err());
/// # Ok::<(), semiring_core::Error>(())
/// ```
#[diagnostic::on_unimplemented(
    message = "`{Self}` has no spelling for its weights",
    note = "implement `Notation` for it: a name, `parse` and `format`"
)]
pub trait Notation: Semiring {
    /// The name, with its parameter: `tropical`, `capped:9`.
    fn name(&self) -> String;

    /// Reads a weight.
    ///
    /// # Errors
    ///
    /// [`Error::Weight`] if `text` is not an element.
    fn parse(&self, text: &str) -> Result<Self::Elem, Error>;

    /// Writes a weight so that [`parse`](Self::parse) reads it back.
    fn format(&self, a: &Self::Elem) -> String;
}

/// Whether `a ⊕ a = a` for every `a`, for code that serves every semiring. By distributivity, it is
/// enough to try one.
///
/// ```
/// # use semiring_core::{Natural, Tropical, is_idempotent};
/// assert!(is_idempotent(&Tropical) && !is_idempotent(&Natural));
/// ```
pub fn is_idempotent<S: Semiring>(s: &S) -> bool {
    s.is_one(&s.add(&s.one(), &s.one()))
}
