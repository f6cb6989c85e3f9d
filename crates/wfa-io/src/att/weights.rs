//! The weights of AT&T text: OpenFst's numbers, or over a semiring of the caller's, its own
//! spellings with HFST's escape for a space.

use semiring_core::Notation;

use crate::assembly::Weights;
use crate::carrier::Carrier;
use crate::error::{Result, shown};
use crate::names::Names;
use crate::openfst::weights::{self, Rounding, is_native, literal};
use crate::text::{Sink, Spellings, escape, numeral, unescape};
use crate::{Automaton, Error, Note, ReadOptions, WriteOptions};

fn own_semiring(options: &ReadOptions) -> Option<&Carrier> {
    options.semiring.as_ref().filter(|given| given.is_own())
}

pub(super) fn could_be_weight(field: &str, options: &ReadOptions) -> bool {
    match own_semiring(options) {
        Some(own) => own.parse(&unescape(field)).is_ok(),
        None => literal(field).is_ok(),
    }
}

pub(super) fn interpret(fields: &Names<'_>, options: &ReadOptions) -> Result<Weights> {
    if let Some(own) = own_semiring(options) {
        let value = |(field, place)| {
            own.parse(&unescape(field))
                .map_err(|why| Error::malformed(place, why))
        };
        let values = fields.iter().map(value).collect::<Result<_>>()?;
        return Ok(Weights::of(own.clone(), values));
    }
    let number = |(field, place)| {
        let number = literal(field).map_err(|why| Error::malformed(place, why))?;
        Ok((number, place))
    };
    let numbers = fields.iter().map(number).collect::<Result<_>>()?;
    weights::interpret(numbers, options.semiring.as_ref())
}

/// The field for each weight. If `pointed`, a whole number gets a decimal point.
pub(super) fn weight_fields<'a>(
    automaton: &'a Automaton,
    pointed: bool,
    options: &WriteOptions,
    sink: &mut Sink<'_>,
) -> Result<Spellings<'a, String>> {
    let s = automaton.semiring();
    let mut rounding = Rounding::new(s, options);
    let spellings = Spellings::new(automaton, |weight| {
        if s.is_own() {
            return own_field(&s.format(weight));
        }
        let text = rounding.float(weight)?.to_string();
        Ok(if pointed && numeral(&text).is_some() {
            text + ".0"
        } else {
            text
        })
    })?;
    rounding.report(sink);
    if !is_native(s) {
        sink.note(Note::read_over(
            "AT&T text names no semiring, and OpenFst assumes costs",
            s.name(),
        ));
    }
    Ok(spellings)
}

fn own_field(spelling: &str) -> Result<String> {
    if unescape(spelling) != spelling {
        return Err(Error::unsupported(format!(
            "AT&T text cannot spell the weight {}; write `wfa`",
            shown(spelling)
        )));
    }
    Ok(escape(spelling))
}
