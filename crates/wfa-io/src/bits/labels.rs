//! From the labels of a file over bits to its alphabet and its classes of letters.

use biodivine_lib_bdd::{Bdd, BddVariable, BddVariableSet};
use hashbrown::HashMap;
use itertools::Itertools;
use series::{Alphabet, Limits, Meter};
use wfa_kernel::Lists;

use super::{Formula, minterms};
use crate::assembly::{EPSILON, Labels};
use crate::error::{Result, shown};
use crate::names::Names;
use crate::{Error, Note};

/// The memory of a node of a finished diagram.
const BYTES_PER_NODE: usize = 12;

/// The labels of a file, as they are parsed.
pub(crate) struct BitLabels<'a> {
    variables: Names<'a>,
    /// The first this many variables were declared.
    declared: usize,
    /// Each label with its place. `None` is the empty word.
    labels: Vec<(Option<Formula>, &'a str)>,
    /// A label that implies one of these formulas is the empty word too.
    epsilons: Vec<Formula>,
}

impl<'a> BitLabels<'a> {
    /// The `declared` variables count even if they occur nowhere.
    pub(crate) fn new(declared: &[&'a str]) -> Self {
        let mut variables = Names::default();
        for field in declared {
            variables.quoted(field);
        }
        Self {
            declared: variables.len(),
            variables,
            labels: Vec::new(),
            epsilons: Vec::new(),
        }
    }

    fn parse(&mut self, text: &'a str, place: &'a str) -> Result<Formula> {
        let parsed = Formula::parse(text, |_| false, |name| self.variables.quoted(name));
        // A label with escapes is a copy, so an error in it points at its start.
        let is_in_place = place.as_bytes().as_ptr_range().contains(&text.as_ptr());
        parsed.map_err(|error| if is_in_place { error } else { error.at(place) })
    }

    /// Adds the next label: a formula, or with `None` the empty word.
    pub(crate) fn push(&mut self, text: Option<&'a str>, place: &'a str) -> Result<()> {
        let formula = text.map(|text| self.parse(text, place)).transpose()?;
        self.labels.push((formula, place));
        Ok(())
    }

    /// Makes each label that implies this formula the empty word.
    pub(crate) fn push_epsilon(&mut self, text: &'a str) -> Result<()> {
        let formula = self.parse(text, text)?;
        self.epsilons.push(formula);
        Ok(())
    }

    /// The variables that were not declared, each with the place where it first occurs.
    pub(crate) fn undeclared(&self) -> impl Iterator<Item = (&str, &'a str)> {
        self.variables.iter().skip(self.declared)
    }

    /// The classes of each label, with a note if one is partly the empty word.
    pub(crate) fn split(&self, limits: &Limits) -> Result<(Labels, Option<Note>)> {
        let limits = &limits.started();
        let names = self.variables.iter().map(|(name, _)| name).collect_vec();
        let last_place = self.variables.iter().last().map_or("", |(_, place)| place);
        let all = Alphabet::bits(names.iter().copied())
            .map_err(|why| Error::malformed(last_place, why))?;
        let order = all.variables().unwrap_or_default();
        let numbers: HashMap<&str, usize> = order.iter().map(String::as_str).zip(0..).collect();
        let places = names
            .iter()
            .map(|name| BddVariable::from_index(numbers[name]))
            .collect_vec();
        let space = BddVariableSet::new_anonymous(order.len() as u16);

        let mut meter = Meter::new(limits, "reading the bit formulas");
        let mut bytes = 0;
        let mut to_bdd = |formula: &Formula| -> Result<Bdd> {
            let diagram = formula.to_bdd(&space, &places, limits)?;
            bytes += BYTES_PER_NODE * diagram.size();
            meter.check(0, bytes)?;
            Ok(diagram)
        };
        let epsilons: Vec<Bdd> = self.epsilons.iter().map(&mut to_bdd).try_collect()?;
        let mut diagrams = Vec::new();
        let mut is_empty_word = Vec::new();
        for (formula, _) in &self.labels {
            let diagram = formula.as_ref().map(&mut to_bdd).transpose()?;
            let letters = diagram.filter(|diagram| !implies_one_of(diagram, &epsilons));
            is_empty_word.push(letters.is_none());
            diagrams.push(letters.unwrap_or_else(|| space.mk_false()));
        }

        let markers = self
            .markers(&is_empty_word)
            .into_iter()
            .map(|code| places[code as usize]);
        let markers = markers.map(BddVariable::to_index).sorted().collect_vec();
        let kept = (0..order.len()).filter(|number| !markers.contains(number));
        let alphabet = Alphabet::bits(kept.map(|number| &order[number]))?;
        let variable_of = |number| number - markers.partition_point(|&marker| marker < number);
        let Labels { classes, members } =
            minterms::split(alphabet, &diagrams, variable_of, limits)?;

        let mut with_epsilons = Lists::default();
        for (classes, is_empty_word) in members.iter().zip(is_empty_word) {
            with_epsilons.push_list(
                if is_empty_word { &[EPSILON] } else { classes }
                    .iter()
                    .copied(),
            );
        }
        let is_marker = |epsilon: &&Bdd| {
            epsilon
                .support_set()
                .iter()
                .all(|variable| markers.contains(&variable.to_index()))
        };
        let of_letters = epsilons
            .iter()
            .filter(|epsilon| !is_marker(epsilon))
            .collect_vec();
        let labels = Labels {
            classes,
            members: with_epsilons,
        };
        Ok((labels, self.note_on_overlap(&diagrams, &of_letters)))
    }

    /// The names that only mark the empty word, as `eps` does after `%Epsilon eps`. They are no
    /// variables of the letters.
    fn markers(&self, is_empty_word: &[bool]) -> Vec<u32> {
        let of_letters = self
            .labels
            .iter()
            .zip(is_empty_word)
            .filter(|(_, is_empty)| !**is_empty);
        let formulas = of_letters.filter_map(|((formula, _), _)| formula.as_ref());
        let is_of_letters = |code: u32| formulas.clone().any(|f| f.variables().any(|v| v == code));
        let lone = self
            .epsilons
            .iter()
            .filter_map(|epsilon| epsilon.variables().exactly_one().ok());
        lone.unique()
            .filter(|&code| code as usize >= self.declared && !is_of_letters(code))
            .collect()
    }

    fn note_on_overlap(&self, diagrams: &[Bdd], epsilons: &[&Bdd]) -> Option<Note> {
        let overlaps = |diagram: &Bdd| {
            epsilons
                .iter()
                .any(|epsilon| !diagram.and(epsilon).is_false())
        };
        let (_, place) = self.labels[diagrams.iter().position(overlaps)?];
        Some(Note::new(format!(
            "only a part of the label {} satisfies `%Epsilon`, so all of it is read as letters; give \
             the empty word a transition of its own",
            shown(place)
        )))
    }

    /// Fails if a label has a variable that was not declared.
    pub(crate) fn check_declared(&self) -> Result<()> {
        let is_undeclared = |code: &u32| *code as usize >= self.declared;
        for (formula, place) in &self.labels {
            if let Some(code) = formula
                .iter()
                .flat_map(Formula::variables)
                .find(is_undeclared)
                && let Some((name, _)) = self.variables.iter().nth(code as usize)
            {
                return Err(Error::malformed(
                    place,
                    format!("{} is not a declared variable", shown(name)),
                ));
            }
        }
        Ok(())
    }
}

fn implies_one_of(label: &Bdd, epsilons: &[Bdd]) -> bool {
    !label.is_false()
        && epsilons
            .iter()
            .any(|epsilon| label.and_not(epsilon).is_false())
}
