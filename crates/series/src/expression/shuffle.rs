//! The two products of expressions that interleave words.

use semiring_core::Commutative;
use wfa_kernel::{Meter, StateId};

use crate::storage::Draft;
use crate::{Error, Limits, Wfa};

impl<S: Commutative> Wfa<S> {
    /// The shuffle product: `A(u) ⊗ B(v)`, summed over every way to interleave `u` and `v` into the
    /// word. It has a state for each pair of states.
    ///
    /// # Errors
    ///
    /// [`Error::SemiringMismatch`] and [`Error::Limit`].
    ///
    /// ```
    /// # use {semiring_core::Natural, series::{Limits, Wfa}};
    /// let a = Wfa::from_words(Natural, [("a", 1)])?;
    /// assert_eq!(a.shuffle(&a, &Limits::default())?.eval("aa")?, 2.into());
    /// # Ok::<(), series::Error>(())
    /// ```
    pub fn shuffle(&self, other: &Self, limits: &Limits) -> Result<Self, Error> {
        self.interleaved(other, false, limits)
    }

    /// The infiltration product: as [`shuffle`](Self::shuffle), but a letter may also belong to
    /// both words.
    ///
    /// # Errors
    ///
    /// [`Error::SemiringMismatch`] and [`Error::Limit`].
    ///
    /// ```
    /// # use {semiring_core::Natural, series::{Limits, Wfa}};
    /// let a = Wfa::from_words(Natural, [("a", 1)])?;
    /// assert_eq!(a.infiltration(&a, &Limits::default())?.eval("a")?, 1.into());
    /// # Ok::<(), series::Error>(())
    /// ```
    pub fn infiltration(&self, other: &Self, limits: &Limits) -> Result<Self, Error> {
        self.interleaved(other, true, limits)
    }

    fn interleaved(&self, other: &Self, share: bool, limits: &Limits) -> Result<Self, Error> {
        let (a, b) = self.aligned(other)?;
        let s = &self.semiring;
        let number = |p: StateId, q: StateId| StateId::new(p.index() * b.state_count() + q.index());
        let states = a.state_count().saturating_mul(b.state_count());
        let mut meter = Meter::new(
            &limits.clone().with_states(limits.states().min(1 << 31)),
            "interleaving",
        );
        meter.check(states, states.saturating_mul(size_of::<usize>()))?;
        let mut draft = Draft::new(s.clone(), states);
        for (p, q) in itertools::iproduct!(a.states(), b.states()) {
            meter.check(states, 3 * draft.bytes())?;
            let pair = number(p, q);
            draft.initial(pair, s.mul(a.initial_weight(p), b.initial_weight(q)));
            draft.accept(pair, s.mul(a.final_weight(p), b.final_weight(q)));
            b.arcs(q).for_each(|(class, next, weight)| {
                draft.arc(pair, class, number(p, next), weight.clone())
            });
            for (class, next, weight) in a.arcs(p) {
                draft.arc(pair, class, number(next, q), weight.clone());
                for (_, along, theirs) in b.arcs(q).filter(|arc| share && arc.0 == class) {
                    draft.arc(pair, class, number(next, along), s.mul(weight, theirs));
                }
            }
        }
        Ok(draft.build(a.classes.clone()))
    }
}
