//! The parts of a [`Wfa`](crate::Wfa), for algorithms that work on classes of letters.
//!
//! Read an automaton with [`Wfa::arcs`](crate::Wfa::arcs) and the methods beside it, and build the
//! result with a [`Draft`]. Unlike a [`Builder`](crate::Builder), these do not check that a weight
//! belongs to its semiring, and an index that is out of range panics.

mod classes;
mod draft;
mod merging;
mod outputs;
mod vector;

pub use classes::{Classes, Decision};
pub use draft::Draft;
pub(crate) use draft::PEAK_FACTOR;
pub use outputs::Outputs;
pub use vector::{Vector, collect_vector};
