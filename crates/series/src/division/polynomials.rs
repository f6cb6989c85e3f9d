//! Quotients and residuals of polynomials.
//!
//! Each is the operation on automata, applied to the trie of the words. So alphabets are joined,
//! and operands are checked, just as they are there.

use semiring_core::{Exact, Residuated, Semiring};

use super::{Divisor, Operand};
use crate::{Dwa, Error, Limits, Polynomial, Wfa};

impl<S: Semiring> Polynomial<S> {
    /// The left quotient `X⁻¹A`, which is `v ↦ Σ X(u) ⊗ A(uv)`. It is a polynomial whatever `by`
    /// is.
    ///
    /// # Errors
    ///
    /// Those of [`Wfa::left_quotient`].
    ///
    /// ```
    /// # use {semiring_core::Tropical, series::{Limits, Polynomial}};
    /// let costs = Polynomial::from_words(Tropical, [("ab", 3), ("bb", 0)])?;
    /// assert_eq!(costs.left_quotient("a", &Limits::default())?.to_string(), "<3>b");
    /// # Ok::<(), series::Error>(())
    /// ```
    pub fn left_quotient<X: Divisor<S, Wfa<S>> + ?Sized>(
        &self,
        by: &X,
        limits: &Limits,
    ) -> Result<Self, Error> {
        let limits = &limits.started();
        self.to_wfa()
            .left_quotient(by, limits)?
            .to_polynomial(limits)
    }

    /// The right quotient `AY⁻¹`, which is `u ↦ Σ A(uv) ⊗ Y(v)`.
    ///
    /// # Errors
    ///
    /// Those of [`Wfa::right_quotient`].
    pub fn right_quotient<Y: Divisor<S, Wfa<S>> + ?Sized>(
        &self,
        by: &Y,
        limits: &Limits,
    ) -> Result<Self, Error> {
        let limits = &limits.started();
        self.to_wfa()
            .right_quotient(by, limits)?
            .to_polynomial(limits)
    }
}

/// A residual need not be a polynomial. The residual by zero, for one, gives every word the weight
/// one.
impl<S: Residuated + Exact> Polynomial<S> {
    /// The left residual `X\A`: the greatest series `Y` with `X·Y ≤ A`.
    ///
    /// # Errors
    ///
    /// Those of [`Wfa::left_residual`].
    ///
    /// ```
    /// # use {semiring_core::Tropical, series::{Limits, Polynomial}};
    /// let a = Polynomial::from_words(Tropical, [("ba", 0), ("bb", 0), ("aa", 10), ("ab", 3)])?;
    /// let x = Polynomial::from_words(Tropical, [("a", 4), ("b", 2)])?;
    /// assert_eq!(a.left_residual(&x, &Limits::default())?.eval("a")?, 6.into());
    /// # Ok::<(), series::Error>(())
    /// ```
    pub fn left_residual(
        &self,
        by: &(impl Operand<S> + ?Sized),
        limits: &Limits,
    ) -> Result<Dwa<S>, Error> {
        self.to_wfa().left_residual(by, limits)
    }

    /// The right residual `A/Y`: the greatest series `X` with `X·Y ≤ A`.
    ///
    /// # Errors
    ///
    /// Those of [`Wfa::right_residual`].
    pub fn right_residual(
        &self,
        by: &(impl Operand<S> + ?Sized),
        limits: &Limits,
    ) -> Result<Dwa<S>, Error> {
        self.to_wfa().right_residual(by, limits)
    }
}
