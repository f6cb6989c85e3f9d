//! Simulation: a cheap, sufficient test that one state's future is at most another's.
//!
//! A relation is a *simulation* if, whenever it relates `p` to `q`, each transition of `p` is
//! answered by a transition of `q` on the same class, into a related state. The greatest one is
//! found by refinement, after Henzinger, Henzinger and Kopke (1995). Each state has a row of bits
//! for the states that may still simulate it. When a row shrinks, a predecessor keeps only those
//! states that can step into what is left. No pair of the greatest simulation is ever removed, and
//! when no row changes, what remains is a simulation.
//!
//! ```
//! use wfa_kernel::bits::{BitMatrix, BitRow};
//! use wfa_kernel::simulation::Refinement;
//! use wfa_kernel::{ClassId, Edge, Graph, StateId, Stopped};
//!
//! // State 0 can read for ever, state 1 one letter, and state 2 none.
//! let edge = |target| Edge { class: ClassId::new(0), target: StateId::new(target) };
//! let graph = Graph::group(3, [(0.into(), edge(0)), (1.into(), edge(2))].into_iter());
//! let entering = graph.reversed();
//!
//! let mut above = BitMatrix::from_rows(3, [[0b111]; 3]);
//! Refinement::new(&graph, &entering, &entering).run::<Stopped>(&mut above, |_| Ok(()))?;
//! assert!(above[0].members().eq([0]) && above[1].members().eq([0, 1]));
//! # Ok::<(), Stopped>(())
//! ```

use std::collections::VecDeque;

use crate::bits::{BitMatrix, BitRow, set_of};
use crate::{ClassId, Graph, StateId};

/// The work of one call of [`Preimages::load`], and what each state and edge adds to it, in steps
/// of about a nanosecond.
const STEPS_PER_SET: usize = 32;
const STEPS_PER_STATE: usize = 4;
const STEPS_PER_EDGE: usize = 2;
/// The work of asking a [`Condition`] about one pair.
const STEPS_PER_PAIR: usize = 32;

/// A further demand on related states, such as one on the weights of their transitions. It is given
/// the relation so far, the simulated state and the simulating one.
pub type Condition<'a> = &'a mut dyn FnMut(&BitMatrix, StateId, StateId) -> bool;

/// The search for a simulation of the states of one graph by those of another, or of the same.
pub struct Refinement<'a> {
    simulated: &'a Graph,
    simulated_entering: &'a Graph,
    preimages: Preimages<'a>,
    condition: Option<Condition<'a>>,
}

impl<'a> Refinement<'a> {
    /// The search on the `simulated` graph. The other two arguments are the
    /// [reversals](Graph::reversed) of that graph and of the simulating one.
    pub fn new(
        simulated: &'a Graph,
        simulated_entering: &'a Graph,
        simulating_entering: &'a Graph,
    ) -> Self {
        let classes = simulated
            .class_count()
            .max(simulating_entering.class_count());
        Self {
            simulated,
            simulated_entering,
            preimages: Preimages::new(simulating_entering, classes),
            condition: None,
        }
    }

    /// Also removes the pairs that fail `condition`. It may read only the rows of the simulated
    /// state's successors, and is asked again whenever one of those shrinks.
    #[must_use]
    pub fn with_condition(self, condition: Condition<'a>) -> Self {
        Self {
            condition: Some(condition),
            ..self
        }
    }

    /// Removes pairs from `above` until it is a simulation. It has a row for each simulated state,
    /// and a column for each simulating one. It should start as the pairs whose final weights are
    /// in order.
    ///
    /// `spend` is told of the work as it is done, in steps of about a nanosecond.
    ///
    /// # Errors
    ///
    /// The first that `spend` returns. The relation then has pairs that it should not have.
    pub fn run<E>(
        mut self,
        above: &mut BitMatrix,
        mut spend: impl FnMut(usize) -> Result<(), E>,
    ) -> Result<(), E> {
        // A state can simulate another only if it reads all the classes that the other reads.
        self.preimages.load(&above.full_row());
        for state in self.simulated.ids() {
            for on_class in self.simulated[state].chunk_by(|a, b| a.class == b.class) {
                above[state.index()].intersect(self.preimages.on(on_class[0].class));
            }
            spend(above.words())?;
        }

        // Successors come first, so most states are visited once.
        let mut queue = VecDeque::from(self.simulated.components().items().to_vec());
        let mut is_queued = vec![true; self.simulated.len()];
        // Whether a state's row has lost a pair since the state was last visited.
        let mut has_shrunk = vec![false; self.simulated.len()];
        while let Some(state) = queue.pop_front() {
            is_queued[state] = false;
            if let Some(condition) = &mut self.condition {
                let partners = above[state.index()].to_vec();
                for partner in partners.members() {
                    spend(STEPS_PER_PAIR)?;
                    if !condition(above, state, StateId::new(partner)) {
                        above[state.index()].flip(partner);
                        has_shrunk[state] = true;
                    }
                }
            }
            let must_ask_again = self.condition.is_some() && has_shrunk[state];
            has_shrunk[state] = false;

            spend(self.preimages.load(&above[state.index()]))?;
            for edge in &self.simulated_entering[state] {
                let source = edge.target;
                let able = self.preimages.on(edge.class);
                if !above[source.index()].is_within(able) {
                    above[source.index()].intersect(able);
                    has_shrunk[source] = true;
                }
                if (has_shrunk[source] || must_ask_again) && !is_queued[source] {
                    is_queued[source] = true;
                    queue.push_back(source);
                }
            }
        }
        Ok(())
    }
}

/// For each class, the states from which it leads into one set. It is loaded with one set after
/// another, to spare allocations.
#[derive(Debug)]
pub struct Preimages<'a> {
    entering: &'a Graph,
    sets: BitMatrix,
    /// The classes whose preimage is not empty.
    used: Vec<u64>,
}

impl<'a> Preimages<'a> {
    /// The preimages of the empty set on this many classes, in the graph whose
    /// [reversal](Graph::reversed) is `entering`.
    pub fn new(entering: &'a Graph, classes: usize) -> Self {
        Self {
            entering,
            sets: BitMatrix::blank(classes, entering.len()),
            used: set_of(classes, []),
        }
    }

    /// Replaces the preimages with those of `set`, and returns the work in steps of about a
    /// nanosecond.
    pub fn load(&mut self, set: &[u64]) -> usize {
        for class in self.used.members() {
            self.sets[class].fill(0);
        }
        self.used.fill(0);
        let mut work = STEPS_PER_SET + set.len();
        for state in set.members() {
            let edges = &self.entering[StateId::new(state)];
            work += STEPS_PER_STATE + STEPS_PER_EDGE * edges.len();
            for edge in edges {
                self.sets[edge.class.index()].put(edge.target.index());
                self.used.put(edge.class.index());
            }
        }
        work
    }

    /// The states from which `class` leads into the set.
    #[inline]
    pub fn on(&self, class: ClassId) -> &[u64] {
        &self.sets[class.index()]
    }

    /// The classes whose preimage is not empty, in order.
    pub fn classes(&self) -> impl Iterator<Item = ClassId> {
        self.used.members().map(ClassId::new)
    }
}
