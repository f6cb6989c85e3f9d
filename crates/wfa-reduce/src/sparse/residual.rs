//! The prime states of an automaton, with all the arcs that they may have and a few that are
//! enough.
//!
//! A future is known by its weights on the prime columns, since every other column is a combination
//! of those. A state is *prime* if its future is no combination of other futures. The futures are
//! the only solution of the equations that the arcs state. So all states can be given other arcs at
//! once, as long as each equation still holds. From a deterministic automaton this gives the
//! weighted residual automaton.

use fastrand::Rng;
use itertools::Itertools;
use series::Error;
use wfa_kernel::{Code, Lists, Palette, StateId};

use super::rows::{Extent, Rows};
use super::span::Span;
use crate::budget::Budget;
use crate::coded::automaton::{Arc, Automaton, WEIGHED_ARC_STEPS};
use crate::coded::vector::{
    ENTRY_STEPS, Entry, combination, normalize, scaled, sum, transposed, weight_at,
};
use crate::coded::weights::Weights;

/// The saturated arcs are copied into a table, which is held by rows and by columns too.
const COPIES_OF_AN_ARC: usize = 4;
/// An entry is scaled, and then compared with the target's.
const STEPS_PER_COMPARED_ENTRY: usize = 2 * ENTRY_STEPS;
/// Starting on a vector takes about as long as two of its entries.
const STEPS_PER_VECTOR: usize = 2 * STEPS_PER_COMPARED_ENTRY;

/// Two automata on the prime states, in both of which each state has its old future.
pub(super) struct Residual {
    /// An automaton with few arcs that are enough.
    pub(super) thin: Automaton,
    /// Every arc that keeps the futures, with the greatest weight that does.
    pub(super) saturated: Lists<Arc, StateId>,
}

/// Why the prime columns could not be listed.
pub(super) enum Obstacle {
    /// The table is not sparse.
    Density,
    /// It took more work than could be risked so far.
    Work,
}

impl Residual {
    /// A table counts as sparse while it has at most this many prime columns, and cells, for each
    /// state. Word lists have about one column and twenty cells.
    const COLUMNS_PER_STATE: usize = 8;
    const CELLS_PER_STATE: usize = 128;
    /// A small automaton is allowed as much as one with this many more states.
    const SPARE_STATES: usize = 1024;

    pub(super) fn new(
        automaton: &Automaton,
        random: &mut Rng,
        weights: &mut Weights,
        budget: &mut Budget,
    ) -> Result<Result<Self, Obstacle>, Error> {
        let allowance = automaton.state_count() + Self::SPARE_STATES;
        let extent = Extent {
            rows_per_state: usize::MAX,
            rows: Self::COLUMNS_PER_STATE * allowance,
            entries: Self::CELLS_PER_STATE * allowance,
            work: Extent::work_for(automaton, budget),
        };
        let columns = Rows::explore(&automaton.reversed(), extent, weights, budget)?;
        if columns.was_cut_short {
            return Ok(Err(Obstacle::Work));
        }
        if !columns.is_complete {
            return Ok(Err(Obstacle::Density));
        }
        let futures = transposed(columns.vectors(), automaton.state_count());
        let primes = Primes::new(futures, columns.vectors().len(), random, weights, budget)?;
        primes.rewrite(automaton, random, weights, budget).map(Ok)
    }
}

/// A sum of futures, written in two ways as a sum of prime futures.
struct Decomposition {
    /// Few terms that are enough.
    few: Vec<Entry<StateId>>,
    /// Every term that fits, with its greatest scalar.
    all: Vec<Entry<StateId>>,
}

/// The prime states of an automaton, in whose futures any sum of futures can be written.
struct Primes {
    /// The future of each old state.
    futures: Lists<Entry, StateId>,
    /// The futures that are no combination of earlier ones.
    span: Span,
    /// The old state of each prime.
    old_states: Vec<StateId>,
    /// For each vector of `span` its new state, or [`StateId::NONE`] if it was found to be a
    /// combination.
    new_states: Vec<StateId>,
    /// For each column, how many of the multiples at hand reach the sum there. All are zero between
    /// calls.
    reaching: Vec<u32>,
    /// The sum at hand, as a dense vector. Only its own indices are read.
    target: Vec<Code>,
}

impl Primes {
    fn new(
        futures: Lists<Entry, StateId>,
        columns: usize,
        random: &mut Rng,
        weights: &mut Weights,
        budget: &mut Budget,
    ) -> Result<Self, Error> {
        // A term of a combination has no more columns than the combination, so short futures go
        // first.
        let mut order = futures.ids().collect_vec();
        random.shuffle(&mut order);
        order.sort_by_key(|&state| futures[state].len());
        let mut span = Span::new(columns);
        let mut candidates = Vec::new();
        for state in order {
            let owned = span.own_part(&futures[state], weights, budget)?;
            if !owned.is_empty() {
                span.push(&futures[state], &owned);
                candidates.push(state);
            }
        }

        // With weights, a future can also be a combination of later ones that have the same
        // columns.
        let mut old_states = Vec::new();
        let mut new_states = vec![StateId::NONE; candidates.len()];
        for (state, number) in candidates.into_iter().zip(0..) {
            let future = &futures[state];
            let mut others = span.multiples_under(future, weights, budget)?;
            others.retain(|multiple| multiple.index != number);
            let has_later = others
                .last()
                .is_some_and(|multiple| multiple.index > number);
            if has_later && combination(&others, span.vectors(), weights) == future {
                span.retire(number);
            } else {
                new_states[number as usize] = StateId::new(old_states.len());
                old_states.push(state);
            }
        }
        Ok(Self {
            futures,
            span,
            old_states,
            new_states,
            reaching: vec![0; columns],
            target: vec![Code::ZERO; columns],
        })
    }

    /// Writes the initial vector, and the targets of each prime on each class, in terms of the
    /// primes.
    fn rewrite(
        mut self,
        automaton: &Automaton,
        random: &mut Rng,
        weights: &mut Weights,
        budget: &mut Budget,
    ) -> Result<Residual, Error> {
        let mut thin = Lists::default();
        let mut saturated = Lists::default();
        // Many states have the same targets on some class, and share one decomposition.
        let mut known: Palette<_> = Palette::default();
        let mut decompositions = Vec::new();
        for prime in 0..self.old_states.len() {
            for arcs in automaton.arcs[self.old_states[prime]].chunk_by(|a, b| a.class == b.class) {
                let mut targets = arcs.iter().map(Arc::entry).collect_vec();
                let scale = normalize(&mut targets, weights);
                let number = known.intern(targets);
                if number as usize == decompositions.len() {
                    decompositions.push(self.decompose(&known[number], random, weights, budget)?);
                }
                let Decomposition { few, all } = &decompositions[number as usize];
                let class = arcs[0].class;
                for term in scaled(few, scale, weights) {
                    thin.push(Arc::to(class, term));
                }
                for term in scaled(all, scale, weights) {
                    saturated.push(Arc::to(class, term));
                }
                budget.spend(WEIGHED_ARC_STEPS + ENTRY_STEPS * all.len())?;
            }
            thin.close();
            saturated.close();
            budget.reserve(COPIES_OF_AN_ARC * saturated.bytes() + self.futures.bytes())?;
        }

        let initial = self
            .decompose(&automaton.initial, random, weights, budget)?
            .few;
        let mut finals = Vec::new();
        for (&old_state, new_state) in self.old_states.iter().zip(StateId::all()) {
            let weight = weight_at(&automaton.finals, old_state);
            if weight != Code::ZERO {
                finals.push(Entry::new(new_state, weight));
            }
        }
        Ok(Residual {
            thin: Automaton {
                arcs: thin,
                initial,
                finals,
            },
            saturated,
        })
    }

    /// The sum of the futures of `targets`, in terms of the primes.
    fn decompose(
        &mut self,
        targets: &[Entry<StateId>],
        random: &mut Rng,
        weights: &mut Weights,
        budget: &mut Budget,
    ) -> Result<Decomposition, Error> {
        let future = combination(targets, &self.futures, weights);
        let mut all = self.span.multiples_under(&future, weights, budget)?;
        let few = match self.few_that_reach(&future, &all, random, weights, budget)? {
            Some(few) => few,
            None => {
                // Where a product of weights can be zero, or the order is not total, no single
                // multiple need reach the sum. The multiples under each target still add up to it.
                for target in targets {
                    let parts =
                        self.span
                            .multiples_under(&self.futures[target.index], weights, budget)?;
                    all.extend(scaled(&parts, target.weight, weights));
                }
                all = sum(all, weights);
                all.clone()
            }
        };
        let renumbered = |terms: Vec<Entry>| {
            terms
                .into_iter()
                .map(|term| Entry::new(self.new_states[term.index as usize], term.weight))
                .collect()
        };
        Ok(Decomposition {
            few: renumbered(few),
            all: renumbered(all),
        })
    }

    /// Some of `multiples` such that each weight of `future` is reached by one, and none can be
    /// left out. Those that reach the fewest are dropped first. `None` means that some weight is
    /// reached by no multiple.
    fn few_that_reach(
        &mut self,
        future: &[Entry],
        multiples: &[Entry],
        random: &mut Rng,
        weights: &mut Weights,
        budget: &mut Budget,
    ) -> Result<Option<Vec<Entry>>, Error> {
        for entry in future {
            self.target[entry.index as usize] = entry.weight;
        }
        let mut reached: Lists<u32> = Lists::with_capacity(multiples.len(), future.len());
        for multiple in multiples {
            let vector = &self.span.vectors()[multiple.index];
            for term in scaled(vector, multiple.weight, weights) {
                if term.weight == self.target[term.index as usize] {
                    self.reaching[term.index as usize] += 1;
                    reached.push(term.index);
                }
            }
            reached.close();
            budget.spend(STEPS_PER_VECTOR + STEPS_PER_COMPARED_ENTRY * vector.len())?;
        }
        let is_all_reached = future
            .iter()
            .all(|entry| self.reaching[entry.index as usize] > 0);

        let mut order = (0..multiples.len() as u32).collect_vec();
        random.shuffle(&mut order);
        order.sort_by_key(|&at| reached[at].len());
        let mut few = Vec::new();
        for at in order {
            let is_needed = reached[at]
                .iter()
                .any(|&column| self.reaching[column as usize] == 1);
            if is_needed {
                few.push(multiples[at as usize]);
            } else {
                for &column in &reached[at] {
                    self.reaching[column as usize] -= 1;
                }
            }
        }
        few.sort_unstable();
        for entry in future {
            self.reaching[entry.index as usize] = 0;
        }
        Ok(is_all_reached.then_some(few))
    }
}
