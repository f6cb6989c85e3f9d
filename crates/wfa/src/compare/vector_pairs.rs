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

use wfa_kernel::{
    Code, CodedAutomaton, Interner, Meter, StateId, Stepper, Stopped, WordTree, pack, unpack,
};

use super::search::{Depth, Outcome, Weights};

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

/// The search. A pair is held as one vector of the two automata side by side.
pub(super) struct VectorPairs<'a, 'w> {
    both: CodedAutomaton,
    /// The states before this one are the left automaton's.
    first_right: StateId,
    weights: &'a mut Weights<'w>,
    /// Whether a pair can be divided by its greatest weight.
    is_scalable: bool,
    /// The pairs in the order in which they were found, which is also the queue.
    pairs: Interner,
    /// The first word that led to each pair.
    words: WordTree,
    stepper: Stepper,
    /// Scratch space for the key of a pair, and for that of its successor.
    keys: [Vec<u64>; 2],
    work: usize,
}

impl<'a, 'w> VectorPairs<'a, 'w> {
    pub(super) fn new(
        [left, right]: &[CodedAutomaton; 2],
        is_scalable: bool,
        weights: &'a mut Weights<'w>,
    ) -> Self {
        let both = left.beside(right);
        let mut start = Vec::new();
        write_key(both.initial(), is_scalable, weights, &mut start);
        let mut pairs = Interner::default();
        pairs.intern(&start);
        Self {
            both,
            first_right: StateId::new(left.state_count()),
            weights,
            is_scalable,
            pairs,
            words: WordTree::default(),
            stepper: Stepper::default(),
            keys: Default::default(),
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
    ) -> Result<(), Stopped> {
        let mut open = goal.open;
        let mut depth = Depth::new(1);
        let mut node = WordTree::ROOT;
        while (node as usize) < self.pairs.len() {
            if depth.of(node as usize, self.pairs.len()) >= goal.length {
                break;
            }
            if self.work > budget {
                return Ok(());
            }
            let outputs = self.outputs(node);
            for side in 0..2 {
                if open[side] && !self.weights.is_at_most(outputs[side], outputs[1 - side]) {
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

    fn bytes(&self) -> usize {
        self.pairs.bytes() + size_of_val(self.words.steps()) + self.weights.bytes()
    }

    /// The left and the right weight of a pair's word, up to their common factor.
    fn outputs(&mut self, node: u32) -> [Code; 2] {
        let key = &self.pairs.keys()[node];
        let left_entries =
            key.partition_point(|&entry| unpack::<StateId, Code>(entry).0 < self.first_right);
        let (left, right) = key.split_at(left_entries);
        [
            self.both.output(left, self.weights),
            self.both.output(right, self.weights),
        ]
    }

    /// Adds the successors of a pair that can still refute an open question.
    fn expand(&mut self, node: u32, open: [bool; 2]) {
        let [key, next_key] = &mut self.keys;
        key.clear();
        key.extend_from_slice(&self.pairs.keys()[node]);
        let is_on_open_side =
            |&(state, _): &(StateId, Code)| open[usize::from(state >= self.first_right)];
        let transitions =
            self.stepper
                .step(&self.both, key, self.weights, |class, vector, weights| {
                    // A side whose vector is zero is at most the other side on every continuation.
                    if !vector.iter().any(is_on_open_side) {
                        return;
                    }
                    self.work += WORK_PER_PAIR;
                    write_key(vector, self.is_scalable, weights, next_key);
                    if self.pairs.intern(next_key) as usize == self.words.node_count() {
                        self.words.push(node, class);
                    }
                });
        self.work += transitions;
        debug_assert_eq!(
            self.pairs.len(),
            self.words.node_count(),
            "each pair has one word"
        );
    }
}

/// Replaces `key` with that of a pair, after its common factor is taken out.
#[inline]
fn write_key(
    pair: &[(StateId, Code)],
    is_scalable: bool,
    weights: &mut Weights<'_>,
    key: &mut Vec<u64>,
) {
    let factor = if is_scalable {
        weights.sum(pair.iter().map(|&(_, weight)| weight))
    } else {
        Code::ONE
    };
    key.clear();
    for &(state, weight) in pair {
        key.push(pack(state, weights.divide(weight, factor)));
    }
}
