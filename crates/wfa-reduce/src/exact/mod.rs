//! The exact search: every smallest automaton is a part of U_A, so choose the fewest of its states.
//!
//! The choice must cover each cell of the table, but that is not enough. Whenever the smallest
//! choice loses a word, a clause that rules this out is added, and the solver is asked again.

mod candidates;
mod hitting_set;
mod kernel;

use semiring_core::{Exact, Residuated};
use series::Error;
use wfa_kernel::Palette;

use self::candidates::Candidates;
use self::hitting_set::HittingSet;
use self::kernel::{add_if_least, kernel};
use crate::Proof;
use crate::budget::Budget;
use crate::incumbent::Incumbent;
use crate::losses::lost_words;
use crate::portfolio::{Method, Status};

#[derive(Default)]
pub(crate) enum Solve<S: Exact> {
    #[default]
    Waiting,
    Listing(Box<Candidates<S>>, Cells<S>),
    /// While the problem has only the candidates that a cover needs, the whole clauses are kept
    /// aside.
    Solving(Box<Candidates<S>>, Box<HittingSet>, Option<Vec<Vec<u64>>>),
}

/// The clauses of the table's cells, collected column by column. None contains another.
pub(crate) struct Cells<S: Exact> {
    columns: Palette<Vec<S::Elem>>,
    done: usize,
    clauses: Vec<Vec<u64>>,
}

impl<S: Residuated + Exact> Cells<S> {
    fn new(candidates: &Candidates<S>) -> Self {
        let mut columns = Palette::default();
        columns.intern(candidates.final_column());
        Self {
            columns,
            done: 0,
            clauses: Vec::new(),
        }
    }

    /// Takes the next column, and tells whether there was one.
    fn advance(&mut self, candidates: &Candidates<S>, budget: &mut Budget) -> Result<bool, Error> {
        let Some(column) = self.columns.values().get(self.done).cloned() else {
            return Ok(false);
        };
        for clause in candidates.cell_clauses(&column, budget)? {
            add_if_least(&mut self.clauses, clause, budget)?;
        }
        for class in candidates.minimal().classes().ids() {
            self.columns.intern(candidates.before(&column, class));
            budget.spend(16 * column.len())?;
        }
        self.done += 1;
        let columns = self.columns.values().len() * size_of_val(&column[..]);
        budget
            .reserve(columns + self.clauses.len() * candidates.len() / 8)
            .map(|()| true)
    }
}

impl<S: Residuated + Exact> Method<S> for Solve<S> {
    fn step(&mut self, incumbent: &mut Incumbent<S>, budget: &mut Budget) -> Result<Status, Error> {
        const MOST_CUTS: usize = 8;
        *self = match std::mem::take(self) {
            Self::Waiting => {
                Candidates::new(&incumbent.best, budget)?.map_or(Self::Waiting, |candidates| {
                    let cells = Cells::new(&candidates);
                    Self::Listing(candidates.into(), cells)
                })
            }
            Self::Listing(candidates, mut cells) => {
                if cells.advance(&candidates, budget)? {
                    Self::Listing(candidates, cells)
                } else {
                    let kernel = kernel(candidates.len(), &cells.clauses, budget)?;
                    let problem = HittingSet::new(candidates.len(), kernel, budget)?;
                    Self::Solving(candidates, problem.into(), Some(cells.clauses))
                }
            }
            Self::Solving(candidates, mut problem, mut aside) => {
                let solution = problem.advance(budget)?;
                incumbent.offer_bound(problem.bound(), Proof::Solver);
                if let Some(chosen) = solution.filter(|_| !incumbent.is_settled()) {
                    let induced = candidates.induced(&chosen, budget)?;
                    let words = lost_words(candidates.minimal(), &induced, MOST_CUTS, budget)?;
                    if words.is_empty() {
                        incumbent.offer(induced.trim());
                    } else if let Some(clauses) = aside.take() {
                        *problem = HittingSet::new(candidates.len(), clauses, budget)?;
                    }
                    for word in words {
                        problem
                            .require(&candidates.cut(&word, &chosen, &induced, budget)?, budget)?;
                    }
                }
                Self::Solving(candidates, problem, aside)
            }
        };
        Ok(Status::Open)
    }
}
