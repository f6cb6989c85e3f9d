//! The breadth-first search on several threads.
//!
//! In each *round* the threads share the next states of the queue. They find the successors, and
//! look their keys up in a table that no one changes. Then one thread numbers the keys that were
//! not found, in order, so the numbers are the same as on one thread.
//!
//! Most keys never leave the core that made them. Handing all of them to one numbering thread
//! costs more in traffic between the caches than the other threads save.

use std::ops::Range;

use rayon::prelude::*;

use super::{Exploration, Successors, check_room};
use crate::interner::LOOKUPS_AT_ONCE;
use crate::{Edge, Graph, Interner, Lists, Meter, NONE, StateId, Stopped};

/// A round has this many parts for each thread, to even out the work.
const PARTS_PER_THREAD: usize = 2;
/// The rounds between two returns to the caller, who may want to pause.
const ROUNDS: usize = 8;
/// The keys that one part finds have at most this many words, which bounds its memory.
const MOST_WORDS: usize = 1 << 17;
/// With fewer states than this a part is not worth handing over.
const LEAST_STATES: usize = 8;
/// With more, the queue would seldom be long enough for a round.
const MOST_STATES: usize = 1 << 10;
/// With fewer edges for each state, so many keys are new that numbering them is most of the work.
const LEAST_EDGES_PER_STATE: usize = 3;
/// The threads start once the queue would fill this many parts.
const PARTS_TO_START: usize = 4;

/// What one thread finds of some states that follow each other in the queue.
#[derive(Debug)]
struct Part<Scratch> {
    scratch: Scratch,
    /// The successors that are yet to be looked up.
    successors: Successors,
    /// The edges of the states. An edge to a key that has no number leads to [`StateId::NONE`].
    edges: Vec<Edge>,
    /// For each state, where its edges end.
    ends: Vec<usize>,
    /// The keys that have no number, in the order of their edges.
    unknown: Lists<u64>,
    numbers: Vec<u32>,
}

/// The buffers of the rounds. They hold no successor between two calls.
#[derive(Debug)]
pub(crate) struct Rounds<Scratch> {
    states_per_part: usize,
    parts: Vec<Part<Scratch>>,
}

impl<Scratch: Clone + Send> Rounds<Scratch> {
    /// The buffers for states whose successors' keys have at most `words` words in all, if several
    /// threads would pay on an `exploration` with such a queue.
    pub(crate) fn if_they_pay(
        exploration: &Exploration,
        words: usize,
        scratch: &Scratch,
    ) -> Option<Self> {
        let states_per_part = (MOST_WORDS / words.max(1)).min(MOST_STATES);
        // Asking for the number of threads starts them, so that comes last.
        let pays = states_per_part >= LEAST_STATES
            && exploration.graph.items().len() >= LEAST_EDGES_PER_STATE * exploration.states.len()
            && exploration.queue_length() >= PARTS_TO_START * states_per_part
            && rayon::current_num_threads() > 1;
        pays.then(|| Self {
            states_per_part,
            parts: (0..PARTS_PER_THREAD * rayon::current_num_threads())
                .map(|_| Part::new(scratch.clone()))
                .collect(),
        })
    }

    /// Whether the queue has work for more than one thread.
    pub(crate) fn are_fed_by(&self, exploration: &Exploration) -> bool {
        exploration.queue_length() > self.states_per_part
    }

    /// Expands the states of some rounds. The caller holds `held` bytes besides.
    pub(crate) fn advance(
        &mut self,
        exploration: &mut Exploration,
        held: usize,
        meter: &mut Meter,
        expand: impl Fn(&[u64], &mut Scratch, &mut Successors) + Sync,
    ) -> Result<(), Stopped> {
        // Within the pool, handing over work wakes no sleeping thread.
        rayon::scope(|_| {
            for _ in 0..ROUNDS {
                let Exploration { graph, states, .. } = &*exploration;
                let parts = self.parts.par_iter_mut().enumerate();
                parts.for_each(|(place, part)| {
                    let first = graph.len() + place * self.states_per_part;
                    let end = states.len().min(first + self.states_per_part);
                    part.find(first..end, states, &expand);
                });
                for part in &mut self.parts {
                    check_room(&exploration.states, part.unknown.len(), meter)?;
                    part.number(&mut exploration.states, &mut exploration.graph);
                }
                meter.check_now(exploration.states.len(), held + exploration.bytes())?;
            }
            Ok(())
        })
    }
}

impl<Scratch> Part<Scratch> {
    fn new(scratch: Scratch) -> Self {
        Self {
            scratch,
            successors: Successors::default(),
            edges: Vec::new(),
            ends: Vec::new(),
            unknown: Lists::default(),
            numbers: Vec::new(),
        }
    }

    fn find(
        &mut self,
        range: Range<usize>,
        states: &Interner<StateId>,
        expand: impl Fn(&[u64], &mut Scratch, &mut Successors),
    ) {
        for state in range {
            let key = &states.keys()[StateId::new(state)];
            expand(key, &mut self.scratch, &mut self.successors);
            let pending = self.successors.classes.len();
            self.ends.push(self.edges.len() + pending);
            if pending >= LOOKUPS_AT_ONCE {
                self.look_up(states);
            }
        }
        self.look_up(states);
    }

    /// Makes edges of the pending successors.
    fn look_up(&mut self, states: &Interner<StateId>) {
        states.get_all(&self.successors.keys, &mut self.numbers);
        for ((class, key), &number) in self.successors.iter().zip(&self.numbers) {
            if number == NONE {
                self.unknown.push_list(key.iter().copied());
            }
            self.edges.push(Edge {
                class,
                target: number.into(),
            });
        }
        self.successors.clear();
    }

    /// Numbers the unknown keys, and moves the edges into `graph`.
    fn number(&mut self, states: &mut Interner<StateId>, graph: &mut Graph) {
        states.intern_all(&self.unknown, &mut self.numbers);
        self.unknown.clear();
        let mut numbers = self.numbers.iter();
        let mut start = 0;
        for end in self.ends.drain(..) {
            graph.push_list(self.edges[start..end].iter().map(|&edge| {
                if edge.target != StateId::NONE {
                    return edge;
                }
                let number = numbers.next().expect("each unknown key has one edge");
                Edge {
                    target: (*number).into(),
                    ..edge
                }
            }));
            start = end;
        }
        self.edges.clear();
    }
}
