//! Cells of a sparse table, with the graph of which two cannot both be in a fooling set.
//!
//! Two cells `(u, v, c)` and `(u′, v′, c′)` are *rivals* if `c ⊗ c′ ≤ A(uv′) ⊗ A(u′v)`, for then
//! one state could serve both. Unless `c ⊗ c′` is zero, both crossed words must have a weight, and
//! few pairs pass that test. The cells tried are those of a row and a column that own the same
//! state: every path through that state serves them, so they are the hardest to serve.

use itertools::Itertools;
use series::Error;
use wfa_kernel::{Code, Lists, StateId};

use super::crossings::Crossings;
use super::rows::Rows;
use crate::budget::Budget;
use crate::coded::vector::{ENTRY_STEPS, Entry, product};
use crate::coded::weights::Weights;
use crate::fooling::{Rivalry, Rivals};

/// A row (side 0), a column (side 1), and a join-prime weight that is at most their product.
#[derive(Clone, Copy)]
pub(super) struct Cell {
    pub(super) lines: [u32; 2],
    pub(super) weight: Code,
}

/// The cells of the `breadth` smallest rows and columns of each state. Those in the smallest lines
/// come first.
pub(super) fn hardest_cells(
    lines: &[Rows; 2],
    states: usize,
    breadth: usize,
    weights: &mut Weights,
    budget: &mut Budget,
) -> Result<Vec<Cell>, Error> {
    let vectors = lines.each_ref().map(Rows::vectors);
    let owners = lines.each_ref().map(|lines| lines.owners(states));
    let mut pairs = Vec::new();
    let smallest = |lines: &[u32], side: usize| {
        lines
            .iter()
            .copied()
            .sorted_by_key(|&line| vectors[side][line].len())
            .take(breadth)
    };
    for (rows, columns) in owners[0].iter().zip(owners[1].iter()) {
        pairs.extend(
            smallest(rows, 0)
                .cartesian_product(smallest(columns, 1))
                .map(<[u32; 2]>::from),
        );
        budget.reserve(8 * size_of_val(&pairs[..]))?;
    }
    pairs.sort_unstable_by_key(|&[row, column]| {
        (
            vectors[0][row].len() * vectors[1][column].len(),
            row,
            column,
        )
    });
    pairs.dedup();

    let mut cells = Vec::new();
    let mut primes = hashbrown::HashMap::new();
    for lines @ [row, column] in pairs {
        let value = product(&vectors[0][row], &vectors[1][column], weights);
        let below: &Vec<Code> = primes
            .entry(value)
            .or_insert_with(|| weights.greatest_primes(value));
        cells.extend(below.iter().map(|&weight| Cell { lines, weight }));
        budget
            .spend(ENTRY_STEPS * (16 + 2 * vectors[0][row].len().min(vectors[1][column].len())))?;
    }
    Ok(cells)
}

/// How much is spent on a graph of rivals.
pub(super) struct Effort {
    /// The cells that are left after this many steps are dropped.
    pub(super) work: usize,
    /// Two cells whose crossed words both have a weight count as rivals, if it would take more
    /// entries than this to evaluate those words. A rival too many can only make the fooling set
    /// smaller.
    pub(super) longest_compared: usize,
}

/// The rivals of each cell, and which of them are members of the fooling set.
pub(super) struct RivalGraph {
    pub(super) cells: Vec<Cell>,
    /// Whether it has every cell that it was offered.
    pub(super) is_whole: bool,
    /// A cell is its own rival too.
    rivals: Lists<u32>,
    /// For each cell, how many members are its rivals, and the exclusive or of their places.
    seated: Vec<(u32, u32)>,
}

impl RivalGraph {
    /// The pairs to try one by one, for the cells whose weights can multiply to zero.
    const MOST_PAIRS: usize = 1 << 22;
    /// A pair of rivals is held three times over while the graph is built, and may take half of the
    /// memory.
    const BYTES_PER_PAIR: usize = 2 * 3 * size_of::<u32>();
    /// The steps that reading one run of lines counts for.
    const RUN_STEPS: usize = 2;

    /// The graph on the first of `cells`: as many as the effort and the memory are enough for.
    pub(super) fn new(
        lines: &[Rows; 2],
        states: usize,
        cells: Vec<Cell>,
        effort: Effort,
        weights: &mut Weights,
        budget: &mut Budget,
    ) -> Result<Self, Error> {
        let end = budget.spent().saturating_add(effort.work);
        let most_pairs = budget.limits().memory() / Self::BYTES_PER_PAIR;
        let vectors = lines.each_ref().map(Rows::vectors);
        let offered = cells.len();
        let (mut cells, mut vanishing) = split_off_vanishing(cells, weights);
        vanishing.truncate((Self::MOST_PAIRS / (cells.len() + 1)).min(Self::MOST_PAIRS.isqrt()));
        let ordinary = cells.len();
        cells.append(&mut vanishing);

        let mut crossings = Crossings::new(vectors, states, &cells[..ordinary]);
        let mut earlier_rivals: Lists<u32> = Lists::default();
        for (&cell, number) in cells.iter().zip(0..) {
            if budget.spent() > end || earlier_rivals.items().len() > most_pairs {
                break;
            }
            let mut runs = 0;
            let is_ordinary = (number as usize) < ordinary;
            let candidates = if is_ordinary {
                crossings.before(number, &mut runs)
            } else {
                (0..number).collect()
            };
            let mut entries = 0;
            for other in candidates {
                let pair = [cell, cells[other as usize]];
                let length = crossing_length(pair, vectors);
                if (is_ordinary && length > effort.longest_compared)
                    || are_rivals(pair, vectors, weights)
                {
                    earlier_rivals.push(other);
                }
                entries += 4 + length.min(effort.longest_compared);
            }
            earlier_rivals.close();
            budget.spend(
                Self::RUN_STEPS * runs + ENTRY_STEPS * (8 + entries) + weights.take_work(),
            )?;
        }

        cells.truncate(earlier_rivals.len());
        let pairs = earlier_rivals.iter().zip(0..).flat_map(|(others, number)| {
            let both_ways = others
                .iter()
                .flat_map(move |&other| [(number, other), (other, number)]);
            both_ways.chain([(number, number)])
        });
        let rivals = Lists::group(cells.len(), pairs);
        Ok(Self {
            seated: vec![(0, 0); cells.len()],
            is_whole: cells.len() == offered,
            cells,
            rivals,
        })
    }

    pub(super) fn rival_count(&self, cell: u32) -> usize {
        self.rivals[cell].len()
    }
}

impl Rivalry for RivalGraph {
    type Cell = u32;

    fn rivals(&self, cell: u32, _: &[u32]) -> (Rivals, usize) {
        let rivals = match self.seated[cell as usize] {
            (0, _) => Rivals::None,
            (1, place) => Rivals::One(place as usize),
            _ => Rivals::Many,
        };
        (rivals, 2 * ENTRY_STEPS)
    }

    fn seat(&mut self, cell: u32, place: usize, members: &[u32]) -> usize {
        let leaving = match members.get(place) {
            Some(&old) if old == cell => return 0,
            Some(&old) => &self.rivals[old],
            None => &[],
        };
        for &rival in leaving {
            self.seated[rival as usize].0 -= 1;
            self.seated[rival as usize].1 ^= place as u32;
        }
        for &rival in &self.rivals[cell] {
            self.seated[rival as usize].0 += 1;
            self.seated[rival as usize].1 ^= place as u32;
        }
        ENTRY_STEPS * (4 + (leaving.len() + self.rivals[cell].len()) / 2)
    }
}

/// The entries that evaluating the crossed words of two cells reads.
fn crossing_length([one, other]: [Cell; 2], vectors: [&Lists<Entry<StateId>>; 2]) -> usize {
    let length = |row: Cell, column: Cell| {
        vectors[0][row.lines[0]]
            .len()
            .min(vectors[1][column.lines[1]].len())
    };
    length(one, other) + length(other, one)
}

fn are_rivals(
    [one, other]: [Cell; 2],
    vectors: [&Lists<Entry<StateId>>; 2],
    weights: &mut Weights,
) -> bool {
    let mut crossed = Code::ONE;
    for (row, column) in [(one, other), (other, one)] {
        let value = product(
            &vectors[0][row.lines[0]],
            &vectors[1][column.lines[1]],
            weights,
        );
        crossed = weights.mul(crossed, value);
    }
    let both = weights.mul(one.weight, other.weight);
    weights.is_at_most(both, crossed)
}

/// Splits the cells into those of which no two weights multiply to zero, and the rest. Earlier
/// cells have the first claim.
fn split_off_vanishing(cells: Vec<Cell>, weights: &mut Weights) -> (Vec<Cell>, Vec<Cell>) {
    let mut floor = None;
    cells.into_iter().partition(|cell| {
        let lower = floor.map_or(cell.weight, |floor| weights.meet(floor, cell.weight));
        let is_ordinary = weights.mul(lower, lower) != Code::ZERO;
        if is_ordinary {
            floor = Some(lower);
        }
        is_ordinary
    })
}
