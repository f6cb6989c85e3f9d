//! Rounding arithmetic. Its elements have no `Eq`, so only evaluation and quotients accept it.

use crate::{Semiring, Star};

/// The reals as `f64`. The laws hold only up to rounding.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct FloatReal;

/// The complex numbers as pairs `(re, im)` of `f64`. The laws hold only up to rounding.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct FloatComplex;

marks!(FloatReal: Commutative);
marks!(FloatComplex: Commutative);

impl Semiring for FloatReal {
    type Elem = f64;
    fn zero(&self) -> f64 {
        0.0
    }
    fn one(&self) -> f64 {
        1.0
    }
    fn add(&self, a: &f64, b: &f64) -> f64 {
        a + b
    }
    fn mul(&self, a: &f64, b: &f64) -> f64 {
        a * b
    }
    fn contains(&self, a: &f64) -> bool {
        a.is_finite()
    }
}

impl Star for FloatReal {
    fn star(&self, a: &f64) -> Option<f64> {
        (a.abs() < 1.0).then(|| 1.0 / (1.0 - a))
    }
    fn absolute(&self, a: &f64) -> f64 {
        a.abs()
    }
}

impl Semiring for FloatComplex {
    type Elem = (f64, f64);
    fn zero(&self) -> (f64, f64) {
        (0.0, 0.0)
    }
    fn one(&self) -> (f64, f64) {
        (1.0, 0.0)
    }
    fn add(&self, a: &(f64, f64), b: &(f64, f64)) -> (f64, f64) {
        (a.0 + b.0, a.1 + b.1)
    }
    fn mul(&self, a: &(f64, f64), b: &(f64, f64)) -> (f64, f64) {
        (a.0 * b.0 - a.1 * b.1, a.0 * b.1 + a.1 * b.0)
    }
    fn contains(&self, a: &(f64, f64)) -> bool {
        a.0.is_finite() && a.1.is_finite()
    }
}

impl Star for FloatComplex {
    fn star(&self, &(re, im): &(f64, f64)) -> Option<(f64, f64)> {
        let norm = (1.0 - re).powi(2) + im.powi(2);
        (re.hypot(im) < 1.0).then(|| ((1.0 - re) / norm, im / norm))
    }
    fn absolute(&self, &(re, im): &(f64, f64)) -> (f64, f64) {
        (re.hypot(im), 0.0)
    }
}
