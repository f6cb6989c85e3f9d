//! The result of a search, as its caller sees it.

use semiring_core::{Notation, Semiring};
use series::{Limit, Wfa};

use crate::incumbent::Incumbent;
use crate::{Certificate, Proof, Shape};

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
