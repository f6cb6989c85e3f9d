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
const CHUNK_EDGES: usize = 1 << 15;
/// With more classes than this, the loop over one state's edges is long enough.
const MOST_COLUMNS: usize = 8;
/// The blocks are counted after rounds that have followed this many edges for each state, so that
/// counting is a small part of the work.
const EDGES_PER_COUNT: usize = 8;
/// The rounds end once the number of blocks grows by less than this factor a round.
const LEAST_GROWTH: f64 = 1.04;
/// Hopcroft's method takes about as long for a state as the rounds do to follow this many edges. So
/// they end then at the latest, and never cost much more than they could save.
const MOST_EDGES_PER_STATE: usize = 384;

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

/// A hash of each state's future, which is zero if it shows no final state.
fn hash_futures(graph: &Graph, outputs: &[Code], meter: &mut Meter) -> Result<Vec<u64>, Stopped> {
    let states = graph.len();
    let round = Round::new(graph, outputs);
    let degree = graph.items().len().div_ceil(states).max(1);
    let chunk_states = CHUNK_EDGES.div_ceil(degree);
    let rounds_per_count = EDGES_PER_COUNT.div_ceil(degree);

    // The last hash stays zero, as that of the state to which the missing edges lead.
    let mut hashes: Vec<u64> = outputs.iter().map(|&output| seed(output)).collect();
    hashes.push(0);
    let mut next = vec![0_u64; states + 1];
    let mut blocks = 0.0;
    for _ in 0..MOST_EDGES_PER_STATE.div_ceil(degree * rounds_per_count) {
        for _ in 0..rounds_per_count {
            meter.tick()?;
            if states > chunk_states {
                let chunks = next[..states].par_chunks_mut(chunk_states).enumerate();
                chunks.for_each(|(chunk, next)| round.run(chunk * chunk_states, &hashes, next));
            } else {
                round.run(0, &hashes, &mut next[..states]);
            }
            std::mem::swap(&mut hashes, &mut next);
        }
        let earlier = std::mem::replace(&mut blocks, count_roughly(&hashes[..states]));
        let enough = earlier * LEAST_GROWTH.powi(rounds_per_count as i32);
        if blocks < enough || blocks * LEAST_GROWTH > states as f64 {
            break;
        }
    }
    Ok(hashes)
}

/// A round hashes each state's output together with the last round's hashes of its successors.
struct Round<'a> {
    graph: &'a Graph,
    outputs: &'a [Code],
    /// What a successor's hash is multiplied by, for each class. A product keeps zero, so an edge to
    /// a dead state counts as no edge.
    factors: Vec<u64>,
    /// The [`columns`] of a graph that has few classes and few missing edges.
    columns: Option<Vec<u32>>,
}

impl<'a> Round<'a> {
    fn new(graph: &'a Graph, outputs: &'a [Code]) -> Self {
        let classes = graph.class_count();
        let is_dense = classes <= MOST_COLUMNS && classes * graph.len() <= 2 * graph.items().len();
        Self {
            graph,
            outputs,
            factors: (0..classes as u64).map(|class| mix(1, class) | 1).collect(),
            columns: is_dense.then(|| columns(graph, classes)),
        }
    }

    /// Fills `next` with the new hashes of the states from `first` on.
    fn run(&self, first: usize, hashes: &[u64], next: &mut [u64]) {
        for (hash, output) in next.iter_mut().zip(&self.outputs[first..]) {
            *hash = seed(*output);
        }
        if let Some(columns) = &self.columns {
            for (targets, &factor) in columns.chunks(self.graph.len()).zip(&self.factors) {
                for (hash, &target) in next.iter_mut().zip(&targets[first..]) {
                    *hash = hash.wrapping_add(folded_product(hashes[target as usize], factor));
                }
            }
            return;
        }
        for (hash, state) in next.iter_mut().zip(first..) {
            let edges = self.graph[StateId::new(state)].iter();
            let terms =
                edges.map(|edge| folded_product(hashes[edge.target], self.factors[edge.class]));
            *hash = terms.fold(*hash, u64::wrapping_add);
        }
    }
}

/// The hash of an output, which is zero for zero. If one were hashed to one, the words `ab` and `ba`
/// would get the same product of two factors.
#[inline]
fn seed(output: Code) -> u64 {
    const FACTOR: u64 = 0xd6e8_feb8_6659_fd93;
    (output.index() as u64).wrapping_mul(FACTOR)
}

/// The targets of a graph on each class in turn, where a missing edge leads one past the last state.
///
/// A loop over one state's few edges costs more than its body, and a loop over a column does not.
fn columns(graph: &Graph, classes: usize) -> Vec<u32> {
    let mut targets = vec![graph.len() as u32; classes * graph.len()];
    for (state, edges) in graph.iter().enumerate() {
        for edge in edges {
            targets[edge.class.index() * graph.len() + state] = edge.target.into();
        }
    }
    targets
}

/// An estimate of the number of distinct hashes, by linear counting: each sets one bit of a row.
fn count_roughly(hashes: &[u64]) -> f64 {
    let bits = (4 * hashes.len()).next_power_of_two().max(WORD_BITS);
    let mut row = vec![0_u64; bits / WORD_BITS];
    for &hash in hashes {
        row.put(spread(hash) & (bits - 1));
    }
    -(bits as f64) * (1.0 - row.size() as f64 / bits as f64).ln()
}

#[inline]
fn spread(hash: u64) -> usize {
    mix(hash, 0) as usize
}
