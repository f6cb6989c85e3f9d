//! A DWA-regular series as finitely many values and the languages on which it takes them.
//!
//! In a DWA, a word's weight is the final weight of the one state that it leads to. So each *level
//! set* is accepted by the same table with other final states. A word that leaves the table weighs
//! zero, so the dead state is added first if the language is to hold such words.

use itertools::Itertools;
use semiring_core::{Boolean, Exact, Ordered, Positive, Semiring};
use wfa_kernel::{Code, Graph, StateId};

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
        let is_reached = self
            .graph
            .reachable(self.initial_states().map(|(state, _)| state));
        let reached = self
            .states()
            .filter(|&state| is_reached[state])
            .collect_vec();
        let lacks_arc = |&state: &StateId| self.graph[state].len() < self.classes.len();
        let reaches_dead_state = reached.is_empty() || reached.iter().any(lacks_arc);

        let mut codes = reached
            .iter()
            .map(|&state| self.outputs.codes[state])
            .unique()
            .collect_vec();
        if reaches_dead_state {
            codes.push(Code::ZERO);
        }
        // Several codes can stand for one weight.
        let weights = codes.into_iter().map(|code| &self.outputs.values[code]);
        weights.unique().cloned().collect()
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
            .filter(|weight| !self.semiring.is_zero(weight));
        weights
            .map(|weight| (weight.clone(), self.level_set(&weight)))
            .collect()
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
        let s = &semiring;
        let limits = &limits.started();
        let no_letters = Classes::discrete(Alphabet::new([""; 0]));
        let mut sum =
            Self::from_table(s.clone(), no_letters, Graph::default(), Outputs::new(s, []));
        for (weight, language) in levels {
            check_weight(s, weight)?;
            // `zip_with` follows only the words that the term can read, so the term must read all.
            let language = Dwa(language.widen(sum.alphabet())?).complete_within(limits)?;
            let term =
                language.map_outputs(
                    s.clone(),
                    |&is_member| if is_member { weight.clone() } else { s.zero() },
                );
            sum = sum.zip_with(&term, |a, b| s.add(a, b), limits)?;
        }
        Ok(sum)
    }

    /// The language of the words whose weight `accepts` holds for.
    fn language(&self, accepts: impl Fn(&S::Elem) -> bool) -> Dwa<Boolean> {
        let table = if accepts(&self.semiring.zero()) {
            self.complete()
        } else {
            self.clone()
        };
        table.map_outputs(Boolean, accepts)
    }

    /// The same table, with `map` applied to the final weight of each state.
    fn map_outputs<T: Semiring>(&self, semiring: T, map: impl Fn(&S::Elem) -> T::Elem) -> Dwa<T> {
        let outputs = Outputs::new(
            &semiring,
            self.states().map(|state| map(self.final_weight(state))),
        );
        Dwa::from_table(semiring, self.classes.clone(), self.graph.clone(), outputs)
    }
}
