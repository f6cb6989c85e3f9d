//! The breadth-first search behind every construction of a deterministic table.
//!
//! A state is known by its *key*, a list of words that encodes, say, a subset or a vector. States
//! are numbered as they are found, so those that have no edges yet are the queue. Successors are
//! looked up a batch at a time, which overlaps the waits for memory and changes no number.

mod rounds;

pub(crate) use rounds::Rounds;

use crate::interner::LOOKUPS_AT_ONCE;
use crate::{ClassId, Code, Edge, Graph, Interner, Limit, Lists, Meter, StateId, Stopped, pack};

/// The successors that [`explore`] has been told of, each as a class and a key.
#[derive(Debug, Default)]
pub struct Successors {
    keys: Lists<u64>,
    classes: Vec<ClassId>,
}

impl Successors {
    /// Adds a word to the key of the next successor.
    #[inline]
    pub fn push(&mut self, word: u64) {
        self.keys.push(word);
    }

    #[inline]
    pub(crate) fn push_all(&mut self, words: impl Iterator<Item = u64>) {
        self.keys.push_all(words);
    }

    /// Ends that key, as the successor on `class`. A state's classes must come in order.
    #[inline]
    pub fn close(&mut self, class: ClassId) {
        self.keys.close();
        self.classes.push(class);
    }

    /// Adds a successor whose key is a vector, with each entry [`pack`]ed into a word.
    #[inline]
    pub fn push_vector(&mut self, class: ClassId, vector: &[(StateId, Code)]) {
        for &(state, weight) in vector {
            self.push(pack(state, weight));
        }
        self.close(class);
    }

    /// The class and the key of each successor.
    pub(crate) fn iter(&self) -> impl Iterator<Item = (ClassId, &[u64])> {
        self.classes.iter().copied().zip(self.keys.iter())
    }

    pub(crate) fn clear(&mut self) {
        self.keys.clear();
        self.classes.clear();
    }
}

/// Numbers every key that `expand` reaches from `start`, and returns the edges and the keys.
///
/// `expand` sees each key once, in the order of their numbers, and lists its successors in the
/// order of their classes. It returns the memory that it holds itself. The [crate's
/// example](crate) shows a call.
///
/// # Errors
///
/// [`Stopped`], or what `expand` returns.
pub fn explore<E: From<Stopped>>(
    start: &[u64],
    meter: &mut Meter,
    mut expand: impl FnMut(&[u64], &mut Successors) -> Result<usize, E>,
) -> Result<(Graph, Interner<StateId>), E> {
    let mut exploration = Exploration::new(start);
    while !exploration.is_done() {
        exploration.advance(meter, &mut expand)?;
    }
    Ok((exploration.graph, exploration.states))
}

/// The state of [`explore`], for callers that pause it.
#[derive(Debug)]
pub(crate) struct Exploration {
    pub(crate) graph: Graph,
    states: Interner<StateId>,
    batch: Successors,
    /// For each state of the batch, where its successors end.
    ends: Vec<usize>,
    targets: Vec<u32>,
}

impl Exploration {
    pub(crate) fn new(start: &[u64]) -> Self {
        let mut states = Interner::default();
        states.intern(start);
        Self {
            graph: Graph::default(),
            states,
            batch: Successors::default(),
            ends: Vec::new(),
            targets: Vec::new(),
        }
    }

    #[inline]
    pub(crate) fn key(&self, state: StateId) -> &[u64] {
        &self.states.keys()[state]
    }

    fn queue_length(&self) -> usize {
        self.states.len() - self.graph.len()
    }

    pub(crate) fn is_done(&self) -> bool {
        self.queue_length() == 0
    }

    pub(crate) fn bytes(&self) -> usize {
        self.states.bytes() + self.graph.bytes()
    }

    /// Expands one batch of states.
    #[inline]
    pub(crate) fn advance<E: From<Stopped>>(
        &mut self,
        meter: &mut Meter,
        mut expand: impl FnMut(&[u64], &mut Successors) -> Result<usize, E>,
    ) -> Result<(), E> {
        let Self {
            graph,
            states,
            batch,
            ends,
            targets,
        } = self;
        for state in graph.len()..states.len().min(graph.len() + LOOKUPS_AT_ONCE) {
            let held = expand(&states.keys()[StateId::new(state)], batch)?;
            meter.check(states.len(), held + states.bytes() + graph.bytes())?;
            ends.push(batch.classes.len());
            if batch.classes.len() >= LOOKUPS_AT_ONCE {
                break;
            }
        }
        check_room(states, batch.classes.len(), meter)?;
        states.intern_all(&batch.keys, targets);
        let edge = |at: usize| Edge {
            class: batch.classes[at],
            target: targets[at].into(),
        };
        let mut start = 0;
        for end in ends.drain(..) {
            graph.push_list((start..end).map(edge));
            start = end;
        }
        batch.clear();
        Ok(())
    }
}

/// Fails if this many more states could outgrow the numbers.
fn check_room(states: &Interner<StateId>, more: usize, meter: &Meter) -> Result<(), Stopped> {
    if states.len() + more >= StateId::NONE.index() {
        return Err(meter.stopped(Limit::States(states.len())));
    }
    Ok(())
}
