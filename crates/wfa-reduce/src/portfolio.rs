//! Several methods run side by side, and exchange their results between rounds.
//!
//! Within a round each works on its own copy of the incumbent, for a fixed amount of work. So the
//! outcome does not depend on the threads. The methods join in stages, each when those before it
//! have stalled, so that a costly method does not hold up a cheap one that is gaining.

use std::collections::VecDeque;

use rayon::prelude::*;
use semiring_core::Semiring;
use series::Error;

use crate::budget::{Budget, optional};
use crate::incumbent::Incumbent;

/// Whether a method has more to try.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Status {
    Open,
    Exhausted,
}

/// A way to improve the automaton, the bound or both.
pub(crate) trait Method<S: Semiring>: Send {
    /// Does a short piece of work on an incumbent that is not settled. After an error it is not
    /// called again.
    fn step(&mut self, incumbent: &mut Incumbent<S>, budget: &mut Budget) -> Result<Status, Error>;
}

pub(crate) type Methods<'a, S> = Vec<Box<dyn Method<S> + 'a>>;

/// Takes the first steps of a stage, and returns the methods that go on from there.
pub(crate) type Stage<'a, S> =
    Box<dyn FnOnce(&mut Incumbent<S>, &mut Budget) -> Result<Methods<'a, S>, Error> + Send + 'a>;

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

    fn run(&mut self, incumbent: &mut Incumbent<S>) -> Result<Status, Error> {
        while self.budget.spent() < self.granted && !incumbent.is_settled() {
            let start = self.budget.spent();
            self.budget.spend(Budget::STATE)?;
            if optional(self.method.step(incumbent, &mut self.budget))? != Some(Status::Open) {
                return Ok(Status::Exhausted);
            }
            self.step_work = self.budget.spent() - start;
        }
        Ok(Status::Open)
    }
}

pub(crate) struct Portfolio<'a, S: Semiring> {
    stages: VecDeque<Stage<'a, S>>,
    lanes: Vec<Lane<'a, S>>,
    slice: usize,
    /// The work of the rounds up to the last that saved a state or raised the bound, and of those
    /// since.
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

    /// Runs until the incumbent is settled or every method is exhausted.
    pub(crate) fn finish(
        mut self,
        incumbent: &mut Incumbent<S>,
        budget: &mut Budget,
    ) -> Result<(), Error> {
        while self.step(incumbent, budget)? == Status::Open {}
        Ok(())
    }

    fn has_stalled(&self) -> bool {
        self.lanes.is_empty() || Self::FRUITFUL_PER_FRUITLESS * self.fruitless > self.fruitful
    }

    /// Adds the lanes of a stage, and shares the memory anew.
    fn begin(
        &mut self,
        stage: Stage<'a, S>,
        incumbent: &mut Incumbent<S>,
        budget: &mut Budget,
    ) -> Result<(), Error> {
        for method in stage(incumbent, budget)? {
            self.lanes.push(Lane {
                method,
                budget: budget.share(1),
                granted: 0,
                step_work: 0,
                gained_at: 0,
            });
        }
        let share = budget.share(self.lanes.len().max(1));
        for lane in &mut self.lanes {
            lane.budget.limit_to(&share);
        }
        self.fruitless = 0;
        Ok(())
    }

    /// Gives each lane its work for a round. While the search is gaining, a round is long enough
    /// for a step of each leader, for otherwise they would take turns to sit out while the other
    /// threads wait.
    fn grant(&mut self) {
        let leaders = self
            .lanes
            .iter()
            .filter(|lane| lane.is_leader() && self.fruitless == 0);
        let longest_step = leaders.map(|lane| lane.step_work).max().unwrap_or(0);
        let slice = self.slice.max(longest_step / Self::LEADER_SLICES);
        for lane in &mut self.lanes {
            lane.granted += slice
                * if lane.is_leader() {
                    Self::LEADER_SLICES
                } else {
                    1
                };
        }
        self.slice = Self::SLICES.end.min(self.slice + self.slice / 2);
    }
}

/// A step is one round, or the beginning of a stage. What was found counts even if the round is
/// interrupted.
impl<S: Semiring> Method<S> for Portfolio<'_, S> {
    fn step(&mut self, incumbent: &mut Incumbent<S>, budget: &mut Budget) -> Result<Status, Error> {
        if incumbent.is_settled() || (self.lanes.is_empty() && self.stages.is_empty()) {
            return Ok(Status::Exhausted);
        }
        if self.has_stalled()
            && let Some(stage) = self.stages.pop_front()
        {
            return self.begin(stage, incumbent, budget).map(|()| Status::Open);
        }
        self.grant();
        let run = |lane: &mut Lane<'_, S>| {
            let mut copy = incumbent.clone();
            let before = lane.budget.spent();
            let status = lane.run(&mut copy);
            (copy, status, lane.budget.spent() - before)
        };
        let results: Vec<_> = self.lanes.par_iter_mut().with_max_len(1).map(run).collect();

        let mut statuses = Vec::new();
        let mut work = 0;
        let gap = incumbent.states() - incumbent.bound;
        for (at, (copy, status, spent)) in results.into_iter().enumerate() {
            let saves_states = copy.states() < incumbent.states();
            if saves_states || copy.bound > incumbent.bound {
                self.lanes[at].gained_at = self.lanes[at].budget.spent();
            }
            self.has_saved_states |= saves_states;
            incumbent.merge(copy);
            statuses.push(status);
            work += spent;
        }
        self.fruitless += work;
        // A rising bound is no reason to hold back the next stage, unless this one can also save
        // states.
        if self.has_saved_states && incumbent.states().saturating_sub(incumbent.bound) < gap {
            self.fruitful += std::mem::take(&mut self.fruitless);
        }
        for (lane, status) in std::mem::take(&mut self.lanes).into_iter().zip(statuses) {
            if status? == Status::Open {
                self.lanes.push(lane);
            }
        }
        budget.spend(work).map(|()| Status::Open)
    }
}
