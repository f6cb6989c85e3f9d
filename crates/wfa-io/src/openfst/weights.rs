//! Between `f32` and exact numbers.

use semiring_core::{Boolean, Notation, Number, Semiring, Value};

use crate::assembly::Weights;
use crate::carrier::Carrier;
use crate::error::{Result, shown};
use crate::text::Sink;
use crate::{Error, Note, Remedy, WriteOptions};

/// The shortest decimal that rounds to `float`. `None` for NaN and negative infinity.
pub(crate) fn shortest(float: f32) -> Option<Number> {
    // `Display` gives the shortest digits, and never an exponent.
    (float + 0.0).to_string().parse().ok()
}

/// The number that a weight of AT&T text stands for: the [`shortest`] one if it is OpenFst's
/// nine-digit print of an `f32`, and otherwise exactly what it says.
pub(crate) fn literal(text: &str) -> std::result::Result<Number, semiring_core::Error> {
    if let Some(digits) = text
        .strip_prefix("0x")
        .and_then(|digits| u64::from_str_radix(digits, 16).ok())
    {
        return Ok(digits.into());
    }
    let mantissa = text
        .bytes()
        .take_while(|byte| !byte.eq_ignore_ascii_case(&b'e'));
    let digits = mantissa
        .filter(u8::is_ascii_digit)
        .skip_while(|&digit| digit == b'0')
        .count();
    // Six digits always survive an `f32`, and OpenFst never prints ten.
    let printed = |float: &f32| float.is_normal() && is_print(text, *float);
    let float = (7..=9)
        .contains(&digits)
        .then(|| text.parse().ok().filter(printed))
        .flatten();
    float.and_then(shortest).map_or_else(|| text.parse(), Ok)
}

/// Whether `text` is within half a unit of the ninth digit of `float`.
fn is_print(text: &str, float: f32) -> bool {
    let float = f64::from(float);
    let unit = 10_f64.powi(float.abs().log10().floor() as i32 - 8);
    text.parse::<f64>()
        .is_ok_and(|value| (value - float).abs() <= 0.500_001 * unit)
}

/// Whether the semiring's zero and one are OpenFst's, or it has no other weights.
pub(crate) fn is_native(semiring: &Carrier) -> bool {
    if semiring.is_own() {
        return false;
    }
    let is_costs =
        semiring.zero() == Number::INFINITY.into() && semiring.one() == Number::ZERO.into();
    is_costs || *semiring == Boolean.into()
}

/// The weights of an OpenFst file, each with its place. `Infinity` alone only marks states as not
/// final.
pub(crate) fn interpret(numbers: Vec<(Number, &str)>, given: Option<&Carrier>) -> Result<Weights> {
    let boolean = Boolean.into();
    if given.is_none() && numbers.iter().any(|entry| entry.0.is_finite()) {
        return Ok(Weights::costs(
            numbers.into_iter().map(|entry| entry.0).collect(),
        ));
    }
    let s = given.unwrap_or(&boolean);
    let value = |(number, place): (Number, &str)| match Value::from(number.clone()) {
        value if s.contains(&value) => Ok(value),
        _ if !number.is_finite() => Ok(s.zero()),
        _ if *s != boolean => s
            .parse(&number.to_string())
            .map_err(|why| Error::malformed(place, why)),
        _ if number == Number::ZERO => Ok(s.one()),
        _ => Err(
            Error::malformed(place, format!("the cost {number} is not Boolean"))
                .advise("give no semiring", Remedy::NoSemiring),
        ),
    };
    let weights = Weights::of(
        s.clone(),
        numbers.into_iter().map(value).collect::<Result<_>>()?,
    );
    Ok(if given.is_none() {
        weights.inferred()
    } else {
        weights
    })
}

/// Turns weights into `f32`, and keeps one example of those that change.
pub(crate) struct Rounding<'a> {
    semiring: &'a Carrier,
    allowed: bool,
    changed: Option<String>,
}

impl<'a> Rounding<'a> {
    pub(crate) fn new(semiring: &'a Carrier, options: &WriteOptions) -> Self {
        Self {
            semiring,
            allowed: options.rounding,
            changed: None,
        }
    }

    pub(crate) fn float(&mut self, weight: &Value) -> Result<f32> {
        let text = shown(&self.semiring.format(weight));
        let Some(number) = weight.as_number() else {
            return Err(Error::unsupported(format!(
                "OpenFst's weights are numbers, and {text} is not; write `wfa`"
            )));
        };
        let float = self
            .semiring
            .format(weight)
            .parse()
            .unwrap_or(number.to_f64() as f32);
        if shortest(float).as_ref() == Some(number) {
            return Ok(float);
        }
        if !self.allowed || !float.is_finite() {
            let error =
                Error::unsupported(format!("OpenFst cannot hold the weight {text} exactly"));
            return Err(error.advise("write `wfa`, or allow rounding", Remedy::Rounding));
        }
        self.changed
            .get_or_insert_with(|| format!("weights were rounded, such as {text} to {float}"));
        Ok(float)
    }

    pub(crate) fn report(self, sink: &mut Sink<'_>) {
        if let Some(text) = self.changed {
            sink.note(Note::new(text));
        }
    }
}
