//! A table of weights of which only the cells that are not zero are stored.

use hashbrown::HashMap;
use itertools::Itertools;

use super::chain::{Chain, Rank};
use crate::{Lists, pack};

/// A weight other than zero in a sparse vector. A vector's entries are sorted by index.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Entry {
    /// The row, in a column, or the column, in a row.
    pub index: u32,
    /// The weight there.
    pub rank: Rank,
}

/// The cells by row and by column. The columns are numbered from the shortest to the longest.
#[derive(Clone, Debug)]
pub(super) struct Matrix {
    pub(super) chain: Chain,
    pub(super) rows: Lists<Entry>,
    pub(super) columns: Lists<Entry>,
    /// For each row, the union of the [`signature`]s of its columns: a Bloom filter with one hash.
    pub(super) signatures: Vec<u64>,
    /// The cells once more, since searching a long row for one of them would take most of the time.
    cells: HashMap<u64, Rank>,
}

impl Matrix {
    /// The table with these columns, whose entries need not be sorted.
    pub(super) fn new(chain: Chain, height: usize, columns: &Lists<Entry>) -> Self {
        let shortest_first = columns
            .iter()
            .sorted_by_key(|column| column.len())
            .collect_vec();
        let rows = transposed(shortest_first.iter().copied(), height);
        let columns = transposed(rows.iter(), columns.len());
        let signatures = rows
            .iter()
            .map(|row| {
                row.iter()
                    .fold(0, |union, cell| union | signature(cell.index))
            })
            .collect();
        let mut cells = HashMap::with_capacity(rows.items().len());
        for (row, index) in rows.iter().zip(0_u32..) {
            cells.extend(row.iter().map(|cell| (pack(index, cell.index), cell.rank)));
        }
        Self {
            chain,
            rows,
            columns,
            signatures,
            cells,
        }
    }

    /// The weight of one cell.
    #[inline]
    pub(super) fn cell(&self, row: u32, column: u32) -> Rank {
        self.cells
            .get(&pack(row, column))
            .copied()
            .unwrap_or(Rank::ZERO)
    }

    /// The greatest weights `g` of the columns with `f ⊗ g` below the table, for `f` other than
    /// zero.
    pub(super) fn intent(&self, f: &[Entry]) -> Vec<Entry> {
        self.residual(&self.rows, f)
    }

    /// The greatest weights `f` of the rows with `f ⊗ g` below the table, for `g` other than zero.
    pub(super) fn extent(&self, g: &[Entry]) -> Vec<Entry> {
        self.residual(&self.columns, g)
    }

    /// The meet of `weight → line` over the entries of `weights`.
    fn residual(&self, lines: &Lists<Entry>, weights: &[Entry]) -> Vec<Entry> {
        let meet_at = |&Entry { index, .. }: &Entry| {
            let mut rank = Rank::TOP;
            for weight in weights {
                rank = rank.max(
                    self.chain
                        .implies(weight.rank, rank_in(&lines[weight.index], index)),
                );
                if rank == Rank::ZERO {
                    return None;
                }
            }
            Some(Entry { index, rank })
        };
        shortest(lines, weights)
            .iter()
            .filter_map(meet_at)
            .collect()
    }
}

/// One bit for a column. The longest columns have consecutive numbers, and so get different bits.
#[inline]
pub(super) fn signature(column: u32) -> u64 {
    1 << (column % u64::BITS)
}

/// The shortest of the lines that `weights` names. Their meet is zero wherever this one is.
#[inline]
pub(super) fn shortest<'a>(lines: &'a Lists<Entry>, weights: &[Entry]) -> &'a [Entry] {
    weights
        .iter()
        .map(|weight| &lines[weight.index])
        .min_by_key(|line| line.len())
        .unwrap_or_default()
}

/// The weight of a sparse vector at `index`.
#[inline]
pub(super) fn rank_in(vector: &[Entry], index: u32) -> Rank {
    vector
        .binary_search_by_key(&index, |entry| entry.index)
        .map_or(Rank::ZERO, |at| vector[at].rank)
}

/// The entries of a sparse vector whose index is less than `end`.
#[inline]
pub(super) fn before(vector: &[Entry], end: u32) -> &[Entry] {
    &vector[..vector.partition_point(|entry| entry.index < end)]
}

/// The `count` lines that cross `lines`, each sorted.
fn transposed<'a>(lines: impl Iterator<Item = &'a [Entry]> + Clone, count: usize) -> Lists<Entry> {
    let cells = lines.zip(0..).flat_map(|(line, index)| {
        line.iter().map(move |entry| {
            (
                entry.index,
                Entry {
                    index,
                    rank: entry.rank,
                },
            )
        })
    });
    Lists::group(count, cells)
}
