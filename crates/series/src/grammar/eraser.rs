//! The transducer that takes a word to its quotient.
//!
//! It has the states of the divisor, which erase the letters that enter them, and then extra
//! *copying* states, which keep them. A run erases a word of the divisor with that word's weight,
//! and copies the rest of its input with the weight one.

use std::collections::BTreeMap;

use semiring_core::Semiring;
use wfa_kernel::StateId;

use super::chart::Move;
use crate::{Alphabet, Error, Wfa};

/// States where a run may start and end, and the weight that it then has besides those of its
/// moves.
pub(super) struct Run<E> {
    pub(super) from: StateId,
    pub(super) to: StateId,
    pub(super) weight: E,
}

pub(super) struct Eraser<E> {
    pub(super) state_count: usize,
    /// This state and the later ones copy.
    pub(super) first_copying: StateId,
    pub(super) moves: BTreeMap<Move, E>,
    pub(super) runs: Vec<Run<E>>,
}

impl<E: Clone> Eraser<E> {
    /// Erases a prefix that `divisor` accepts, from words over `alphabet`.
    pub(super) fn of_prefixes<S: Semiring<Elem = E>>(
        divisor: &Wfa<S>,
        alphabet: &Alphabet,
    ) -> Self {
        let s = divisor.semiring();
        let mut eraser = Self::new(divisor, alphabet);
        // Each final state has its own copying state. The end of a run then tells its final weight,
        // which can stand at the very front.
        for (last, output) in divisor.final_states() {
            let copying = eraser.add_copying_state(s, alphabet);
            eraser.add_copying_moves(s, alphabet, last, copying);
            for (from, initial) in divisor.initial_states() {
                for to in [last, copying] {
                    let weight = s.mul(initial, output);
                    eraser.runs.push(Run { from, to, weight });
                }
            }
        }
        eraser
    }

    /// Erases a suffix that `divisor` accepts, from words over `alphabet`.
    pub(super) fn of_suffixes<S: Semiring<Elem = E>>(
        divisor: &Wfa<S>,
        alphabet: &Alphabet,
    ) -> Result<Self, Error> {
        let mut eraser = Self::new(divisor, alphabet);
        let from = eraser.add_copying_state(divisor.semiring(), alphabet);
        for letter in alphabet.letters() {
            let Some(in_divisor) = divisor.alphabet().letter_for(&alphabet.name(letter)) else {
                continue;
            };
            for (to, weight) in divisor.after(&[in_divisor])? {
                eraser.moves.insert(Move { from, letter, to }, weight);
            }
        }
        // A run that never leaves the copying state erases the empty word.
        eraser.runs.push(Run {
            from,
            to: from,
            weight: divisor.constant_term(),
        });
        for (to, weight) in divisor.final_states() {
            eraser.runs.push(Run {
                from,
                to,
                weight: weight.clone(),
            });
        }
        Ok(eraser)
    }

    pub(super) fn is_copying(&self, state: StateId) -> bool {
        state >= self.first_copying
    }

    /// The divisor's states and its transitions on the letters of `alphabet`, with no run.
    fn new<S: Semiring<Elem = E>>(divisor: &Wfa<S>, alphabet: &Alphabet) -> Self {
        let mut letters_of_class = vec![Vec::new(); divisor.classes().len()];
        for letter in alphabet.letters() {
            if let Some(in_divisor) = divisor.alphabet().letter_for(&alphabet.name(letter)) {
                letters_of_class[divisor.classes().class_of(in_divisor)].push(letter);
            }
        }
        let mut moves = BTreeMap::new();
        for (from, class, to, weight) in divisor.all_arcs() {
            for &letter in &letters_of_class[class] {
                moves.insert(Move { from, letter, to }, weight.clone());
            }
        }
        Self {
            state_count: divisor.state_count(),
            first_copying: StateId::new(divisor.state_count()),
            moves,
            runs: Vec::new(),
        }
    }

    /// Adds a copying state with a loop on each letter.
    fn add_copying_state<S: Semiring<Elem = E>>(&mut self, s: &S, alphabet: &Alphabet) -> StateId {
        let state = StateId::new(self.state_count);
        self.state_count += 1;
        self.add_copying_moves(s, alphabet, state, state);
        state
    }

    fn add_copying_moves<S: Semiring<Elem = E>>(
        &mut self,
        s: &S,
        alphabet: &Alphabet,
        from: StateId,
        to: StateId,
    ) {
        debug_assert!(self.is_copying(to), "the target decides what is copied");
        for letter in alphabet.letters() {
            self.moves.insert(Move { from, letter, to }, s.one());
        }
    }
}
