//! Finds the cells that cross a given cell, without trying all pairs.
//!
//! A row and a column *meet* if they share a state, as they must to have a product other than zero.
//! Two cells *cross* if the row of each meets the column of the other. So the rows and the columns,
//! together called *lines*, are listed under their states. The lists are runs of bits, since the
//! lines along a chain of states have numbers close together.

use wfa_kernel::bits::{BitRow, WORD_BITS, ones, set_of};
use wfa_kernel::{Code, Lists, StateId};

use super::cells::{BySide, Cell, Side, Vectors};
use crate::coded::vector::{Entry, transposed, weight_at};

/// A search in a sorted vector takes about as long as reading this many runs.
const RUNS_PER_SEARCH: usize = 8;
/// Visiting a line, or listing a cell, takes about as long as reading this many runs.
const RUNS_PER_VISIT: usize = 2;

/// Up to 64 lines: those whose numbers are `64 · word` plus the place of a bit.
#[derive(Clone, Copy)]
struct Run {
    word: u32,
    bits: u64,
}

pub(super) struct Crossings<'a> {
    cells: &'a [Cell],
    vectors: Vectors<'a>,
    /// For each line, its cells in order.
    cells_in: BySide<Lists<u32>>,
    /// For each state, the lines that have the state and some cell.
    lines_through: BySide<Lists<Run, StateId>>,
    /// For each line, how many runs are read to find the lines that it meets.
    costs: BySide<Vec<usize>>,
    /// A set of lines of either side, as bits. It is empty between calls.
    met: Vec<u64>,
}

impl<'a> Crossings<'a> {
    pub(super) fn new(vectors: Vectors<'a>, states: usize, cells: &'a [Cell]) -> Self {
        let cells_in = BySide::from_fn(|side| {
            let lines = cells.iter().map(|cell| cell.line(side));
            Lists::group(vectors[side].len(), lines.zip(0..))
        });
        let lines_through =
            BySide::from_fn(|side| runs_by_state(vectors[side], &cells_in[side], states));
        let costs = BySide::from_fn(|side| {
            let opposite = &lines_through[side.opposite()];
            let cost = |line: &[Entry<StateId>]| {
                line.iter()
                    .map(|entry| 1 + opposite[entry.index].len())
                    .sum()
            };
            vectors[side].iter().map(cost).collect()
        });
        let most_lines = vectors.rows.len().max(vectors.columns.len());
        Self {
            cells,
            vectors,
            cells_in,
            lines_through,
            costs,
            met: set_of(most_lines, []),
        }
    }

    /// The cells before cell `number` that cross it. The runs that are read are added to `read`.
    pub(super) fn before(&mut self, number: u32, read: &mut usize) -> Vec<u32> {
        let cell = self.cells[number as usize];
        let cheaper = if self.cost(cell, Side::Rows) <= self.cost(cell, Side::Columns) {
            Side::Rows
        } else {
            Side::Columns
        };
        let mut found = self.earlier_cells_met(number, cheaper, read);
        self.retain_cells_met(&mut found, cell, cheaper.opposite(), read);
        found
    }

    fn cost(&self, cell: Cell, side: Side) -> usize {
        self.costs[side][cell.line(side) as usize]
    }

    /// The cells before cell `number` that have a line which meets its line on `side`.
    fn earlier_cells_met(&mut self, number: u32, side: Side, read: &mut usize) -> Vec<u32> {
        let cell = self.cells[number as usize];
        let mut found = Vec::new();
        for word in self.mark_lines_met(cell, side) {
            for bit in ones(self.met[word]) {
                let line = (WORD_BITS * word + bit) as u32;
                let in_line = &self.cells_in[side.opposite()][line];
                found.extend(in_line.iter().take_while(|&&other| other < number));
                *read += RUNS_PER_VISIT;
            }
            self.met[word] = 0;
        }
        *read += self.cost(cell, side) + RUNS_PER_VISIT * found.len();
        found
    }

    /// Keeps the `candidates` that have a line which meets the line of `cell` on `side`. They are
    /// tested one by one if they are few, and otherwise all at once.
    fn retain_cells_met(
        &mut self,
        candidates: &mut Vec<u32>,
        cell: Cell,
        side: Side,
        read: &mut usize,
    ) {
        let Self { cells, vectors, .. } = *self;
        let own = &vectors[side][cell.line(side)];
        let line_of = |other: u32| cells[other as usize].line(side.opposite());
        let vector_of = |other: u32| &vectors[side.opposite()][line_of(other)];
        let searches: usize = candidates
            .iter()
            .map(|&other| vector_of(other).len().min(own.len()))
            .sum();
        let cost_one_by_one = RUNS_PER_SEARCH * searches;
        let cost_at_once = self.cost(cell, side);
        if cost_one_by_one < cost_at_once {
            candidates.retain(|&other| share_a_state(own, vector_of(other)));
            *read += cost_one_by_one;
        } else {
            let words = self.mark_lines_met(cell, side);
            candidates.retain(|&other| self.is_met(line_of(other)));
            for word in words {
                self.met[word] = 0;
            }
            *read += cost_at_once;
        }
    }

    fn is_met(&self, line: u32) -> bool {
        self.met.has(line as usize)
    }

    /// Puts into `met` the lines that meet the line of `cell` on `side`, and returns the words of
    /// `met` that they are in.
    fn mark_lines_met(&mut self, cell: Cell, side: Side) -> Vec<usize> {
        let lines_through = &self.lines_through[side.opposite()];
        let mut words = Vec::new();
        for entry in &self.vectors[side][cell.line(side)] {
            for run in &lines_through[entry.index] {
                let bits = &mut self.met[run.word as usize];
                if *bits == 0 {
                    words.push(run.word as usize);
                }
                *bits |= run.bits;
            }
        }
        words
    }
}

/// For each state, the lines of one side that have the state and some cell.
fn runs_by_state(
    vectors: &Lists<Entry<StateId>>,
    cells_in: &Lists<u32>,
    states: usize,
) -> Lists<Run, StateId> {
    let word_of = |line: &Entry<u32>| line.index / WORD_BITS as u32;
    let mut runs = Lists::default();
    for lines in transposed(vectors, states).iter() {
        for in_word in lines.chunk_by(|a, b| word_of(a) == word_of(b)) {
            let mut bits = 0;
            for line in in_word {
                if !cells_in[line.index].is_empty() {
                    bits |= 1 << (line.index as usize % WORD_BITS);
                }
            }
            if bits != 0 {
                let word = word_of(&in_word[0]);
                runs.push(Run { word, bits });
            }
        }
        runs.close();
    }
    runs
}

fn share_a_state(a: &[Entry<StateId>], b: &[Entry<StateId>]) -> bool {
    let [short, long] = if a.len() <= b.len() { [a, b] } else { [b, a] };
    short
        .iter()
        .any(|entry| weight_at(long, entry.index) != Code::ZERO)
}
