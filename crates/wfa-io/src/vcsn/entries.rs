//! Entries, such as `<2>[a-c], d`, which label the edges of both daut and dot.

use std::collections::BTreeMap;

use itertools::Itertools;
use series::storage::Classes;
use series::{Expression, Letter, Limits};
use wfa_kernel::{Lists, Meter};

use super::context::Context;
use super::letters::{Class, Cursor};
use crate::assembly::{Arc, Assembly, EPSILON, Labels, ONE};
use crate::error::{Result, shown};
use crate::names::Names;
use crate::text::Spellings;
use crate::{Automaton, Contents, Error, Format, Note, ReadOptions};

/// What an arc costs at the peak, here and in the draft of the automaton.
const ARC_BYTES: usize = 3 * size_of::<Arc>();

/// The edges read so far.
pub(super) struct Edges<'a> {
    pub(super) context: Context,
    pub(super) parts: Assembly<'a>,
    labels: Names<'a>,
    weights: Names<'a>,
    pub(super) notes: Vec<Note>,
    meter: Meter,
}

impl<'a> Edges<'a> {
    pub(super) fn new(limits: &Limits) -> Self {
        Self {
            context: Context::default(),
            parts: Assembly::default(),
            labels: Names::default(),
            weights: Names::default(),
            notes: Vec::new(),
            meter: Meter::new(limits, "reading"),
        }
    }

    /// An edge from `None` makes its target initial, and one to `None` makes its source final. The
    /// entry may be a copy of the text at `place`.
    pub(super) fn add(
        &mut self,
        source: Option<u32>,
        target: Option<u32>,
        entry: &str,
        place: &'a str,
    ) -> Result<()> {
        let mut cursor = Cursor(entry);
        let within = |part: &str| {
            let offset = part.as_ptr().addr() - entry.as_ptr().addr();
            place
                .get(offset..)
                .filter(|_| place.len() == entry.len())
                .unwrap_or(place)
        };
        loop {
            self.meter.check(0, self.parts.arcs.len() * ARC_BYTES)?;
            let weight = cursor
                .skip_space()
                .weight()
                .map_err(|error| error.at(within(cursor.0)))?;
            let weight = weight.map_or(ONE, |text| {
                self.weights.code(text.to_owned().into(), within(text))
            });
            let start = *cursor.skip_space();
            if !(cursor.0.is_empty() || cursor.0.starts_with(',') || cursor.eat("\\e")) {
                cursor
                    .class(self.context.words)
                    .map_err(|error| error.at(within(start.0)))?;
            }
            let label = cursor.since(start);
            match (source, target, matches!(label, "" | "\\e" | "ε")) {
                (Some(source), Some(target), _) => {
                    let label = self.labels.code(label.to_owned().into(), within(label));
                    self.parts.arcs.push(Arc {
                        source,
                        label,
                        target,
                        weight,
                    });
                }
                (None, Some(state), true) => self.parts.initial.push((state, weight)),
                (Some(state), None, true) => self.parts.finals.push((state, weight)),
                _ => {
                    return Err(Error::malformed(
                        place,
                        "an initial or final edge has one state, and at most a weight",
                    ));
                }
            }
            if cursor.skip_space().0.is_empty() {
                return Ok(());
            } else if !cursor.eat(",") || cursor.0.trim().is_empty() {
                let message = "expected a comma between labels; a letter of several characters goes in single quotes";
                return Err(Error::malformed(within(cursor.0), message));
            }
        }
    }

    pub(super) fn finish(mut self, format: Format, options: &ReadOptions) -> Result<Contents> {
        let class = |(text, _)| {
            (!matches!(text, "" | "\\e" | "ε")).then(|| Cursor(text).class(self.context.words))
        };
        let classes: Vec<Option<Class<'_>>> = self
            .labels
            .iter()
            .map(class)
            .map(Option::transpose)
            .try_collect()?;
        let alphabet = self
            .context
            .alphabet
            .clone()
            .unwrap_or_else(|| Class::alphabet(classes.iter().flatten()));
        let mut members = Lists::default();
        for (class, (_, place)) in classes.iter().zip(self.labels.iter()) {
            self.meter.check(0, members.bytes())?;
            match class
                .as_ref()
                .map(|class| class.letters(&alphabet).map_err(|error| error.at(place)))
            {
                Some(letters) => {
                    members.push_list(letters?.iter().map(|letter| letter.index() as u32))
                }
                None => members.push_list([EPSILON]),
            }
        }
        let mut weights = self
            .context
            .weights(&self.weights, options.semiring.as_ref())?;
        weights.notes.extend(self.notes);
        self.parts.build(
            format,
            Labels {
                classes: Classes::discrete(alphabet),
                members,
            },
            weights,
            &options.limits,
        )
    }
}

/// Each weight of an automaton in angle brackets.
pub(super) fn weights(automaton: &Automaton) -> Result<Spellings<'_, String>> {
    Spellings::new(automaton, |weight| {
        match Expression::spell_weight(automaton.semiring(), weight) {
            text if text[1..text.len() - 1].contains(['>', '⟩', '#']) || text.contains("//") => {
                Err(Error::unsupported(format!(
                    "Vcsn cannot spell the weight {}; write `wfa`",
                    shown(&text)
                )))
            }
            text => Ok(text),
        }
    })
}

/// The entry for each target of a state.
pub(super) fn entries(
    automaton: &Automaton,
    state: u32,
    weights: &Spellings<'_, String>,
) -> Vec<(u32, String)> {
    let alphabet = automaton.alphabet();
    let bytes = |letters: &[Letter]| {
        letters
            .iter()
            .all(|&letter| alphabet.name(letter).len() == 1)
    };
    let mut by_target: BTreeMap<u32, Vec<String>> = BTreeMap::new();
    for (target, weight, letters) in crate::text::bundles(automaton, state) {
        let (items, weight) = (
            by_target.entry(target).or_default(),
            weights.get(weight).map_or("", String::as_str),
        );
        // Where letters may be strings, `[ab]` would be one letter.
        if letters.len() > 2 && alphabet.len() < 128 && bytes(&alphabet.letters().collect_vec()) {
            items.push(format!("{weight}[{}]", alphabet.spell_class(&letters)));
        } else {
            items.extend(
                letters
                    .iter()
                    .map(|&letter| format!("{weight}{}", alphabet.spell_class(&[letter]))),
            );
        }
    }
    by_target
        .into_iter()
        .map(|(target, items)| (target, items.join(", ")))
        .collect()
}
