//! A DWA-regular series as finitely many values and the languages on which it takes them.

use itertools::Itertools;
use semiring_core::{Boolean, Exact, Ordered, Positive, Semiring};
use wfa_kernel::{Code, Graph};

use crate::builder::check_weight;
use crate::storage::{Classes, Outputs};
use crate::{Alphabet, Dwa, Error, Limits, Wfa};

impl<S: Positive> Wfa<S> {
    /// The language of the words whose weight is not zero, on the same states.
    ///
    /// ```
    /// # use {semiring_core::Tropical, series::Wfa};
    /// assert!(Wfa::from_words(Tropical, [("a", 7)])?.support().eval("a")?);
    /// # Ok::<(), series::Error>(())
    /// ```
    pub fn support(&self) -> Wfa<Boolean> {
        self.map_weights(Boolean, |_| true)
    }
}

/// Each of these takes time linear in the table for each language that it returns.
impl<S: Semiring> Dwa<S> {
    /// The weights that words have, zero included, in the order of the states that first have them.
    ///
    /// ```
    /// # use {semiring_core::{Natural, Number}, series::{Dwa, Limits, Polynomial}};
    /// let a = Polynomial::from_words(Natural, [("a", 2), ("b", 5)])?.to_dwa();
    /// assert_eq!(a.image(), [0, 2, 5].map(Number::from));
    /// # Ok::<(), series::Error>(())
    /// ```
    pub fn image(&self) -> Vec<S::Elem>
    where
        S: Exact,
    {
        let reached = self
            .graph
            .reachable(self.initial.iter().map(|entry| entry.0));
        let reached = self
            .states()
            .filter(|state| reached[state.index()])
            .collect_vec();
        let dies = reached.is_empty()
            || reached
                .iter()
                .any(|state| self.graph[*state].len() < self.classes.len());
        let codes = reached
            .iter()
            .map(|state| self.outputs.codes[state.index()])
            .chain(dies.then_some(Code::ZERO));
        codes
            .unique()
            .map(|code| &self.outputs.values[code])
            .unique()
            .cloned()
            .collect()
    }

    /// The language of the words whose weight is not zero.
    ///
    /// ```
    /// # use {semiring_core::{Natural, Number}, series::{Dwa, Limits, Polynomial}};
    /// let a = Polynomial::from_words(Natural, [("a", 2), ("b", 5)])?.to_dwa();
    /// assert!(a.support().eval("b")? && !a.support().eval("")?);
    /// # Ok::<(), series::Error>(())
    /// ```
    pub fn support(&self) -> Dwa<Boolean> {
        self.language(|weight| !self.semiring.is_zero(weight))
    }

    /// The language of the words whose weight is `r`.
    ///
    /// ```
    /// # use {semiring_core::{Natural, Number}, series::{Dwa, Limits, Polynomial}};
    /// let a = Polynomial::from_words(Natural, [("a", 2), ("b", 5)])?.to_dwa();
    /// assert!(a.level_set(&2.into()).eval("a")? && !a.level_set(&2.into()).eval("b")?);
    /// # Ok::<(), series::Error>(())
    /// ```
    pub fn level_set(&self, r: &S::Elem) -> Dwa<Boolean> {
        self.language(|weight| weight == r)
    }

    /// The language of the words whose weight is at least `r`, in the semiring's order.
    ///
    /// ```
    /// # use {semiring_core::{Natural, Number}, series::{Dwa, Limits, Polynomial}};
    /// let a = Polynomial::from_words(Natural, [("a", 2), ("b", 5)])?.to_dwa();
    /// assert!(a.upper_level_set(&2.into()).eval("b")?);
    /// # Ok::<(), series::Error>(())
    /// ```
    pub fn upper_level_set(&self, r: &S::Elem) -> Dwa<Boolean>
    where
        S: Ordered,
    {
        self.language(|weight| self.semiring.le(r, weight))
    }

    /// The decomposition `A = Σ rᵢLᵢ`: each weight other than zero with its level set.
    ///
    /// ```
    /// # use {semiring_core::{Natural, Number}, series::{Dwa, Limits, Polynomial}};
    /// let a = Polynomial::from_words(Natural, [("a", 2), ("b", 5)])?.to_dwa();
    /// let (weight, language) = &a.levels()[1];
    /// assert_eq!((weight, language.eval("b")?), (&5.into(), true));
    /// # Ok::<(), series::Error>(())
    /// ```
    pub fn levels(&self) -> Vec<(S::Elem, Dwa<Boolean>)>
    where
        S: Exact,
    {
        let weights = self
            .image()
            .into_iter()
            .filter(|r| !self.semiring.is_zero(r));
        weights.map(|r| (r.clone(), self.level_set(&r))).collect()
    }

    /// The series `Σ rᵢLᵢ`, on tuples of the languages' states. The languages may overlap.
    ///
    /// # Errors
    ///
    /// [`Error::Invalid`] for a weight outside the semiring, and [`Error::Limit`].
    ///
    /// ```
    /// # use {semiring_core::{Natural, Number}, series::{Dwa, Limits, Polynomial}};
    /// let a = Polynomial::from_words(Natural, [("a", 2), ("b", 5)])?.to_dwa();
    /// assert_eq!(Dwa::from_levels(Natural, &a.levels(), &Limits::default())?.eval("b")?, 5.into());
    /// # Ok::<(), series::Error>(())
    /// ```
    pub fn from_levels(
        semiring: S,
        levels: &[(S::Elem, Dwa<Boolean>)],
        limits: &Limits,
    ) -> Result<Self, Error> {
        let (s, limits) = (&semiring, &limits.started());
        let no_letters = Classes::discrete(Alphabet::new([""; 0]));
        let zero = Self::from_table(s.clone(), no_letters, Graph::default(), Outputs::new(s, []));
        levels.iter().try_fold(zero, |sum, (r, language)| {
            check_weight(s, r)?;
            // Completed over the letters of both, the language leads the search through every pair.
            let language = Dwa(language.widen(sum.alphabet())?).complete();
            let term = language.recolored(
                s.clone(),
                |&member| if member { r.clone() } else { s.zero() },
            );
            sum.zip_with(&term, |a, b| s.add(a, b), limits)
        })
    }

    fn language(&self, accepts: impl Fn(&S::Elem) -> bool) -> Dwa<Boolean> {
        let table = if accepts(&self.semiring.zero()) {
            self.complete()
        } else {
            self.clone()
        };
        table.recolored(Boolean, accepts)
    }

    fn recolored<T: Semiring>(&self, semiring: T, color: impl Fn(&S::Elem) -> T::Elem) -> Dwa<T> {
        let outputs = Outputs::new(
            &semiring,
            self.states().map(|state| color(self.final_weight(state))),
        );
        Dwa::from_table(semiring, self.classes.clone(), self.graph.clone(), outputs)
    }
}
