//! A first guess at the partition, by hashing each state's future to a logarithmic depth.
//!
//! These are the rounds of Moore's method, with a hash in place of each block's number. Equivalent
//! states always get equal hashes, so the guess is never too fine. It streams through memory where
//! Hopcroft's method jumps about, and for most automata it is already the answer.

use hashbrown::HashTable;
use rayon::prelude::*;

use crate::keys::folded_product;
use crate::{Code, Graph, Meter, NONE, StateId, Stopped, mix};

/// Below this many states, a round is not worth sharing between threads.
const CHUNK: usize = 1 << 15;
/// Telling `n` states apart can take `log n` rounds even if each halves every block, so a few more
/// are run.
const EXTRA_ROUNDS: u32 = 3;

/// For each state the first one with the same hash, or [`NONE`] if no final state was seen from it.
pub(super) fn guess_blocks(
    graph: &Graph,
    outputs: &[Code],
    meter: &mut Meter,
) -> Result<Vec<u32>, Stopped> {
    let hashes = hash_futures(graph, outputs, meter)?;
    let mut first_states: HashTable<u32> = HashTable::with_capacity(graph.len());
    let spread = |state: &u32| mix(hashes[*state as usize], 0);
    let block_of = |(&hash, state): (&u64, u32)| {
        if hash == 0 {
            return NONE;
        }
        let has_same_hash = |first: &u32| hashes[*first as usize] == hash;
        let entry = first_states.entry(spread(&state), has_same_hash, spread);
        *entry.or_insert(state).get()
    };
    Ok(hashes.iter().zip(0..).map(block_of).collect())
}

/// Each round hashes a state's output together with the last round's hashes of its successors.
fn hash_futures(graph: &Graph, outputs: &[Code], meter: &mut Meter) -> Result<Vec<u64>, Stopped> {
    let classes = 0..graph.class_count() as u64;
    let factors: Vec<u64> = classes.map(|class| mix(1, class) | 1).collect();
    let mut hashes = vec![0_u64; graph.len()];
    let mut next = vec![0_u64; graph.len()];
    for _ in 0..graph.len().ilog2() + EXTRA_ROUNDS {
        meter.tick()?;
        let hash_chunk = |(chunk, next): (usize, &mut [u64])| {
            for (hash, state) in next.iter_mut().zip(chunk * CHUNK..) {
                // A product keeps zero, so an edge to a dead state counts as no edge.
                let edges = graph[StateId::new(state)].iter();
                let terms =
                    edges.map(|edge| folded_product(hashes[edge.target], factors[edge.class]));
                *hash = terms.fold(outputs[state].index() as u64, u64::wrapping_add);
            }
        };
        if graph.len() > CHUNK {
            next.par_chunks_mut(CHUNK).enumerate().for_each(hash_chunk);
        } else {
            hash_chunk((0, &mut next));
        }
        std::mem::swap(&mut hashes, &mut next);
    }
    Ok(hashes)
}

/// Whether a result of [`guess_blocks`] is right: each state has the same output as the first of
/// its block, and leads into the same blocks.
pub(super) fn is_stable(graph: &Graph, outputs: &[Code], blocks: &[u32]) -> bool {
    let live_successors = |state: StateId| {
        let successors = graph[state]
            .iter()
            .map(|edge| (edge.class, blocks[edge.target]));
        successors.filter(|&(_, block)| block != NONE)
    };
    graph.ids().zip(blocks).all(|(state, &block)| {
        if block == NONE {
            return outputs[state] == Code::ZERO && live_successors(state).next().is_none();
        }
        let first = StateId::from(block);
        state == first
            || outputs[state] == outputs[first] && live_successors(state).eq(live_successors(first))
    })
}
