//! The four kinds of morphism. Each check takes `O(m log m)` time.

use itertools::Itertools;
use semiring_core::{Ordered, Semiring};
use series::storage::collect_vector;
use series::{Error, StateId, Wfa};
use wfa_kernel::ClassId;

use super::MorphismError;
use super::images::{check_length, image_of};
use crate::paths::existing;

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
    let (case, s) = (Case::new(source, target, map)?, source.semiring());
    for (state, &image) in source.states().zip(map) {
        if !s.le(source.initial_weight(state), target.initial_weight(image)) {
            return Err(MorphismError::Initial {
                image,
                origin: Some(state),
            });
        }
        if !s.le(source.final_weight(state), target.final_weight(image)) {
            return Err(MorphismError::Final {
                image,
                origin: Some(state),
            });
        }
    }
    case.source
        .all_arcs()
        .try_for_each(|(from, class, to, weight)| {
            let (image, letter) = ((map[from], map[to]), case.source.classes().first(class));
            let fits = s.le(
                weight,
                case.target.transition_weight(image.0, letter, image.1),
            );
            if fits {
                Ok(())
            } else {
                Err(case.misfit(image, class, Some((from, to))))
            }
        })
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
    let case = Case::new(source, target, map)?;
    check_onto(map, target.state_count())?;
    let image = case.image_with_equal_initial_weights()?;
    if let Some(state) = target
        .states()
        .find(|&state| image.final_weight(state) != target.final_weight(state))
    {
        return Err(MorphismError::Final {
            image: state,
            origin: case.preimage(state).next(),
        });
    }
    target
        .states()
        .try_for_each(|state| case.check_row(state, image.arcs(state), case.preimage(state)))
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
    let case = Case::new(source, target, map)?;
    case.image_with_equal_initial_weights()?;
    source.states().zip(map).try_for_each(|(state, &image)| {
        if source.final_weight(state) != target.final_weight(image) {
            return Err(MorphismError::Final {
                image,
                origin: Some(state),
            });
        }
        let arcs = case
            .source
            .arcs(state)
            .map(|(class, to, weight)| ((class, map[to]), weight.clone()));
        let sums: Vec<((ClassId, StateId), S::Elem)> =
            collect_vector(source.semiring(), arcs.collect());
        case.check_row(
            image,
            sums.iter()
                .map(|((class, to), weight)| (*class, *to, weight)),
            [state].into_iter(),
        )
    })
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
    match by_image.tuple_windows().find(|(a, b)| a.0 == b.0) {
        Some((a, b)) => Err(MorphismError::NotOneToOne(a.1, b.1)),
        None => check_surjective_morphism(source, target, map),
    }
}

pub(super) fn check_onto(map: &[StateId], states: usize) -> Result<(), MorphismError> {
    let mut missed = vec![true; states];
    map.iter().for_each(|image| missed[image.index()] = false);
    missed
        .iter()
        .position(|&missed| missed)
        .map_or(Ok(()), |state| {
            Err(MorphismError::NotOnto((state as u32).into()))
        })
}

/// Two aligned automata, and a map from the states of one to those of the other.
struct Case<'a, S: Semiring> {
    source: Wfa<S>,
    target: Wfa<S>,
    map: &'a [StateId],
}

impl<'a, S: Semiring> Case<'a, S> {
    fn new(source: &Wfa<S>, target: &Wfa<S>, map: &'a [StateId]) -> Result<Self, Error> {
        check_length(source, map)?;
        map.iter()
            .try_for_each(|&image| existing(target, image).map(drop))?;
        source.aligned(target).map(|(source, target)| Self {
            source,
            target,
            map,
        })
    }

    fn preimage(&self, image: StateId) -> impl Iterator<Item = StateId> {
        self.source
            .states()
            .filter(move |state| self.map[state.index()] == image)
    }

    fn image_with_equal_initial_weights(&self) -> Result<Wfa<S>, MorphismError> {
        let image = image_of(&self.source, self.map, |_| true);
        match self
            .target
            .states()
            .find(|&state| image.initial_weight(state) != self.target.initial_weight(state))
        {
            Some(state) => Err(MorphismError::Initial {
                image: state,
                origin: self.preimage(state).next(),
            }),
            None => Ok(image),
        }
    }

    /// Checks that the transitions of `image` are `expected`, which come from those of `origins`.
    fn check_row<'w>(
        &'w self,
        image: StateId,
        expected: impl Iterator<Item = (ClassId, StateId, &'w S::Elem)>,
        origins: impl Iterator<Item = StateId>,
    ) -> Result<(), MorphismError> {
        let mut merged =
            expected.merge_join_by(self.target.arcs(image), |a, b| (a.0, a.1).cmp(&(b.0, b.1)));
        let Some(differing) = merged.find(|arcs| arcs.as_ref().both().is_none_or(|(a, b)| a != b))
        else {
            return Ok(());
        };
        let (class, to, _) = differing.into_left();
        let mut arcs = origins.flat_map(|from| self.source.arcs(from).map(move |arc| (from, arc)));
        let origin = arcs.find(|(_, arc)| (arc.0, self.map[arc.1]) == (class, to));
        Err(self.misfit((image, to), class, origin.map(|(from, arc)| (from, arc.1))))
    }

    fn misfit(
        &self,
        image: (StateId, StateId),
        class: ClassId,
        origin: Option<(StateId, StateId)>,
    ) -> MorphismError {
        let letter = self
            .source
            .alphabet()
            .name(self.source.classes().first(class))
            .into_owned();
        MorphismError::Transition {
            image,
            letter,
            origin,
        }
    }
}
