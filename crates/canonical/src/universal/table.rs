//! The binary table whose concepts are the factorizations.
//!
//! With `j` and `c` among the semiring's shifts, row `(q, j)` has column `(v, c)` iff
//! `j ⊗ c ≤ F(q·v)`. So a weighted state `f` is the set of rows with `j ≤ f(q)`, a column is the
//! shifted one `c → F(·v)`, and a meet is an intersection.
//!
//! The table is held either as these bits, or in sparse form as the weights `F(q·v)` that are not
//! zero.

use std::sync::OnceLock;

use hashbrown::HashMap;
use itertools::Itertools;
use semiring_core::{Exact, Ordered, Residuated};
use series::support::{Meter, infinite};
use series::{Dwa, Error, Limit, Limits, Wfa};

use super::cells::sparse_concepts;
use super::lattice::Lattice;
use super::shifts::list_shifts;
use crate::bits::{self, BitMatrix};
use crate::concepts::Concepts;
use crate::hankel::{Hankel, minimal_for, some_value};

#[cfg(test)]
mod tests;

const OBJECT: &str = "the universal automaton";

/// With one shift, the sparse form is chosen if at most one cell in this many is not zero. The
/// dense search handles a word of cells at once, so it wins until the average word is empty.
const SPARSITY: usize = 64;

#[derive(Debug)]
pub(super) struct Table<S: Exact> {
    hankel: Hankel<S>,
    /// The semiring's shifts for the image, without zero.
    shifts: Vec<S::Elem>,
    image: Vec<S::Elem>,
    /// The binary table, which the sparse form makes only on request.
    bits: OnceLock<BitMatrix>,
    pub(super) concepts: Lattice,
    /// The concepts in which the left factor, or the right one, is zero.
    pub(super) vanishing: Vec<Vec<u64>>,
}

/// For each weight met so far, the shifts that stand for it.
pub(super) type Encodings<E> = HashMap<E, Vec<usize>>;

impl<S: Residuated + Exact> Table<S> {
    pub(super) fn new(series: &Wfa<S>, limits: &Limits) -> Result<Self, Error> {
        // A row of bits grows with the number of shifts, and a sparse row does not. The choice must
        // not depend on the limits, or the shards of one count could come from different forms.
        Self::with_form(series, limits, |cells, shifts| {
            Some(cells.saturating_mul(shifts) / SPARSITY)
        })
    }

    /// From the numbers of cells and of shifts, `most_nonzero` tells how many cells other than zero
    /// the sparse form may have, or `None` for the dense form.
    fn with_form(
        series: &Wfa<S>,
        limits: &Limits,
        most_nonzero: impl Fn(usize, usize) -> Option<usize>,
    ) -> Result<Self, Error> {
        let (s, limits) = (series.semiring(), &limits.started());
        let shifts_of = |image: &[S::Elem]| {
            let reason = "the series has a weight with infinitely many residuals c → a, as any but zero and one has \
                          in a dense semiring";
            s.shifts(image).ok_or_else(|| infinite(OBJECT, reason))
        };
        some_value(series)
            .map(|value| shifts_of(&[value]))
            .transpose()?;
        let minimal = minimal_for(OBJECT, series, limits)?;
        let image = minimal.image();
        let shifts = shifts_of(&image)?;
        let (hankel, meter) = (
            Hankel::new(minimal, limits)?,
            &mut Meter::new(limits, "building the table"),
        );

        // The dense table is held about four times over while it is reduced.
        let cells = hankel
            .rows
            .state_count()
            .saturating_mul(hankel.columns.state_count());
        let most_dense = (limits.memory().saturating_mul(2) / cells).isqrt();
        let shifts = list_shifts(s, shifts, &image, most_dense, limits, meter)?;
        let sparse = match most_nonzero(cells, shifts.len()) {
            Some(most) => sparse_concepts(&hankel, &shifts, most, meter)?,
            None => None,
        };
        let (concepts, bits, has_full_column) = if let Some(sparse) = sparse {
            let has_full_column = sparse.has_full_column();
            (Lattice::Sparse(sparse), OnceLock::new(), has_full_column)
        } else if shifts.len() <= most_dense {
            let bits = fill(&hankel, &shifts, meter)?;
            let has_full_column = has_full_column(&bits);
            (
                Lattice::Dense(Concepts::new(&bits, meter)?),
                OnceLock::from(bits),
                has_full_column,
            )
        } else {
            return Err(meter.stopped(Limit::Memory(limits.memory())));
        };

        let extents = BitMatrix::new(hankel.rows.state_count() * shifts.len());
        let mut vanishing = Vec::new();
        let least = concepts.close(&vec![0; extents.words()]);
        if bits::size(&least) == 0 {
            vanishing.push(least);
        }
        if !has_full_column {
            vanishing.push(extents.full_row());
        }
        Ok(Self {
            hankel,
            shifts,
            image,
            bits,
            concepts,
            vanishing,
        })
    }

    /// M_A, complete.
    pub(super) fn minimal(&self) -> &Dwa<S> {
        &self.hankel.rows
    }

    /// The table as bits, however large that is.
    pub(super) fn binary(&self) -> &BitMatrix {
        self.bits.get_or_init(|| {
            let meter = &mut Meter::new(&Limits::none(), "building the table");
            fill(&self.hankel, &self.shifts, meter)
                .expect("only a limit can stop it, and there is none")
        })
    }

    /// `f(state)`, for the weighted state `f` with these rows.
    pub(super) fn weight(&self, rows: &[u64], state: u32) -> S::Elem {
        let first = state as usize * self.shifts.len();
        let below = self
            .shifts
            .iter()
            .enumerate()
            .filter(|(shift, _)| bits::contains(rows, first + shift));
        self.minimal()
            .semiring()
            .sum(below.map(|(_, weight)| weight.clone()))
    }

    /// The states where `f` is not zero, with its weights.
    pub(super) fn decode(&self, rows: &[u64]) -> Vec<(u32, S::Elem)> {
        let states = bits::members(rows)
            .map(|row| (row / self.shifts.len()) as u32)
            .dedup();
        states
            .map(|state| (state, self.weight(rows, state)))
            .collect()
    }

    /// Rows that lie in a concept just if the sum of these weighted states is below it.
    pub(super) fn encode(
        &self,
        terms: impl Iterator<Item = (u32, S::Elem)>,
        known: &mut Encodings<S::Elem>,
    ) -> Vec<u64> {
        let s = self.minimal().semiring();
        let mut rows = vec![
            0;
            (self.minimal().state_count() * self.shifts.len())
                .div_ceil(64)
                .max(1)
        ];
        for (state, weight) in terms {
            // A weight need not be a join of shifts, but it has the same residuals as the join of
            // these.
            let shifts = known.entry(weight).or_insert_with_key(|weight| {
                let implied = |shift: &S::Elem| {
                    self.image
                        .iter()
                        .all(|a| s.le(&s.implies(weight, a), &s.implies(shift, a)))
                };
                self.shifts.iter().positions(implied).collect()
            });
            shifts.iter().for_each(|shift| {
                bits::insert(&mut rows, state as usize * self.shifts.len() + shift)
            });
        }
        rows
    }

    /// For each shift `c`, the rows of `c ⊗ fσ`. The transition to `g` weighs the join of those
    /// within `g`.
    pub(super) fn moves(
        &self,
        f: &[(u32, S::Elem)],
        class: u32,
        known: &mut Encodings<S::Elem>,
    ) -> Vec<Vec<u64>> {
        let (s, graph) = (self.minimal().semiring(), self.minimal().graph());
        let shifted = |c: &S::Elem| {
            self.encode(
                f.iter()
                    .map(|(q, weight)| (graph.next(*q, class), s.mul(c, weight))),
                known,
            )
        };
        self.shifts.iter().map(shifted).collect()
    }

    /// `η(f, σ, g)` from the [`moves`](Self::moves) of `f` on `σ`, unless it is zero.
    pub(super) fn transition(&self, moves: &[Vec<u64>], g: &[u64]) -> Option<S::Elem> {
        let within = self
            .shifts
            .iter()
            .zip(moves)
            .filter(|(_, rows)| bits::is_subset(rows, g));
        within
            .map(|(c, _)| c.clone())
            .reduce(|sum, c| self.minimal().semiring().add(&sum, &c))
    }
}

fn has_full_column(table: &BitMatrix) -> bool {
    let mut common = table.full_row();
    for row in table.rows() {
        bits::intersect(&mut common, row);
    }
    bits::size(&common) > 0
}

fn fill<S: Residuated + Exact>(
    hankel: &Hankel<S>,
    shifts: &[S::Elem],
    meter: &mut Meter,
) -> Result<BitMatrix, Error> {
    let (s, columns) = (hankel.rows.semiring(), hankel.columns.state_count());
    let mut table = BitMatrix::new(columns * shifts.len());
    for j in shifts {
        meter.tick()?;
        let products = shifts.iter().map(|c| s.mul(j, c)).collect_vec();
        table.push(&table.row_of(|at| {
            s.le(
                &products[at % shifts.len()],
                &hankel.columns.outputs()[(at / shifts.len()) as u32],
            )
        }));
    }
    let mut sources: Vec<Vec<usize>> = vec![Vec::new(); hankel.rows.classes().len()];
    for (origin, class) in hankel.origins() {
        let sources = &mut sources[class as usize];
        if sources.is_empty() {
            let firsts = (0..columns).map(|column| hankel.before(column, class) * shifts.len());
            sources.extend(firsts.flat_map(|first| first..first + shifts.len()));
        }
        for j in 0..shifts.len() {
            meter.tick()?;
            let earlier = table.row(origin as usize * shifts.len() + j);
            table.push(&table.row_of(|at| bits::contains(earlier, sources[at])));
        }
    }
    Ok(table)
}
