//! The parts of algorithms on weighted automata that know no semiring.
//!
//! Use this crate to write an algorithm of your own. It holds the tables and the tuned loops that
//! the crates above it are built from. They see only small integers and rows of bits, so generic
//! code has only to encode its weights and to decode the result.
//!
//! | To | Use |
//! |---|---|
//! | number states, classes of letters and weights | [`StateId`], [`ClassId`], [`Code`] |
//! | hold transitions, and walk them | [`Graph`], which is [`Lists`] of [`Edge`]s |
//! | number distinct things | [`Interner`], [`Palette`] |
//! | hold sets and relations | [`bits`] |
//! | hold the words of a search | [`WordTree`] |
//! | compute with weights by their codes | [`Arithmetic`], [`CodedAutomaton`], [`Stepper`] |
//! | stop at a limit | [`Limits`], [`Meter`] |
//! | search on the side, within counted steps | [`Checkpoints`], [`Budget`] |
//! | list cycles that stand for all | [`lassos`] |
//! | build a deterministic table | [`explore`], [`Subsets`] |
//! | determinize where the subsets explode | [`routes`] |
//! | merge its equivalent states | [`Partition`] |
//! | compare states without determinizing | [`simulation`] |
//! | list the maximal rectangles of a table | [`concepts`] |
//!
//! ```
//! use wfa_kernel::{ClassId, Code, Limits, Meter, Partition, Stopped, explore};
//!
//! // A counter modulo 6, whose output says whether the count is even.
//! let mut meter = Meter::new(&Limits::default(), "counting");
//! let mut outputs = Vec::new();
//! let (graph, _) = explore::<Stopped>(&[0], &mut meter, |key, successors| {
//!     outputs.push(if key[0] % 2 == 0 { Code::ONE } else { Code::ZERO });
//!     successors.push((key[0] + 1) % 6);
//!     successors.close(ClassId::new(0));
//!     Ok(0)
//! })?;
//!
//! let partition = Partition::new(&graph, &outputs, &mut meter)?;
//! let (minimal, _) = partition.quotient(&graph, None, &mut meter)?;
//! assert_eq!((graph.len(), minimal.len()), (6, 2));
//! # Ok::<(), Stopped>(())
//! ```
//!
//! # Conventions
//!
//! - **Indices** are not checked against the table that they came from. As with a slice, one that
//!   is out of range panics.
//! - **Limits.** Whatever can grow takes a [`Meter`], and gives its whole result or [`Stopped`].
//! - **Threads.** Parallel work runs in the current [rayon](https://docs.rs/rayon) pool.

mod arithmetic;
pub mod bits;
mod budget;
mod coded;
pub mod concepts;
mod explore;
mod graph;
mod index;
mod interner;
mod keys;
mod lassos;
mod limits;
mod lists;
mod meter;
mod palette;
mod partition;
pub mod routes;
pub mod simulation;
mod subsets;
mod word_tree;

pub use arithmetic::{Algebra, Arithmetic, Operation};
pub use budget::{Budget, Checkpoints};
pub use coded::{CodedAutomaton, Stepper};
pub use explore::{Successors, explore};
pub use graph::{Edge, Graph};
pub use index::{ClassId, Code, Id, NONE, StateId};
pub use interner::Interner;
pub use keys::{mix, pack, unpack};
pub use lassos::{Lasso, lassos};
pub use limits::{Limit, Limits, Progress};
pub use lists::Lists;
pub use meter::{Meter, Stopped};
pub use palette::Palette;
pub use partition::Partition;
pub use subsets::{FinalStates, Subsets};
pub use word_tree::WordTree;
