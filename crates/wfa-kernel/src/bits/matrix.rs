//! Rows of bits of one width, in one allocation.

use std::ops::{Index, IndexMut};

use super::row::{BitRow, WORD_BITS, words_for};

/// A binary table, row by row. Indexing gives a row.
///
/// ```
/// # use wfa_kernel::bits::{BitMatrix, BitRow};
/// let mut relation = BitMatrix::blank(2, 70);
/// relation[1].put(66);
/// assert!(relation.transposed()[66].members().eq([1]));
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct BitMatrix {
    width: usize,
    bits: Vec<u64>,
}

impl BitMatrix {
    /// A table with this many columns, and no row.
    #[inline]
    pub fn new(width: usize) -> Self {
        Self {
            width,
            bits: Vec::new(),
        }
    }

    /// A table of clear bits.
    pub fn blank(height: usize, width: usize) -> Self {
        Self {
            width,
            bits: vec![0; height * words_for(width)],
        }
    }

    /// The table with these rows.
    pub fn from_rows(width: usize, rows: impl IntoIterator<Item = impl AsRef<[u64]>>) -> Self {
        let mut matrix = Self::new(width);
        for row in rows {
            matrix.push(row.as_ref());
        }
        matrix
    }

    /// The memory that a table of this size would take.
    pub fn bytes_for(height: usize, width: usize) -> usize {
        height.saturating_mul(words_for(width) * size_of::<u64>())
    }

    /// The number of columns.
    #[inline]
    pub fn width(&self) -> usize {
        self.width
    }

    /// The number of rows.
    #[inline]
    pub fn height(&self) -> usize {
        self.bits.len() / self.words()
    }

    /// The words in a row.
    #[inline]
    pub fn words(&self) -> usize {
        words_for(self.width)
    }

    /// The rows, in order.
    #[inline]
    pub fn rows(&self) -> std::slice::ChunksExact<'_, u64> {
        self.bits.chunks_exact(self.words())
    }

    /// Adds a row.
    #[inline]
    pub fn push(&mut self, row: &[u64]) {
        self.bits.extend_from_slice(&row[..self.words()]);
    }

    /// A row of this width, with the bits that `is_set` picks.
    pub fn row_of(&self, mut is_set: impl FnMut(usize) -> bool) -> Vec<u64> {
        let bits_of = |word: usize| {
            let columns = word * WORD_BITS..self.width.min((word + 1) * WORD_BITS);
            columns.rfold(0, |bits, column| bits << 1 | u64::from(is_set(column)))
        };
        (0..self.words()).map(bits_of).collect()
    }

    /// A row of this width, with every bit set.
    pub fn full_row(&self) -> Vec<u64> {
        let mut row = vec![u64::MAX; self.words()];
        if let Some(partial) = row.get_mut(self.width / WORD_BITS) {
            *partial = (1 << (self.width % WORD_BITS)) - 1;
        }
        row
    }

    /// The union of some rows.
    pub fn union_of(&self, rows: impl IntoIterator<Item = usize>) -> Vec<u64> {
        let mut union = vec![0; self.words()];
        // On the members of a row, `for_each` compiles to nested loops and `for` does not.
        rows.into_iter().for_each(|row| union.unite(&self[row]));
        union
    }

    /// The intersection of some rows, which is the full row if there is none.
    pub fn intersection_of(&self, rows: impl IntoIterator<Item = usize>) -> Vec<u64> {
        let mut common = self.full_row();
        rows.into_iter()
            .for_each(|row| common.intersect(&self[row]));
        common
    }

    /// The table of some of the rows.
    #[must_use]
    pub fn select(&self, rows: &[usize]) -> Self {
        Self::from_rows(self.width, rows.iter().map(|&row| &self[row]))
    }

    /// The table with rows and columns exchanged, in blocks of 64 by 64.
    #[must_use]
    pub fn transposed(&self) -> Self {
        let mut result = Self::blank(self.width, self.height());
        let column_words = result.words();
        for (band, rows) in self.bits.chunks(WORD_BITS * self.words()).enumerate() {
            for (word, columns) in result.bits.chunks_mut(WORD_BITS * column_words).enumerate() {
                let mut block = [0; WORD_BITS];
                for (bits, row) in block.iter_mut().zip(rows.chunks(self.words())) {
                    *bits = row[word];
                }
                transpose_block(&mut block);
                for (column, bits) in columns.chunks_mut(column_words).zip(block) {
                    column[band] = bits;
                }
            }
        }
        result
    }
}

impl Index<usize> for BitMatrix {
    type Output = [u64];
    #[inline]
    fn index(&self, row: usize) -> &[u64] {
        &self.bits[row * self.words()..][..self.words()]
    }
}

impl IndexMut<usize> for BitMatrix {
    #[inline]
    fn index_mut(&mut self, row: usize) -> &mut [u64] {
        let words = self.words();
        &mut self.bits[row * words..][..words]
    }
}

/// Swaps the off-diagonal quarters of the block, then those of each quarter, and so on.
fn transpose_block(block: &mut [u64; WORD_BITS]) {
    for half in [32, 16, 8, 4, 2, 1] {
        // This mask alternates between `half` ones and `half` zeros, from the lowest bit.
        let low_halves = u64::MAX / ((1 << half) + 1);
        for upper in (0..WORD_BITS).filter(|row| row & half == 0) {
            let differing = (block[upper] >> half ^ block[upper + half]) & low_halves;
            block[upper] ^= differing << half;
            block[upper + half] ^= differing;
        }
    }
}
