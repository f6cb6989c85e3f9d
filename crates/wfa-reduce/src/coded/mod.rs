//! Weights, vectors and automata as small numbers. The methods on them are compiled once for all
//! semirings, and only encoding and decoding are generic.

pub(crate) mod automaton;
pub(crate) mod vector;
pub(crate) mod weights;
