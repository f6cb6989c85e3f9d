//! One route under way, which can pause after any step.

use std::sync::atomic::{AtomicBool, Ordering};

use super::merging::Merging;
use super::nfa::{Nfa, Sum};
use super::preorder::Preorder;
use super::{Route, TASK, Table};
use crate::subsets::{Search, Threads};
use crate::{Edge, Limit, Limits, Meter, Partition, Stopped};

/// A simulation takes about as long to find as one word of a set takes to look up, for each this
/// many pairs of states.
const PAIRS_PER_WORD: usize = 128;
/// The same for the sample of words that precedes it, in words for each edge.
const WORDS_PER_EDGE: usize = 8;

/// The search for a simulation may take one part in this many of a route's memory.
const PARTS_FOR_SIMULATION: usize = 4;

/// The plain route waits longer, for one lookup to this many pairs. Its sets grow with a simulation,
/// and the more states there are, the more that slows each step.
const PAIRS_PER_PLAIN_LOOKUP: usize = 2;
/// It takes no simulation that makes more edges than this.
const MOST_SATURATED_EDGES: usize = 1 << 21;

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
    Merging(Box<Merging>),
}

#[derive(Debug)]
pub(super) struct Attempt<'a> {
    pub(super) route: Route,
    input: &'a Nfa,
    limits: Limits,
    meter: Meter,
    stage: Stage,
    /// The work after which a simulation is looked for, unless that has been done.
    simulates_after: Option<usize>,
}

impl<'a> Attempt<'a> {
    pub(super) fn new(route: Route, input: &'a Nfa, limits: Limits) -> Self {
        Self {
            route,
            input,
            meter: Meter::new(&limits, TASK),
            simulates_after: simulation_cost(route, input, &limits),
            limits,
            stage: Stage::NotStarted,
        }
    }

    pub(super) fn bytes(&self) -> usize {
        match &self.stage {
            Stage::NotStarted => 0,
            Stage::Plain(plain) => plain.search.bytes(),
            Stage::Merging(search) => search.bytes(),
        }
    }

    /// The edges of the automaton that the reversal determinizes last, once it has come so far.
    pub(super) fn edges_of_second_pass(&self) -> Option<usize> {
        match &self.stage {
            Stage::Plain(plain) if self.route == Route::Reversal => {
                Some(plain.nfa.graph.items().len())
            }
            _ => None,
        }
    }

    /// Whether each state that it makes is one of the minimal automaton.
    pub(super) fn has_no_waste(&self) -> bool {
        self.edges_of_second_pass().is_some() && !self.input.is_weighted
    }

    /// Takes one step, and returns the table if that was the last. Most steps are short. The
    /// longest is the search for a simulation, which ends early if the race `is_over`.
    pub(super) fn advance(
        &mut self,
        threads: Threads,
        sum: Sum<'_>,
        is_over: &AtomicBool,
    ) -> Result<Option<Table>, Stopped> {
        self.restart_if_due(sum, is_over)?;
        match &mut self.stage {
            Stage::NotStarted => {
                let trivial = Preorder::trivial();
                self.stage = match self.route {
                    Route::Subsets => Stage::Plain(Plain::new(self.input.clone()).into()),
                    Route::Merging => self.merging(self.input.clone(), trivial, sum),
                    Route::Reversal => self.merging(self.input.marked_reversal(), trivial, sum),
                };
                Ok(None)
            }
            Stage::Plain(plain) => {
                let Plain { nfa, search } = &mut **plain;
                let outcome =
                    search.advance(threads, &mut self.meter, |reached| nfa.output(reached, sum));
                // A step on several threads is long, and may run into a limit well after the point
                // at which one thread would have started again.
                let is_out_of_room = outcome.as_ref().is_err_and(|stopped| {
                    matches!(stopped.limit, Limit::States(_) | Limit::Memory(_))
                });
                if is_out_of_room && self.restart_if_due(sum, is_over)? {
                    return Ok(None);
                }
                outcome
            }
            Stage::Merging(search) => match search.advance(sum, &mut self.meter)? {
                Some(table) if self.route == Route::Reversal => {
                    self.start_second_pass(&table, sum)?;
                    Ok(None)
                }
                table => Ok(table),
            },
        }
    }

    /// The lookups so far, as a measure of the time.
    pub(super) fn work(&self) -> usize {
        match &self.stage {
            Stage::NotStarted => 0,
            Stage::Plain(plain) => plain.search.edge_count(),
            Stage::Merging(search) => search.work,
        }
    }

    fn merging(&self, nfa: Nfa, preorder: Preorder, sum: Sum<'_>) -> Stage {
        Stage::Merging(Merging::new(nfa, preorder, self.limits.states(), sum).into())
    }

    /// Whether the work for a simulation has been done, and stayed within the limit on states. That
    /// does not depend on where the steps end.
    fn is_simulation_due(&self) -> bool {
        let Some(after) = self.simulates_after.filter(|&after| self.work() > after) else {
            return false;
        };
        match &self.stage {
            Stage::Plain(plain) => plain.search.states_found_by(after) <= self.limits.states(),
            _ => true,
        }
    }

    /// Starts again with the input's simulation, if that is due and of use. Returns whether it did.
    fn restart_if_due(&mut self, sum: Sum<'_>, is_over: &AtomicBool) -> Result<bool, Stopped> {
        if !self.is_simulation_due() {
            return Ok(false);
        }
        self.simulates_after = None;
        let tick = || match is_over.load(Ordering::Relaxed) {
            true => Err(self.meter.stopped(Limit::Cancelled)),
            false => self.meter.tick(),
        };
        let Some((nfa, preorder)) = Preorder::find(self.input, sum, tick)? else {
            return Ok(false);
        };
        if self.route == Route::Merging {
            self.stage = self.merging(nfa, preorder, sum);
            return Ok(true);
        }
        let room = self.limits.memory() / PARTS_FOR_SIMULATION / size_of::<Edge>();
        let Some(saturated) = preorder.saturate(&nfa, room.min(MOST_SATURATED_EDGES)) else {
            return Ok(false);
        };
        self.stage = Stage::Plain(Plain::new(saturated).into());
        Ok(true)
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

/// About the work of finding the simulation of `input`, if `route` takes one and it fits in the
/// memory. The search starts again with it once it has done so much, so it never pays more than twice.
///
/// The reversal takes none. Its sets have most of the states, and pruning them costs more than it
/// saves.
fn simulation_cost(route: Route, input: &Nfa, limits: &Limits) -> Option<usize> {
    let states = input.len();
    let pairs_per_lookup = match route {
        Route::Subsets => PAIRS_PER_PLAIN_LOOKUP,
        Route::Merging => PAIRS_PER_WORD,
        Route::Reversal => return None,
    };
    let fits = Preorder::bytes_to_find(states) <= limits.memory() / PARTS_FOR_SIMULATION;
    let edges = input.graph.items().len();
    fits.then(|| states.saturating_mul(states) / pairs_per_lookup + edges * WORDS_PER_EDGE)
}
