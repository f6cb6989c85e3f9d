//! The transitions of a state, in the orders in which writers list them.

use std::ops::Range;

use hashbrown::HashMap;
use itertools::Itertools;
use semiring_core::Value;
use series::Letter;
use wfa_kernel::{ClassId, Lists};

use crate::Automaton;

/// Going through the alphabet is quicker than sorting a row that has one in this many of its letters.
const DENSE_FROM: usize = 8;

/// The transitions of one state at a time, with letter classes expanded, in a buffer that is used
/// again.
pub(crate) struct Rows<'a> {
    automaton: &'a Automaton,
    /// The index of each letter of each class.
    letters: Lists<u32, ClassId>,
    class_of: Vec<ClassId>,
    /// The places of the state's arcs on each class. They are empty between states.
    arcs_on: Vec<Range<u32>>,
    row: Vec<(u32, u32)>,
}

impl<'a> Rows<'a> {
    pub(crate) fn new(automaton: &'a Automaton) -> Self {
        let mut letters = Lists::default();
        let mut class_of = vec![ClassId::default(); automaton.alphabet().len()];
        for (class, members) in automaton.classes().ids().zip(automaton.letter_classes()) {
            for letter in members {
                letters.push(letter.index() as u32);
                class_of[letter.index()] = class;
            }
            letters.close();
        }
        Self {
            automaton,
            arcs_on: vec![0..0; letters.len()],
            letters,
            class_of,
            row: Vec::new(),
        }
    }

    /// The letter's index, the target and the weight of each, sorted by letter and target.
    #[inline]
    pub(crate) fn of(
        &mut self,
        state: u32,
    ) -> impl ExactSizeIterator<Item = (usize, u32, &'a Value)> {
        let automaton = self.automaton;
        let first = automaton.graph().range(state.into()).start;
        self.places(state).iter().map(move |&(letter, place)| {
            let at = first + place as usize;
            let target = automaton.graph().items()[at].target;
            (letter as usize, target.into(), automaton.edge_weight(at))
        })
    }

    /// The same as the letter's index, and the place of its arc among those of the state.
    #[inline]
    pub(crate) fn places(&mut self, state: u32) -> &[(u32, u32)] {
        let edges = &self.automaton.graph()[state.into()];
        let length: usize = edges
            .iter()
            .map(|edge| self.letters[edge.class].len())
            .sum();
        self.row.clear();
        if length > edges.len() && length * DENSE_FROM >= self.class_of.len() {
            for (edge, place) in edges.iter().zip(0..) {
                let arcs = &mut self.arcs_on[edge.class];
                let start = if Range::is_empty(arcs) {
                    place
                } else {
                    arcs.start
                };
                *arcs = start..place + 1;
            }
            for (&class, letter) in self.class_of.iter().zip(0..) {
                for place in self.arcs_on[class].clone() {
                    self.row.push((letter, place));
                }
            }
            for edge in edges {
                self.arcs_on[edge.class] = 0..0;
            }
        } else {
            for (edge, place) in edges.iter().zip(0..) {
                for &letter in &self.letters[edge.class] {
                    self.row.push((letter, place));
                }
            }
            // The arcs on a class are sorted by target, so their places are too.
            self.row.sort_unstable();
        }
        &self.row
    }
}

/// The transitions of a state with one target and weight, together, in the order of their first
/// letters.
pub(crate) fn bundles(automaton: &Automaton, state: u32) -> Vec<(u32, &Value, Vec<Letter>)> {
    let classes = class_bundles(automaton, state).into_iter();
    let letters = |classes: Vec<ClassId>| {
        classes
            .into_iter()
            .flat_map(|class| automaton.classes().letters(class))
            .sorted()
    };
    classes
        .map(|(target, weight, classes)| (target, weight, letters(classes).collect()))
        .collect()
}

/// The same by classes of letters.
pub(crate) fn class_bundles(automaton: &Automaton, state: u32) -> Vec<(u32, &Value, Vec<ClassId>)> {
    let (mut bundles, mut places) = (Vec::new(), HashMap::new());
    for (class, target, weight) in automaton.arcs(state.into()) {
        let at = *places.entry((target, weight)).or_insert(bundles.len());
        if at == bundles.len() {
            bundles.push((target.into(), weight, Vec::new()));
        }
        bundles[at].2.push(class);
    }
    bundles
}
