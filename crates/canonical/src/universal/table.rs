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
use series::{Dwa, Error, Limit, Limits, Wfa};
use wfa_kernel::bits::{BitMatrix, BitRow};
use wfa_kernel::concepts::Concepts;
use wfa_kernel::{ClassId, Meter, StateId};

use super::cells::sparse_concepts;
use super::shifts::list_shifts;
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
    pub(super) concepts: Concepts,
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
            s.shifts(image)
                .ok_or_else(|| Error::infinite(OBJECT, reason))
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
            .rows()
            .state_count()
            .saturating_mul(hankel.columns().state_count());
        let most_dense = (limits.memory().saturating_mul(2) / cells).isqrt();
        let shifts = list_shifts(s, shifts, &image, most_dense, limits, meter)?;
        let sparse = match most_nonzero(cells, shifts.len()) {
            Some(most) => sparse_concepts(&hankel, &shifts, most, meter)?,
            None => None,
        };
        let (concepts, bits) = if let Some(sparse) = sparse {
            (sparse, OnceLock::new())
        } else if shifts.len() <= most_dense {
            let bits = fill(&hankel, &shifts, meter)?;
            (Concepts::of_bits(&bits, meter)?, OnceLock::from(bits))
        } else {
            return Err(meter.stopped(Limit::Memory(limits.memory())).into());
        };

        let extents = BitMatrix::new(hankel.rows().state_count() * shifts.len());
        let mut vanishing = Vec::new();
        let least = concepts.close(&vec![0; extents.words()]);
        if least.size() == 0 {
            vanishing.push(least);
        }
        if !concepts.has_full_column() {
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
        self.hankel.rows()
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
    pub(super) fn weight(&self, rows: &[u64], state: StateId) -> S::Elem {
        let first = state.index() * self.shifts.len();
        let below = self
            .shifts
            .iter()
            .enumerate()
            .filter(|(shift, _)| rows.has(first + shift));
        self.minimal()
            .semiring()
            .sum(below.map(|(_, weight)| weight.clone()))
    }

    /// The states where `f` is not zero, with its weights.
    pub(super) fn decode(&self, rows: &[u64]) -> Vec<(StateId, S::Elem)> {
        let states = rows
            .members()
            .map(|row| StateId::new(row / self.shifts.len()))
            .dedup();
        states
            .map(|state| (state, self.weight(rows, state)))
            .collect()
    }

    /// Rows that lie in a concept just if the sum of these weighted states is below it.
    pub(super) fn encode(
        &self,
        terms: impl Iterator<Item = (StateId, S::Elem)>,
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
            shifts
                .iter()
                .for_each(|shift| rows.put(state.index() * self.shifts.len() + shift));
        }
        rows
    }

    /// For each shift `c`, the rows of `c ⊗ fσ`. The transition to `g` weighs the join of those
    /// within `g`.
    pub(super) fn moves(
        &self,
        f: &[(StateId, S::Elem)],
        class: ClassId,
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
            .filter(|(_, rows)| rows.is_within(g));
        within
            .map(|(c, _)| c.clone())
            .reduce(|sum, c| self.minimal().semiring().add(&sum, &c))
    }
}

fn fill<S: Residuated + Exact>(
    hankel: &Hankel<S>,
    shifts: &[S::Elem],
    meter: &mut Meter,
) -> Result<BitMatrix, Error> {
    let (s, columns) = (hankel.rows().semiring(), hankel.columns().state_count());
    let mut table = BitMatrix::new(columns * shifts.len());
    for j in shifts {
        meter.tick()?;
        let products = shifts.iter().map(|c| s.mul(j, c)).collect_vec();
        table.push(&table.row_of(|at| {
            s.le(
                &products[at % shifts.len()],
                &hankel.columns().outputs()[StateId::new(at / shifts.len())],
            )
        }));
    }
    let mut sources: Vec<Vec<usize>> = vec![Vec::new(); hankel.rows().classes().len()];
    for (origin, class) in hankel.origins() {
        let sources = &mut sources[class];
        if sources.is_empty() {
            let firsts = StateId::up_to(columns)
                .map(|column| hankel.before(column, class).index() * shifts.len());
            sources.extend(firsts.flat_map(|first| first..first + shifts.len()));
        }
        for j in 0..shifts.len() {
            meter.tick()?;
            let earlier = &table[origin.index() * shifts.len() + j];
            table.push(&table.row_of(|at| earlier.has(sources[at])));
        }
    }
    Ok(table)
}
