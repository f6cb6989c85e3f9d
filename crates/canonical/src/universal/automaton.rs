use std::sync::Arc;

use itertools::Itertools;
use rayon::prelude::*;
use semiring_core::{Exact, Residuated};
use series::storage::{Outputs, collect_vector};
use series::{Error, Letter, Limits, StateId, Wfa};
use wfa_kernel::bits::{BitMatrix, BitRow};
use wfa_kernel::{Edge, Graph, Meter};

use super::table::Encodings;
use super::{Factorization, Factorizations};

/// U_A, the universal automaton of a series. Short for [`Factorizations::new`] and
/// [`Universal::new`].
///
/// # Errors
///
/// [`Error::Infinite`] with the reason, or [`Error::Limit`].
///
/// ```
/// # use {canonical::*, semiring_core::Boolean, series::{Limits, Polynomial, Wfa}};
/// # let limits = Limits::default();
/// let ab = Wfa::from_words(Boolean, [("ab", true)])?;
/// assert_eq!(universal(&ab, &limits)?.state_count(), 5);
/// # Ok::<(), series::Error>(())
/// ```
pub fn universal<S: Residuated + Exact>(
    series: &Wfa<S>,
    limits: &Limits,
) -> Result<Universal<S>, Error> {
    let limits = &limits.started();
    Universal::new(&Factorizations::new(series, limits)?, limits)
}

/// The universal automaton U_A, whose states are the factorizations of `A`. Every automaton whose
/// series is at most `A` has a morphism into it.
///
/// A smaller left factor has a smaller number. The transitions, up to `n²` a letter, are computed
/// on demand.
///
/// ```
/// # use {semiring_core::Tropical, series::{Limits, Wfa}};
/// let limits = Limits::default();
/// let series = Wfa::from_words(Tropical, [("a", 1)])?;
/// let universal = canonical::universal(&series, &limits)?;
/// let first = universal.state_of(&universal.factorizations().initial_factorization()).unwrap();
/// let a = series.alphabet().letter("a").unwrap();
/// assert!(!universal.successors(first, a).is_empty());
/// assert_eq!(universal.to_wfa(&limits)?.eval("a")?, 1.into());
/// # Ok::<(), series::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Universal<S: Exact> {
    pub(super) factorizations: Factorizations<S>,
    pub(super) states: BitMatrix,
}

/// A total order that extends inclusion.
fn rank(rows: &[u64]) -> (usize, &[u64]) {
    (rows.size(), rows)
}

impl<S: Residuated + Exact> Universal<S> {
    /// Lists the factorizations in parallel, and numbers them.
    ///
    /// # Errors
    ///
    /// [`Error::Limit`].
    ///
    /// ```
    /// # use {canonical::*, semiring_core::Boolean, series::{Limits, Polynomial, Wfa}};
    /// # let limits = Limits::default();
    /// let ab = Wfa::from_words(Boolean, [("ab", true)])?;
    /// assert_eq!(Universal::new(&Factorizations::new(&ab, &limits)?.trim(), &limits)?.state_count(), 3);
    /// # Ok::<(), series::Error>(())
    /// ```
    pub fn new(factorizations: &Factorizations<S>, limits: &Limits) -> Result<Self, Error> {
        let mut meter = Meter::new(limits, "listing factorizations");
        let found = factorizations.table.concepts.extents(&meter)?;
        let skipped = |rows: &[u64]| factorizations.skipped().iter().any(|other| other == rows);
        let mut order = found
            .rows()
            .enumerate()
            .filter(|(_, rows)| !skipped(rows))
            .map(|(at, rows)| (rank(rows), at))
            .collect_vec();
        meter.check(order.len(), 0)?;
        order.par_sort_unstable();
        let states = found.select(&order.iter().map(|entry| entry.1).collect_vec());
        Ok(Self {
            factorizations: factorizations.clone(),
            states,
        })
    }

    /// The factorizations that it was built from.
    pub fn factorizations(&self) -> &Factorizations<S> {
        &self.factorizations
    }

    /// The canonical morphism from `automaton`, as the state of [`to_wfa`](Self::to_wfa) for each
    /// of its states. That is the form that [`wfa::check_morphism`] takes.
    ///
    /// # Errors
    ///
    /// Those of [`Factorizations::canonical_morphism`], and [`Error::Invalid`] if this U_A is trim
    /// and lacks the image of a state.
    ///
    /// ```
    /// # use {semiring_core::Boolean, series::{Limits, Wfa}};
    /// # let limits = Limits::default();
    /// let trie = Wfa::from_words(Boolean, [("ab", true), ("bb", true)])?;
    /// let universal = canonical::universal(&trie, &limits)?;
    /// let map = universal.canonical_morphism(&trie, &limits)?;
    /// assert!(wfa::check_morphism(&trie, &universal.to_wfa(&limits)?, &map).is_ok());
    /// # Ok::<(), series::Error>(())
    /// ```
    pub fn canonical_morphism(
        &self,
        automaton: &Wfa<S>,
        limits: &Limits,
    ) -> Result<Vec<StateId>, Error> {
        let images = self.factorizations.canonical_morphism(automaton, limits)?;
        let mut map = Vec::new();
        for (state, image) in automaton.states().zip(&images) {
            let missing = || {
                Error::Invalid(format!(
                    "the image of {state} is not in the trim U_A; use the whole one"
                ))
            };
            map.push(self.state_of(image).ok_or_else(missing)?);
        }
        Ok(map)
    }

    /// The number of states.
    pub fn state_count(&self) -> usize {
        self.states.height()
    }

    /// The factorization of each state, in order.
    pub fn iter(&self) -> impl ExactSizeIterator<Item = Factorization<S>> {
        self.states
            .rows()
            .map(|rows| self.factorizations.wrap(rows.to_vec()))
    }

    /// The factorization of a state, if there is such a state.
    pub fn factorization(&self, state: StateId) -> Option<Factorization<S>> {
        self.states
            .rows()
            .nth(state.index())
            .map(|rows| self.factorizations.wrap(rows.to_vec()))
    }

    /// The state of a factorization, unless it was trimmed or comes from other [`Factorizations`].
    pub fn state_of(&self, factorization: &Factorization<S>) -> Option<StateId> {
        let ours = Arc::ptr_eq(&factorization.table, &self.factorizations.table);
        self.find(&factorization.rows).filter(|_| ours)
    }

    /// The transitions of a state on a letter, as targets and weights, by one pass over the states.
    pub fn successors(&self, state: StateId, letter: Letter) -> Vec<(StateId, S::Elem)> {
        let (table, classes) = (
            &self.factorizations.table,
            self.factorizations.minimal().classes(),
        );
        if state.index() >= self.state_count() || !classes.alphabet().contains(letter) {
            return Vec::new();
        }
        let f = table.decode(&self.states[state.index()]);
        let moves = table.moves(&f, classes.class_of(letter), &mut Encodings::new());
        self.targets(&moves).collect()
    }

    /// The automaton with all its transitions, in time quadratic in the number of states.
    ///
    /// # Errors
    ///
    /// [`Error::Limit`].
    ///
    /// ```
    /// # use {canonical::*, semiring_core::Boolean, series::{Limits, Polynomial, Wfa}};
    /// # let limits = Limits::default();
    /// let ab = Wfa::from_words(Boolean, [("ab", true)])?;
    /// assert!(universal(&ab, &limits)?.to_wfa(&limits)?.eval("ab")?);
    /// # Ok::<(), series::Error>(())
    /// ```
    pub fn to_wfa(&self, limits: &Limits) -> Result<Wfa<S>, Error> {
        let (table, minimal) = (&self.factorizations.table, self.factorizations.minimal());
        let (s, mut meter) = (
            minimal.semiring(),
            Meter::new(limits, "listing transitions"),
        );
        let (mut graph, mut weights, mut known) = (Graph::default(), Vec::new(), Encodings::new());
        for rows in self.states.rows() {
            let f = table.decode(rows);
            for class in minimal.classes().ids() {
                for (target, weight) in self.targets(&table.moves(&f, class, &mut known)) {
                    // Weights are stored only from the first that is not one, so a language needs
                    // none.
                    if !weights.is_empty() || !s.is_one(&weight) {
                        weights.resize(graph.items().len(), s.one());
                        weights.push(weight);
                    }
                    graph.push(Edge { class, target });
                }
                meter.check(graph.len(), graph.bytes() + size_of_val(&weights[..]))?;
            }
            graph.close();
        }
        let initial = collect_vector(
            s,
            StateId::all()
                .zip(self.iter().map(|state| state.initial_weight()))
                .collect(),
        );
        let outputs = Outputs::new(s, self.iter().map(|state| state.final_weight()));
        Ok(Wfa::from_parts(
            s.clone(),
            minimal.classes().clone(),
            graph,
            weights,
            initial,
            outputs,
        ))
    }

    fn targets(&self, moves: &[Vec<u64>]) -> impl Iterator<Item = (StateId, S::Elem)> {
        StateId::all()
            .zip(self.states.rows())
            .filter_map(|(state, g)| Some((state, self.factorizations.table.transition(moves, g)?)))
    }

    pub(super) fn find(&self, rows: &[u64]) -> Option<StateId> {
        let (mut low, mut high) = (0, self.state_count());
        while low < high {
            let middle = low.midpoint(high);
            match rank(&self.states[middle]).cmp(&rank(rows)) {
                std::cmp::Ordering::Less => low = middle + 1,
                std::cmp::Ordering::Equal => return Some(StateId::new(middle)),
                std::cmp::Ordering::Greater => high = middle,
            }
        }
        None
    }
}
