use std::borrow::Cow;

use hashbrown::HashMap;
use itertools::Itertools;
use semiring_core::Value;
use wfa_kernel::ClassId;

use crate::Automaton;
use crate::text::{class_bundles, quote};

/// The transitions of an automaton over bits, with one formula for each target and weight.
pub(crate) struct Formulas<'a> {
    automaton: &'a Automaton,
    variables: Vec<Cow<'a, str>>,
    known: HashMap<Vec<ClassId>, String>,
}

impl<'a> Formulas<'a> {
    /// `None` unless the alphabet is of bits.
    pub(crate) fn new(automaton: &'a Automaton) -> Option<Self> {
        let variables = automaton
            .alphabet()
            .variables()?
            .iter()
            .map(|name| quote(name))
            .collect();
        Some(Self {
            automaton,
            variables,
            known: HashMap::new(),
        })
    }

    /// The formula, the target and the weight of each, in the order of their first letters.
    pub(crate) fn of(&mut self, state: u32) -> Vec<(String, u32, &'a Value)> {
        let bundles = class_bundles(self.automaton, state).into_iter();
        bundles
            .map(|(target, weight, classes)| (self.formula(classes), target, weight))
            .collect()
    }

    fn formula(&mut self, classes: Vec<ClassId>) -> String {
        let Self {
            automaton,
            variables,
            known,
        } = self;
        let print = |classes: &Vec<ClassId>| {
            let letters = classes
                .iter()
                .flat_map(|&class| automaton.classes().letters(class));
            expand(
                &letters.map(|letter| letter.index()).sorted().collect_vec(),
                variables,
            )
            .text
        };
        known.entry(classes).or_insert_with_key(print).clone()
    }
}

struct Printed {
    text: String,
    is_disjunction: bool,
}

impl Printed {
    fn atom(text: impl Into<String>) -> Self {
        Self {
            text: text.into(),
            is_disjunction: false,
        }
    }

    fn and(self, literal: &str) -> Self {
        Self::atom(match self.text.as_str() {
            "\\true" => literal.to_owned(),
            text if self.is_disjunction => format!("{literal} & ({text})"),
            text => format!("{literal} & {text}"),
        })
    }

    fn or(self, other: Self) -> Self {
        Self {
            text: format!("{} | {}", self.text, other.text),
            is_disjunction: true,
        }
    }
}

/// Shannon's expansion of a sorted set of letters that is not empty, on their last
/// `variables.len()` bits.
fn expand(letters: &[usize], variables: &[Cow<'_, str>]) -> Printed {
    let [name, rest @ ..] = variables else {
        return Printed::atom("\\true");
    };
    let half = 1 << rest.len();
    let (low, high) = letters.split_at(letters.partition_point(|letter| letter & half == 0));
    let negated = format!("!{name}");
    match (low.len(), high.len()) {
        (a, b) if a + b == 2 * half => Printed::atom("\\true"),
        (0, _) => expand(high, rest).and(name),
        (_, 0) => expand(low, rest).and(&negated),
        _ if low
            .iter()
            .map(|letter| letter | half)
            .eq(high.iter().copied()) =>
        {
            expand(low, rest)
        }
        (all, _) if all == half => Printed::atom(negated).or(expand(high, rest)),
        (_, all) if all == half => Printed::atom(&**name).or(expand(low, rest)),
        _ => expand(low, rest)
            .and(&negated)
            .or(expand(high, rest).and(name)),
    }
}
