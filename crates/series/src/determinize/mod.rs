//! From any automaton to a DWA.
//!
//! The weight of `uv` depends on `u` only through the vector `λ·μ(u)`, so those vectors are the
//! states of a DWA if they are finitely many. This file chooses how they are explored.
//!
//! | Automaton | Method |
//! |---|---|
//! | only final weights, and an idempotent sum | the subset construction, in [`subsets`] |
//! | costs with no weight above one, and a cycle | vectors raised to a floor, in [`costs`] |
//! | numbers, nondeterministic, and a cycle | the vectors of a least representation |
//! | any other | the vectors as they are, in [`vectors`] |
//!
//! Over costs and numbers the vectors may have no end, so a [`refutation`] runs on the side.

mod costs;
mod refutation;
mod routes;
mod subsets;
mod unbounded;
mod vectors;

use semiring_core::{Complex, Exact, Family, is_idempotent};
use wfa_kernel::Meter;

pub(crate) use vectors::explore_vectors;

use self::refutation::Refutation;
use self::vectors::explore_or_refute;
use crate::linear::{embedded, least_representation};
use crate::storage::Outputs;
use crate::{Dwa, Error, Limits, Wfa};

impl<S: Exact> Wfa<S> {
    /// A DWA with the same series. It need not be minimal, and a DWA is returned as it is.
    ///
    /// The states are the vectors `λ·μ(u)`, of which there can be exponentially many, or infinitely
    /// many. The search ends whenever some DWA exists, if the semiring is locally finite, a part of
    /// ℚ(i), or one of costs with no weight above one.
    ///
    /// # Errors
    ///
    /// [`Error::Infinite`] if words `u vᵏ w` are found that take ever new weights, else
    /// [`Error::Limit`].
    ///
    /// ```
    /// # use {semiring_core::Tropical, series::{Error, Limits, Wfa}};
    /// // The length, or 2 if that is less.
    /// let loops = [(0, "a", 0, 1), (1, "a", 1, 0)];
    /// let capped = Wfa::from_transitions(Tropical, [(0, 0), (1, 2)], loops, [(0, 0), (1, 0)])?;
    /// assert_eq!(capped.determinize(&Limits::default())?.eval("aaaa")?, 2.into());
    ///
    /// let length = Wfa::from_transitions(Tropical, [(0, 0)], loops, [(0, 0)])?;
    /// assert!(matches!(length.determinize(&Limits::default()), Err(Error::Infinite { .. })));
    /// # Ok::<(), Error>(())
    /// ```
    pub fn determinize(&self, limits: &Limits) -> Result<Dwa<S>, Error> {
        if let Ok(dwa) = Dwa::try_from(self.clone()) {
            return Ok(dwa);
        }
        let s = &self.semiring;
        let automaton = self.trim();
        let meter = &mut Meter::new(limits, "determinization");
        if automaton.initial.is_empty() {
            return Ok(Dwa(automaton));
        }
        if is_idempotent(s) && automaton.has_only_final_weights() {
            return subsets::determinize(&automaton, meter);
        }
        if automaton.is_acyclic() {
            // Finitely many words have a path, so the vectors are finitely many.
            return explore_vectors(&automaton, meter);
        }
        let is_at_most_one = |weight: &S::Elem| s.is_one(&s.add(weight, &s.one()));
        match s.family() {
            Family::Costs if automaton.used_weights().all(is_at_most_one) => {
                Refutation::beside(&automaton, meter, |refutation, meter| {
                    costs::determinize(&automaton, refutation, meter)
                })
            }
            Family::Numbers if !automaton.is_deterministic() => over_field(&automaton, meter),
            Family::Costs | Family::Numbers => explore_or_refute(&automaton, meter),
            _ => explore_vectors(&automaton, meter),
        }
    }
}

/// Determinizes a least representation over ℚ(i). Its distinct vectors are distinct quotients of
/// the series, so they are finitely many whenever a DWA exists.
fn over_field<S: Exact>(automaton: &Wfa<S>, meter: &mut Meter) -> Result<Dwa<S>, Error> {
    let Some(complex) = embedded(automaton) else {
        return explore_or_refute(automaton, meter);
    };
    let dwa: Dwa<Complex> = explore_or_refute(&least_representation(&complex, meter)?, meter)?;
    let s = automaton.semiring();
    let values: Option<Vec<S::Elem>> = dwa
        .outputs
        .values()
        .iter()
        .map(|value| s.unembed(value))
        .collect();
    let Some(values) = values else {
        return Err(Error::Invalid(format!(
            "`unembed` does not invert `embed` in {s:?}"
        )));
    };
    let outputs = Outputs::from_codes(dwa.outputs.codes().to_vec(), values);
    Ok(Dwa::from_table(
        s.clone(),
        dwa.classes.clone(),
        dwa.graph.clone(),
        outputs,
    ))
}
