//! The subset construction that merges states while it explores.
//!
//! The method is that of Nicol and Frohme, "Deconstructing Subset Construction" (2025). The search
//! is depth first, so that parts of the table are soon complete. Now and then a *round* minimizes the
//! table so far, with each unexplored state kept apart from all others. States that fall together
//! have one future, whatever the rest turns out to be. Their sets make an
//! [interval](super::intervals), and a later set within it needs no state of its own.
//!
//! The invariant is that all sets of a state have one future, and that its edges, if it has any
//! yet, lead to the futures after each class.

use hashbrown::HashMap;

use super::Table;
use super::intervals::{Intervals, Key};
use super::nfa::{Nfa, Sum};
use super::preorder::Preorder;
use super::sets::Dense;
use crate::subsets::Scratch;
use crate::{
    Code, Edge, Graph, Limit, Meter, NONE, Partition, StateId, Stopped, Subsets, Successors,
};

/// A round comes after this many states are explored, or half of those that remain if that is more.
/// So the rounds take a fixed share of the time.
const LEAST_BETWEEN_ROUNDS: usize = 256;
/// The states that are merged away take memory too. So the search gives up after making this many
/// times the states that it may hold at once.
const MOST_TURNOVER: usize = 4;
/// The memory of a state besides its set and its edges: its entries in the tables of the search and
/// of a round.
const BYTES_PER_STATE: usize = 128;

/// The sets that a state stands for.
#[derive(Debug)]
enum Sets {
    /// One set, pruned.
    One(Key),
    /// The interval with this number.
    Interval(usize),
    /// Those of another state, into which it was merged.
    MergedInto(StateId),
}

#[derive(Debug)]
struct State {
    sets: Sets,
    output: Code,
    /// `None` until the state is explored. A target may since have been merged into another.
    edges: Option<Box<[Edge]>>,
}

#[derive(Debug)]
pub(super) struct Merging {
    nfa: Nfa,
    subsets: Subsets,
    scratch: Scratch,
    preorder: Preorder,
    states: Vec<State>,
    /// The states that were not merged away by the last round, and all that were made since.
    live: Vec<StateId>,
    by_set: HashMap<Key, StateId>,
    intervals: Intervals,
    unexplored: Vec<StateId>,
    /// The states that may be explored before the next round.
    until_round: usize,
    /// The states that may be held at once.
    most_states: usize,
    /// The two forms of the set at hand.
    pruned: Vec<u64>,
    saturated: Dense,
    /// The memory of the keys and the edges.
    held: usize,
    /// The words of all sets that were looked up, as a measure of the time so far.
    pub(super) work: usize,
}

impl Merging {
    pub(super) fn new(nfa: Nfa, preorder: Preorder, most_states: usize, sum: Sum<'_>) -> Self {
        let (subsets, start) = nfa.subsets();
        let mut search = Self {
            scratch: subsets.scratch(),
            subsets,
            preorder,
            states: Vec::new(),
            live: Vec::new(),
            by_set: HashMap::new(),
            intervals: Intervals::new(nfa.len()),
            unexplored: Vec::new(),
            until_round: LEAST_BETWEEN_ROUNDS,
            most_states,
            pruned: Vec::new(),
            saturated: Dense::new(nfa.len()),
            held: 0,
            work: 0,
            nfa,
        };
        search.state_for(&start, sum);
        search
    }

    pub(super) fn bytes(&self) -> usize {
        let merged_away = (self.states.len() - self.live.len()) * size_of::<State>();
        let states = merged_away + self.live.len() * BYTES_PER_STATE + self.held;
        states + self.intervals.bytes() + self.preorder.bytes()
    }

    /// Explores one state, and perhaps runs a round. Returns the table once no state is left.
    pub(super) fn advance(
        &mut self,
        sum: Sum<'_>,
        meter: &mut Meter,
    ) -> Result<Option<Table>, Stopped> {
        let Some(state) = self.unexplored.pop() else {
            return Ok(Some(
                self.table(|_| unreachable!("every state is explored")),
            ));
        };
        // A state that was merged into an explored one needs no more.
        let state = self.leader(state);
        if self.states[state].edges.is_some() {
            return Ok(None);
        }
        self.explore(state, sum);
        self.until_round -= 1;
        if self.until_round == 0 {
            self.merge_round(meter)?;
            self.until_round = LEAST_BETWEEN_ROUNDS.max(self.live.len() / 2);
        }
        if self.states.len() / MOST_TURNOVER
            > self.most_states.min(NONE as usize / (2 * MOST_TURNOVER))
        {
            return Err(meter.stopped(Limit::States(self.most_states)));
        }
        meter.check(self.live.len(), self.bytes())?;
        Ok(None)
    }

    fn explore(&mut self, state: StateId, sum: Sum<'_>) {
        let set = match &self.states[state].sets {
            Sets::One(set) => set,
            Sets::Interval(number) => self.intervals.some_member(*number),
            Sets::MergedInto(_) => unreachable!("only a leader is explored"),
        };
        let mut successors = Successors::default();
        self.subsets.step(set, &mut self.scratch, &mut successors);
        let edges: Box<[Edge]> = successors
            .iter()
            .map(|(class, set)| Edge {
                class,
                target: self.state_for(set, sum),
            })
            .collect();
        self.held += size_of_val(&edges[..]);
        self.states[state].edges = Some(edges);
    }

    /// A state with the future of `set`, which is new unless one is known.
    fn state_for(&mut self, set: &[u64], sum: Sum<'_>) -> StateId {
        self.work += set.len();
        self.preorder
            .spread(set, &mut self.saturated, &mut self.pruned);
        if let Some(&state) = self.by_set.get(&self.pruned[..]) {
            return state;
        }
        if let Some(owner) = self.intervals.find(&self.pruned, &self.saturated) {
            return owner.into();
        }
        let state = StateId::new(self.states.len());
        let key = Key::from(&self.pruned[..]);
        self.held += size_of_val(&key[..]);
        self.by_set.insert(key.clone(), state);
        self.states.push(State {
            output: self.nfa.output(self.subsets.final_states(&key), sum),
            sets: Sets::One(key),
            edges: None,
        });
        self.live.push(state);
        self.unexplored.push(state);
        state
    }

    /// The state that has taken the place of `state`, with the path to it made short.
    fn leader(&mut self, state: StateId) -> StateId {
        let mut leader = state;
        while let Sets::MergedInto(next) = self.states[leader].sets {
            leader = next;
        }
        let mut current = state;
        while let Sets::MergedInto(next) = &mut self.states[current].sets {
            current = std::mem::replace(next, leader);
        }
        leader
    }

    /// The table of the live states, in their order, with the start first. `mark` gives the output of
    /// each unexplored state, from its new number.
    fn table(&mut self, mark: impl Fn(usize) -> Code) -> Table {
        let states = &self.states;
        self.live
            .retain(|&state| !matches!(states[state].sets, Sets::MergedInto(_)));
        let start = self.leader(StateId::START);
        let place = self.live.iter().position(|&state| state == start);
        self.live.swap(0, place.expect("a leader is live"));
        let numbers: HashMap<StateId, StateId> =
            self.live.iter().copied().zip(StateId::all()).collect();

        let mut graph = Graph::default();
        let mut outputs = Vec::new();
        for at in 0..self.live.len() {
            let state = self.live[at];
            let mut edges = self.states[state].edges.take();
            for edge in edges.iter_mut().flatten() {
                edge.target = self.leader(edge.target);
                graph.push(Edge {
                    target: numbers[&edge.target],
                    ..*edge
                });
            }
            graph.close();
            outputs.push(if edges.is_some() {
                self.states[state].output
            } else {
                mark(at)
            });
            self.states[state].edges = edges;
        }
        (graph, outputs)
    }

    /// Merges the states that the table so far shows to have one future, and then those whose sets
    /// the wider intervals hold.
    fn merge_round(&mut self, meter: &mut Meter) -> Result<(), Stopped> {
        let outputs = self
            .live
            .iter()
            .map(|&state| self.states[state].output.index());
        let first_unused = outputs.fold(Code::ONE.index(), usize::max) + 1;
        let (graph, outputs) = self.table(|number| Code::new(first_unused + number));
        let partition = Partition::new(&graph, &outputs, meter)?;
        let mut first_of_block = vec![StateId::NONE; graph.len()];
        let mut has_merged = false;
        for (at, &block) in partition.blocks().iter().enumerate() {
            meter.tick()?;
            let first = &mut first_of_block[block as usize];
            if *first == StateId::NONE {
                *first = self.live[at];
            } else {
                self.unify(*first, self.live[at]);
                has_merged = true;
            }
        }
        if has_merged {
            self.merge_into_intervals(meter)?;
        }
        let states = &self.states;
        self.live
            .retain(|&state| !matches!(states[state].sets, Sets::MergedInto(_)));
        Ok(())
    }

    fn merge_into_intervals(&mut self, meter: &mut Meter) -> Result<(), Stopped> {
        for at in (0..self.live.len()).rev() {
            meter.tick()?;
            let state = self.live[at];
            if let Sets::One(set) = &self.states[state].sets {
                self.work += set.len();
                self.preorder
                    .spread(set, &mut self.saturated, &mut self.pruned);
                if let Some(owner) = self.intervals.find(&self.pruned, &self.saturated) {
                    self.unify(owner.into(), state);
                }
            }
        }
        Ok(())
    }

    /// Makes two states with one future one state. Their successors then have one future too.
    fn unify(&mut self, first: StateId, second: StateId) {
        let mut pairs = vec![(first, second)];
        while let Some((first, second)) = pairs.pop() {
            let mut kept = self.leader(first);
            let mut lost = self.leader(second);
            if kept == lost {
                continue;
            }
            if self.member_count(kept) < self.member_count(lost) {
                std::mem::swap(&mut kept, &mut lost);
            }
            self.move_sets(lost, kept);
            let Some(edges) = self.states[lost].edges.take() else {
                continue;
            };
            match &self.states[kept].edges {
                None => self.states[kept].edges = Some(edges),
                Some(own) => {
                    // The automaton is trim, so equal futures have edges on the same classes.
                    debug_assert!(
                        own.iter()
                            .map(|edge| edge.class)
                            .eq(edges.iter().map(|edge| edge.class))
                    );
                    pairs.extend(own.iter().zip(&edges).map(|(a, b)| (a.target, b.target)));
                    self.held -= size_of_val(&edges[..]);
                }
            }
        }
    }

    /// The number of minimal members in a state's interval, or 0 if it has none.
    fn member_count(&self, state: StateId) -> usize {
        match self.states[state].sets {
            Sets::Interval(number) => self.intervals.member_count(number),
            _ => 0,
        }
    }

    /// Puts the sets of `lost` into the interval of `kept`, which gets one if it has none.
    fn move_sets(&mut self, lost: StateId, kept: StateId) {
        let number = match self.states[kept].sets {
            Sets::Interval(number) => number,
            _ => {
                let number = self.intervals.open(kept.into());
                let own = std::mem::replace(&mut self.states[kept].sets, Sets::Interval(number));
                self.add_sets(own, number);
                number
            }
        };
        let sets = std::mem::replace(&mut self.states[lost].sets, Sets::MergedInto(kept));
        self.add_sets(sets, number);
    }

    fn add_sets(&mut self, sets: Sets, number: usize) {
        let keys = match sets {
            Sets::One(key) => {
                self.by_set.remove(&key);
                self.held -= size_of_val(&key[..]);
                vec![key]
            }
            Sets::Interval(absorbed) => self.intervals.absorb(number, absorbed),
            Sets::MergedInto(_) => unreachable!("only a leader has sets"),
        };
        for key in keys {
            self.preorder
                .spread(&key, &mut self.saturated, &mut self.pruned);
            self.intervals.add(number, key, &self.saturated);
        }
    }
}
