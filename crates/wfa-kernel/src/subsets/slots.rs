//! The slots in which the successors of one set are gathered, and their way into keys.
//!
//! Most slots of a large automaton stay empty, so the entered ones get a *mark*, which is a bit.
//! The marks are read a word at a time.

use crate::{ClassId, Successors, pack};

const SLOTS_PER_WORD: usize = u64::BITS as usize;

/// A class, and a block of states that some edge on it enters.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Slot {
    pub(super) class: ClassId,
    pub(super) block: u32,
}

/// What a thread needs to find successors. All of it is clear between sets.
#[derive(Clone, Debug)]
pub(crate) struct Scratch {
    /// The bits that have been set in each slot, padded to whole words of marks.
    pub(super) entered: Vec<u32>,
    marks: Vec<u64>,
    /// The places of the words of `marks` that may not be zero.
    marked_words: Vec<u32>,
}

impl Scratch {
    #[inline]
    pub(super) fn mark(&mut self, slot: usize) {
        let marks = &mut self.marks[slot / SLOTS_PER_WORD];
        if *marks == 0 {
            self.marked_words.push((slot / SLOTS_PER_WORD) as u32);
        }
        *marks |= 1 << (slot % SLOTS_PER_WORD);
    }

    /// Marks the entered slots by looking at all of them.
    #[inline]
    pub(super) fn mark_by_scan(&mut self) {
        let (groups, _) = self.entered.as_chunks();
        for (marks, slots) in self.marks.iter_mut().zip(groups) {
            *marks = marks_of(slots);
        }
        self.marked_words.extend(0..self.marks.len() as u32);
    }
}

/// A bit for each slot that has been entered.
#[inline]
fn marks_of(slots: &[u32; SLOTS_PER_WORD]) -> u64 {
    /// A product with this gathers the lowest bits of eight bytes in the highest byte.
    const GATHER: u64 = 0x0102_0408_1020_4080;
    // In this form the compiler tests the slots with vector instructions.
    let flags = slots.map(|bits| u8::from(bits != 0));
    let (eights, _) = flags.as_chunks();
    let gathered = |at: usize| (u64::from_le_bytes(eights[at]).wrapping_mul(GATHER) >> 56) as u8;
    u64::from_le_bytes(std::array::from_fn(gathered))
}

/// The slots of one word of marks.
#[derive(Debug)]
struct Group {
    blocks: [u32; SLOTS_PER_WORD],
    /// For each slot, the marks of those that have its class.
    same_class: [u64; SLOTS_PER_WORD],
}

impl Group {
    fn new(slots: &[Slot]) -> Self {
        let mut group = Self {
            blocks: [0; SLOTS_PER_WORD],
            same_class: [0; SLOTS_PER_WORD],
        };
        let mut at = 0;
        for run in slots.chunk_by(|a, b| a.class == b.class) {
            let marks = u64::MAX >> (SLOTS_PER_WORD - run.len()) << at;
            for slot in run {
                group.blocks[at] = slot.block;
                group.same_class[at] = marks;
                at += 1;
            }
        }
        group
    }
}

/// All the slots of an automaton, by class and then by block.
#[derive(Debug)]
pub(super) struct Slots {
    slots: Vec<Slot>,
    groups: Vec<Group>,
}

impl Slots {
    /// These slots, which must be sorted and distinct.
    pub(super) fn new(slots: Vec<Slot>) -> Self {
        Self {
            groups: slots.chunks(SLOTS_PER_WORD).map(Group::new).collect(),
            slots,
        }
    }

    pub(super) fn len(&self) -> usize {
        self.slots.len()
    }

    pub(super) fn place_of(&self, slot: Slot) -> u32 {
        self.slots.partition_point(|&other| other < slot) as u32
    }

    pub(super) fn scratch(&self) -> Scratch {
        Scratch {
            entered: vec![0; self.groups.len() * SLOTS_PER_WORD],
            marks: vec![0; self.groups.len()],
            marked_words: Vec::new(),
        }
    }

    /// Makes a successor of the marked slots of each class, and clears them.
    #[inline]
    pub(super) fn drain_marked(&self, scratch: &mut Scratch, successors: &mut Successors) {
        scratch.marked_words.sort_unstable();
        let mut keys = Keys::new(successors);
        for word in scratch.marked_words.drain(..) {
            let word = word as usize;
            let entered = &mut scratch.entered.as_chunks_mut::<SLOTS_PER_WORD>().0[word];
            let group = &self.groups[word];
            let mut marks = std::mem::take(&mut scratch.marks[word]);
            while marks != 0 {
                let first = marks.trailing_zeros() as usize;
                let class = self.slots[word * SLOTS_PER_WORD + first].class;
                let mut of_class = marks & group.same_class[first];
                marks ^= of_class;
                // With the count known, the words are written without a check of the room.
                keys.of(class).push_all((0..of_class.count_ones()).map(|_| {
                    let at = of_class.trailing_zeros() as usize % SLOTS_PER_WORD;
                    of_class &= of_class - 1;
                    pack(group.blocks[at], std::mem::take(&mut entered[at]))
                }));
            }
        }
        keys.finish();
    }

    /// Does what [`drain_marked`](Self::drain_marked) does, for slots too few to need marks.
    #[inline]
    pub(super) fn drain_all(&self, scratch: &mut Scratch, successors: &mut Successors) {
        let mut keys = Keys::new(successors);
        for (slot, bits) in self.slots.iter().zip(&mut scratch.entered) {
            if *bits != 0 {
                let word = pack(slot.block, std::mem::take(bits));
                keys.of(slot.class).push(word);
            }
        }
        keys.finish();
    }
}

/// Spells the keys of successors, and closes each when the class changes.
struct Keys<'a> {
    successors: &'a mut Successors,
    open_class: Option<ClassId>,
}

impl<'a> Keys<'a> {
    #[inline(always)]
    fn new(successors: &'a mut Successors) -> Self {
        Self {
            successors,
            open_class: None,
        }
    }

    /// The successors, with the key of `class` open.
    #[inline(always)]
    fn of(&mut self, class: ClassId) -> &mut Successors {
        if let Some(earlier) = self.open_class.replace(class)
            && earlier != class
        {
            self.successors.close(earlier);
        }
        self.successors
    }

    #[inline(always)]
    fn finish(self) {
        if let Some(class) = self.open_class {
            self.successors.close(class);
        }
    }
}
