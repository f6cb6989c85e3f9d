//! The subset construction of Rabin and Scott.
//!
//! The states are cut into *blocks* of 32. The key of a set has a word for each block that the set
//! meets, with the block's number above its bits. So the work follows the size of a set, whatever
//! the size of the automaton.
//!
//! A *slot* is a class and a block that some edge enters. The successors of a set on all classes
//! are found in one pass, in which each state sets bits in the slots that it enters. Slots are
//! sorted by class and then by block, so reading them in order spells out the successors' keys.

use itertools::Itertools;

use crate::bits::ones;
use crate::{
    ClassId, Code, Edge, Graph, Lists, Meter, StateId, Stopped, Successors, explore, pack, unpack,
};

pub(crate) const BLOCK: u32 = u32::BITS;
const SLOTS_PER_WORD: usize = u64::BITS as usize;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
struct Slot {
    class: ClassId,
    block: u32,
}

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
    slots: Vec<Slot>,
    /// For each state, the places of the slots that it enters and the bits that it sets there.
    moves: Lists<(u32, u32), StateId>,
    /// A set of this many states has about as many moves as there are slots.
    large_from: usize,
    /// For each block, the bits of its final states.
    finals: Vec<u32>,
    /// The bits that have been set in each slot. This and the next two are clear between sets.
    entered: Vec<u32>,
    /// A bit for each slot that has been entered.
    used: Vec<u64>,
    /// The places of the words of `used` that are not zero.
    used_words: Vec<u32>,
}

impl Subsets {
    /// The construction on `graph`, whose edges must be sorted, with these final states.
    pub fn new(graph: &Graph, final_states: impl IntoIterator<Item = StateId>) -> Self {
        let all_slots = graph.iter().flat_map(slots_of).map(|(slot, _)| slot);
        let slots = all_slots.sorted_unstable().dedup().collect_vec();
        let place_of = |slot: Slot| slots.partition_point(|&other| other < slot) as u32;
        let mut moves = Lists::default();
        for edges in graph.iter() {
            moves.push_list(slots_of(edges).map(|(slot, bits)| (place_of(slot), bits)));
        }
        let mut finals = vec![0; graph.len().div_ceil(BLOCK as usize)];
        for state in final_states {
            let (block, bit) = block_and_bit(state);
            finals[block as usize] |= bit;
        }
        Self {
            large_from: slots.len() * graph.len() / moves.items().len().max(1),
            entered: vec![0; slots.len()],
            used: vec![0; slots.len().div_ceil(SLOTS_PER_WORD)],
            used_words: Vec::new(),
            slots,
            moves,
            finals,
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
        mut self,
        initial: impl IntoIterator<Item = StateId>,
        meter: &mut Meter,
        mut output: impl FnMut(FinalStates<'_>) -> Code,
    ) -> Result<(Graph, Vec<Code>), Stopped> {
        let mut outputs = Vec::new();
        let (graph, _) = explore::<Stopped>(&key_of(initial), meter, |set, successors| {
            self.step(set, successors);
            outputs.push(output(self.final_states(set)));
            Ok(size_of_val(&outputs[..]))
        })?;
        Ok((graph, outputs))
    }

    /// Adds the successors of the set with this key, other than the empty one.
    #[inline]
    pub(crate) fn step(&mut self, set: &[u64], successors: &mut Successors) {
        let size: usize = set
            .iter()
            .map(|&word| (word as u32).count_ones() as usize)
            .sum();
        if size >= self.large_from {
            self.enter_all_slots(set);
        } else {
            self.enter_slots(set);
        }
        self.drain_slots(successors);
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

    #[inline]
    fn enter_slots(&mut self, set: &[u64]) {
        // As slices, the two tables stay in registers.
        let entered = &mut self.entered[..];
        let used = &mut self.used[..];
        for &word in set {
            let (block, bits): (u32, u32) = unpack(word);
            for bit in ones(bits.into()) {
                for &(slot, targets) in &self.moves[StateId::from(block * BLOCK + bit as u32)] {
                    let slot = slot as usize;
                    entered[slot] |= targets;
                    let marks = &mut used[slot / SLOTS_PER_WORD];
                    if *marks == 0 {
                        self.used_words.push((slot / SLOTS_PER_WORD) as u32);
                    }
                    *marks |= 1 << (slot % SLOTS_PER_WORD);
                }
            }
        }
    }

    /// Does what [`enter_slots`](Self::enter_slots) does, for a set with more moves than there are
    /// slots. It is then quicker to look at every slot afterwards than to mark each move.
    #[inline]
    fn enter_all_slots(&mut self, set: &[u64]) {
        let entered = &mut self.entered[..];
        for &word in set {
            let (block, bits): (u32, u32) = unpack(word);
            for bit in ones(bits.into()) {
                for &(slot, targets) in &self.moves[StateId::from(block * BLOCK + bit as u32)] {
                    entered[slot as usize] |= targets;
                }
            }
        }
        for (word, slots) in entered.chunks(SLOTS_PER_WORD).enumerate() {
            let is_entered = slots.iter().map(|&bits| u64::from(bits != 0));
            self.used[word] = is_entered
                .enumerate()
                .fold(0, |marks, (at, bit)| marks | bit << at);
            self.used_words.push(word as u32);
        }
    }

    /// Makes a successor of the entered slots of each class, and clears them.
    #[inline]
    fn drain_slots(&mut self, successors: &mut Successors) {
        let entered = &mut self.entered[..];
        let used = &mut self.used[..];
        self.used_words.sort_unstable();
        let mut open_class = None;
        for word in self.used_words.drain(..) {
            for bit in ones(std::mem::take(&mut used[word as usize])) {
                let place = word as usize * SLOTS_PER_WORD + bit;
                let slot = self.slots[place];
                if let Some(class) = open_class
                    && class != slot.class
                {
                    successors.close(class);
                }
                open_class = Some(slot.class);
                successors.push(pack(slot.block, std::mem::take(&mut entered[place])));
            }
        }
        if let Some(class) = open_class {
            successors.close(class);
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
