//! Prunes an automaton forwards and backwards in turn, until that gains nothing.
//!
//! One pass is [`Futures::prune`], which keeps the language. The futures of the reversal are the
//! pasts of the automaton, so the same pass serves both directions. A pass changes the pasts of
//! states, which is why the other direction may then find more.

use fastrand::Rng;
use semiring_core::Boolean;
use series::Error;

use super::futures::Futures;
use super::nfa::{Direction, Nfa};
use crate::budget::Budget;
use crate::coded::automaton::ARC_STEPS;
use crate::incumbent::Incumbent;

/// The steps allowed for the prime columns of one pass. They are few, since exact pruning runs in
/// the short time that is kept after the search.
const STEPS_FOR_EXACT_FUTURES: usize = 1 << 25;
/// After each pass the automaton is copied and converted.
const STEPS_PER_OFFERED_TRANSITION: usize = 2 * ARC_STEPS;

/// How the futures of states are compared.
#[derive(Clone, Copy)]
pub(super) enum Inclusion {
    Simulation,
    /// By the prime columns. A pass is skipped if they are too many.
    Exact,
}

/// Prunes the best automaton so far.
pub(super) fn prune_incumbent(
    inclusion: Inclusion,
    incumbent: &mut Incumbent<Boolean>,
    budget: &mut Budget,
) -> Result<(), Error> {
    let nfa = Nfa::from_wfa(&incumbent.best);
    prune_in_turn(nfa, Direction::Forward, inclusion, incumbent, budget)
}

/// Prunes a trim automaton of the language by simulation, and offers the results. What is left
/// depends on the direction that goes first, so both are tried.
pub(super) fn prune_and_offer(
    nfa: Nfa,
    incumbent: &mut Incumbent<Boolean>,
    budget: &mut Budget,
) -> Result<(), Error> {
    for direction in [Direction::Forward, Direction::Backward] {
        let start = nfa.clone().turned(direction);
        prune_in_turn(start, direction, Inclusion::Simulation, incumbent, budget)?;
    }
    Ok(())
}

/// Prunes `nfa`, which reads the language in `direction`, and offers the result of each pass.
fn prune_in_turn(
    mut nfa: Nfa,
    mut direction: Direction,
    inclusion: Inclusion,
    incumbent: &mut Incumbent<Boolean>,
    budget: &mut Budget,
) -> Result<(), Error> {
    let mut random = Rng::with_seed(0);
    // The first pass is compared with nothing, so that each direction gets a turn.
    let mut previous_size = None;
    loop {
        let futures = match inclusion {
            Inclusion::Simulation => Some(Futures::simulated(&nfa, budget)?),
            Inclusion::Exact => Futures::exact(&nfa, STEPS_FOR_EXACT_FUTURES, budget)?,
        };
        if let Some(futures) = futures {
            nfa = futures.prune(&nfa, &mut random, budget)?.build(&nfa);
        }
        let size = nfa.size();
        budget.spend(STEPS_PER_OFFERED_TRANSITION * size.transitions)?;
        let forward = nfa.clone().turned(direction);
        incumbent.offer(forward.to_wfa(incumbent.best.classes()));

        if previous_size.is_some_and(|previous| size >= previous) {
            return Ok(());
        }
        previous_size = Some(size);
        nfa = nfa.reversed();
        direction = direction.opposite();
    }
}
