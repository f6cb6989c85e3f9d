//! The weight of a word in an automaton, within limits.
//!
//! This is the forward algorithm: after each prefix `u` it holds the vector `λ · μ(u)`. A step can
//! follow every transition, and the weights can grow with each letter, so the meter is asked by the
//! bytes that have been computed and not by the letters.

use semiring_core::Semiring;
use wfa_kernel::{ClassId, Meter, StateId};

use crate::storage::{Vector, collect_vector};
use crate::{Error, Letter, Limits, Wfa, metered};

/// The meter is asked once in this many bytes of products, so a short word never reads the clock.
const BYTES_PER_CHECK: usize = 1 << 14;

impl<S: Semiring> Wfa<S> {
    /// The [`weight`](Self::weight) of a word, within `limits`.
    ///
    /// # Errors
    ///
    /// Those of [`weight`](Self::weight), and [`Error::Limit`].
    ///
    /// ```
    /// # use {semiring_core::Natural, series::{Limits, Wfa}};
    /// let doubling = Wfa::from_transitions(Natural, [(0, 1)], [(0, "a", 0, 2)], [(0, 1)])?;
    /// let limits = Limits::default().with_memory(1000);
    /// let word = |length| doubling.alphabet().word(&"a".repeat(length));
    /// assert_eq!(doubling.weight_within(&word(10)?, &limits)?, 1024.into());
    /// assert!(doubling.weight_within(&word(10_000)?, &limits).is_err());
    /// # Ok::<(), series::Error>(())
    /// ```
    pub fn weight_within(&self, word: &[Letter], limits: &Limits) -> Result<S::Elem, Error> {
        self.alphabet().check(word)?;
        let mut forward = Forward {
            automaton: self,
            vector: self.initial.clone(),
            meter: Meter::new(limits, "evaluating the word"),
            unchecked_bytes: 0,
        };
        for &letter in word {
            forward.step(self.classes.class_of(letter))?;
        }
        forward.output()
    }

    /// The weight of a word written as for [`eval`](Self::eval), within `limits`.
    ///
    /// # Errors
    ///
    /// Those of [`eval`](Self::eval), and [`Error::Limit`].
    pub fn eval_within(&self, text: &str, limits: &Limits) -> Result<S::Elem, Error> {
        self.weight_within(&self.alphabet().word(text)?, limits)
    }
}

/// An automaton that has read a part of a word.
struct Forward<'a, S: Semiring> {
    automaton: &'a Wfa<S>,
    vector: Vector<S::Elem>,
    meter: Meter,
    unchecked_bytes: usize,
}

impl<S: Semiring> Forward<'_, S> {
    fn step(&mut self, class: ClassId) -> Result<(), Error> {
        let automaton = self.automaton;
        let s = automaton.semiring();
        let mut terms = Vec::new();
        let mut held = 0;
        for (state, weight) in &self.vector {
            for at in automaton.graph.range_on(*state, class) {
                let term = metered::mul(s, weight, automaton.edge_weight(at), &mut self.meter)?;
                let bytes = size_of::<(StateId, S::Elem)>() + s.heap_bytes(&term);
                terms.push((automaton.graph.items()[at].target, term));
                held += bytes;
                self.unchecked_bytes += bytes;
                if self.unchecked_bytes >= BYTES_PER_CHECK {
                    self.unchecked_bytes = 0;
                    // The old vector is still held, and is about as large as the new one.
                    self.meter.check_now(0, 2 * held)?;
                }
            }
        }
        self.vector = collect_vector(s, terms);
        Ok(())
    }

    fn output(mut self) -> Result<S::Elem, Error> {
        let s = self.automaton.semiring();
        let mut sum = s.zero();
        for (state, weight) in &self.vector {
            let last = self.automaton.final_weight(*state);
            let term = metered::mul(s, weight, last, &mut self.meter)?;
            sum = metered::add(s, &sum, &term, &mut self.meter)?;
        }
        Ok(sum)
    }
}
