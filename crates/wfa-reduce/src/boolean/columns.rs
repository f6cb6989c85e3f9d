//! The columns that matter. A column is the set of states that accept some word.
//!
//! A column that is a union of smaller ones tells nothing new, and neither do the columns that it leads
//! to. The rest, the prime columns, are often few where determinization is hopeless.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use series::Error;
use series::support::{Interner, Lists, NONE};

use super::nfa::{Nfa, Preimages};
use crate::bits::{BitMatrix, Set, matrix_bytes};
use crate::budget::Budget;
use crate::standing::Word;

/// Columns of an automaton. Those of its reverse are its rows.
pub(crate) struct Columns {
    pub(crate) sets: BitMatrix,
    /// For each state, the columns that contain it while no smaller one does.
    pub(crate) least: Lists<u32>,
    /// Whether every column of the automaton is a union of these.
    pub(crate) complete: bool,
    /// For each column, the first class of its word and the column of the rest.
    origins: Vec<(u32, u32)>,
}

/// One word that is within another's if the set is.
fn print(set: &[u64]) -> u64 {
    set.iter().zip(0..).fold(0, |print, (word, at)| print | word.rotate_left(at % 64 * 7))
}

impl Columns {
    /// Explores small columns first, and keeps about `most` for each state, within `allowed` steps.
    pub(crate) fn new(nfa: &Nfa, most: usize, allowed: usize, budget: &mut Budget) -> Result<Self, Error> {
        budget.reserve(matrix_bytes(2 * nfa.classes(), nfa.len()))?;
        let (end, room) = (budget.spent().saturating_add(allowed), budget.limits().memory() / 8);
        let (mut sets, mut origins, mut complete) = (BitMatrix::new(nfa.len()), Vec::new(), true);
        let (mut seen, mut preimages) = (Interner::default(), Preimages::new(nfa));
        let mut queue = BinaryHeap::from([Reverse((0, seen.intern(&nfa.finals), (NONE, NONE)))]);
        // Each column is filed under one of its states, so a search for subsets meets it once.
        let mut filed: Vec<Vec<(u64, usize)>> = vec![Vec::new(); nfa.len()];
        let (mut counts, mut owners) = (vec![0; nfa.len()], Vec::new());
        while let Some(Reverse((_, number, origin))) = queue.pop() {
            if budget.spent() > end || seen.bytes() + size_of_val(&owners[..]) > room {
                complete = false;
                break;
            }
            let set = seen.keys()[number].to_vec();
            let (mut own, outside, mut work) = (set.clone(), !print(&set), 128);
            for candidates in set.members().map(|state| &filed[state]) {
                work += 4 + candidates.len();
                for &(_, other) in candidates.iter().filter(|(print, _)| print & outside == 0) {
                    if sets[other].is_within(&set) {
                        own.subtract(&sets[other]);
                        work += set.len();
                    }
                }
            }
            budget.spend(work)?;
            let Some(rarest) = own.members().min_by_key(|&state| counts[state]) else { continue };
            if counts[rarest] >= most {
                complete = false;
                continue;
            }
            let column = sets.height();
            filed[rarest].push((!outside, column));
            for state in own.members() {
                counts[state] += 1;
                owners.push((state as u32, column as u32));
            }
            sets.push(&set);
            origins.push(origin);
            budget.spend(preimages.load(&set))?;
            for class in preimages.classes() {
                let (known, next) = (seen.len(), preimages.on(class));
                if seen.intern(next) as usize == known {
                    queue.push(Reverse((next.size(), known as u32, (class, column as u32))));
                }
                budget.spend(32 + 3 * set.len())?;
            }
        }
        Ok(Self { sets, least: Lists::group(nfa.len(), owners.into_iter()), complete, origins })
    }

    /// A word that just the states of a column accept.
    pub(crate) fn word(&self, column: usize) -> Word {
        let steps = std::iter::successors(Some(self.origins[column]), |step| {
            self.origins.get(step.1 as usize).copied()
        });
        steps.map(|step| step.0).take_while(|&class| class != NONE).collect()
    }
}
