//! Steps by table lookup, for automata of a few dozen states.
//!
//! The table has a *row* for each value of each byte of a set: the bits that those states set in
//! every slot. So a step is the union of a few rows, however many states the set has. This is the
//! method of the Four Russians.

use super::{BLOCK, Subsets};
use crate::unpack;

const BYTE: usize = u8::BITS as usize;
const VALUES: usize = 1 << BYTE;
const BYTES_PER_BLOCK: usize = BLOCK as usize / BYTE;
/// A table of more words than this would crowd the table of sets out of the cache.
const MOST_WORDS: usize = 1 << 16;

#[derive(Debug)]
pub(super) struct ByteTable {
    rows: Vec<u32>,
    /// The length of a row, which is the number of slots.
    width: usize,
}

impl ByteTable {
    /// The table of `subsets`, if it is small.
    pub(super) fn new(subsets: &Subsets) -> Option<Self> {
        let width = subsets.slots.len();
        let bytes = subsets.finals.len() * BYTES_PER_BLOCK;
        let words = (bytes * VALUES).saturating_mul(width);
        if words > MOST_WORDS {
            return None;
        }
        let mut rows = vec![0; words];
        for (state, moves) in subsets.moves.iter().enumerate() {
            for value in (0..VALUES).filter(|value| value >> (state % BYTE) & 1 == 1) {
                let row = &mut rows[(state / BYTE * VALUES + value) * width..];
                for &(slot, targets) in moves {
                    row[slot as usize] |= targets;
                }
            }
        }
        Some(Self { rows, width })
    }

    /// Sets in each slot the bits that the states of `set` set there.
    #[inline]
    pub(super) fn enter(&self, set: &[u64], entered: &mut [u32]) {
        for &word in set {
            let (block, bits): (u32, u32) = unpack(word);
            let row = |byte: usize| {
                let value = usize::from(bits.to_le_bytes()[byte]);
                let row = (block as usize * BYTES_PER_BLOCK + byte) * VALUES + value;
                &self.rows[row * self.width..][..entered.len()]
            };
            let rows: [&[u32]; BYTES_PER_BLOCK] = std::array::from_fn(row);
            for (slot, bits) in entered.iter_mut().enumerate() {
                *bits |= rows.iter().fold(0, |union, row| union | row[slot]);
            }
        }
    }
}
