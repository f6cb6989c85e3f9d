//! Finds the cells with which a cell has two crossed words of some weight, without trying all
//! pairs.
//!
//! A row and a column can have a product only if they share a state. So the lines are listed under
//! their states. The lists are runs of bits, since the lines along a chain of states have numbers
//! close together.

use wfa_kernel::bits::ones;
use wfa_kernel::{Lists, StateId};

use super::rivals::Cell;
use crate::coded::vector::{Entry, transposed};

/// A search in a sorted vector takes about as long as reading this many runs.
const RUNS_PER_SEARCH: usize = 8;

/// Up to 64 lines: those whose numbers are `64 · word` and the place of a bit.
#[derive(Clone, Copy)]
struct Run {
    word: u32,
    bits: u64,
}

/// Side 0 is the rows, and side 1 the columns.
pub(super) struct Crossings<'a> {
    cells: &'a [Cell],
    vectors: [&'a Lists<Entry<StateId>>; 2],
    /// For each side and each line, its cells in order.
    cells_in: [Lists<u32>; 2],
    /// For each side and each state, the lines that have the state and some cell.
    lines_through: [Lists<Run, StateId>; 2],
    /// For each side and each line, the runs that finding the lines that it meets takes.
    costs: [Vec<usize>; 2],
    /// A set of lines of either side. It is empty between calls.
    met: Vec<u64>,
}

impl<'a> Crossings<'a> {
    pub(super) fn new(
        vectors: [&'a Lists<Entry<StateId>>; 2],
        states: usize,
        cells: &'a [Cell],
    ) -> Self {
        let cells_in = [0, 1].map(|side| {
            let numbered = cells
                .iter()
                .zip(0..)
                .map(|(cell, number)| (cell.lines[side], number));
            Lists::group(vectors[side].len(), numbered)
        });
        let lines_through: [Lists<Run, StateId>; 2] = [0, 1].map(|side| {
            let is_used = |line: &&Entry| !cells_in[side][line.index].is_empty();
            let mut runs = Lists::default();
            for lines in transposed(vectors[side], states).iter() {
                for close in lines.chunk_by(|a, b| a.index / 64 == b.index / 64) {
                    let bits = close
                        .iter()
                        .filter(is_used)
                        .fold(0, |bits, line| bits | 1 << (line.index % 64));
                    if bits != 0 {
                        runs.push(Run {
                            word: close[0].index / 64,
                            bits,
                        });
                    }
                }
                runs.close();
            }
            runs
        });
        let costs = [0, 1].map(|side| {
            let cost = |line: &[Entry<StateId>]| {
                line.iter()
                    .map(|entry| 1 + lines_through[1 - side][entry.index].len())
                    .sum()
            };
            vectors[side].iter().map(cost).collect()
        });
        let met = vec![0; vectors[0].len().max(vectors[1].len()).div_ceil(64)];
        Self {
            cells,
            vectors,
            cells_in,
            lines_through,
            costs,
            met,
        }
    }

    /// The cells before `number` whose column meets its row, and whose row meets its column. It
    /// counts the runs that it reads.
    pub(super) fn before(&mut self, number: u32, read: &mut usize) -> Vec<u32> {
        let cell = self.cells[number as usize];
        let costs = [0, 1].map(|side| self.costs[side][cell.lines[side] as usize]);
        let [cheap, dear] = if costs[0] <= costs[1] { [0, 1] } else { [1, 0] };

        let mut found = Vec::new();
        for word in self.meet(cheap, cell) {
            for line in
                ones(std::mem::take(&mut self.met[word])).map(|bit| (64 * word + bit) as u32)
            {
                found.extend(
                    self.cells_in[dear][line]
                        .iter()
                        .take_while(|&&other| other < number),
                );
                *read += 2;
            }
        }
        *read += costs[cheap] + 2 * found.len();

        // The other crossing is tested for all at once, or for each alone if they are few.
        let cells = self.cells;
        let own = &self.vectors[dear][cell.lines[dear]];
        let line_of = |other: u32| cells[other as usize].lines[cheap];
        let searches: usize = found
            .iter()
            .map(|&other| self.vectors[cheap][line_of(other)].len().min(own.len()))
            .sum();
        if RUNS_PER_SEARCH * searches < costs[dear] {
            found.retain(|&other| share_an_index(own, &self.vectors[cheap][line_of(other)]));
        } else {
            let words = self.meet(dear, cell);
            found.retain(|&other| {
                self.met[line_of(other) as usize / 64] >> (line_of(other) % 64) & 1 == 1
            });
            for word in words {
                self.met[word] = 0;
            }
        }
        *read += costs[dear].min(RUNS_PER_SEARCH * searches);
        found
    }

    /// Puts into `met` the lines that share a state with the line of `cell` on one side, and
    /// returns the words that they are in.
    fn meet(&mut self, side: usize, cell: Cell) -> Vec<usize> {
        let mut words = Vec::new();
        for entry in &self.vectors[side][cell.lines[side]] {
            for run in &self.lines_through[1 - side][entry.index] {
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

fn share_an_index(a: &[Entry<StateId>], b: &[Entry<StateId>]) -> bool {
    let [short, long] = if a.len() <= b.len() { [a, b] } else { [b, a] };
    short.iter().any(|entry| {
        long.binary_search_by_key(&entry.index, |other| other.index)
            .is_ok()
    })
}
