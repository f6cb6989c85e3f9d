//! A first guess at the partition, by hashing each state's future to some depth.
//!
//! These are the rounds of Moore's method, with a hash in place of each block's number. Equivalent
//! states always get equal hashes, so the guess is never too fine. A round streams through memory
//! where Hopcroft's method jumps about, but some automata need as many rounds as they have states.
//! So the rounds go on only while the number of blocks grows geometrically.

use rayon::prelude::*;

use super::DEAD;
use crate::bits::{BitRow, WORD_BITS};
use crate::keys::folded_product;
use crate::{Code, Graph, Meter, NONE, StateId, Stopped, mix};

/// A thread takes about this many edges of a round at a time.
const CHUNK_EDGES: usize = 1 << 16;
/// The blocks are counted after rounds that have followed this many edges for each state, so that
/// counting is a small part of the work.
const EDGES_PER_COUNT: usize = 8;
/// The rounds end once the number of blocks grows by less than this factor a round. So there are
/// `O(log n)` of them.
const LEAST_GROWTH: f64 = 1.08;

/// A block for each state, and the first state of each block. The states from which no final state
/// was seen are in [`DEAD`], whose first state is [`StateId::NONE`].
pub(super) fn guess_blocks(
    graph: &Graph,
    outputs: &[Code],
    meter: &mut Meter,
) -> Result<(Vec<u32>, Vec<StateId>), Stopped> {
    let hashes = hash_futures(graph, outputs, meter)?;
    let mut firsts = vec![StateId::NONE];
    // This table is open addressing on bits of the hashes, and is at most two thirds full.
    let mut slots = vec![NONE; (graph.len() * 3 / 2 + 1).next_power_of_two()];
    let mask = slots.len() - 1;
    let mut block_of = Vec::with_capacity(graph.len());
    for (state, &hash) in graph.ids().zip(&hashes) {
        if hash == 0 {
            block_of.push(DEAD);
            continue;
        }
        let mut place = spread(hash) & mask;
        while slots[place] != NONE && hashes[slots[place] as usize] != hash {
            place = (place + 1) & mask;
        }
        if slots[place] == NONE {
            slots[place] = state.into();
            block_of.push(firsts.len() as u32);
            firsts.push(state);
        } else {
            block_of.push(block_of[slots[place] as usize]);
        }
    }
    Ok((block_of, firsts))
}

/// Each round hashes a state's output together with the last round's hashes of its successors.
fn hash_futures(graph: &Graph, outputs: &[Code], meter: &mut Meter) -> Result<Vec<u64>, Stopped> {
    let classes = 0..graph.class_count() as u64;
    let factors: Vec<u64> = classes.map(|class| mix(1, class) | 1).collect();
    let degree = graph.items().len().div_ceil(graph.len()).max(1);
    let chunk_states = CHUNK_EDGES.div_ceil(degree);
    let rounds_per_count = EDGES_PER_COUNT.div_ceil(degree);

    let mut hashes: Vec<u64> = outputs.iter().map(|code| code.index() as u64).collect();
    let mut next = vec![0_u64; graph.len()];
    let mut blocks = 0.0;
    loop {
        for _ in 0..rounds_per_count {
            meter.tick()?;
            let hash_chunk = |(chunk, next): (usize, &mut [u64])| {
                for (hash, state) in next.iter_mut().zip(chunk * chunk_states..) {
                    // A product keeps zero, so an edge to a dead state counts as no edge.
                    let edges = graph[StateId::new(state)].iter();
                    let terms =
                        edges.map(|edge| folded_product(hashes[edge.target], factors[edge.class]));
                    *hash = terms.fold(outputs[state].index() as u64, u64::wrapping_add);
                }
            };
            if graph.len() > chunk_states {
                next.par_chunks_mut(chunk_states)
                    .enumerate()
                    .for_each(hash_chunk);
            } else {
                hash_chunk((0, &mut next));
            }
            std::mem::swap(&mut hashes, &mut next);
        }
        let earlier = std::mem::replace(&mut blocks, count_roughly(&hashes) as f64);
        if blocks < earlier * LEAST_GROWTH.powi(rounds_per_count as i32) {
            return Ok(hashes);
        }
    }
}

/// The number of distinct hashes, or up to an eighth less: each sets one bit of a row.
fn count_roughly(hashes: &[u64]) -> usize {
    let bits = (4 * hashes.len()).next_power_of_two().max(WORD_BITS);
    let mut row = vec![0_u64; bits / WORD_BITS];
    for &hash in hashes {
        row.put(spread(hash) & (bits - 1));
    }
    row.size()
}

#[inline]
fn spread(hash: u64) -> usize {
    mix(hash, 0) as usize
}
