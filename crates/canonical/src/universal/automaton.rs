//! U_A, the universal automaton, whose states are the factorizations.
//!
//! Only the extent of each state is stored, and the [transitions](super::transitions) are computed
//! on demand. The extents are sorted by size and then by their bits. That order extends inclusion,
//! does not depend on how the search found them, and lets a binary search find an extent's state.

use std::cmp::Ordering;
use std::sync::Arc;

use itertools::Itertools;
use rayon::prelude::*;
use semiring_core::{Exact, Residuated};
use series::storage::{Outputs, collect_vector};
use series::{Error, Letter, Limits, StateId, Wfa};
use wfa_kernel::bits::{BitMatrix, BitRow};
use wfa_kernel::{Edge, Graph, Meter};

use super::factorization::Factorization;
use super::factorizations::Factorizations;
use super::table::Encodings;
use super::transitions::Transitions;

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
    factorizations: Factorizations<S>,
    /// The extent of each state, sorted by [`sort_key`].
    extents: BitMatrix,
}

/// The key of a total order on extents that extends inclusion.
fn sort_key(extent: &[u64]) -> (usize, &[u64]) {
    (extent.size(), extent)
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
        let mut keyed = found
            .rows()
            .enumerate()
            .filter(|(_, extent)| !factorizations.is_skipped(extent))
            .map(|(place, extent)| (sort_key(extent), place))
            .collect_vec();
        meter.check(keyed.len(), 0)?;
        keyed.par_sort_unstable();
        let order = keyed.iter().map(|&(_, place)| place).collect_vec();
        Ok(Self {
            factorizations: factorizations.clone(),
            extents: found.select(&order),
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
        self.extents.height()
    }

    /// The factorization of each state, in order.
    pub fn iter(&self) -> impl ExactSizeIterator<Item = Factorization<S>> {
        self.extents
            .rows()
            .map(|extent| self.factorizations.with_extent(extent.to_vec()))
    }

    /// The factorization of a state, if there is such a state.
    pub fn factorization(&self, state: StateId) -> Option<Factorization<S>> {
        self.extents
            .rows()
            .nth(state.index())
            .map(|extent| self.factorizations.with_extent(extent.to_vec()))
    }

    /// The state of a factorization, unless it was trimmed or comes from other [`Factorizations`].
    pub fn state_of(&self, factorization: &Factorization<S>) -> Option<StateId> {
        if !Arc::ptr_eq(&factorization.table, &self.factorizations.table) {
            return None;
        }
        self.state_with(&factorization.extent)
    }

    /// The transitions of a state on a letter, as targets and weights, by one pass over the states.
    pub fn successors(&self, state: StateId, letter: Letter) -> Vec<(StateId, S::Elem)> {
        let table = &self.factorizations.table;
        let classes = self.factorizations.minimal().classes();
        if state.index() >= self.state_count() || !classes.alphabet().contains(letter) {
            return Vec::new();
        }
        let source = table.decode(self.extent(state));
        let class = classes.class_of(letter);
        let transitions = Transitions::new(table, &source, class, &mut Encodings::new());
        self.targets(&transitions).collect()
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
        let minimal = self.factorizations.minimal();
        let s = minimal.semiring();
        let (graph, weights) =
            self.all_transitions(&mut Meter::new(limits, "listing transitions"))?;
        let initial_weights = self.iter().map(|state| state.initial_weight());
        let initial = collect_vector(s, StateId::all().zip(initial_weights).collect());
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

    /// The edges and their weights, in the form that [`Wfa::from_parts`] takes.
    fn all_transitions(&self, meter: &mut Meter) -> Result<(Graph, Vec<S::Elem>), Error> {
        let table = &self.factorizations.table;
        let s = table.minimal().semiring();
        let mut graph = Graph::default();
        let mut weights = Vec::new();
        let mut encodings = Encodings::new();
        for extent in self.extents.rows() {
            let source = table.decode(extent);
            for class in table.minimal().classes().ids() {
                let transitions = Transitions::new(table, &source, class, &mut encodings);
                for (target, weight) in self.targets(&transitions) {
                    // Weights are stored only once one of them is not one, so a language needs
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
        Ok((graph, weights))
    }

    /// The states to which `transitions` lead with a weight other than zero, and those weights.
    fn targets(
        &self,
        transitions: &Transitions<'_, S>,
    ) -> impl Iterator<Item = (StateId, S::Elem)> {
        StateId::all()
            .zip(self.extents.rows())
            .filter_map(|(state, extent)| Some((state, transitions.weight_to(extent)?)))
    }

    pub(super) fn extent(&self, state: StateId) -> &[u64] {
        &self.extents[state.index()]
    }

    /// The state with this extent, if there is one.
    pub(super) fn state_with(&self, extent: &[u64]) -> Option<StateId> {
        let key = sort_key(extent);
        let mut low = 0;
        let mut high = self.state_count();
        while low < high {
            let middle = low.midpoint(high);
            match sort_key(&self.extents[middle]).cmp(&key) {
                Ordering::Less => low = middle + 1,
                Ordering::Equal => return Some(StateId::new(middle)),
                Ordering::Greater => high = middle,
            }
        }
        None
    }
}
