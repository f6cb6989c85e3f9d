use std::fmt;

use semiring_core::{Notation, Semiring};
use series::{Limit, Wfa};

use crate::Certificate;
use crate::incumbent::Incumbent;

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

/// The smallest automaton that was found, and a bound on the smallest there is.
#[derive(Clone, Debug)]
pub struct Reduction<S: Semiring> {
    pub(crate) incumbent: Incumbent<S>,
    pub(crate) shape: Shape,
    pub(crate) stopped_by: Option<Limit>,
}

impl<S: Semiring> Reduction<S> {
    /// The same result in another semiring, which must have the same smallest automata.
    pub(crate) fn map<T: Semiring>(
        &self,
        semiring: T,
        map: impl Fn(&S::Elem) -> T::Elem,
    ) -> Reduction<T> {
        Reduction {
            incumbent: self.incumbent.map(semiring, map),
            shape: self.shape,
            stopped_by: self.stopped_by,
        }
    }

    /// A trim automaton with the input's series and alphabet. It has no more states than the input,
    /// if that has the [`shape`](Self::shape) that was asked for.
    pub fn automaton(&self) -> &Wfa<S> {
        &self.incumbent.best
    }

    /// The [`automaton`](Self::automaton), by value.
    pub fn into_automaton(self) -> Wfa<S> {
        self.incumbent.best
    }

    /// The automata among which the search looked, and of which the bound speaks.
    pub fn shape(&self) -> Shape {
        self.shape
    }

    /// No automaton of the series, over this semiring and of this [`shape`](Self::shape), has fewer
    /// states.
    pub fn lower_bound(&self) -> usize {
        self.incumbent.bound
    }

    /// Where the lower bound comes from.
    pub fn proof(&self) -> Proof {
        self.incumbent.proof
    }

    /// Whether the automaton meets the lower bound.
    pub fn is_proven_minimal(&self) -> bool {
        self.incumbent.is_settled()
    }

    /// The time limit or the cancellation that cut the search short. With `None`, the automaton is
    /// proven minimal or no method had more to try, and another run gives the same result.
    pub fn stopped_by(&self) -> Option<Limit> {
        self.stopped_by
    }

    /// The lower bound with the largest fooling set found, which may be smaller, and the witness of
    /// a rank.
    ///
    /// ```
    /// # use {semiring_core::Boolean, series::{Limits, Wfa}};
    /// let language = Wfa::from_words(Boolean, [("ab", true), ("bb", true)])?;
    /// let certificate = wfa_reduce::reduce(&language, &Limits::default()).certificate();
    /// assert_eq!(certificate.lower_bound(), 3);
    /// # Ok::<(), series::Error>(())
    /// ```
    pub fn certificate(&self) -> Certificate
    where
        S: Notation,
    {
        Certificate::new(&self.incumbent, self.shape)
    }
}
