//! The shuffle and infiltration products, which interleave the words of two series.
//!
//! The states are all pairs of states, and a letter moves one state of the pair. In an infiltration
//! it may also move both. So a path is a path in each automaton together with one way to interleave
//! them. Its weights are interleaved too, which is why they must commute.

use semiring_core::Commutative;
use wfa_kernel::{Meter, StateId};

use crate::storage::Draft;
use crate::{Error, Limits, Wfa};

/// The most pairs, whatever the limits allow, so that each has a [`StateId`] with room to spare.
const MAX_STATES: usize = 1 << 31;

#[derive(Clone, Copy, PartialEq, Eq)]
enum Interleaving {
    /// Each letter belongs to one of the two words.
    Shuffle,
    /// A letter may also belong to both.
    Infiltration,
}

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
        self.interleaved(other, Interleaving::Shuffle, limits)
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
        self.interleaved(other, Interleaving::Infiltration, limits)
    }

    fn interleaved(
        &self,
        other: &Self,
        kind: Interleaving,
        limits: &Limits,
    ) -> Result<Self, Error> {
        let s = &self.semiring;
        let (left, right) = self.aligned(other)?;
        let states = left.state_count().saturating_mul(right.state_count());
        let limits = limits.clone().with_states(limits.states().min(MAX_STATES));
        let mut meter = Meter::new(&limits, "interleaving");
        meter.check(states, states.saturating_mul(size_of::<usize>()))?;

        let pair = |in_left: StateId, in_right: StateId| {
            StateId::new(in_left.index() * right.state_count() + in_right.index())
        };
        let mut draft = Draft::new(s.clone(), states);
        for (in_left, in_right) in itertools::iproduct!(left.states(), right.states()) {
            meter.check(states, draft.peak_bytes())?;
            let source = pair(in_left, in_right);
            let initial = s.mul(left.initial_weight(in_left), right.initial_weight(in_right));
            let output = s.mul(left.final_weight(in_left), right.final_weight(in_right));
            draft.initial(source, initial);
            draft.accept(source, output);
            for (class, target, weight) in right.arcs(in_right) {
                draft.arc(source, class, pair(in_left, target), weight.clone());
            }
            for (class, target, weight) in left.arcs(in_left) {
                draft.arc(source, class, pair(target, in_right), weight.clone());
                if kind == Interleaving::Infiltration {
                    for at in right.graph.range_on(in_right, class) {
                        let both = pair(target, right.graph.items()[at].target);
                        draft.arc(source, class, both, s.mul(weight, right.edge_weight(at)));
                    }
                }
            }
        }
        Ok(draft.build(left.classes.clone()))
    }
}
