//! Determinization on vectors of weights.
//!
//! The states of the result are the vectors `λ·μ(u)` other than zero, and the final weight of each
//! is its product with `γ`. This is right in every semiring, but there may be no end to the
//! vectors.

use semiring_core::Exact;
use wfa_kernel::{Algebra, Meter, Stepper, explore};

use super::refutation::Refutation;
use crate::{Codes, Dwa, Error, Wfa};

/// About how often a determinization multiplies by the weight of each arc. It only sizes a cache.
pub(super) const OPERATIONS_PER_ARC: usize = 16;

/// The DWA whose states are the vectors of `automaton`, as they are.
pub(crate) fn explore_vectors<S: Exact>(
    automaton: &Wfa<S>,
    meter: &mut Meter,
) -> Result<Dwa<S>, Error> {
    explore_reporting(automaton, meter, |_, _| Ok(()))
}

/// As [`explore_vectors`], but it ends with a proof if it finds that no DWA exists.
pub(super) fn explore_or_refute<S: Exact>(
    automaton: &Wfa<S>,
    meter: &mut Meter,
) -> Result<Dwa<S>, Error> {
    Refutation::beside(automaton, meter, |refutation, meter| {
        explore_reporting(automaton, meter, |steps, bytes| {
            refutation.pass(steps, bytes)
        })
    })
}

/// After each vector, `report` gets the number of its arcs and the memory of all weights so far.
fn explore_reporting<S: Exact>(
    automaton: &Wfa<S>,
    meter: &mut Meter,
    mut report: impl FnMut(usize, usize) -> Result<(), Error>,
) -> Result<Dwa<S>, Error> {
    let s = automaton.semiring();
    let mut arithmetic =
        Codes::new(s).into_arithmetic(OPERATIONS_PER_ARC * automaton.graph.items().len());
    let coded = arithmetic.encode(automaton);
    let mut stepper = Stepper::default();
    let mut finals = Vec::new();
    let (graph, _) = explore::<Error>(&coded.initial_key(), meter, |key, successors| {
        finals.push(coded.output(key, &mut arithmetic));
        let steps = stepper.step(&coded, key, &mut arithmetic, |class, vector, _| {
            successors.push_vector(class, vector)
        });
        report(steps, arithmetic.bytes())?;
        Ok(arithmetic.bytes())
    })?;
    Ok(Dwa::from_table(
        s.clone(),
        automaton.classes.clone(),
        graph,
        arithmetic.outputs(finals),
    ))
}
