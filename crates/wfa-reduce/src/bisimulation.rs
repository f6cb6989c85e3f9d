//! Merges states that have the same weight into every class of states. This is sound in every semiring.

use itertools::Itertools;
use semiring_core::Exact;
use series::support::{Draft, NONE, Palette, collect_vector};
use series::{Error, Wfa};

use crate::budget::Budget;
use crate::standing::Standing;

/// Merges forwards and backwards until neither helps.
pub(crate) fn merge_both_ways<S: Exact>(
    standing: &mut Standing<S>,
    budget: &mut Budget,
) -> Result<(), Error> {
    loop {
        let states = standing.states();
        standing.offer(quotient(&standing.best, budget)?);
        // The quotient only adds weights, so the order of products does not matter.
        standing.offer(quotient(&standing.best.reverse(), budget)?.reverse());
        if standing.states() == states {
            return Ok(());
        }
    }
}

/// The weight of a state into each block on each class, and last its final weight.
type Signature<E> = Vec<((u32, u32), E)>;

fn signature<S: Exact>(automaton: &Wfa<S>, blocks: &[u32], state: u32) -> Signature<S::Elem> {
    let arcs =
        automaton.arcs(state).map(|(class, target, weight)| ((class, blocks[target as usize]), weight));
    let terms = arcs.chain([((NONE, NONE), &automaton.outputs()[state])]);
    collect_vector(automaton.semiring(), terms.map(|(key, weight)| (key, weight.clone())).collect())
}

fn quotient<S: Exact>(automaton: &Wfa<S>, budget: &mut Budget) -> Result<Wfa<S>, Error> {
    let blocks = coarsest_blocks(automaton, budget)?;
    let mut numbers = Palette::default();
    let blocks = blocks.into_iter().map(|block| numbers.intern(block)).collect_vec();
    let mut draft = Draft::new(automaton.semiring().clone(), numbers.values().len());
    for (state, &block) in (0..).zip(&blocks).unique_by(|member| member.1) {
        for ((class, target), weight) in signature(automaton, &blocks, state) {
            if class == NONE { draft.accept(block, weight) } else { draft.arc(block, class, target, weight) }
        }
        budget.spend(64 * automaton.arcs(state).len())?;
    }
    for (state, weight) in automaton.initial() {
        draft.initial(blocks[*state as usize], weight.clone());
    }
    Ok(draft.build(automaton.classes().clone()).trim())
}

/// Splits blocks by signature. Only states with a successor that has moved are looked at again.
fn coarsest_blocks<S: Exact>(automaton: &Wfa<S>, budget: &mut Budget) -> Result<Vec<u32>, Error> {
    let (states, predecessors) = (automaton.state_count(), automaton.graph().reversed());
    let (mut blocks, mut sizes) = (vec![0; states], vec![states]);
    let mut touched = (0..states as u32).collect_vec();
    while !touched.is_empty() {
        let (mut keys, mut parts) = (Palette::default(), Vec::<Vec<u32>>::new());
        for &state in &touched {
            let part = keys.intern((blocks[state as usize], signature(automaton, &blocks, state))) as usize;
            parts.resize_with(parts.len().max(part + 1), Vec::new);
            parts[part].push(state);
            budget.spend(128 + 32 * automaton.arcs(state).len())?;
        }
        touched.clear();
        // The last part of a block stays, if nothing else does, so the largest comes last.
        for part in parts.iter().sorted_by_key(|part| part.len()) {
            let old = blocks[part[0] as usize] as usize;
            if part.len() < sizes[old] {
                sizes[old] -= part.len();
                part.iter().for_each(|&state| blocks[state as usize] = sizes.len() as u32);
                sizes.push(part.len());
                touched.extend(part.iter().flat_map(|&state| &predecessors[state]).map(|edge| edge.target));
            }
        }
        touched.sort_unstable();
        touched.dedup();
    }
    Ok(blocks)
}
