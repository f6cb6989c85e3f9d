//! The cells of a sparse table that are candidates for a fooling set.
//!
//! A *line* is a row or a column. The candidates are the cells of a row and a column that
//! [own](super::rows) the same state. Every path through that state serves them, so they are the
//! hardest to serve.

use std::ops::Index;

use hashbrown::HashMap;
use itertools::Itertools;
use series::Error;
use wfa_kernel::{Code, Lists, StateId};

use super::rows::Rows;
use crate::budget::Budget;
use crate::coded::vector::{ENTRY_STEPS, Entry, product};
use crate::coded::weights::Weights;

/// The memory to allow for a row and a column that are paired, with the cells that they give.
const BYTES_PER_PAIR: usize = 8 * size_of::<(u32, u32)>();
/// The steps that sorting a pair and listing its cells count for, apart from its product.
const PAIR_STEPS: usize = 16 * ENTRY_STEPS;

#[derive(Clone, Copy)]
pub(super) enum Side {
    Rows,
    Columns,
}

impl Side {
    pub(super) fn opposite(self) -> Self {
        match self {
            Self::Rows => Self::Columns,
            Self::Columns => Self::Rows,
        }
    }
}

/// One value for the rows of a table, and one for its columns.
#[derive(Clone, Copy)]
pub(super) struct BySide<T> {
    pub(super) rows: T,
    pub(super) columns: T,
}

impl<T> BySide<T> {
    pub(super) fn from_fn(value: impl Fn(Side) -> T) -> Self {
        Self {
            rows: value(Side::Rows),
            columns: value(Side::Columns),
        }
    }
}

impl<T> Index<Side> for BySide<T> {
    type Output = T;

    fn index(&self, side: Side) -> &T {
        match side {
            Side::Rows => &self.rows,
            Side::Columns => &self.columns,
        }
    }
}

/// The vector of each row and of each column.
pub(super) type Vectors<'a> = BySide<&'a Lists<Entry<StateId>>>;

/// A row, a column, and a join-prime weight that is at most their product.
#[derive(Clone, Copy)]
pub(super) struct Cell {
    pub(super) row: u32,
    pub(super) column: u32,
    pub(super) weight: Code,
}

impl Cell {
    pub(super) fn line(self, side: Side) -> u32 {
        match side {
            Side::Rows => self.row,
            Side::Columns => self.column,
        }
    }
}

/// The cells of the `breadth` smallest rows and columns of each state. The cells in the smallest
/// lines come first.
pub(super) fn hardest_cells(
    lines: &BySide<Rows>,
    states: usize,
    breadth: usize,
    weights: &mut Weights,
    budget: &mut Budget,
) -> Result<Vec<Cell>, Error> {
    let rows = lines.rows.vectors();
    let columns = lines.columns.vectors();
    let owners = BySide::from_fn(|side| lines[side].owners(states));
    let smallest_owners = |side: Side, state: StateId| {
        let owners = owners[side][state].iter().copied();
        owners
            .sorted_by_key(|&line| lines[side].vectors()[line].len())
            .take(breadth)
    };
    let mut pairs = Vec::new();
    for state in StateId::up_to(states) {
        let own_rows = smallest_owners(Side::Rows, state);
        let own_columns = smallest_owners(Side::Columns, state);
        pairs.extend(own_rows.cartesian_product(own_columns));
        budget.reserve(BYTES_PER_PAIR * pairs.len())?;
    }
    pairs.sort_unstable_by_key(|&(row, column)| {
        (rows[row].len() * columns[column].len(), row, column)
    });
    pairs.dedup();

    let mut cells = Vec::new();
    let mut primes_below: HashMap<Code, Vec<Code>> = HashMap::new();
    for (row, column) in pairs {
        let value = product(&rows[row], &columns[column], weights);
        let primes = primes_below
            .entry(value)
            .or_insert_with(|| weights.greatest_primes(value));
        cells.extend(primes.iter().map(|&weight| Cell {
            row,
            column,
            weight,
        }));
        let shorter = rows[row].len().min(columns[column].len());
        budget.spend(PAIR_STEPS + 2 * ENTRY_STEPS * shorter)?;
    }
    Ok(cells)
}
