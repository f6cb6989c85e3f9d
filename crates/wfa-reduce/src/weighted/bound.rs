//! A fooling set with weights, from short prefixes and suffixes that reach every state.

use itertools::Itertools;
use semiring_core::Exact;
use series::support::{Lists, Palette, Vector};
use series::{Error, Wfa};

use crate::budget::Budget;
use crate::fooling::{FoolingSet, Rivalry, Rivals};
use crate::portfolio::{Method, Prospect};
use crate::standing::{Split, Standing, Word};

/// The greatest join-prime weights that are at most a weight.
pub(crate) type Primes<'a, E> = &'a (dyn Fn(&E) -> Vec<E> + Sync);

/// The steps that a few operations on weights count for.
const OPERATIONS: usize = 64;

/// Distinct vectors `λ·μ(u)`, with their words.
struct Lines<E> {
    vectors: Vec<Vector<E>>,
    words: Vec<Word>,
    /// Whether a search for more lines in each state could find any.
    can_grow: bool,
}

impl<E: Clone + Eq + std::hash::Hash> Lines<E> {
    const MOST: usize = 1024;

    /// Keeps a vector if one of its states is in fewer than `most` so far.
    fn new<S: Exact<Elem = E>>(automaton: &Wfa<S>, most: usize, budget: &mut Budget) -> Result<Self, Error> {
        let (mut vectors, mut words) = (Palette::default(), vec![Word::new()]);
        let (mut counts, mut skipped, mut bytes) = (vec![0; automaton.state_count()], false, 0);
        vectors.intern(automaton.initial().to_vec());
        let mut at = 0;
        while let Some(vector) = vectors.values().get(at).cloned() {
            let edges = vector.iter().flat_map(|entry| &automaton.graph()[entry.0]);
            for class in edges.map(|edge| edge.class).sorted_unstable().dedup() {
                let next = automaton.step(&vector, class);
                budget.spend(OPERATIONS * (vector.len() + next.len()))?;
                if next.is_empty() || words.len() == Self::MOST || vectors.get(&next).is_some() {
                    continue;
                }
                if next.iter().all(|entry| counts[entry.0 as usize] >= most) {
                    skipped = true;
                    continue;
                }
                next.iter().for_each(|entry| counts[entry.0 as usize] += 1);
                bytes += size_of_val(&next[..]);
                budget.reserve(4 * bytes)?;
                vectors.intern(next);
                words.push([&words[at][..], &[class]].concat());
            }
            at += 1;
        }
        Ok(Self { vectors: vectors.into_values(), can_grow: skipped && words.len() < Self::MOST, words })
    }
}

/// Whether some short word is found to have a weight, so that one state at least is needed.
pub(crate) fn has_weight<S: Exact>(automaton: &Wfa<S>, budget: &mut Budget) -> Result<bool, Error> {
    let vectors = Lines::new(automaton, 16, budget)?.vectors;
    Ok(vectors.iter().any(|vector| !automaton.semiring().is_zero(&automaton.output(vector))))
}

/// A row, a column, and the number of a join-prime weight.
type Cell = [u32; 3];

struct Table<S: Exact> {
    semiring: S,
    lines: [Lines<S::Elem>; 2],
    weights: Palette<S::Elem>,
    /// The number of each cell's weight, row by row. Zero is number 0.
    cells: Lists<u32>,
}

impl<S: Exact> Rivalry for Table<S> {
    type Cell = Cell;

    fn rivals(&self, [row, column, weight]: Cell, members: &[Cell]) -> (Rivals, usize) {
        let (s, mut work) = (&self.semiring, 16);
        let product = |a: u32, b: u32| s.mul(&self.weights[a], &self.weights[b]);
        let mut rivals = members.iter().positions(|&[other_row, other_column, other_weight]| {
            let crossed =
                product(self.cells[row][other_column as usize], self.cells[other_row][column as usize]);
            work += OPERATIONS;
            s.add(&product(weight, other_weight), &crossed) == crossed
        });
        let rivals = match (rivals.next(), rivals.next()) {
            (None, _) => Rivals::None,
            (Some(place), None) => Rivals::One(place),
            _ => Rivals::Many,
        };
        (rivals, work)
    }
}

/// Searches a part of the table, and a larger one whenever that stalls. The semiring must be commutative
/// and idempotent.
pub(crate) struct Bound<'a, S: Exact> {
    primes: Primes<'a, S::Elem>,
    current: Option<FoolingSet<Table<S>>>,
    most: usize,
}

impl<'a, S: Exact> Bound<'a, S> {
    /// The passes without growth after which a table is given up.
    const PATIENCE: usize = 16;

    pub(crate) fn new(primes: Primes<'a, S::Elem>) -> Self {
        Self { primes, current: None, most: 1 }
    }

    fn build(&self, automaton: &Wfa<S>, budget: &mut Budget) -> Result<FoolingSet<Table<S>>, Error> {
        let s = automaton.semiring();
        let lines =
            [Lines::new(automaton, self.most, budget)?, Lines::new(&automaton.reverse(), self.most, budget)?];
        let (mut weights, mut values, mut cells) = (Palette::of_weights(s), Lists::default(), Vec::new());
        let mut primes = hashbrown::HashMap::new();
        for (prefix, row) in lines[0].vectors.iter().zip(0..) {
            for (suffix, column) in lines[1].vectors.iter().zip(0..) {
                let common =
                    prefix.iter().merge_join_by(suffix, |a, b| a.0.cmp(&b.0)).filter_map(|pair| pair.both());
                let value = weights.intern(s.sum(common.map(|(a, b)| s.mul(&a.1, &b.1))));
                values.push(value);
                let primes: &Vec<u32> = primes.entry(value).or_insert_with(|| {
                    (self.primes)(&weights[value]).into_iter().map(|prime| weights.intern(prime)).collect()
                });
                cells.extend(primes.iter().map(|&prime| [row, column, prime]));
                budget.spend(OPERATIONS + 16 * (prefix.len() + suffix.len()))?;
            }
            values.close();
            budget.reserve(2 * (size_of_val(&cells[..]) + values.bytes() + weights.bytes()))?;
        }
        let size = |side: usize, cell: &Cell| lines[side].vectors[cell[side] as usize].len();
        cells.sort_by_key(|cell| size(0, cell) * size(1, cell));
        Ok(FoolingSet::new(Table { semiring: s.clone(), lines, weights, cells: values }, cells))
    }
}

impl<S: Exact> Method<S> for Bound<'_, S> {
    fn step(&mut self, standing: &mut Standing<S>, budget: &mut Budget) -> Result<Prospect, Error> {
        let mut set = self.current.take().map_or_else(|| self.build(&standing.best, budget), Ok)?;
        let passed = set.pass(budget);
        let Table { lines: [rows, columns], weights, .. } = &set.table;
        let split = |&[row, column, weight]: &Cell| Split {
            prefix: rows.words[row as usize].clone(),
            suffix: columns.words[column as usize].iter().rev().copied().collect(),
            weight: weights[weight].clone(),
        };
        standing.offer_fooling(set.members.iter().map(split).collect());
        passed?;
        if set.idle < Self::PATIENCE {
            self.current = Some(set);
        } else if rows.can_grow || columns.can_grow {
            self.most *= 4;
        } else {
            return Ok(Prospect::Exhausted);
        }
        Ok(Prospect::Open)
    }
}
