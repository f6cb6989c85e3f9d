//! The methods for automata with weights.

mod factors;
mod final_weights;
mod images;
mod labelled;
mod linear;
mod nonzero;
mod pushing;
mod short_words;

use itertools::Itertools;
use semiring_core::Semiring;
use series::storage::Vector;

pub(crate) use self::factors::reduce_by_factors;
pub(crate) use self::final_weights::Marked;
pub(crate) use self::images::{Image, Images, thresholds};
pub(crate) use self::labelled::Labelled;
pub(crate) use self::linear::reduce_by_rank;
pub(crate) use self::nonzero::has_weight;
pub(crate) use self::pushing::{End, push_and_merge, pushed};
pub(crate) use self::short_words::{MOST_SHORT_WORDS, ShortWords};

/// The weight of a word, from the vectors after its prefix and before its suffix.
fn scalar_product<S: Semiring>(
    semiring: &S,
    row: &Vector<S::Elem>,
    column: &Vector<S::Elem>,
) -> S::Elem {
    let states = row.iter().merge_join_by(column, |(a, _), (b, _)| a.cmp(b));
    let shared = states.filter_map(|state| state.both());
    semiring.sum(shared.map(|((_, in_row), (_, in_column))| semiring.mul(in_row, in_column)))
}
