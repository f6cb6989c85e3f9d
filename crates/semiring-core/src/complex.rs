use std::fmt;
use std::str::FromStr;

use crate::{Error, Number};

/// A complex number with exact rational parts, written `2`, `-i` or `1/2+3i`.
///
/// ```
/// # use semiring_core::{Complex, Gaussian, Semiring};
/// let z: Gaussian = "1+i".parse()?;
/// assert_eq!(Complex.mul(&z, &z).to_string(), "2i");
/// # Ok::<(), semiring_core::Error>(())
/// ```
#[derive(Clone, PartialEq, Eq, Hash)]
pub struct Gaussian {
    pub(crate) re: Number,
    pub(crate) im: Number,
}

impl Gaussian {
    /// `re + im·i`, or `None` if a part is infinite.
    pub fn new(re: Number, im: Number) -> Option<Self> {
        (re.is_finite() && im.is_finite()).then_some(Self { re, im })
    }

    /// The real part.
    pub fn re(&self) -> &Number {
        &self.re
    }

    /// The imaginary part.
    pub fn im(&self) -> &Number {
        &self.im
    }

    pub(crate) const fn real(re: Number) -> Self {
        Self {
            re,
            im: Number::ZERO,
        }
    }

    pub(crate) fn conjugate(&self) -> Self {
        Self {
            re: self.re.clone(),
            im: self.im.negated(),
        }
    }

    /// The square of the absolute value.
    pub(crate) fn norm(&self) -> Number {
        self.re.times(&self.re).plus(&self.im.times(&self.im))
    }
}

impl From<i32> for Gaussian {
    fn from(n: i32) -> Self {
        Self::real(n.into())
    }
}

impl FromStr for Gaussian {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self, Error> {
        let (re, im) = match text.strip_suffix('i') {
            None => (text, "0"),
            Some(body) => {
                let starts_part =
                    |&(at, _): &(usize, &str)| at > 0 && !body[..at].ends_with(['e', 'E']);
                body.rmatch_indices(['+', '-'])
                    .find(starts_part)
                    .map_or(("0", body), |(at, _)| body.split_at(at))
            }
        };
        let im = if matches!(im, "" | "+" | "-") {
            format!("{im}1")
        } else {
            im.to_owned()
        };
        let parts = re.parse().ok().zip(im.parse().ok());
        parts
            .and_then(|(re, im)| Self::new(re, im))
            .ok_or_else(|| Error::weight(text, "a complex rational such as 2, -i or 1/2+3i"))
    }
}

impl fmt::Display for Gaussian {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self { re, im } = self;
        match (*re == Number::ZERO, im.cmp(&Number::ZERO)) {
            (_, std::cmp::Ordering::Equal) => write!(f, "{re}"),
            (true, _) => write!(f, "{im}i"),
            (false, std::cmp::Ordering::Less) => write!(f, "{re}{im}i"),
            (false, std::cmp::Ordering::Greater) => write!(f, "{re}+{im}i"),
        }
    }
}

impl fmt::Debug for Gaussian {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}
