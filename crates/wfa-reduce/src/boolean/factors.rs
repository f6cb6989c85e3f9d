//! A local search over factorizations.
//!
//! A set of states of M_A stands for a left factor, and a family of such sets induces a part of
//! U_A. To accept the language it must cover the table, so the search makes a cover small. If the
//! automaton then loses words, each loss becomes one more cell to cover.

use fastrand::Rng;
use itertools::Itertools;
use semiring_core::Boolean;
use series::{Error, Wfa};
use wfa_kernel::bits::{BitMatrix, BitRow};

use super::columns::Columns;
use super::cover::Cover;
use super::futures::Futures;
use super::ground::{Ground, Loss};
use super::nfa::Nfa;
use super::table::Table;
use super::tidy;
use crate::budget::{Budget, optional};
use crate::incumbent::Incumbent;
use crate::portfolio::{Method, Status};

/// It works on M_A of the language, or of its reversal if that is smaller.
#[derive(Default)]
pub(crate) enum Factors {
    #[default]
    Waiting,
    Listing {
        dfa: Box<Nfa>,
        is_reversed: bool,
        columns: Box<Columns>,
    },
    Searching(Box<Search>),
}

impl Method<Boolean> for Factors {
    fn step(
        &mut self,
        incumbent: &mut Incumbent<Boolean>,
        budget: &mut Budget,
    ) -> Result<Status, Error> {
        *self = match std::mem::take(self) {
            Self::Waiting => {
                smaller_dfa(&incumbent.best, budget)?.map_or(Self::Waiting, |(dfa, is_reversed)| {
                    Self::Listing {
                        columns: Columns::new(&dfa, usize::MAX).into(),
                        dfa: dfa.into(),
                        is_reversed,
                    }
                })
            }
            Self::Listing {
                dfa,
                is_reversed,
                columns,
            } if columns.is_complete() => {
                Self::Searching(Search::new(*dfa, is_reversed, *columns, incumbent, budget)?.into())
            }
            Self::Listing {
                dfa,
                is_reversed,
                mut columns,
            } => {
                if !columns.explore(&dfa, budget.allowance() / 8, budget)? {
                    return Ok(Status::Exhausted);
                }
                Self::Listing {
                    dfa,
                    is_reversed,
                    columns,
                }
            }
            Self::Searching(mut search) => search
                .advance(incumbent, budget)
                .map(|()| Self::Searching(search))?,
        };
        Ok(Status::Open)
    }
}

fn smaller_dfa(
    automaton: &Wfa<Boolean>,
    budget: &mut Budget,
) -> Result<Option<(Nfa, bool)>, Error> {
    let found = budget.attempt(Budget::STATE, |limits| {
        let forward = canonical::minimal_trim(automaton, limits).map(|dfa| (dfa, false));
        let most = forward
            .as_ref()
            .map_or(usize::MAX, |(dfa, _)| 4 * dfa.state_count())
            .min(limits.states());
        let backward =
            canonical::minimal_trim(&automaton.reverse(), &limits.clone().with_states(most));
        match (forward, optional(backward)?) {
            (Ok(forward), Some(dfa)) if forward.0.state_count() <= dfa.state_count() => Ok(forward),
            (forward, backward) => backward.map_or(forward, |dfa| Ok((dfa, true))),
        }
    })?;
    Ok(found.map(|(dfa, reversed)| (Nfa::from_wfa(&dfa), reversed)))
}

pub(crate) struct Search {
    ground: Ground,
    is_reversed: bool,
    table: Table,
    cover: Cover,
    /// The work to reach before the next cover is tried. A smaller cover tends to lose less.
    due: usize,
    random: Rng,
}

impl Search {
    /// Mending that takes more rounds than this seldom ends well, so another cover gets its turn.
    const MOST_MENDINGS: usize = 20;

    /// Offers the residual automata of both directions, and sets up the table.
    fn new(
        dfa: Nfa,
        is_reversed: bool,
        columns: Columns,
        incumbent: &mut Incumbent<Boolean>,
        budget: &mut Budget,
    ) -> Result<Self, Error> {
        let (futures, mut random) = (Futures::from_columns(columns), Rng::with_seed(0));
        let residual = futures.prune(&dfa, &mut random, budget)?.build(&dfa);
        offer(residual, is_reversed, incumbent, budget)?;
        budget.reserve(BitMatrix::bytes_for(8 * futures.sets.height(), dfa.len()))?;
        let ground = Ground {
            dfa,
            rows: futures.sets.transposed(),
            columns: futures.sets,
        };
        if ground.columns.height() < incumbent.states() {
            offer(
                ground.induced(&ground.columns, budget)?,
                is_reversed,
                incumbent,
                budget,
            )?;
        }
        let table = Table::from_rows(ground.rows.clone());
        let cover = Cover::by_rows(table.essential_cells(budget)?);
        Ok(Self {
            ground,
            is_reversed,
            table,
            cover,
            due: budget.spent() + budget.spent() / 4,
            random,
        })
    }

    fn advance(
        &mut self,
        incumbent: &mut Incumbent<Boolean>,
        budget: &mut Budget,
    ) -> Result<(), Error> {
        (0..3).try_for_each(|_| self.cover.refill(&self.table, &mut self.random, budget))?;
        self.cover.squeeze(&self.table, &mut self.random, budget)?;
        let start = budget.spent();
        if start >= self.due && self.cover.len() < incumbent.states() {
            if let Some(nfa) = self.mended(incumbent.states(), budget)? {
                offer(nfa, self.is_reversed, incumbent, budget)?;
            }
            self.due = budget.spent() + (budget.spent() - start) / 4;
        }
        Ok(())
    }

    /// Mends a copy of the cover until it loses no word, unless it grows to `most` groups.
    fn mended(&mut self, most: usize, budget: &mut Budget) -> Result<Option<Nfa>, Error> {
        let (ground, mut cover, mut table) = (&self.ground, self.cover.clone(), self.table.clone());
        for _ in 0..Self::MOST_MENDINGS {
            // With the least left factor of each group, a loss only ever asks for one to grow.
            let mut family = BitMatrix::new(ground.dfa.len());
            for group in 0..cover.len() {
                let intent = table.lines[0].intersection_of(cover.lines(group, 0));
                budget.spend(intent.size() * family.words())?;
                family.push(&ground.columns.intersection_of(intent.members()));
            }
            let induced = ground.induced(&family, budget)?;
            let losses = ground.losses(&family, &induced, budget)?;
            if losses.is_empty() {
                return Ok(Some(induced));
            }
            let [mut rows, _] = table.lines;
            let cell = |(row, column): Loss| {
                rows.push(&row);
                [rows.height() as u32 - 1, column as u32]
            };
            let cells = losses.into_iter().unique().map(cell).collect();
            budget.reserve(BitMatrix::bytes_for(8 * rows.height(), rows.width()))?;
            budget.spend(8 * rows.height() * rows.words())?;
            table = Table::from_rows(rows);
            cover.extend(cells, &table, &mut self.random, budget)?;
            if cover.len() >= most {
                break;
            }
        }
        Ok(None)
    }
}

fn offer(
    nfa: Nfa,
    is_reversed: bool,
    incumbent: &mut Incumbent<Boolean>,
    budget: &mut Budget,
) -> Result<(), Error> {
    if nfa.len() >= incumbent.states() {
        return Ok(());
    }
    tidy(
        if is_reversed { nfa.reversed() } else { nfa }.trim(),
        incumbent,
        budget,
    )
}
