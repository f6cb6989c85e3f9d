//! U_A by the route of Li, Wang and Li ("On Quotients of Formal Power Series").
//!
//! A *weighted state* of a DWA is a map `f: Q → l_A`, where `l_A` is the lattice of the values that
//! factors of the series can take. The route lists [all of them](states), makes them the states of
//! an [automaton] A₁, and merges those that are [equivalent](equivalence).

mod automaton;
mod equivalence;
mod states;

pub use equivalence::Equivalence;
pub use states::WeightedStates;
