//! The breadth-first search behind every construction of a deterministic table.

use crate::Error;
use crate::limits::{Limit, Meter};
use crate::storage::{Edge, Graph, Interner, Lists, NONE};

/// The successors of a batch of states, each as a class and a key.
#[derive(Debug, Default)]
pub struct Successors {
    keys: Lists<u64>,
    classes: Vec<u32>,
}

impl Successors {
    /// Adds a word to the key of the next successor.
    #[inline]
    pub fn push(&mut self, word: u64) {
        self.keys.push(word);
    }

    /// Ends that key. A state's classes must come in order.
    #[inline]
    pub fn close(&mut self, class: u32) {
        self.keys.close();
        self.classes.push(class);
    }
}

/// Numbers every key that `expand` reaches from `start`, and returns the edges and the keys.
///
/// `expand` sees each key once, in the order of their numbers, and lists its successors in the
/// order of the graph's edges. It returns the memory that it holds itself.
///
/// # Errors
///
/// [`Error::Limit`], or what `expand` returns.
pub fn explore(
    start: &[u64],
    meter: &mut Meter,
    mut expand: impl FnMut(&[u64], &mut Successors) -> Result<usize, Error>,
) -> Result<(Graph, Interner), Error> {
    /// Enough lookups at once to hide the latency of memory.
    const BATCH: usize = 128;
    let (mut graph, mut states) = (Graph::default(), Interner::default());
    let (mut batch, mut ends, mut targets) = (Successors::default(), Vec::new(), Vec::new());
    states.intern(start);
    while graph.len() < states.len() {
        for state in graph.len()..states.len().min(graph.len() + BATCH) {
            let held = expand(&states.keys()[state as u32], &mut batch)?;
            meter.check(states.len(), held + states.bytes() + graph.bytes())?;
            ends.push(batch.classes.len());
            if batch.classes.len() >= BATCH {
                break;
            }
        }
        if states.len() + batch.classes.len() >= NONE as usize {
            return Err(meter.stopped(Limit::States(states.len())));
        }
        states.intern_all(&batch.keys, &mut targets);
        let mut first = 0;
        for end in ends.drain(..) {
            graph.push_list((first..end).map(|at| Edge {
                class: batch.classes[at],
                target: targets[at],
            }));
            first = end;
        }
        batch.keys.clear();
        batch.classes.clear();
    }
    Ok((graph, states))
}

/// Two numbers as one word of a key.
#[inline]
pub fn pack(high: u32, low: u32) -> u64 {
    u64::from(high) << 32 | u64::from(low)
}

/// The inverse of [`pack`].
#[inline]
pub fn unpack(word: u64) -> (u32, u32) {
    ((word >> 32) as u32, word as u32)
}

/// The places of the ones in `word`, from the lowest.
#[inline]
pub fn ones(mut word: u64) -> impl Iterator<Item = usize> + Clone {
    std::iter::from_fn(move || {
        let place = (word != 0).then(|| word.trailing_zeros() as usize);
        word &= word.wrapping_sub(1);
        place
    })
}
