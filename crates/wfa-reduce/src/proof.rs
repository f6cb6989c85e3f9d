//! Why a lower bound holds, and for which automata.

use std::fmt;

use semiring_core::Semiring;
use series::Wfa;

/// Why a lower bound holds.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Proof {
    /// Split words of which no state can serve two. [`verify`](crate::verify) checks it.
    FoolingSet,
    /// The SAT solver found that no fewer states of U_A accept the series.
    Solver,
    /// The rank of the table of all weights `A(uv)`. The certificate has a witness of it, unless a
    /// limit came first. Outside the numbers, only that it is not zero.
    Rank,
}

/// The name that a certificate uses: `fooling-set`, `solver` or `rank`.
impl fmt::Display for Proof {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(match self {
            Self::FoolingSet => "fooling-set",
            Self::Solver => "solver",
            Self::Rank => "rank",
        })
    }
}

/// The automata that a lower bound speaks of.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Shape {
    /// All automata over the semiring.
    Any,
    /// Those whose initial weights and transitions all weigh one, so that only their final weights
    /// vary.
    FinalWeights,
}

impl Shape {
    /// Whether `automaton` has this shape.
    ///
    /// ```
    /// # use {semiring_core::Tropical, series::Wfa, wfa_reduce::Shape};
    /// let costs = Wfa::from_transitions(Tropical, [(0, 0)], [(0, "a", 1, 3)], [(1, 0)])?;
    /// assert!(Shape::Any.includes(&costs) && !Shape::FinalWeights.includes(&costs));
    /// # Ok::<(), series::Error>(())
    /// ```
    pub fn includes<S: Semiring>(self, automaton: &Wfa<S>) -> bool {
        self == Self::Any || automaton.has_only_final_weights()
    }
}

/// The name that a certificate uses: `any` or `final-weights`.
impl fmt::Display for Shape {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(match self {
            Self::Any => "any",
            Self::FinalWeights => "final-weights",
        })
    }
}
