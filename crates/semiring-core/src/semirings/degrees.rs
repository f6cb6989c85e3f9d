//! Semirings whose sum is the maximum: degrees of truth, capacities and probabilities.

use itertools::Itertools;

use super::{crisp_shifts, is_natural_or_infinite, is_probability, up_to};
use crate::{Error, Family, Finite, Number, Residuated, Scalable, Scalars, Semiring};

/// `bottleneck`: whole capacities from 0 and infinity, with max and min.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Bottleneck;

/// `godel`: rational degrees from 0 to 1, with max and min.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Godel;

/// `viterbi`: rational probabilities from 0 to 1, with max and ×.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Viterbi;

/// `lukasiewicz:N`: whole degrees from 0 to N, with max and `max(0, a + b − N)`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Lukasiewicz {
    top: u32,
}

/// The methods of [`Semiring`] that all of these share.
macro_rules! maximum_as_sum {
    () => {
        type Elem = Number;
        #[inline]
        fn zero(&self) -> Number {
            Number::ZERO
        }
        #[inline]
        fn add(&self, a: &Number, b: &Number) -> Number {
            a.max(b).clone()
        }
        fn heap_bytes(&self, a: &Number) -> usize {
            a.heap_bytes()
        }
    };
}

macro_rules! chain {
    ($semiring:ty, $one:expr, $contains:expr) => {
        impl Semiring for $semiring {
            maximum_as_sum!();
            fn one(&self) -> Number {
                $one
            }
            fn mul(&self, a: &Number, b: &Number) -> Number {
                a.min(b).clone()
            }
            fn contains(&self, a: &Number) -> bool {
                $contains(a)
            }
            fn family(&self) -> Family {
                Family::LocallyFinite
            }
        }

        impl Residuated for $semiring {
            fn implies(&self, a: &Number, b: &Number) -> Number {
                if a <= b { self.one() } else { b.clone() }
            }
            fn shifts(&self, image: &[Number]) -> Option<Scalars<'_, Number>> {
                Some(Box::new(image.iter().cloned().chain([self.one()]).sorted().dedup()))
            }
            fn is_join_prime(&self, c: &Number) -> bool {
                !self.is_zero(c)
            }
        }
        marks!($semiring: Commutative, Idempotent, Positive, DistributiveLattice);
    };
}
chain!(Bottleneck, Number::INFINITY, is_natural_or_infinite);
chain!(Godel, Number::ONE, is_probability);
numerals!(
    Bottleneck,
    |_| "bottleneck",
    "a whole number from 0, or inf"
);
numerals!(Godel, |_| "godel", "a number from 0 to 1");
numerals!(Viterbi, |_| "viterbi", "a number from 0 to 1");
numerals!(
    Lukasiewicz,
    |s| format!("lukasiewicz:{}", s.top),
    format!("a whole number from 0 to {}", s.top)
);
absorbing_star!(Bottleneck, Godel, Viterbi, Lukasiewicz);
endless_multiples!(Godel, Viterbi);
marks!(Viterbi: Commutative, Idempotent, Positive, Divisible);
marks!(Lukasiewicz: Commutative, Idempotent);

impl Scalable for Bottleneck {
    fn multipliers(&self, image: &[Number]) -> Option<Scalars<'_, Number>> {
        let greatest = self.sum(image.iter().cloned());
        greatest.is_finite().then(|| up_to(greatest))
    }
}

impl Semiring for Viterbi {
    maximum_as_sum!();
    fn one(&self) -> Number {
        Number::ONE
    }
    fn mul(&self, a: &Number, b: &Number) -> Number {
        a.times(b)
    }
    fn contains(&self, a: &Number) -> bool {
        is_probability(a)
    }
    fn family(&self) -> Family {
        Family::Costs
    }
    fn divide(&self, a: &Number, by: &Number) -> Option<Number> {
        a.over(by).filter(is_probability)
    }
}

impl Residuated for Viterbi {
    fn implies(&self, a: &Number, b: &Number) -> Number {
        self.divide(b, a).unwrap_or(Number::ONE)
    }
    fn shifts(&self, image: &[Number]) -> Option<Scalars<'_, Number>> {
        crisp_shifts(self, image)
    }
    fn is_join_prime(&self, c: &Number) -> bool {
        !self.is_zero(c)
    }
}

impl Lukasiewicz {
    /// The semiring whose one is `top`.
    ///
    /// # Errors
    ///
    /// [`Error::Definition`] if `top` is 0, since zero and one must differ.
    ///
    /// ```
    /// # use semiring_core::{Lukasiewicz, Semiring};
    /// assert_eq!(Lukasiewicz::new(10)?.mul(&7.into(), &8.into()), 5.into());
    /// # Ok::<(), semiring_core::Error>(())
    /// ```
    pub fn new(top: u32) -> Result<Self, Error> {
        if top == 0 {
            return Err(Error::Definition(
                "`lukasiewicz:N` needs an N of at least 1".to_owned(),
            ));
        }
        Ok(Self { top })
    }
}

impl Semiring for Lukasiewicz {
    maximum_as_sum!();
    fn one(&self) -> Number {
        self.top.into()
    }
    fn mul(&self, a: &Number, b: &Number) -> Number {
        a.plus(b).minus(&self.one()).max(Number::ZERO)
    }
    fn contains(&self, a: &Number) -> bool {
        a.is_integer() && (Number::ZERO..=self.one()).contains(a)
    }
    fn family(&self) -> Family {
        Family::LocallyFinite
    }
}

impl Residuated for Lukasiewicz {
    fn implies(&self, a: &Number, b: &Number) -> Number {
        self.one().minus(a).plus(b).min(self.one())
    }
    fn shifts(&self, _: &[Number]) -> Option<Scalars<'_, Number>> {
        Some(self.elements())
    }
    fn is_join_prime(&self, c: &Number) -> bool {
        !self.is_zero(c)
    }
}

impl Finite for Lukasiewicz {
    fn elements(&self) -> Scalars<'_, Number> {
        up_to(self.one())
    }
}

impl Scalable for Lukasiewicz {
    fn multipliers(&self, _: &[Number]) -> Option<Scalars<'_, Number>> {
        Some(self.elements())
    }
}
