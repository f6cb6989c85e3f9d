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
use series::{Error, Wfa};

use self::bound::Bound;
use self::factors::Factors;
use self::futures::Futures;
use self::nfa::Nfa;
use self::regroup::Regroup;
use crate::bisimulation::merge_both_ways;
use crate::budget::{Budget, optional};
use crate::exact::Solve;
use crate::portfolio::{Method, Methods, Portfolio, Prospect, Stage};
use crate::residuation::Residuation;
use crate::sparse;
use crate::standing::Standing;

/// The search for the smallest automaton of a language, a step at a time.
pub(crate) struct LanguageSearch {
    pub(crate) standing: Standing<Boolean>,
    portfolio: Portfolio<'static, Boolean>,
}

impl LanguageSearch {
    /// The search with every method. `language` must be trim.
    pub(crate) fn new(language: Wfa<Boolean>) -> Self {
        let stages: Vec<Stage<'static, Boolean>> = if language.state_count() <= MOST_STATES_FOR_DENSE_FIRST {
            vec![Box::new(begin_all)]
        } else {
            vec![Box::new(begin_sparse), Box::new(begin_dense_and_exact)]
        };
        Self { standing: Standing::new(language), portfolio: Portfolio::new(stages) }
    }

    /// The search with the methods on rows of bits alone, and without the solver.
    pub(crate) fn dense(language: Wfa<Boolean>) -> Self {
        Self { standing: Standing::new(language), portfolio: Portfolio::new(vec![Box::new(begin_dense)]) }
    }

    pub(crate) fn step(&mut self, budget: &mut Budget) -> Result<Prospect, Error> {
        self.portfolio.step(&mut self.standing, budget)
    }

    /// Runs until the standing is settled or every method is exhausted.
    pub(crate) fn finish(&mut self, budget: &mut Budget) -> Result<(), Error> {
        while self.step(budget)? == Prospect::Open {}
        Ok(())
    }
}

/// The methods on rows of bits take the square of the states. Up to this many they go first all the same, since
/// they settle most automata from applications at once.
const MOST_STATES_FOR_DENSE_FIRST: usize = 4096;

fn begin_all(
    standing: &mut Standing<Boolean>,
    budget: &mut Budget,
) -> Result<Methods<'static, Boolean>, Error> {
    let mut methods = begin_dense_and_exact(standing, budget)?;
    methods.extend(sparse::methods(&Residuation::of_c_semiring(&Boolean), standing.states()));
    Ok(methods)
}

fn begin_sparse(
    standing: &mut Standing<Boolean>,
    budget: &mut Budget,
) -> Result<Methods<'static, Boolean>, Error> {
    merge_both_ways(standing, budget)?;
    Ok(sparse::methods(&Residuation::of_c_semiring(&Boolean), standing.states()))
}

fn begin_dense_and_exact(
    standing: &mut Standing<Boolean>,
    budget: &mut Budget,
) -> Result<Methods<'static, Boolean>, Error> {
    let mut methods = begin_dense(standing, budget)?;
    methods.push(Box::new(Solve::default()));
    Ok(methods)
}

/// Takes the cheap steps, which settle most real automata, and returns the methods to go on with.
fn begin_dense(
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

/// Drops the transitions that the exact inclusions of futures and of pasts show to be needless. A large
/// automaton is left to the sparse table.
pub(crate) fn polish(standing: &mut Standing<Boolean>, budget: &mut Budget) -> Result<(), Error> {
    if standing.states() > MOST_STATES_FOR_DENSE_FIRST {
        return Ok(());
    }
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
