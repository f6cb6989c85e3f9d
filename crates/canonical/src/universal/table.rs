//! The binary table whose concepts are the factorizations.
//!
//! With `j` and `c` among the semiring's shifts, row `(q, j)` has column `(v, c)` iff `j ⊗ c ≤ F(q·v)`. So a
//! weighted state `f` is the set of rows with `j ≤ f(q)`, a column is the shifted one `c → F(·v)`, and a
//! meet is an intersection.

use hashbrown::HashMap;
use itertools::Itertools;
use semiring_core::{Exact, Ordered, Residuated};
use series::support::{Meter, infinite};
use series::{Dwa, Error, Limit, Limits, Wfa};

use crate::bits::{self, BitMatrix};
use crate::concepts::Concepts;
use crate::hankel::{Hankel, minimal_for, some_value};

const OBJECT: &str = "the universal automaton";

#[derive(Debug)]
pub(super) struct Table<S: Exact> {
    pub(super) minimal: Dwa<S>,
    /// None is zero.
    pub(super) shifts: Vec<S::Elem>,
    image: Vec<S::Elem>,
    pub(super) bits: BitMatrix,
    pub(super) concepts: Concepts,
    /// The concepts in which the left factor, or the right one, is zero.
    pub(super) vanishing: Vec<Vec<u64>>,
}

/// For each weight met so far, the shifts that stand for it.
pub(super) type Encodings<E> = HashMap<E, Vec<usize>>;

impl<S: Residuated + Exact> Table<S> {
    pub(super) fn new(series: &Wfa<S>, limits: &Limits) -> Result<Self, Error> {
        let (s, limits) = (series.semiring(), &limits.started());
        let shifts_of = |image: &[S::Elem]| {
            let reason = "the series has a weight with infinitely many residuals c → a, as any but zero and one has \
                          in a dense semiring";
            s.shifts(image).ok_or_else(|| infinite(OBJECT, reason))
        };
        some_value(series).map(|value| shifts_of(&[value])).transpose()?;
        let minimal = minimal_for(OBJECT, series, limits)?;
        let image = minimal.image();
        let shifts = shifts_of(&image)?.filter(|shift| !s.is_zero(shift));
        let (hankel, meter) = (Hankel::new(minimal, limits)?, &mut Meter::new(limits, "building the table"));

        // The table is held about four times over while it is reduced.
        let cells = hankel.rows.state_count().saturating_mul(hankel.columns.state_count());
        let most = (limits.memory().saturating_mul(2) / cells).isqrt();
        let shifts =
            shifts.take(most + 1).map(|shift| meter.tick().map(|()| shift)).collect::<Result<Vec<_>, _>>()?;
        if shifts.len() > most {
            return Err(meter.stopped(Limit::Memory(limits.memory())));
        }
        let bits = fill(&hankel, &shifts, meter)?;
        let concepts = Concepts::new(&bits, meter)?;

        let (height, mut common) = (BitMatrix::new(bits.height()), bits.full_row());
        bits.rows().for_each(|row| bits::intersect(&mut common, row));
        let bottom = Some(concepts.close(&vec![0; height.words()])).filter(|bottom| bits::size(bottom) == 0);
        let vanishing =
            bottom.into_iter().chain((bits::size(&common) == 0).then(|| height.full_row())).collect();
        Ok(Self { minimal: hankel.rows, shifts, image, bits, concepts, vanishing })
    }

    /// `f(state)`, for the weighted state `f` with these rows.
    pub(super) fn weight(&self, rows: &[u64], state: u32) -> S::Elem {
        let first = state as usize * self.shifts.len();
        let below = self.shifts.iter().enumerate().filter(|(shift, _)| bits::contains(rows, first + shift));
        self.minimal.semiring().sum(below.map(|(_, weight)| weight.clone()))
    }

    /// The states where `f` is not zero, with its weights.
    pub(super) fn decode(&self, rows: &[u64]) -> Vec<(u32, S::Elem)> {
        let states = bits::members(rows).map(|row| (row / self.shifts.len()) as u32).dedup();
        states.map(|state| (state, self.weight(rows, state))).collect()
    }

    /// Rows that lie in a concept just if the sum of these weighted states is below it.
    pub(super) fn encode(
        &self,
        terms: impl Iterator<Item = (u32, S::Elem)>,
        known: &mut Encodings<S::Elem>,
    ) -> Vec<u64> {
        let s = self.minimal.semiring();
        let mut rows = vec![0; self.bits.height().div_ceil(64).max(1)];
        for (state, weight) in terms {
            // A weight need not be a join of shifts, but it has the same residuals as the join of these.
            let shifts = known.entry(weight).or_insert_with_key(|weight| {
                let implied = |shift: &S::Elem| {
                    self.image.iter().all(|a| s.le(&s.implies(weight, a), &s.implies(shift, a)))
                };
                self.shifts.iter().positions(implied).collect()
            });
            shifts
                .iter()
                .for_each(|shift| bits::insert(&mut rows, state as usize * self.shifts.len() + shift));
        }
        rows
    }

    /// For each shift `c`, the rows of `c ⊗ fσ`. The transition to `g` weighs the join of those within `g`.
    pub(super) fn moves(
        &self,
        f: &[(u32, S::Elem)],
        class: u32,
        known: &mut Encodings<S::Elem>,
    ) -> Vec<Vec<u64>> {
        let (s, graph) = (self.minimal.semiring(), self.minimal.graph());
        let shifted = |c: &S::Elem| {
            self.encode(f.iter().map(|(q, weight)| (graph.next(*q, class), s.mul(c, weight))), known)
        };
        self.shifts.iter().map(shifted).collect()
    }

    /// `η(f, σ, g)` from the [`moves`](Self::moves) of `f` on `σ`, unless it is zero.
    pub(super) fn transition(&self, moves: &[Vec<u64>], g: &[u64]) -> Option<S::Elem> {
        let within = self.shifts.iter().zip(moves).filter(|(_, rows)| bits::is_subset(rows, g));
        within.map(|(c, _)| c.clone()).reduce(|sum, c| self.minimal.semiring().add(&sum, &c))
    }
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
            s.le(&products[at % shifts.len()], &hankel.columns.outputs()[(at / shifts.len()) as u32])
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
