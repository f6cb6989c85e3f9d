//! The rational operations: sum, product, scalars and star.

use itertools::Itertools;
use semiring_core::{Semiring, Star};
use wfa_kernel::{ClassId, StateId};

use crate::builder::check_weight;
use crate::storage::{Draft, collect_vector};
use crate::{Error, Wfa};

/// Transitions without a source, by class and target.
type Moves<E> = Vec<((ClassId, StateId), E)>;

impl<S: Semiring> Wfa<S> {
    /// The sum `w ↦ A(w) ⊕ B(w)`, with the states of both, in linear time.
    ///
    /// # Errors
    ///
    /// [`Error::SemiringMismatch`].
    ///
    /// ```
    /// # use {semiring_core::Natural, series::Wfa};
    /// let (a, b) = (Wfa::from_words(Natural, [("a", 2)])?, Wfa::from_words(Natural, [("a", 3), ("b", 1)])?);
    /// assert_eq!(a.sum(&b)?.eval("a")?, 5.into());
    /// # Ok::<(), series::Error>(())
    /// ```
    pub fn sum(&self, other: &Self) -> Result<Self, Error> {
        let (left, right) = self.aligned(other)?;
        let mut draft = Draft::new(self.semiring.clone(), 0);
        for (part, offset) in [(&left, 0), (&right, left.state_count() as u32)] {
            part.copy_arcs(&mut draft, offset);
            part.initial
                .iter()
                .for_each(|(state, weight)| draft.initial(*state + offset, weight.clone()));
            part.outputs
                .states()
                .for_each(|state| draft.accept(state + offset, part.outputs[state].clone()));
        }
        Ok(draft.build(left.classes))
    }

    /// The Cauchy product `w ↦ Σ {A(u) ⊗ B(v) : uv = w}`, with the states of both. Each final state
    /// of `A` gains the first transitions of `B`.
    ///
    /// # Errors
    ///
    /// [`Error::SemiringMismatch`].
    ///
    /// ```
    /// # use {semiring_core::Natural, series::Wfa};
    /// let p = Wfa::from_words(Natural, [("", 1), ("a", 1)])?;
    /// assert_eq!(p.product(&p)?.eval("a")?, 2.into());
    /// # Ok::<(), series::Error>(())
    /// ```
    #[doc(alias = "concatenate", alias = "cauchy_product")]
    pub fn product(&self, other: &Self) -> Result<Self, Error> {
        let (left, right) = self.aligned(other)?;
        let (mut draft, offset) = (
            Draft::new(self.semiring.clone(), 0),
            left.state_count() as u32,
        );
        left.copy_arcs(&mut draft, 0);
        right.copy_arcs(&mut draft, offset);
        left.initial
            .iter()
            .for_each(|(state, weight)| draft.initial(*state, weight.clone()));
        right
            .outputs
            .states()
            .for_each(|state| draft.accept(state + offset, right.outputs[state].clone()));
        let (first, constant) = (right.first_moves(offset), right.constant_term());
        left.outputs.states().for_each(|state| {
            continue_with(&mut draft, state, &left.outputs[state], &first, &constant)
        });
        Ok(draft.build(left.classes))
    }

    /// The left scalar product `w ↦ r ⊗ A(w)`.
    ///
    /// # Errors
    ///
    /// [`Error::Invalid`] if `r` is outside the semiring.
    ///
    /// ```
    /// # use {semiring_core::Tropical, series::Wfa};
    /// let a = Wfa::from_words(Tropical, [("a", 2)])?;
    /// assert_eq!(a.scale_left(&1.into())?.scale_right(&4.into())?.eval("a")?, 7.into());
    /// # Ok::<(), series::Error>(())
    /// ```
    pub fn scale_left(&self, r: &S::Elem) -> Result<Self, Error> {
        let s = &self.semiring;
        check_weight(s, r)?;
        Ok(self.with_initial(collect_vector(
            s,
            self.initial
                .iter()
                .map(|(q, w)| (*q, s.mul(r, w)))
                .collect(),
        )))
    }

    /// The right scalar product `w ↦ A(w) ⊗ r`. See [`scale_left`](Self::scale_left).
    ///
    /// # Errors
    ///
    /// [`Error::Invalid`] if `r` is outside the semiring.
    ///
    /// ```
    /// # use {semiring_core::Natural, series::{Alphabet, Polynomial, Wfa}};
    /// assert_eq!(Wfa::from_words(Natural, [("a", 2)])?.scale_right(&4.into())?.eval("a")?, 8.into());
    /// # Ok::<(), series::Error>(())
    /// ```
    pub fn scale_right(&self, r: &S::Elem) -> Result<Self, Error> {
        check_weight(&self.semiring, r)?;
        Ok(self.with_finals(
            self.states()
                .map(|state| self.semiring.mul(self.final_weight(state), r)),
        ))
    }

    /// The weight of the empty word. A series is *proper* if this is zero.
    ///
    /// ```
    /// # use {semiring_core::Natural, series::{Alphabet, Polynomial, Wfa}};
    /// assert_eq!(Wfa::from_words(Natural, [("", 7), ("a", 2)])?.constant_term(), 7.into());
    /// # Ok::<(), series::Error>(())
    /// ```
    pub fn constant_term(&self) -> S::Elem {
        self.output(&self.initial)
    }

    /// The same series but for the empty word, which weighs zero.
    ///
    /// The automaton is *normalized*: its first state is the only initial one and nothing enters
    /// it, and its last state is the only final one and nothing leaves it. It has two more states.
    ///
    /// ```
    /// # use {semiring_core::Natural, series::Wfa};
    /// let proper = Wfa::from_words(Natural, [("", 7), ("a", 2)])?.proper_part();
    /// assert_eq!((proper.constant_term(), proper.eval("a")?), (0.into(), 2.into()));
    /// # Ok::<(), series::Error>(())
    /// ```
    #[must_use]
    pub fn proper_part(&self) -> Self {
        let (s, last) = (&self.semiring, StateId::new(self.state_count() + 1));
        let mut draft = Draft::new(s.clone(), 0);
        draft.initial(StateId::START, s.one());
        draft.accept(last, s.one());
        let first = self.first_moves(0);
        let from_start = first
            .iter()
            .map(|((class, target), weight)| (StateId::START, *class, *target, weight));
        for (source, class, target, weight) in
            from_start.chain(self.all_arcs().map(|(p, c, q, w)| (p + 1, c, q, w)))
        {
            draft.arc(source, class, target + 1, weight.clone());
            draft.arc(source, class, last, s.mul(weight, &self.outputs[target]));
        }
        draft.build(self.classes.clone())
    }

    /// The Kleene closure `A* = Σ Aⁿ`, with one more state. Each final state gains the first
    /// transitions.
    ///
    /// # Errors
    ///
    /// [`Error::Diverges`] if the weight of the empty word has no star.
    ///
    /// ```
    /// # use {semiring_core::Natural, series::Wfa};
    /// let fibonacci = Wfa::from_words(Natural, [("a", 1), ("aa", 1)])?.star()?;
    /// assert_eq!(fibonacci.eval("aaaaa")?, 8.into());
    /// # Ok::<(), series::Error>(())
    /// ```
    pub fn star(&self) -> Result<Self, Error>
    where
        S: Star,
    {
        // With c the constant term and P the proper part, A* = (c* P)* c*.
        let s = &self.semiring;
        let pause = s.star(&self.constant_term()).ok_or(Error::Diverges)?;
        let first = self
            .first_moves(1)
            .into_iter()
            .map(|(edge, weight)| (edge, s.mul(&pause, &weight)))
            .collect_vec();
        let mut draft = Draft::new(s.clone(), 0);
        draft.initial(StateId::START, s.one());
        self.copy_arcs(&mut draft, 1);
        continue_with(&mut draft, StateId::START, &s.one(), &first, &pause);
        self.outputs.states().for_each(|state| {
            continue_with(&mut draft, state + 1, &self.outputs[state], &first, &pause)
        });
        Ok(draft.build(self.classes.clone()))
    }

    fn copy_arcs(&self, draft: &mut Draft<S>, offset: u32) {
        self.states()
            .last()
            .into_iter()
            .for_each(|last| draft.touch(last + offset));
        self.all_arcs().for_each(|(p, class, q, weight)| {
            draft.arc(p + offset, class, q + offset, weight.clone())
        });
    }

    /// `λ·μ(class)` for every class, with `offset` added to the states.
    fn first_moves(&self, offset: u32) -> Moves<S::Elem> {
        let s = &self.semiring;
        let terms = self.initial.iter().flat_map(|(state, before)| {
            self.arcs(*state).map(move |(class, target, weight)| {
                ((class, target + offset), s.mul(before, weight))
            })
        });
        collect_vector(s, terms.collect())
    }
}

/// Lets `state` pay `before` and then go on with `first`, or end with `constant`.
fn continue_with<S: Semiring>(
    draft: &mut Draft<S>,
    state: StateId,
    before: &S::Elem,
    first: &Moves<S::Elem>,
    constant: &S::Elem,
) {
    draft.accept(state, draft.semiring().mul(before, constant));
    for ((class, target), weight) in first {
        draft.arc(state, *class, *target, draft.semiring().mul(before, weight));
    }
}
