//! Which classes of letters are worth following from a vector, and how large each successor will
//! be.
//!
//! In an automaton of patterns, one state has an arc to the same target on nearly every class. So
//! the arcs of a state with one target and one weight form a *bundle*, and the work follows the few
//! distinct sets of classes, not the arcs. Two classes that are in the same bundles of a vector's
//! states lead to the same successor, so only one of them is followed.

use itertools::Itertools;
use wfa_kernel::{ClassId, Interner, Lists, NONE, StateId};

use crate::coded::automaton::Automaton;
use crate::coded::vector::Entry;

/// A class to follow, and at most how many entries the vector has after it.
pub(super) struct Successor {
    pub(super) class: ClassId,
    pub(super) size: usize,
}

pub(super) struct Successors {
    /// The distinct sets of classes.
    class_sets: Interner,
    /// For each state, the set of classes of each of its bundles.
    bundles: Lists<u32, StateId>,
    /// For each set, how many bundles of the vector at hand have it. All are zero between calls.
    uses: Vec<usize>,
    /// For each class, its block. No bundle of the vector tells the classes of a block apart. All
    /// are in block 0 between calls.
    blocks: Vec<u32>,
    /// For each class, how many bundles of the vector have it. All are zero between calls.
    sizes: Vec<usize>,
}

impl Successors {
    pub(super) fn new(automaton: &Automaton) -> Self {
        let mut class_sets = Interner::default();
        let mut bundles = Lists::default();
        let mut sorted = Vec::new();
        let mut classes = Vec::new();
        for arcs in automaton.arcs.iter() {
            sorted.clear();
            sorted.extend(arcs.iter().map(|arc| ((arc.target, arc.weight), arc.class)));
            sorted.sort_unstable();
            for bundle in sorted.chunk_by(|(a, _), (b, _)| a == b) {
                classes.clear();
                classes.extend(bundle.iter().map(|&(_, class)| class.index() as u64));
                bundles.push(class_sets.intern(&classes));
            }
            bundles.close();
        }
        let class_count = automaton.class_count();
        Self {
            uses: vec![0; class_sets.len()],
            class_sets,
            bundles,
            blocks: vec![0; class_count],
            sizes: vec![0; class_count],
        }
    }

    /// One class for each distinct successor of `vector` to which one of the states `owned`
    /// contributes, and the number of bundles and classes that were read.
    pub(super) fn of(
        &mut self,
        vector: &[Entry<StateId>],
        owned: &[StateId],
    ) -> (Vec<Successor>, usize) {
        let mut read = 0;
        let mut sets = Vec::new();
        for &set in vector.iter().flat_map(|entry| &self.bundles[entry.index]) {
            if self.uses[set as usize] == 0 {
                sets.push(set);
            }
            self.uses[set as usize] += 1;
            read += 1;
        }
        let block_count = self.split_classes(&sets);
        let successors = self.one_of_each_block(owned, block_count);

        for set in sets {
            self.uses[set as usize] = 0;
            for class in classes(&self.class_sets, set) {
                self.blocks[class] = 0;
                self.sizes[class] = 0;
                read += 1;
            }
        }
        (successors, read)
    }

    /// Refines the partition of the classes by each of `sets`, and returns the number of blocks.
    fn split_classes(&mut self, sets: &[u32]) -> usize {
        let mut last_splits = vec![Split::NONE];
        for &set in sets {
            for class in classes(&self.class_sets, set) {
                let old = self.blocks[class] as usize;
                if last_splits[old].set != set {
                    let new_block = last_splits.len() as u32;
                    last_splits[old] = Split { set, new_block };
                    last_splits.push(Split::NONE);
                }
                self.blocks[class] = last_splits[old].new_block;
                self.sizes[class] += self.uses[set as usize];
            }
        }
        last_splits.len()
    }

    /// A successor for each block of classes on which one of `states` has an arc.
    fn one_of_each_block(&self, states: &[StateId], block_count: usize) -> Vec<Successor> {
        let sets = states.iter().flat_map(|&state| &self.bundles[state]);
        let mut successors = Vec::new();
        let mut is_listed = vec![false; block_count];
        for set in sets.copied().sorted_unstable().dedup() {
            for class in classes(&self.class_sets, set) {
                let block = self.blocks[class] as usize;
                if !is_listed[block] {
                    is_listed[block] = true;
                    let size = self.sizes[class];
                    successors.push(Successor { class, size });
                }
            }
        }
        successors
    }
}

/// A set of classes that split a block, and the block to which the classes in that set moved.
#[derive(Clone, Copy)]
struct Split {
    set: u32,
    new_block: u32,
}

impl Split {
    const NONE: Self = Self {
        set: NONE,
        new_block: 0,
    };
}

fn classes(class_sets: &Interner, set: u32) -> impl Iterator<Item = ClassId> {
    class_sets.keys()[set]
        .iter()
        .map(|&class| ClassId::new(class as usize))
}
