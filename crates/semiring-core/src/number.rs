use std::borrow::Cow;
use std::cmp::Ordering;

use dashu_int::ops::BitTest;
use dashu_int::{IBig, UBig};
use dashu_ratio::RBig;

/// An exact rational number of any size, or positive infinity.
///
/// It is the element type of every numeric semiring, and has no arithmetic of its own: use a
/// semiring's. Values with a 64-bit numerator and a 32-bit denominator stay off the heap. [`Ord`]
/// is the order of numbers, which need not be the semiring's.
///
/// ```
/// # use semiring_core::{Number, Rational, Semiring};
/// let sum = Rational.add(&"0.1".parse()?, &"0.2".parse()?);
/// assert_eq!(sum, "3/10".parse()?);
/// assert!(sum < Number::INFINITY);
/// # Ok::<(), semiring_core::Error>(())
/// ```
#[derive(Clone, PartialEq, Eq, Hash)]
pub struct Number(Repr);

/// Always in lowest terms, and `Small` when it fits, so the derived equality is that of numbers.
#[derive(Clone, PartialEq, Eq, Hash)]
enum Repr {
    Small(i64, u32),
    Big(Box<RBig>),
    Infinity,
}

use Repr::{Big, Infinity, Small};

impl Number {
    /// The number 0, which is the *one* of a semiring of costs.
    pub const ZERO: Self = Self(Small(0, 1));
    /// The number 1.
    pub const ONE: Self = Self(Small(1, 1));
    /// Positive infinity.
    pub const INFINITY: Self = Self(Infinity);

    /// `numerator / denominator`, or `None` if the denominator is 0.
    pub fn fraction(numerator: i64, denominator: u64) -> Option<Self> {
        (denominator != 0).then(|| Self::reduced(numerator.into(), denominator))
    }

    /// Whether this is not infinity.
    #[inline]
    pub fn is_finite(&self) -> bool {
        !matches!(self.0, Infinity)
    }

    /// Whether this is a whole number. Infinity is not.
    #[inline]
    pub fn is_integer(&self) -> bool {
        match &self.0 {
            Small(_, denominator) => *denominator == 1,
            Big(big) => big.denominator().is_one(),
            Infinity => false,
        }
    }

    /// The value, if it is a whole number that fits.
    #[inline]
    pub fn to_i64(&self) -> Option<i64> {
        match self.0 {
            Small(numerator, 1) => Some(numerator),
            _ => None,
        }
    }

    /// The nearest `f64`.
    pub fn to_f64(&self) -> f64 {
        self.to_ratio()
            .map_or(f64::INFINITY, |big| big.to_f64().value())
    }

    /// The fraction, if this is finite, as a number of the [`dashu_ratio`] crate.
    pub fn to_ratio(&self) -> Option<Cow<'_, RBig>> {
        match &self.0 {
            Small(n, d) => Some(Cow::Owned(RBig::from_parts(IBig::from(*n), UBig::from(*d)))),
            Big(big) => Some(Cow::Borrowed(big)),
            Infinity => None,
        }
    }

    /// The number of a fraction of the [`dashu_ratio`] crate.
    pub fn from_ratio(big: RBig) -> Self {
        match (
            i64::try_from(big.numerator()),
            u32::try_from(big.denominator()),
        ) {
            (Ok(numerator), Ok(denominator)) => Self(Small(numerator, denominator)),
            _ => Self(Big(Box::new(big))),
        }
    }

    /// The numerator and the denominator in lowest terms, if this is finite and they fit these
    /// types. Unlike [`to_ratio`](Self::to_ratio), it builds nothing.
    #[inline]
    pub fn to_small_ratio(&self) -> Option<(i64, u32)> {
        match self.0 {
            Small(numerator, denominator) => Some((numerator, denominator)),
            _ => None,
        }
    }

    fn reduced(numerator: i128, denominator: u64) -> Self {
        if let (Ok(n), Ok(d)) = (i64::try_from(numerator), i64::try_from(denominator)) {
            let common = if d == 1 {
                1
            } else {
                gcd(n.unsigned_abs() % denominator, denominator) as i64
            };
            if let Ok(d) = u32::try_from(d / common) {
                return Self(Small(n / common, d));
            }
        }
        Self::from_ratio(RBig::from_parts(numerator.into(), denominator.into()))
    }

    /// Applies `operation` to finite operands; infinity absorbs.
    #[cold]
    fn in_big(&self, other: &Self, operation: fn(&RBig, &RBig) -> RBig) -> Self {
        match (self.to_ratio(), other.to_ratio()) {
            (Some(a), Some(b)) => Self::from_ratio(operation(&a, &b)),
            _ => Self::INFINITY,
        }
    }

    #[inline]
    pub(crate) fn plus(&self, other: &Self) -> Self {
        match (&self.0, &other.0) {
            (&Small(a, 1), &Small(b, 1)) if a.checked_add(b).is_some() => Self(Small(a + b, 1)),
            (&Small(a, p), &Small(b, q)) => {
                Self::reduced(cross(a, q) + cross(b, p), u64::from(p) * u64::from(q))
            }
            (Infinity, _) | (_, Infinity) => Self::INFINITY,
            _ => self.in_big(other, |a, b| a + b),
        }
    }

    /// `other` must be finite.
    #[inline]
    pub(crate) fn minus(&self, other: &Self) -> Self {
        self.plus(&other.negated())
    }

    /// Infinity has no negative, and is left as it is.
    #[inline]
    pub(crate) fn negated(&self) -> Self {
        match self.0 {
            Small(n, d) if n != i64::MIN => Self(Small(-n, d)),
            _ => self.in_big(self, |a, _| -a),
        }
    }

    /// Zero times infinity is zero.
    #[inline]
    pub(crate) fn times(&self, other: &Self) -> Self {
        match (&self.0, &other.0) {
            (Small(0, _), _) | (_, Small(0, _)) => Self::ZERO,
            (&Small(a, p), &Small(b, q)) => {
                Self::reduced(i128::from(a) * i128::from(b), u64::from(p) * u64::from(q))
            }
            _ => self.in_big(other, |a, b| a * b),
        }
    }

    pub(crate) fn over(&self, other: &Self) -> Option<Self> {
        match (&self.0, &other.0) {
            (_, Small(0, _) | Infinity) => None,
            (_, &Small(n, d)) => {
                Some(self.times(&Self::reduced(cross(n.signum(), d), n.unsigned_abs())))
            }
            _ => Some(self.in_big(other, |a, b| a / b)),
        }
    }

    pub(crate) fn abs(&self) -> Self {
        if *self < Self::ZERO {
            self.negated()
        } else {
            self.clone()
        }
    }

    pub(crate) fn heap_bytes(&self) -> usize {
        match &self.0 {
            Big(big) => {
                size_of::<RBig>() + (big.numerator().bit_len() + big.denominator().bit_len()) / 8
            }
            _ => 0,
        }
    }
}

fn cross(numerator: i64, denominator: u32) -> i128 {
    i128::from(numerator) * i128::from(denominator)
}

fn gcd(mut a: u64, mut b: u64) -> u64 {
    while a != 0 {
        (a, b) = (b % a, a);
    }
    b
}

impl Ord for Number {
    #[inline]
    fn cmp(&self, other: &Self) -> Ordering {
        match (&self.0, &other.0) {
            (&Small(a, p), &Small(b, q)) => cross(a, q).cmp(&cross(b, p)),
            (Infinity, _) | (_, Infinity) => other.is_finite().cmp(&self.is_finite()),
            _ => self.to_ratio().cmp(&other.to_ratio()),
        }
    }
}

impl PartialOrd for Number {
    #[inline]
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

macro_rules! from_integers {
    ($($integer:ty),*) => {$(
        impl From<$integer> for Number {
            #[inline]
            fn from(n: $integer) -> Self {
                i64::try_from(n as i128).map_or_else(|_| Self::reduced(n as i128, 1), |n| Self(Small(n, 1)))
            }
        }
    )*};
}
from_integers!(i32, i64, u32, u64, usize);
