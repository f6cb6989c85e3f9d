//! Sums and products of polynomials.
//!
//! Each is the operation on automata, applied to the trie of the words. So alphabets are joined,
//! and operands are checked, just as they are there.

use semiring_core::Semiring;

use super::Polynomial;
use crate::{Error, Limits};

impl<S: Semiring> Polynomial<S> {
    /// The sum, word by word.
    ///
    /// # Errors
    ///
    /// [`Error::SemiringMismatch`], and the errors of [`Alphabet::union`](crate::Alphabet::union).
    ///
    /// ```
    /// # use {semiring_core::Natural, series::Polynomial};
    /// let first = Polynomial::from_words(Natural, [("a", 1), ("b", 2)])?;
    /// let second = Polynomial::from_words(Natural, [("b", 3), ("c", 4)])?;
    /// assert_eq!(first.sum(&second)?.to_string(), "<1>a + <5>b + <4>c");
    /// # Ok::<(), series::Error>(())
    /// ```
    pub fn sum(&self, other: &Self) -> Result<Self, Error> {
        self.to_wfa()
            .sum(&other.to_wfa())?
            .to_polynomial(&Limits::none())
    }

    /// The Cauchy product: each word of this followed by each word of `other`.
    ///
    /// # Errors
    ///
    /// Those of [`sum`](Self::sum), and [`Error::Limit`].
    ///
    /// ```
    /// # use {semiring_core::Natural, series::{Limits, Polynomial}};
    /// let binomial = Polynomial::from_words(Natural, [("", 1), ("a", 1)])?;
    /// assert_eq!(binomial.product(&binomial, &Limits::default())?.eval("a")?, 2.into());
    /// # Ok::<(), series::Error>(())
    /// ```
    pub fn product(&self, other: &Self, limits: &Limits) -> Result<Self, Error> {
        self.to_wfa()
            .product(&other.to_wfa())?
            .to_polynomial(limits)
    }
}
