//! Semirings with the usual sum and product.

use super::is_natural_or_infinite;
use crate::{
    Error, Family, Field, Gaussian, Notation, Number, Ordered, Scalable, Scalars, Semiring, Star,
};

/// `natural`: ℕ with + and ×.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Natural;

/// `natural-inf`: ℕ and infinity with + and ×, in which every sum converges.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct NaturalInf;

/// `integer`: ℤ with + and ×.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Integer;

/// `rational`: the field ℚ.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Rational;

/// `complex`: the field ℚ(i).
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Complex;

macro_rules! numbers {
    ($semiring:ty, $contains:expr) => {
        impl Semiring for $semiring {
            type Elem = Number;
            fn zero(&self) -> Number {
                Number::ZERO
            }
            fn one(&self) -> Number {
                Number::ONE
            }
            fn add(&self, a: &Number, b: &Number) -> Number {
                a.plus(b)
            }
            fn mul(&self, a: &Number, b: &Number) -> Number {
                a.times(b)
            }
            fn contains(&self, a: &Number) -> bool {
                $contains(a)
            }
            fn family(&self) -> Family {
                Family::Numbers
            }
            fn divide(&self, a: &Number, by: &Number) -> Option<Number> {
                a.over(by).filter(|quotient| self.contains(quotient))
            }
            fn embed(&self, a: &Number) -> Option<Gaussian> {
                Gaussian::new(a.clone(), Number::ZERO)
            }
            fn unembed(&self, z: &Gaussian) -> Option<Number> {
                (z.im == Number::ZERO && self.contains(&z.re)).then(|| z.re.clone())
            }
            fn heap_bytes(&self, a: &Number) -> usize {
                a.heap_bytes()
            }
        }
        marks!($semiring: Commutative);
    };
}
numbers!(Natural, |a: &Number| a.is_finite()
    && is_natural_or_infinite(a));
numbers!(NaturalInf, is_natural_or_infinite);
numbers!(Integer, Number::is_integer);
numbers!(Rational, Number::is_finite);
numerals!(Natural, |_| "natural", "a whole number from 0");
numerals!(
    NaturalInf,
    |_| "natural-inf",
    "a whole number from 0, or inf"
);
numerals!(Integer, |_| "integer", "a whole number");
numerals!(Rational, |_| "rational", "a finite number");
endless_multiples!(Natural, Integer, Rational, Complex);
marks!(Natural: Positive);
marks!(NaturalInf: Positive);
marks!(Rational: Divisible);
marks!(Complex: Commutative, Divisible);

impl Ordered for Natural {
    fn le(&self, a: &Number, b: &Number) -> bool {
        a <= b
    }
}

impl Ordered for NaturalInf {
    fn le(&self, a: &Number, b: &Number) -> bool {
        a <= b
    }
}

impl Star for Natural {
    fn star(&self, a: &Number) -> Option<Number> {
        Rational.star(a)
    }
}

impl Star for NaturalInf {
    fn star(&self, a: &Number) -> Option<Number> {
        Some(if self.is_zero(a) {
            Number::ONE
        } else {
            Number::INFINITY
        })
    }
}

impl Star for Integer {
    fn star(&self, a: &Number) -> Option<Number> {
        Rational.star(a)
    }
    fn absolute(&self, a: &Number) -> Number {
        a.abs()
    }
}

impl Star for Rational {
    fn star(&self, a: &Number) -> Option<Number> {
        if a.abs() < Number::ONE {
            Number::ONE.over(&Number::ONE.minus(a))
        } else {
            None
        }
    }
    fn absolute(&self, a: &Number) -> Number {
        a.abs()
    }
}

impl Scalable for NaturalInf {
    fn multipliers(&self, image: &[Number]) -> Option<Scalars<'_, Number>> {
        let absorbs = image.iter().all(|a| self.is_zero(a) || !a.is_finite());
        absorbs.then(|| Box::new(std::iter::once(Number::ONE)) as Scalars<'_, Number>)
    }
}

impl Field for Rational {
    fn neg(&self, a: &Number) -> Number {
        a.negated()
    }
}

impl Semiring for Complex {
    type Elem = Gaussian;
    fn zero(&self) -> Gaussian {
        Gaussian::real(Number::ZERO)
    }
    fn one(&self) -> Gaussian {
        Gaussian::real(Number::ONE)
    }
    fn add(&self, a: &Gaussian, b: &Gaussian) -> Gaussian {
        Gaussian {
            re: a.re.plus(&b.re),
            im: a.im.plus(&b.im),
        }
    }
    fn mul(&self, a: &Gaussian, b: &Gaussian) -> Gaussian {
        Gaussian {
            re: a.re.times(&b.re).minus(&a.im.times(&b.im)),
            im: a.re.times(&b.im).plus(&a.im.times(&b.re)),
        }
    }
    fn family(&self) -> Family {
        Family::Numbers
    }
    fn divide(&self, a: &Gaussian, by: &Gaussian) -> Option<Gaussian> {
        let (numerator, norm) = (self.mul(a, &by.conjugate()), by.norm());
        Some(Gaussian {
            re: numerator.re.over(&norm)?,
            im: numerator.im.over(&norm)?,
        })
    }
    fn embed(&self, a: &Gaussian) -> Option<Gaussian> {
        Some(a.clone())
    }
    fn unembed(&self, z: &Gaussian) -> Option<Gaussian> {
        Some(z.clone())
    }
    fn heap_bytes(&self, a: &Gaussian) -> usize {
        a.re.heap_bytes() + a.im.heap_bytes()
    }
}

impl Field for Complex {
    fn neg(&self, a: &Gaussian) -> Gaussian {
        Gaussian {
            re: a.re.negated(),
            im: a.im.negated(),
        }
    }
}

impl Star for Complex {
    fn star(&self, a: &Gaussian) -> Option<Gaussian> {
        if a.norm() < Number::ONE {
            self.divide(&self.one(), &self.add(&self.one(), &self.neg(a)))
        } else {
            None
        }
    }

    /// The absolute value may be irrational. Newton's steps approach it from above.
    fn absolute(&self, a: &Gaussian) -> Gaussian {
        let step = |x: &Number| x.times(x).plus(&a.norm()).over(&x.plus(x));
        let start = a.re.abs().plus(&a.im.abs());
        Gaussian::real(
            std::iter::successors(Some(start), step)
                .nth(4)
                .unwrap_or(Number::ZERO),
        )
    }
}

impl Notation for Complex {
    fn name(&self) -> String {
        "complex".to_owned()
    }
    fn parse(&self, text: &str) -> Result<Gaussian, Error> {
        text.parse()
    }
    fn format(&self, a: &Gaussian) -> String {
        a.to_string()
    }
}
