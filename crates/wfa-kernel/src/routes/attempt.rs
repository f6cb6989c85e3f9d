//! One route under way, which can pause after any step.

use std::sync::atomic::{AtomicBool, Ordering};

use super::merging::Merging;
use super::nfa::{Nfa, Sum};
use super::preorder::Preorder;
use super::{Route, TASK, Table};
use crate::subsets::{Search, Threads};
use crate::{Limit, Limits, Meter, Partition, Stopped};

/// A simulation takes about as long to find as one word of a set takes to look up, for each this
/// many pairs of states.
const PAIRS_PER_WORD: usize = 128;
/// The same for the sample of words that precedes it, in words for each edge.
const WORDS_PER_EDGE: usize = 8;

/// The search for a simulation may take one part in this many of a route's memory.
const PARTS_FOR_SIMULATION: usize = 4;

/// The plain subset construction, under way.
#[derive(Debug)]
struct Plain {
    nfa: Nfa,
    search: Search,
}

impl Plain {
    fn new(nfa: Nfa) -> Self {
        let (subsets, start) = nfa.subsets();
        Self {
            nfa,
            search: Search::new(subsets, &start),
        }
    }
}

#[derive(Debug)]
enum Stage {
    NotStarted,
    Plain(Box<Plain>),
    Merging {
        search: Box<Merging>,
        /// The work after which a simulation is looked for, unless that has been done.
        simulates_after: Option<usize>,
    },
}

#[derive(Debug)]
pub(super) struct Attempt<'a> {
    pub(super) route: Route,
    input: &'a Nfa,
    limits: Limits,
    meter: Meter,
    stage: Stage,
}

impl<'a> Attempt<'a> {
    pub(super) fn new(route: Route, input: &'a Nfa, limits: Limits) -> Self {
        Self {
            route,
            input,
            meter: Meter::new(&limits, TASK),
            limits,
            stage: Stage::NotStarted,
        }
    }

    pub(super) fn bytes(&self) -> usize {
        match &self.stage {
            Stage::NotStarted => 0,
            Stage::Plain(plain) => plain.search.bytes(),
            Stage::Merging { search, .. } => search.bytes(),
        }
    }

    /// Whether each state that it makes is one of the minimal automaton.
    pub(super) fn has_no_waste(&self) -> bool {
        self.route == Route::Reversal
            && matches!(self.stage, Stage::Plain(_))
            && !self.input.is_weighted
    }

    /// Takes one step, and returns the table if that was the last. Most steps are short. The
    /// longest is the search for a simulation, which ends early if the race `is_over`.
    pub(super) fn advance(
        &mut self,
        threads: Threads,
        sum: Sum<'_>,
        is_over: &AtomicBool,
    ) -> Result<Option<Table>, Stopped> {
        match &mut self.stage {
            Stage::NotStarted => {
                self.stage = match self.route {
                    Route::Subsets => Stage::Plain(Plain::new(self.input.clone()).into()),
                    Route::Merging => self.merging(self.input.clone(), self.simulation_cost(), sum),
                    Route::Reversal => self.merging(self.input.marked_reversal(), None, sum),
                };
                Ok(None)
            }
            Stage::Plain(plain) => {
                let Plain { nfa, search } = &mut **plain;
                search.advance(threads, &mut self.meter, |reached| nfa.output(reached, sum))
            }
            Stage::Merging {
                search,
                simulates_after,
            } => {
                if simulates_after
                    .take_if(|after| search.work > *after)
                    .is_some()
                {
                    let tick = || match is_over.load(Ordering::Relaxed) {
                        true => Err(self.meter.stopped(Limit::Cancelled)),
                        false => self.meter.tick(),
                    };
                    if let Some((nfa, preorder)) = Preorder::find(search.nfa(), sum, tick)? {
                        **search = Merging::new(nfa, preorder, self.limits.states(), sum);
                    }
                }
                match search.advance(sum, &mut self.meter)? {
                    Some(table) if self.route == Route::Reversal => {
                        self.start_second_pass(&table, sum)?;
                        Ok(None)
                    }
                    table => Ok(table),
                }
            }
        }
    }

    fn merging(&self, nfa: Nfa, simulates_after: Option<usize>, sum: Sum<'_>) -> Stage {
        let search = Merging::new(nfa, Preorder::trivial(), self.limits.states(), sum);
        Stage::Merging {
            search: search.into(),
            simulates_after,
        }
    }

    /// About the work of finding the input's simulation, if that fits in the memory.
    /// The search starts again with one once it has done so much, so it never pays more than twice.
    ///
    /// The reversal takes none. Its sets have most of the states, and pruning them costs more than it
    /// saves.
    fn simulation_cost(&self) -> Option<usize> {
        let states = self.input.len();
        let fits = Preorder::bytes_to_find(states) <= self.limits.memory() / PARTS_FOR_SIMULATION;
        let edges = self.input.graph.items().len();
        fits.then(|| states.saturating_mul(states) / PAIRS_PER_WORD + edges * WORDS_PER_EDGE)
    }

    /// Minimizes a table of the marked reversal, and starts on the subsets of its own reversal.
    fn start_second_pass(&mut self, (graph, outputs): &Table, sum: Sum<'_>) -> Result<(), Stopped> {
        let partition = Partition::new(graph, outputs, &mut self.meter)?;
        let (minimal, members) = partition.quotient(graph, None, &mut self.meter)?;
        let outputs = members.into_iter().map(|state| outputs[state]).collect();
        let nfa = self.input.reversal_of(&(minimal, outputs), sum);
        self.stage = Stage::Plain(Plain::new(nfa).into());
        Ok(())
    }
}
