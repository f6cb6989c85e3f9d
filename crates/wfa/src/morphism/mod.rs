//! Maps between the states of two automata. A map is a slice with the image of each state.

mod check;
mod error;
mod images;
mod isomorphism;
mod map;

pub use check::{
    check_isomorphism, check_morphism, check_strong_morphism, check_surjective_morphism,
};
pub use error::MorphismError;
pub use images::{morphic_image, quotient_automaton, sub_automaton};
pub use isomorphism::find_isomorphism;
pub(crate) use map::image_of;
