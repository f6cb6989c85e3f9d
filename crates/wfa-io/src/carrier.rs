//! The automata that readers build and writers take.

/// An automaton over a semiring that is chosen at run time.
pub(crate) type Automaton = series::Wfa<semiring_core::Dynamic>;
