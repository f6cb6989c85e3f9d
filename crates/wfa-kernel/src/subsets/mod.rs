//! The subset construction of Rabin and Scott.
//!
//! The states are cut into *blocks* of 32. The key of a set has a word for each block that the set
//! meets, with the block's number above its bits. So the work follows the size of a set, whatever
//! the size of the automaton.
//!
//! A *slot* is a class and a block that some edge enters. The successors of a set on all classes
//! are found in one pass, in which each state sets bits in the slots that it enters. Slots are
//! sorted by class and then by block, so reading them in order spells out the successors' keys.

mod bytes;
mod search;
mod slots;

use bytes::ByteTable;
use itertools::Itertools;
pub(crate) use search::{Search, Threads};
pub(crate) use slots::Scratch;
use slots::{Slot, Slots};

use crate::bits::ones;
use crate::{Code, Edge, Graph, Lists, Meter, StateId, Stopped, Successors, pack, unpack};

pub(crate) const BLOCK: u32 = u32::BITS;
/// Vector instructions look at about this many slots in the time that marking one move takes.
const SLOTS_PER_MOVE: usize = 8;

/// A nondeterministic graph, prepared for the subset construction.
///
/// ```
/// # use wfa_kernel::{ClassId, Code, Edge, Graph, Limits, Meter, StateId, Subsets};
/// // State 0 loops, and also leads to the final state 1.
/// let edges = [0, 1].map(|target| Edge { class: ClassId::new(0), target: target.into() });
/// let graph = Graph::group(2, edges.into_iter().map(|edge| (StateId::START, edge)));
///
/// let mut meter = Meter::new(&Limits::default(), "determinization");
/// let subsets = Subsets::new(&graph, [StateId::new(1)]);
/// let (_, outputs) = subsets.explore([StateId::START], &mut meter, |finals| Code::new(finals.count()))?;
/// assert_eq!(outputs, [Code::ZERO, Code::ONE]);
/// # Ok::<(), wfa_kernel::Stopped>(())
/// ```
#[derive(Debug)]
pub struct Subsets {
    slots: Slots,
    /// For each state, the places of the slots that it enters and the bits that it sets there.
    moves: Lists<(u32, u32), StateId>,
    /// For each block, the bits of its final states.
    finals: Vec<u32>,
    /// It takes the place of the moves once a search has shown that it will pay.
    table: Option<ByteTable>,
}

impl Subsets {
    /// The construction on `graph`, whose edges must be sorted, with these final states.
    pub fn new(graph: &Graph, final_states: impl IntoIterator<Item = StateId>) -> Self {
        let all_slots = graph.iter().flat_map(slots_of).map(|(slot, _)| slot);
        let slots = Slots::new(all_slots.sorted_unstable().dedup().collect());
        let mut moves = Lists::default();
        for edges in graph.iter() {
            moves.push_list(slots_of(edges).map(|(slot, bits)| (slots.place_of(slot), bits)));
        }
        let mut finals = vec![0; graph.len().div_ceil(BLOCK as usize)];
        for state in final_states {
            let (block, bit) = block_and_bit(state);
            finals[block as usize] |= bit;
        }
        Self {
            slots,
            moves,
            finals,
            table: None,
        }
    }

    /// The deterministic graph of the sets that words lead to from `initial`, which must be sorted,
    /// and the output of each. The empty set is no successor.
    ///
    /// `output` is shown the final states of each set, in order.
    ///
    /// # Errors
    ///
    /// [`Stopped`] at any limit.
    pub fn explore(
        self,
        initial: impl IntoIterator<Item = StateId>,
        meter: &mut Meter,
        mut output: impl FnMut(FinalStates<'_>) -> Code,
    ) -> Result<(Graph, Vec<Code>), Stopped> {
        let mut search = Search::new(self, &key_of(initial));
        loop {
            if let Some(table) = search.advance(Threads::All, meter, &mut output)? {
                return Ok(table);
            }
        }
    }

    pub(crate) fn scratch(&self) -> Scratch {
        self.slots.scratch()
    }

    /// Adds the successors of the set with this key, other than the empty one.
    #[inline]
    pub(crate) fn step(&self, set: &[u64], scratch: &mut Scratch, successors: &mut Successors) {
        if let Some(table) = &self.table {
            table.enter(set, &mut scratch.entered[..self.slots.len()]);
            return self.slots.drain_all(scratch, successors);
        }
        let entered = &mut scratch.entered[..];
        let mut moves = 0;
        self.for_each_member(set, |own| {
            moves += own.len();
            for &(slot, targets) in own {
                entered[slot as usize] |= targets;
            }
        });
        if moves * SLOTS_PER_MOVE >= self.slots.len() {
            scratch.mark_by_scan();
        } else {
            self.for_each_member(set, |own| {
                for &(slot, _) in own {
                    scratch.mark(slot as usize);
                }
            });
        }
        self.slots.drain_marked(scratch, successors);
    }

    #[inline]
    pub(crate) fn final_states<'a>(&'a self, set: &'a [u64]) -> FinalStates<'a> {
        FinalStates {
            words: set.iter(),
            finals: &self.finals,
            block: 0,
            bits: 0,
        }
    }

    /// Shows `visit` the moves of each state of `set`.
    #[inline(always)]
    fn for_each_member(&self, set: &[u64], mut visit: impl FnMut(&[(u32, u32)])) {
        for &word in set {
            let (block, bits): (u32, u32) = unpack(word);
            for bit in ones(bits.into()) {
                visit(&self.moves[StateId::from(block * BLOCK + bit as u32)]);
            }
        }
    }
}

/// The final states of one set of the [subset construction](Subsets), in order.
#[derive(Clone, Debug)]
pub struct FinalStates<'a> {
    words: std::slice::Iter<'a, u64>,
    finals: &'a [u32],
    /// The block that is being read, and its final states that are yet to come.
    block: u32,
    bits: u32,
}

impl Iterator for FinalStates<'_> {
    type Item = StateId;

    #[inline]
    fn next(&mut self) -> Option<StateId> {
        while self.bits == 0 {
            (self.block, self.bits) = unpack(*self.words.next()?);
            self.bits &= self.finals[self.block as usize];
        }
        let bit = self.bits.trailing_zeros();
        self.bits &= self.bits - 1;
        Some(StateId::from(self.block * BLOCK + bit))
    }
}

/// The key of the set of some states, which must be sorted.
pub(crate) fn key_of(states: impl IntoIterator<Item = StateId>) -> Vec<u64> {
    let entering = states
        .into_iter()
        .map(|target| Edge {
            target,
            ..Edge::default()
        })
        .collect_vec();
    slots_of(&entering)
        .map(|(slot, bits)| pack(slot.block, bits))
        .collect()
}

fn block_and_bit(state: StateId) -> (u32, u32) {
    let number = u32::from(state);
    (number / BLOCK, 1 << (number % BLOCK))
}

/// The slots that some sorted edges enter, each with the bits of its targets.
fn slots_of(edges: &[Edge]) -> impl Iterator<Item = (Slot, u32)> {
    let slot_of = |edge: &Edge| Slot {
        class: edge.class,
        block: block_and_bit(edge.target).0,
    };
    edges
        .chunk_by(move |a, b| slot_of(a) == slot_of(b))
        .map(move |in_slot| {
            let bits = in_slot
                .iter()
                .fold(0, |bits, edge| bits | block_and_bit(edge.target).1);
            (slot_of(&in_slot[0]), bits)
        })
}
