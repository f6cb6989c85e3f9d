//! The columns that matter. A column is the set of states that accept some word.
//!
//! A column that is a union of smaller ones tells nothing new, and neither do the columns that it
//! leads to. The rest, the prime columns, are often few where determinization is hopeless.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use series::Error;
use wfa_kernel::bits::{BitMatrix, BitRow};
use wfa_kernel::{ClassId, Interner, Lists, StateId, WordTree};

use super::nfa::Nfa;
use crate::budget::Budget;

/// The first class of a column's word, and the column of the rest. The empty word has none.
type Origin = Option<(ClassId, u32)>;

/// The search for the prime columns of an automaton, smallest first. Those of its reverse are its
/// rows.
pub(crate) struct Columns {
    pub(crate) sets: BitMatrix,
    /// A word that just the states of each column accept, from its end. A column and its node have
    /// one number.
    pub(crate) words: WordTree,
    /// Pairs of a state and a column that contains it while no smaller one does.
    owners: Vec<(StateId, u32)>,
    /// How many such columns each state has, and about how many it may have.
    counts: Vec<usize>,
    most: usize,
    has_skipped: bool,
    seen: Interner,
    queue: BinaryHeap<Reverse<(usize, u32, Origin)>>,
    /// Each column is filed under one of its states, so a search for subsets meets it once.
    filed: Vec<Vec<(u64, usize)>>,
}

/// One word that is within another's if the set is.
fn print(set: &[u64]) -> u64 {
    set.iter()
        .zip(0..)
        .fold(0, |print, (word, at)| print | word.rotate_left(at % 64 * 7))
}

impl Columns {
    /// A search that keeps about `most` columns for each state.
    pub(crate) fn new(nfa: &Nfa, most: usize) -> Self {
        let mut seen = Interner::default();
        Self {
            sets: BitMatrix::new(nfa.len()),
            words: WordTree::default(),
            owners: Vec::new(),
            counts: vec![0; nfa.len()],
            most,
            has_skipped: false,
            queue: BinaryHeap::from([Reverse((0, seen.intern(&nfa.finals), None))]),
            seen,
            filed: vec![Vec::new(); nfa.len()],
        }
    }

    /// Whether every column of the automaton is a union of those found.
    pub(crate) fn is_complete(&self) -> bool {
        self.queue.is_empty() && !self.has_skipped
    }

    /// Goes on for about `allowed` steps, or until its share of the memory is full, which it
    /// reports as `false`.
    pub(crate) fn explore(
        &mut self,
        nfa: &Nfa,
        allowed: usize,
        budget: &mut Budget,
    ) -> Result<bool, Error> {
        budget.reserve(BitMatrix::bytes_for(
            2 * nfa.forward.class_count(),
            nfa.len(),
        ))?;
        let (end, room) = (
            budget.spent().saturating_add(allowed),
            budget.limits().memory() / 8,
        );
        let mut preimages = nfa.preimages();
        while budget.spent() < end {
            if self.seen.bytes() + size_of_val(&self.owners[..]) > room {
                return Ok(false);
            }
            let Some(Reverse((_, number, origin))) = self.queue.pop() else {
                break;
            };
            let set = self.seen.keys()[number].to_vec();
            let Some(column) = self.keep_if_prime(&set, budget)? else {
                continue;
            };
            if let Some((class, parent)) = origin {
                self.words.push(parent, class);
            }
            budget.spend(preimages.load(&set))?;
            for class in preimages.classes() {
                let (known, next) = (self.seen.len() as u32, preimages.on(class));
                if self.seen.intern(next) == known {
                    self.queue
                        .push(Reverse((next.size(), known, Some((class, column)))));
                }
                budget.spend(32 + 3 * set.len())?;
            }
        }
        Ok(true)
    }

    fn keep_if_prime(&mut self, set: &[u64], budget: &mut Budget) -> Result<Option<u32>, Error> {
        let (mut own, outside, mut work) = (set.to_vec(), !print(set), 128);
        for candidates in set.members().map(|state| &self.filed[state]) {
            work += 4 + candidates.len();
            for &(_, other) in candidates.iter().filter(|(print, _)| print & outside == 0) {
                work += 4;
                if self.sets[other].is_within(set) {
                    own.subtract(&self.sets[other]);
                    work += set.len();
                }
            }
        }
        budget.spend(work)?;
        let Some(rarest) = own.members().min_by_key(|&state| self.counts[state]) else {
            return Ok(None);
        };
        if self.counts[rarest] >= self.most {
            self.has_skipped = true;
            return Ok(None);
        }
        let column = self.sets.height();
        self.filed[rarest].push((!outside, column));
        for state in own.members() {
            self.counts[state] += 1;
            self.owners.push((StateId::new(state), column as u32));
        }
        self.sets.push(set);
        Ok(Some(column as u32))
    }

    /// For each state, the columns that contain it while no smaller one does.
    pub(crate) fn least(&self) -> Lists<u32, StateId> {
        Lists::group(self.counts.len(), self.owners.iter().copied())
    }
}
