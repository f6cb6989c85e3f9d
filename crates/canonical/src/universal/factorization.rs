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
    pub(super) rows: Vec<u64>,
}

impl<S: Residuated + Exact> Factorization<S> {
    /// The largest weighted state of this factorization: for each state of M_A, the weight that `X`
    /// gives the words that lead there.
    pub fn weighted_state(&self) -> Vec<S::Elem> {
        self.table
            .minimal()
            .states()
            .map(|state| self.table.weight(&self.rows, state))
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
        minimal_trim(&self.on_minimal(), limits)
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
        minimal_trim(
            &*self
                .table
                .minimal()
                .trim()
                .left_residual(&self.on_minimal(), limits)?,
            limits,
        )
    }

    /// `X(ε)`, its initial weight in U_A.
    pub fn initial_weight(&self) -> S::Elem {
        self.table.weight(&self.rows, StateId::START)
    }

    /// `Y(ε)`, its final weight in U_A.
    pub fn final_weight(&self) -> S::Elem {
        let (minimal, f) = (self.table.minimal(), self.table.decode(&self.rows));
        minimal.semiring().inclusion_degree(
            f.iter()
                .map(|(state, weight)| (weight, minimal.final_weight(*state))),
        )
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

    fn combined(&self, other: &Self, combine: fn(u64, u64) -> u64) -> Option<Self> {
        let rows: Vec<u64> = self
            .rows
            .iter()
            .zip(&other.rows)
            .map(|(&a, &b)| combine(a, b))
            .collect();
        self.is_sibling(other).then(|| Self {
            table: self.table.clone(),
            rows: self.table.concepts.close(&rows),
        })
    }

    fn on_minimal(&self) -> Dwa<S> {
        let (minimal, s) = (self.table.minimal(), self.table.minimal().semiring());
        Dwa::from_table(
            s.clone(),
            minimal.classes().clone(),
            minimal.graph().clone(),
            Outputs::new(s, self.weighted_state()),
        )
    }
}

impl<S: Exact> Factorization<S> {
    fn is_sibling(&self, other: &Self) -> bool {
        Arc::ptr_eq(&self.table, &other.table)
    }
}

impl<S: Exact> PartialEq for Factorization<S> {
    fn eq(&self, other: &Self) -> bool {
        self.is_sibling(other) && self.rows == other.rows
    }
}

impl<S: Exact> Eq for Factorization<S> {}

impl<S: Exact> Hash for Factorization<S> {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.rows.hash(state);
    }
}

impl<S: Exact> PartialOrd for Factorization<S> {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        let (below, above) = (
            self.rows.is_within(&other.rows),
            other.rows.is_within(&self.rows),
        );
        (self.is_sibling(other) && (below || above)).then(|| above.cmp(&below))
    }
}

impl<S: Residuated + Exact> fmt::Debug for Factorization<S> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("Factorization")
            .field(&self.weighted_state())
            .finish()
    }
}
