//! A breadth-first search for a word whose left weight is not at most its right one.
//!
//! A node holds the vectors that a word leads to in both automata. If an earlier node has at least
//! its left vector and at most its right one, then it fails no sooner than that node, and is
//! skipped.

use hashbrown::{HashMap, HashSet};
use itertools::Itertools;
use series::Error;
use series::support::{Interner, Meter};

use super::simulation::Simulation;
use super::weights::{Arithmetic, Coded, Entry, ONE, Operation, ZERO};
use super::{Trail, Word};

/// What the semiring lets the search do.
#[derive(Clone, Copy)]
pub(super) struct Rules {
    /// The relation is an order, and not just equality.
    pub(super) ordered: bool,
    /// A sum is at most a weight if each term is, so left states are followed one by one.
    pub(super) idempotent: bool,
    /// A node can be divided by its greatest weight.
    pub(super) scalable: bool,
    /// Right weights below this can never match the left automaton, and count as zero.
    pub(super) floor: Option<u32>,
    /// Left weights above this exceed all that it does, and count as it.
    pub(super) ceiling: Option<u32>,
}

pub(super) enum Outcome {
    /// The relation holds on every word that was asked about.
    Holds,
    /// It fails on this word, and on no shorter one.
    Fails(Word),
    /// The work that was allowed is used up.
    Undecided,
}

/// The numbers of a left and a right vector.
type Node = [u32; 2];

pub(super) struct Search<'a, 'w> {
    sides: [&'a Coded; 2],
    rules: Rules,
    simulation: Option<&'a Simulation>,
    weights: &'a mut (dyn Arithmetic + 'w),
    vectors: Interner,
    nodes: Vec<Node>,
    trail: Trail,
    seen: HashSet<Node>,
    /// The nodes by their first left state, each with a bit for each right state, modulo 64.
    antichains: Vec<Vec<(u64, Node)>>,
    /// The successors of right vectors, which many nodes share.
    steps: HashMap<(u32, u32), u32>,
    work: usize,
}

fn entries(vectors: &Interner, vector: u32) -> impl Iterator<Item = Entry> + Clone {
    vectors.keys()[vector]
        .iter()
        .map(|&word| ((word >> 32) as u32, word as u32))
}

impl<'a, 'w> Search<'a, 'w> {
    pub(super) fn new(
        sides: [&'a Coded; 2],
        rules: Rules,
        simulation: Option<&'a Simulation>,
        weights: &'a mut (dyn Arithmetic + 'w),
    ) -> Self {
        Self {
            sides,
            rules,
            simulation,
            weights,
            vectors: Interner::default(),
            nodes: Vec::new(),
            trail: Trail::default(),
            seen: HashSet::new(),
            antichains: vec![Vec::new(); sides[0].finals.len()],
            steps: HashMap::new(),
            work: 0,
        }
    }

    /// Tries the words with fewer than `length` letters, for about `budget` elementary steps.
    pub(super) fn run(
        mut self,
        length: usize,
        budget: usize,
        meter: &mut Meter,
    ) -> Result<Outcome, Error> {
        let [left, right] = self.sides;
        let start = self.intern(&right.initial);
        if !self.visit(&left.initial, start, None, budget, meter)? {
            return Ok(Outcome::Undecided);
        }
        let (mut depth, mut level_end) = (0, self.nodes.len());
        let mut at = 0;
        while let Some(&[ours, theirs]) = self.nodes.get(at) {
            if at == level_end {
                (depth, level_end) = (depth + 1, self.nodes.len());
            }
            if depth >= length {
                break;
            }
            let outputs = [self.output(left, ours), self.output(right, theirs)];
            if !self.weights.le(outputs[0], outputs[1]) {
                return Ok(Outcome::Fails(self.trail.word_to(at)));
            }
            for class in self.classes_from([ours, theirs]) {
                let next = match self.steps.get(&(theirs, class)) {
                    Some(&next) => next,
                    None => {
                        let next = self.step(right, theirs, class);
                        let next = self.intern(&next);
                        self.steps.insert((theirs, class), next);
                        next
                    }
                };
                let moved = self.step(left, ours, class);
                if !self.visit(&moved, next, Some((at, class)), budget, meter)? {
                    return Ok(Outcome::Undecided);
                }
            }
            at += 1;
        }
        Ok(Outcome::Holds)
    }

    fn bytes(&self) -> usize {
        let tables = self.nodes.len() * 48 + (self.seen.len() + self.steps.len()) * 24;
        tables + self.vectors.bytes() + self.weights.bytes()
    }

    /// The classes worth reading. In an order, zero is at most anything.
    fn classes_from(&self, node: Node) -> Vec<u32> {
        let sides = self
            .sides
            .iter()
            .zip(node)
            .take(if self.rules.ordered { 1 } else { 2 });
        let edges = sides.flat_map(|(side, vector)| {
            entries(&self.vectors, vector).flat_map(|(state, _)| &side.graph[state])
        });
        edges
            .map(|edge| edge.class)
            .sorted_unstable()
            .dedup()
            .collect()
    }

    fn intern(&mut self, vector: &[Entry]) -> u32 {
        let words = vector
            .iter()
            .map(|&(state, weight)| u64::from(state) << 32 | u64::from(weight));
        self.vectors.intern(&words.collect_vec())
    }

    fn output(&mut self, side: &Coded, vector: u32) -> u32 {
        entries(&self.vectors, vector).fold(ZERO, |sum, (state, weight)| {
            let term = self.weights.mul(weight, side.finals[state as usize]);
            self.weights.add(term, sum)
        })
    }

    fn step(&mut self, side: &Coded, vector: u32, class: u32) -> Vec<Entry> {
        let mut terms = Vec::new();
        for (state, weight) in entries(&self.vectors, vector) {
            terms.extend(
                side.moves(state, class)
                    .map(|(target, by)| (target, self.weights.mul(weight, by))),
            );
        }
        self.work += 32 + 8 * (terms.len() + self.vectors.keys()[vector].len());
        terms.sort_unstable();
        terms.dedup_by(|later, kept| {
            if later.0 == kept.0 && !(self.rules.idempotent && later.1 == kept.1) {
                kept.1 = self.weights.add(kept.1, later.1);
            }
            later.0 == kept.0
        });
        terms.retain(|entry| entry.1 != ZERO);
        terms
    }

    /// Adds the nodes of two vectors, unless the budget runs out first. One word can give very
    /// many.
    fn visit(
        &mut self,
        left: &[Entry],
        right: u32,
        from: Option<(usize, u32)>,
        budget: usize,
        meter: &mut Meter,
    ) -> Result<bool, Error> {
        let Rules {
            ordered,
            idempotent,
            ..
        } = self.rules;
        let parts = left.chunks(if ordered && idempotent { 1 } else { usize::MAX });
        // Without an order, a zero on the left must be matched too.
        for part in parts.chain((!ordered && left.is_empty()).then_some(left)) {
            meter.check(self.nodes.len(), self.bytes())?;
            if self.work > budget {
                return Ok(false);
            }
            let node = if ordered {
                self.normalized(part, right)
            } else {
                [self.intern(part), right]
            };
            self.add(node, from);
        }
        Ok(true)
    }

    /// A node that fails on the same words, from a smaller set of nodes.
    fn normalized(&mut self, left: &[Entry], right: u32) -> Node {
        let Rules {
            scalable,
            floor,
            ceiling,
            ..
        } = self.rules;
        if !scalable && ceiling.is_none() {
            return [self.intern(left), right];
        }
        let mut vectors = [left.to_vec(), entries(&self.vectors, right).collect()];
        self.work += 32 * vectors[1].len();
        let weights = &mut *self.weights;
        if let Some(floor) = floor {
            vectors[1].retain(|entry| weights.le(floor, entry.1));
        }
        for entry in &mut vectors[0] {
            entry.1 = ceiling
                .filter(|&ceiling| entry.1 != ONE && weights.le(ceiling, entry.1))
                .unwrap_or(entry.1);
        }
        if scalable {
            let greatest = vectors
                .iter()
                .flatten()
                .fold(ZERO, |sum, entry| weights.add(sum, entry.1));
            for entry in vectors.iter_mut().flatten() {
                entry.1 = weights.apply(Operation::Divide, entry.1, greatest);
            }
        }
        vectors.map(|vector| self.intern(&vector))
    }

    fn add(&mut self, node: Node, from: Option<(usize, u32)>) {
        if self.seen.insert(node) && (!self.rules.ordered || self.joins_antichain(node)) {
            self.nodes.push(node);
            self.trail.push(from);
        }
    }

    fn joins_antichain(&mut self, node: Node) -> bool {
        let (vectors, weights) = (&self.vectors, &mut *self.weights);
        let [left, right] = node.map(|vector| entries(vectors, vector));
        if self
            .simulation
            .is_some_and(|simulation| simulation.covers(left.clone(), right.clone(), weights))
        {
            return false;
        }
        let Some((state, _)) = left.clone().next() else {
            return false;
        };
        let print = right.fold(0, |print, (state, _)| print | 1 << (state % 64));
        let antichain = &mut self.antichains[state as usize];
        self.work += antichain.len();
        let mut at_most = |small: u32, large: u32| {
            self.work += 16;
            let mut large = entries(vectors, large);
            entries(vectors, small).all(|(state, weight)| {
                large
                    .find(|entry| entry.0 >= state)
                    .is_some_and(|entry| entry.0 == state && weights.le(weight, entry.1))
            })
        };
        let mut subsumes = |(print, node): (u64, Node), (other_print, other): (u64, Node)| {
            print & !other_print == 0 && at_most(node[1], other[1]) && at_most(other[0], node[0])
        };
        if antichain
            .iter()
            .any(|&earlier| subsumes(earlier, (print, node)))
        {
            return false;
        }
        // These stay in the queue, where they may lead to a shorter witness.
        antichain.retain(|&earlier| !subsumes((print, node), earlier));
        antichain.push((print, node));
        true
    }
}
