//! Moves weights along the paths, to where they let states merge.
//!
//! Rules that begin alike can share those states while their weights are at their ends, and rules
//! that end alike while their weights are at their beginnings. So weights are pushed to each end in
//! turn (Mohri, 1997), with a merge after each. On a chain such as `bottleneck`, a weight then
//! stands where its rule's path is its own.

use semiring_core::Exact;
use series::{Error, Wfa};

use crate::bisimulation::merge;
use crate::budget::Budget;
use crate::coded::automaton::{Automaton, Direction};
use crate::coded::weights::{Fractions, Weights};
use crate::incumbent::Incumbent;
use crate::residuation::Residuation;

/// Where the weights of a path are moved to.
#[derive(Clone, Copy)]
pub(crate) enum End {
    Start,
    Finish,
}

/// Merges the states of the best automaton, and pushes its weights to each end while that lets more
/// merge.
pub(crate) fn push_and_merge<S: Exact>(
    incumbent: &mut Incumbent<S>,
    order: &Residuation<S>,
    budget: &mut Budget,
) -> Result<(), Error> {
    let weights = &mut Fractions::arithmetic(order, incumbent.states());
    let mut automaton = Automaton::encode(&incumbent.best, weights);
    let mut merged = merge(&mut automaton, weights, budget);
    if merged.is_ok() && has_best_paths(&incumbent.best, order) {
        merged = push_to_each_end_in_turn(&mut automaton, weights, budget);
    }
    // What was merged counts even if the time is up.
    automaton.offer(
        Direction::Forward,
        incumbent,
        weights,
        &mut Budget::unlimited(),
    )?;
    merged
}

/// Pushes and merges until a turn saves no state. The first turn may fail without ending this, so
/// that both ends are tried.
fn push_to_each_end_in_turn(
    automaton: &mut Automaton,
    weights: &mut Weights,
    budget: &mut Budget,
) -> Result<(), Error> {
    for (turn, end) in [End::Start, End::Finish].into_iter().cycle().enumerate() {
        let Some(mut moved) = push_to(end, automaton, weights, budget)? else {
            break;
        };
        let merged = merge(&mut moved, weights, budget);
        let has_gained = moved.state_count() < automaton.state_count();
        if has_gained {
            *automaton = moved;
        }
        merged?;
        if !has_gained && turn > 0 {
            break;
        }
    }
    Ok(())
}

/// The same series with its weights as near to one end as they go, if they can be pushed at all.
pub(crate) fn pushed<S: Exact>(
    automaton: &Wfa<S>,
    end: End,
    order: &Residuation<S>,
    budget: &mut Budget,
) -> Result<Wfa<S>, Error> {
    let weights = &mut Fractions::arithmetic(order, automaton.state_count());
    if has_best_paths(automaton, order)
        && let Some(moved) = push_to(end, &Automaton::encode(automaton, weights), weights, budget)?
        && let Some(moved) = moved.decode(automaton.classes(), weights, budget)?
    {
        return Ok(moved);
    }
    Ok(automaton.clone())
}

fn push_to(
    end: End,
    automaton: &Automaton,
    weights: &mut Weights,
    budget: &mut Budget,
) -> Result<Option<Automaton>, Error> {
    match end {
        End::Start => automaton.pushed(weights, budget),
        End::Finish => {
            let moved = automaton.reversed().pushed(weights, budget)?;
            Ok(moved.as_ref().map(Automaton::reversed))
        }
    }
}

/// Whether no cycle can have a negative cost. Round such a cycle, a future has no best weight.
fn has_best_paths<S: Exact>(automaton: &Wfa<S>, order: &Residuation<S>) -> bool {
    let one = order.semiring.one();
    automaton.is_crisp()
        || automaton.is_acyclic()
        || automaton
            .all_arcs()
            .all(|(_, _, _, weight)| order.is_at_most(weight, &one))
}
