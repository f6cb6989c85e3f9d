//! The tables behind every automaton, in plain integers.

mod arithmetic;
mod classes;
mod draft;
mod graph;
mod interner;
mod lists;
mod outputs;
mod word_tree;

pub use arithmetic::Arithmetic;
pub use classes::Classes;
pub use draft::Draft;
pub use graph::{Edge, Graph, NONE};
pub use interner::{Interner, Palette, mix};
pub use lists::Lists;
pub use outputs::Outputs;
pub use word_tree::WordTree;
