//! Reading and writing a [`Number`].

use std::fmt;
use std::str::FromStr;

use dashu_int::ops::UnsignedAbs;
use dashu_int::{IBig, UBig};
use dashu_ratio::RBig;

use crate::{Error, Number};

const MAX_EXPONENT: u32 = 1_000;
/// A fraction that needs more decimal places than this is shorter as a fraction.
const MAX_PLACES: usize = 60;
const FORMS: &str = "an integer, a decimal such as 2.5 or 1e-3, a fraction such as 1/3, or inf";

impl Number {
    /// The most characters in a numeral that is read. Reducing a longer fraction takes too long.
    pub const MAX_DIGITS: usize = 100_000;

    /// Whether the number is short enough for its numeral to be read again.
    ///
    /// ```
    /// # use semiring_core::{Natural, Number, Semiring};
    /// let longest: Number = "9".repeat(Number::MAX_DIGITS).parse()?;
    /// assert!(longest.reads_back());
    /// assert!(!Natural.add(&longest, &Number::ONE).reads_back());
    /// # Ok::<(), semiring_core::Error>(())
    /// ```
    pub fn reads_back(&self) -> bool {
        // A byte takes between two and three digits, so only lengths near the bound are spelled.
        let bytes = self.heap_bytes();
        if bytes < Self::MAX_DIGITS / 3 {
            return true;
        }
        bytes < Self::MAX_DIGITS / 2 && self.to_string().len() <= Self::MAX_DIGITS
    }
}

/// Reads `-3`, `2.5`, `1e-20`, `1/3`, and infinity as `inf`, `Infinity`, `oo` or `∞` in any letter
/// case. A numeral has at most 100,000 digits and an exponent of at most 1,000 either way.
impl FromStr for Number {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self, Error> {
        if let Some(number) = short_decimal(text.as_bytes()) {
            return Ok(number);
        }
        let unsigned = text.strip_prefix('+').unwrap_or(text);
        if ["inf", "infinity", "oo", "∞"]
            .iter()
            .any(|name| unsigned.eq_ignore_ascii_case(name))
        {
            return Ok(Self::INFINITY);
        }
        if unsigned.len() > Self::MAX_DIGITS {
            return Err(Error::weight(
                text,
                format!("a number of at most {} digits", Self::MAX_DIGITS),
            ));
        }
        let negative = text.strip_prefix(['-', '−']);
        let magnitude =
            magnitude(negative.unwrap_or(unsigned)).map_err(|why| Error::weight(text, why))?;
        Ok(Self::from_ratio(if negative.is_some() {
            -magnitude
        } else {
            magnitude
        }))
    }
}

/// The common case, without big numbers.
fn short_decimal(text: &[u8]) -> Option<Number> {
    if text.len() > 18 || !text.first()?.is_ascii_digit() {
        return None;
    }
    let (mut numerator, mut denominator): (i64, Option<u64>) = (0, None);
    for &byte in text {
        match byte {
            b'0'..=b'9' => {
                numerator = numerator * 10 + i64::from(byte - b'0');
                denominator = denominator.map(|d| d * 10);
            }
            b'.' if denominator.is_none() => denominator = Some(1),
            _ => return None,
        }
    }
    denominator.map_or(Some(numerator.into()), |denominator| {
        Number::fraction(numerator, denominator)
    })
}

fn magnitude(text: &str) -> Result<RBig, String> {
    if let Some((numerator, denominator)) = text.split_once('/') {
        let denominator = digits(denominator)?;
        if denominator.is_zero() {
            return Err("a denominator other than 0".to_owned());
        }
        return Ok(RBig::from_parts(digits(numerator)?.into(), denominator));
    }
    let (mantissa, exponent) = text.split_once(['e', 'E']).unwrap_or((text, "0"));
    let (whole, places) = mantissa.split_once('.').unwrap_or((mantissa, ""));
    let numerator = IBig::from(digits(&format!("{whole}{places}"))?);
    let size = u32::try_from(digits(
        exponent.strip_prefix(['+', '-']).unwrap_or(exponent),
    )?)
    .ok()
    .filter(|&size| size <= MAX_EXPONENT)
    .ok_or_else(|| format!("an exponent from -{MAX_EXPONENT} to {MAX_EXPONENT}"))?
        as usize;
    let (up, down) = if exponent.starts_with('-') {
        (0, size)
    } else {
        (size, 0)
    };
    Ok(RBig::from_parts(
        numerator * power_of_ten(up),
        power_of_ten(down + places.len()),
    ))
}

fn digits(text: &str) -> Result<UBig, String> {
    let plain = text.bytes().all(|byte| byte.is_ascii_digit());
    plain
        .then(|| text.parse().ok())
        .flatten()
        .ok_or_else(|| FORMS.to_owned())
}

fn power_of_ten(exponent: usize) -> UBig {
    UBig::from(10u8).pow(exponent)
}

/// Writes an integer, else a decimal where a short one is exact, else a fraction.
impl fmt::Display for Number {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if let Some((integer, 1)) = self.to_small_ratio() {
            return write!(f, "{integer}");
        }
        let Some(big) = self.to_ratio() else {
            return f.write_str("inf");
        };
        let (numerator, denominator) = (big.numerator(), big.denominator());
        if denominator.is_one() {
            return write!(f, "{numerator}");
        }
        let scale = power_of_ten(MAX_PLACES);
        if !(&scale % denominator).is_zero() {
            return write!(f, "{numerator}/{denominator}");
        }
        let scaled = (numerator.unsigned_abs() * (scale / denominator)).to_string();
        let padded = format!("{scaled:0>width$}", width = MAX_PLACES + 1);
        let (whole, places) = padded.split_at(padded.len() - MAX_PLACES);
        let sign = if *self < Self::ZERO { "-" } else { "" };
        write!(f, "{sign}{whole}.{}", places.trim_end_matches('0'))
    }
}

impl fmt::Debug for Number {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}
