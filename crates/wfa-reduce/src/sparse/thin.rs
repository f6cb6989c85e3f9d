//! Looks for fewer transitions, once the search for fewer states has ended.
//!
//! Each turn replaces the automaton with its thin [residual automaton](super::residual), unless
//! that is larger, and then reverses it. Every state keeps its future in a turn, so the series is
//! kept.

use fastrand::Rng;
use semiring_core::Exact;
use series::Error;

use super::residual::Residual;
use crate::budget::Budget;
use crate::coded::automaton::{Automaton, Direction};
use crate::coded::weights::Fractions;
use crate::incumbent::Incumbent;
use crate::residuation::Residuation;

/// The turns in a row without a gain after which the thinning ends. Ties are broken at random, so a
/// second look at each direction may still gain.
const PATIENCE: usize = 4;

/// Gives each state few arcs that keep its future, then few that keep its past, and so on while
/// that helps.
pub(crate) fn thin<S: Exact>(
    incumbent: &mut Incumbent<S>,
    order: &Residuation<S>,
    budget: &mut Budget,
) -> Result<(), Error> {
    let weights = &mut Fractions::arithmetic(order, incumbent.states());
    let random = &mut Rng::with_seed(0);
    let mut automaton = Automaton::encode(&incumbent.best, weights);
    let mut direction = Direction::Forward;
    // In these directions, the prime columns could not be listed.
    let mut blocked = Vec::new();
    let mut idle_turns = 0;
    while idle_turns < PATIENCE {
        idle_turns += 1;
        if !blocked.contains(&direction) {
            match Residual::new(&automaton, random, weights, budget)? {
                Ok(Residual { thin, .. }) => {
                    if thin.size() < automaton.size() {
                        idle_turns = 0;
                        thin.offer(direction, incumbent, weights, budget)?;
                    }
                    if thin.size() <= automaton.size() {
                        automaton = thin;
                    }
                }
                Err(_) => blocked.push(direction),
            }
        }
        automaton = automaton.reversed();
        direction = direction.opposite();
    }
    Ok(())
}
