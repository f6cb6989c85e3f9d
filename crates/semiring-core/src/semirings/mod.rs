//! The semirings that come with the crate.

/// Implements marker traits.
macro_rules! marks {
    ($semiring:ty: $($marker:ident),+) => {$(impl $crate::$marker for $semiring {})+};
}

/// Implements [`Notation`](crate::Notation) for a semiring of [`Number`](crate::Number)s.
macro_rules! numerals {
    ($semiring:ty, |$this:pat_param| $name:expr, $expected:expr) => {
        impl $crate::Notation for $semiring {
            fn name(&self) -> String {
                let $this = self;
                $name.into()
            }
            fn parse(&self, text: &str) -> Result<$crate::Number, $crate::Error> {
                let number = text.parse()?;
                if self.contains(&number) {
                    return Ok(number);
                }
                #[allow(unused_variables, reason = "not every message shows the parameter")]
                let $this = self;
                Err($crate::Error::weight(
                    text,
                    format!("{} (in `{}`)", $expected, self.name()),
                ))
            }
            fn format(&self, a: &$crate::Number) -> String {
                a.to_string()
            }
        }
    };
}

/// Implements the star of a semiring whose one absorbs every sum.
macro_rules! absorbing_star {
    ($($semiring:ty),+) => {$(
        impl $crate::Star for $semiring {
            fn star(&self, _: &Self::Elem) -> Option<Self::Elem> {
                Some(self.one())
            }
        }
    )+};
}

/// Implements [`Scalable`](crate::Scalable) for semirings in which no two scalars act alike.
macro_rules! endless_multiples {
    ($($semiring:ty),+) => {$(
        impl $crate::Scalable for $semiring {
            fn multipliers(&self, _: &[Self::Elem]) -> Option<$crate::Scalars<'_, Self::Elem>> {
                None
            }
        }
    )+};
}

mod combined;
mod costs;
mod degrees;
mod enumerated;
mod floats;
mod large_powerset;
mod numbers;
mod sets;
mod super_operators;
mod table;

pub use combined::{Dual, Product};
pub use costs::{Capped, MinPlus, MinSum, Tropical};
pub use degrees::{Bottleneck, Godel, Lukasiewicz, Viterbi};
pub use enumerated::Enumerated;
pub use floats::{FloatComplex, FloatReal};
pub use large_powerset::{LargePowerset, Subset};
pub use numbers::{Complex, Integer, Natural, NaturalInf, Rational};
pub use sets::{Boolean, Powerset};
pub use super_operators::{SuperOperator, SuperOperators};
pub use table::Table;

use crate::{Number, Scalars};

/// The whole numbers from 0 to `last`.
fn up_to(last: Number) -> Scalars<'static, Number> {
    let naturals = std::iter::successors(Some(Number::ZERO), |n| Some(n.plus(&Number::ONE)));
    Box::new(naturals.take_while(move |n| *n <= last))
}

/// The one shift that a dense chain needs if `image` holds only zero and one. Any other value has a
/// different residual by each of infinitely many scalars.
fn crisp_shifts<'a, S: crate::Semiring>(
    semiring: &'a S,
    image: &[S::Elem],
) -> Option<Scalars<'a, S::Elem>> {
    let crisp = image
        .iter()
        .all(|a| semiring.is_zero(a) || semiring.is_one(a));
    crisp.then(|| Box::new(std::iter::once(semiring.one())) as Scalars<'a, S::Elem>)
}

fn is_natural_or_infinite(a: &Number) -> bool {
    !a.is_finite() || (a.is_integer() && *a >= Number::ZERO)
}

fn is_probability(a: &Number) -> bool {
    (Number::ZERO..=Number::ONE).contains(a)
}
