//! The series of the paths into, out of and between states.
//!
//! Each is the same automaton with one state as its only initial state, or its only final one. So
//! the result shares the automaton's transitions.

use semiring_core::Semiring;
use series::{Error, StateId, Wfa};

/// `state`, or an error if `automaton` has no such state.
pub(crate) fn existing<S: Semiring>(automaton: &Wfa<S>, state: StateId) -> Result<StateId, Error> {
    if state.index() < automaton.state_count() {
        return Ok(state);
    }
    Err(Error::Invalid(format!(
        "there is no state {state} among {}",
        automaton.state_count()
    )))
}

/// `Past(q)`: the series of the paths from the initial states to `state`, in linear time.
///
/// # Errors
///
/// [`Error::Invalid`] if there is no such state.
///
/// ```
/// # use {semiring_core::Natural, wfa::Wfa};
/// let a = Wfa::from_transitions(Natural, [(0, 2)], [(0, "a", 1, 3), (1, "b", 2, 5)], [(2, 7)])?;
/// assert_eq!(wfa::past(&a, 1)?.eval("a")?, 6.into());
/// # Ok::<(), wfa::Error>(())
/// ```
pub fn past<S: Semiring>(automaton: &Wfa<S>, state: impl Into<StateId>) -> Result<Wfa<S>, Error> {
    let s = automaton.semiring();
    let end = existing(automaton, state.into())?;
    let final_weight = |state| if state == end { s.one() } else { s.zero() };
    Ok(automaton.with_finals(automaton.states().map(final_weight)))
}

/// `Fut(q)`: the series of the paths from `state` to the final states, in constant time.
///
/// # Errors
///
/// [`Error::Invalid`] if there is no such state.
///
/// ```
/// # use {semiring_core::Natural, wfa::Wfa};
/// let a = Wfa::from_transitions(Natural, [(0, 2)], [(0, "a", 1, 3), (1, "b", 2, 5)], [(2, 7)])?;
/// assert_eq!(wfa::future(&a, 1)?.eval("b")?, 35.into());
/// # Ok::<(), wfa::Error>(())
/// ```
#[doc(alias = "fut")]
pub fn future<S: Semiring>(automaton: &Wfa<S>, state: impl Into<StateId>) -> Result<Wfa<S>, Error> {
    let start = existing(automaton, state.into())?;
    Ok(automaton.with_initial(vec![(start, automaton.semiring().one())]))
}

/// `Trans(p, q)`: the series of the paths from `source` to `target`, in linear time.
///
/// # Errors
///
/// [`Error::Invalid`] if either state does not exist.
///
/// ```
/// # use {semiring_core::Natural, wfa::Wfa};
/// let a = Wfa::from_transitions(Natural, [(0, 2)], [(0, "a", 1, 3), (1, "b", 2, 5)], [(2, 7)])?;
/// assert_eq!(wfa::trans(&a, 0, 2)?.eval("ab")?, 15.into());
/// # Ok::<(), wfa::Error>(())
/// ```
pub fn trans<S: Semiring>(
    automaton: &Wfa<S>,
    source: impl Into<StateId>,
    target: impl Into<StateId>,
) -> Result<Wfa<S>, Error> {
    past(&future(automaton, source)?, target)
}
