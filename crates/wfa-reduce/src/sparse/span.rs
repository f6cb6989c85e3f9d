//! Tests whether a vector is a linear combination of a set of vectors, where the sum is idempotent.
//!
//! The method is residuation. Each vector of the set has a greatest multiple that is at most the
//! *target*, and the target is a combination just if those multiples add up to it. The indices at
//! which their sum falls short are the ones that the target *owns*.
//!
//! A multiple fits only if its vector has no index that the target lacks. So each vector is filed
//! under its rarest index, and a search meets only those that are filed under an index of the
//! target.

use series::Error;
use wfa_kernel::{Code, Id, Lists};

use crate::budget::Budget;
use crate::coded::vector::{ENTRY_STEPS, Entry};
use crate::coded::weights::Weights;

/// Work is counted in entries read. Setting, searching and clearing the target read each of its
/// entries once.
const READS_PER_TARGET_ENTRY: usize = 3;
/// Sorting a candidate, and testing the indices that it owns, counts for this many reads.
const READS_PER_CANDIDATE: usize = 3;
/// Fetching the vector of a candidate counts for this many reads.
const READS_PER_FETCH: usize = 2;
/// Testing this many indices, with no arithmetic, counts for one read.
const INDICES_PER_READ: usize = 4;

/// The vectors have indices of type `I`, and plain numbers of their own.
pub(super) struct Span<I = u32> {
    vectors: Lists<Entry<I>>,
    /// For each vector, the indices at which the multiples of earlier vectors fall short of it.
    owned: Lists<I>,
    /// For each index, the vectors that are filed under it.
    filed: Vec<Vec<u32>>,
    /// How many of the vectors that were tested have each index.
    frequency: Vec<u32>,
    /// The target as a dense vector, and the sum of the multiples under it so far. Both are zero
    /// between calls.
    target: Vec<Code>,
    reached: Vec<Code>,
}

impl<I: Id> Span<I> {
    /// An empty set, for vectors of `width` indices.
    pub(super) fn new(width: usize) -> Self {
        Self {
            vectors: Lists::default(),
            owned: Lists::default(),
            filed: vec![Vec::new(); width],
            frequency: vec![0; width],
            target: vec![Code::ZERO; width],
            reached: vec![Code::ZERO; width],
        }
    }

    pub(super) fn vectors(&self) -> &Lists<Entry<I>> {
        &self.vectors
    }

    /// For each vector, the indices at which no multiple of an earlier vector reaches it.
    pub(super) fn owned(&self) -> &Lists<I> {
        &self.owned
    }

    /// Adds a vector with its [`own_part`](Self::own_part), which is not empty.
    pub(super) fn push(&mut self, vector: &[Entry<I>], owned: &[I]) {
        debug_assert!(
            !owned.is_empty(),
            "a combination of the set is not added to it"
        );
        let rarest = vector
            .iter()
            .min_by_key(|entry| self.frequency[entry.index.to_index()]);
        if let Some(rarest) = rarest {
            self.filed[rarest.index.to_index()].push(self.vectors.len() as u32);
        }
        self.vectors.push_list(vector.iter().copied());
        self.owned.push_list(owned.iter().copied());
    }

    /// Takes a vector out of all later searches. It keeps its number.
    pub(super) fn retire(&mut self, number: u32) {
        for entry in &self.vectors[number] {
            self.filed[entry.index.to_index()].retain(|&other| other != number);
        }
    }

    /// The indices at which the sum of all multiples under `vector` falls short of it. With none,
    /// `vector` is a combination of the set.
    pub(super) fn own_part(
        &mut self,
        vector: &[Entry<I>],
        weights: &mut Weights,
        budget: &mut Budget,
    ) -> Result<Vec<I>, Error> {
        let mut candidates = self.set_target(vector);
        candidates.sort_unstable();
        let mut entries_read =
            READS_PER_TARGET_ENTRY * vector.len() + READS_PER_CANDIDATE * candidates.len();
        // A vector adds to the earlier ones only where it owns an index. The latest tend to be the
        // largest, and leave nothing for most of the others to add.
        for &number in candidates.iter().rev() {
            let is_reached =
                |&index: &I| self.reached[index.to_index()] == self.target[index.to_index()];
            if !self.owned[number].iter().all(is_reached) {
                let scalar = self.greatest_scalar(number, weights, &mut entries_read);
                self.add_multiple(number, scalar, weights);
            }
        }
        for entry in vector {
            self.frequency[entry.index.to_index()] += 1;
        }
        let owned = self.clear_target(vector);
        budget.spend(ENTRY_STEPS * entries_read + weights.take_work())?;
        Ok(owned)
    }

    /// The vectors that have a multiple under `vector`, in order, each with the greatest such
    /// scalar.
    pub(super) fn multiples_under(
        &mut self,
        vector: &[Entry<I>],
        weights: &mut Weights,
        budget: &mut Budget,
    ) -> Result<Vec<Entry>, Error> {
        let mut multiples = Vec::new();
        let mut entries_read = READS_PER_TARGET_ENTRY * vector.len();
        for number in self.set_target(vector) {
            let scalar = self.greatest_scalar(number, weights, &mut entries_read);
            if scalar != Code::ZERO {
                multiples.push(Entry::new(number, scalar));
            }
        }
        multiples.sort_unstable();
        self.clear_target(vector);
        budget.spend(ENTRY_STEPS * entries_read + weights.take_work())?;
        Ok(multiples)
    }

    /// Makes `vector` the target, and returns the vectors that are filed under its indices.
    fn set_target(&mut self, vector: &[Entry<I>]) -> Vec<u32> {
        let mut candidates = Vec::new();
        for entry in vector {
            self.target[entry.index.to_index()] = entry.weight;
            candidates.extend_from_slice(&self.filed[entry.index.to_index()]);
        }
        candidates
    }

    /// Clears the target, which is `vector`, and returns the indices at which it was not reached.
    fn clear_target(&mut self, vector: &[Entry<I>]) -> Vec<I> {
        let mut missed = Vec::new();
        for entry in vector {
            if self.reached[entry.index.to_index()] != entry.weight {
                missed.push(entry.index);
            }
            self.target[entry.index.to_index()] = Code::ZERO;
            self.reached[entry.index.to_index()] = Code::ZERO;
        }
        missed
    }

    /// The greatest scalar that takes a vector of the set under the target.
    fn greatest_scalar(
        &self,
        number: u32,
        weights: &mut Weights,
        entries_read: &mut usize,
    ) -> Code {
        let vector = &self.vectors[number];
        // Most candidates fail on their indices alone, which is far quicker to see.
        if let Some(at) = vector
            .iter()
            .position(|entry| self.target[entry.index.to_index()] == Code::ZERO)
        {
            *entries_read += READS_PER_FETCH + at / INDICES_PER_READ;
            return Code::ZERO;
        }
        *entries_read += READS_PER_FETCH + vector.len();
        let mut scalar = None;
        for entry in vector {
            let most = weights.divide(self.target[entry.index.to_index()], entry.weight);
            scalar = Some(scalar.map_or(most, |scalar| weights.meet(scalar, most)));
        }
        scalar.unwrap_or(Code::ZERO)
    }

    /// Adds a multiple of a vector of the set to `reached`.
    fn add_multiple(&mut self, number: u32, scalar: Code, weights: &mut Weights) {
        if scalar == Code::ZERO {
            return;
        }
        for entry in &self.vectors[number] {
            let term = weights.mul(scalar, entry.weight);
            let reached = &mut self.reached[entry.index.to_index()];
            *reached = weights.add(*reached, term);
        }
    }
}
