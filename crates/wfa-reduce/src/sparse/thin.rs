//! Fewer transitions on the same states.

use fastrand::Rng;
use semiring_core::Exact;
use series::Error;

use super::residual::Residual;
use crate::budget::Budget;
use crate::coded::automaton::Automaton;
use crate::coded::weights::Fractions;
use crate::incumbent::Incumbent;
use crate::residuation::Residuation;

/// The turns in a row without a gain after which it ends. Ties are broken at random, so a second
/// look at each direction may still gain.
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
    let mut is_reversed = false;
    // For the series and for its reversal, whether the prime columns could not be listed.
    let mut is_dense = [false; 2];
    let mut fruitless = 0;
    while fruitless < PATIENCE {
        fruitless += 1;
        let direction = usize::from(is_reversed);
        if !is_dense[direction] {
            match Residual::new(&automaton, random, weights, budget)? {
                Ok(Residual { thin, .. }) if thin.size() <= automaton.size() => {
                    if thin.size() < automaton.size() {
                        fruitless = 0;
                        thin.offer(is_reversed, incumbent, weights, budget)?;
                    }
                    automaton = thin;
                }
                Ok(_) => {}
                Err(_) => is_dense[direction] = true,
            }
        }
        automaton = automaton.reversed();
        is_reversed = !is_reversed;
    }
    Ok(())
}
