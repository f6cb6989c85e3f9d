use std::fmt;

use semiring_core::{Notation, Semiring};
use series::{Limit, Wfa};

use crate::Certificate;
use crate::certificate::Member;
use crate::standing::{Split, Standing};

/// Why a lower bound holds.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Proof {
    /// Split words of which no state can serve two. [`verify`](crate::verify) checks it.
    FoolingSet,
    /// The SAT solver found that no fewer states of U_A accept the series.
    Solver,
    /// The rank of the table of all weights `A(uv)`. Outside the numbers, only that it is not zero.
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

/// The smallest automaton that was found, and a bound on the smallest there is.
#[derive(Clone, Debug)]
pub struct Reduction<S: Semiring> {
    pub(crate) standing: Standing<S>,
    pub(crate) stopped_by: Option<Limit>,
}

impl<S: Semiring> Reduction<S> {
    /// A trim automaton with the input's series and alphabet, and no more states.
    pub fn automaton(&self) -> &Wfa<S> {
        &self.standing.best
    }

    /// The [`automaton`](Self::automaton), by value.
    pub fn into_automaton(self) -> Wfa<S> {
        self.standing.best
    }

    /// No automaton of the series over this semiring has fewer states.
    pub fn lower_bound(&self) -> usize {
        self.standing.bound
    }

    /// Where the lower bound comes from.
    pub fn proof(&self) -> Proof {
        self.standing.proof
    }

    /// Whether the automaton meets the lower bound.
    pub fn is_proven_minimal(&self) -> bool {
        self.standing.is_settled()
    }

    /// The time limit or the cancellation that cut the search short. With `None`, the automaton is proven
    /// minimal or no method had more to try, and another run gives the same result.
    pub fn stopped_by(&self) -> Option<Limit> {
        self.stopped_by
    }

    /// The lower bound with the largest fooling set found, which may be smaller.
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
        let (s, classes) = (self.automaton().semiring(), self.automaton().classes());
        let names = |word: &[u32]| {
            word.iter().map(|&class| classes.alphabet().name(classes.first(class)).into_owned()).collect()
        };
        let member = |split: &Split<S::Elem>| Member {
            prefix: names(&split.prefix),
            suffix: names(&split.suffix),
            weight: s.format(&split.weight),
        };
        let members = self.standing.fooling.iter().map(member).collect();
        Certificate { semiring: s.name(), lower_bound: self.lower_bound(), proof: self.proof(), members }
    }
}
