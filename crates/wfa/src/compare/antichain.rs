//! Looks for a shortest word whose weight in the left automaton is not at most its weight in the
//! right one, without determinizing either.
//!
//! The method is that of antichains (De Wulf, Doyen, Henzinger and Raskin, 2006), with the pruning
//! by simulation of Abdulla, Chen, Holík, Mayr and Vojnar (2010), carried over from sets of states
//! to vectors of weights.
//!
//! A *node* is a left and a right vector that one word leads to. It *fails* on a continuation `v`
//! if the weight of `v` from its left vector is not at most that from its right one. The search is
//! breadth first, and tests each node on the empty continuation. It skips a new node in two cases.
//!
//! - An earlier node *subsumes* it, by having at least its left vector and at most its right one.
//!   Sums and products keep the order, so the earlier node fails on every continuation on which the
//!   new one does. The nodes that no other subsumes are the *antichain*.
//! - A [simulation](super::simulation) shows that the new node fails on no continuation.
//!
//! So if a word `w` refutes the relation, some node that is kept, with the word `u`, fails on a `v`
//! with `|uv| ≤ |w|`. Hence the first failure gives a shortest witness, and an empty queue proves
//! the relation. With weights there can be infinitely many nodes, so the search has a budget.
//!
//! All comparisons use the semiring's order, in which the cheaper of two costs is the greater. The
//! same search serves for equality where there is no order. It then skips only repeated nodes.

use hashbrown::{HashMap, HashSet};
use itertools::Itertools;
use wfa_kernel::{
    ClassId, Code, CodedAutomaton, Interner, Meter, StateId, Stopped, WordTree, pack, unpack,
};

use super::search::{Depth, Outcome, Weights};
use super::simulation::Simulation;

// The budget counts work in units of about the time that it takes to test the signature of one
// `Member` of the antichain.
const WORK_PER_STEP: usize = 32;
const WORK_PER_TERM: usize = 8;
const WORK_PER_NORMALIZED_ENTRY: usize = 32;
const WORK_PER_VECTOR_COMPARISON: usize = 16;

/// The memory of a node in the queue and the antichain, and of an entry in a hash table, with the
/// room that each leaves for growth.
const BYTES_PER_NODE: usize = 48;
const BYTES_PER_TABLE_ENTRY: usize = 24;

/// A state of a vector and its weight, which is not zero. A vector's entries are sorted by state.
type Entry = (StateId, Code);

/// What the semiring and the automata let the search do. Each rule replaces a node with nodes that
/// together fail on the same continuations, and that are more likely to have been seen.
#[derive(Clone, Copy)]
pub(super) struct Rules {
    /// Whether the relation is an order, and not just equality. The other rules need that.
    pub(super) is_ordered: bool,
    /// Whether a sum is at most a weight just if each term is. A left vector then splits into one
    /// node for each of its entries, so the left automaton is never determinized.
    pub(super) is_idempotent: bool,
    /// Whether weights cancel, as costs do. A node is then divided by its greatest weight.
    pub(super) is_scalable: bool,
    /// A right entry below this weight is dropped. It is given only for costs, when the left
    /// automaton has just final weights and no cost on the right is negative. If no word on the left
    /// costs more than 5, say, a right entry that already costs 6 can never match one. Left entries
    /// then weigh one, which is the greatest weight, so scaling does not move the floor.
    pub(super) floor: Option<Code>,
    /// A left entry above this weight is lowered to it. It is given only for counts, where no path
    /// makes an entry smaller. If no finite count on the right is above 5, say, a left entry of 100
    /// fails on the same continuations as one of 6.
    pub(super) ceiling: Option<Code>,
}

/// Two vectors, each by its number in [`Search::vectors`].
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Node {
    left: u32,
    right: u32,
}

/// A node in the antichain.
#[derive(Clone, Copy)]
struct Member {
    node: Node,
    /// A bit for each state of the right vector, modulo 64. A vector can be at most another only
    /// if its bits are among the other's, which rules out most pairs in one instruction.
    signature: u64,
}

/// The word that leads to a new node: a word of [`Search::words`] and one more class, or `None` for
/// the empty word.
type Origin = Option<(u32, ClassId)>;

pub(super) struct Search<'a, 'w> {
    left: &'a CodedAutomaton,
    right: &'a CodedAutomaton,
    rules: Rules,
    simulation: Option<&'a Simulation>,
    weights: &'a mut Weights<'w>,
    /// The vectors of both sides.
    vectors: Interner,
    /// The nodes that were kept, in the order in which they were found, each with its word.
    queue: Vec<(Node, u32)>,
    words: WordTree,
    /// Every node so far, whether it was kept or not.
    seen: HashSet<Node>,
    /// The antichain, in a bucket for the first state of each left vector. A node is compared only
    /// within its bucket. That is exact when left vectors have one entry, and otherwise only prunes
    /// less.
    antichain: Vec<Vec<Member>>,
    /// The successor of a right vector on a class, which many nodes share.
    right_steps: HashMap<(u32, ClassId), u32>,
    work: usize,
    budget: usize,
}

impl<'a, 'w> Search<'a, 'w> {
    /// A search that gives up after about `budget` units of work.
    pub(super) fn new(
        [left, right]: [&'a CodedAutomaton; 2],
        rules: Rules,
        simulation: Option<&'a Simulation>,
        weights: &'a mut Weights<'w>,
        budget: usize,
    ) -> Self {
        Self {
            left,
            right,
            rules,
            simulation,
            weights,
            vectors: Interner::default(),
            queue: Vec::new(),
            words: WordTree::default(),
            seen: HashSet::new(),
            antichain: vec![Vec::new(); left.state_count()],
            right_steps: HashMap::new(),
            work: 0,
            budget,
        }
    }

    /// Tries the words with fewer than `length` letters. [`Outcome::Holds`] speaks only of those.
    pub(super) fn run(mut self, length: usize, meter: &mut Meter) -> Result<Outcome, Stopped> {
        let right_start = self.intern(self.right.initial());
        let is_within_budget = self.add_nodes(self.left.initial(), right_start, None, meter)?;
        if !is_within_budget {
            return Ok(Outcome::Undecided);
        }
        let mut depth = Depth::new(self.queue.len());
        let mut done = 0;
        while let Some(&(node, word)) = self.queue.get(done) {
            if depth.of(done, self.queue.len()) >= length {
                break;
            }
            if self.fails_on_empty_word(node) {
                return Ok(Outcome::Fails(self.words.word(word)));
            }
            for class in self.classes_leaving(node) {
                let right = self.step_right(node.right, class);
                let left = self.step(self.left, node.left, class);
                let is_within_budget = self.add_nodes(&left, right, Some((word, class)), meter)?;
                if !is_within_budget {
                    return Ok(Outcome::Undecided);
                }
            }
            done += 1;
        }
        Ok(Outcome::Holds)
    }

    fn fails_on_empty_word(&mut self, node: Node) -> bool {
        let keys = self.vectors.keys();
        let left = self.left.output(&keys[node.left], self.weights);
        let right = self.right.output(&keys[node.right], self.weights);
        !self.weights.is_at_most(left, right)
    }

    /// The classes after which a node can still fail.
    fn classes_leaving(&self, node: Node) -> Vec<ClassId> {
        let states = |vector: u32| entries(&self.vectors, vector).map(|(state, _)| state);
        let on_left = self.left.graph().classes_leaving(states(node.left));
        if self.rules.is_ordered {
            // On any other class the left vector becomes zero, which is at most anything.
            return on_left;
        }
        let on_right = self.right.graph().classes_leaving(states(node.right));
        on_left.into_iter().merge(on_right).dedup().collect()
    }

    /// The number of a right vector's successor.
    fn step_right(&mut self, vector: u32, class: ClassId) -> u32 {
        if let Some(&known) = self.right_steps.get(&(vector, class)) {
            return known;
        }
        let successor = self.step(self.right, vector, class);
        let successor = self.intern(&successor);
        self.right_steps.insert((vector, class), successor);
        successor
    }

    /// `vector · μ(class)` in `automaton`.
    fn step(&mut self, automaton: &CodedAutomaton, vector: u32, class: ClassId) -> Vec<Entry> {
        let mut terms = Vec::new();
        for (state, before) in entries(&self.vectors, vector) {
            for (target, weight) in automaton.moves(state, class) {
                terms.push((target, self.weights.mul(before, weight)));
            }
        }
        self.work +=
            WORK_PER_STEP + WORK_PER_TERM * (terms.len() + self.vectors.keys()[vector].len());

        terms.sort_unstable_by_key(|&(target, weight)| pack(target, weight));
        terms.dedup_by(|(target, term), (kept_target, sum)| {
            let is_repeat = target == kept_target;
            // With an idempotent sum, adding an equal term changes nothing.
            if is_repeat && !(self.rules.is_idempotent && term == sum) {
                *sum = self.weights.add(*sum, *term);
            }
            is_repeat
        });
        terms.retain(|&(_, weight)| weight != Code::ZERO);
        terms
    }

    /// Offers the queue the nodes of one word, which leads to the vectors `left` and `right`.
    /// Returns `false` if the budget ran out first, as it can since one word may give many nodes.
    fn add_nodes(
        &mut self,
        left: &[Entry],
        right: u32,
        origin: Origin,
        meter: &mut Meter,
    ) -> Result<bool, Stopped> {
        let splits = self.rules.is_ordered && self.rules.is_idempotent;
        let parts = if splits { left.len() } else { 1 };
        for part in 0..parts {
            let left = if splits { &left[part..=part] } else { left };
            if self.rules.is_ordered && left.is_empty() {
                // Zero is at most anything.
                continue;
            }
            meter.check(self.queue.len(), self.bytes())?;
            if self.work > self.budget {
                return Ok(false);
            }
            let node = self.normalized(left, right);
            let is_new = self.seen.insert(node);
            if !is_new {
                continue;
            }
            if self.rules.is_ordered {
                if self.is_simulated(node) {
                    continue;
                }
                let is_inserted = self.insert_unless_subsumed(node);
                if !is_inserted {
                    continue;
                }
            }
            let word = match origin {
                Some((earlier, class)) => self.words.push(earlier, class),
                None => WordTree::ROOT,
            };
            self.queue.push((node, word));
        }
        Ok(true)
    }

    /// The node of two vectors, after the floor, the ceiling and the scaling of the [`Rules`].
    fn normalized(&mut self, left: &[Entry], right: u32) -> Node {
        let rules = self.rules;
        debug_assert!(
            rules.floor.is_none() || rules.is_scalable,
            "only costs have a floor"
        );
        let changes_weights = rules.is_scalable || rules.ceiling.is_some();
        if !(rules.is_ordered && changes_weights) {
            return Node {
                left: self.intern(left),
                right,
            };
        }
        let mut left = left.to_vec();
        let mut right = entries(&self.vectors, right).collect_vec();
        self.work += WORK_PER_NORMALIZED_ENTRY * right.len();

        if let Some(floor) = rules.floor {
            right.retain(|&(_, weight)| self.weights.is_at_most(floor, weight));
        }
        if let Some(ceiling) = rules.ceiling {
            for (_, weight) in &mut left {
                if self.weights.is_at_most(ceiling, *weight) {
                    *weight = ceiling;
                }
            }
        }
        if rules.is_scalable {
            // Among costs, the sum of some weights is the greatest of them.
            let greatest = self
                .weights
                .sum(left.iter().chain(&right).map(|&(_, weight)| weight));
            for (_, weight) in left.iter_mut().chain(&mut right) {
                *weight = self.weights.divide(*weight, greatest);
            }
        }
        Node {
            left: self.intern(&left),
            right: self.intern(&right),
        }
    }

    /// Whether the simulation shows that `node` fails on no continuation.
    fn is_simulated(&mut self, node: Node) -> bool {
        let left = entries(&self.vectors, node.left);
        let right = entries(&self.vectors, node.right);
        self.simulation
            .is_some_and(|simulation| simulation.covers(left, right, self.weights))
    }

    /// Puts a new node into the antichain, unless a member subsumes it. Returns whether it did.
    fn insert_unless_subsumed(&mut self, node: Node) -> bool {
        let mut left = entries(&self.vectors, node.left);
        let right = entries(&self.vectors, node.right);
        let (first_state, _) = left
            .next()
            .expect("in an order, a left vector of zero makes no node");
        let signature = right.fold(0, |bits, (state, _)| bits | 1 << (state.index() % 64));
        let new = Member { node, signature };

        let bucket = &mut self.antichain[first_state];
        self.work += bucket.len();
        let mut is_at_most = |small: u32, large: u32| {
            self.work += WORK_PER_VECTOR_COMPARISON;
            is_vector_at_most(
                entries(&self.vectors, small),
                entries(&self.vectors, large),
                self.weights,
            )
        };
        let mut subsumes = |a: Member, b: Member| {
            a.signature & !b.signature == 0
                && is_at_most(a.node.right, b.node.right)
                && is_at_most(b.node.left, a.node.left)
        };
        if bucket.iter().any(|&earlier| subsumes(earlier, new)) {
            return false;
        }
        // The nodes that the new one subsumes leave the antichain. They stay in the queue, because
        // their words may be shorter.
        bucket.retain(|&earlier| !subsumes(new, earlier));
        bucket.push(new);
        true
    }

    fn intern(&mut self, vector: &[Entry]) -> u32 {
        let key = vector.iter().map(|&(state, weight)| pack(state, weight));
        self.vectors.intern(&key.collect_vec())
    }

    fn bytes(&self) -> usize {
        let table_entries = self.seen.len() + self.right_steps.len();
        let nodes = self.queue.len() * BYTES_PER_NODE + table_entries * BYTES_PER_TABLE_ENTRY;
        nodes + self.vectors.bytes() + self.weights.bytes()
    }
}

fn entries(vectors: &Interner, vector: u32) -> impl Iterator<Item = Entry> + Clone {
    vectors.keys()[vector].iter().map(|&word| unpack(word))
}

/// Whether `large` has each state of `small`, with at least its weight.
fn is_vector_at_most(
    small: impl Iterator<Item = Entry>,
    mut large: impl Iterator<Item = Entry>,
    weights: &mut Weights<'_>,
) -> bool {
    for (state, weight) in small {
        // Both are sorted, so the search for each state goes on where the last one ended.
        match large.find(|&(other, _)| other >= state) {
            Some((other, bound)) if other == state && weights.is_at_most(weight, bound) => {}
            _ => return false,
        }
    }
    true
}
