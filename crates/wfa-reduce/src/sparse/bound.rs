//! Looks for a large fooling set in the sparse table of the best automaton.
//!
//! A part of the table is built from a few rows and columns for each state, whose number is the
//! *breadth*. Its [hardest cells](super::cells) make a [graph of rivals](super::rivals), in which a
//! local search looks for a large independent set. A fooling set of any part of the table is one of
//! the series, so the table need never be complete.

use std::sync::Arc;

use itertools::Itertools;
use semiring_core::Exact;
use series::{Error, Wfa};
use wfa_kernel::{Code, WordTree};

use super::cells::{BySide, Cell, hardest_cells};
use super::rivals::{Effort, RivalGraph};
use super::rows::{Extent, Rows};
use crate::budget::Budget;
use crate::coded::automaton::Automaton;
use crate::coded::vector::Entry;
use crate::coded::weights::{Fractions, Weights, WeightsOf};
use crate::fooling::{FoolingSet, Split, Splits};
use crate::incumbent::Incumbent;
use crate::portfolio::{Method, Status};
use crate::residuation::Residuation;

/// Searches a part of the table. Whenever that stalls, it takes a larger part, from the best
/// automaton by then.
pub(crate) struct Bound<S: Exact> {
    weights: WeightsOf<S>,
    current: Option<Search>,
    /// How many rows and columns of each state the next search takes.
    breadth: usize,
}

impl<S: Exact> Bound<S> {
    /// The factor by which the breadth grows from one table to the next. The cells grow with the
    /// square of the breadth, so the factor is smaller once a table has taken `CHEAP_TABLE` steps
    /// to build.
    const FAST_GROWTH: usize = 4;
    const SLOW_GROWTH: usize = 2;
    const CHEAP_TABLE: usize = 1 << 29;
    /// A table that is not whole at this breadth is infinite, or does not fit in the memory.
    const MOST_BREADTH: usize = 1 << 16;

    pub(crate) fn new(order: &Residuation<S>, states: usize) -> Self {
        Self {
            weights: Fractions::arithmetic(order, states),
            current: None,
            breadth: 1,
        }
    }

    fn start(&mut self, automaton: &Wfa<S>, budget: &mut Budget) -> Result<Search, Error> {
        let automaton = Automaton::encode(automaton, &mut self.weights);
        let search = Search::new(&automaton, self.breadth, &mut self.weights, budget)?;
        self.breadth *= if search.build_work < Self::CHEAP_TABLE {
            Self::FAST_GROWTH
        } else {
            Self::SLOW_GROWTH
        };
        Ok(search)
    }

    fn splits(&mut self, search: &Search) -> Splits<S::Elem> {
        let mut members = Vec::new();
        for &member in &search.set.members {
            let cell = search.set.table.cells[member as usize];
            let weight = search.unscaled_weight(cell, &mut self.weights);
            // Only a semiring of costs that cannot divide leaves a weight that has no decoding.
            if let Some(weight) = self.weights.decode(weight) {
                members.push(Split {
                    prefix: cell.row,
                    suffix: cell.column,
                    weight: weight.clone(),
                });
            }
        }
        Splits {
            prefixes: search.words.rows.clone(),
            suffixes: search.words.columns.clone(),
            members,
        }
    }
}

impl<S: Exact> Method<S> for Bound<S> {
    fn step(&mut self, incumbent: &mut Incumbent<S>, budget: &mut Budget) -> Result<Status, Error> {
        let mut search = match self.current.take() {
            Some(search) => search,
            None => self.start(&incumbent.best, budget)?,
        };
        // A set that has grown is offered even if the time ran out meanwhile.
        let improved = search.improve(budget);
        if search.set.members.len() > incumbent.fooling.len() {
            incumbent.offer_fooling(self.splits(&search));
        }
        improved?;
        let is_last_table = (search.is_whole && search.states == incumbent.states())
            || self.breadth > Self::MOST_BREADTH;
        if !search.has_stalled() {
            self.current = Some(search);
        } else if is_last_table {
            return Ok(Status::Exhausted);
        }
        Ok(Status::Open)
    }
}

/// The local search on one part of the table.
struct Search {
    set: FoolingSet<RivalGraph>,
    /// For the rows and for the columns, their words and the constants by which they were divided.
    words: BySide<Arc<WordTree>>,
    scales: BySide<Vec<Code>>,
    /// The states of the automaton that the table is from.
    states: usize,
    /// Whether no greater breadth gives more cells.
    is_whole: bool,
    /// The work that the table took to build.
    build_work: usize,
    /// The work of the passes since the set last grew.
    idle_work: usize,
}

impl Search {
    /// The passes in one step. Spelling out a result takes as long as a few of them.
    const PASSES: usize = 8;
    /// A table is given up after this many passes without growth, or when they have taken this
    /// fraction of the work that it took to build.
    const PATIENCE: usize = 64;
    const BUILD_WORK_PER_IDLE_WORK: usize = 8;
    /// The memory to allow for each entry of the rows, or of the columns. Both sides are held, with
    /// their copies by state.
    const BYTES_PER_ENTRY: usize = 16 * size_of::<Entry>();
    /// For each unit of breadth, the entries that are read to tell two cells apart by their weights
    /// alone.
    const LONGEST_COMPARED: usize = 16;

    fn new(
        automaton: &Automaton,
        breadth: usize,
        weights: &mut Weights,
        budget: &mut Budget,
    ) -> Result<Self, Error> {
        let start = budget.spent();
        let states = automaton.state_count();
        let extent = Extent {
            rows_per_state: breadth,
            rows: usize::MAX,
            entries: budget.limits().memory() / Self::BYTES_PER_ENTRY,
            work: Extent::work_for(automaton, budget),
        };
        let rows = Rows::explore(automaton, extent, weights, budget)?;
        let columns = Rows::explore(&automaton.reversed(), extent, weights, budget)?;
        let lines = BySide { rows, columns };

        let cells = hardest_cells(&lines, states, breadth, weights, budget)?;
        let effort = Effort {
            work: extent.work,
            longest_compared: Self::LONGEST_COMPARED * breadth,
        };
        let vectors = BySide::from_fn(|side| lines[side].vectors());
        let graph = RivalGraph::new(vectors, states, cells, effort, weights, budget)?;
        let order = (0..graph.cells.len() as u32)
            .sorted_by_key(|&cell| graph.rival_count(cell))
            .collect();
        let is_all_used = |lines: &Rows| {
            lines.is_complete
                && lines
                    .owners(states)
                    .iter()
                    .all(|owners| owners.len() <= breadth)
        };
        let is_whole = graph.is_whole && is_all_used(&lines.rows) && is_all_used(&lines.columns);
        let BySide { rows, columns } = lines;
        Ok(Self {
            set: FoolingSet::new(graph, order),
            words: BySide {
                rows: rows.words.into(),
                columns: columns.words.into(),
            },
            scales: BySide {
                rows: rows.scales,
                columns: columns.scales,
            },
            states,
            is_whole,
            build_work: budget.spent() - start,
            idle_work: 0,
        })
    }

    fn improve(&mut self, budget: &mut Budget) -> Result<(), Error> {
        for _ in 0..Self::PASSES {
            let start = budget.spent();
            self.set.pass(budget)?;
            if self.set.idle == 0 {
                self.idle_work = 0;
            } else {
                self.idle_work += budget.spent() - start;
            }
        }
        Ok(())
    }

    /// Whether a new table is a better use of the time.
    fn has_stalled(&self) -> bool {
        self.set.idle >= Self::PATIENCE
            || Self::BUILD_WORK_PER_IDLE_WORK * self.idle_work >= self.build_work
    }

    /// The weight of a cell before its row and its column were divided by their constants.
    fn unscaled_weight(&self, cell: Cell, weights: &mut Weights) -> Code {
        let row_scale = self.scales.rows[cell.row as usize];
        let column_scale = self.scales.columns[cell.column as usize];
        let scale = weights.mul(row_scale, column_scale);
        weights.mul(scale, cell.weight)
    }
}
