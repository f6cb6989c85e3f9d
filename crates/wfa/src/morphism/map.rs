//! What any map of states allows, morphism or not: checking its shape, and adding up the weights
//! that it takes to one place.

use semiring_core::Semiring;
use series::storage::Draft;
use series::{Error, StateId, Wfa};

use super::error::MorphismError;
use crate::paths::existing;

/// Checks that `map` gives each state of `source` a state of `target`.
pub(super) fn check_map<S: Semiring>(
    source: &Wfa<S>,
    target: &Wfa<S>,
    map: &[StateId],
) -> Result<(), Error> {
    if map.len() != source.state_count() {
        return Err(Error::Invalid(format!(
            "the map has {} entries for {} states",
            map.len(),
            source.state_count()
        )));
    }
    for &image in map {
        existing(target, image)?;
    }
    Ok(())
}

/// Checks that each of the first `state_count` states is an image. No other state may be one.
pub(super) fn check_onto(map: &[StateId], state_count: usize) -> Result<(), MorphismError> {
    let mut is_image = vec![false; state_count];
    for &image in map {
        is_image[image] = true;
    }
    match StateId::up_to(state_count).find(|&state| !is_image[state]) {
        Some(missed) => Err(MorphismError::NotOnto(missed)),
        None => Ok(()),
    }
}

/// The automaton in which the states with one image are merged, and their weights added.
pub(crate) fn image_of<S: Semiring>(automaton: &Wfa<S>, map: &[StateId]) -> Wfa<S> {
    merge_states(automaton, map, automaton.states())
}

/// Merges the states with one image. All initial weights are added up, but only the
/// `representatives` give their final weights and their transitions.
pub(super) fn merge_states<S: Semiring>(
    automaton: &Wfa<S>,
    map: &[StateId],
    representatives: impl IntoIterator<Item = StateId>,
) -> Wfa<S> {
    debug_assert_eq!(
        map.len(),
        automaton.state_count(),
        "each state has an image"
    );
    let mut draft = Draft::new(automaton.semiring().clone(), 0);
    for (state, weight) in automaton.initial_states() {
        draft.initial(map[state], weight.clone());
    }
    for state in representatives {
        draft.accept(map[state], automaton.final_weight(state).clone());
        for (class, target, weight) in automaton.arcs(state) {
            draft.arc(map[state], class, map[target], weight.clone());
        }
    }
    draft.build(automaton.classes().clone())
}
