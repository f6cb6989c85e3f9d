//! A first guess at the partition, by hashing each state's future to a logarithmic depth.
//!
//! Equivalent states always get equal hashes, so the guess is never too fine. It streams through
//! memory where Hopcroft's method jumps about, and for most automata it is already the answer.

use hashbrown::HashTable;
use rayon::prelude::*;
use series::Error;
use series::support::{Graph, Meter, NONE, mix};

/// Below this many states, a round is not worth sharing between threads.
const CHUNK: usize = 1 << 15;

/// For each state the first one with the same hash, or [`NONE`] if no final state was seen from it.
pub(super) fn leaders(
    graph: &Graph,
    outputs: &[u32],
    meter: &mut Meter,
) -> Result<Vec<u32>, Error> {
    let labels = graph
        .items()
        .iter()
        .map(|edge| edge.class + 1)
        .max()
        .unwrap_or(0);
    let factors: Vec<u64> = (0..labels).map(|label| mix(1, label.into()) | 1).collect();
    let (mut prints, mut next) = (vec![0_u64; graph.len()], vec![0_u64; graph.len()]);
    for _ in 0..graph.len().ilog2() + 3 {
        meter.tick()?;
        let round = |(chunk, hashes): (usize, &mut [u64])| {
            for (hash, state) in hashes.iter_mut().zip(chunk * CHUNK..) {
                // Zero is kept by each step, so an edge to a dead state counts as no edge.
                let terms = graph[state as u32]
                    .iter()
                    .map(|e| scramble(prints[e.target as usize], factors[e.class as usize]));
                *hash = terms.fold(u64::from(outputs[state]), u64::wrapping_add);
            }
        };
        if graph.len() > CHUNK {
            next.par_chunks_mut(CHUNK).enumerate().for_each(round);
        } else {
            round((0, &mut next));
        }
        std::mem::swap(&mut prints, &mut next);
    }
    drop(next);
    let mut firsts: HashTable<u32> = HashTable::with_capacity(graph.len());
    let spread = |state: &u32| mix(prints[*state as usize], 0);
    let leader = |(&print, state): (&u64, u32)| match print {
        0 => NONE,
        _ => *firsts
            .entry(
                spread(&state),
                |&first| prints[first as usize] == print,
                spread,
            )
            .or_insert(state)
            .get(),
    };
    Ok(prints.iter().zip(0..).map(leader).collect())
}

#[inline]
fn scramble(hash: u64, factor: u64) -> u64 {
    let product = u128::from(hash) * u128::from(factor);
    (product >> 64) as u64 ^ product as u64
}

/// Whether each state has its leader's output, and its successors' leaders.
pub(super) fn is_stable(graph: &Graph, outputs: &[u32], leaders: &[u32]) -> bool {
    let successors = |state: u32| {
        graph[state]
            .iter()
            .map(|edge| (edge.class, leaders[edge.target as usize]))
            .filter(|next| next.1 != NONE)
    };
    leaders
        .iter()
        .zip(0_u32..)
        .all(|(&leader, state)| match leader {
            NONE => outputs[state as usize] == 0 && successors(state).next().is_none(),
            _ if leader == state => true,
            _ => {
                outputs[state as usize] == outputs[leader as usize]
                    && successors(state).eq(successors(leader))
            }
        })
}
