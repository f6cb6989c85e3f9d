//! The automaton A₁ on all weighted states, and its quotient by `∼`.
//!
//! For a DWA `(Q, δ, q₀, F)`, the weighted state `f` has the initial weight `f(q₀)` and the final
//! weight `⋀ f(q) → F(q)`, and its transition on `σ` to `g` weighs `⋀ f(q) → g(q·σ)`. These depend
//! on no other weighted state, so the quotient is built in the same way, on the largest member of
//! each class.

use itertools::Itertools;
use semiring_core::{Exact, Residuated};
use series::storage::Draft;
use series::{Error, Limits, StateId, Wfa};
use wfa_kernel::Meter;

use super::equivalence::Equivalence;
use super::states::WeightedStates;

/// Each transition is held twice: in the draft, and in the automaton that is built from it.
const COPIES_OF_A_TRANSITION: usize = 2;

impl<S: Residuated + Exact> WeightedStates<S> {
    /// The automaton A₁ on all weighted states, with up to their number squared of transitions a
    /// letter.
    ///
    /// # Errors
    ///
    /// [`Error::Limit`].
    ///
    /// ```
    /// # use {canonical::*, semiring_core::Boolean, series::{Limits, Polynomial, Wfa}};
    /// # let limits = Limits::default();
    /// # let states = WeightedStates::new(&Polynomial::from_words(Boolean, [("a", true)])?.to_dwa(), &limits)?;
    /// assert_eq!(states.automaton(&limits)?.state_count(), 8);
    /// # Ok::<(), series::Error>(())
    /// ```
    pub fn automaton(&self, limits: &Limits) -> Result<Wfa<S>, Error> {
        self.induced(StateId::up_to(self.state_count()), limits)
    }

    /// The quotient of A₁ by `∼`, which is isomorphic to U_A: the automaton on each class's largest
    /// state.
    ///
    /// # Errors
    ///
    /// [`Error::Limit`].
    ///
    /// ```
    /// # use {canonical::*, semiring_core::Boolean, series::{Limits, Polynomial, Wfa}};
    /// # let limits = Limits::default();
    /// # let states = WeightedStates::new(&Polynomial::from_words(Boolean, [("a", true)])?.to_dwa(), &limits)?;
    /// assert!(states.quotient(&states.equivalence(&limits)?, &limits)?.eval("a")?);
    /// # Ok::<(), series::Error>(())
    /// ```
    pub fn quotient(&self, equivalence: &Equivalence, limits: &Limits) -> Result<Wfa<S>, Error> {
        self.induced(equivalence.largest().iter().copied(), limits)
    }

    /// The part of A₁ on some of its states, which are numbered anew in the order given.
    fn induced(
        &self,
        states: impl Iterator<Item = StateId>,
        limits: &Limits,
    ) -> Result<Wfa<S>, Error> {
        let dwa = self.dwa();
        let s = dwa.semiring();
        let mut meter = Meter::new(limits, "listing transitions");
        let states = states
            .filter_map(|state| self.weighted_state(state))
            .collect_vec();
        let mut draft = Draft::new(s.clone(), states.len());
        for (source, before) in StateId::all().zip(&states) {
            draft.initial(source, before[StateId::START].clone());
            let finals = dwa.states().map(|state| dwa.final_weight(state));
            draft.accept(source, s.inclusion_degree(before.iter().zip(finals)));
            for class in dwa.classes().ids() {
                for (target, after) in StateId::all().zip(&states) {
                    let bounds = dwa
                        .states()
                        .map(|state| &after[dwa.graph().next(state, class)]);
                    let weight = s.inclusion_degree(before.iter().zip(bounds));
                    draft.arc(source, class, target, weight);
                    meter.check(states.len(), COPIES_OF_A_TRANSITION * draft.bytes())?;
                }
            }
        }
        Ok(draft.build(dwa.classes().clone()))
    }
}
