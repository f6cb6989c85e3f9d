//! Determinization on the way to the minimal automaton, by whichever route ends first.
//!
//! Millions of subsets can stand for a few hundred states of the minimal automaton, and no one way
//! round that suits all automata. So the [`Route`]s take turns on the threads of the pool. Their
//! tables differ, but a [`Partition`](crate::Partition) makes the same automaton of each.
//!
//! Whether a route stays within the limits on states and memory depends only on the automaton. So
//! the clock and the threads decide which route wins, but not whether one does.
//!
//! ```
//! use wfa_kernel::routes::{Nfa, Route, determinize};
//! use wfa_kernel::{ClassId, Code, Edge, Graph, Limits, StateId};
//!
//! // State 0 loops, and also leads to the final state 1.
//! let edges = [0, 1].map(|target| Edge { class: ClassId::new(0), target: target.into() });
//! let graph = Graph::group(2, edges.into_iter().map(|edge| (StateId::START, edge)));
//! let nfa = Nfa::new(graph, vec![StateId::START], vec![Code::ZERO, Code::ONE]);
//! let (_, outputs) = determinize(&nfa, &|_| Code::ONE, &Route::ALL, &Limits::default())?;
//! assert_eq!(outputs, [Code::ZERO, Code::ONE]);
//! # Ok::<(), wfa_kernel::Stopped>(())
//! ```

mod attempt;
mod intervals;
mod merging;
mod nfa;
mod preorder;
mod race;
mod sets;

pub use nfa::{Nfa, Sum};
pub use race::determinize;

use crate::{Code, Graph};

/// A way to a deterministic table.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Route {
    /// The subset construction. It is the quickest for each state, and wins unless most subsets
    /// have the same future as another. If it runs for long, it starts again with each set closed
    /// under a simulation.
    Subsets,
    /// The subset construction that merges the states with one future as it goes, and takes a
    /// simulation into account if it runs for long.
    Merging,
    /// Brzozowski's method: the minimal automaton of the reversal is found by merging, and the
    /// subsets of its own reversal then all have different futures.
    Reversal,
}

impl Route {
    /// Every route.
    pub const ALL: [Self; 3] = [Self::Subsets, Self::Merging, Self::Reversal];
}

/// A deterministic graph that starts in state 0, and the output of each state.
pub type Table = (Graph, Vec<Code>);

/// The task that errors and reports of progress name.
const TASK: &str = "determinization";
