//! The prime rows of an automaton: the vectors after a prefix that are no combination of other such
//! vectors. The rows of the reversed automaton are the columns.
//!
//! A combination leads only to combinations of what its terms lead to, so only prime rows are
//! followed, as in the construction of residual automata (Denis, Lemay and Terlutte, 2002). Costs
//! are taken up to a constant. The smallest rows come first, so that few are kept that later turn
//! out to be combinations. A row *owns* the states at which the earlier rows fall short of it. Only
//! arcs from those states can lead to anything new.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use series::Error;
use wfa_kernel::{ClassId, Code, Lists, StateId, WordTree};

use super::span::Span;
use super::successors::{Successor, Successors};
use crate::budget::{Budget, SPARE_ROOM};
use crate::coded::automaton::{ARC_STEPS, Automaton};
use crate::coded::vector::{ENTRY_STEPS, Entry, normalize};
use crate::coded::weights::Weights;

/// A search that gives up must start again, so each may take twice the work done so far.
const ALLOWANCES_PER_SEARCH: usize = 2;

/// The steps that one turn through the queue counts for.
const QUEUE_STEPS: usize = 128;

/// How far a search for rows goes.
#[derive(Clone, Copy)]
pub(super) struct Extent {
    /// A row is left out if each of its states has this many owners already, one of them as small.
    /// Even with 1, every state gets a row, and a chain of shrinking rows is followed to its end.
    pub(super) rows_per_state: usize,
    /// The search ends when it has this many rows, or this many entries in them.
    pub(super) rows: usize,
    pub(super) entries: usize,
    /// The search also ends after this many steps.
    pub(super) work: usize,
}

impl Extent {
    /// A word list takes about a third of this for each of its states and arcs.
    const STEPS_PER_PART: usize = 1024;

    /// The work to risk on a search: enough for a sparse table, and more as the method goes on.
    pub(super) fn work_for(automaton: &Automaton, budget: &Budget) -> usize {
        Self::STEPS_PER_PART * (automaton.state_count() + automaton.arc_count())
            + ALLOWANCES_PER_SEARCH * budget.allowance()
    }
}

/// The rows that a search has kept.
pub(super) struct Rows {
    span: Span<StateId>,
    /// The prefix of each row. A row and its node have the same number.
    pub(super) words: WordTree,
    /// The constant by which each row was divided.
    pub(super) scales: Vec<Code>,
    /// Whether every row of the automaton is a combination of these.
    pub(super) is_complete: bool,
    /// Whether the search ended for want of work, so that a later one may get further.
    pub(super) was_cut_short: bool,
}

impl Rows {
    pub(super) fn explore(
        automaton: &Automaton,
        extent: Extent,
        weights: &mut Weights,
        budget: &mut Budget,
    ) -> Result<Self, Error> {
        budget.spend(ARC_STEPS * automaton.arc_count())?;
        let span = Span::new(automaton.state_count());
        let no_owners = Owners {
            count: 0,
            least_size: usize::MAX,
        };
        let mut search = Search {
            automaton,
            extent,
            rows: Self {
                span,
                words: WordTree::default(),
                scales: Vec::new(),
                is_complete: true,
                was_cut_short: false,
            },
            successors: Successors::new(automaton),
            owners: vec![no_owners; automaton.state_count()],
            queue: BinaryHeap::new(),
        };
        search.run(weights, budget)?;
        Ok(search.rows)
    }

    pub(super) fn vectors(&self) -> &Lists<Entry<StateId>> {
        self.span.vectors()
    }

    /// For each of `states` states, the rows that own it.
    pub(super) fn owners(&self, states: usize) -> Lists<u32, StateId> {
        let owned = self.span.owned().iter().zip(0..);
        Lists::group(
            states,
            owned.flat_map(|(states, row)| states.iter().map(move |&state| (state, row))),
        )
    }
}

/// The rows that own one state.
#[derive(Clone)]
struct Owners {
    count: usize,
    least_size: usize,
}

/// A successor of a row, which is computed only when its turn comes. The smallest has the first
/// turn.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct Candidate {
    /// The successor has at most this many entries.
    size: usize,
    parent: u32,
    class: ClassId,
}

struct Search<'a> {
    automaton: &'a Automaton,
    extent: Extent,
    rows: Rows,
    successors: Successors,
    owners: Vec<Owners>,
    queue: BinaryHeap<Reverse<Candidate>>,
}

impl Search<'_> {
    fn run(&mut self, weights: &mut Weights, budget: &mut Budget) -> Result<(), Error> {
        let end = budget.spent().saturating_add(self.extent.work);
        let mut initial = self.automaton.initial.clone();
        let scale = normalize(&mut initial, weights);
        self.keep_if_prime(&initial, initial.len(), scale, weights, budget)?;

        while let Some(Reverse(Candidate {
            size,
            parent,
            class,
        })) = self.queue.pop()
        {
            budget.spend(QUEUE_STEPS)?;
            let vectors = self.rows.vectors();
            let is_full =
                vectors.len() >= self.extent.rows || vectors.items().len() >= self.extent.entries;
            if is_full || budget.spent() > end {
                self.rows.is_complete = false;
                self.rows.was_cut_short = !is_full;
                break;
            }
            if !self.leads_to_open_state(parent, class, size) {
                self.rows.is_complete = false;
                budget.spend(ENTRY_STEPS * self.rows.span.owned()[parent].len())?;
                continue;
            }
            let mut vector = self.automaton.step(&vectors[parent], class, weights);
            budget.spend(2 * ENTRY_STEPS * (vectors[parent].len() + vector.len()))?;
            let divisor = normalize(&mut vector, weights);
            let scale = weights.mul(self.rows.scales[parent as usize], divisor);
            if self.keep_if_prime(&vector, size, scale, weights, budget)? {
                self.rows.words.push(parent, class);
            }
        }
        Ok(())
    }

    /// Whether one more row of this size may own a state.
    fn is_open(&self, state: StateId, size: usize) -> bool {
        let owners = &self.owners[state];
        owners.count < self.extent.rows_per_state || size < owners.least_size
    }

    fn leads_to_open_state(&self, row: u32, class: ClassId, size: usize) -> bool {
        let owned = &self.rows.span.owned()[row];
        owned.iter().any(|&state| {
            self.automaton
                .arcs_on(state, class)
                .any(|arc| self.is_open(arc.target, size))
        })
    }

    /// Keeps `vector` as a row if it owns an open state, and then queues its successors. Returns
    /// whether it was kept.
    fn keep_if_prime(
        &mut self,
        vector: &[Entry<StateId>],
        size: usize,
        scale: Code,
        weights: &mut Weights,
        budget: &mut Budget,
    ) -> Result<bool, Error> {
        let owned = self.rows.span.own_part(vector, weights, budget)?;
        if !owned.iter().any(|&state| self.is_open(state, size)) {
            if !owned.is_empty() {
                self.rows.is_complete = false;
            }
            return Ok(false);
        }
        let row = self.rows.vectors().len() as u32;
        self.rows.span.push(vector, &owned);
        self.rows.scales.push(scale);
        for &state in &owned {
            let owners = &mut self.owners[state];
            owners.count += 1;
            owners.least_size = owners.least_size.min(size);
        }
        let (successors, read) = self.successors.of(vector, &owned);
        self.queue
            .extend(successors.into_iter().map(|Successor { class, size }| {
                Reverse(Candidate {
                    size,
                    parent: row,
                    class,
                })
            }));
        budget.spend(QUEUE_STEPS + ENTRY_STEPS * read)?;
        let queue_bytes = self.queue.len() * size_of::<Candidate>();
        // The rows grow, and are held once more, transposed.
        let row_bytes = (SPARE_ROOM + 1) * self.rows.vectors().bytes();
        budget.reserve(row_bytes + queue_bytes + weights.bytes())?;
        Ok(true)
    }
}
