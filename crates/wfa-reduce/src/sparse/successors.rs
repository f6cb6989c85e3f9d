//! Which classes of letters are worth following from a vector, and how large each successor will
//! be.
//!
//! In an automaton of patterns, one state has an arc to the same target on nearly every class. So
//! the arcs of a state are bundled by target and weight, and the work follows the few distinct sets
//! of classes, not the arcs.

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
    /// For each set, the bundles of the vector at hand that have it. All are zero between calls.
    uses: Vec<usize>,
    /// For each class, its block among those that no bundle of the vector tells apart. All are in
    /// block 0 between calls.
    blocks: Vec<u32>,
    /// For each class, the bundles of the vector that have it. All are zero between calls.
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
            for bundle in sorted.chunk_by(|a, b| a.0 == b.0) {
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

        let mut successors = Vec::new();
        let mut is_listed = vec![false; block_count];
        for set in owned
            .iter()
            .flat_map(|&state| &self.bundles[state])
            .copied()
            .sorted_unstable()
            .dedup()
        {
            for &class in &self.class_sets.keys()[set] {
                let block = self.blocks[class as usize] as usize;
                if !is_listed[block] {
                    is_listed[block] = true;
                    successors.push(Successor {
                        class: ClassId::new(class as usize),
                        size: self.sizes[class as usize],
                    });
                }
            }
        }

        for set in sets {
            self.uses[set as usize] = 0;
            for &class in &self.class_sets.keys()[set] {
                self.blocks[class as usize] = 0;
                self.sizes[class as usize] = 0;
                read += 1;
            }
        }
        (successors, read)
    }

    /// Refines the partition of the classes by each of `sets`, and returns the number of blocks.
    fn split_classes(&mut self, sets: &[u32]) -> usize {
        // For each block, the last set that split it, and the new block for its classes in that
        // set.
        let mut splits = vec![(NONE, 0)];
        for &set in sets {
            for &class in &self.class_sets.keys()[set] {
                let old = self.blocks[class as usize] as usize;
                if splits[old].0 != set {
                    splits[old] = (set, splits.len() as u32);
                    splits.push((NONE, 0));
                }
                self.blocks[class as usize] = splits[old].1;
                self.sizes[class as usize] += self.uses[set as usize];
            }
        }
        splits.len()
    }
}
