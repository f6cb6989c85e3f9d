//! The table of all values `A(uv)`, with equal rows and equal columns made one.

use semiring_core::Exact;
use series::support::NONE;
use series::{Dwa, Error, Limits, Wfa};

use crate::minimal;

/// The table's rows are the states of M_A, and its columns those of the reversal's.
#[derive(Clone, Debug)]
pub struct Hankel<S: Exact> {
    /// M_A. A prefix `u` leads it to its row.
    pub rows: Dwa<S>,
    /// M_A of the reversal. A suffix `v`, read backwards, leads it to its column. Its outputs are
    /// row 0.
    pub columns: Dwa<S>,
}

impl<S: Exact> Hankel<S> {
    /// The table of the series whose complete M_A is `rows`.
    ///
    /// # Errors
    ///
    /// [`Error::Limit`].
    pub fn new(rows: Dwa<S>, limits: &Limits) -> Result<Self, Error> {
        Ok(Self {
            columns: minimal(&rows.reverse(), limits)?,
            rows,
        })
    }

    /// For each row but the first, in order, an earlier row and the class that leads from it.
    pub fn origins(&self) -> impl Iterator<Item = (u32, u32)> {
        spanning_tree(&self.rows)
    }

    /// The column of `σv`, given that of `v`. The row of `uσ` has at `v` what the row of `u` has
    /// there.
    #[inline]
    pub fn before(&self, column: usize, class: u32) -> usize {
        self.columns.graph().items()[column * self.columns.classes().len() + class as usize].target
            as usize
    }
}

/// For each state but the first of a DWA that is numbered breadth-first, in order, an earlier state
/// and the class that leads from it.
pub(crate) fn spanning_tree<S: Exact>(dwa: &Dwa<S>) -> impl Iterator<Item = (u32, u32)> {
    let mut found = 0;
    dwa.graph().edges().filter_map(move |(source, edge)| {
        let first = edge.target > found;
        found = found.max(edge.target);
        first.then_some((source, edge.class))
    })
}

/// The weight of one short word with an accepting path, unless that is zero. It can show that a
/// result is infinite before M_A is built.
pub(crate) fn some_value<S: Exact>(series: &Wfa<S>) -> Option<S::Elem> {
    let mut entered = vec![None; series.state_count()];
    let mut order: Vec<u32> = series.initial().iter().map(|entry| entry.0).collect();
    order
        .iter()
        .for_each(|&state| entered[state as usize] = Some((NONE, NONE)));
    let mut done = 0;
    while series.outputs().codes[*order.get(done)? as usize] == 0 {
        for edge in &series.graph()[order[done]] {
            if entered[edge.target as usize].is_none() {
                entered[edge.target as usize] = Some((order[done], edge.class));
                order.push(edge.target);
            }
        }
        done += 1;
    }
    let steps = std::iter::successors(entered[order[done] as usize], |step| {
        *entered.get(step.0 as usize)?
    });
    let mut word: Vec<_> = steps
        .filter(|step| step.0 != NONE)
        .map(|step| series.classes().first(step.1))
        .collect();
    word.reverse();
    series
        .weight(&word)
        .ok()
        .filter(|weight| !series.semiring().is_zero(weight))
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
        } => series::support::infinite(object, format!("so is {cause}, since {reason}")),
        other => other,
    })
}
