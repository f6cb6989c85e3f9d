use semiring_core::{Boolean, MinPlus, MinSum, Notation, Number, Semiring, Tropical, Value};

use super::ONE;
use crate::carrier::Carrier;
use crate::error::Result;
use crate::{Automaton, Contents, Error, Format, Note, Remedy, note};

/// A file's semiring, and the value of each weight code.
pub(crate) struct Weights {
    pub(crate) semiring: Carrier,
    pub(super) values: Vec<Value>,
    inferred: bool,
    pub(crate) notes: Vec<Note>,
}

impl Weights {
    /// Reads each text, which comes with its place, as a weight of `semiring`.
    pub(crate) fn parse<'a>(
        semiring: Carrier,
        texts: impl Iterator<Item = (&'a str, &'a str)>,
    ) -> Result<Self> {
        let values = texts.map(|(text, place)| {
            semiring
                .parse(text)
                .map_err(|why| Error::malformed(place, why))
        });
        Ok(Self::of(semiring.clone(), values.collect::<Result<_>>()?))
    }

    pub(crate) fn of(semiring: Carrier, values: Vec<Value>) -> Self {
        Self {
            semiring,
            values,
            inferred: false,
            notes: Vec::new(),
        }
    }

    /// Costs, in the narrowest semiring that holds them all.
    pub(crate) fn costs(costs: Vec<Number>) -> Self {
        let semiring = if costs.iter().all(|cost| Tropical.contains(cost)) {
            Tropical.into()
        } else if costs.iter().all(|cost| MinSum.contains(cost)) {
            MinSum.into()
        } else {
            MinPlus.into()
        };
        Self::of(semiring, costs.into_iter().map(Value::from).collect()).inferred()
    }

    /// The weights of a format that names no semiring: those of `given`, else costs, else Boolean.
    pub(crate) fn infer<'a>(
        given: Option<&Carrier>,
        texts: impl Iterator<Item = (&'a str, &'a str)>,
    ) -> Result<Self> {
        if let Some(semiring) = given {
            return Self::parse(semiring.clone(), texts);
        }
        let cost = |(text, place): (&str, &str)| {
            text.parse().map_err(|why| {
                Error::malformed(place, why).advise("or name the semiring", Remedy::Semiring(None))
            })
        };
        let costs: Vec<Number> = texts.map(cost).collect::<Result<_>>()?;
        if costs.is_empty() {
            return Ok(Self::of(Boolean.into(), Vec::new()).inferred());
        }
        let mut weights = Self::costs(costs);
        let name = weights.semiring.name();
        weights.notes.push(Note::advising(
            format!("the weights are taken as costs (`{name}`); choose a semiring"),
            Remedy::Semiring(None),
        ));
        Ok(weights)
    }

    /// The same costs in the narrowest semiring.
    pub(crate) fn narrowed(self) -> Self {
        Self::costs(
            self.values
                .iter()
                .filter_map(|value| value.as_number().cloned())
                .collect(),
        )
    }

    pub(crate) fn note_if_ignored(&mut self, given: Option<&Carrier>) {
        if given.is_some_and(|given| *given != self.semiring) {
            let text = format!(
                "the file names its own semiring, `{}`, so the given one is ignored; give none",
                self.semiring.name()
            );
            self.notes.push(Note::advising(text, Remedy::NoSemiring));
        }
    }

    pub(crate) fn inferred(self) -> Self {
        Self {
            inferred: true,
            ..self
        }
    }

    #[inline]
    pub(crate) fn value(&self, code: u32) -> Value {
        if code == ONE {
            self.semiring.one()
        } else {
            self.values[code as usize].clone()
        }
    }

    pub(crate) fn document(self, format: Format, automaton: Automaton) -> Contents {
        Contents {
            format: Some(format),
            inferred: self.inferred,
            note_texts: note::texts(&self.notes),
            notes: self.notes,
            ..Contents::new(automaton)
        }
    }
}
