//! Lists the prime columns of an automaton. A *column* is the set of states that accept some word,
//! and it is *prime* if it is no union of smaller columns. The columns of the reversal are the
//! rows.
//!
//! The method is the subset construction on the reversal, with the smallest set first. A set that
//! is a union of columns found before is not followed: the preimage of a union is the union of the
//! preimages, so it leads only to more unions. Hence, once the queue is empty, every column is a
//! union of those that were kept. They are often few where determinization is hopeless.
//!
//! A column can be kept before its parts are found, so the list may hold some that are not prime.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use series::Error;
use wfa_kernel::bits::{BitMatrix, BitRow};
use wfa_kernel::{ClassId, Interner, Lists, StateId, WordTree};

use super::nfa::Nfa;
use super::simulation::preimage_bytes;
use crate::budget::Budget;

/// The search takes one of this many parts of the memory, since its callers build tables from the
/// columns that are several times as large.
const MEMORY_PARTS: usize = 8;

// The steps for hashing and queueing one preimage.
const STEPS_PER_PREIMAGE: usize = 32;
const STEPS_PER_HASHED_WORD: usize = 3;
// The steps for finding the columns within one set.
const STEPS_PER_PRIME_TEST: usize = 128;
const STEPS_PER_FILE: usize = 4;
const STEPS_PER_SUBSET_TEST: usize = 4;

/// A set that waits in the queue. The fields are in the order in which sets are compared.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct Candidate {
    size: usize,
    /// Its number in [`Columns::seen`].
    set: u32,
    /// The column that it is a preimage of, and the class. The final states have none.
    origin: Option<(u32, ClassId)>,
}

#[derive(Clone)]
struct FiledColumn {
    column: usize,
    signature: u64,
}

/// Whether the search has room to go on.
#[derive(PartialEq, Eq)]
pub(super) enum Memory {
    Left,
    Full,
}

/// The search for the prime columns, which can pause.
///
/// A column is *least* for a state if it contains the state, and no earlier column within it does.
pub(super) struct Columns {
    pub(super) sets: BitMatrix,
    /// A word that just the states of each column accept, from its end. A column and its node have
    /// one number.
    pub(super) words: WordTree,
    /// Each state with each column that is least for it.
    least: Vec<(StateId, u32)>,
    /// How many least columns each state has.
    least_counts: Vec<usize>,
    /// A column is skipped if each state for which it is least has this many already.
    most_per_state: usize,
    has_skipped: bool,
    seen: Interner,
    queue: BinaryHeap<Reverse<Candidate>>,
    /// Each column is filed under one of its states, so a search for subsets meets it once.
    files: Vec<Vec<FiledColumn>>,
}

impl Columns {
    /// A search that skips no prime column.
    pub(super) fn all(nfa: &Nfa) -> Self {
        Self::limited(nfa, usize::MAX)
    }

    /// A search that keeps about `most_per_state` columns for each state.
    pub(super) fn limited(nfa: &Nfa, most_per_state: usize) -> Self {
        let mut seen = Interner::default();
        let finals = Candidate {
            size: nfa.finals.size(),
            set: seen.intern(&nfa.finals),
            origin: None,
        };
        Self {
            sets: BitMatrix::new(nfa.state_count()),
            words: WordTree::default(),
            least: Vec::new(),
            least_counts: vec![0; nfa.state_count()],
            most_per_state,
            has_skipped: false,
            seen,
            queue: BinaryHeap::from([Reverse(finals)]),
            files: vec![Vec::new(); nfa.state_count()],
        }
    }

    /// Whether every column of the automaton is a union of those found.
    pub(super) fn is_complete(&self) -> bool {
        self.queue.is_empty() && !self.has_skipped
    }

    /// For each state, the columns that are least for it.
    pub(super) fn least_by_state(&self) -> Lists<u32, StateId> {
        Lists::group(self.sets.width(), self.least.iter().copied())
    }

    /// Goes on for about `allowed` steps, or until its share of the memory is full.
    pub(super) fn explore(
        &mut self,
        nfa: &Nfa,
        allowed: usize,
        budget: &mut Budget,
    ) -> Result<Memory, Error> {
        budget.reserve(preimage_bytes(nfa))?;
        let deadline = budget.spent().saturating_add(allowed);
        let most_bytes = budget.limits().memory() / MEMORY_PARTS;
        let mut preimages = nfa.preimages();
        while budget.spent() < deadline {
            if self.seen.bytes() + size_of_val(&self.least[..]) > most_bytes {
                return Ok(Memory::Full);
            }
            let Some(Reverse(candidate)) = self.queue.pop() else {
                break;
            };
            let set = self.seen.keys()[candidate.set].to_vec();
            let Some(column) = self.keep_if_prime(&set, budget)? else {
                continue;
            };
            if let Some((parent, class)) = candidate.origin {
                let node = self.words.push(parent, class);
                debug_assert_eq!(node, column, "a column has the number of its word");
            }
            budget.spend(preimages.load(&set))?;
            for class in preimages.classes() {
                self.enqueue_if_new(preimages.on(class), column, class);
                budget.spend(STEPS_PER_PREIMAGE + STEPS_PER_HASHED_WORD * set.len())?;
            }
        }
        Ok(Memory::Left)
    }

    fn enqueue_if_new(&mut self, preimage: &[u64], parent: u32, class: ClassId) {
        let known_count = self.seen.len();
        let set = self.seen.intern(preimage);
        if self.seen.len() > known_count {
            self.queue.push(Reverse(Candidate {
                size: preimage.size(),
                set,
                origin: Some((parent, class)),
            }));
        }
    }

    /// Makes `set` a column and returns its number, unless it is a union of columns or is skipped.
    fn keep_if_prime(&mut self, set: &[u64], budget: &mut Budget) -> Result<Option<u32>, Error> {
        let signature = signature(set);
        let uncovered = self.without_columns_within(set, signature, budget)?;
        let rarest = uncovered
            .members()
            .min_by_key(|&state| self.least_counts[state]);
        let Some(rarest) = rarest else {
            return Ok(None);
        };
        if self.least_counts[rarest] >= self.most_per_state {
            self.has_skipped = true;
            return Ok(None);
        }
        let column = self.sets.height();
        self.sets.push(set);
        self.files[rarest].push(FiledColumn { column, signature });
        for state in uncovered.members() {
            self.least_counts[state] += 1;
            self.least.push((StateId::new(state), column as u32));
        }
        Ok(Some(column as u32))
    }

    /// The states of `set` that no column within it has.
    fn without_columns_within(
        &self,
        set: &[u64],
        signature: u64,
        budget: &mut Budget,
    ) -> Result<Vec<u64>, Error> {
        let mut uncovered = set.to_vec();
        let mut work = STEPS_PER_PRIME_TEST;
        for state in set.members() {
            let file = &self.files[state];
            work += STEPS_PER_FILE + file.len();
            for filed in file
                .iter()
                .filter(|filed| filed.signature & !signature == 0)
            {
                work += STEPS_PER_SUBSET_TEST;
                let column = &self.sets[filed.column];
                if column.is_within(set) {
                    uncovered.subtract(column);
                    work += set.len();
                }
            }
        }
        budget.spend(work)?;
        Ok(uncovered)
    }
}

/// Folds a set into one word. A set can lie within another only if its signature does, which rules
/// out most pairs in one instruction.
fn signature(set: &[u64]) -> u64 {
    /// Each word is rotated this much further than the last. It is odd, so 64 words in a row all
    /// get different rotations.
    const ROTATION: u32 = 7;
    set.iter().zip(0..).fold(0, |signature, (word, place)| {
        signature | word.rotate_left(place % u64::BITS * ROTATION)
    })
}
