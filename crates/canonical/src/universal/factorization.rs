//! One factorization, held as the extent of its concept in the [table](super::table).
//!
//! The extent encodes the left factor `X`, and the right factor is the residual `X\A`. One left
//! factor is at most another just if its extent lies within the other's, so the order and the
//! lattice operations are those of sets, followed by the table's closure.

use std::cmp::Ordering;
use std::fmt;
use std::hash::{Hash, Hasher};
use std::sync::Arc;

use semiring_core::{Exact, Residuated};
use series::storage::Outputs;
use series::{Dwa, Error, Limits};
use wfa_kernel::StateId;
use wfa_kernel::bits::BitRow;

use super::table::Table;
use crate::minimal_trim;

/// One factorization `(X, Y)` of a series.
///
/// Factorizations are ordered by their left factors, and form a lattice. Those of two different
/// [`Factorizations`](crate::Factorizations) are never equal or comparable.
///
/// ```
/// # use {canonical::Factorizations, semiring_core::Tropical, series::{Limits, Wfa}};
/// let limits = Limits::default();
/// let all = Factorizations::new(&Wfa::from_words(Tropical, [("a", 2)])?, &limits)?;
/// let (first, last) = (all.initial_factorization(), all.final_factorization());
/// assert_eq!(first.left_factor(&limits)?.eval("")?, 0.into());
/// assert_eq!(first.right_factor(&limits)?.eval("a")?, 2.into());
/// assert!(first.meet(&last).unwrap() < first && first < first.join(&last).unwrap());
/// # Ok::<(), series::Error>(())
/// ```
#[derive(Clone)]
pub struct Factorization<S: Exact> {
    pub(super) table: Arc<Table<S>>,
    pub(super) extent: Vec<u64>,
}

impl<S: Residuated + Exact> Factorization<S> {
    /// The largest weighted state of this factorization: for each state of M_A, the weight that `X`
    /// gives the words that lead there.
    pub fn weighted_state(&self) -> Vec<S::Elem> {
        self.table
            .minimal()
            .states()
            .map(|state| self.table.weight(&self.extent, state))
            .collect()
    }

    /// `X`, as its trim M_A, which is no larger than that of the series.
    ///
    /// # Errors
    ///
    /// [`Error::Limit`].
    ///
    /// ```
    /// # use {canonical::*, semiring_core::Boolean, series::{Limits, Polynomial, Wfa}};
    /// # let limits = Limits::default();
    /// let ab = Wfa::from_words(Boolean, [("ab", true)])?;
    /// assert!(Factorizations::new(&ab, &limits)?.final_factorization().left_factor(&limits)?.eval("ab")?);
    /// # Ok::<(), series::Error>(())
    /// ```
    pub fn left_factor(&self, limits: &Limits) -> Result<Dwa<S>, Error> {
        minimal_trim(&self.left_factor_on_minimal(), limits)
    }

    /// `Y`, as its trim M_A, which can be exponentially larger than that of the series.
    ///
    /// # Errors
    ///
    /// [`Error::Limit`].
    ///
    /// ```
    /// # use {canonical::*, semiring_core::Boolean, series::{Limits, Polynomial, Wfa}};
    /// # let limits = Limits::default();
    /// let ab = Wfa::from_words(Boolean, [("ab", true)])?;
    /// assert!(Factorizations::new(&ab, &limits)?.final_factorization().right_factor(&limits)?.eval("")?);
    /// # Ok::<(), series::Error>(())
    /// ```
    pub fn right_factor(&self, limits: &Limits) -> Result<Dwa<S>, Error> {
        let limits = &limits.started();
        let series = self.table.minimal().trim();
        let residual = series.left_residual(&self.left_factor_on_minimal(), limits)?;
        minimal_trim(&residual, limits)
    }

    /// `X(ε)`, its initial weight in U_A.
    pub fn initial_weight(&self) -> S::Elem {
        self.table.weight(&self.extent, StateId::START)
    }

    /// `Y(ε)`, its final weight in U_A.
    pub fn final_weight(&self) -> S::Elem {
        let minimal = self.table.minimal();
        let weighted_state = self.table.decode(&self.extent);
        let pairs = weighted_state
            .iter()
            .map(|(state, weight)| (weight, minimal.final_weight(*state)));
        minimal.semiring().inclusion_degree(pairs)
    }

    /// The factorization whose left factor is the meet of the two.
    ///
    /// It is `None` unless both come from one [`Factorizations`](crate::Factorizations) or its
    /// clones. Two that were built apart do not combine, even if they are of the same series.
    pub fn meet(&self, other: &Self) -> Option<Self> {
        self.combined(other, |a, b| a & b)
    }

    /// The factorization whose right factor is the meet of the two. It is `None` when
    /// [`meet`](Self::meet) is.
    pub fn join(&self, other: &Self) -> Option<Self> {
        self.combined(other, |a, b| a | b)
    }

    /// The least factorization whose extent has the rows that `combine` makes of the two extents.
    fn combined(&self, other: &Self, combine: fn(u64, u64) -> u64) -> Option<Self> {
        if !self.shares_table_with(other) {
            return None;
        }
        let words = self.extent.iter().zip(&other.extent);
        let rows: Vec<u64> = words.map(|(&a, &b)| combine(a, b)).collect();
        Some(Self {
            table: self.table.clone(),
            extent: self.table.concepts.close(&rows),
        })
    }

    /// The left factor, as M_A of the series with other final weights.
    fn left_factor_on_minimal(&self) -> Dwa<S> {
        let minimal = self.table.minimal();
        let s = minimal.semiring();
        let outputs = Outputs::new(s, self.weighted_state());
        Dwa::from_table(
            s.clone(),
            minimal.classes().clone(),
            minimal.graph().clone(),
            outputs,
        )
    }
}

impl<S: Exact> Factorization<S> {
    fn shares_table_with(&self, other: &Self) -> bool {
        Arc::ptr_eq(&self.table, &other.table)
    }
}

impl<S: Exact> PartialEq for Factorization<S> {
    fn eq(&self, other: &Self) -> bool {
        self.shares_table_with(other) && self.extent == other.extent
    }
}

impl<S: Exact> Eq for Factorization<S> {}

impl<S: Exact> Hash for Factorization<S> {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.extent.hash(state);
    }
}

impl<S: Exact> PartialOrd for Factorization<S> {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        if !self.shares_table_with(other) {
            return None;
        }
        let is_below = self.extent.is_within(&other.extent);
        let is_above = other.extent.is_within(&self.extent);
        match (is_below, is_above) {
            (true, true) => Some(Ordering::Equal),
            (true, false) => Some(Ordering::Less),
            (false, true) => Some(Ordering::Greater),
            (false, false) => None,
        }
    }
}

impl<S: Residuated + Exact> fmt::Debug for Factorization<S> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("Factorization")
            .field(&self.weighted_state())
            .finish()
    }
}
