//! Determinization over costs, where a path that never wins can grow dearer for ever.
//!
//! Such a path makes the vectors `λ·μ(u)` infinitely many, even if the series has a DWA. So each
//! entry below a *floor*, which among costs means dearer than it, is raised to the floor. That
//! leaves finitely many vectors. No weight is above one, so a path that has been raised ends at or
//! below the floor. Hence if no word's weight touches the floor, no word's weight was changed.
//! Otherwise the floor is squared, which doubles its cost, and the search starts again.

use semiring_core::Exact;
use wfa_kernel::{Algebra, ClassId, Code, Meter, StateId, Stepper, explore};

use super::refutation::Refutation;
use super::unbounded;
use super::vectors::OPERATIONS_PER_ARC;
use crate::{Codes, Dwa, Error, Wfa};

/// `automaton` must be trim, with no weight above one and some weight below it.
pub(super) fn determinize<S: Exact>(
    automaton: &Wfa<S>,
    refutation: &mut Refutation<S>,
    meter: &mut Meter,
) -> Result<Dwa<S>, Error> {
    let s = automaton.semiring();
    let mut floor = s.one();
    for weight in automaton.used_weights() {
        if s.add(weight, &floor) == floor {
            floor = weight.clone();
        }
    }
    debug_assert!(!s.is_one(&floor), "squaring lowers the floor");
    loop {
        floor = s.mul(&floor, &floor);
        match explore_above(automaton, &floor, refutation, meter)? {
            Attempt::Exact(dwa) => return Ok(dwa),
            Attempt::Touches(word) => unbounded::refute(automaton, &word, meter)?,
        }
    }
}

/// The outcome of the search with one floor.
enum Attempt<S: Exact> {
    Exact(Dwa<S>),
    /// This word is accepted, with a weight at or below the floor.
    Touches(Vec<ClassId>),
}

fn explore_above<S: Exact>(
    automaton: &Wfa<S>,
    floor: &S::Elem,
    refutation: &mut Refutation<S>,
    meter: &mut Meter,
) -> Result<Attempt<S>, Error> {
    let s = automaton.semiring();
    let mut arithmetic =
        Codes::new(s).into_arithmetic(OPERATIONS_PER_ARC * automaton.graph.items().len());
    let coded = arithmetic.encode(automaton);
    let floor = arithmetic.code(floor);
    let mut stepper = Stepper::default();
    let mut finals = Vec::new();
    let mut touching = None;
    let (graph, _) = explore::<Error>(&coded.initial_key(), meter, |key, successors| {
        // Once a word has touched the floor, the waiting states get no successors, so the search
        // ends.
        if touching.is_none() {
            let output = coded.output(key, &mut arithmetic);
            if output != Code::ZERO && arithmetic.add(output, floor) == floor {
                touching = Some(StateId::new(finals.len()));
            }
            finals.push(output);
            let steps = stepper.step(&coded, key, &mut arithmetic, |class, vector, arithmetic| {
                for (_, weight) in vector.iter_mut() {
                    *weight = arithmetic.add(*weight, floor);
                }
                successors.push_vector(class, vector);
            });
            refutation.pass(steps, arithmetic.bytes())?;
        }
        Ok(arithmetic.bytes())
    })?;
    if let Some(touching) = touching {
        let word = graph.shortest_word([StateId::START], |state| state == touching);
        return Ok(Attempt::Touches(
            word.expect("the search reached each of its states"),
        ));
    }
    let outputs = arithmetic.outputs(finals);
    Ok(Attempt::Exact(Dwa::from_table(
        s.clone(),
        automaton.classes.clone(),
        graph,
        outputs,
    )))
}
