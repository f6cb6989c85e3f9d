//! Automata made from another by merging or choosing states.
//!
//! The states with one image form a *block*. A morphic image adds up the weights of each block. A
//! quotient takes the final weight and the transitions of a block from its first state, and is
//! right just if every other state of the block would have given the same.

use semiring_core::Semiring;
use series::{Error, StateId, Wfa};

use super::check::check_strong_morphism;
use super::error::MorphismError;
use super::map::{check_map, check_onto, image_of, merge_states};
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
    Ok(image_of(automaton, map))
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
    let quotient = merge_states(automaton, map, first_of_each_block(map));
    check_strong_morphism(automaton, &quotient, map)?;
    Ok(quotient)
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

/// Checks that `map` numbers its blocks from 0, without a gap.
fn check_blocks<S: Semiring>(automaton: &Wfa<S>, map: &[StateId]) -> Result<(), MorphismError> {
    // There are no more blocks than states, so each block has the number of some state.
    check_map(automaton, automaton, map)?;
    let block_count = map.iter().max().map_or(0, |last| last.index() + 1);
    check_onto(map, block_count)
}

fn first_of_each_block(map: &[StateId]) -> Vec<StateId> {
    let mut is_seen = vec![false; map.len()];
    let mut firsts = Vec::new();
    for (state, &block) in StateId::all().zip(map) {
        if !is_seen[block] {
            is_seen[block] = true;
            firsts.push(state);
        }
    }
    firsts
}
