//! A shortest word on which one series exceeds another, by the subset construction on both automata
//! at once.
//!
//! This is the textbook product of two determinizations, built on the fly. Among costs each pair of
//! vectors is divided by its greatest weight, as in Mohri's determinization, which keeps the order
//! of the two weights of every continuation. The search is breadth first and skips only pairs that
//! it has seen, so the first pair that fails belongs to a shortest word.
//!
//! It prunes far less than the [antichain search](super::antichain), but handles each vector once
//! and as a whole. Two automata of one word list have at most one pair for each prefix of a word.

use series::Error;
use series::support::{Interner, Meter, WordTree, pack, unpack};

use super::antichain::Outcome;
use super::weights::{Arithmetic, Coded, Entry, ONE, Operation, ZERO};

/// The work of looking up a pair, as a number of transitions followed. It usually misses the cache.
const WORK_PER_PAIR: usize = 2;

/// What the search is asked. Question `i` is whether side `i` is at most the other side.
#[derive(Clone, Copy)]
pub(super) struct Goal {
    /// Which questions are asked.
    pub(super) open: [bool; 2],
    /// Whether the first word that refutes either question ends the search.
    pub(super) stops_at_first: bool,
    /// Only words with fewer letters than this count.
    pub(super) length: usize,
}

/// The search. A pair is held as one vector, in which the right states are numbered after the left
/// ones.
pub(super) struct VectorPairs<'a, 'w> {
    sides: &'a [Coded; 2],
    weights: &'a mut (dyn Arithmetic + 'w),
    /// Whether a pair can be divided by its greatest weight.
    scalable: bool,
    /// The pairs in the order in which they were found, which is also the queue.
    pairs: Interner,
    /// The first word that led to each pair.
    words: WordTree,
    /// Scratch space for the class, target and weight of each transition that leaves a pair.
    terms: Vec<(u64, u32)>,
    /// Scratch space for the key of a pair.
    key: Vec<u64>,
    work: usize,
}

impl<'a, 'w> VectorPairs<'a, 'w> {
    pub(super) fn new(
        sides: &'a [Coded; 2],
        scalable: bool,
        weights: &'a mut (dyn Arithmetic + 'w),
    ) -> Self {
        Self {
            sides,
            weights,
            scalable,
            pairs: Interner::default(),
            words: WordTree::default(),
            terms: Vec::new(),
            key: Vec::new(),
            work: 0,
        }
    }

    /// Follows about `budget` transitions, and writes each answer that it finds into `outcomes`.
    ///
    /// The answers that were found before an error remain valid.
    pub(super) fn run(
        mut self,
        goal: Goal,
        budget: usize,
        outcomes: &mut [Outcome; 2],
        meter: &mut Meter,
    ) -> Result<(), Error> {
        let [left, right] = self.sides;
        let shifted = right
            .initial
            .iter()
            .map(|&(state, weight)| (state + self.offset(), weight));
        let start: Vec<Entry> = left.initial.iter().copied().chain(shifted).collect();
        self.intern(&start);

        let mut open = goal.open;
        let mut depth = 0;
        let mut level_end = 1;
        let mut node = 0;
        while (node as usize) < self.pairs.len() {
            if node as usize == level_end {
                depth += 1;
                level_end = self.pairs.len();
            }
            if depth >= goal.length {
                break;
            }
            if self.work > budget {
                return Ok(());
            }
            let outputs = self.outputs(node);
            for side in 0..2 {
                if open[side] && !self.weights.le(outputs[side], outputs[1 - side]) {
                    outcomes[side] = Outcome::Fails(self.words.word(node));
                    open[side] = false;
                    if goal.stops_at_first {
                        // No shorter word refutes the other question either.
                        outcomes[1 - side] = Outcome::Holds;
                        return Ok(());
                    }
                }
            }
            if open == [false; 2] {
                break;
            }
            self.expand(node, open);
            meter.check(self.pairs.len(), self.bytes())?;
            node += 1;
        }
        for side in 0..2 {
            if open[side] {
                outcomes[side] = Outcome::Holds;
            }
        }
        Ok(())
    }

    /// The number that the first right state has in a pair.
    fn offset(&self) -> u32 {
        self.sides[0].finals.len() as u32
    }

    /// The side of a state of a pair, and the number that is added to the states of that side.
    fn side_of(&self, state: u32) -> (usize, u32) {
        if state < self.offset() {
            (0, 0)
        } else {
            (1, self.offset())
        }
    }

    fn bytes(&self) -> usize {
        self.pairs.bytes() + size_of_val(self.words.steps()) + self.weights.bytes()
    }

    /// The left and the right weight of a pair's word, up to their common factor.
    fn outputs(&mut self, node: u32) -> [u32; 2] {
        let mut sums = [ZERO; 2];
        for &entry in &self.pairs.keys()[node] {
            let (state, weight) = unpack(entry);
            let (side, offset) = self.side_of(state);
            let last = self.sides[side].finals[(state - offset) as usize];
            if last != ZERO {
                let term = self.weights.mul(weight, last);
                sums[side] = self.weights.add(sums[side], term);
            }
        }
        sums
    }

    /// Adds the successors of a pair that can still refute an open question.
    fn expand(&mut self, node: u32, open: [bool; 2]) {
        let mut terms = std::mem::take(&mut self.terms);
        terms.clear();
        for &entry in &self.pairs.keys()[node] {
            let (state, weight) = unpack(entry);
            let (side, offset) = self.side_of(state);
            for (edge, by) in self.sides[side].arcs(state - offset) {
                terms.push((
                    pack(edge.class, edge.target + offset),
                    self.weights.mul(weight, by),
                ));
            }
        }
        terms.sort_unstable_by_key(|term| term.0);
        self.work += terms.len();

        let mut vector = Vec::new();
        for on_class in terms.chunk_by(|a, b| unpack(a.0).0 == unpack(b.0).0) {
            vector.clear();
            for on_target in on_class.chunk_by(|a, b| a.0 == b.0) {
                let sum = on_target
                    .iter()
                    .fold(ZERO, |sum, term| self.weights.add(sum, term.1));
                if sum != ZERO {
                    vector.push((unpack(on_target[0].0).1, sum));
                }
            }
            // A side whose vector is zero is at most the other side on every continuation.
            if !vector.iter().any(|&(state, _)| open[self.side_of(state).0]) {
                continue;
            }
            self.work += WORK_PER_PAIR;
            if self.intern(&vector) as usize == self.words.node_count() {
                self.words.push(node, unpack(on_class[0].0).0);
            }
        }
        debug_assert_eq!(
            self.pairs.len(),
            self.words.node_count(),
            "each pair has one word"
        );
        self.terms = terms;
    }

    /// The number of a pair, after its common factor is taken out.
    fn intern(&mut self, vector: &[Entry]) -> u32 {
        let mut factor = ONE;
        if self.scalable {
            factor = vector
                .iter()
                .fold(ZERO, |sum, entry| self.weights.add(sum, entry.1));
        }
        self.key.clear();
        for &(state, mut weight) in vector {
            if factor != ONE {
                weight = self.weights.apply(Operation::Divide, weight, factor);
            }
            self.key.push(pack(state, weight));
        }
        self.pairs.intern(&self.key)
    }
}
