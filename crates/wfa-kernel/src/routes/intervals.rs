//! Classes of sets that are known to have one future, each held as an interval.
//!
//! A future grows with its set, and that of a union is the sum of the futures. So if `X` and `Y`
//! have one future, so has every `Z` with `X ⊆ Z ⊆ X ∪ Y`. A class is therefore kept as its union and
//! its minimal members, and holds every set between the union and one of those.
//!
//! Looking a set up is the hot spot. An index gives the classes whose unions have a few of its
//! rarest states. Each minimal member has a *watch*: the part of it that the last set lacked. Sets
//! that follow each other are alike, so the watch alone rules out most members.

use std::sync::Arc;

use super::sets::{Dense, is_subset, members};
use crate::bits::{WORD_BITS, ones};

/// The index is asked about this many states of a set. More would rule out few more classes.
const PROBES: usize = 12;
/// They are the rarest of a sample, which has the first few states in some words of the key.
const SAMPLED_WORDS: usize = 48;
const SAMPLED_IN_WORD: usize = 2;
/// The memory of a minimal member besides its key: its pointer, its counts and its watch.
const BYTES_PER_MEMBER: usize = 48;

pub(super) type Key = Arc<[u64]>;

#[derive(Debug, Default)]
struct Interval {
    /// The caller's name for the class.
    owner: u32,
    union: Dense,
    minimal: Vec<Key>,
    /// For each minimal member, a part of one of its words.
    watches: Vec<u64>,
}

#[derive(Debug)]
pub(super) struct Intervals {
    state_count: usize,
    intervals: Vec<Interval>,
    /// The numbers of the intervals that were absorbed, for new ones to take.
    free: Vec<usize>,
    /// For each 64 intervals and each state, a bit for those whose unions have the state.
    holders: Vec<Vec<u64>>,
    /// For each state, the number of unions that have it.
    counts: Vec<u32>,
    /// The states of the set that is looked up, each after its count.
    probes: Vec<(u32, u32)>,
    member_bytes: usize,
}

impl Intervals {
    pub(super) fn new(state_count: usize) -> Self {
        Self {
            state_count,
            intervals: Vec::new(),
            free: Vec::new(),
            holders: Vec::new(),
            counts: vec![0; state_count],
            probes: Vec::new(),
            member_bytes: 0,
        }
    }

    pub(super) fn bytes(&self) -> usize {
        let union_bytes = self
            .intervals
            .first()
            .map_or(0, |first| first.union.bytes());
        let index_bytes = self.holders.len() * self.state_count * size_of::<u64>();
        self.intervals.len() * (size_of::<Interval>() + union_bytes)
            + index_bytes
            + self.member_bytes
    }

    /// The number of a new interval, which holds nothing yet.
    pub(super) fn open(&mut self, owner: u32) -> usize {
        let number = self.free.pop().unwrap_or_else(|| {
            let union = Dense::new(self.state_count);
            self.intervals.push(Interval {
                union,
                ..Interval::default()
            });
            self.intervals.len() - 1
        });
        if number / WORD_BITS == self.holders.len() {
            self.holders.push(vec![0; self.state_count]);
        }
        self.intervals[number].owner = owner;
        number
    }

    pub(super) fn some_member(&self, number: usize) -> &Key {
        &self.intervals[number].minimal[0]
    }

    pub(super) fn member_count(&self, number: usize) -> usize {
        self.intervals[number].minimal.len()
    }

    /// The owner of a class that holds the set with these two forms.
    pub(super) fn find(&mut self, pruned: &[u64], saturated: &Dense) -> Option<u32> {
        if self.intervals.is_empty() {
            return None;
        }
        self.probes.clear();
        // Going through all states of a large set would take longer than all that follows.
        let stride = pruned.len().div_ceil(SAMPLED_WORDS);
        for word in pruned.chunks(stride).map(|words| &words[..1]) {
            let sample = members(word).take(SAMPLED_IN_WORD);
            self.probes
                .extend(sample.map(|state| (self.counts[state], state as u32)));
        }
        if self.probes.len() > PROBES {
            self.probes.select_nth_unstable(PROBES);
            self.probes.truncate(PROBES);
        }
        self.probes.sort_unstable();

        for (chunk, holders) in self.holders.iter().enumerate() {
            let mut candidates = u64::MAX;
            for &(_, state) in &self.probes {
                candidates &= holders[state as usize];
                if candidates == 0 {
                    break;
                }
            }
            for bit in ones(candidates) {
                let interval = &mut self.intervals[chunk * WORD_BITS + bit];
                if interval.union.has_all(pruned, saturated)
                    && interval.has_member_within(saturated)
                {
                    return Some(interval.owner);
                }
            }
        }
        None
    }

    /// Adds the set with these two forms to a class.
    pub(super) fn add(&mut self, number: usize, pruned: Key, saturated: &Dense) {
        self.widen(number, &saturated.to_key());
        let interval = &mut self.intervals[number];
        if interval.has_member_within(saturated) {
            return;
        }
        let mut at = 0;
        while at < interval.minimal.len() {
            if is_subset(&pruned, &interval.minimal[at]) {
                self.member_bytes -= bytes_of(&interval.minimal.swap_remove(at));
                interval.watches.swap_remove(at);
            } else {
                at += 1;
            }
        }
        self.member_bytes += bytes_of(&pruned);
        interval.watches.push(pruned[0]);
        interval.minimal.push(pruned);
    }

    /// Gives the union of the class `absorbed` to the class `number`, and frees it. Returns its
    /// minimal members, which the caller must [add](Self::add).
    pub(super) fn absorb(&mut self, number: usize, absorbed: usize) -> Vec<Key> {
        let interval = &mut self.intervals[absorbed];
        let union = interval.union.to_key();
        let minimal = std::mem::take(&mut interval.minimal);
        interval.union.clear();
        interval.watches.clear();
        for state in members(&union) {
            self.holders[absorbed / WORD_BITS][state] ^= 1 << (absorbed % WORD_BITS);
            self.counts[state] -= 1;
        }
        self.member_bytes -= minimal.iter().map(bytes_of).sum::<usize>();
        self.free.push(absorbed);
        self.widen(number, &union);
        minimal
    }

    fn widen(&mut self, number: usize, set: &[u64]) {
        let union = &mut self.intervals[number].union;
        let new: Vec<u64> = set.iter().filter_map(|&word| union.lacking(word)).collect();
        union.add(&new);
        for state in members(&new) {
            self.holders[number / WORD_BITS][state] |= 1 << (number % WORD_BITS);
            self.counts[state] += 1;
        }
    }
}

impl Interval {
    #[inline]
    fn has_member_within(&mut self, set: &Dense) -> bool {
        // The latest members are the likeliest.
        for (watch, member) in self.watches.iter_mut().zip(&self.minimal).rev() {
            if set.lacking(*watch).is_some() {
                continue;
            }
            match set.first_lacking(member) {
                Some(word) => *watch = word,
                None => return true,
            }
        }
        false
    }
}

fn bytes_of(member: &Key) -> usize {
    BYTES_PER_MEMBER + size_of_val(&member[..])
}
