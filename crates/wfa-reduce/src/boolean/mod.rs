//! The search for the smallest automaton of a language, and its methods on rows of bits.
//!
//! The *future* of a state is the set of words that it accepts. The *table* of a language has a row
//! for each prefix, a column for each suffix, and a one where the two make a word of the language.
//! A *grid* is a set of rows and a set of columns whose cells are all ones. The past and the future
//! of a state make a grid, so the states of any automaton of the language cover the ones of the
//! table with grids.
//!
//! | Module | Gives | By |
//! |---|---|---|
//! | [`pruning`] | fewer states and transitions | dropping those that other futures make needless |
//! | [`regroup`] | fewer states | covering the table of an automaton's transitions |
//! | [`grids`] | fewer states | covering the table of the language |
//! | [`bound`] | a lower bound | finding cells of which no two lie in one grid |
//!
//! This file decides when each of them joins the search, beside the [sparse](crate::sparse) methods
//! and the [exact](crate::exact) search.

mod bound;
mod columns;
mod cover;
mod finder;
mod futures;
mod grids;
mod induced;
mod nfa;
mod pruning;
mod regroup;
mod simulation;
mod table;
#[cfg(test)]
mod tests;

use semiring_core::Boolean;
use series::{Error, Wfa};

use self::bound::FoolingSearch;
use self::grids::GridSearch;
use self::pruning::{Inclusion, prune_incumbent};
use self::regroup::Regroup;
use crate::bisimulation::merge_both_ways;
use crate::budget::{Budget, optional};
use crate::exact::ExactSearch;
use crate::incumbent::Incumbent;
use crate::portfolio::{Method, Methods, Portfolio, Stage, Status};
use crate::residuation::Residuation;
use crate::sparse;

/// The methods on rows of bits take the square of the states. Up to this many states they still go
/// first, since they settle most automata from applications at once.
const MOST_STATES_FOR_DENSE_FIRST: usize = 4096;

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

/// Drops the transitions that the exact inclusions of futures and of pasts show to be needless. A
/// large automaton is left to the sparse table.
pub(crate) fn polish(incumbent: &mut Incumbent<Boolean>, budget: &mut Budget) -> Result<(), Error> {
    if incumbent.states() > MOST_STATES_FOR_DENSE_FIRST {
        return Ok(());
    }
    prune_incumbent(Inclusion::Exact, incumbent, budget)
}

fn begin_all(
    incumbent: &mut Incumbent<Boolean>,
    budget: &mut Budget,
) -> Result<Methods<'static, Boolean>, Error> {
    let mut methods = begin_dense_and_exact(incumbent, budget)?;
    methods.extend(sparse_methods(incumbent));
    Ok(methods)
}

fn begin_sparse(
    incumbent: &mut Incumbent<Boolean>,
    budget: &mut Budget,
) -> Result<Methods<'static, Boolean>, Error> {
    merge_both_ways(incumbent, budget)?;
    Ok(sparse_methods(incumbent))
}

fn sparse_methods(incumbent: &Incumbent<Boolean>) -> Methods<'static, Boolean> {
    sparse::methods(&Residuation::of_c_semiring(&Boolean), incumbent.states())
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
    optional(FoolingSearch::default().step(incumbent, budget))?;
    optional(prune_incumbent(Inclusion::Simulation, incumbent, budget))?;

    let mut methods: Methods<'_, _> =
        vec![Box::new(GridSearch::default()), Box::new(Regroup::new())];
    if !incumbent.is_settled() {
        // This search starts afresh, on the rows and columns of the pruned automaton.
        let mut fooling = FoolingSearch::default();
        let is_within_limits = optional(fooling.step(incumbent, budget))?.is_some();
        if is_within_limits {
            methods.push(Box::new(fooling));
        }
    }
    Ok(methods)
}
