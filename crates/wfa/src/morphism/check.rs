//! Checks a map against the definitions of the four kinds of morphism, in `O(m log m)` time.
//!
//! A plain morphism compares each weight with that of its image. The other kinds ask for sums of
//! weights to be equal, so they add up what the map takes to one place, and compare those sums with
//! the target. Both automata are first aligned, so that a class means the same letters in each.

use itertools::{EitherOrBoth, Itertools};
use semiring_core::{Ordered, Semiring};
use series::storage::collect_vector;
use series::{Error, StateId, Wfa};
use wfa_kernel::ClassId;

use super::error::MorphismError;
use super::map::{check_map, check_onto, image_of};

/// Checks that no initial, final or transition weight is above that of its image.
///
/// The series of `source` is then at most that of `target`. If the map is also one-to-one, `source`
/// is a *sub-automaton* of `target`.
///
/// # Errors
///
/// The first weight that is too great, or [`MorphismError::Arguments`].
///
/// ```
/// # use {semiring_core::Boolean, wfa::Wfa};
/// let word = Wfa::from_words(Boolean, [("ab", true)])?;
/// let only_a = Wfa::from_transitions(Boolean, [(0, true)], [(0, "a", 0, true)], [(0, true)])?;
/// let error = wfa::check_morphism(&word, &only_a, &[0.into(); 3]).unwrap_err();
/// assert_eq!(error.to_string(), "the transition q0 b q0 does not fit, as the image of q1 b q2");
/// # Ok::<(), wfa::Error>(())
/// ```
pub fn check_morphism<S: Ordered>(
    source: &Wfa<S>,
    target: &Wfa<S>,
    map: &[StateId],
) -> Result<(), MorphismError> {
    let s = source.semiring();
    let candidate = Candidate::new(source, target, map)?;
    for (state, &image) in source.states().zip(map) {
        let origin = Some(state);
        if !s.le(source.initial_weight(state), target.initial_weight(image)) {
            return Err(MorphismError::Initial { image, origin });
        }
        if !s.le(source.final_weight(state), target.final_weight(image)) {
            return Err(MorphismError::Final { image, origin });
        }
    }
    for from in source.states() {
        for (class, to, weight) in candidate.source.arcs(from) {
            let letter = candidate.source.classes().first(class);
            let bound = candidate
                .target
                .transition_weight(map[from], letter, map[to]);
            if !s.le(weight, bound) {
                return Err(candidate.transition_error(
                    (map[from], map[to]),
                    class,
                    Some((from, to)),
                ));
            }
        }
    }
    Ok(())
}

/// Checks that the map is onto, and that `target` is the [morphic image](crate::morphic_image) of
/// `source`.
///
/// # Errors
///
/// The first state that is missed or weight that differs, or [`MorphismError::Arguments`].
///
/// ```
/// # use {semiring_core::Natural, wfa::Wfa};
/// let word = Wfa::from_words(Natural, [("aa", 1)])?;
/// let both = Wfa::from_transitions(Natural, [(0, 1)], [(0, "a", 0, 2)], [(0, 1)])?;
/// assert!(wfa::check_surjective_morphism(&word, &both, &[0.into(); 3]).is_ok());
/// # Ok::<(), wfa::Error>(())
/// ```
pub fn check_surjective_morphism<S: Semiring>(
    source: &Wfa<S>,
    target: &Wfa<S>,
    map: &[StateId],
) -> Result<(), MorphismError> {
    let candidate = Candidate::new(source, target, map)?;
    check_onto(map, target.state_count())?;
    let merged = image_of(&candidate.source, map);
    candidate.check_initial_weights(&merged)?;
    for image in target.states() {
        if merged.final_weight(image) != target.final_weight(image) {
            let origin = candidate.preimage(image).next();
            return Err(MorphismError::Final { image, origin });
        }
    }
    for image in target.states() {
        candidate.check_arcs(image, merged.arcs(image), candidate.preimage(image))?;
    }
    Ok(())
}

/// Checks that each state has the final weight of its image, and sends to each state of `target`
/// what its image does, and that the initial weights add up.
///
/// The two automata then have one series. If the map is also onto, `target` is a *quotient* of
/// `source`.
///
/// # Errors
///
/// The first weight that differs, or [`MorphismError::Arguments`].
///
/// ```
/// # use {semiring_core::Natural, wfa::Wfa};
/// let two = Wfa::from_transitions(Natural, [(0, 1)], [(0, "a", 1, 3), (1, "a", 0, 3)], [(0, 1), (1, 1)])?;
/// let one = Wfa::from_transitions(Natural, [(0, 1)], [(0, "a", 0, 3)], [(0, 1)])?;
/// assert!(wfa::check_strong_morphism(&two, &one, &[0.into(); 2]).is_ok());
/// # Ok::<(), wfa::Error>(())
/// ```
pub fn check_strong_morphism<S: Semiring>(
    source: &Wfa<S>,
    target: &Wfa<S>,
    map: &[StateId],
) -> Result<(), MorphismError> {
    let candidate = Candidate::new(source, target, map)?;
    candidate.check_initial_weights(&image_of(&candidate.source, map))?;
    for (state, &image) in source.states().zip(map) {
        if source.final_weight(state) != target.final_weight(image) {
            let origin = Some(state);
            return Err(MorphismError::Final { image, origin });
        }
        let terms = candidate
            .source
            .arcs(state)
            .map(|(class, to, weight)| ((class, map[to]), weight.clone()));
        let sums = collect_vector(source.semiring(), terms.collect());
        let expected = sums
            .iter()
            .map(|((class, to), weight)| (*class, *to, weight));
        candidate.check_arcs(image, expected, [state])?;
    }
    Ok(())
}

/// Checks that the map is a bijection that keeps every weight.
///
/// # Errors
///
/// The first states or weight at fault, or [`MorphismError::Arguments`].
///
/// ```
/// # use {semiring_core::Boolean, wfa::Wfa};
/// let a = Wfa::from_words(Boolean, [("a", true)])?;
/// assert!(wfa::check_isomorphism(&a, &a.reverse(), &[1.into(), 0.into()]).is_ok());
/// # Ok::<(), wfa::Error>(())
/// ```
pub fn check_isomorphism<S: Semiring>(
    source: &Wfa<S>,
    target: &Wfa<S>,
    map: &[StateId],
) -> Result<(), MorphismError> {
    let by_image = map.iter().zip(source.states()).sorted();
    for ((image, state), (next_image, next_state)) in by_image.tuple_windows() {
        if image == next_image {
            return Err(MorphismError::NotOneToOne(state, next_state));
        }
    }
    check_surjective_morphism(source, target, map)
}

/// A candidate for a morphism: two aligned automata, and a map from the states of one to those of
/// the other.
struct Candidate<'a, S: Semiring> {
    source: Wfa<S>,
    target: Wfa<S>,
    map: &'a [StateId],
}

impl<'a, S: Semiring> Candidate<'a, S> {
    fn new(source: &Wfa<S>, target: &Wfa<S>, map: &'a [StateId]) -> Result<Self, Error> {
        check_map(source, target, map)?;
        let (source, target) = source.aligned(target)?;
        Ok(Self {
            source,
            target,
            map,
        })
    }

    /// The states that the map takes to `image`. Listing them takes a pass over all states, which
    /// only an error needs.
    fn preimage(&self, image: StateId) -> impl Iterator<Item = StateId> {
        self.source
            .states()
            .filter(move |&state| self.map[state] == image)
    }

    /// Checks that the target has the initial weights of `merged`, the morphic image of the source.
    fn check_initial_weights(&self, merged: &Wfa<S>) -> Result<(), MorphismError> {
        for image in self.target.states() {
            if merged.initial_weight(image) != self.target.initial_weight(image) {
                let origin = self.preimage(image).next();
                return Err(MorphismError::Initial { image, origin });
            }
        }
        Ok(())
    }

    /// Checks that the arcs of `image` in the target are the `expected` ones, which are sorted by
    /// class and target, and come from the arcs of `origins`.
    fn check_arcs<'w>(
        &'w self,
        image: StateId,
        expected: impl Iterator<Item = (ClassId, StateId, &'w S::Elem)>,
        origins: impl IntoIterator<Item = StateId>,
    ) -> Result<(), MorphismError> {
        let edge = |&(class, to, _): &(ClassId, StateId, &S::Elem)| (class, to);
        let pairs = expected.merge_join_by(self.target.arcs(image), |a, b| edge(a).cmp(&edge(b)));
        for pair in pairs {
            let agrees = matches!(&pair, EitherOrBoth::Both(wanted, found) if wanted == found);
            if !agrees {
                let (class, to, _) = pair.into_left();
                let origin = self.first_arc_into(to, class, origins);
                return Err(self.transition_error((image, to), class, origin));
            }
        }
        Ok(())
    }

    /// The ends of the first arc on `class` from one of `origins` into the preimage of `image`.
    fn first_arc_into(
        &self,
        image: StateId,
        class: ClassId,
        origins: impl IntoIterator<Item = StateId>,
    ) -> Option<(StateId, StateId)> {
        for from in origins {
            for (arc_class, to, _) in self.source.arcs(from) {
                if arc_class == class && self.map[to] == image {
                    return Some((from, to));
                }
            }
        }
        None
    }

    fn transition_error(
        &self,
        image: (StateId, StateId),
        class: ClassId,
        origin: Option<(StateId, StateId)>,
    ) -> MorphismError {
        let letter = self.source.classes().first(class);
        let letter = self.source.alphabet().name(letter).into_owned();
        MorphismError::Transition {
            image,
            letter,
            origin,
        }
    }
}
