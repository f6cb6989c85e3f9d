//! A local search for few rectangles that cover given cells of a sparse, weighted table.
//!
//! A *rectangle* gives a weight to some rows and some columns, so that no product of two exceeds
//! the table's cell. It covers a cell if that product reaches the weight that the cell asks for.
//! The search is Culberson's iterated greedy method for colouring: the rectangles are taken in some
//! order, and each hands as many of its cells as it can to earlier ones. What is left still fits
//! together, so the rectangles never become more.

use std::cmp::Reverse;

use fastrand::Rng;
use series::Error;
use wfa_kernel::{Code, Lists};

use crate::budget::Budget;
use crate::coded::vector::{ENTRY_STEPS, Entry, transposed, weight_at};
use crate::coded::weights::{Weights, cofactor};

/// Work is counted in entries read. A search in a row or a column counts for this many reads.
const READS_PER_SEARCH: usize = 2;
/// Sorting and filing a cell counts for this many reads.
const READS_PER_CELL: usize = 4;
/// The steps that one such read counts for.
const READ_STEPS: usize = 2 * ENTRY_STEPS;

/// A table that can be read both ways.
pub(super) struct Table {
    rows: Lists<Entry>,
    columns: Lists<Entry>,
}

impl Table {
    pub(super) fn new(rows: Lists<Entry>, width: usize) -> Self {
        Self {
            columns: transposed(&rows, width),
            rows,
        }
    }
}

/// A cell that some rectangle must reach with this weight, which is at most the table's.
#[derive(Clone, Copy)]
pub(super) struct Cell {
    pub(super) row: u32,
    pub(super) column: u32,
    pub(super) weight: Code,
}

pub(super) struct Rectangle {
    pub(super) rows: Vec<Entry>,
    pub(super) columns: Vec<Entry>,
    /// The cells that are assigned to this rectangle. It covers each of them.
    cells: Vec<Cell>,
}

impl Rectangle {
    /// The rectangle of some cells of one row.
    pub(super) fn of_row(mut cells: Vec<Cell>) -> Self {
        cells.sort_unstable_by_key(|cell| cell.column);
        let rows = match cells.first() {
            Some(cell) => vec![Entry::new(cell.row, Code::ONE)],
            None => Vec::new(),
        };
        debug_assert!(
            cells.iter().all(|cell| cell.row == cells[0].row),
            "the cells are of one row"
        );
        let columns = cells
            .iter()
            .map(|cell| Entry::new(cell.column, cell.weight))
            .collect();
        Self {
            rows,
            columns,
            cells,
        }
    }

    /// Takes `cell` if the rectangle can grow to cover it, and counts the entries of the table that
    /// were read.
    fn try_take(
        &mut self,
        cell: Cell,
        table: &Table,
        weights: &mut Weights,
        read: &mut usize,
    ) -> bool {
        let row = &table.rows[cell.row];
        let greatest_in_row = greatest_factor(&self.columns, row, weights, read);
        if greatest_in_row == Code::ZERO {
            return false;
        }

        // The column gets the least weight that covers the cell when the row has its greatest. If
        // that raises the column, it must still fit under the table in every row of the rectangle.
        let old_in_column = weight_at(&self.columns, cell.column);
        let least_in_column = cofactor(cell.weight, greatest_in_row, weights);
        let in_column = weights.add(old_in_column, least_in_column);
        if in_column != old_in_column {
            let greatest_in_column =
                greatest_factor(&self.rows, &table.columns[cell.column], weights, read);
            if !weights.is_at_most(in_column, greatest_in_column) {
                return false;
            }
        }

        // The row then gets only as much as it needs, which leaves the most room for later cells.
        let least_in_row = cofactor(cell.weight, in_column, weights);
        let in_row = weights.add(weight_at(&self.rows, cell.row), least_in_row);
        let product = weights.mul(in_row, in_column);
        let fits = weights.is_at_most(in_row, greatest_in_row)
            && weights.is_at_most(cell.weight, product)
            && weights.is_at_most(product, weight_at(row, cell.column));
        if fits {
            set(&mut self.rows, cell.row, in_row);
            set(&mut self.columns, cell.column, in_column);
            self.cells.push(cell);
        }
        fits
    }

    /// Drops the rows and columns in which it has no cell.
    fn shrink(&mut self) {
        self.cells.sort_unstable_by_key(|cell| cell.column);
        self.columns.retain(|entry| {
            self.cells
                .binary_search_by_key(&entry.index, |cell| cell.column)
                .is_ok()
        });
        self.cells.sort_unstable_by_key(|cell| cell.row);
        self.rows.retain(|entry| {
            self.cells
                .binary_search_by_key(&entry.index, |cell| cell.row)
                .is_ok()
        });
    }
}

/// The greatest scalar that takes one side of a rectangle under a row or a column of the table, or
/// zero if that line lacks one of the side's indices.
fn greatest_factor(
    side: &[Entry],
    line: &[Entry],
    weights: &mut Weights,
    read: &mut usize,
) -> Code {
    let mut factor = None;
    for entry in side {
        *read += READS_PER_SEARCH;
        let weight = weight_at(line, entry.index);
        if weight == Code::ZERO {
            return Code::ZERO;
        }
        let most = weights.divide(weight, entry.weight);
        factor = Some(factor.map_or(most, |factor| weights.meet(factor, most)));
    }
    factor.unwrap_or(Code::ZERO)
}

fn set(vector: &mut Vec<Entry>, index: u32, weight: Code) {
    match vector.binary_search_by_key(&index, |entry| entry.index) {
        Ok(at) => vector[at].weight = weight,
        Err(at) => vector.insert(at, Entry::new(index, weight)),
    }
}

/// The order in which a pass takes the rectangles. The earlier ones grow at the cost of the later.
#[derive(Clone, Copy)]
pub(super) enum Order {
    FewestColumnsFirst,
    MostRowsFirst,
    Reversed,
    Shuffled,
}

impl Order {
    /// Sorts the rectangles, and breaks ties at random.
    fn arrange(self, rectangles: &mut [Rectangle], random: &mut Rng) {
        match self {
            Self::FewestColumnsFirst => {
                random.shuffle(rectangles);
                rectangles.sort_by_key(|rectangle| rectangle.columns.len());
            }
            Self::MostRowsFirst => {
                random.shuffle(rectangles);
                rectangles.sort_by_key(|rectangle| Reverse(rectangle.rows.len()));
            }
            Self::Reversed => rectangles.reverse(),
            Self::Shuffled => random.shuffle(rectangles),
        }
    }
}

/// One pass of the search. The result covers the same cells with no more rectangles.
pub(super) fn refill(
    mut rectangles: Vec<Rectangle>,
    order: Order,
    table: &Table,
    random: &mut Rng,
    weights: &mut Weights,
    budget: &mut Budget,
) -> Result<Vec<Rectangle>, Error> {
    order.arrange(&mut rectangles, random);
    let mut cover = Cover::new(table);
    for mut rectangle in rectangles {
        let mut read = 0;
        let cells = rectangle.cells.len();
        rectangle
            .cells
            .retain(|&cell| !cover.place(cell, weights, &mut read));
        if rectangle.cells.len() < cells {
            rectangle.shrink();
        }
        cover.push(rectangle);
        budget.spend(READ_STEPS * (read + READS_PER_CELL * cells))?;
    }
    Ok(cover.rectangles)
}

/// Rectangles, each filed under one of its rows and one of its columns. A rectangle can take a cell
/// only if the cell's column has that row, and the cell's row has that column.
struct Cover<'a> {
    table: &'a Table,
    rectangles: Vec<Rectangle>,
    by_row: Vec<Vec<u32>>,
    by_column: Vec<Vec<u32>>,
}

impl<'a> Cover<'a> {
    fn new(table: &'a Table) -> Self {
        Self {
            table,
            rectangles: Vec::new(),
            by_row: vec![Vec::new(); table.rows.len()],
            by_column: vec![Vec::new(); table.columns.len()],
        }
    }

    /// Adds a rectangle, unless it has no cells.
    fn push(&mut self, rectangle: Rectangle) {
        let row = rectangle
            .rows
            .iter()
            .min_by_key(|entry| self.table.rows[entry.index].len());
        let column = rectangle
            .columns
            .iter()
            .min_by_key(|entry| self.table.columns[entry.index].len());
        if let (Some(row), Some(column)) = (row, column) {
            let number = self.rectangles.len() as u32;
            self.by_row[row.index as usize].push(number);
            self.by_column[column.index as usize].push(number);
            self.rectangles.push(rectangle);
        }
    }

    /// Gives `cell` to a rectangle that can take it, if there is one.
    fn place(&mut self, cell: Cell, weights: &mut Weights, read: &mut usize) -> bool {
        let row = &self.table.rows[cell.row];
        let column = &self.table.columns[cell.column];
        let (line, filed) = if row.len() <= column.len() {
            (row, &self.by_column)
        } else {
            (column, &self.by_row)
        };
        *read += line.len() / 2;
        for entry in line {
            for &candidate in &filed[entry.index as usize] {
                if self.rectangles[candidate as usize].try_take(cell, self.table, weights, read) {
                    return true;
                }
            }
        }
        false
    }
}
