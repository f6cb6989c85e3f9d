//! The methods for languages, on rows of bits.

mod bound;
mod columns;
mod cover;
mod factors;
mod futures;
mod nfa;
mod regroup;
mod simulation;
mod table;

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
    let mut methods: Methods<'_, _> = vec![Box::new(Factors::new(1)), Box::new(Regroup::new(2))];
    optional(tidy(Nfa::from_wfa(&standing.best), standing, budget))?;
    let mut bound = Bound::default();
    if !standing.is_settled() && optional(bound.step(standing, budget))?.is_some() {
        methods.push(Box::new(bound));
    }
    Ok(methods)
}

/// Offers a trim automaton after merging and pruning by simulation, both ways until neither helps.
fn tidy(nfa: Nfa, standing: &mut Standing<Boolean>, budget: &mut Budget) -> Result<(), Error> {
    prune_both_ways(nfa, standing, budget, |nfa, budget| Futures::simulated(nfa, budget).map(Some))
}

/// Drops the transitions that the exact inclusions of futures and of pasts show to be needless.
pub(crate) fn polish(standing: &mut Standing<Boolean>, budget: &mut Budget) -> Result<(), Error> {
    const ALLOWED: usize = 1 << 25;
    prune_both_ways(Nfa::from_wfa(&standing.best), standing, budget, |nfa, budget| {
        Futures::exact(nfa, ALLOWED, budget)
    })
}

fn prune_both_ways(
    mut nfa: Nfa,
    standing: &mut Standing<Boolean>,
    budget: &mut Budget,
    futures: impl Fn(&Nfa, &mut Budget) -> Result<Option<Futures>, Error>,
) -> Result<(), Error> {
    let mut random = Rng::with_seed(0);
    loop {
        let size = nfa.size();
        for _ in 0..2 {
            if let Some(futures) = futures(&nfa, budget)? {
                nfa = futures.prune(&nfa, &mut random, budget)?.build(&nfa);
            }
            nfa = nfa.reversed();
        }
        standing.offer(nfa.to_wfa(standing.best.classes()));
        if nfa.size() >= size {
            return Ok(());
        }
    }
}
