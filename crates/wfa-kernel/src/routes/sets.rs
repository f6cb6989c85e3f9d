//! Sets of states in two forms: the sparse keys of [`Subsets`](crate::Subsets), and dense rows.

use crate::bits::ones;
use crate::subsets::BLOCK;
use crate::{pack, unpack};

/// Vector instructions go through about this many words of a dense set in the time that one word of a
/// key takes to look up.
const WORDS_PER_KEY_WORD: usize = 8;
/// The words of a dense set that are tested together.
const CHUNK: usize = 32;

/// The number of the block that a word of a key is for, and its bits.
#[inline]
pub(super) fn block_of(word: u64) -> (usize, u32) {
    let (block, bits): (u32, u32) = unpack(word);
    (block as usize, bits)
}

/// The states of a key, in order.
#[inline]
pub(super) fn members(key: &[u64]) -> impl Iterator<Item = usize> {
    key.iter().flat_map(|&word| {
        let (block, bits) = block_of(word);
        ones(bits.into()).map(move |bit| block * BLOCK as usize + bit)
    })
}

/// Whether `whole` has each state of `part`.
pub(super) fn is_subset(part: &[u64], whole: &[u64]) -> bool {
    let mut rest = whole.iter().map(|&word| block_of(word));
    part.len() <= whole.len()
        && part
            .iter()
            .map(|&word| block_of(word))
            .all(|(block, bits)| {
                let found = rest.find(|&(other, _)| other >= block);
                found.is_some_and(|(other, others)| other == block && bits & !others == 0)
            })
}

/// A set with a word for every block, in which a word of a key can be looked up at once.
#[derive(Clone, Debug, Default)]
pub(super) struct Dense(Vec<u32>);

impl Dense {
    /// The empty set among this many states.
    pub(super) fn new(states: usize) -> Self {
        Self(vec![0; states.div_ceil(BLOCK as usize)])
    }

    pub(super) fn bytes(&self) -> usize {
        size_of_val(&self.0[..])
    }

    pub(super) fn clear(&mut self) {
        self.0.fill(0);
    }

    #[inline]
    pub(super) fn add(&mut self, key: &[u64]) {
        for &word in key {
            let (block, bits) = block_of(word);
            self.0[block] |= bits;
        }
    }

    /// The states of a word of a key that this set lacks, as such a word, if there are any.
    #[inline]
    pub(super) fn lacking(&self, word: u64) -> Option<u64> {
        let (block, bits) = block_of(word);
        let lacking = bits & !self.0[block];
        (lacking != 0).then(|| pack(block as u32, lacking))
    }

    /// The first word of `key` with states that this set lacks, with only those.
    #[inline]
    pub(super) fn first_lacking(&self, key: &[u64]) -> Option<u64> {
        key.iter().find_map(|&word| self.lacking(word))
    }

    /// Whether this set, which is saturated, has each state of a set with these two forms.
    #[inline]
    pub(super) fn has_all(&self, pruned: &[u64], saturated: &Self) -> bool {
        if pruned.len() * WORDS_PER_KEY_WORD < self.0.len() {
            return self.first_lacking(pruned).is_none();
        }
        // Each chunk is tested without a branch, so that the compiler can use vector instructions.
        self.0
            .chunks(CHUNK)
            .zip(saturated.0.chunks(CHUNK))
            .all(|(own, theirs)| {
                own.iter()
                    .zip(theirs)
                    .fold(0, |lacking, (own, theirs)| lacking | theirs & !own)
                    == 0
            })
    }

    pub(super) fn to_key(&self) -> Vec<u64> {
        let blocks = (0_u32..).zip(&self.0).filter(|&(_, &bits)| bits != 0);
        blocks.map(|(block, &bits)| pack(block, bits)).collect()
    }
}
