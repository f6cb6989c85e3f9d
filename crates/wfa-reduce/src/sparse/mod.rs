//! The methods on the sparse, weighted table of a series, for any commutative and idempotent
//! semiring.
//!
//! A row of the table is the vector of an automaton after a prefix, and a column is the vector
//! before a suffix. Their product is the weight of the word. Only the prime rows and columns are
//! listed, and only the entries that are not zero are kept. So time and memory follow those
//! entries, and not the square of the states.
//!
//! - [`rows`] lists the prime rows, with the help of [`span`] and [`successors`].
//! - [`shrink`] looks for fewer states, by [`residual`] automata and by [`regroup`]ing their arcs
//!   into a [`cover`]. [`thin`](mod@thin) looks for fewer transitions.
//! - [`bound`] looks for a fooling set among some [`cells`], whose [`rivals`] are found through
//!   their [`crossings`].

mod bound;
mod cells;
mod cover;
mod crossings;
mod regroup;
mod residual;
mod rivals;
mod rows;
mod shrink;
mod span;
mod successors;
mod thin;

use semiring_core::Exact;

pub(crate) use self::thin::thin;
use crate::portfolio::Methods;
use crate::residuation::Residuation;

/// The search for a smaller automaton and the search for a greater bound, for an automaton of
/// `states` states.
pub(crate) fn methods<'a, S: Exact + 'a>(order: &Residuation<S>, states: usize) -> Methods<'a, S> {
    vec![
        Box::new(shrink::Shrink::new(order, states)),
        Box::new(bound::Bound::new(order, states)),
    ]
}
