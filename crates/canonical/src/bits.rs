//! Rows of bits.

use series::support::ones;

/// Whether every bit of `part` is set in `whole`.
#[inline]
pub fn is_subset(part: &[u64], whole: &[u64]) -> bool {
    part.iter()
        .zip(whole)
        .all(|(part, whole)| part & !whole == 0)
}

/// The places of the set bits, in order.
#[inline]
pub fn members(row: &[u64]) -> impl Iterator<Item = usize> + Clone {
    row.iter()
        .enumerate()
        .flat_map(|(word, &bits)| ones(bits).map(move |bit| word * 64 + bit))
}

/// Whether the bit at `place` is set.
#[inline]
pub fn contains(row: &[u64], place: usize) -> bool {
    row[place / 64] >> (place % 64) & 1 == 1
}

/// Sets the bit at `place`.
#[inline]
pub fn insert(row: &mut [u64], place: usize) {
    row[place / 64] |= 1 << (place % 64);
}

/// Clears the bits that `other` lacks.
#[inline]
pub fn intersect(row: &mut [u64], other: &[u64]) {
    row.iter_mut()
        .zip(other)
        .for_each(|(bits, other)| *bits &= other);
}

/// The number of set bits.
pub fn size(row: &[u64]) -> usize {
    row.iter().map(|bits| bits.count_ones() as usize).sum()
}

/// A binary table, row by row. A row has at least one word, and its spare bits are clear.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct BitMatrix {
    width: usize,
    bits: Vec<u64>,
}

impl BitMatrix {
    /// A table with this many columns, and no row.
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
            bits: vec![0; height * Self::new(width).words()],
        }
    }

    /// The number of columns.
    pub fn width(&self) -> usize {
        self.width
    }

    /// The number of rows.
    pub fn height(&self) -> usize {
        self.bits.len() / self.words()
    }

    /// The words in a row.
    #[inline]
    pub fn words(&self) -> usize {
        self.width.div_ceil(64).max(1)
    }

    /// One row.
    #[inline]
    pub fn row(&self, row: usize) -> &[u64] {
        &self.bits[row * self.words()..][..self.words()]
    }

    /// The rows, in order.
    #[inline]
    pub fn rows(&self) -> std::slice::ChunksExact<'_, u64> {
        self.bits.chunks_exact(self.words())
    }

    /// Adds a row.
    pub fn push(&mut self, row: &[u64]) {
        self.bits.extend_from_slice(&row[..self.words()]);
    }

    /// A row with the bits that `is_set` picks.
    pub fn row_of(&self, mut is_set: impl FnMut(usize) -> bool) -> Vec<u64> {
        let word = |word: usize| {
            (word * 64..self.width.min(word * 64 + 64))
                .rfold(0, |bits, at| bits << 1 | u64::from(is_set(at)))
        };
        (0..self.words()).map(word).collect()
    }

    /// The row with every bit set.
    pub fn full_row(&self) -> Vec<u64> {
        let word = |word: usize| {
            u64::MAX
                .checked_shr((word * 64 + 64).saturating_sub(self.width) as u32)
                .unwrap_or(0)
        };
        (0..self.words()).map(word).collect()
    }

    /// The table of some of the rows.
    #[must_use]
    pub fn select(&self, rows: &[usize]) -> Self {
        Self {
            width: self.width,
            bits: rows
                .iter()
                .flat_map(|&row| self.row(row))
                .copied()
                .collect(),
        }
    }

    /// The table with rows and columns exchanged, in blocks of 64 by 64.
    #[must_use]
    pub fn transposed(&self) -> Self {
        let mut result = Self::new(self.height());
        let words = result.words();
        result.bits.resize(self.width * words, 0);
        for (band, rows) in self.bits.chunks(64 * self.words()).enumerate() {
            for (word, columns) in result.bits.chunks_mut(64 * words).enumerate() {
                let mut block = [0; 64];
                block
                    .iter_mut()
                    .zip(rows.chunks(self.words()))
                    .for_each(|(bits, row)| *bits = row[word]);
                transpose_block(&mut block);
                columns
                    .chunks_mut(words)
                    .zip(block)
                    .for_each(|(column, bits)| column[band] = bits);
            }
        }
        result
    }
}

impl std::ops::Index<usize> for BitMatrix {
    type Output = [u64];
    #[inline]
    fn index(&self, row: usize) -> &[u64] {
        self.row(row)
    }
}

impl std::ops::IndexMut<usize> for BitMatrix {
    #[inline]
    fn index_mut(&mut self, row: usize) -> &mut [u64] {
        let words = self.words();
        &mut self.bits[row * words..][..words]
    }
}

/// Swaps the off-diagonal quarters of the block, then of each quarter, and so on.
fn transpose_block(block: &mut [u64; 64]) {
    for half in [32, 16, 8, 4, 2, 1] {
        let low_halves = u64::MAX / ((1 << half) + 1);
        for upper in (0..64).filter(|row| row & half == 0) {
            let differing = (block[upper] >> half ^ block[upper + half]) & low_halves;
            block[upper] ^= differing << half;
            block[upper + half] ^= differing;
        }
    }
}
