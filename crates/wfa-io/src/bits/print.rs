//! Prints a set of letters over bits as a formula, by Shannon's expansion of its decision diagram.

use std::borrow::Cow;

use hashbrown::HashMap;
use semiring_core::Value;
use series::storage::Decision;
use series::{Limits, Meter};
use wfa_kernel::ClassId;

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

/// The formula for a node of a diagram.
enum Printed {
    Constant(bool),
    /// A text that can stand beside `&` as it is.
    Conjunction(String),
    Disjunction(String),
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

    /// A formula repeats what its diagram shares, so it can be exponentially longer.
    fn formula(&mut self, classes: &[ClassId]) -> Result<String> {
        let nodes = self
            .automaton
            .classes()
            .decisions(classes)
            .unwrap_or_default();
        let mut printed: Vec<Printed> = Vec::new();
        let mut bytes = self.bytes;
        for node in nodes {
            printed.push(match node {
                Decision::Leaf(value) => Printed::Constant(value),
                Decision::Test {
                    variable,
                    low,
                    high,
                } => {
                    let name = &self.variables[variable];
                    bytes += name.len() + printed[low].text().len() + printed[high].text().len();
                    self.meter.check(0, bytes)?;
                    expansion(name, &printed[low], &printed[high])
                }
            });
        }
        Ok(match printed.pop() {
            Some(Printed::Conjunction(text) | Printed::Disjunction(text)) => text,
            // A transition has some letter, so a constant is true.
            _ => self.truth.to_owned(),
        })
    }
}

impl Printed {
    fn text(&self) -> &str {
        match self {
            Self::Constant(_) => "",
            Self::Conjunction(text) | Self::Disjunction(text) => text,
        }
    }

    /// `literal & self`, where this is not false.
    fn after(&self, literal: &str) -> String {
        match self {
            Self::Constant(_) => literal.to_owned(),
            Self::Conjunction(text) => format!("{literal} & {text}"),
            Self::Disjunction(text) => format!("{literal} & ({text})"),
        }
    }
}

/// `!name & low | name & high`, without the parts that constants make needless.
fn expansion(name: &str, low: &Printed, high: &Printed) -> Printed {
    let negated = format!("!{name}");
    match (low, high) {
        (Printed::Constant(false), _) => Printed::Conjunction(high.after(name)),
        (_, Printed::Constant(false)) => Printed::Conjunction(low.after(&negated)),
        (Printed::Constant(true), _) => {
            Printed::Disjunction(format!("{negated} | {}", high.text()))
        }
        (_, Printed::Constant(true)) => Printed::Disjunction(format!("{name} | {}", low.text())),
        _ => Printed::Disjunction(format!("{} | {}", low.after(&negated), high.after(name))),
    }
}
