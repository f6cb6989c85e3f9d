//! A fooling set from the whole table of some short prefixes and suffixes.
//!
//! In a small cyclic automaton nearly every word has a weight, so only the weights tell cells
//! apart, and nearly every two cells are rivals. The graph of rivals that serves sparse tables is
//! then too large. Here each cell is compared with the members alone, which lets the search try
//! every cell of the table. Two cells `(u, v, c)` and `(u′, v′, c′)` are *rivals* if
//! `c ⊗ c′ ≤ A(uv′) ⊗ A(u′v)`, and a fooling set is a set of cells without two rivals.

use std::sync::Arc;

use hashbrown::HashMap;
use semiring_core::Exact;
use series::storage::Vector;
use series::{Error, Wfa};
use wfa_kernel::{Code, Lists, Palette, WordTree};

use super::scalar_product;
use crate::budget::{Budget, SPARE_ROOM};
use crate::fooling::{FoolingSet, Rivalry, Rivals, Split, Splits};
use crate::incumbent::Incumbent;
use crate::portfolio::{Method, Status};
use crate::residuation::Residuation;

/// The table has two lists of vectors, its rows and its columns, and each may take half the memory.
const LISTS_OF_VECTORS: usize = 2;
/// In the product of two sparse vectors, only about one entry in this many finds a partner.
const ENTRIES_PER_OPERATION: usize = 4;
/// A product of long numbers takes about this many steps for each byte of the result.
const STEPS_PER_BYTE: usize = 16;
/// A weight of fewer bytes than this costs no more than any operation.
const LONG_WEIGHT: usize = 1 << 10;

/// The memory of a weight, if it is long enough to matter.
fn long_bytes<S: Exact>(semiring: &S, weight: &S::Elem) -> usize {
    let bytes = semiring.heap_bytes(weight);
    if bytes < LONG_WEIGHT { 0 } else { bytes }
}

/// The table has at most this many rows and columns, and so a million cells.
pub(crate) const MOST_SHORT_WORDS: usize = 1024;

/// The rows or the columns of the table: distinct vectors of an automaton, found breadth first. A
/// vector and the node of its word have the same number.
struct Lines<E> {
    vectors: Vec<Vector<E>>,
    words: Arc<WordTree>,
    /// Whether a greater breadth would give more vectors.
    can_grow: bool,
}

impl<E: Clone + Eq + std::hash::Hash> Lines<E> {
    /// Keeps a vector if one of its states is in fewer than `breadth` of the vectors so far.
    fn new<S: Exact<Elem = E>>(
        automaton: &Wfa<S>,
        breadth: usize,
        budget: &mut Budget,
    ) -> Result<Self, Error> {
        let mut vectors: Palette<_> = Palette::default();
        vectors.intern(automaton.initial().to_vec());
        let mut words = WordTree::default();
        let mut counts = vec![0; automaton.state_count()];
        let mut has_skipped = false;
        let mut bytes = 0;
        let mut parent = 0;
        while let Some(vector) = vectors.values().get(parent as usize).cloned() {
            for class in automaton.classes_leaving(&vector) {
                let next = automaton.step(&vector, class);
                let long: usize = next
                    .iter()
                    .map(|(_, weight)| long_bytes(automaton.semiring(), weight))
                    .sum();
                budget.spend(
                    Budget::OPERATION * (vector.len() + next.len()) + STEPS_PER_BYTE * long,
                )?;
                if next.is_empty()
                    || words.node_count() == MOST_SHORT_WORDS
                    || vectors.get(&next).is_some()
                {
                    continue;
                }
                if next.iter().all(|(state, _)| counts[*state] >= breadth) {
                    has_skipped = true;
                    continue;
                }
                for (state, _) in &next {
                    counts[*state] += 1;
                }
                bytes += size_of_val(&next[..]) + long;
                budget.reserve(LISTS_OF_VECTORS * SPARE_ROOM * bytes)?;
                vectors.intern(next);
                words.push(parent, class);
            }
            parent += 1;
        }
        let can_grow = has_skipped && words.node_count() < MOST_SHORT_WORDS;
        Ok(Self {
            vectors: vectors.into_values(),
            words: words.into(),
            can_grow,
        })
    }
}

/// A row, a column, and the code of a join-prime weight that is at most their product.
#[derive(Clone, Copy)]
struct Cell {
    row: u32,
    column: u32,
    weight: Code,
}

struct Table<S: Exact> {
    order: Residuation<S>,
    rows: Lines<S::Elem>,
    columns: Lines<S::Elem>,
    weights: Palette<S::Elem, Code>,
    /// The code of each cell's weight, row by row.
    values: Lists<Code>,
}

impl<S: Exact> Rivalry for Table<S> {
    type Cell = Cell;

    fn rivals(&self, cell: Cell, members: &[Cell]) -> (Rivals, usize) {
        let product =
            |a: Code, b: Code| self.order.semiring.mul(&self.weights[a], &self.weights[b]);
        let value = |row: Cell, column: Cell| self.values[row.row][column.column as usize];
        let mut work = Budget::OPERATION;
        let mut rivals = Rivals::None;
        for (place, &member) in members.iter().enumerate() {
            let crossed = product(value(cell, member), value(member, cell));
            let own = product(cell.weight, member.weight);
            work += Budget::OPERATION + STEPS_PER_BYTE * long_bytes(&self.order.semiring, &own);
            if self.order.is_at_most(&own, &crossed) {
                if let Rivals::One(_) = rivals {
                    rivals = Rivals::Many;
                    break;
                }
                rivals = Rivals::One(place);
            }
        }
        (rivals, work)
    }
}

/// Searches a part of the table, and a larger one whenever that stalls.
pub(crate) struct ShortWords<S: Exact> {
    order: Residuation<S>,
    current: Option<FoolingSet<Table<S>>>,
    /// How many rows and columns the next table takes for each state.
    breadth: usize,
}

impl<S: Exact> ShortWords<S> {
    /// The passes without growth after which a table is given up.
    const PATIENCE: usize = 16;
    /// Each table has this many times the breadth of the last, so that few are built in all.
    const GROWTH: usize = 4;

    pub(crate) fn new(order: &Residuation<S>) -> Self {
        Self {
            order: order.clone(),
            current: None,
            breadth: 1,
        }
    }

    /// An empty fooling set on a new table. The cells of the smallest rows and columns are tried
    /// first.
    fn build(
        &self,
        automaton: &Wfa<S>,
        budget: &mut Budget,
    ) -> Result<FoolingSet<Table<S>>, Error> {
        let semiring = automaton.semiring();
        let rows = Lines::new(automaton, self.breadth, budget)?;
        let columns = Lines::new(&automaton.reverse(), self.breadth, budget)?;
        let mut weights = Palette::from_iter([semiring.zero(), semiring.one()]);
        let mut values = Lists::default();
        let mut cells = Vec::new();
        let mut heap_bytes = 0;
        let mut primes_below: HashMap<Code, Vec<Code>> = HashMap::new();
        for (prefix, row) in rows.vectors.iter().zip(0..) {
            for (suffix, column) in columns.vectors.iter().zip(0..) {
                let value = weights.intern(scalar_product(semiring, prefix, suffix));
                values.push(value);
                let long = long_bytes(semiring, &weights[value]);
                let primes = primes_below.entry(value).or_insert_with(|| {
                    heap_bytes += long;
                    let primes = self.order.greatest_primes(&weights[value]);
                    primes
                        .into_iter()
                        .map(|prime| weights.intern(prime))
                        .collect()
                });
                cells.extend(primes.iter().map(|&weight| Cell {
                    row,
                    column,
                    weight,
                }));
                budget.spend(
                    Budget::OPERATION * (1 + (prefix.len() + suffix.len()) / ENTRIES_PER_OPERATION)
                        + STEPS_PER_BYTE * long,
                )?;
            }
            values.close();
            budget.reserve(
                SPARE_ROOM * (size_of_val(&cells[..]) + values.bytes() + weights.bytes())
                    + heap_bytes,
            )?;
        }
        cells.sort_by_key(|cell| {
            rows.vectors[cell.row as usize].len() * columns.vectors[cell.column as usize].len()
        });
        let table = Table {
            order: self.order.clone(),
            rows,
            columns,
            weights,
            values,
        };
        Ok(FoolingSet::new(table, cells))
    }
}

impl<S: Exact> Method<S> for ShortWords<S> {
    fn step(&mut self, incumbent: &mut Incumbent<S>, budget: &mut Budget) -> Result<Status, Error> {
        let mut set = match self.current.take() {
            Some(set) => set,
            None => self.build(&incumbent.best, budget)?,
        };
        // The set is offered even if the time ran out during the pass.
        let passed = set.pass(budget);
        let Table {
            rows,
            columns,
            weights,
            ..
        } = &set.table;
        let split = |cell: &Cell| Split {
            prefix: cell.row,
            suffix: cell.column,
            weight: weights[cell.weight].clone(),
        };
        let members = set.members.iter().map(split).collect();
        incumbent.offer_fooling(Splits {
            prefixes: rows.words.clone(),
            suffixes: columns.words.clone(),
            members,
        });
        passed?;
        if set.idle < Self::PATIENCE {
            self.current = Some(set);
        } else if rows.can_grow || columns.can_grow {
            self.breadth *= Self::GROWTH;
        } else {
            return Ok(Status::Exhausted);
        }
        Ok(Status::Open)
    }
}
