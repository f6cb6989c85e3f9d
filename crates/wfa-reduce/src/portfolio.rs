//! Several methods run side by side, and exchange their results between rounds.
//!
//! Within a round each works on its own copy of the standing, for a fixed amount of work. So the outcome
//! does not depend on the threads. The methods join in stages, each when those before it have stalled, so that a
//! costly method does not hold up a cheap one that is gaining.

use std::collections::VecDeque;

use rayon::prelude::*;
use semiring_core::Semiring;
use series::Error;

use crate::budget::{Budget, optional};
use crate::standing::Standing;

/// Whether a method has more to try.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Prospect {
    Open,
    Exhausted,
}

/// A way to improve the automaton, the bound or both.
pub(crate) trait Method<S: Semiring>: Send {
    /// Does a short piece of work on a standing that is not settled. After an error it is not called again.
    fn step(&mut self, standing: &mut Standing<S>, budget: &mut Budget) -> Result<Prospect, Error>;
}

pub(crate) type Methods<'a, S> = Vec<Box<dyn Method<S> + 'a>>;

/// Takes the first steps of a stage, and returns the methods that go on from there.
pub(crate) type Stage<'a, S> =
    Box<dyn FnOnce(&mut Standing<S>, &mut Budget) -> Result<Methods<'a, S>, Error> + Send + 'a>;

struct Lane<'a, S: Semiring> {
    method: Box<dyn Method<S> + 'a>,
    budget: Budget,
    /// The work granted so far. A method that has overspent sits out until this catches up.
    granted: usize,
    /// The work of its latest step.
    step_work: usize,
    /// The work that it had done when it last saved a state or raised the bound.
    gained_at: usize,
}

impl<S: Semiring> Lane<'_, S> {
    /// A lane that has gained gets more work, until its work has doubled.
    fn is_leader(&self) -> bool {
        self.budget.spent() < 2 * self.gained_at
    }

    fn run(&mut self, standing: &mut Standing<S>) -> Result<Prospect, Error> {
        while self.budget.spent() < self.granted && !standing.is_settled() {
            let start = self.budget.spent();
            self.budget.spend(Budget::STATE)?;
            if optional(self.method.step(standing, &mut self.budget))? != Some(Prospect::Open) {
                return Ok(Prospect::Exhausted);
            }
            self.step_work = self.budget.spent() - start;
        }
        Ok(Prospect::Open)
    }
}

pub(crate) struct Portfolio<'a, S: Semiring> {
    stages: VecDeque<Stage<'a, S>>,
    lanes: Vec<Lane<'a, S>>,
    slice: usize,
    /// The work of the rounds up to the last that saved a state or raised the bound, and of those since.
    fruitful: usize,
    fruitless: usize,
    has_saved_states: bool,
}

impl<'a, S: Semiring> Portfolio<'a, S> {
    /// Rounds start short, so that easy inputs end at once, and grow, so that threads seldom wait.
    const SLICES: std::ops::Range<usize> = 1 << 18..1 << 26;
    const LEADER_SLICES: usize = 4;
    /// The next stage begins when this fraction of all the work has gained nothing.
    const FRUITFUL_PER_FRUITLESS: usize = 4;

    pub(crate) fn new(stages: Vec<Stage<'a, S>>) -> Self {
        Self {
            stages: stages.into(),
            lanes: Vec::new(),
            slice: Self::SLICES.start,
            fruitful: 0,
            fruitless: 0,
            has_saved_states: false,
        }
    }

    /// Runs until the standing is settled or every method is exhausted.
    pub(crate) fn finish(mut self, standing: &mut Standing<S>, budget: &mut Budget) -> Result<(), Error> {
        while self.step(standing, budget)? == Prospect::Open {}
        Ok(())
    }

    fn has_stalled(&self) -> bool {
        self.lanes.is_empty() || Self::FRUITFUL_PER_FRUITLESS * self.fruitless > self.fruitful
    }

    /// Adds the lanes of a stage, and shares the memory anew.
    fn begin(
        &mut self,
        stage: Stage<'a, S>,
        standing: &mut Standing<S>,
        budget: &mut Budget,
    ) -> Result<(), Error> {
        for method in stage(standing, budget)? {
            self.lanes.push(Lane { method, budget: budget.share(1), granted: 0, step_work: 0, gained_at: 0 });
        }
        let share = budget.share(self.lanes.len().max(1));
        for lane in &mut self.lanes {
            lane.budget.limit_to(&share);
        }
        self.fruitless = 0;
        Ok(())
    }

    /// Gives each lane its work for a round. While the search is gaining, a round is long enough for a step
    /// of each leader, for otherwise they would take turns to sit out while the other threads wait.
    fn grant(&mut self) {
        let leaders = self.lanes.iter().filter(|lane| lane.is_leader() && self.fruitless == 0);
        let longest_step = leaders.map(|lane| lane.step_work).max().unwrap_or(0);
        let slice = self.slice.max(longest_step / Self::LEADER_SLICES);
        for lane in &mut self.lanes {
            lane.granted += slice * if lane.is_leader() { Self::LEADER_SLICES } else { 1 };
        }
        self.slice = Self::SLICES.end.min(self.slice + self.slice / 2);
    }
}

/// A step is one round, or the beginning of a stage. What was found counts even if the round is interrupted.
impl<S: Semiring> Method<S> for Portfolio<'_, S> {
    fn step(&mut self, standing: &mut Standing<S>, budget: &mut Budget) -> Result<Prospect, Error> {
        if standing.is_settled() || (self.lanes.is_empty() && self.stages.is_empty()) {
            return Ok(Prospect::Exhausted);
        }
        if self.has_stalled()
            && let Some(stage) = self.stages.pop_front()
        {
            return self.begin(stage, standing, budget).map(|()| Prospect::Open);
        }
        self.grant();
        let run = |lane: &mut Lane<'_, S>| {
            let mut copy = standing.clone();
            let before = lane.budget.spent();
            let prospect = lane.run(&mut copy);
            (copy, prospect, lane.budget.spent() - before)
        };
        let results: Vec<_> = self.lanes.par_iter_mut().with_max_len(1).map(run).collect();

        let mut prospects = Vec::new();
        let mut work = 0;
        let gap = standing.states() - standing.bound;
        for (at, (copy, prospect, spent)) in results.into_iter().enumerate() {
            let saves_states = copy.states() < standing.states();
            if saves_states || copy.bound > standing.bound {
                self.lanes[at].gained_at = self.lanes[at].budget.spent();
            }
            self.has_saved_states |= saves_states;
            standing.merge(copy);
            prospects.push(prospect);
            work += spent;
        }
        self.fruitless += work;
        // A rising bound is no reason to hold back the next stage, unless this one can also save states.
        if self.has_saved_states && standing.states().saturating_sub(standing.bound) < gap {
            self.fruitful += std::mem::take(&mut self.fruitless);
        }
        for (lane, prospect) in std::mem::take(&mut self.lanes).into_iter().zip(prospects) {
            if prospect? == Prospect::Open {
                self.lanes.push(lane);
            }
        }
        budget.spend(work).map(|()| Prospect::Open)
    }
}
