//! Residuals of a series `A` that has a *DWA*: a deterministic automaton with weights only on its
//! final states.
//!
//! Let `F` be those weights, and `a → b` the greatest `c` with `ac ≤ b`. The left residual `X\A` is
//! `v ↦ ⋀_q (f(q) → F(q·v))`, where `f(q)` is the sum of `X(u)` over the words `u` that lead to the
//! state `q`. Such an `f` is a [weighted state](super::pasts). A letter moves each weight of `f`
//! along the DWA's arc, and weights that come to one state are added. The sum is idempotent, so
//! this gives finitely many weighted states, and they are the states of the result.
//!
//! The right residual `A/Y` depends on a word only through the state that it leads to. So it has
//! the same table, with [other final weights](super::futures).
//!
//! The dead state counts in both, since `c → 0` need not be zero. It is [`StateId::NONE`], to which
//! the tables give no arcs and the final weight zero.

use itertools::Itertools;
use semiring_core::{Exact, Residuated};
use wfa_kernel::{Algebra, ClassId, Code, Meter, StateId, explore, pack, unpack};

use super::Operand;
use super::futures::future_degrees;
use super::pasts::weighted_state;
use crate::storage::{Outputs, Vector, collect_vector};
use crate::{Codes, Dwa, Error, Letter, Limits, Polynomial, Wfa};

const TASK: &str = "the residual";

impl<S: Residuated + Exact> Wfa<S> {
    /// The left residual `X\A`: the greatest `Y` with `XY ≤ A`, which is `v ↦ ⋀ X(u) → A(uv)`.
    ///
    /// `A` must be DWA-regular. The result's states are weighted states of its DWA, so there can be
    /// exponentially many. [`Operand`] says what `by` can be.
    ///
    /// # Errors
    ///
    /// Those of [`determinize`](Self::determinize), [`Error::UnknownLetter`] and
    /// [`Error::SemiringMismatch`].
    ///
    /// ```
    /// # use {semiring_core::Tropical, series::{Limits, Wfa}};
    /// let a = Wfa::from_words(Tropical, [("aa", 10), ("ba", 0)])?;
    /// let x = Wfa::from_words(Tropical, [("a", 4), ("b", 2)])?;
    /// assert_eq!(a.left_residual(&x, &Limits::default())?.eval("a")?, 6.into());
    /// # Ok::<(), series::Error>(())
    /// ```
    ///
    /// A semiring without residuals is refused when the program is compiled:
    ///
    /// ```compile_fail,E0599
    /// # use {semiring_core::Natural, series::{Limits, Wfa}};
    /// Wfa::from_words(Natural, [("a", 1)]).unwrap().left_residual("a", &Limits::default());
    /// ```
    pub fn left_residual(
        &self,
        by: &(impl Operand<S> + ?Sized),
        limits: &Limits,
    ) -> Result<Dwa<S>, Error> {
        let limits = &limits.started();
        let (dwa, divisor) = self.small_dwa(limits)?.aligned(&by.automaton(self)?)?;
        let meter = &mut Meter::new(limits, TASK);
        let start = weighted_state(&dwa, &divisor, meter)?;
        explore_weighted_states(&dwa, &start, meter)
    }

    /// The right residual `A/Y`: the greatest `X` with `XY ≤ A`, which is `u ↦ ⋀ Y(v) → A(uv)`.
    ///
    /// `A` must be DWA-regular. The result is its DWA with other final weights, which are computed
    /// on the product with the automaton of `Y`.
    ///
    /// # Errors
    ///
    /// Those of [`left_residual`](Self::left_residual).
    ///
    /// ```
    /// # use {semiring_core::Boolean, series::{Limits, Wfa}};
    /// let a = Wfa::from_words(Boolean, [("aa", true), ("ab", true), ("ba", true)])?;
    /// let y = Wfa::from_words(Boolean, [("a", true), ("b", true)])?;
    /// let x = a.right_residual(&y, &Limits::default())?;
    /// assert!(x.eval("a")? && !x.eval("b")?);
    /// # Ok::<(), series::Error>(())
    /// ```
    pub fn right_residual(
        &self,
        by: &(impl Operand<S> + ?Sized),
        limits: &Limits,
    ) -> Result<Dwa<S>, Error> {
        let s = &self.semiring;
        let limits = &limits.started();
        let (dwa, divisor) = self.small_dwa(limits)?.aligned(&by.automaton(self)?)?;
        let meter = &mut Meter::new(limits, TASK);
        let (mut finals, of_dead_state) = future_degrees(&dwa, &divisor, meter)?;
        let mut table = Dwa(dwa);
        if !s.is_zero(&of_dead_state) {
            // Completing adds the dead state, unless no arc is missing.
            table = table.complete_within(limits)?;
            finals.resize(table.state_count(), of_dead_state);
        }
        Ok(Dwa::from_table(
            s.clone(),
            table.classes.clone(),
            table.graph.clone(),
            Outputs::new(s, finals),
        ))
    }
}

/// For any regular series, even one with no DWA, a residual by finitely many words can be
/// evaluated. Each call evaluates `A` once for each term.
impl<S: Residuated> Wfa<S> {
    /// `(X\A)(word)`, for a word in this series' alphabet.
    ///
    /// # Errors
    ///
    /// [`Error::UnknownLetter`] and [`Error::SemiringMismatch`].
    ///
    /// ```
    /// # use {semiring_core::Tropical, series::{Polynomial, Wfa}};
    /// let costs = Wfa::from_words(Tropical, [("ab", 3), ("ba", 7)])?;
    /// let by = Polynomial::from_words(Tropical, [("a", 1)])?;
    /// assert_eq!(costs.left_residual_weight(&by, &costs.alphabet().word("b")?)?, 2.into());
    /// # Ok::<(), series::Error>(())
    /// ```
    pub fn left_residual_weight(
        &self,
        by: &Polynomial<S>,
        word: &[Letter],
    ) -> Result<S::Elem, Error> {
        self.residual_weight(by, word, |term| [term, word].concat())
    }

    /// `(A/Y)(word)`, for a word in this series' alphabet.
    ///
    /// # Errors
    ///
    /// [`Error::UnknownLetter`] and [`Error::SemiringMismatch`].
    ///
    /// ```
    /// # use {semiring_core::Tropical, series::{Polynomial, Wfa}};
    /// let costs = Wfa::from_words(Tropical, [("ab", 3), ("ba", 7)])?;
    /// let by = Polynomial::from_words(Tropical, [("a", 1)])?;
    /// assert_eq!(costs.right_residual_weight(&by, &costs.alphabet().word("b")?)?, 6.into());
    /// # Ok::<(), series::Error>(())
    /// ```
    pub fn right_residual_weight(
        &self,
        by: &Polynomial<S>,
        word: &[Letter],
    ) -> Result<S::Elem, Error> {
        self.residual_weight(by, word, |term| [word, term].concat())
    }

    /// `⋀ by(term) → A(concatenate(term))`, over the terms of `by`.
    fn residual_weight(
        &self,
        by: &Polynomial<S>,
        word: &[Letter],
        concatenate: impl Fn(&[Letter]) -> Vec<Letter>,
    ) -> Result<S::Elem, Error> {
        let s = &self.semiring;
        if by.semiring() != s {
            return Err(Error::SemiringMismatch);
        }
        self.alphabet().check(word)?;
        // A wildcard of `by` also stands for the letters that only this series lists.
        let widened;
        let mut by = by;
        if by.alphabet().wildcard().is_some() {
            widened = by
                .to_wfa()
                .widen(self.alphabet())?
                .to_polynomial(&Limits::default())?;
            by = &widened;
        }
        // One is the greatest weight, and so the meet of no terms.
        let mut degree = s.one();
        for (term, weight) in by.terms() {
            let term: Option<Vec<Letter>> = term
                .iter()
                .map(|&letter| self.alphabet().standing_for(letter, by.alphabet()))
                .collect();
            let bound = match term {
                Some(term) => self.weight(&concatenate(&term))?,
                // A word with a letter outside this series' alphabet weighs zero.
                None => s.zero(),
            };
            degree = s.meet(&degree, &s.implies(weight, &bound));
        }
        Ok(degree)
    }
}

/// The DWA on the weighted states `f` that `start` leads to, with the final weights
/// `⋀ f(q) → F(q)`.
fn explore_weighted_states<S: Residuated + Exact>(
    dwa: &Wfa<S>,
    start: &[(StateId, S::Elem)],
    meter: &mut Meter,
) -> Result<Dwa<S>, Error> {
    let s = dwa.semiring();
    let mut weights = Codes::new(s);
    let start = start
        .iter()
        .map(|(state, weight)| pack(*state, weights.code(weight)))
        .collect_vec();
    let mut finals = Vec::new();
    let (graph, _) = explore::<Error>(&start, meter, |key, successors| {
        let comparisons = entries(key).map(|(state, code)| (&weights[code], &dwa.outputs[state]));
        let output = s.inclusion_degree(comparisons);
        finals.push(weights.code(&output));
        for class in dwa.classes.ids() {
            if let Some(next) = successor(dwa, key, class, &weights) {
                for (state, weight) in &next {
                    successors.push(pack(*state, weights.code(weight)));
                }
                successors.close(class);
            }
        }
        Ok(weights.bytes())
    })?;
    Ok(Dwa::from_table(
        s.clone(),
        dwa.classes.clone(),
        graph,
        weights.outputs(finals),
    ))
}

/// The weighted state after a letter of `class`. It is `None` if a weight `c` with `c → 0 = 0`
/// enters the dead state, which makes the residual zero on every continuation.
fn successor<S: Residuated + Exact>(
    dwa: &Wfa<S>,
    key: &[u64],
    class: ClassId,
    weights: &Codes<'_, S>,
) -> Option<Vector<S::Elem>> {
    let s = dwa.semiring();
    let mut terms = Vec::new();
    for (state, code) in entries(key) {
        let target = dwa.graph.next(state, class);
        if target == StateId::NONE && s.is_zero(&s.implies(&weights[code], &s.zero())) {
            return None;
        }
        terms.push((target, weights[code].clone()));
    }
    Some(collect_vector(s, terms))
}

/// The states and weights of the weighted state with this key.
fn entries(key: &[u64]) -> impl Iterator<Item = (StateId, Code)> {
    key.iter().map(|&entry| unpack(entry))
}
