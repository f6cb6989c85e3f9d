//! A fooling set from the sparse table of the best automaton.

use std::sync::Arc;

use itertools::Itertools;
use semiring_core::Exact;
use series::{Error, Wfa};
use wfa_kernel::{Code, WordTree};

use super::rivals::{Effort, RivalGraph, hardest_cells};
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
    /// The work up to which a table is followed by a far larger one. The cells grow with the square
    /// of the breadth.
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
        self.breadth *= if search.investment < Self::CHEAP_TABLE {
            4
        } else {
            2
        };
        Ok(search)
    }

    fn splits(&mut self, search: &Search) -> Splits<S::Elem> {
        let mut members = Vec::new();
        for &member in &search.set.members {
            let (lines, weight) = search.word_and_weight(member, &mut self.weights);
            // Only a semiring of costs that cannot divide leaves a weight that has no decoding.
            if let Some(weight) = self.weights.decode(weight) {
                members.push(Split {
                    prefix: lines[0],
                    suffix: lines[1],
                    weight: weight.clone(),
                });
            }
        }
        let [prefixes, suffixes] = search.words.clone();
        Splits {
            prefixes,
            suffixes,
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
        let improved = search.improve(budget);
        if search.set.members.len() > incumbent.fooling.len() {
            incumbent.offer_fooling(self.splits(&search));
        }
        improved?;
        if !search.has_stalled() {
            self.current = Some(search);
        } else if (search.is_whole && search.states == incumbent.states())
            || self.breadth > Self::MOST_BREADTH
        {
            return Ok(Status::Exhausted);
        }
        Ok(Status::Open)
    }
}

struct Search {
    set: FoolingSet<RivalGraph>,
    /// For the rows and for the columns, their words and the constants by which they were divided.
    words: [Arc<WordTree>; 2],
    scales: [Vec<Code>; 2],
    /// The states of the automaton that the table is from.
    states: usize,
    /// Whether no greater breadth gives more cells.
    is_whole: bool,
    /// The work that the table took to build, and the work on it since the set last grew.
    investment: usize,
    fruitless: usize,
}

impl Search {
    /// The passes in one step. Spelling out a result takes as long as a few of them.
    const PASSES: usize = 8;
    /// A table is given up after this many passes without growth, or when they have taken this
    /// fraction of the work that it took to build.
    const PATIENCE: usize = 64;
    const INVESTMENT_PER_FRUITLESS: usize = 8;
    /// The memory to allow for each entry of one side. Both sides are held, with their copies by
    /// state.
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
        let lines = [rows, columns];

        let cells = hardest_cells(&lines, states, breadth, weights, budget)?;
        let effort = Effort {
            work: extent.work,
            longest_compared: Self::LONGEST_COMPARED * breadth,
        };
        let graph = RivalGraph::new(&lines, states, cells, effort, weights, budget)?;
        let order = (0..graph.cells.len() as u32)
            .sorted_by_key(|&cell| graph.rival_count(cell))
            .collect();
        let is_whole = graph.is_whole
            && lines.iter().all(|lines| {
                lines.is_complete
                    && lines
                        .owners(states)
                        .iter()
                        .all(|owners| owners.len() <= breadth)
            });
        let [rows, columns] = lines;
        Ok(Self {
            set: FoolingSet::new(graph, order),
            words: [rows.words.into(), columns.words.into()],
            scales: [rows.scales, columns.scales],
            states,
            is_whole,
            investment: budget.spent() - start,
            fruitless: 0,
        })
    }

    fn improve(&mut self, budget: &mut Budget) -> Result<(), Error> {
        for _ in 0..Self::PASSES {
            let start = budget.spent();
            self.set.pass(budget)?;
            self.fruitless = if self.set.idle == 0 {
                0
            } else {
                self.fruitless + budget.spent() - start
            };
        }
        Ok(())
    }

    /// Whether a new table is a better use of the time.
    fn has_stalled(&self) -> bool {
        self.set.idle >= Self::PATIENCE
            || Self::INVESTMENT_PER_FRUITLESS * self.fruitless >= self.investment
    }

    /// The row and the column of a cell, and its weight before they were divided.
    fn word_and_weight(&self, cell: u32, weights: &mut Weights) -> ([u32; 2], Code) {
        let cell = self.set.table.cells[cell as usize];
        let scale = weights.mul(
            self.scales[0][cell.lines[0] as usize],
            self.scales[1][cell.lines[1] as usize],
        );
        (cell.lines, weights.mul(scale, cell.weight))
    }
}
