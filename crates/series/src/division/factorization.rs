//! Single factorizations, by residuals. The `canonical` crate lists them all.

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
        Ok(self.factorization_above_left(x, limits)?.0)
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
        Ok(self.factorization_above_right(y, limits)?.1)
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
        Ok(self
            .semiring
            .is_one(&product.inclusion_degree(self, limits)?))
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
        Ok(
            left.is_at_most(&x.automaton(self)?.determinize(limits)?, limits)?
                && right.is_at_most(&y.automaton(self)?.determinize(limits)?, limits)?,
        )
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
        let a = self.determinize(limits)?;
        a.is_subfactorization(&x, &y, limits)?
            .then(|| a.factorization_above_left(&x, limits))
            .transpose()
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

    fn factorization_above_left(
        &self,
        x: &(impl Operand<S> + ?Sized),
        limits: &Limits,
    ) -> Result<(Dwa<S>, Dwa<S>), Error> {
        let limits = &limits.started();
        let a = self.determinize(limits)?;
        let y = a.left_residual(x, limits)?;
        Ok((a.right_residual(&y, limits)?, y))
    }

    fn factorization_above_right(
        &self,
        y: &(impl Operand<S> + ?Sized),
        limits: &Limits,
    ) -> Result<(Dwa<S>, Dwa<S>), Error> {
        let limits = &limits.started();
        let a = self.determinize(limits)?;
        let x = a.right_residual(y, limits)?;
        let y = a.left_residual(&x, limits)?;
        Ok((x, y))
    }
}
