//! The subset construction under way, which can pause after any step.

use super::{ByteTable, FinalStates, Scratch, Subsets};
use crate::explore::{Exploration, Rounds};
use crate::{Code, Graph, Meter, StateId, Stopped};

/// Filling a [`ByteTable`] takes about as long as expanding this many sets.
const SETS_BEFORE_TABLE: usize = 512;

/// How many threads a step may take.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Threads {
    One,
    All,
}

#[derive(Debug)]
pub(crate) struct Search {
    subsets: Subsets,
    scratch: Scratch,
    exploration: Exploration,
    /// These are set up once the queue is long, so a small automaton starts no thread.
    rounds: Option<Rounds<Scratch>>,
    outputs: Vec<Code>,
}

impl Search {
    /// The search from the set with the key `start`.
    pub(crate) fn new(subsets: Subsets, start: &[u64]) -> Self {
        Self {
            scratch: subsets.scratch(),
            subsets,
            exploration: Exploration::new(start),
            rounds: None,
            outputs: Vec::new(),
        }
    }

    pub(crate) fn bytes(&self) -> usize {
        self.exploration.bytes() + size_of_val(&self.outputs[..])
    }

    pub(crate) fn edge_count(&self) -> usize {
        self.exploration.graph.items().len()
    }

    /// The number of sets that had been found when there were this many `edges`.
    pub(crate) fn states_found_by(&self, edges: usize) -> usize {
        // Sets are numbered as they are found, and the first is found by no edge.
        let early = &self.exploration.graph.items()[..edges];
        let numbers = early.iter().map(|edge| edge.target.index());
        numbers.max().unwrap_or(0) + 1
    }

    /// Expands some sets, and returns the table if they were the last.
    pub(crate) fn advance(
        &mut self,
        threads: Threads,
        meter: &mut Meter,
        mut output: impl FnMut(FinalStates<'_>) -> Code,
    ) -> Result<Option<(Graph, Vec<Code>)>, Stopped> {
        self.expand(threads, meter)?;
        if (self.outputs.len()..self.exploration.graph.len()).contains(&SETS_BEFORE_TABLE) {
            self.subsets.table = ByteTable::new(&self.subsets);
        }
        for state in self.outputs.len()..self.exploration.graph.len() {
            let set = self.exploration.key(StateId::new(state));
            self.outputs.push(output(self.subsets.final_states(set)));
        }
        if !self.exploration.is_done() {
            return Ok(None);
        }
        // The steps check at different moments, and this check makes them all fail alike.
        meter.check(self.outputs.len(), self.bytes())?;
        let graph = std::mem::take(&mut self.exploration.graph);
        Ok(Some((graph, std::mem::take(&mut self.outputs))))
    }

    fn expand(&mut self, threads: Threads, meter: &mut Meter) -> Result<(), Stopped> {
        let Self {
            subsets,
            scratch,
            exploration,
            rounds,
            outputs,
        } = self;
        let held = size_of_val(&outputs[..]);
        if threads == Threads::All {
            if rounds.is_none() {
                *rounds = Rounds::if_they_pay(exploration, subsets.slots.len(), scratch);
            }
            if let Some(rounds) = rounds
                && rounds.are_fed_by(exploration)
            {
                return rounds.advance(exploration, held, meter, |set, scratch, successors| {
                    subsets.step(set, scratch, successors);
                });
            }
        }
        exploration.advance(meter, |set, successors| {
            subsets.step(set, scratch, successors);
            Ok(held)
        })
    }
}
