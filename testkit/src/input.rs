//! The inputs that a property drew, and the smaller lists of inputs to try when it fails.

use std::ops::Range;

use itertools::Itertools;
use quickcheck::Arbitrary;

use crate::{Blueprint, letters};

/// One input. It is over the last alphabet before it, and its weights are places in a sample.
#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Input {
    Alphabet(Vec<char>),
    Automaton(Blueprint),
    Polynomial(Vec<(Vec<char>, usize)>),
    Word(Vec<char>),
    Scalar(usize),
}

impl Input {
    /// Whether a property that asks for `other` can be given this instead.
    pub(crate) fn can_replace(&self, other: &Self) -> bool {
        match (self, other) {
            (Self::Automaton(own), Self::Automaton(other)) => own.shape() == other.shape(),
            _ => std::mem::discriminant(self) == std::mem::discriminant(other),
        }
    }

    /// Smaller inputs over the same alphabet.
    fn smaller(&self) -> Vec<Self> {
        match self {
            Self::Alphabet(_) => Vec::new(),
            Self::Automaton(blueprint) => blueprint
                .shrink()
                .filter(|smaller| smaller.letters() == blueprint.letters())
                .map(Self::Automaton)
                .collect(),
            Self::Polynomial(terms) => {
                let mut smaller = one_shorter(terms);
                for (at, (word, weight)) in terms.iter().enumerate() {
                    for shorter in one_shorter(word) {
                        smaller.push(replaced(terms, at, (shorter, *weight)));
                    }
                    for simpler in 0..*weight {
                        smaller.push(replaced(terms, at, (word.clone(), simpler)));
                    }
                }
                smaller.into_iter().map(Self::Polynomial).collect()
            }
            Self::Word(word) => one_shorter(word).into_iter().map(Self::Word).collect(),
            Self::Scalar(weight) => (0..*weight).map(Self::Scalar).collect(),
        }
    }

    fn without_letter(&self, dropped: char) -> Self {
        match self {
            Self::Alphabet(all) => Self::Alphabet(letters::without(all, dropped)),
            Self::Automaton(blueprint) => Self::Automaton(blueprint.without_letter(dropped)),
            Self::Polynomial(terms) => {
                let kept = terms.iter().filter(|term| !term.0.contains(&dropped));
                Self::Polynomial(kept.cloned().collect())
            }
            Self::Word(word) => Self::Word(letters::without(word, dropped)),
            Self::Scalar(_) => self.clone(),
        }
    }
}

/// The lists that are one step smaller than `inputs`.
pub(crate) fn shrink(inputs: &[Input]) -> Vec<Vec<Input>> {
    let mut smaller = Vec::new();
    // A letter leaves one alphabet or several in a row, together with the inputs over them.
    let is_alphabet = |input: &Input| matches!(input, Input::Alphabet(_));
    let starts = inputs.iter().positions(is_alphabet);
    for (start, end) in starts.chain([inputs.len()]).tuple_combinations() {
        if let Input::Alphabet(letters) = &inputs[start] {
            for &letter in letters {
                smaller.extend(without_letter(inputs, start..end, letter));
            }
        }
    }
    for (at, input) in inputs.iter().enumerate() {
        for replacement in input.smaller() {
            smaller.push(replaced(inputs, at, replacement));
        }
    }
    smaller
}

/// The inputs with a letter dropped from some of them, unless that would empty an alphabet.
fn without_letter(inputs: &[Input], among: Range<usize>, dropped: char) -> Option<Vec<Input>> {
    let mut smaller = inputs.to_vec();
    for input in &mut smaller[among] {
        *input = input.without_letter(dropped);
    }
    if smaller.contains(&Input::Alphabet(Vec::new())) {
        None
    } else {
        Some(smaller)
    }
}

fn one_shorter<T: Clone>(items: &[T]) -> Vec<Vec<T>> {
    (0..items.len())
        .map(|at| [&items[..at], &items[at + 1..]].concat())
        .collect()
}

fn replaced<T: Clone>(items: &[T], at: usize, item: T) -> Vec<T> {
    let mut copy = items.to_vec();
    copy[at] = item;
    copy
}
