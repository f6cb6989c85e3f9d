//! What a picture shows, in words.

use std::collections::BTreeMap;

use itertools::Itertools;
use semiring_core::{Notation, Semiring, Value};
use series::Limits;

use super::letters::{letter_set, visible};
use crate::bits::Formulas;
use crate::error::Result;
use crate::text::class_bundles;
use crate::{Automaton, Contents, Error, ErrorKind, Remedy};

/// Lines of text, with no control character.
pub(super) type Label = Vec<String>;

const MOST_CHARACTERS: usize = 48;
const MOST_LINES: usize = 6;

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Link {
    Transition(usize, usize),
    /// From a state to the next larger one.
    Cover(usize, usize),
    Initial(usize),
    Final(usize),
}

pub(super) struct Graph {
    pub(super) states: Vec<Label>,
    pub(super) links: Vec<(Link, Label)>,
    pub(super) is_ordered: bool,
    pub(super) is_abridged: bool,
}

impl Graph {
    pub(super) fn new(
        document: &Contents,
        (most_states, most_arrows): (usize, usize),
    ) -> Result<Self> {
        let automaton = &document.automaton;
        let pairs = automaton
            .all_arcs()
            .map(|(source, _, target, _)| (source, target));
        let states = automaton.state_count();
        if states > most_states || pairs.unique().nth(most_arrows).is_some() {
            let message = format!(
                "a picture in this format has at most {most_states} states and {most_arrows} arrows, and this \
                 automaton of {states} states has more"
            );
            let advice = "write `dot` for Graphviz, or make it smaller first";
            return Err(Error::new(ErrorKind::Limit, message).advise(advice, Remedy::FewerStates));
        }
        let covers = document.order.iter().flatten();
        let mut links = covers
            .map(|(low, high)| (Link::Cover(low.index(), high.index()), Vec::new()))
            .collect_vec();
        let mut formulas = Formulas::new(automaton, "true", &Limits::default());
        for source in 0..states {
            let bundles = match &mut formulas {
                Some(formulas) => formulas.of(source as u32)?,
                None => class_bundles(automaton, source as u32)
                    .into_iter()
                    .map(|(target, weight, classes)| {
                        (letter_set(automaton.classes(), &classes), target, weight)
                    })
                    .collect(),
            };
            let mut by_target: BTreeMap<usize, Label> = BTreeMap::new();
            for (letters, target, weight) in bundles {
                let line = [letters].into_iter().chain(shown(automaton, weight));
                by_target
                    .entry(target as usize)
                    .or_default()
                    .push({ line }.join(" | "));
            }
            links.extend(
                by_target
                    .into_iter()
                    .map(|(target, label)| (Link::Transition(source, target), label)),
            );
        }
        let initial = automaton
            .initial_states()
            .map(|(state, weight)| (Link::Initial(state.index()), weight));
        let finals = automaton
            .final_states()
            .map(|(state, weight)| (Link::Final(state.index()), weight));
        links.extend(
            initial
                .chain(finals)
                .map(|(link, weight)| (link, Vec::from_iter(shown(automaton, weight)))),
        );

        let name = |state| {
            document
                .state_name(state)
                .split('\n')
                .map(visible)
                .collect()
        };
        let mut states: Vec<Label> = automaton.states().map(name).collect();
        let labels = states
            .iter_mut()
            .chain(links.iter_mut().map(|link| &mut link.1));
        let is_abridged = labels.map(abridge).filter(|&was_cut| was_cut).count() > 0;
        Ok(Self {
            states,
            links,
            is_ordered: document.order.is_some(),
            is_abridged,
        })
    }
}

/// A weight, unless it is one.
fn shown(automaton: &Automaton, weight: &Value) -> Option<String> {
    let s = automaton.semiring();
    let is_infinite = weight.as_number().is_some_and(|number| !number.is_finite());
    (!s.is_one(weight)).then(|| {
        if is_infinite {
            "∞".to_owned()
        } else {
            visible(&s.format(weight))
        }
    })
}

/// Folds long lines and drops the last of too many. Says whether it dropped any.
fn abridge(label: &mut Label) -> bool {
    let fold = |line: &String| {
        line.chars()
            .chunks(MOST_CHARACTERS)
            .into_iter()
            .map(String::from_iter)
            .collect_vec()
    };
    *label = label.iter().flat_map(fold).collect();
    let is_long = label.len() > MOST_LINES;
    if is_long {
        label.truncate(MOST_LINES);
        label[MOST_LINES - 1].push('…');
    }
    is_long
}
