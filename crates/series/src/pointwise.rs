//! Operations that combine two series word by word.

use semiring_core::{Commutative, Exact, Ordered, Residuated, Semiring};
use wfa_kernel::{Meter, StateId};

use crate::pairs::{Missing, Pairs, initial_pairs};
use crate::storage::{Draft, Outputs};
use crate::{Dwa, Error, Limits, Wfa};

impl<S: Commutative> Wfa<S> {
    /// The Hadamard product `w ↦ A(w) ⊗ B(w)`, on pairs of states.
    ///
    /// # Errors
    ///
    /// [`Error::SemiringMismatch`] and [`Error::Limit`].
    ///
    /// ```
    /// # use {semiring_core::Natural, series::{Limits, Wfa}};
    /// let a = Wfa::from_words(Natural, [("a", 2), ("b", 3)])?;
    /// assert_eq!(a.hadamard(&a, &Limits::default())?.eval("b")?, 9.into());
    /// # Ok::<(), series::Error>(())
    /// ```
    pub fn hadamard(&self, other: &Self, limits: &Limits) -> Result<Self, Error> {
        let ((a, b), s) = (self.aligned(other)?, &self.semiring);
        let starts = initial_pairs(&a, &b).map(|start| start.0);
        let pairs = Pairs::explore(
            (&a, &b),
            starts,
            Missing::Ends,
            &mut Meter::new(limits, "the product"),
        )?;
        let mut draft = Draft::new(s.clone(), pairs.graph.len());
        initial_pairs(&a, &b)
            .zip(StateId::all())
            .for_each(|((_, weight), pair)| draft.initial(pair, weight));
        pairs
            .states()
            .zip(StateId::all())
            .for_each(|((p, q), pair)| draft.accept(pair, s.mul(&a.outputs[p], &b.outputs[q])));
        for (at, (source, edge)) in pairs.graph.edges().enumerate() {
            draft.arc(
                source,
                edge.class,
                edge.target,
                pairs.weights.get(at).cloned().unwrap_or_else(|| s.one()),
            );
        }
        Ok(draft.build(a.classes))
    }
}

impl<S: Residuated + Exact> Wfa<S> {
    /// The meet `w ↦ A(w) ∧ B(w)` of two DWA-regular series, on pairs of states of their DWAs.
    ///
    /// # Errors
    ///
    /// [`Error::SemiringMismatch`], and those of [`determinize`](Self::determinize).
    ///
    /// ```
    /// # use {semiring_core::Tropical, series::{Limits, Wfa}};
    /// let (a, b) = (Wfa::from_words(Tropical, [("a", 2)])?, Wfa::from_words(Tropical, [("a", 5)])?);
    /// assert_eq!(a.meet(&b, &Limits::default())?.eval("a")?, 5.into());
    /// # Ok::<(), series::Error>(())
    /// ```
    pub fn meet(&self, other: &Self, limits: &Limits) -> Result<Dwa<S>, Error> {
        let limits = &limits.started();
        self.determinize(limits)?.zip_with(
            &other.determinize(limits)?,
            |a, b| self.semiring.meet(a, b),
            limits,
        )
    }

    /// The inclusion degree `⋀ A(w) → B(w)` of this series in `other`: the greatest `c` with
    /// `cA ≤ B`.
    ///
    /// # Errors
    ///
    /// Those of [`left_residual`](Self::left_residual), since `other` must be DWA-regular.
    ///
    /// ```
    /// # use {semiring_core::Tropical, series::{Limits, Wfa}};
    /// let (a, b) = (Wfa::from_words(Tropical, [("a", 2)])?, Wfa::from_words(Tropical, [("a", 5)])?);
    /// assert_eq!(a.inclusion_degree(&b, &Limits::default())?, 3.into());
    /// # Ok::<(), series::Error>(())
    /// ```
    pub fn inclusion_degree(&self, other: &Self, limits: &Limits) -> Result<S::Elem, Error> {
        let limits = &limits.started();
        let (bound, series) = other.determinize(limits)?.aligned(self)?;
        let state = crate::division::weighted_state(
            &bound,
            &series,
            &mut Meter::new(limits, "the inclusion degree"),
        )?;
        Ok(self
            .semiring
            .inclusion_degree(state.iter().map(|(q, weight)| (weight, &bound.outputs[*q]))))
    }
}

impl<S: Semiring> Dwa<S> {
    /// Whether `A(w) ≤ B(w)` for every word, by a search of pairs of states. The `wfa` crate
    /// compares any two automata, and gives witnesses.
    ///
    /// # Errors
    ///
    /// [`Error::SemiringMismatch`] and [`Error::Limit`].
    ///
    /// ```
    /// # use {semiring_core::Natural, series::{Limits, Polynomial}};
    /// let [two, five] = [2, 5].map(|n| Polynomial::from_words(Natural, [("a", n)]).unwrap().to_dwa());
    /// assert!(two.is_at_most(&five, &Limits::default())?);
    /// # Ok::<(), series::Error>(())
    /// ```
    pub fn is_at_most(&self, other: &Self, limits: &Limits) -> Result<bool, Error>
    where
        S: Ordered,
    {
        let (upper, lower) = other.aligned(self)?;
        let pairs = pairs_along(&upper, &lower, limits)?;
        Ok(pairs
            .states()
            .all(|(q, p)| self.semiring.le(&lower.outputs[p], &upper.outputs[q])))
    }

    /// The series `w ↦ combine(A(w), B(w))`, for a function that gives zero where `B(w)` is zero.
    pub(crate) fn zip_with(
        &self,
        other: &Self,
        combine: impl Fn(&S::Elem, &S::Elem) -> S::Elem,
        limits: &Limits,
    ) -> Result<Self, Error> {
        let (a, b) = self.aligned(other)?;
        let pairs = pairs_along(&a, &b, limits)?;
        let outputs = Outputs::new(
            &a.semiring,
            pairs
                .states()
                .map(|(p, q)| combine(&a.outputs[p], &b.outputs[q])),
        );
        Ok(Self::from_table(
            a.semiring,
            a.classes,
            pairs.graph,
            outputs,
        ))
    }
}

/// The pairs of states of two DWAs, on every word that `guide` can read.
fn pairs_along<S: Semiring>(
    dwa: &Wfa<S>,
    guide: &Wfa<S>,
    limits: &Limits,
) -> Result<Pairs<S::Elem>, Error> {
    let start = guide.initial.first().map(|_| (dwa.start(), StateId::START));
    Pairs::explore(
        (dwa, guide),
        start,
        Missing::Dies,
        &mut Meter::new(limits, "the product"),
    )
}
