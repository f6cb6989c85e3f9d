//! The weights of AT&T text: OpenFst's numbers, or over a semiring of the caller's, its own
//! spellings with HFST's escape for a space.

use semiring_core::{Notation, Semiring};

use crate::assembly::Weights;
use crate::carrier::Carrier;
use crate::error::{Result, shown};
use crate::names::Names;
use crate::openfst::Started;
use crate::openfst::floats::{literal, six_decimals_literal};
use crate::openfst::weights::{self, Rounding, is_native};
use crate::text::{Piece, Sink, Spellings, escape, numeral, unescape};
use crate::{Error, Note, ReadOptions, WriteOptions};

/// What `fstprint` writes as the weight of a state that is not final. We spell an infinite weight
/// `inf`, so the two stay apart.
const NOT_FINAL: &str = "Infinity";

/// How the tool that wrote a file prints a float.
#[derive(Clone, Copy)]
pub(super) enum Floats {
    /// As OpenFst does.
    NineDigits,
    /// As HFST does.
    SixDecimals,
}

pub(super) fn has_six_decimals(field: &str) -> bool {
    field.split_once('.').is_some_and(|(_, decimals)| {
        decimals.len() == 6 && decimals.bytes().all(|byte| byte.is_ascii_digit())
    })
}

/// The code of the weight with which a final line says that its state is not final.
pub(super) fn not_final_mark(fields: &Names<'_>, options: &ReadOptions) -> Option<u32> {
    if own_semiring(options).is_some_and(|own| own.parse(NOT_FINAL).is_ok()) {
        return None;
    }
    let code = fields.iter().position(|(field, _)| field == NOT_FINAL)?;
    Some(code as u32)
}

fn own_semiring(options: &ReadOptions) -> Option<&Carrier> {
    options.semiring.as_ref().filter(|given| given.is_own())
}

pub(super) fn could_be_weight(field: &str, options: &ReadOptions) -> bool {
    match own_semiring(options) {
        Some(own) => own.parse(&unescape(field)).is_ok(),
        None => literal(field).is_ok(),
    }
}

pub(super) fn interpret(
    fields: &Names<'_>,
    floats: Floats,
    options: &ReadOptions,
) -> Result<Weights> {
    if let Some(own) = own_semiring(options) {
        let value = |(field, place)| match own.parse(&unescape(field)) {
            Ok(value) => Ok(value),
            Err(_) if field == NOT_FINAL => Ok(own.zero()),
            Err(why) => Err(Error::malformed(place, why)),
        };
        let values = fields.iter().map(value).collect::<Result<_>>()?;
        return Ok(Weights::of(own.clone(), values));
    }
    let parse = match floats {
        Floats::NineDigits => literal,
        Floats::SixDecimals => six_decimals_literal,
    };
    let number = |(field, place)| {
        let number = parse(field).map_err(|why| Error::malformed(place, why))?;
        Ok((number, place))
    };
    let numbers = fields.iter().map(number).collect::<Result<_>>()?;
    weights::interpret(numbers, options.semiring.as_ref())
}

/// The field for each weight, after its tab. If `pointed`, a whole number gets a decimal point.
pub(super) fn weight_fields<'a>(
    started: &'a Started<'_>,
    pointed: bool,
    options: &WriteOptions,
    sink: &mut Sink<'_>,
) -> Result<Spellings<'a, Piece>> {
    let s = started.automaton.semiring();
    let mut rounding = Rounding::new(s, options);
    let spellings = Spellings::of(s, started.weights(), |weight| {
        let text = if s.is_own() {
            own_field(&s.format(weight))?
        } else {
            rounding.decimal(weight)?
        };
        let needs_point = pointed && !s.is_own() && numeral(&text).is_some();
        let point = if needs_point { ".0" } else { "" };
        Ok(Piece::new(&format!("\t{text}{point}")))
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
