//! The table of a language, or a part of it: which rows, followed by which columns, make a word of
//! it.

use itertools::Itertools;
use series::Error;
use wfa_kernel::bits::{BitMatrix, BitRow};

use crate::budget::Budget;

/// A row and a column.
pub(crate) type Cell = [u32; 2];

/// A Boolean matrix that can be read both ways.
#[derive(Clone)]
pub(crate) struct Table {
    /// For each row its columns, and for each column its rows.
    pub(crate) lines: [BitMatrix; 2],
}

impl Table {
    pub(crate) fn from_rows(rows: BitMatrix) -> Self {
        let columns = rows.transposed();
        Self {
            lines: [rows, columns],
        }
    }

    /// The table of which sets of states meet.
    pub(crate) fn of_sets(
        rows: &BitMatrix,
        columns: &BitMatrix,
        budget: &mut Budget,
    ) -> Result<Self, Error> {
        budget.reserve(BitMatrix::bytes_for(
            6 * rows.height() + rows.width(),
            columns.height(),
        ))?;
        let (futures, mut table) = (columns.transposed(), BitMatrix::new(columns.height()));
        for row in rows.rows() {
            budget.spend((8 + row.size()) * table.words())?;
            table.push(&futures.union_of(row.members()));
        }
        Ok(Self::from_rows(table))
    }

    /// The line of a cell: its row on side 0, and its column on side 1.
    #[inline]
    pub(crate) fn line(&self, side: usize, cell: Cell) -> &[u64] {
        &self.lines[side][cell[side] as usize]
    }

    /// Whether one rectangle of ones holds both cells.
    #[inline]
    pub(crate) fn fit(&self, cell: Cell, other: Cell) -> bool {
        self.line(0, cell).has(other[1] as usize) && self.line(1, cell).has(other[0] as usize)
    }

    /// The cells that no smaller row or column has. Every other cell lies in each maximal rectangle
    /// around one of these. Those in the smallest lines come first.
    pub(crate) fn essential_cells(&self, budget: &mut Budget) -> Result<Vec<Cell>, Error> {
        let sizes = self
            .lines
            .each_ref()
            .map(|lines| lines.rows().map(BitRow::size).collect_vec());
        let own = [
            own_parts(&self.lines[0], &sizes[0], budget)?,
            own_parts(&self.lines[1], &sizes[1], budget)?,
        ];
        let mut cells = Vec::new();
        for (row, columns) in own[0].rows().enumerate() {
            let columns = columns.members().filter(|&column| own[1][column].has(row));
            cells.extend(columns.map(|column| [row as u32, column as u32]));
            budget.reserve(128 * cells.len())?;
        }
        budget.spend(64 * cells.len())?;
        cells.sort_by_key(|&[row, column]| sizes[0][row as usize] * sizes[1][column as usize]);
        Ok(cells)
    }
}

/// Each line without the lines that it contains. Of equal lines, the first keeps all.
fn own_parts(lines: &BitMatrix, sizes: &[usize], budget: &mut Budget) -> Result<BitMatrix, Error> {
    let mut own = lines.clone();
    // Each line is filed under one of its members, so a search for subsets meets it once.
    let mut filed: Vec<Vec<usize>> = vec![Vec::new(); lines.width()];
    for line in (0..sizes.len()).sorted_by_key(|&line| sizes[line]) {
        let mut work = 2 * sizes[line];
        for &other in lines[line].members().flat_map(|member| &filed[member]) {
            work += 16;
            if lines[other].is_within(&lines[line]) {
                own[line].subtract(&lines[other]);
                work += lines.words();
            }
        }
        budget.spend(work)?;
        if let Some(member) = own[line]
            .members()
            .min_by_key(|&member| filed[member].len())
        {
            filed[member].push(line);
        }
    }
    Ok(own)
}
