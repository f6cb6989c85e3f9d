//! Automata and polynomials as text for people to read. Files are written by `wfa-io`.

use std::fmt;

use itertools::Itertools;
use semiring_core::{Notation, Semiring};
use wfa_kernel::ClassId;

use crate::{Dwa, Polynomial, Wfa};

/// One line for each initial weight, each arc and each final weight. Letters that behave alike
/// share a line.
///
/// ```
/// # use {semiring_core::Tropical, series::Wfa};
/// let costs = Wfa::from_transitions(Tropical, [(0, 0)], [(0, "a", 1, 3), (0, "b", 1, 3)], [(1, 2)])?;
/// assert_eq!(costs.to_string(), "2 states over tropical\n→ q0 <0>\nq0 → q1 <3> on a b\nq1 → <2>");
/// # Ok::<(), series::Error>(())
/// ```
impl<S: Notation> fmt::Display for Wfa<S> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let s = self.semiring();
        let plural = if self.state_count() == 1 { "" } else { "s" };
        write!(f, "{} state{plural} over {}", self.state_count(), s.name())?;
        for (state, weight) in self.initial_states() {
            write!(f, "\n→ {state} <{}>", s.format(weight))?;
        }
        for (source, class, target, weight) in self.all_arcs() {
            write!(
                f,
                "\n{source} → {target} <{}> on {}",
                s.format(weight),
                self.names_of(class)
            )?;
        }
        for (state, weight) in self.final_states() {
            write!(f, "\n{state} → <{}>", s.format(weight))?;
        }
        Ok(())
    }
}

impl<S: Notation> fmt::Display for Dwa<S> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(&self.0, f)
    }
}

/// Shows the states, letters and weights, and not how they are stored.
impl<S: Semiring> fmt::Debug for Wfa<S> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let initial = self
            .initial_states()
            .map(|(state, weight)| (state.index(), weight));
        let finals = self
            .final_states()
            .map(|(state, weight)| (state.index(), weight));
        let arcs = self.all_arcs().map(|(source, class, target, weight)| {
            (source.index(), self.names_of(class), target.index(), weight)
        });
        f.debug_struct("Wfa")
            .field("semiring", self.semiring())
            .field("letters", &self.alphabet().len())
            .field("states", &self.state_count())
            .field("initial", &initial.collect_vec())
            .field("transitions", &arcs.collect_vec())
            .field("finals", &finals.collect_vec())
            .finish()
    }
}

/// A class can have millions of letters, so only this many are named.
const MOST_NAMED: usize = 8;

impl<S: Semiring> Wfa<S> {
    fn names_of(&self, class: ClassId) -> String {
        let letters = self.classes().letters(class);
        let size = self.classes().exact_size(class);
        let names = letters
            .take(MOST_NAMED)
            .map(|letter| self.alphabet().name(letter))
            .join(" ");
        if *size <= MOST_NAMED.into() {
            names
        } else {
            format!("{names} and {} more", size - MOST_NAMED)
        }
    }
}

/// The sum of its terms in dictionary order, such as `<3>ε + <1>ab`. With no terms it is `∅`.
impl<S: Notation> fmt::Display for Polynomial<S> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if self.terms().len() == 0 {
            return f.write_str("∅");
        }
        let terms = self.terms().map(|(word, weight)| {
            let text = if word.is_empty() {
                "ε".to_owned()
            } else {
                self.alphabet().spell(word)
            };
            format!("<{}>{text}", self.semiring().format(weight))
        });
        write!(f, "{}", terms.format(" + "))
    }
}
