//! A hash table that numbers lists of words, with open addressing and linear probing.
//!
//! It is written here because a search spends most of its time waiting for this table's memory, and
//! a general table cannot be asked to fetch the slots of a batch ahead.

use crate::keys::folded_product;
use crate::{Id, Lists, NONE, mix};

/// The slots of an empty table. Their number is always a power of two.
const FIRST_SLOTS: usize = 16;
/// The table doubles when more than this many eighths are full, which keeps probes short.
const MOST_EIGHTHS_FULL: usize = 5;
/// Enough lookups at once to hide the latency of memory.
pub(crate) const LOOKUPS_AT_ONCE: usize = 128;

#[derive(Clone, Copy, Debug)]
struct Slot {
    /// The key's hash, which spares reading most other keys, and hashing again when growing.
    hash: u32,
    number: u32,
}

const FREE: Slot = Slot {
    hash: 0,
    number: NONE,
};

/// Numbers distinct lists of words in the order in which they first come.
///
/// ```
/// # use wfa_kernel::Interner;
/// let mut sets: Interner = Interner::default();
/// assert_eq!([sets.intern(&[4, 2]), sets.intern(&[]), sets.intern(&[4, 2])], [0, 1, 0]);
/// assert_eq!(sets.keys()[0], [4, 2]);
/// ```
#[derive(Clone, Debug)]
pub struct Interner<I = u32> {
    keys: Lists<u64, I>,
    slots: Vec<Slot>,
}

impl<I: Id> Default for Interner<I> {
    fn default() -> Self {
        Self {
            keys: Lists::default(),
            slots: vec![FREE; FIRST_SLOTS],
        }
    }
}

#[inline(always)]
fn hash(key: &[u64]) -> u32 {
    /// Arbitrary bits, so that a word of zeros does not cancel its neighbour.
    const OFFSET: u64 = 0xa076_1d64_78bd_642f;
    // One product takes in two words, which halves the chain of products.
    let (pairs, last) = key.as_chunks();
    let mut hash = mix(key.len() as u64, last.first().copied().unwrap_or(0));
    for &[first, second] in pairs {
        hash = folded_product(hash ^ first, second ^ OFFSET) ^ hash.rotate_left(32);
    }
    (mix(hash, 0) >> 32) as u32
}

/// Many keys are one word, for which `memcmp` is not worth its call.
#[inline(always)]
fn are_equal(first: &[u64], second: &[u64]) -> bool {
    match (first, second) {
        ([first], [second]) => first == second,
        _ => first == second,
    }
}

impl<I: Id> Interner<I> {
    /// The number of `key`, which is the old [`len`](Self::len) if it is new.
    #[inline]
    pub fn intern(&mut self, key: &[u64]) -> I {
        self.intern_hashed(key, hash(key)).into()
    }

    /// Replaces `numbers` with the number of each key, overlapping the waits for memory.
    pub(crate) fn intern_all(&mut self, keys: &Lists<u64>, numbers: &mut Vec<u32>) {
        self.hash_and_fetch(keys, numbers);
        for (key, number) in keys.iter().zip(numbers) {
            *number = self.intern_hashed(key, *number);
        }
    }

    /// The same, but a key that has no number gets [`NONE`].
    pub(crate) fn get_all(&self, keys: &Lists<u64>, numbers: &mut Vec<u32>) {
        self.hash_and_fetch(keys, numbers);
        for (key, number) in keys.iter().zip(numbers) {
            *number = self.find(key, *number).unwrap_or(NONE);
        }
    }

    /// Replaces `hashes` with the hash of each key, and brings its first slot into the cache.
    #[inline]
    fn hash_and_fetch(&self, keys: &Lists<u64>, hashes: &mut Vec<u32>) {
        hashes.clear();
        hashes.extend(keys.iter().map(hash));
        // These loads do not depend on each other, so the processor makes them all at once.
        let mask = self.slots.len() - 1;
        let first_slots = hashes.iter().map(|&hash| self.slots[hash as usize & mask]);
        std::hint::black_box(first_slots.fold(0, |sum, slot| sum ^ slot.number));
    }

    /// The number of `key`, if it has one.
    #[inline]
    pub fn get(&self, key: &[u64]) -> Option<I> {
        self.find(key, hash(key)).ok().map(I::from)
    }

    /// The key's number, or else the place of the free slot for it.
    #[inline(always)]
    fn find(&self, key: &[u64], hash: u32) -> Result<u32, usize> {
        let mut place = hash as usize;
        loop {
            place &= self.slots.len() - 1;
            let slot = self.slots[place];
            if slot.number == NONE {
                return Err(place);
            }
            if slot.hash == hash && are_equal(&self.keys[slot.number.into()], key) {
                return Ok(slot.number);
            }
            place += 1;
        }
    }

    #[inline(always)]
    fn intern_hashed(&mut self, key: &[u64], hash: u32) -> u32 {
        let place = match self.find(key, hash) {
            Ok(number) => return number,
            Err(place) => place,
        };
        let number = self.keys.len() as u32;
        self.slots[place] = Slot { hash, number };
        self.keys.push_list(key.iter().copied());
        if self.keys.len() * 8 > self.slots.len() * MOST_EIGHTHS_FULL {
            self.slots = doubled(&self.slots);
        }
        number
    }

    /// The number of keys.
    #[inline]
    pub fn len(&self) -> usize {
        self.keys.len()
    }

    /// Whether there is no key.
    pub fn is_empty(&self) -> bool {
        self.keys.is_empty()
    }

    /// The keys, by number.
    #[inline]
    pub fn keys(&self) -> &Lists<u64, I> {
        &self.keys
    }

    /// The memory in use.
    #[inline]
    pub fn bytes(&self) -> usize {
        self.keys.bytes() + size_of_val(&self.slots[..])
    }
}

#[cold]
fn doubled(slots: &[Slot]) -> Vec<Slot> {
    let mut larger = vec![FREE; slots.len() * 2];
    let mask = larger.len() - 1;
    for &slot in slots.iter().filter(|slot| slot.number != NONE) {
        let mut place = slot.hash as usize & mask;
        while larger[place].number != NONE {
            place = (place + 1) & mask;
        }
        larger[place] = slot;
    }
    larger
}
