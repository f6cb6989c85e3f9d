//! The weights of U_A's transitions, by tests of inclusion between sets of rows.
//!
//! Let `f` and `g` be the weighted states of two factorizations, and let `fσ` be `f` with the
//! weight of each state `q` moved to `q·σ`. The transition from `f` to `g` on `σ` weighs
//! `η(f, σ, g) = ⋀ f(q) → g(q·σ)`, which is the greatest `c` with `c ⊗ fσ ≤ g`. That weight is a
//! join of shifts. So the rows of `c ⊗ fσ` are listed once for each shift `c`, and then serve for
//! every target.

use semiring_core::{Exact, Residuated};
use wfa_kernel::bits::BitRow;
use wfa_kernel::{ClassId, StateId};

use super::table::{Encodings, Table};

/// The transitions of one factorization on one class of letters.
pub(super) struct Transitions<'a, S: Exact> {
    table: &'a Table<S>,
    /// For each shift `c`, the rows of `c ⊗ fσ`.
    required_rows: Vec<Vec<u64>>,
}

impl<'a, S: Residuated + Exact> Transitions<'a, S> {
    /// The transitions of the factorization whose weighted state is `source`.
    pub(super) fn new(
        table: &'a Table<S>,
        source: &[(StateId, S::Elem)],
        class: ClassId,
        encodings: &mut Encodings<S::Elem>,
    ) -> Self {
        let s = table.minimal().semiring();
        let graph = table.minimal().graph();
        let mut required_rows = Vec::with_capacity(table.shifts().len());
        for shift in table.shifts() {
            let terms = source
                .iter()
                .map(|(state, weight)| (graph.next(*state, class), s.mul(shift, weight)));
            required_rows.push(table.encode(terms, encodings));
        }
        Self {
            table,
            required_rows,
        }
    }

    /// The weight of the transition to the factorization with this extent, unless it is zero.
    pub(super) fn weight_to(&self, target: &[u64]) -> Option<S::Elem> {
        let shifts = self.table.shifts().iter().zip(&self.required_rows);
        shifts
            .filter(|(_, rows)| rows.is_within(target))
            .map(|(shift, _)| shift.clone())
            .reduce(|sum, shift| self.table.minimal().semiring().add(&sum, &shift))
    }

    /// For each shift, the extent of the least target whose transition has at least that weight.
    pub(super) fn least_targets(&self) -> impl Iterator<Item = Vec<u64>> {
        self.required_rows
            .iter()
            .map(|rows| self.table.concepts.close(rows))
    }
}
