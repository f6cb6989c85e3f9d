//! Semirings made from others.

use super::enumerated::{implies_by_search, is_join_prime_by_search};
use crate::{
    Commutative, DistributiveLattice, Family, Finite, Idempotent, Residuated, Scalable, Scalars,
    Semiring, Star,
};

/// Pairs of weights, with the operations taken in each component.
///
/// ```
/// # use semiring_core::{Boolean, Product, Semiring, Tropical};
/// let s = Product(Tropical, Boolean);
/// assert_eq!(s.mul(&(2.into(), true), &(3.into(), false)), (5.into(), false));
/// ```
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Product<A, B>(pub A, pub B);

impl<A: Semiring, B: Semiring> Product<A, B> {
    /// Applies a method that lists scalars to each component, and pads the results with zero.
    fn on_axes<'a>(
        &'a self,
        image: &[(A::Elem, B::Elem)],
        first: impl FnOnce(&[A::Elem]) -> Option<Scalars<'a, A::Elem>>,
        second: impl FnOnce(&[B::Elem]) -> Option<Scalars<'a, B::Elem>>,
    ) -> Option<Scalars<'a, (A::Elem, B::Elem)>> {
        let (left, right): (Vec<_>, Vec<_>) = image.iter().cloned().unzip();
        let left = first(&left)?.map(|a| (a, self.1.zero()));
        Some(Box::new(
            left.chain(second(&right)?.map(|b| (self.0.zero(), b))),
        ))
    }
}

impl<A: Semiring, B: Semiring> Semiring for Product<A, B> {
    type Elem = (A::Elem, B::Elem);
    fn zero(&self) -> Self::Elem {
        (self.0.zero(), self.1.zero())
    }
    fn one(&self) -> Self::Elem {
        (self.0.one(), self.1.one())
    }
    fn add(&self, a: &Self::Elem, b: &Self::Elem) -> Self::Elem {
        (self.0.add(&a.0, &b.0), self.1.add(&a.1, &b.1))
    }
    fn mul(&self, a: &Self::Elem, b: &Self::Elem) -> Self::Elem {
        (self.0.mul(&a.0, &b.0), self.1.mul(&a.1, &b.1))
    }
    fn contains(&self, a: &Self::Elem) -> bool {
        self.0.contains(&a.0) && self.1.contains(&a.1)
    }
    fn family(&self) -> Family {
        match (self.0.family(), self.1.family()) {
            (Family::LocallyFinite, Family::LocallyFinite) => Family::LocallyFinite,
            _ => Family::General,
        }
    }
    fn factor_units(&self) -> Vec<Self::Elem> {
        let left = self
            .0
            .factor_units()
            .into_iter()
            .map(|unit| (unit, self.1.zero()));
        left.chain(
            self.1
                .factor_units()
                .into_iter()
                .map(|unit| (self.0.zero(), unit)),
        )
        .collect()
    }
    fn heap_bytes(&self, a: &Self::Elem) -> usize {
        self.0.heap_bytes(&a.0) + self.1.heap_bytes(&a.1)
    }
}

impl<A: Commutative, B: Commutative> Commutative for Product<A, B> {}
impl<A: Idempotent, B: Idempotent> Idempotent for Product<A, B> {}
impl<A: DistributiveLattice, B: DistributiveLattice> DistributiveLattice for Product<A, B> {}

impl<A: Star, B: Star> Star for Product<A, B> {
    fn star(&self, a: &Self::Elem) -> Option<Self::Elem> {
        self.0.star(&a.0).zip(self.1.star(&a.1))
    }
    fn absolute(&self, a: &Self::Elem) -> Self::Elem {
        (self.0.absolute(&a.0), self.1.absolute(&a.1))
    }
}

impl<A: Residuated, B: Residuated> Residuated for Product<A, B> {
    fn implies(&self, a: &Self::Elem, b: &Self::Elem) -> Self::Elem {
        (self.0.implies(&a.0, &b.0), self.1.implies(&a.1, &b.1))
    }
    fn shifts(&self, image: &[Self::Elem]) -> Option<Scalars<'_, Self::Elem>> {
        self.on_axes(
            image,
            |left| self.0.shifts(left),
            |right| self.1.shifts(right),
        )
    }
    fn meet(&self, a: &Self::Elem, b: &Self::Elem) -> Self::Elem {
        (self.0.meet(&a.0, &b.0), self.1.meet(&a.1, &b.1))
    }
    fn is_join_prime(&self, (a, b): &Self::Elem) -> bool {
        (self.0.is_join_prime(a) && self.1.is_zero(b))
            || (self.0.is_zero(a) && self.1.is_join_prime(b))
    }
}

impl<A: Scalable, B: Scalable> Scalable for Product<A, B> {
    fn multipliers(&self, image: &[Self::Elem]) -> Option<Scalars<'_, Self::Elem>> {
        fn of<'a, S: Scalable>(semiring: &'a S, image: &[S::Elem]) -> Option<Scalars<'a, S::Elem>> {
            let vanishes = image.iter().all(|a| semiring.is_zero(a));
            if vanishes {
                Some(Box::new(std::iter::empty()))
            } else {
                semiring.multipliers(image)
            }
        }
        self.on_axes(image, |left| of(&self.0, left), |right| of(&self.1, right))
    }
}

impl<A: Finite, B: Finite> Finite for Product<A, B> {
    fn elements(&self) -> Scalars<'_, Self::Elem> {
        Box::new(
            self.0
                .elements()
                .flat_map(|a| self.1.elements().map(move |b| (a.clone(), b))),
        )
    }
}

/// A bounded distributive lattice upside down: the sum is its meet and the product its join.
/// The dual of a finite lattice is residuated, by search.
///
/// ```
/// # use semiring_core::{Bottleneck, Dual, Semiring};
/// assert_eq!(Dual(Bottleneck).add(&2.into(), &3.into()), 2.into());
/// ```
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Dual<L>(pub L);

impl<L: DistributiveLattice> Semiring for Dual<L> {
    type Elem = L::Elem;
    fn zero(&self) -> L::Elem {
        self.0.one()
    }
    fn one(&self) -> L::Elem {
        self.0.zero()
    }
    fn add(&self, a: &L::Elem, b: &L::Elem) -> L::Elem {
        self.0.mul(a, b)
    }
    fn mul(&self, a: &L::Elem, b: &L::Elem) -> L::Elem {
        self.0.add(a, b)
    }
    fn contains(&self, a: &L::Elem) -> bool {
        self.0.contains(a)
    }
    fn family(&self) -> Family {
        Family::LocallyFinite
    }
}

impl<L: DistributiveLattice> Commutative for Dual<L> {}
impl<L: DistributiveLattice> Idempotent for Dual<L> {}
impl<L: DistributiveLattice> DistributiveLattice for Dual<L> {}

impl<L: DistributiveLattice> Star for Dual<L> {
    fn star(&self, _: &L::Elem) -> Option<L::Elem> {
        Some(self.one())
    }
}

impl<L: DistributiveLattice + Finite> Finite for Dual<L> {
    fn elements(&self) -> Scalars<'_, L::Elem> {
        self.0.elements()
    }
}

impl<L: DistributiveLattice + Finite> Scalable for Dual<L> {
    fn multipliers(&self, _: &[L::Elem]) -> Option<Scalars<'_, L::Elem>> {
        Some(self.elements())
    }
}

impl<L: DistributiveLattice + Finite> Residuated for Dual<L> {
    fn implies(&self, a: &L::Elem, b: &L::Elem) -> L::Elem {
        implies_by_search(self, a, b)
    }
    fn shifts(&self, _: &[L::Elem]) -> Option<Scalars<'_, L::Elem>> {
        Some(self.elements())
    }
    fn meet(&self, a: &L::Elem, b: &L::Elem) -> L::Elem {
        self.mul(a, b)
    }
    fn is_join_prime(&self, c: &L::Elem) -> bool {
        is_join_prime_by_search(self, c)
    }
}
