//! The reachable space of an automaton modulo a prime, by Tzeng's breadth-first search.
//!
//! Each row of the basis belongs to a word `u`. It is a multiple of `λ·μ(u)` plus a combination of
//! earlier rows, so the first `k` rows span the vectors of the first `k` words. The successors of
//! each row are eliminated in turn, and those that leave a remainder become rows. The rows are in
//! echelon form: each starts with a one, at its *pivot*, where no other starts.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use semiring_core::{Field, Semiring};
use wfa_kernel::{ClassId, Meter, NONE, StateId, WordTree};

use super::prime_field::PrimeField;
use crate::storage::Vector;
use crate::{Error, Wfa};

/// Up to this many products for each state, elimination is quick on exact fractions too. Chains and
/// lists of a few thousand words stay below it, and so do dense automata of up to about ten states.
const SPARSE_WORK_PER_STATE: usize = 256;

pub(super) struct Span {
    automaton: Wfa<PrimeField>,
    rows: Vec<Vector<u64>>,
    /// For each state, the row that has its pivot there, or `NONE`.
    row_at: Vec<u32>,
    /// The word of each row, as classes. Its node has the number of the row.
    words: WordTree,
    /// The successors of this many rows lie in the span.
    expanded: usize,
    sum: Accumulator,
    bytes: usize,
}

impl Span {
    /// The span of the initial vector.
    pub(super) fn new(automaton: Wfa<PrimeField>, meter: &mut Meter) -> Result<Self, Error> {
        let states = automaton.state_count();
        let mut sum = Accumulator::new(automaton.semiring.modulus(), states);
        sum.add_multiple(1, &automaton.initial);
        let mut span = Self {
            automaton,
            rows: Vec::new(),
            row_at: vec![NONE; states],
            words: WordTree::default(),
            expanded: 0,
            sum,
            bytes: states * (size_of::<u128>() + size_of::<u32>()),
        };
        span.eliminate(meter)?;
        Ok(span)
    }

    /// The whole reachable space.
    pub(super) fn whole(automaton: Wfa<PrimeField>, meter: &mut Meter) -> Result<Self, Error> {
        let mut span = Self::new(automaton, meter)?;
        while !span.is_complete() {
            span.grow(meter)?;
        }
        Ok(span)
    }

    /// Repeats the steps that gave a basis modulo another prime, and spares those that gave nothing
    /// there.
    ///
    /// The result lies in the reachable space, and is all of it unless one of the two primes is
    /// unlucky.
    pub(super) fn along(
        automaton: Wfa<PrimeField>,
        words: &WordTree,
        meter: &mut Meter,
    ) -> Result<Self, Error> {
        let mut span = Self::new(automaton, meter)?;
        for &(row, class) in words.steps() {
            if row as usize >= span.rank() || !span.try_successor(row, class, meter)? {
                break;
            }
        }
        Ok(span)
    }

    pub(super) fn rank(&self) -> usize {
        self.rows.len()
    }

    pub(super) fn words(&self) -> &WordTree {
        &self.words
    }

    pub(super) fn into_words(self) -> WordTree {
        self.words
    }

    /// The product of a row and the final weights.
    pub(super) fn output(&self, row: u32) -> u64 {
        self.automaton.output(&self.rows[row as usize])
    }

    pub(super) fn is_complete(&self) -> bool {
        self.expanded == self.rank() || self.rank() == self.automaton.state_count()
    }

    /// Whether the work so far would have been too much for exact fractions.
    pub(super) fn has_filled_in(&self) -> bool {
        self.sum.products
            > self
                .automaton
                .state_count()
                .saturating_mul(SPARSE_WORK_PER_STATE)
    }

    /// Adds the successors of the next row to a span that is not complete.
    pub(super) fn grow(&mut self, meter: &mut Meter) -> Result<(), Error> {
        let row = self.expanded;
        for class in self.automaton.classes_leaving(&self.rows[row]) {
            self.try_successor(row as u32, class, meter)?;
        }
        self.expanded += 1;
        Ok(())
    }

    /// Adds `row · μ(class)` to the span, and returns whether that made it larger.
    fn try_successor(
        &mut self,
        row: u32,
        class: ClassId,
        meter: &mut Meter,
    ) -> Result<bool, Error> {
        let graph = &self.automaton.graph;
        for &(state, weight) in &self.rows[row as usize] {
            let range = graph.range_on(state, class);
            let targets = graph.items()[range.clone()].iter().map(|edge| edge.target);
            if self.automaton.is_crisp() {
                self.sum
                    .add_terms(weight, targets.map(|target| (target, 1)));
            } else {
                self.sum.add_terms(
                    weight,
                    targets.zip(self.automaton.weights[range].iter().copied()),
                );
            }
        }
        let is_new = self.eliminate(meter)?;
        if is_new {
            self.words.push(row, class);
        }
        Ok(is_new)
    }

    /// Empties the sum, and returns whether it lay outside the span. Its remainder is then a new
    /// row.
    fn eliminate(&mut self, meter: &mut Meter) -> Result<bool, Error> {
        let field = self.automaton.semiring;
        meter.check(self.rank(), self.bytes)?;
        while let Some((place, lead)) = self.sum.pop_first() {
            if let Some(known) = self.rows.get(self.row_at[place] as usize) {
                meter.tick()?;
                self.sum.add_multiple(field.neg(&lead), &known[1..]);
                continue;
            }
            let inverse = field.inverse(lead);
            let mut row = vec![(place, 1)];
            while let Some((later, entry)) = self.sum.pop_first() {
                row.push((later, field.mul(&entry, &inverse)));
            }
            self.row_at[place] = self.rank() as u32;
            self.bytes += size_of_val(&row) + size_of_val(&row[..]);
            self.rows.push(row);
            meter.check(self.rank(), self.bytes)?;
            return Ok(true);
        }
        Ok(false)
    }

    /// The reduced row echelon form, by back substitution. It depends only on the space.
    ///
    /// The rows are in the order of their pivots, and each is zero at the pivots of the others.
    pub(super) fn into_reduced_rows(
        mut self,
        meter: &mut Meter,
    ) -> Result<Vec<Vector<u64>>, Error> {
        let field = self.automaton.semiring;
        for &at in self.row_at.iter().rev().filter(|&&at| at != NONE) {
            let mut row = std::mem::take(&mut self.rows[at as usize]);
            self.bytes -= size_of_val(&row[..]);
            self.sum.add_multiple(1, &row[1..]);
            row.truncate(1);
            while let Some((place, entry)) = self.sum.pop_first() {
                meter.check(0, self.bytes)?;
                match self.rows.get(self.row_at[place] as usize) {
                    Some(reduced) => self.sum.add_multiple(field.neg(&entry), &reduced[1..]),
                    None => row.push((place, entry)),
                }
            }
            row.shrink_to_fit();
            self.bytes += size_of_val(&row[..]);
            self.rows[at as usize] = row;
        }
        self.rows.sort_unstable_by_key(|row| pivot(row));
        Ok(self.rows)
    }
}

/// The place where a row starts.
pub(super) fn pivot(row: &[(StateId, u64)]) -> StateId {
    let (place, lead) = row[0];
    debug_assert_eq!(lead, 1, "a row starts with a one");
    place
}

/// A sum of sparse vectors whose entries are read in order (a sparse accumulator).
///
/// The entries are not reduced until they are read. No term is zero, so an entry is zero just if it
/// has none.
struct Accumulator {
    modulus: u64,
    entries: Vec<u128>,
    /// The places that have a term.
    places: BinaryHeap<Reverse<StateId>>,
    /// The number of terms so far.
    products: usize,
}

impl Accumulator {
    fn new(modulus: u64, length: usize) -> Self {
        Self {
            modulus,
            entries: vec![0; length],
            places: BinaryHeap::new(),
            products: 0,
        }
    }

    fn add_terms(&mut self, factor: u64, terms: impl ExactSizeIterator<Item = (StateId, u64)>) {
        self.products += terms.len();
        let entries = &mut self.entries[..];
        for (place, term) in terms {
            debug_assert!(factor != 0 && term != 0, "no term is zero");
            let entry = &mut entries[place];
            let before = *entry;
            *entry = before + u128::from(factor) * u128::from(term);
            if before == 0 {
                self.places.push(Reverse(place));
            }
        }
    }

    fn add_multiple(&mut self, factor: u64, vector: &[(StateId, u64)]) {
        self.add_terms(factor, vector.iter().copied());
    }

    /// Removes the first entry whose residue is not zero.
    fn pop_first(&mut self) -> Option<(StateId, u64)> {
        while let Some(Reverse(place)) = self.places.pop() {
            let residue = std::mem::take(&mut self.entries[place]) % u128::from(self.modulus);
            if residue != 0 {
                return Some((place, residue as u64));
            }
        }
        None
    }
}
