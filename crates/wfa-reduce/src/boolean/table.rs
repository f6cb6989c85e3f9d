//! A table of zeros and ones, and the cells of it that a cover by grids has to attend to.
//!
//! If a row contains another row, a maximal grid with the smaller row has the larger one too. The
//! same holds for columns. So a cell that a smaller row or column also has is covered as soon as
//! that other cell is, and only the remaining, *essential* cells need a look.

use itertools::Itertools;
use series::Error;
use wfa_kernel::bits::{BitMatrix, BitRow};

use crate::budget::Budget;

/// A table is held both ways, and is copied when its essential cells are sought. The memory to ask
/// for it is that of this many matrices.
pub(super) const TABLE_COPIES: usize = 6;
/// The memory to ask for each essential cell, of which the searches keep several copies.
const BYTES_PER_CELL: usize = 128;

/// The steps for allocating, storing and transposing one word of a row.
pub(super) const STEPS_PER_TABLE_WORD: usize = 8;
/// The steps for flipping one bit in a row that is not at hand.
pub(super) const STEPS_PER_FLIP: usize = 3;
// The steps for finding the essential cells.
const STEPS_PER_MEMBER: usize = 2;
const STEPS_PER_SUBSET_TEST: usize = 16;
const STEPS_PER_SORTED_CELL: usize = 64;

/// A place in a table that holds a one. Cells are ordered by their rows first.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Cell {
    pub(super) row: u32,
    pub(super) column: u32,
}

impl Cell {
    pub(super) fn new(row: usize, column: usize) -> Self {
        Self {
            row: row as u32,
            column: column as u32,
        }
    }

    #[inline]
    pub(super) fn row_index(self) -> usize {
        self.row as usize
    }

    #[inline]
    pub(super) fn column_index(self) -> usize {
        self.column as usize
    }
}

/// A Boolean matrix that can be read both ways. A *line* is a row or a column.
#[derive(Clone)]
pub(super) struct Table {
    /// For each row, the columns in which it has a one.
    pub(super) rows: BitMatrix,
    /// For each column, the rows in which it has a one.
    pub(super) columns: BitMatrix,
}

impl Table {
    pub(super) fn from_rows(rows: BitMatrix) -> Self {
        Self {
            columns: rows.transposed(),
            rows,
        }
    }

    pub(super) fn from_columns(columns: BitMatrix) -> Self {
        Self {
            rows: columns.transposed(),
            columns,
        }
    }

    /// The table that has a one where a set of `row_sets` shares a state with one of `column_sets`.
    pub(super) fn of_meeting_sets(
        row_sets: &BitMatrix,
        column_sets: &BitMatrix,
        budget: &mut Budget,
    ) -> Result<Self, Error> {
        let held_rows = TABLE_COPIES * row_sets.height() + row_sets.width();
        budget.reserve(BitMatrix::bytes_for(held_rows, column_sets.height()))?;
        let columns_of_state = column_sets.transposed();
        let mut rows = BitMatrix::new(column_sets.height());
        for states in row_sets.rows() {
            budget.spend((STEPS_PER_TABLE_WORD + states.size()) * rows.words())?;
            rows.push(&columns_of_state.union_of(states.members()));
        }
        Ok(Self::from_rows(rows))
    }

    /// The columns that the row of `cell` has.
    #[inline]
    pub(super) fn row_of(&self, cell: Cell) -> &[u64] {
        &self.rows[cell.row_index()]
    }

    /// The rows that the column of `cell` has.
    #[inline]
    pub(super) fn column_of(&self, cell: Cell) -> &[u64] {
        &self.columns[cell.column_index()]
    }

    /// Whether one grid holds both cells.
    #[inline]
    pub(super) fn are_compatible(&self, cell: Cell, other: Cell) -> bool {
        self.row_of(cell).has(other.column_index()) && self.column_of(cell).has(other.row_index())
    }

    /// The cells that no smaller row or column has. Those in the smallest lines come first, since
    /// they are compatible with the fewest others.
    pub(super) fn essential_cells(&self, budget: &mut Budget) -> Result<Vec<Cell>, Error> {
        let row_sizes = self.rows.rows().map(BitRow::size).collect_vec();
        let column_sizes = self.columns.rows().map(BitRow::size).collect_vec();
        let row_parts = without_smaller_lines(&self.rows, &row_sizes, budget)?;
        let column_parts = without_smaller_lines(&self.columns, &column_sizes, budget)?;
        let mut cells = Vec::new();
        for (row, part) in row_parts.rows().enumerate() {
            for column in part.members() {
                if column_parts[column].has(row) {
                    cells.push(Cell::new(row, column));
                }
            }
            budget.reserve(BYTES_PER_CELL * cells.len())?;
        }
        budget.spend(STEPS_PER_SORTED_CELL * cells.len())?;
        cells.sort_by_key(|cell| row_sizes[cell.row_index()] * column_sizes[cell.column_index()]);
        Ok(cells)
    }
}

/// Each line without the lines that it contains. Of equal lines, the first keeps all.
fn without_smaller_lines(
    lines: &BitMatrix,
    sizes: &[usize],
    budget: &mut Budget,
) -> Result<BitMatrix, Error> {
    let mut parts = lines.clone();
    // Each line is filed under one of its members, so a search for subsets meets it once. A line
    // with nothing left is a union of filed ones, and is not filed itself.
    let mut files: Vec<Vec<usize>> = vec![Vec::new(); lines.width()];
    for line in (0..lines.height()).sorted_by_key(|&line| sizes[line]) {
        let mut work = STEPS_PER_MEMBER * sizes[line];
        for &smaller in lines[line].members().flat_map(|member| &files[member]) {
            work += STEPS_PER_SUBSET_TEST;
            if lines[smaller].is_within(&lines[line]) {
                parts[line].subtract(&lines[smaller]);
                work += lines.words();
            }
        }
        budget.spend(work)?;
        let shortest_file = parts[line]
            .members()
            .min_by_key(|&member| files[member].len());
        if let Some(member) = shortest_file {
            files[member].push(line);
        }
    }
    Ok(parts)
}
