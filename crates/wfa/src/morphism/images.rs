//! Automata made from another by merging or choosing states.

use semiring_core::Semiring;
use series::storage::Draft;
use series::{Error, StateId, Wfa};

use super::check::check_onto;
use super::{MorphismError, check_strong_morphism};
use crate::paths::existing;

/// The automaton in which states with one image are merged and their weights added, in
/// `O(m log m)`. Its series can be greater.
///
/// # Errors
///
/// [`MorphismError::NotOnto`] unless the images are the numbers from 0 to some last one, and
/// [`MorphismError::Arguments`] unless each state has one.
///
/// ```
/// # use {semiring_core::Boolean, wfa::Wfa};
/// let word = Wfa::from_words(Boolean, [("ab", true)])?;
/// assert!(wfa::morphic_image(&word, &[0, 1, 0].map(Into::into))?.eval("abab")?);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub fn morphic_image<S: Semiring>(
    automaton: &Wfa<S>,
    map: &[StateId],
) -> Result<Wfa<S>, MorphismError> {
    check_blocks(automaton, map)?;
    Ok(image_of(automaton, map, |_| true))
}

/// The automaton with one state for each image, onto which `map` is a strong morphism. It has the
/// same series.
///
/// # Errors
///
/// Those of [`morphic_image`], and those of [`check_strong_morphism`] if states with one image
/// behave differently.
///
/// ```
/// # use {semiring_core::Natural, wfa::Wfa};
/// let trie = Wfa::from_words(Natural, [("a", 2), ("b", 2)])?;
/// assert_eq!(wfa::quotient_automaton(&trie, &[0, 1, 1].map(Into::into))?.eval("b")?, 2.into());
/// assert!(wfa::quotient_automaton(&trie, &[0, 0, 1].map(Into::into)).is_err());
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub fn quotient_automaton<S: Semiring>(
    automaton: &Wfa<S>,
    map: &[StateId],
) -> Result<Wfa<S>, MorphismError> {
    check_blocks(automaton, map)?;
    let mut is_new = vec![true; map.len()];
    let quotient = image_of(automaton, map, |state| {
        std::mem::take(&mut is_new[map[state.index()].index()])
    });
    check_strong_morphism(automaton, &quotient, map).map(|()| quotient)
}

/// The automaton on some of the states, with the weights among them, in linear time. The states are
/// numbered in the order that they had.
///
/// # Errors
///
/// [`Error::Invalid`] if a state does not exist.
///
/// ```
/// # use {semiring_core::Boolean, wfa::Wfa};
/// let part = wfa::sub_automaton(&Wfa::from_words(Boolean, [("a", true), ("b", true)])?, &[0.into(), 2.into()])?;
/// assert!(part.eval("b")? && !part.eval("a")?);
/// # Ok::<(), wfa::Error>(())
/// ```
pub fn sub_automaton<S: Semiring>(automaton: &Wfa<S>, states: &[StateId]) -> Result<Wfa<S>, Error> {
    let mut keep = vec![false; automaton.state_count()];
    for &state in states {
        keep[existing(automaton, state)?] = true;
    }
    Ok(automaton.restricted(&keep))
}

pub(super) fn check_length<S: Semiring>(automaton: &Wfa<S>, map: &[StateId]) -> Result<(), Error> {
    if map.len() == automaton.state_count() {
        return Ok(());
    }
    Err(Error::Invalid(format!(
        "the map has {} entries for {} states",
        map.len(),
        automaton.state_count()
    )))
}

fn check_blocks<S: Semiring>(automaton: &Wfa<S>, map: &[StateId]) -> Result<(), MorphismError> {
    check_length(automaton, map)?;
    map.iter()
        .try_for_each(|&image| existing(automaton, image).map(drop))?;
    check_onto(map, map.iter().max().map_or(0, |last| last.index() + 1))
}

/// Adds up all initial weights, and the final weights and transitions of the states that are
/// `counted`.
pub(crate) fn image_of<S: Semiring>(
    automaton: &Wfa<S>,
    map: &[StateId],
    mut counted: impl FnMut(StateId) -> bool,
) -> Wfa<S> {
    let (mut draft, image) = (
        Draft::new(automaton.semiring().clone(), 0),
        |state: StateId| map[state],
    );
    automaton
        .initial()
        .iter()
        .for_each(|(state, weight)| draft.initial(image(*state), weight.clone()));
    for state in automaton.states().filter(|&state| counted(state)) {
        draft.accept(image(state), automaton.final_weight(state).clone());
        automaton.arcs(state).for_each(|(class, to, weight)| {
            draft.arc(image(state), class, image(to), weight.clone())
        });
    }
    draft.build(automaton.classes().clone())
}
