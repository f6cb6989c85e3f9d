//! The exact search. Every smallest automaton is a part of U_A, so it chooses the fewest states of
//! U_A whose part has the series. Those states are the *candidates*.
//!
//! The method is that of implicit hitting sets. A *clause* is a set of candidates of which one must
//! be chosen. The first clauses say that each cell of the table is covered, but that is not enough.
//! Whenever the smallest choice that meets all clauses loses a word, a clause that rules this out
//! is added, and the solver is asked again.
//!
//! The invariant is that every part of U_A that has the series meets every clause. So the size of
//! the smallest choice is always a lower bound, and a choice that loses no word is a smallest
//! automaton.

mod candidates;
mod hitting_set;
mod kernel;

use semiring_core::{Exact, Residuated};
use series::Error;
use wfa_kernel::Palette;

use self::candidates::Candidates;
use self::hitting_set::{Clause, HittingSet};
use self::kernel::{add_if_least, kernel};
use crate::Proof;
use crate::budget::Budget;
use crate::incumbent::Incumbent;
use crate::losses::lost_words;
use crate::portfolio::{Method, Status};

/// The lost words that become clauses after one solution. Several at once save calls to the solver,
/// but each costs a pass over the candidates.
const MOST_CUTS: usize = 8;
/// The steps for copying and hashing one weight of a column.
const STEPS_PER_COLUMN_ENTRY: usize = 16;

/// The phases of the search.
#[derive(Default)]
pub(crate) enum ExactSearch<S: Exact> {
    #[default]
    ListingCandidates,
    ListingClauses(Box<Listing<S>>),
    Solving(Box<Solving<S>>),
}

impl<S: Residuated + Exact> Method<S> for ExactSearch<S> {
    fn step(&mut self, incumbent: &mut Incumbent<S>, budget: &mut Budget) -> Result<Status, Error> {
        // Each phase is taken by value, since the next one is built from its parts.
        *self = match std::mem::take(self) {
            Self::ListingCandidates => match Candidates::new(&incumbent.best, budget)? {
                Some(candidates) => Self::ListingClauses(Box::new(Listing::new(candidates))),
                None => Self::ListingCandidates,
            },
            Self::ListingClauses(listing) if listing.is_complete() => {
                Self::Solving(Box::new(Solving::start(*listing, budget)?))
            }
            Self::ListingClauses(mut listing) => {
                listing.add_next_column(budget)?;
                Self::ListingClauses(listing)
            }
            Self::Solving(mut solving) => {
                solving.advance(incumbent, budget)?;
                Self::Solving(solving)
            }
        };
        Ok(Status::Open)
    }
}

/// Collects the clauses of the table's cells, column by column.
pub(crate) struct Listing<S: Exact> {
    candidates: Candidates<S>,
    /// The columns found so far, breadth first from that of the empty word.
    columns: Palette<Vec<S::Elem>>,
    columns_done: usize,
    /// No clause here contains another.
    clauses: Vec<Clause>,
}

impl<S: Residuated + Exact> Listing<S> {
    fn new(candidates: Candidates<S>) -> Self {
        let mut columns = Palette::default();
        columns.intern(candidates.final_column());
        Self {
            candidates,
            columns,
            columns_done: 0,
            clauses: Vec::new(),
        }
    }

    fn is_complete(&self) -> bool {
        self.columns_done == self.columns.values().len()
    }

    fn add_next_column(&mut self, budget: &mut Budget) -> Result<(), Error> {
        let column = self.columns.values()[self.columns_done].clone();
        for clause in self.candidates.cell_clauses(&column, budget)? {
            add_if_least(&mut self.clauses, clause, budget)?;
        }
        for class in self.candidates.minimal().classes().ids() {
            self.columns
                .intern(self.candidates.preimage(&column, class));
            budget.spend(STEPS_PER_COLUMN_ENTRY * column.len())?;
        }
        self.columns_done += 1;
        let column_bytes = self.columns.values().len() * size_of_val(&column[..]);
        let clause_bytes = self.clauses.len() * self.candidates.len() / u8::BITS as usize;
        budget.reserve(column_bytes + clause_bytes)
    }
}

pub(crate) struct Solving<S: Exact> {
    candidates: Candidates<S>,
    problem: HittingSet,
    /// The problem starts as the kernel of these clauses, which has the same bound. But a candidate
    /// that the kernel drops may be the one that keeps a word, so at the first loss the problem
    /// starts again from the whole clauses.
    whole_clauses: Option<Vec<Clause>>,
}

impl<S: Residuated + Exact> Solving<S> {
    fn start(listing: Listing<S>, budget: &mut Budget) -> Result<Self, Error> {
        let candidate_count = listing.candidates.len();
        let kernel = kernel(candidate_count, &listing.clauses, budget)?;
        Ok(Self {
            candidates: listing.candidates,
            problem: HittingSet::new(candidate_count, kernel, budget)?,
            whole_clauses: Some(listing.clauses),
        })
    }

    /// Solves for a while. A solution is offered if it loses no word, and is cut off if it does.
    fn advance(&mut self, incumbent: &mut Incumbent<S>, budget: &mut Budget) -> Result<(), Error> {
        let solution = self.problem.advance(budget)?;
        incumbent.offer_bound(self.problem.lower_bound(), Proof::Solver);
        let Some(chosen) = solution else {
            return Ok(());
        };
        if incumbent.is_settled() {
            return Ok(());
        }
        let induced = self.candidates.induced(&chosen, budget)?;
        let lost = lost_words(self.candidates.minimal(), &induced, MOST_CUTS, budget)?;
        if lost.is_empty() {
            incumbent.offer(induced.trim());
            return Ok(());
        }
        if let Some(clauses) = self.whole_clauses.take() {
            self.problem = HittingSet::new(self.candidates.len(), clauses, budget)?;
        }
        for word in lost {
            let cut = self.candidates.cut(&word, &chosen, &induced, budget)?;
            self.problem.require(&cut, budget)?;
        }
        Ok(())
    }
}
