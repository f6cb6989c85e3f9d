//! Single factorizations, by residuals. The `canonical` crate lists them all.
//!
//! The maps `X ↦ X\A` and `Y ↦ A/Y` form a Galois connection, since `Y ≤ X\A`, `XY ≤ A` and
//! `X ≤ A/Y` all say the same. So two residuals in a row lead from any series to a pair that
//! neither map changes, which is a factorization.

use semiring_core::{Exact, Residuated};

use super::Operand;
use crate::{Dwa, Error, Limits, Wfa};

/// A pair `(X, Y)` with `XY ≤ A` is a *sub-factorization* of `A`, and a maximal one is a
/// *factorization*.
///
/// Each of these takes up to two residuals, so `A` must be DWA-regular.
impl<S: Residuated + Exact> Wfa<S> {
    /// `cl(X) = A/(X\A)`: the least left factor of `A` above `X`.
    ///
    /// # Errors
    ///
    /// Those of [`left_residual`](Self::left_residual).
    ///
    /// ```
    /// # use {semiring_core::Boolean, series::{Limits, Wfa}};
    /// # let limits = Limits::default();
    /// let a = Wfa::from_words(Boolean, [("ab", true), ("bb", true)])?;
    /// assert!(a.left_closure("a", &limits)?.eval("b")?);
    /// # Ok::<(), series::Error>(())
    /// ```
    #[doc(alias = "cl")]
    pub fn left_closure(
        &self,
        x: &(impl Operand<S> + ?Sized),
        limits: &Limits,
    ) -> Result<Dwa<S>, Error> {
        let (left, _) = self.factorization_above_left(x, limits)?;
        Ok(left)
    }

    /// `cr(Y) = (A/Y)\A`: the least right factor of `A` above `Y`.
    ///
    /// # Errors
    ///
    /// Those of [`left_residual`](Self::left_residual).
    ///
    /// ```
    /// # use {semiring_core::Boolean, series::{Limits, Wfa}};
    /// # let limits = Limits::default();
    /// let a = Wfa::from_words(Boolean, [("ab", true), ("bb", true)])?;
    /// assert!(a.right_closure("ab", &limits)?.eval("bb")?);
    /// # Ok::<(), series::Error>(())
    /// ```
    #[doc(alias = "cr")]
    pub fn right_closure(
        &self,
        y: &(impl Operand<S> + ?Sized),
        limits: &Limits,
    ) -> Result<Dwa<S>, Error> {
        let (_, right) = self.factorization_above_right(y, limits)?;
        Ok(right)
    }

    /// Whether `XY ≤ A`.
    ///
    /// # Errors
    ///
    /// Those of [`left_residual`](Self::left_residual).
    ///
    /// ```
    /// # use {semiring_core::Boolean, series::{Limits, Wfa}};
    /// # let limits = Limits::default();
    /// let a = Wfa::from_words(Boolean, [("ab", true), ("bb", true)])?;
    /// assert!(a.is_subfactorization("a", "b", &limits)? && !a.is_subfactorization("a", "a", &limits)?);
    /// # Ok::<(), series::Error>(())
    /// ```
    pub fn is_subfactorization(
        &self,
        x: &(impl Operand<S> + ?Sized),
        y: &(impl Operand<S> + ?Sized),
        limits: &Limits,
    ) -> Result<bool, Error> {
        let product = x.automaton(self)?.product(&y.automaton(self)?)?;
        let degree = product.inclusion_degree(self, limits)?;
        Ok(self.semiring.is_one(&degree))
    }

    /// Whether `X = A/Y` and `Y = X\A`.
    ///
    /// # Errors
    ///
    /// Those of [`left_residual`](Self::left_residual), which hold for `X` and `Y` too.
    ///
    /// ```
    /// # use {semiring_core::Boolean, series::{Limits, Wfa}};
    /// # let limits = Limits::default();
    /// let a = Wfa::from_words(Boolean, [("ab", true), ("bb", true)])?;
    /// assert!(a.is_factorization("", &a, &limits)? && !a.is_factorization("a", "b", &limits)?);
    /// # Ok::<(), series::Error>(())
    /// ```
    pub fn is_factorization(
        &self,
        x: &(impl Operand<S> + ?Sized),
        y: &(impl Operand<S> + ?Sized),
        limits: &Limits,
    ) -> Result<bool, Error> {
        let limits = &limits.started();
        let Some((left, right)) = self.extend_subfactorization(x, y, limits)? else {
            return Ok(false);
        };
        // The factorization lies above `(X, Y)`, so the two are equal if it also lies below.
        let x = x.automaton(self)?.determinize(limits)?;
        if !left.is_at_most(&x, limits)? {
            return Ok(false);
        }
        let y = y.automaton(self)?.determinize(limits)?;
        right.is_at_most(&y, limits)
    }

    /// The factorization above `(X, Y)` with the least left factor, or `None` unless `XY ≤ A`.
    ///
    /// # Errors
    ///
    /// Those of [`left_residual`](Self::left_residual).
    ///
    /// ```
    /// # use {semiring_core::Boolean, series::{Limits, Wfa}};
    /// # let limits = Limits::default();
    /// let a = Wfa::from_words(Boolean, [("ab", true), ("bb", true)])?;
    /// let (x, y) = a.extend_subfactorization("a", "b", &limits)?.unwrap();
    /// assert!(x.eval("a")? && x.eval("b")? && y.eval("b")?);
    /// # Ok::<(), series::Error>(())
    /// ```
    #[allow(
        clippy::type_complexity,
        reason = "a pair of series is the plainest form"
    )]
    pub fn extend_subfactorization(
        &self,
        x: &(impl Operand<S> + ?Sized),
        y: &(impl Operand<S> + ?Sized),
        limits: &Limits,
    ) -> Result<Option<(Dwa<S>, Dwa<S>)>, Error> {
        let limits = &limits.started();
        let (x, y) = x.automaton(self)?.aligned(&y.automaton(self)?)?;
        let dwa = self.determinize(limits)?;
        if !dwa.is_subfactorization(&x, &y, limits)? {
            return Ok(None);
        }
        Ok(Some(dwa.factorization_above_left(&x, limits)?))
    }

    /// The factorization whose right factor is `A`.
    ///
    /// # Errors
    ///
    /// Those of [`left_residual`](Self::left_residual).
    ///
    /// ```
    /// # use {semiring_core::Boolean, series::{Limits, Wfa}};
    /// # let limits = Limits::default();
    /// let a = Wfa::from_words(Boolean, [("ab", true), ("bb", true)])?;
    /// let (x, y) = a.initial_factorization(&limits)?;
    /// assert!(x.eval("")? && y.eval("ab")?);
    /// # Ok::<(), series::Error>(())
    /// ```
    pub fn initial_factorization(&self, limits: &Limits) -> Result<(Dwa<S>, Dwa<S>), Error> {
        self.factorization_above_left("", limits)
    }

    /// The factorization whose left factor is `A`.
    ///
    /// # Errors
    ///
    /// Those of [`left_residual`](Self::left_residual).
    ///
    /// ```
    /// # use {semiring_core::Boolean, series::{Limits, Wfa}};
    /// # let limits = Limits::default();
    /// let a = Wfa::from_words(Boolean, [("ab", true), ("bb", true)])?;
    /// let (x, y) = a.final_factorization(&limits)?;
    /// assert!(x.eval("ab")? && y.eval("")?);
    /// # Ok::<(), series::Error>(())
    /// ```
    pub fn final_factorization(&self, limits: &Limits) -> Result<(Dwa<S>, Dwa<S>), Error> {
        self.factorization_above_right("", limits)
    }

    /// `(A/(X\A), X\A)`: the factorization with the least left factor above `X`.
    fn factorization_above_left(
        &self,
        x: &(impl Operand<S> + ?Sized),
        limits: &Limits,
    ) -> Result<(Dwa<S>, Dwa<S>), Error> {
        let limits = &limits.started();
        let dwa = self.determinize(limits)?;
        let right = dwa.left_residual(x, limits)?;
        let left = dwa.right_residual(&right, limits)?;
        Ok((left, right))
    }

    /// `(A/Y, (A/Y)\A)`: the factorization with the least right factor above `Y`.
    fn factorization_above_right(
        &self,
        y: &(impl Operand<S> + ?Sized),
        limits: &Limits,
    ) -> Result<(Dwa<S>, Dwa<S>), Error> {
        let limits = &limits.started();
        let dwa = self.determinize(limits)?;
        let left = dwa.right_residual(y, limits)?;
        let right = dwa.left_residual(&left, limits)?;
        Ok((left, right))
    }
}
