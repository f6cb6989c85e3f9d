//! A local search for few prime grids that make an automaton of the language.
//!
//! The rows of the table are the states of M_A, and its columns are their prime columns. A *prime*
//! grid is a maximal one, and these are the states of U_A. As in the method of Kameda and Weiner
//! (1970), the search covers the table with few of them, and takes the automaton that they
//! [induce](super::induced).
//!
//! That automaton never accepts a word too many, but it can lose words. Each loss becomes one more
//! row and cell to cover, and an automaton is offered only once it is shown to lose nothing.

use fastrand::Rng;
use itertools::Itertools;
use semiring_core::Boolean;
use series::{Error, Wfa};
use wfa_kernel::bits::{BitMatrix, BitRow};

use super::columns::{Columns, Memory};
use super::cover::Cover;
use super::futures::Futures;
use super::induced::{Loss, MinimalDfa};
use super::nfa::{Direction, Nfa};
use super::pruning::prune_and_offer;
use super::table::{Cell, STEPS_PER_TABLE_WORD, TABLE_COPIES, Table};
use crate::budget::{Budget, optional};
use crate::incumbent::Incumbent;
use crate::portfolio::{Method, Status};

/// M_A of the reversal is given up at this many times the states of M_A. It needs some slack,
/// since determinization makes more states than minimization keeps.
const REVERSAL_SLACK: usize = 4;
/// Listing the columns can pause, so one step takes only one of this many parts of the allowance.
const LISTING_PARTS: usize = 8;
/// The greedy rounds before each try to dissolve a group, which costs far more than one of them.
const GREEDY_ROUNDS: usize = 3;
/// Mending that takes more rounds than this seldom ends well, so another cover gets its turn.
const MOST_MENDINGS: usize = 20;
/// After some costly work, the cover is improved for one of this many parts of that work before it
/// is mended. A smaller cover tends to lose less.
const WAITING_PARTS: usize = 4;
/// Mending holds a copy of the table, both ways, beside those that any search holds.
const MENDING_TABLE_COPIES: usize = TABLE_COPIES + 2;

/// The phases of the search. It works on M_A of the language, or of its reversal if that is
/// smaller.
#[derive(Default)]
pub(super) enum GridSearch {
    #[default]
    Determinizing,
    ListingColumns(Box<Listing>),
    Covering(Box<Covering>),
}

impl Method<Boolean> for GridSearch {
    fn step(
        &mut self,
        incumbent: &mut Incumbent<Boolean>,
        budget: &mut Budget,
    ) -> Result<Status, Error> {
        // Each phase is taken by value, since the next one is built from its parts.
        *self = match std::mem::take(self) {
            Self::Determinizing => match Listing::start(&incumbent.best, budget)? {
                Some(listing) => Self::ListingColumns(Box::new(listing)),
                None => Self::Determinizing,
            },
            Self::ListingColumns(listing) if listing.columns.is_complete() => {
                Self::Covering(Box::new(Covering::start(*listing, incumbent, budget)?))
            }
            Self::ListingColumns(mut listing) => {
                let allowed = budget.allowance() / LISTING_PARTS;
                if listing.columns.explore(&listing.dfa, allowed, budget)? == Memory::Full {
                    return Ok(Status::Exhausted);
                }
                Self::ListingColumns(listing)
            }
            Self::Covering(mut covering) => {
                covering.advance(incumbent, budget)?;
                Self::Covering(covering)
            }
        };
        Ok(Status::Open)
    }
}

pub(super) struct Listing {
    dfa: Nfa,
    direction: Direction,
    columns: Columns,
}

impl Listing {
    /// Builds the smaller M_A of the two directions, if one of them is affordable yet.
    fn start(automaton: &Wfa<Boolean>, budget: &mut Budget) -> Result<Option<Self>, Error> {
        let smaller = budget.attempt(Budget::STATE, |limits| {
            let forward = canonical::minimal_trim(automaton, limits);
            let most_states = match &forward {
                Ok(dfa) => limits.states().min(REVERSAL_SLACK * dfa.state_count()),
                Err(_) => limits.states(),
            };
            let limits = limits.clone().with_states(most_states);
            let backward = optional(canonical::minimal_trim(&automaton.reverse(), &limits))?;
            match (forward, backward) {
                (Ok(forward), Some(backward))
                    if forward.state_count() <= backward.state_count() =>
                {
                    Ok((forward, Direction::Forward))
                }
                (_, Some(backward)) => Ok((backward, Direction::Backward)),
                (forward, None) => Ok((forward?, Direction::Forward)),
            }
        })?;
        let Some((dfa, direction)) = smaller else {
            return Ok(None);
        };
        let dfa = Nfa::from_wfa(&dfa);
        Ok(Some(Self {
            columns: Columns::all(&dfa),
            dfa,
            direction,
        }))
    }
}

pub(super) struct Covering {
    minimal: MinimalDfa,
    direction: Direction,
    /// A cover of the essential cells of the table.
    cover: Cover,
    /// The count of work to reach before the cover is next mended.
    mending_due: usize,
    random: Rng,
}

impl Covering {
    /// Offers the residual automata of both directions, and sets up the table.
    fn start(
        listing: Listing,
        incumbent: &mut Incumbent<Boolean>,
        budget: &mut Budget,
    ) -> Result<Self, Error> {
        let Listing {
            dfa,
            direction,
            columns,
        } = listing;
        let futures = Futures::from_columns(columns);
        let mut random = Rng::with_seed(0);
        let residual = futures.prune(&dfa, &mut random, budget)?.build(&dfa);
        offer(residual, direction, incumbent, budget)?;

        let column_count = futures.sets.height();
        let held_columns = MENDING_TABLE_COPIES * column_count;
        budget.reserve(BitMatrix::bytes_for(held_columns, dfa.state_count()))?;
        let minimal = MinimalDfa {
            dfa,
            table: Table::from_columns(futures.sets),
        };
        // The prime columns are the states of the residual automaton of the other direction.
        if column_count < incumbent.states() {
            let residual = minimal.induced(&minimal.table.columns, budget)?;
            offer(residual, direction, incumbent, budget)?;
        }
        let cover = Cover::by_rows(minimal.table.essential_cells(budget)?);
        Ok(Self {
            minimal,
            direction,
            cover,
            mending_due: budget.spent() + budget.spent() / WAITING_PARTS,
            random,
        })
    }

    /// Improves the cover, and now and then tries to make an automaton of it.
    fn advance(
        &mut self,
        incumbent: &mut Incumbent<Boolean>,
        budget: &mut Budget,
    ) -> Result<(), Error> {
        let table = &self.minimal.table;
        for _ in 0..GREEDY_ROUNDS {
            self.cover
                .refill_greedily(table, &mut self.random, budget)?;
        }
        self.cover
            .dissolve_a_group(table, &mut self.random, budget)?;

        let start = budget.spent();
        if start >= self.mending_due && self.cover.group_count() < incumbent.states() {
            if let Some(nfa) = self.mended(incumbent.states(), budget)? {
                offer(nfa, self.direction, incumbent, budget)?;
            }
            self.mending_due = budget.spent() + (budget.spent() - start) / WAITING_PARTS;
        }
        Ok(())
    }

    /// Mends a copy of the cover until its automaton loses no word. Gives up if the cover grows to
    /// `states_to_beat` groups.
    fn mended(&mut self, states_to_beat: usize, budget: &mut Budget) -> Result<Option<Nfa>, Error> {
        let mut cover = self.cover.clone();
        let mut table = self.minimal.table.clone();
        for _ in 0..MOST_MENDINGS {
            let extents = self.least_extents(&cover, &table, budget)?;
            let induced = self.minimal.induced(&extents, budget)?;
            let losses = self.minimal.losses(&extents, &induced, budget)?;
            if losses.is_empty() {
                return Ok(Some(induced));
            }
            let mut rows = table.rows;
            let mut cells = Vec::new();
            for Loss { row, column } in losses.into_iter().unique() {
                cells.push(Cell::new(rows.height(), column));
                rows.push(&row);
            }
            let held_rows = MENDING_TABLE_COPIES * rows.height();
            budget.reserve(BitMatrix::bytes_for(held_rows, rows.width()))?;
            budget.spend(STEPS_PER_TABLE_WORD * rows.height() * rows.words())?;
            table = Table::from_rows(rows);
            cover.extend(cells, &table, &mut self.random, budget)?;
            if cover.group_count() >= states_to_beat {
                break;
            }
        }
        Ok(None)
    }

    /// For each group, the extent of the prime grid around it that has the fewest states of M_A.
    /// With that choice, a loss only ever asks for an extent to grow.
    fn least_extents(
        &self,
        cover: &Cover,
        table: &Table,
        budget: &mut Budget,
    ) -> Result<BitMatrix, Error> {
        let mut extents = BitMatrix::new(self.minimal.dfa.state_count());
        for group in 0..cover.group_count() {
            let intent = table.rows.intersection_of(cover.rows(group));
            budget.spend(intent.size() * extents.words())?;
            extents.push(&self.minimal.table.columns.intersection_of(intent.members()));
        }
        Ok(extents)
    }
}

/// Prunes and offers an automaton that reads in `direction`, if it has fewer states than the best.
fn offer(
    nfa: Nfa,
    direction: Direction,
    incumbent: &mut Incumbent<Boolean>,
    budget: &mut Budget,
) -> Result<(), Error> {
    if nfa.state_count() >= incumbent.states() {
        return Ok(());
    }
    prune_and_offer(nfa.turned(direction).trim(), incumbent, budget)
}
