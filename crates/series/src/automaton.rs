//! The linear representation, and what can be read off it.

use std::sync::Arc;

use dashu_int::UBig;
use itertools::Itertools;
use semiring_core::{Number, Semiring};
use wfa_kernel::{Code, Graph, StateId};

use crate::storage::{Classes, Outputs, Vector};
use crate::{Alphabet, Error, Letter};

/// A transition whose weight is not zero.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Transition<E> {
    /// The state that it leaves.
    pub source: StateId,
    /// The letter that it reads.
    pub letter: Letter,
    /// The state that it enters.
    pub target: StateId,
    /// Its weight.
    pub weight: E,
}

/// A regular series, held as a weighted automaton: a sparse linear representation `(λ, μ, γ)`.
///
/// The weight of a word is the sum over its paths of the product along each. Make one with
/// [`from_words`](Self::from_words) or a [`Builder`](crate::Builder). It never changes, and clones
/// share their tables. `==` compares automata state by state, not their series.
///
/// ```
/// # use {semiring_core::Tropical, series::Wfa};
/// let costs = Wfa::from_words(Tropical, [("ab", 3), ("b", 1)])?;
/// assert_eq!(costs.eval("ab")?, 3.into());
/// # Ok::<(), series::Error>(())
/// ```
#[derive(Clone)]
pub struct Wfa<S: Semiring> {
    pub(crate) semiring: S,
    pub(crate) classes: Classes,
    pub(crate) graph: Arc<Graph>,
    /// One for each edge, or none if all are one.
    pub(crate) weights: Arc<Vec<S::Elem>>,
    pub(crate) initial: Vector<S::Elem>,
    pub(crate) outputs: Arc<Outputs<S::Elem>>,
}

impl<S: Semiring> Wfa<S> {
    /// The semiring.
    pub fn semiring(&self) -> &S {
        &self.semiring
    }

    /// The alphabet.
    pub fn alphabet(&self) -> &Alphabet {
        self.classes.alphabet()
    }

    /// The number of states.
    pub fn state_count(&self) -> usize {
        self.graph.len()
    }

    /// The number of transitions, counted letter by letter, or `u64::MAX` if bits make more than
    /// that. The [wildcard](Alphabet::WILDCARD) counts as one letter.
    pub fn transition_count(&self) -> u64 {
        let sizes = self
            .graph
            .items()
            .iter()
            .map(|edge| self.classes.size(edge.class));
        sizes.fold(0, u64::saturating_add)
    }

    /// The [number of transitions](Self::transition_count), however great.
    pub fn exact_transition_count(&self) -> Number {
        let count = self.transition_count();
        if count < u64::MAX {
            return Number::from_ratio(count.into());
        }
        let sizes = self
            .graph
            .items()
            .iter()
            .map(|edge| self.classes.exact_size(edge.class));
        Number::from_ratio(sizes.sum::<UBig>().into())
    }

    /// The letters in classes, each of which has the same transitions on all its letters.
    /// Algorithms take time by classes, not letters.
    pub fn letter_classes(&self) -> impl ExactSizeIterator<Item = impl Iterator<Item = Letter>> {
        self.classes.ids().map(|class| self.classes.letters(class))
    }

    /// The states, in order.
    pub fn states(
        &self,
    ) -> impl ExactSizeIterator<Item = StateId> + DoubleEndedIterator + Clone + use<S> {
        self.graph.ids()
    }

    /// The states whose initial weight is not zero, in order, with those weights.
    pub fn initial_states(&self) -> impl ExactSizeIterator<Item = (StateId, &S::Elem)> {
        self.initial.iter().map(|(state, weight)| (*state, weight))
    }

    /// The states whose final weight is not zero, in order, with those weights.
    pub fn final_states(&self) -> impl Iterator<Item = (StateId, &S::Elem)> {
        self.outputs
            .states()
            .map(|state| (state, &self.outputs[state]))
    }

    /// A state's initial weight, which is zero for a state that does not exist.
    pub fn initial_weight(&self, state: impl Into<StateId>) -> &S::Elem {
        let place = self
            .initial
            .binary_search_by_key(&state.into(), |entry| entry.0);
        place.map_or(&self.outputs.values[Code::ZERO], |at| &self.initial[at].1)
    }

    /// A state's final weight, which is zero for a state that does not exist.
    pub fn final_weight(&self, state: impl Into<StateId>) -> &S::Elem {
        &self.outputs[state.into()]
    }

    /// The weight of a transition, which is zero if there is none.
    pub fn transition_weight(
        &self,
        source: impl Into<StateId>,
        letter: Letter,
        target: impl Into<StateId>,
    ) -> &S::Elem {
        let source = source.into();
        let target = target.into();
        if source.index() < self.state_count() && self.alphabet().contains(letter) {
            for at in self.graph.range_on(source, self.classes.class_of(letter)) {
                if self.graph.items()[at].target == target {
                    return self.edge_weight(at);
                }
            }
        }
        &self.outputs.values[Code::ZERO]
    }

    /// The transitions that leave a state, by letter and then by target.
    pub fn transitions_from(&self, source: StateId) -> impl Iterator<Item = Transition<&S::Elem>> {
        let places = if source.index() < self.state_count() {
            self.graph.range(source)
        } else {
            0..0
        };
        let expanded = places.flat_map(|at| {
            let edge = self.graph.items()[at];
            let target = edge.target;
            let weight = self.edge_weight(at);
            self.classes
                .letters(edge.class)
                .map(move |letter| Transition {
                    source,
                    letter,
                    target,
                    weight,
                })
        });
        expanded.sorted_by_key(|transition| transition.letter)
    }

    /// Every transition, by source, letter and target.
    ///
    /// ```
    /// # use {semiring_core::Boolean, series::Wfa};
    /// let language = Wfa::from_words(Boolean, [("ab", true)])?;
    /// let letters: Vec<_> = language.transitions().map(|t| t.letter).collect();
    /// assert_eq!(language.alphabet().spell(&letters), "ab");
    /// # Ok::<(), series::Error>(())
    /// ```
    pub fn transitions(&self) -> impl Iterator<Item = Transition<&S::Elem>> {
        self.states()
            .flat_map(|source| self.transitions_from(source))
    }

    /// The weight of a word, in time `O(|word| · m log m)` at worst for `m` transitions.
    /// [`weight_within`](Self::weight_within) takes limits.
    ///
    /// # Errors
    ///
    /// [`Error::UnknownLetter`] or [`Error::ForeignLetter`] for a letter of another alphabet.
    ///
    /// ```
    /// # use {semiring_core::Natural, series::{Alphabet, Polynomial, Wfa}};
    /// let a = Wfa::from_words(Natural, [("ab", 3)])?;
    /// assert_eq!(a.weight(&a.alphabet().word("ab")?)?, 3.into());
    /// # Ok::<(), series::Error>(())
    /// ```
    pub fn weight(&self, word: &[Letter]) -> Result<S::Elem, Error> {
        Ok(self.output(&self.after(word)?))
    }

    /// The weight of a word written as [`Alphabet::word`] reads it.
    ///
    /// # Errors
    ///
    /// [`Error::UnknownLetter`] for a letter that is not in the alphabet.
    ///
    /// ```
    /// # use {semiring_core::Natural, series::{Alphabet, Polynomial, Wfa}};
    /// let a = Wfa::from_words(Natural, [("ab", 3)])?;
    /// assert_eq!(a.eval("ba")?, 0.into());
    /// assert!(a.eval("c").is_err());
    /// # Ok::<(), series::Error>(())
    /// ```
    pub fn eval(&self, text: &str) -> Result<S::Elem, Error> {
        self.weight(&self.alphabet().word(text)?)
    }

    /// Whether there is at most one initial state, and at most one transition for each state and
    /// letter.
    pub fn is_deterministic(&self) -> bool {
        self.initial.len() <= 1
            && self
                .graph
                .iter()
                .all(|edges| edges.is_sorted_by(|a, b| a.class < b.class))
    }

    /// Whether no path returns to its start.
    pub fn is_acyclic(&self) -> bool {
        self.graph.topological_order().is_some()
    }

    /// Whether every state lies on a path from an initial state to a final one.
    pub fn is_trim(&self) -> bool {
        !self.useful_states().contains(&false)
    }

    /// The initial state of a DWA, which is the dead one if it has no other.
    pub(crate) fn start(&self) -> StateId {
        self.initial.first().map_or(StateId::NONE, |entry| entry.0)
    }

    /// `λ · μ(word)`.
    pub(crate) fn after(&self, word: &[Letter]) -> Result<Vector<S::Elem>, Error> {
        self.alphabet().check(word)?;
        let mut vector = self.initial.clone();
        for &letter in word {
            vector = self.step(&vector, self.classes.class_of(letter));
        }
        Ok(vector)
    }
}

impl<S: Semiring> PartialEq for Wfa<S> {
    fn eq(&self, other: &Self) -> bool {
        (&self.semiring, self.alphabet(), &self.initial)
            == (&other.semiring, other.alphabet(), &other.initial)
            && self.state_count() == other.state_count()
            && self.final_states().eq(other.final_states())
            && self
                .aligned(other)
                .is_ok_and(|(a, b)| a.all_arcs().eq(b.all_arcs()))
    }
}

impl<S: Semiring<Elem: Eq>> Eq for Wfa<S> {}
