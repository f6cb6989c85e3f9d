use itertools::Itertools;
use semiring_core::Semiring;
use wfa_kernel::{ClassId, Palette};

use crate::storage::{Classes, Draft};
use crate::{Alphabet, Error, Letter, StateId, Wfa};

/// Builds a [`Wfa`] piece by piece. Repeats add, and naming a state adds it and those before it.
///
/// ```
/// # use {semiring_core::Natural, series::{Alphabet, Builder}};
/// let alphabet = Alphabet::new(["a"]);
/// let a = alphabet.letter("a").unwrap();
/// let mut builder = Builder::new(Natural, alphabet);
/// builder.add_initial(0, 1)?.add_transition(0, a, 0, 2)?.add_final(0, 1)?;
/// assert_eq!(builder.build().eval("aaa")?, 8.into());
/// # Ok::<(), series::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Builder<S: Semiring> {
    alphabet: Alphabet,
    /// The letters that occur. Until the end, the draft has their numbers here for classes.
    letters: Palette<Letter, ClassId>,
    draft: Draft<S>,
}

pub(crate) fn check_weight<S: Semiring>(s: &S, weight: &S::Elem) -> Result<(), Error> {
    if s.contains(weight) {
        Ok(())
    } else {
        Err(Error::Invalid(format!(
            "{weight:?} is not a weight of {s:?}"
        )))
    }
}

impl<S: Semiring> Builder<S> {
    /// An automaton with no state.
    pub fn new(semiring: S, alphabet: Alphabet) -> Self {
        Self {
            alphabet,
            letters: Palette::default(),
            draft: Draft::new(semiring, 0),
        }
    }

    fn checked(&self, last: StateId, weight: S::Elem) -> Result<S::Elem, Error> {
        if last == StateId::NONE {
            return Err(Error::Invalid(format!(
                "a state's number must be below {}",
                u32::MAX
            )));
        }
        check_weight(self.draft.semiring(), &weight)?;
        Ok(weight)
    }

    /// Adds `weight` to a state's initial weight.
    ///
    /// # Errors
    ///
    /// [`Error::Invalid`] for a weight outside the semiring.
    pub fn add_initial(
        &mut self,
        state: impl Into<StateId>,
        weight: impl Into<S::Elem>,
    ) -> Result<&mut Self, Error> {
        let state = state.into();
        self.draft
            .initial(state, self.checked(state, weight.into())?);
        Ok(self)
    }

    /// Adds `weight` to a state's final weight.
    ///
    /// # Errors
    ///
    /// [`Error::Invalid`] for a weight outside the semiring.
    pub fn add_final(
        &mut self,
        state: impl Into<StateId>,
        weight: impl Into<S::Elem>,
    ) -> Result<&mut Self, Error> {
        let state = state.into();
        self.draft
            .accept(state, self.checked(state, weight.into())?);
        Ok(self)
    }

    /// Adds `weight` to a transition.
    ///
    /// # Errors
    ///
    /// [`Error::Invalid`] for a weight outside the semiring, and [`Error::UnknownLetter`] for a
    /// letter of a larger alphabet.
    pub fn add_transition(
        &mut self,
        source: impl Into<StateId>,
        letter: Letter,
        target: impl Into<StateId>,
        weight: impl Into<S::Elem>,
    ) -> Result<&mut Self, Error> {
        let source = source.into();
        let target = target.into();
        self.alphabet.check(&[letter])?;
        self.draft.arc(
            source,
            self.letters.intern(letter),
            target,
            self.checked(source.max(target), weight.into())?,
        );
        Ok(self)
    }

    /// The automaton. Sorting the transitions and finding letter classes take `O(m log m)`.
    pub fn build(mut self) -> Wfa<S> {
        let letters = self.letters.values();
        let classes = Classes::separating(self.alphabet, letters.iter().copied());
        let class_of = letters
            .iter()
            .map(|&letter| classes.class_of(letter))
            .collect_vec();
        self.draft.rename_classes(|number| class_of[number]);
        self.draft.build_merged(classes)
    }
}

impl<S: Semiring> Wfa<S> {
    /// The automaton with these initial weights, transitions and final weights, over the letters
    /// that occur.
    ///
    /// # Errors
    ///
    /// [`Error::Invalid`] for a weight outside the semiring.
    ///
    /// ```
    /// # use {semiring_core::Tropical, series::Wfa};
    /// let length = Wfa::from_transitions(Tropical, [(0, 0)], [(0, "a", 0, 1)], [(0, 0)])?;
    /// assert_eq!(length.eval("aaa")?, 3.into());
    /// # Ok::<(), series::Error>(())
    /// ```
    pub fn from_transitions<'a, W: Into<S::Elem>>(
        semiring: S,
        initial: impl IntoIterator<Item = (u32, W)>,
        transitions: impl IntoIterator<Item = (u32, &'a str, u32, W)>,
        finals: impl IntoIterator<Item = (u32, W)>,
    ) -> Result<Self, Error> {
        let transitions = transitions.into_iter().collect_vec();
        let alphabet = Alphabet::new(transitions.iter().map(|transition| transition.1).unique());
        let mut builder = Builder::new(semiring, alphabet.clone());
        for (source, name, target, weight) in transitions {
            let letter = alphabet
                .letter(name)
                .ok_or_else(|| Error::UnknownLetter(name.to_owned()))?;
            builder.add_transition(source, letter, target, weight)?;
        }
        for (state, weight) in initial {
            builder.add_initial(state, weight)?;
        }
        for (state, weight) in finals {
            builder.add_final(state, weight)?;
        }
        Ok(builder.build())
    }
}
