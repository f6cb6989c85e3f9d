//! From any automaton to a DWA.

mod costs;
mod pumping;
mod subsets;
mod vectors;

use semiring_core::{Complex, Exact, Family};

pub(crate) use vectors::explore_vectors;

use crate::linear::{embedded, least_representation};
use crate::storage::Outputs;
use crate::{Dwa, Error, Limits, Wfa};
use semiring_core::is_idempotent;
use wfa_kernel::Meter;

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
        let (automaton, s) = (self.trim(), &self.semiring);
        let meter = &mut Meter::new(limits, "determinization");
        if automaton.initial.is_empty() {
            return Ok(Dwa(automaton));
        }
        if is_idempotent(s) && automaton.has_only_final_weights() {
            return subsets::determinize(&automaton, meter);
        }
        let at_most_one = |weight: &S::Elem| s.is_one(&s.add(weight, &s.one()));
        match s.family() {
            _ if automaton.is_acyclic() => explore_vectors(&automaton, meter),
            Family::Costs if automaton.used_weights().all(at_most_one) => {
                costs::determinize(&automaton, meter)
            }
            Family::Numbers if !automaton.is_deterministic() => over_field(&automaton, meter),
            _ => explore_vectors(&automaton, meter),
        }
    }
}

/// In a least representation over a field, distinct vectors are distinct quotients.
fn over_field<S: Exact>(automaton: &Wfa<S>, meter: &mut Meter) -> Result<Dwa<S>, Error> {
    let Some(complex) = embedded(automaton) else {
        return explore_vectors(automaton, meter);
    };
    let dwa: Dwa<Complex> = explore_vectors(&least_representation(&complex, meter)?, meter)?;
    let s = automaton.semiring();
    let values = dwa
        .outputs
        .values
        .iter()
        .map(|value| s.unembed(value))
        .collect::<Option<_>>();
    let values = values
        .ok_or_else(|| Error::Invalid(format!("`unembed` does not invert `embed` in {s:?}")))?;
    let outputs = Outputs {
        codes: dwa.outputs.codes.clone(),
        values,
    };
    Ok(Dwa::from_table(
        s.clone(),
        dwa.classes.clone(),
        dwa.graph.clone(),
        outputs,
    ))
}
