//! Reads one section of a Mata file.

use itertools::Itertools;
use semiring_core::Boolean;
use series::{Alphabet, Limits};

use super::keys::Keys;
use super::{EPSILON, transitions};
use crate::assembly::{Arc, Assembly, Labels, LineMeter, ONE, Weights};
use crate::bits::BitLabels;
use crate::error::{Result, shown};
use crate::names::Names;
use crate::text::{Fields, numeral, span, unquote};
use crate::{Contents, Error, Format, ReadOptions};

pub(crate) fn read(text: &str, options: &ReadOptions) -> Result<Contents> {
    let text = options.member(&sections(text))?;
    let mut lines = Fields::new(text);
    let kind = lines.next_quoted()?.map_or(text, |fields| fields[0]);
    let mut section = Section {
        text,
        is_bits: is_of_bits(kind)?,
        ..Section::default()
    };
    let mut meter = LineMeter::new(text.len(), &options.limits);
    while let Some(fields) = lines.next_quoted()? {
        meter.line(|| section.parts.bytes())?;
        if fields[0].starts_with('%') {
            section
                .keys
                .take(text, fields[0], &fields[1..], &mut section.parts)?;
        } else {
            section.transition(fields)?;
        }
    }
    Ok(section.finish(&options.limits)?.with_ones_of(options))
}

/// Whether a section with this first line has formulas for labels.
fn is_of_bits(kind: &str) -> Result<bool> {
    match kind.to_ascii_lowercase().as_str() {
        "@nfa" | "@nfa-explicit" | "@dfa" | "@dfa-explicit" => Ok(false),
        "@nfa-bits" | "@dfa-bits" => Ok(true),
        "" => Err(Error::malformed(
            kind,
            "the file is empty; expected a line `@NFA-explicit` first",
        )),
        _ => {
            let message = format!(
                "expected `@NFA`, `@NFA-explicit` or `@NFA-bits`, not {}; interval alphabets, alternating \
                 automata and transducers are not supported",
                shown(kind)
            );
            Err(Error::unsupported(message).at(kind))
        }
    }
}

/// The text cut before each `@` line but the first.
fn sections(text: &str) -> Vec<&str> {
    let opens = |&at: &usize| {
        matches!(
            text[..at].trim_end_matches([' ', '\t']).bytes().last(),
            None | Some(b'\n')
        )
    };
    let cuts = text
        .match_indices('@')
        .map(|(at, _)| at)
        .filter(opens)
        .skip(1);
    [0].into_iter()
        .chain(cuts)
        .chain([text.len()])
        .tuple_windows()
        .map(|(from, to)| &text[from..to])
        .collect()
}

/// Whether a name is a `marker` and a number, as Mata's states and shared subformulas are.
fn is_marked(name: &str, marker: char) -> bool {
    name.strip_prefix(marker).and_then(numeral).is_some()
}

fn shared_subformula(place: &str) -> Error {
    Error::unsupported("shared subformulas are not supported; expand them").at(place)
}

#[derive(Default)]
struct Section<'a> {
    text: &'a str,
    is_bits: bool,
    keys: Keys<'a>,
    parts: Assembly<'a>,
    labels: Names<'a>,
}

impl<'a> Section<'a> {
    fn transition(&mut self, fields: &[&'a str]) -> Result<()> {
        let (source, label, target) = if self.is_bits {
            if !self.keys.names_states && is_marked(fields[0], 'n') {
                return Err(shared_subformula(fields[0]));
            }
            let [source, formula, target] = transitions::with_formula(self.text, fields)?;
            (source, self.labels.plain(formula), target)
        } else {
            let [source, symbol, target] = transitions::explicit(self.text, fields)?;
            (source, self.labels.quoted(symbol), target)
        };
        let source = self.parts.states.quoted(source);
        let target = self.parts.states.quoted(target);
        self.parts.arcs.push(Arc {
            source,
            label,
            target,
            weight: ONE,
        });
        Ok(())
    }

    fn finish(mut self, limits: &Limits) -> Result<Contents> {
        self.keys.finish(self.text, &mut self.parts)?;
        let labels = if self.is_bits {
            self.bit_labels(limits)?
        } else {
            self.explicit_labels()?
        };
        let mut weights = Weights::of(Boolean.into(), Vec::new()).inferred();
        weights.notes = self.keys.notes;
        self.parts.build(Format::Mata, labels, weights, limits)
    }

    fn explicit_labels(&self) -> Result<Labels> {
        let epsilons = self
            .keys
            .epsilons
            .iter()
            .flatten()
            .map(|field| unquote(field))
            .collect_vec();
        let is_letter =
            |name: &str| name != EPSILON && !epsilons.iter().any(|epsilon| epsilon == name);
        let labels = self
            .labels
            .iter()
            .map(|(name, place)| (is_letter(name).then_some(name), place))
            .collect_vec();
        let declared = self.keys.alphabet.iter().map(|field| unquote(field));
        let used = labels.iter().filter_map(|(name, _)| name.map(Into::into));
        let alphabet = Alphabet::new(declared.filter(|name| is_letter(name)).chain(used));
        Labels::named(Some(alphabet), &labels)
    }

    fn bit_labels(&mut self, limits: &Limits) -> Result<Labels> {
        let mut labels = BitLabels::new(&self.keys.alphabet);
        // A formula is never quoted as a whole, so its place is its text.
        for (_, formula) in self.labels.iter() {
            labels.push((formula != EPSILON).then_some(formula), formula)?;
        }
        for (name, place) in labels.undeclared() {
            let has_markers = !self.keys.names_states;
            if has_markers && is_marked(name, 'n') {
                return Err(shared_subformula(place));
            }
            if self.parts.states.has(name) || (has_markers && is_marked(name, 'q')) {
                let message = format!(
                    "{} is a state, and a transition has one target, at its end; write a line for each \
                     target, or if it is a variable, list the variables after `%Alphabet-enum`",
                    shown(name)
                );
                return Err(Error::unsupported(message).at(place));
            }
        }
        for fields in &self.keys.epsilons {
            labels.push_epsilon(span(self.text, fields[0], fields[fields.len() - 1]))?;
        }
        let (labels, note) = labels.split(limits)?;
        self.keys.notes.extend(note);
        Ok(labels)
    }
}
