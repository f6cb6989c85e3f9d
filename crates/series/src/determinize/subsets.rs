//! The subset construction, for automata whose only weights are final ones.
//!
//! A set of states is a sparse bit row: a word for each block of 32 states that it meets, with the
//! block's number above its bits. So the work is by the size of a set, whatever the size of the
//! automaton.

use itertools::Itertools;
use semiring_core::Exact;

use crate::support::{
    Graph, Lists, Meter, Outputs, Palette, Successors, explore, ones, pack, unpack,
};
use crate::{Dwa, Error, Wfa};

pub(super) fn determinize<S: Exact>(
    automaton: &Wfa<S>,
    meter: &mut Meter,
) -> Result<Dwa<S>, Error> {
    let (s, finals) = (automaton.semiring(), automaton.outputs());
    let mut accepting = vec![0_u32; automaton.state_count().div_ceil(32)];
    finals
        .states()
        .for_each(|state| accepting[state as usize / 32] |= 1 << (state % 32));
    let weighted = finals.codes.iter().any(|&code| code > 1);

    let (mut stepper, mut palette, mut codes) = (
        Stepper::new(automaton.graph()),
        Palette::of_weights(s),
        Vec::new(),
    );
    let start = blocks(automaton.initial().iter().map(|entry| (0, entry.0)));
    let start = start
        .map(|((_, block), bits)| pack(block, bits))
        .collect_vec();
    let (graph, _) = explore(&start, meter, |set, successors| {
        stepper.expand(set, successors);
        let mut accepted = set
            .iter()
            .flat_map(|&word| members(word, accepting[unpack(word).0 as usize]));
        codes.push(match weighted {
            true => palette.intern(s.sum(accepted.map(|state| finals[state].clone()))),
            false => accepted.next().is_some().into(),
        });
        Ok(size_of_val(&codes[..]))
    })?;
    let outputs = Outputs {
        codes,
        values: palette.into_values(),
    };
    Ok(Dwa::from_table(
        s.clone(),
        automaton.classes().clone(),
        graph,
        outputs,
    ))
}

/// The states of one word of a set that are also in `mask`.
#[inline]
fn members(word: u64, mask: u32) -> impl Iterator<Item = u32> {
    let (block, bits) = unpack(word);
    ones((bits & mask).into()).map(move |bit| block * 32 + bit as u32)
}

/// Turns sorted `(class, state)` pairs into `((class, block), bits)`.
fn blocks(pairs: impl Iterator<Item = (u32, u32)>) -> impl Iterator<Item = ((u32, u32), u32)> {
    let single = pairs.map(|(class, state)| ((class, state / 32), 1 << (state % 32)));
    single.coalesce(|a, b| {
        if a.0 == b.0 {
            Ok((a.0, a.1 | b.1))
        } else {
            Err((a, b))
        }
    })
}

/// Finds the successors of a set on all classes in one pass over its states.
struct Stepper {
    /// Every `(class, block)` that some edge enters, sorted.
    slots: Vec<(u32, u32)>,
    /// For each state, the slots that it enters and the bits that it sets there.
    moves: Lists<(u32, u32)>,
    bits: Vec<u32>,
    /// A bit for each slot in use, and the words of that which are not zero.
    used: Vec<u64>,
    used_words: Vec<u32>,
}

impl Stepper {
    fn new(graph: &Graph) -> Self {
        let entered =
            |state: u32| blocks(graph[state].iter().map(|edge| (edge.class, edge.target)));
        let states = 0..graph.len() as u32;
        let mut slots = states
            .clone()
            .flat_map(entered)
            .map(|entry| entry.0)
            .collect_vec();
        slots.sort_unstable();
        slots.dedup();
        let mut moves = Lists::default();
        for state in states {
            moves.push_list(
                entered(state)
                    .map(|(slot, bits)| (slots.partition_point(|&s| s < slot) as u32, bits)),
            );
        }
        let (bits, used) = (vec![0; slots.len()], vec![0; slots.len().div_ceil(64)]);
        Self {
            slots,
            moves,
            bits,
            used,
            used_words: Vec::new(),
        }
    }

    #[inline]
    fn expand(&mut self, set: &[u64], successors: &mut Successors) {
        let (bits, used) = (&mut self.bits[..], &mut self.used[..]);
        for &word in set {
            for state in members(word, !0) {
                for &(slot, entered) in &self.moves[state] {
                    bits[slot as usize] |= entered;
                    let marks = &mut used[slot as usize / 64];
                    if *marks == 0 {
                        self.used_words.push(slot / 64);
                    }
                    *marks |= 1 << (slot % 64);
                }
            }
        }
        self.used_words.sort_unstable();
        let mut open = None;
        for word in self.used_words.drain(..).map(|word| word as usize) {
            for slot in ones(std::mem::take(&mut used[word])).map(|bit| word * 64 + bit) {
                let (class, block) = self.slots[slot];
                if let Some(done) = open.replace(class).filter(|&done| done != class) {
                    successors.close(done);
                }
                successors.push(pack(block, std::mem::take(&mut bits[slot])));
            }
        }
        open.into_iter().for_each(|done| successors.close(done));
    }
}
