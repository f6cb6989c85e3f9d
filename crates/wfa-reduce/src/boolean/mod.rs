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
use crate::coded::automaton::ARC_STEPS;
use crate::exact::ExactSearch;
use crate::incumbent::Incumbent;
use crate::portfolio::{Method, Methods, Portfolio, Stage, Status};
use crate::residuation::Residuation;
use crate::sparse;

/// The search for the smallest automaton of a language, a step at a time.
pub(crate) struct LanguageSearch {
    pub(crate) incumbent: Incumbent<Boolean>,
    portfolio: Portfolio<'static, Boolean>,
}

impl LanguageSearch {
    /// The search with every method. `language` must be trim.
    pub(crate) fn new(language: Wfa<Boolean>) -> Self {
        let stages: Vec<Stage<'static, Boolean>> =
            if language.state_count() <= MOST_STATES_FOR_DENSE_FIRST {
                vec![Box::new(begin_all)]
            } else {
                vec![Box::new(begin_sparse), Box::new(begin_dense_and_exact)]
            };
        Self {
            incumbent: Incumbent::new(language),
            portfolio: Portfolio::new(stages),
        }
    }

    /// The search with the methods on rows of bits alone, and without the solver.
    pub(crate) fn dense(language: Wfa<Boolean>) -> Self {
        Self {
            incumbent: Incumbent::new(language),
            portfolio: Portfolio::new(vec![Box::new(begin_dense)]),
        }
    }

    pub(crate) fn step(&mut self, budget: &mut Budget) -> Result<Status, Error> {
        self.portfolio.step(&mut self.incumbent, budget)
    }

    /// Runs until the incumbent is settled or every method is exhausted.
    pub(crate) fn finish(&mut self, budget: &mut Budget) -> Result<(), Error> {
        while self.step(budget)? == Status::Open {}
        Ok(())
    }
}

/// The methods on rows of bits take the square of the states. Up to this many they go first all the
/// same, since they settle most automata from applications at once.
const MOST_STATES_FOR_DENSE_FIRST: usize = 4096;

fn begin_all(
    incumbent: &mut Incumbent<Boolean>,
    budget: &mut Budget,
) -> Result<Methods<'static, Boolean>, Error> {
    let mut methods = begin_dense_and_exact(incumbent, budget)?;
    methods.extend(sparse::methods(
        &Residuation::of_c_semiring(&Boolean),
        incumbent.states(),
    ));
    Ok(methods)
}

fn begin_sparse(
    incumbent: &mut Incumbent<Boolean>,
    budget: &mut Budget,
) -> Result<Methods<'static, Boolean>, Error> {
    merge_both_ways(incumbent, budget)?;
    Ok(sparse::methods(
        &Residuation::of_c_semiring(&Boolean),
        incumbent.states(),
    ))
}

fn begin_dense_and_exact(
    incumbent: &mut Incumbent<Boolean>,
    budget: &mut Budget,
) -> Result<Methods<'static, Boolean>, Error> {
    let mut methods = begin_dense(incumbent, budget)?;
    methods.push(Box::new(ExactSearch::default()));
    Ok(methods)
}

/// Takes the cheap steps, which settle most real automata, and returns the methods to go on with.
fn begin_dense(
    incumbent: &mut Incumbent<Boolean>,
    budget: &mut Budget,
) -> Result<Methods<'static, Boolean>, Error> {
    merge_both_ways(incumbent, budget)?;
    // Simulation is quadratic, and a large input should have some bound before it.
    optional(Bound::default().step(incumbent, budget))?;
    let mut methods: Methods<'_, _> = vec![Box::new(Factors::default()), Box::new(Regroup::new())];
    optional(prune_both_ways(
        Nfa::from_wfa(&incumbent.best),
        false,
        simulated,
        incumbent,
        budget,
    ))?;
    let mut bound = Bound::default();
    if !incumbent.is_settled() && optional(bound.step(incumbent, budget))?.is_some() {
        methods.push(Box::new(bound));
    }
    Ok(methods)
}

/// Offers a dense, trim automaton after pruning it. Which direction goes first decides what is
/// left.
fn tidy(nfa: Nfa, incumbent: &mut Incumbent<Boolean>, budget: &mut Budget) -> Result<(), Error> {
    prune_both_ways(nfa.clone(), false, simulated, incumbent, budget)?;
    prune_both_ways(nfa.reversed(), true, simulated, incumbent, budget)
}

/// Drops the transitions that the exact inclusions of futures and of pasts show to be needless. A
/// large automaton is left to the sparse table.
pub(crate) fn polish(incumbent: &mut Incumbent<Boolean>, budget: &mut Budget) -> Result<(), Error> {
    if incumbent.states() > MOST_STATES_FOR_DENSE_FIRST {
        return Ok(());
    }
    let exact = |nfa: &Nfa, budget: &mut Budget| Futures::exact(nfa, 1 << 25, budget);
    prune_both_ways(
        Nfa::from_wfa(&incumbent.best),
        false,
        exact,
        incumbent,
        budget,
    )
}

fn simulated(nfa: &Nfa, budget: &mut Budget) -> Result<Option<Futures>, Error> {
    Futures::simulated(nfa, budget).map(Some)
}

/// Merges and prunes in each direction until neither helps, and offers each result.
fn prune_both_ways(
    mut nfa: Nfa,
    mut is_reversed: bool,
    futures: fn(&Nfa, &mut Budget) -> Result<Option<Futures>, Error>,
    incumbent: &mut Incumbent<Boolean>,
    budget: &mut Budget,
) -> Result<(), Error> {
    let (mut random, mut least) = (Rng::with_seed(0), nfa.size());
    for step in 0.. {
        if let Some(futures) = futures(&nfa, budget)? {
            nfa = futures.prune(&nfa, &mut random, budget)?.build(&nfa);
        }
        budget.spend(2 * ARC_STEPS * nfa.size().1)?;
        let upright = if is_reversed {
            nfa.clone().reversed()
        } else {
            nfa.clone()
        };
        incumbent.offer(upright.to_wfa(incumbent.best.classes()));
        if step > 0 && nfa.size() >= least {
            break;
        }
        (least, nfa, is_reversed) = (nfa.size(), nfa.reversed(), !is_reversed);
    }
    Ok(())
}
