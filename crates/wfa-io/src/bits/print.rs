//! The labels of an automaton over bits, as formulas.

use std::borrow::Cow;

use hashbrown::HashMap;
use semiring_core::Value;
use series::{Limits, Meter};
use wfa_kernel::ClassId;

use super::expansion::formula_of;
use crate::Automaton;
use crate::error::Result;
use crate::text::{class_bundles, force_quote, quote};

/// A variable as a field of a file. Without quotes, the name of a constant would be that constant.
pub(crate) fn variable_field(name: &str) -> Cow<'_, str> {
    match name {
        "true" | "false" => force_quote(name).into(),
        _ => quote(name),
    }
}

/// The transitions of an automaton over bits, with one formula for each target and weight.
pub(crate) struct Formulas<'a> {
    automaton: &'a Automaton,
    variables: Vec<Cow<'a, str>>,
    /// How the format spells the constant true.
    truth: &'static str,
    known: HashMap<Vec<ClassId>, String>,
    /// The length of the known formulas.
    bytes: usize,
    meter: Meter,
}

impl<'a> Formulas<'a> {
    /// `None` unless the alphabet is of bits. `truth` is the format's word for the constant true.
    pub(crate) fn new(
        automaton: &'a Automaton,
        truth: &'static str,
        limits: &Limits,
    ) -> Option<Self> {
        let variables = automaton.alphabet().variables()?;
        Some(Self {
            automaton,
            variables: variables.iter().map(|name| variable_field(name)).collect(),
            truth,
            known: HashMap::new(),
            bytes: 0,
            meter: Meter::new(limits, "writing the bit formulas"),
        })
    }

    /// The formula, the target and the weight of each, in the order of their first letters.
    pub(crate) fn of(&mut self, state: u32) -> Result<Vec<(String, u32, &'a Value)>> {
        let mut transitions = Vec::new();
        for (target, weight, classes) in class_bundles(self.automaton, state) {
            if !self.known.contains_key(&classes) {
                let formula = self.formula(&classes)?;
                self.bytes += formula.len();
                self.known.insert(classes.clone(), formula);
            }
            transitions.push((self.known[&classes].clone(), target, weight));
        }
        Ok(transitions)
    }

    fn formula(&mut self, classes: &[ClassId]) -> Result<String> {
        let nodes = self
            .automaton
            .classes()
            .decisions(classes)
            .unwrap_or_default();
        // A transition has some letter, so a diagram with no test is true.
        if nodes.len() <= 1 {
            return Ok(self.truth.to_owned());
        }
        formula_of(&nodes, &self.variables, |bytes| {
            Ok(self.meter.check(0, self.bytes + bytes)?)
        })
    }
}
