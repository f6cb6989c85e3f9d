//! The methods for automata with weights.

mod factors;
mod final_weights;
mod images;
mod labelled;
mod linear;
mod nonzero;
mod pushing;

pub(crate) use factors::reduce_by_factors;
pub(crate) use final_weights::Marked;
pub(crate) use images::{Image, Images, thresholds};
pub(crate) use labelled::Labelled;
pub(crate) use linear::reduce_by_rank;
pub(crate) use nonzero::has_weight;
pub(crate) use pushing::{End, push_and_merge, pushed};
