use itertools::Itertools;
use semiring_core::{Boolean, Semiring};
use series::Alphabet;

use crate::assembly::{Arc, Assembly, Labels, ONE, Weights};
use crate::bits::{self, Formula, OPERATORS};
use crate::error::{Result, shown};
use crate::names::Names;
use crate::text::{Fields, end_of, numeral, span, unquote};
use crate::{Contents, Error, Format, ReadOptions};

/// How Mata prints its own epsilon.
const EPSILON: &str = "4294967295";

pub(crate) fn read(text: &str, options: &ReadOptions) -> Result<Contents> {
    let text = options.member(&sections(text))?;
    let mut lines = Fields::new(text);
    let kind = lines.next_quoted()?.map_or(text, |fields| fields[0]);
    let is_bits = match kind.to_ascii_lowercase().as_str() {
        "@nfa" | "@nfa-explicit" | "@dfa" | "@dfa-explicit" => false,
        "@nfa-bits" | "@dfa-bits" => true,
        _ => {
            let message = format!(
                "expected `@NFA`, `@NFA-explicit` or `@NFA-bits`, not {}; interval alphabets, alternating \
                 automata and transducers are not supported",
                shown(kind)
            );
            return Err(Error::unsupported(message).at(kind));
        }
    };
    let mut section = Section {
        text,
        is_bits,
        ..Section::default()
    };
    while let Some(fields) = lines.next_quoted()? {
        if fields[0].starts_with('%') {
            section.key(fields[0], &fields[1..])
        } else {
            section.arc(fields)
        }?;
    }
    let mut document = section.finish(options)?;
    // Built as a language first, so that a repeated line counts once in every semiring.
    if let Some(semiring) = &options.semiring {
        document.automaton = document
            .automaton
            .map_weights(semiring.clone(), |_| semiring.one());
        document.inferred = false;
    }
    Ok(document)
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

#[derive(Default)]
struct Section<'a> {
    text: &'a str,
    is_bits: bool,
    names_states: bool,
    parts: Assembly<'a>,
    labels: Names<'a>,
    declared: Vec<&'a str>,
    epsilons: Vec<&'a str>,
    /// Sets of states that wait until all states are known, and whether each is of final states.
    sets: Vec<(Formula, bool)>,
}

impl<'a> Section<'a> {
    fn key(&mut self, key: &'a str, values: &[&'a str]) -> Result<()> {
        let whole = || span(self.text, values[0], values[values.len() - 1]);
        match key.to_ascii_lowercase().as_str() {
            name @ ("%initial" | "%final") => {
                let is_formula = |field: &&str| {
                    matches!(field.trim_start_matches('\\'), "true" | "false")
                        || (!field.starts_with('"') && field.contains(OPERATORS))
                };
                let Assembly {
                    states,
                    initial,
                    finals,
                    ..
                } = &mut self.parts;
                if values.iter().any(is_formula) {
                    self.sets.push((
                        Formula::parse(whole(), |name| states.quoted(name))?,
                        name == "%final",
                    ));
                } else {
                    let list = if name == "%final" { finals } else { initial };
                    list.extend(values.iter().map(|field| (states.quoted(field), ONE)));
                }
            }
            "%states" | "%states-enum" | "%states-auto" => {
                self.names_states = true;
                values
                    .iter()
                    .for_each(|field| _ = self.parts.states.quoted(field));
            }
            "%alphabet" | "%alphabet-enum" => self.declared.extend(values),
            "%epsilon" if self.is_bits && !values.is_empty() => self.epsilons.push(whole()),
            "%epsilon" => self.epsilons.extend(values),
            // Mata allows any other key, and none changes the language.
            _ => {}
        }
        Ok(())
    }

    fn arc(&mut self, fields: &[&'a str]) -> Result<()> {
        let (source, label, target) = match *fields {
            _ if self.is_bits => self.split_at_formula(fields)?,
            [source, label, target] => (source, self.labels.quoted(label), target),
            _ => {
                let place = fields
                    .get(3)
                    .copied()
                    .unwrap_or(end_of(fields[fields.len() - 1]));
                return Err(Error::malformed(place, "expected `source symbol target`"));
            }
        };
        let (source, target) = (
            self.parts.states.quoted(source),
            self.parts.states.quoted(target),
        );
        self.parts.arcs.push(Arc {
            source,
            label,
            target,
            weight: ONE,
        });
        Ok(())
    }

    fn split_at_formula(&mut self, fields: &[&'a str]) -> Result<(&'a str, u32, &'a str)> {
        let (first, last) = (fields[0], fields[fields.len() - 1]);
        let source = if first.starts_with('"') {
            first
        } else {
            first.split(OPERATORS).next().unwrap_or(first)
        };
        let target = if last.starts_with('"') {
            last
        } else {
            last.rsplit(OPERATORS).next().unwrap_or(last)
        };
        let line = span(self.text, first, last);
        let between = line.get(source.len()..line.len() - target.len());
        let formula = between
            .unwrap_or("")
            .trim_matches(|c: char| c == '&' || c.is_whitespace());
        if !self.names_states && source.strip_prefix('n').and_then(numeral).is_some() {
            return Err(
                Error::unsupported("shared subformulas are not supported; expand them").at(source),
            );
        }
        if source.is_empty() || target.is_empty() || formula.is_empty() {
            return Err(Error::malformed(line, "expected `source formula target`"));
        }
        Ok((source, self.labels.plain(formula), target))
    }

    fn finish(mut self, options: &ReadOptions) -> Result<Contents> {
        for (formula, is_final) in &self.sets {
            let states = formula.singletons(&self.parts.states.codes().collect_vec());
            let list = if *is_final {
                &mut self.parts.finals
            } else {
                &mut self.parts.initial
            };
            list.extend(states.into_iter().map(|state| (state, ONE)));
        }
        let is_letter =
            |name: &&str| *name != EPSILON && !self.epsilons.iter().any(|e| unquote(e) == *name);
        let labels = self
            .labels
            .iter()
            .map(|(name, place)| (Some(name).filter(is_letter), place))
            .collect_vec();
        let labels = if self.is_bits {
            bits::labels(&labels, &self.declared, false, &options.limits)?
        } else {
            let declared = self
                .declared
                .iter()
                .map(|field| unquote(field))
                .filter(|name| is_letter(&&**name));
            let used = labels.iter().filter_map(|label| label.0.map(Into::into));
            Labels::named(Some(Alphabet::new(declared.chain(used))), &labels)?
        };
        let weights = Weights::of(Boolean.into(), Vec::new()).inferred();
        self.parts
            .build(Format::Mata, labels, weights, &options.limits)
    }
}
