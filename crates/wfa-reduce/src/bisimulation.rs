//! Merges states that have the same final weight, and the same weight on each letter into each
//! block of merged states. Such states have the same future, in every semiring.
//!
//! The blocks are the coarsest weighted bisimulation (Buchholz, 2008), found by partition
//! refinement. The *signature* of a state is its block, its final weight, and its weight into each
//! block on each class of letters. Each round splits the blocks by signature. A signature changes
//! only when a successor moves to a new block, so a round looks only at the states that were
//! *touched* in that way.

use itertools::Itertools;
use semiring_core::Exact;
use series::{Codes, Error};
use wfa_kernel::{Algebra, Arithmetic, ClassId, Code, Interner, Lists, StateId, pack};

use crate::budget::Budget;
use crate::coded::automaton::{ARC_STEPS, Arc, Automaton};
use crate::coded::vector::Entry;
use crate::incumbent::Incumbent;

/// The steps that a signature counts for, and that each arc in it adds.
const SIGNATURE_STEPS: usize = 2 * ARC_STEPS;
const SIGNATURE_STEPS_PER_ARC: usize = ARC_STEPS / 2;

/// Merges the states of the best automaton, forwards and backwards, until neither helps.
pub(crate) fn merge_both_ways<S: Exact>(
    incumbent: &mut Incumbent<S>,
    budget: &mut Budget,
) -> Result<(), Error> {
    let semiring = &incumbent.best.semiring().clone();
    let mut arithmetic = Codes::new(semiring).into_arithmetic(incumbent.states());
    let mut automaton = Automaton::encode_with(&incumbent.best, |weight| arithmetic.code(weight));
    let merged = merge(&mut automaton, &mut arithmetic, budget);
    // What was merged counts even if the time is up.
    if automaton.state_count() < incumbent.states()
        && let Some(found) = automaton.decode_with(semiring, incumbent.best.classes(), |code| {
            Some(&arithmetic[code])
        })
    {
        incumbent.offer(found);
    }
    merged
}

/// [`merge_both_ways`] on codes. After an error, `automaton` still has its series.
pub(crate) fn merge(
    automaton: &mut Automaton,
    arithmetic: &mut Arithmetic<impl Algebra + ?Sized>,
    budget: &mut Budget,
) -> Result<(), Error> {
    let mut reversed = automaton.reversed();
    for turn in 0.. {
        // The quotient only adds weights, so the order of products does not matter.
        let (this, opposite) = if turn % 2 == 0 {
            (&mut *automaton, &mut reversed)
        } else {
            (&mut reversed, &mut *automaton)
        };
        let blocks = coarsest_blocks(this, &opposite.arcs, arithmetic, budget)?;
        if blocks.sizes.len() < this.state_count() {
            *this = quotient(this, &blocks.of_state, arithmetic);
            *opposite = this.reversed();
            budget.spend(ARC_STEPS * this.arc_count())?;
        } else if turn > 0 {
            // The turn before this one left nothing to merge in the other direction either.
            break;
        }
    }
    Ok(())
}

struct Blocks {
    /// The block of each state. A block is a state of the quotient.
    of_state: Vec<StateId>,
    sizes: Vec<usize>,
}

/// The coarsest bisimulation. `entering` has the arcs of the reversed automaton.
fn coarsest_blocks(
    automaton: &Automaton,
    entering: &Lists<Arc, StateId>,
    arithmetic: &mut Arithmetic<impl Algebra + ?Sized>,
    budget: &mut Budget,
) -> Result<Blocks, Error> {
    let states = automaton.state_count();
    let mut final_weights = vec![Code::ZERO; states];
    for entry in &automaton.finals {
        final_weights[entry.index] = entry.weight;
    }
    let mut blocks = Blocks {
        of_state: vec![StateId::new(0); states],
        sizes: vec![states],
    };
    let mut touched = StateId::up_to(states).collect_vec();
    let mut is_touched = vec![false; states];
    let mut arcs = Vec::new();
    let mut signature = Vec::new();
    while !touched.is_empty() {
        let mut signatures: Interner = Interner::default();
        let mut numbered = Vec::new();
        for state in touched.drain(..) {
            is_touched[state] = false;
            arcs_into_blocks(
                &automaton.arcs[state],
                &blocks.of_state,
                arithmetic,
                &mut arcs,
            );
            signature.clear();
            signature.push(pack(blocks.of_state[state], final_weights[state]));
            for arc in &arcs {
                signature.push(pack(arc.class, arc.target));
                signature.push(u32::from(arc.weight).into());
            }
            numbered.push((signatures.intern(&signature), state));
            budget
                .spend(SIGNATURE_STEPS + SIGNATURE_STEPS_PER_ARC * automaton.arcs[state].len())?;
        }

        // If all states of a block were touched, its last part keeps the block's number, and the
        // predecessors of that part need no new look. So the largest part comes last.
        let parts = Lists::group(signatures.len(), numbered.into_iter());
        for part in parts.iter().sorted_by_key(|part| part.len()) {
            if blocks.is_whole_block(part) {
                continue;
            }
            blocks.split_off(part);
            for arc in part.iter().flat_map(|&state| &entering[state]) {
                if !is_touched[arc.target] {
                    is_touched[arc.target] = true;
                    touched.push(arc.target);
                }
            }
        }
    }
    Ok(blocks)
}

impl Blocks {
    /// Whether some states of one block are all of that block.
    fn is_whole_block(&self, part: &[StateId]) -> bool {
        part.len() == self.sizes[self.of_state[part[0]]]
    }

    /// Moves some states of one block to a new block.
    fn split_off(&mut self, part: &[StateId]) {
        let old = self.of_state[part[0]];
        debug_assert!(
            part.iter().all(|&state| self.of_state[state] == old),
            "the states are of one block"
        );
        self.sizes[old] -= part.len();
        for &state in part {
            self.of_state[state] = StateId::new(self.sizes.len());
        }
        self.sizes.push(part.len());
    }
}

/// Replaces `sums` with the weight of some arcs into each block on each class.
fn arcs_into_blocks(
    arcs: &[Arc],
    blocks: &[StateId],
    arithmetic: &mut Arithmetic<impl Algebra + ?Sized>,
    sums: &mut Vec<Arc>,
) {
    sums.clear();
    sums.extend(arcs.iter().map(|arc| Arc {
        target: blocks[arc.target],
        ..*arc
    }));
    for on_class in sums.chunk_by_mut(|a, b| a.class == b.class) {
        on_class.sort_unstable_by_key(|arc| arc.target);
    }
    sums.dedup_by(|later, earlier| {
        let is_same = (later.class, later.target) == (earlier.class, earlier.target);
        if is_same {
            earlier.weight = arithmetic.add(earlier.weight, later.weight);
        }
        is_same
    });
    sums.retain(|arc| arc.weight != Code::ZERO);
}

/// The automaton of the blocks, which are numbered in the order of their first states.
fn quotient(
    automaton: &Automaton,
    blocks: &[StateId],
    arithmetic: &mut Arithmetic<impl Algebra + ?Sized>,
) -> Automaton {
    let mut numbers = vec![StateId::NONE; blocks.len()];
    let mut first_states = Vec::new();
    for (&block, state) in blocks.iter().zip(StateId::all()) {
        if numbers[block] == StateId::NONE {
            numbers[block] = StateId::new(first_states.len());
            first_states.push(state);
        }
    }
    let blocks = blocks.iter().map(|&block| numbers[block]).collect_vec();

    let mut arcs = Lists::default();
    let mut sums = Vec::new();
    for &state in &first_states {
        arcs_into_blocks(&automaton.arcs[state], &blocks, arithmetic, &mut sums);
        arcs.push_list(sums.iter().copied());
    }
    // The initial weights add up as the arcs from one more state would.
    let initial_arcs = automaton
        .initial
        .iter()
        .map(|&entry| Arc::to(ClassId::new(0), entry))
        .collect_vec();
    arcs_into_blocks(&initial_arcs, &blocks, arithmetic, &mut sums);
    let initial = sums.iter().map(Arc::entry).collect();

    let mut finals = Vec::new();
    for entry in &automaton.finals {
        let block = blocks[entry.index];
        if first_states[block] == entry.index {
            finals.push(Entry::new(block, entry.weight));
        }
    }
    Automaton {
        arcs,
        initial,
        finals,
    }
}
