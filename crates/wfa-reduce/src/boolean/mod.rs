//! The methods for languages, on rows of bits.

mod bound;
mod columns;
mod cover;
mod factors;
mod futures;
mod ground;
mod nfa;
mod regroup;
mod simulation;
mod table;
#[cfg(test)]
mod tests;

use fastrand::Rng;
use semiring_core::Boolean;
use series::Error;

use self::bound::Bound;
use self::factors::Factors;
use self::futures::Futures;
use self::nfa::Nfa;
use self::regroup::Regroup;
use crate::bisimulation::merge_both_ways;
use crate::budget::{Budget, optional};
use crate::portfolio::{Method, Methods};
use crate::standing::Standing;

/// Takes the cheap steps, which settle most real automata, and returns the methods to go on with.
pub(crate) fn begin(
    standing: &mut Standing<Boolean>,
    budget: &mut Budget,
) -> Result<Methods<'static, Boolean>, Error> {
    merge_both_ways(standing, budget)?;
    // Simulation is quadratic, and a large input should have some bound before it.
    optional(Bound::default().step(standing, budget))?;
    let mut methods: Methods<'_, _> = vec![Box::new(Factors::default()), Box::new(Regroup::new())];
    optional(prune_both_ways(Nfa::from_wfa(&standing.best), false, simulated, standing, budget))?;
    let mut bound = Bound::default();
    if !standing.is_settled() && optional(bound.step(standing, budget))?.is_some() {
        methods.push(Box::new(bound));
    }
    Ok(methods)
}

/// Offers a dense, trim automaton after pruning it. Which direction goes first decides what is left.
fn tidy(nfa: Nfa, standing: &mut Standing<Boolean>, budget: &mut Budget) -> Result<(), Error> {
    prune_both_ways(nfa.clone(), false, simulated, standing, budget)?;
    prune_both_ways(nfa.reversed(), true, simulated, standing, budget)
}

/// Drops the transitions that the exact inclusions of futures and of pasts show to be needless.
pub(crate) fn polish(standing: &mut Standing<Boolean>, budget: &mut Budget) -> Result<(), Error> {
    let exact = |nfa: &Nfa, budget: &mut Budget| Futures::exact(nfa, 1 << 25, budget);
    prune_both_ways(Nfa::from_wfa(&standing.best), false, exact, standing, budget)
}

fn simulated(nfa: &Nfa, budget: &mut Budget) -> Result<Option<Futures>, Error> {
    Futures::simulated(nfa, budget).map(Some)
}

/// Merges and prunes in each direction until neither helps, and offers each result.
fn prune_both_ways(
    mut nfa: Nfa,
    mut is_reversed: bool,
    futures: fn(&Nfa, &mut Budget) -> Result<Option<Futures>, Error>,
    standing: &mut Standing<Boolean>,
    budget: &mut Budget,
) -> Result<(), Error> {
    let (mut random, mut least) = (Rng::with_seed(0), nfa.size());
    for step in 0.. {
        if let Some(futures) = futures(&nfa, budget)? {
            nfa = futures.prune(&nfa, &mut random, budget)?.build(&nfa);
        }
        budget.spend(96 * nfa.size().1)?;
        let upright = if is_reversed { nfa.clone().reversed() } else { nfa.clone() };
        standing.offer(upright.to_wfa(standing.best.classes()));
        if step > 0 && nfa.size() >= least {
            break;
        }
        (least, nfa, is_reversed) = (nfa.size(), nfa.reversed(), !is_reversed);
    }
    Ok(())
}
