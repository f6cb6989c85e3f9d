//! Random automata that shrink, for every semiring.
//!
//! A semiring may be chosen at run time, where [`Arbitrary`] cannot see it. So a blueprint holds no
//! weights, only their places in a [`Sample`], and a weight is simpler if it comes earlier there.
//!
//! Each shrinking step keeps the shape, and lowers the number of states, or else of letters, or
//! else of transitions, or else a weight's place. So shrinking ends.

use std::collections::BTreeMap;
use std::fmt;

use itertools::{Itertools, iproduct};
use quickcheck::{Arbitrary, Gen};
use semiring_core::Semiring;
use series::{Builder, Wfa};

use crate::chance::{below, chance, pick};
use crate::{Sample, letters};

/// The places of zero and one in every sample.
const ZERO: usize = 0;
const ONE: usize = 1;

/// Oracles follow every path, so an arbitrary automaton stays small whatever size is asked for.
const MOST_ARBITRARY_STATES: usize = 5;
/// As many weights as the largest named sample has.
const ARBITRARY_WEIGHTS: usize = 5;

/// This, divided by one more than the number of states, is the percentage of possible transitions
/// that exist. A state then has a little more than one target for each letter.
const GENERAL_DENSITY: usize = 170;
/// Most possible transitions lead backwards, so an acyclic automaton needs many of the others.
const ACYCLIC_PERCENT: usize = 70;
/// A DWA lacks a few transitions, so that the dead state is tested.
const DWA_PERCENT: usize = 90;
/// Many transitions weigh one, since otherwise few series would have a DWA.
const UNIT_PERCENT: usize = 40;
/// How often a state is initial though not the first, or final though not the last.
const EXTRA_END_PERCENT: usize = 25;
/// How often a letter copies the transitions of an earlier one, and so falls in its class.
const ALIKE_PERCENT: usize = 20;

/// What an automaton is sure to be, however far it is shrunk.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Shape {
    /// Any automaton.
    General,
    /// Each transition leads to a later state.
    Acyclic,
    /// Deterministic from state 0, with any weights.
    Sequential,
    /// Deterministic from state 0, with final weights only.
    Dwa,
}

impl Shape {
    const ALL: [Self; 4] = [Self::General, Self::Acyclic, Self::Sequential, Self::Dwa];

    fn is_deterministic(self) -> bool {
        matches!(self, Self::Sequential | Self::Dwa)
    }
}

/// An automaton with at least one state and one letter, whose semiring is yet to be chosen.
///
/// ```
/// # use {quickcheck::{Gen, QuickCheck}, residua_testkit::{Blueprint, named}};
/// fn trimming_adds_no_state(blueprint: Blueprint) -> bool {
///     let automaton = blueprint.over(&named("tropical"));
///     automaton.trim().state_count() <= automaton.state_count()
/// }
/// let mut runner = QuickCheck::new().rng(Gen::from_size_and_seed(4, 0));
/// runner.quickcheck(trimming_adds_no_state as fn(_) -> _);
/// ```
#[derive(Clone, PartialEq, Eq)]
pub struct Blueprint {
    shape: Shape,
    letters: Vec<char>,
    initial: Vec<usize>,
    finals: Vec<usize>,
    /// The weight of each source, letter and target. It is never zero.
    transitions: BTreeMap<(usize, char, usize), usize>,
}

impl Blueprint {
    /// A blueprint with from 1 to `most` states, for a sample of `weights` weights.
    pub(crate) fn draw(
        random: &mut Gen,
        shape: Shape,
        letters: &[char],
        most: usize,
        weights: usize,
    ) -> Self {
        // The larger of two draws makes the automata with one state rare.
        let states = 1 + below(random, most).max(below(random, most));
        let mut blueprint = Self {
            shape,
            letters: letters.to_vec(),
            initial: vec![ZERO; states],
            finals: vec![ZERO; states],
            transitions: BTreeMap::new(),
        };
        if shape.is_deterministic() {
            blueprint.fill_deterministic(random, weights);
        } else {
            blueprint.fill_nondeterministic(random, weights);
        }
        blueprint
    }

    fn fill_nondeterministic(&mut self, random: &mut Gen, weights: usize) {
        let states = self.state_count();
        let density = match self.shape {
            Shape::Acyclic => ACYCLIC_PERCENT,
            _ => GENERAL_DENSITY / (states + 1),
        };
        for source in 0..states {
            if source == 0 || chance(random, EXTRA_END_PERCENT) {
                self.initial[source] = nonzero_weight(random, weights);
            }
            if source == states - 1 || chance(random, EXTRA_END_PERCENT) {
                self.finals[source] = nonzero_weight(random, weights);
            }
            for (letter, target) in iproduct!(self.letters.clone(), 0..states) {
                if self.allows(source, letter, target) && chance(random, density) {
                    self.set((source, letter, target), transition_weight(random, weights));
                }
            }
        }
    }

    fn fill_deterministic(&mut self, random: &mut Gen, weights: usize) {
        let states = self.state_count();
        let inner_weight = |random: &mut Gen, shape| match shape {
            Shape::Dwa => ONE,
            _ => nonzero_weight(random, weights),
        };
        self.initial[0] = inner_weight(random, self.shape);
        for source in 0..states {
            self.finals[source] = below(random, weights);
            for letter in self.letters.clone() {
                if chance(random, DWA_PERCENT) {
                    let target = below(random, states);
                    self.set((source, letter, target), inner_weight(random, self.shape));
                }
            }
        }
    }

    /// Now and then gives a letter the transitions of an earlier one.
    pub(crate) fn make_some_letters_alike(&mut self, random: &mut Gen) {
        for at in 1..self.letters.len() {
            if chance(random, ALIKE_PERCENT) {
                let copy = self.letters[at];
                let model = pick(random, &self.letters[..at]);
                self.transitions.retain(|&(_, letter, _), _| letter != copy);
                for ((source, letter, target), weight) in self.transitions.clone() {
                    if letter == model {
                        self.set((source, copy, target), weight);
                    }
                }
            }
        }
    }

    /// The automaton with the sample's weights. Places past its last weight start again at one.
    pub fn over<S: Semiring>(&self, sample: &Sample<S>) -> Wfa<S> {
        // A DWA needs the semiring's one even from a sample that leaves it out.
        let inner_weight = |place| match (self.shape, place) {
            (Shape::Dwa, ONE) => sample.semiring.one(),
            _ => weight_at(sample, place),
        };
        let alphabet = letters::alphabet(&self.letters);
        let mut builder = Builder::new(sample.semiring.clone(), alphabet.clone());
        for state in 0..self.state_count() {
            let initial = inner_weight(self.initial[state]);
            let last = weight_at(sample, self.finals[state]);
            builder.add_initial(state as u32, initial).unwrap();
            builder.add_final(state as u32, last).unwrap();
        }
        for (&(source, letter, target), &place) in &self.transitions {
            let letter = alphabet.letter(&letter.to_string()).unwrap();
            builder
                .add_transition(source as u32, letter, target as u32, inner_weight(place))
                .unwrap();
        }
        builder.build()
    }

    /// What the automaton is sure to be.
    pub fn shape(&self) -> Shape {
        self.shape
    }

    pub(crate) fn letters(&self) -> &[char] {
        &self.letters
    }

    fn state_count(&self) -> usize {
        self.finals.len()
    }

    /// Whether the shape has room for this transition.
    fn allows(&self, source: usize, letter: char, target: usize) -> bool {
        match self.shape {
            Shape::General => true,
            Shape::Acyclic => source < target,
            Shape::Sequential | Shape::Dwa => {
                let mut taken = self.transitions.keys();
                !taken.any(|key| (key.0, key.1) == (source, letter))
            }
        }
    }

    fn set(&mut self, transition: (usize, char, usize), weight: usize) {
        if weight == ZERO {
            self.transitions.remove(&transition);
        } else {
            self.transitions.insert(transition, weight);
        }
    }

    fn changed(&self, change: impl FnOnce(&mut Self)) -> Self {
        let mut copy = self.clone();
        change(&mut copy);
        copy
    }

    /// The blueprint without a state. An earlier state, the `heir`, may take over its weights and
    /// transitions, as far as the shape allows.
    fn without_state(&self, dropped: usize, heir: Option<usize>) -> Self {
        let renumber = |state: usize| {
            if state == dropped {
                heir
            } else {
                Some(state - usize::from(state > dropped))
            }
        };
        let mut smaller = self.clone();
        for ends in [&mut smaller.initial, &mut smaller.finals] {
            let weight = ends.remove(dropped);
            if let Some(heir) = heir {
                ends[heir] = ends[heir].max(weight);
            }
        }
        smaller.transitions.clear();
        for (&(source, letter, target), &weight) in &self.transitions {
            if let (Some(source), Some(target)) = (renumber(source), renumber(target))
                && smaller.allows(source, letter, target)
            {
                smaller.set((source, letter, target), weight);
            }
        }
        smaller
    }

    pub(crate) fn without_letter(&self, dropped: char) -> Self {
        self.changed(|copy| {
            copy.letters = letters::without(&self.letters, dropped);
            copy.transitions.retain(|key, _| key.1 != dropped);
        })
    }

    fn with_fewer_states(&self) -> Vec<Self> {
        let states = self.state_count();
        if states == 1 {
            return Vec::new();
        }
        // A deterministic automaton must keep its initial state.
        let first = usize::from(self.shape.is_deterministic());
        let dropped = (first..states).map(|state| self.without_state(state, None));
        let pairs = (0..states).tuple_combinations();
        let merged = pairs.map(|(heir, state)| self.without_state(state, Some(heir)));
        dropped.chain(merged).collect()
    }

    fn with_fewer_letters(&self) -> Vec<Self> {
        if self.letters.len() == 1 {
            return Vec::new();
        }
        let letters = self.letters.iter();
        letters.map(|&letter| self.without_letter(letter)).collect()
    }

    fn with_fewer_transitions(&self) -> Vec<Self> {
        // Dropping all that join two states keeps letters alike, which a failure may depend on.
        let joined = self.transitions.keys().map(|key| (key.0, key.2)).unique();
        let parallel = joined.map(|ends| {
            self.changed(|copy| copy.transitions.retain(|key, _| (key.0, key.2) != ends))
        });
        let keys = self.transitions.keys();
        let single = keys.map(|&key| self.changed(|copy| copy.set(key, ZERO)));
        parallel.chain(single).collect()
    }

    fn with_simpler_weights(&self) -> Vec<Self> {
        let mut simpler = Vec::new();
        let least_initial = if self.shape.is_deterministic() {
            ONE
        } else {
            ZERO
        };
        for state in 0..self.state_count() {
            for weight in least_initial..self.initial[state] {
                simpler.push(self.changed(|copy| copy.initial[state] = weight));
            }
            for weight in ZERO..self.finals[state] {
                simpler.push(self.changed(|copy| copy.finals[state] = weight));
            }
        }
        // Changing all transitions at once keeps letters alike too.
        if self.transitions.values().any(|&weight| weight > ONE) {
            simpler.push(self.changed(|copy| {
                for weight in copy.transitions.values_mut() {
                    *weight = ONE;
                }
            }));
        }
        for (&key, &old) in &self.transitions {
            for weight in ONE..old {
                simpler.push(self.changed(|copy| copy.set(key, weight)));
            }
        }
        simpler
    }

    /// One line, with each weight spelled by `spell` from its place.
    pub(crate) fn describe(&self, spell: impl Fn(usize) -> String) -> String {
        let ends = |weights: &[usize]| {
            let states = weights.iter().positions(|&weight| weight != ZERO);
            let mut texts = states.map(|state| format!("q{state} <{}>", spell(weights[state])));
            texts.join(", ")
        };
        let mut transitions = self.transitions.iter().map(|(key, &weight)| {
            let (source, letter, target) = key;
            format!("q{source} {letter} q{target} <{}>", spell(weight))
        });
        format!(
            "states: {}, initial: [{}], transitions: [{}], final: [{}]",
            self.state_count(),
            ends(&self.initial),
            transitions.join(", "),
            ends(&self.finals)
        )
    }
}

impl Arbitrary for Blueprint {
    fn arbitrary(random: &mut Gen) -> Self {
        let shape = pick(random, &Shape::ALL);
        let size = pick(random, &letters::SIZES);
        let letters = letters::draw(random, size);
        let most = random.size().clamp(1, MOST_ARBITRARY_STATES);
        let mut blueprint = Self::draw(random, shape, &letters, most, ARBITRARY_WEIGHTS);
        blueprint.make_some_letters_alike(random);
        blueprint
    }

    fn shrink(&self) -> Box<dyn Iterator<Item = Self>> {
        let steps = [
            self.with_fewer_states(),
            self.with_fewer_letters(),
            self.with_fewer_transitions(),
            self.with_simpler_weights(),
        ];
        Box::new(steps.into_iter().flatten())
    }
}

/// A weight is shown as its place in the sample, so `#1` is one.
impl fmt::Debug for Blueprint {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let parts = self.describe(|place| format!("#{place}"));
        write!(f, "letters: {}, {parts}", self.letters.iter().join(" "))
    }
}

/// The weight at a place. Places past the sample's last weight start again at one.
pub(crate) fn weight_at<S: Semiring>(sample: &Sample<S>, place: usize) -> S::Elem {
    if place == ZERO {
        return sample.semiring.zero();
    }
    let nonzero = &sample.weights[ONE..];
    nonzero[(place - ONE) % nonzero.len()].clone()
}

fn nonzero_weight(random: &mut Gen, weights: usize) -> usize {
    ONE + below(random, weights - ONE)
}

fn transition_weight(random: &mut Gen, weights: usize) -> usize {
    if chance(random, UNIT_PERCENT) {
        ONE
    } else {
        below(random, weights)
    }
}
