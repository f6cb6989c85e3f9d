//! A lower bound for a language: a fooling set from the automaton's own rows and columns, with no
//! determinization.
//!
//! Two cells of the table are *rivals* if one grid holds both, and a fooling set has no two rivals
//! (Birget, 1992). Each of its cells then needs a state of its own. Whether two cells are rivals
//! depends only on their own rows and columns, so a fooling set of any part of the table is one of
//! the whole. The part starts with a few small rows and columns for each state, and grows whenever
//! the [local search](crate::fooling) stalls on it.

use semiring_core::Boolean;
use series::Error;
use wfa_kernel::bits::{BitMatrix, BitRow, WORD_BITS, ones};

use super::columns::Columns;
use super::nfa::Nfa;
use super::table::{Cell, STEPS_PER_FLIP, Table};
use crate::budget::Budget;
use crate::fooling::{FoolingSet, Rivalry, Rivals, Split, Splits};
use crate::incumbent::Incumbent;
use crate::portfolio::{Method, Status};

/// The first table has about this many rows and columns for each state, so that it is quick to
/// build. Each later one has [`GROWTH`] times as many, so that all earlier ones cost little in sum.
const FIRST_LINES_PER_STATE: usize = 2;
const GROWTH: usize = 4;
/// The allowances that listing the rows may take, and likewise the columns. Few rows and columns
/// for each state cannot explode, so they get more than one.
const ALLOWANCES_FOR_LINES: usize = 4;
/// The passes without growth after which a part of the table gives way to a larger one.
const PATIENCE_ON_A_PART: usize = 4;
/// The passes without growth after which the search ends. They are many, since nothing larger than
/// the whole table is left to try.
const PATIENCE_ON_THE_WHOLE: usize = 2000;

const STEPS_PER_RIVAL_TEST: usize = 24;
const STEPS_PER_COPIED_NODE: usize = 4;

/// A part of the table, with an index of the fooling set's members by their places in the set.
struct IndexedTable {
    table: Table,
    /// The sets of states that the rows and the columns stand for, with their words.
    rows: Columns,
    columns: Columns,
    /// For each row, the places of the members whose column it has.
    places_by_row: BitMatrix,
    /// For each column, the places of the members whose row it has.
    places_by_column: BitMatrix,
}

impl IndexedTable {
    fn is_whole(&self) -> bool {
        self.rows.is_complete() && self.columns.is_complete()
    }
}

impl Rivalry for IndexedTable {
    type Cell = Cell;

    fn rivals(&self, cell: Cell, _members: &[Cell]) -> (Rivals, usize) {
        let by_row = &self.places_by_row[cell.row_index()];
        let by_column = &self.places_by_column[cell.column_index()];
        let common = by_row
            .iter()
            .zip(by_column)
            .map(|(left, right)| left & right);
        let mut nonzero = common.enumerate().filter(|&(_, word)| word != 0);
        let rivals = match nonzero.next() {
            None => Rivals::None,
            Some((index, word)) if word.is_power_of_two() && nonzero.next().is_none() => {
                Rivals::One(index * WORD_BITS + word.ilog2() as usize)
            }
            _ => Rivals::Many,
        };
        (rivals, STEPS_PER_RIVAL_TEST + by_row.len())
    }

    fn seat(&mut self, cell: Cell, place: usize, members: &[Cell]) -> usize {
        let table = &self.table;
        let old_row = members.get(place).map(|&old| table.row_of(old));
        let old_column = members.get(place).map(|&old| table.column_of(old));
        let row_work = reindex(
            &mut self.places_by_column,
            place,
            old_row,
            table.row_of(cell),
        );
        let column_work = reindex(
            &mut self.places_by_row,
            place,
            old_column,
            table.column_of(cell),
        );
        row_work + column_work
    }
}

/// Moves `place` from the lines in `old` to those in `new`, and returns the steps taken.
fn reindex(places: &mut BitMatrix, place: usize, old: Option<&[u64]>, new: &[u64]) -> usize {
    let mut work = new.len();
    for (index, &word) in new.iter().enumerate() {
        let changed = old.map_or(word, |old| old[index] ^ word);
        for bit in ones(changed) {
            places[index * WORD_BITS + bit].flip(place);
            work += STEPS_PER_FLIP;
        }
    }
    work
}

/// Searches a part of the table, and a larger one whenever that stalls.
#[derive(Default)]
pub(super) struct FoolingSearch {
    current: Option<FoolingSet<IndexedTable>>,
    /// How often the rows and columns to keep for each state have grown.
    growths: u32,
    /// A table is searched for at least as long as it took to build. This much of that is left.
    work_owed: usize,
}

impl FoolingSearch {
    fn has_stalled(&self, set: &FoolingSet<IndexedTable>) -> bool {
        !set.table.is_whole() && set.idle >= PATIENCE_ON_A_PART && self.work_owed == 0
    }

    /// An empty fooling set on the next part of the table.
    fn start(&mut self, nfa: Nfa, budget: &mut Budget) -> Result<FoolingSet<IndexedTable>, Error> {
        let start = budget.spent();
        let states = nfa.state_count();
        let allowed = ALLOWANCES_FOR_LINES * budget.allowance();
        let lines_per_state = GROWTH
            .saturating_pow(self.growths)
            .saturating_mul(FIRST_LINES_PER_STATE);

        let mut columns = Columns::limited(&nfa, lines_per_state);
        columns.explore(&nfa, allowed, budget)?;
        let reversal = nfa.reversed();
        let mut rows = Columns::limited(&reversal, lines_per_state);
        rows.explore(&reversal, allowed, budget)?;
        // If the work ran out, the next table needs more work rather than more room.
        if budget.spent() - start < allowed {
            self.growths += 1;
        }

        let table = Table::of_meeting_sets(&rows.sets, &columns.sets, budget)?;
        let cells = table.essential_cells(budget)?;
        self.work_owed = budget.spent() - start;
        // A fooling set has no more members than the automaton has states.
        let indexed = IndexedTable {
            places_by_row: BitMatrix::blank(table.rows.height(), states),
            places_by_column: BitMatrix::blank(table.columns.height(), states),
            table,
            rows,
            columns,
        };
        Ok(FoolingSet::new(indexed, cells))
    }
}

impl Method<Boolean> for FoolingSearch {
    fn step(
        &mut self,
        incumbent: &mut Incumbent<Boolean>,
        budget: &mut Budget,
    ) -> Result<Status, Error> {
        // A stalled table is freed before the next one is built.
        let set = match self.current.take().filter(|set| !self.has_stalled(set)) {
            Some(set) => set,
            None => self.start(Nfa::from_wfa(&incumbent.best), budget)?,
        };
        let set = self.current.insert(set);
        let start = budget.spent();
        set.pass(budget)?;
        self.work_owed = self.work_owed.saturating_sub(budget.spent() - start);

        if set.members.len() > incumbent.fooling.len() {
            offer(set, incumbent, budget)?;
        }
        if set.table.is_whole() && set.idle > PATIENCE_ON_THE_WHOLE {
            return Ok(Status::Exhausted);
        }
        Ok(Status::Open)
    }
}

/// Gives the incumbent the words of a fooling set.
fn offer(
    set: &FoolingSet<IndexedTable>,
    incumbent: &mut Incumbent<Boolean>,
    budget: &mut Budget,
) -> Result<(), Error> {
    let prefixes = &set.table.rows.words;
    let suffixes = &set.table.columns.words;
    let members = set.members.iter().map(|cell| Split {
        prefix: cell.row,
        suffix: cell.column,
        weight: true,
    });
    incumbent.offer_fooling(Splits {
        prefixes: prefixes.clone().into(),
        suffixes: suffixes.clone().into(),
        members: members.collect(),
    });
    budget.spend(STEPS_PER_COPIED_NODE * (prefixes.node_count() + suffixes.node_count()))
}
