//! Factorizations and the universal automaton.

mod automaton;
mod cells;
mod chain;
mod ecorche;
mod factorization;
mod factorizations;
mod shifts;
mod table;

pub use automaton::{Universal, universal};
pub use ecorche::Ecorche;
pub use factorization::Factorization;
pub use factorizations::Factorizations;
