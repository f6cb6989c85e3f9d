//! The table in dense form: a bit for each row `(q, j)` and each column `(v, c)`, which is set iff
//! `j ⊗ c ≤ F(q·v)`.
//!
//! Only the rows of the initial state take arithmetic. The row of `(q·σ, j)` has at `(v, c)` what
//! the row of `(q, j)` has at `(σv, c)`, so all others are copied from earlier ones, along a
//! spanning tree of M_A.

use itertools::Itertools;
use semiring_core::{Exact, Ordered, Residuated};
use wfa_kernel::bits::{BitMatrix, BitRow};
use wfa_kernel::{ClassId, Meter, StateId, Stopped};

use crate::hankel::Hankel;

/// The dense table is held about this many times over while it is reduced.
const COPIES: usize = 4;

/// The most shifts with which the dense form of this many Hankel cells fits in `memory` bytes. A
/// cell takes one bit for each pair of shifts.
pub(super) fn most_dense_shifts(cells: usize, memory: usize) -> usize {
    let bits = memory.saturating_mul(u8::BITS as usize / COPIES);
    (bits / cells).isqrt()
}

/// The table as bits. Its rows are ordered by state and then by shift, and so are its columns.
pub(super) fn dense_table<S: Residuated + Exact>(
    hankel: &Hankel<S>,
    shifts: &[S::Elem],
    meter: &mut Meter,
) -> Result<BitMatrix, Stopped> {
    let s = hankel.rows().semiring();
    let shift_count = shifts.len();
    let mut table = BitMatrix::new(hankel.columns().state_count() * shift_count);

    let first_row = hankel.columns().outputs();
    for row_shift in shifts {
        meter.tick()?;
        let products = shifts
            .iter()
            .map(|column_shift| s.mul(row_shift, column_shift))
            .collect_vec();
        table.push(&table.row_of(|bit| {
            let column = StateId::new(bit / shift_count);
            s.le(&products[bit % shift_count], &first_row[column])
        }));
    }

    // Only the classes in the spanning tree need their list, so each is made on first use.
    let mut sources_by_class = vec![None; hankel.rows().classes().len()];
    for (origin, class) in hankel.origins() {
        let sources =
            sources_by_class[class].get_or_insert_with(|| source_bits(hankel, class, shift_count));
        for shift in 0..shift_count {
            meter.tick()?;
            let earlier = &table[origin.index() * shift_count + shift];
            table.push(&table.row_of(|bit| earlier.has(sources[bit])));
        }
    }
    Ok(table)
}

/// For each column `(v, c)`, the number of the column `(σv, c)`, where `σ` is a letter of `class`.
fn source_bits<S: Exact>(hankel: &Hankel<S>, class: ClassId, shift_count: usize) -> Vec<usize> {
    let columns = hankel.columns().states();
    let firsts = columns.map(|column| hankel.before(column, class).index() * shift_count);
    firsts
        .flat_map(|first| first..first + shift_count)
        .collect()
}
