//! The table of all values `A(uv)`, with equal rows and equal columns made one.
//!
//! Two prefixes have equal rows just if they have the same left quotient, so the rows are the
//! states of M_A. In the same way the columns are the states of M_A of the reversal. That automaton
//! reads a suffix from its end, so its arc on `σ` leads from the column of `v` to that of `σv`.

use semiring_core::Exact;
use series::{ClassId, Dwa, Error, Limits, StateId, Wfa};

use crate::minimal;

/// The Hankel table of a series: the values `A(uv)`, with a row for each prefix `u` and a column
/// for each suffix `v`, where equal rows are made one, and equal columns too.
///
/// The cells are not stored. Row 0 is the final weights of [`columns`](Self::columns), and every
/// other row follows from an [earlier one](Self::origins).
///
/// ```
/// # use {canonical::{Hankel, minimal}, semiring_core::Boolean, series::{Limits, Wfa}};
/// let limits = Limits::default();
/// let language = Wfa::from_words(Boolean, [("ab", true), ("bb", true)])?;
/// let table = Hankel::new(minimal(&language, &limits)?, &limits)?;
/// assert_eq!((table.rows().state_count(), table.columns().state_count()), (4, 4));
/// # Ok::<(), series::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Hankel<S: Exact> {
    rows: Dwa<S>,
    columns: Dwa<S>,
}

impl<S: Exact> Hankel<S> {
    /// The table of the series whose M_A is `rows`, which must come from [`minimal`].
    ///
    /// # Errors
    ///
    /// [`Error::Limit`].
    pub fn new(rows: Dwa<S>, limits: &Limits) -> Result<Self, Error> {
        debug_assert!(rows.is_complete(), "M_A is complete");
        let columns = minimal(&rows.reverse(), limits)?;
        Ok(Self { rows, columns })
    }

    /// M_A. A prefix `u` leads it to its row.
    pub fn rows(&self) -> &Dwa<S> {
        &self.rows
    }

    /// M_A of the reversal. A suffix `v`, read backwards, leads it to its column.
    pub fn columns(&self) -> &Dwa<S> {
        &self.columns
    }

    /// For each row but the first, in order, an earlier row and the class that leads from it.
    pub fn origins(&self) -> impl Iterator<Item = (StateId, ClassId)> {
        spanning_tree(&self.rows)
    }

    /// The column of `σv`, given that of `v` and the class of `σ`. The row of `uσ` has at `v` what
    /// the row of `u` has at `σv`.
    #[inline]
    pub fn before(&self, column: StateId, class: ClassId) -> StateId {
        // The table is complete, so each edge has a fixed place.
        let place = column.index() * self.columns.classes().len() + class.index();
        self.columns.graph().items()[place].target
    }
}

/// For each state but the first of a DWA that is numbered breadth first, in order, an earlier state
/// and the class that leads from it.
pub(crate) fn spanning_tree<S: Exact>(dwa: &Dwa<S>) -> impl Iterator<Item = (StateId, ClassId)> {
    // An edge is the first into its target just if that is later than all targets so far.
    let mut last_found = StateId::START;
    dwa.graph().edges().filter_map(move |(source, edge)| {
        if edge.target <= last_found {
            return None;
        }
        last_found = edge.target;
        Some((source, edge.class))
    })
}

/// The weight of one short word with an accepting path, unless that is zero. It can show that a
/// result is infinite before M_A is built. A limit gives `None`, and then stops that construction.
pub(crate) fn some_value<S: Exact>(series: &Wfa<S>, limits: &Limits) -> Option<S::Elem> {
    let initial = series.initial_states().map(|(state, _)| state);
    let classes = series
        .graph()
        .shortest_word(initial, |state| series.outputs().is_final(state))?;
    let weight = series
        .weight_within(&series.classes().word(&classes), limits)
        .ok()?;
    (!series.semiring().is_zero(&weight)).then_some(weight)
}

/// M_A on the way to `object`, which is infinite if M_A is.
pub(crate) fn minimal_for<S: Exact>(
    object: &'static str,
    series: &Wfa<S>,
    limits: &Limits,
) -> Result<Dwa<S>, Error> {
    minimal(series, limits).map_err(|error| match error {
        Error::Infinite {
            object: cause,
            reason,
            ..
        } => Error::infinite(object, format!("so is {cause}, since {reason}")),
        other => other,
    })
}
