//! Runs several methods side by side, and lets them exchange their results between rounds.
//!
//! This is an algorithm portfolio. Within a round each method works on its own copy of the
//! incumbent, for a fixed amount of work, and the copies are then merged in a fixed order. So the
//! outcome does not depend on the threads.
//!
//! The methods join in stages, each when those before it have stalled, so that a costly method does
//! not hold up a cheap one that is gaining. To *gain* is to save a state or to raise the bound.

use std::collections::VecDeque;

use rayon::prelude::*;
use semiring_core::Semiring;
use series::Error;

use crate::budget::{Budget, optional};
use crate::incumbent::Incumbent;

/// The work that a method gets in a round is its *slice*. Slices start short, so that easy inputs
/// end at once, and grow by half in each round, so that threads seldom wait.
const FIRST_SLICE: usize = 1 << 18;
/// Slices stop growing here, so that one method's result soon reaches the others.
const LONGEST_SLICE: usize = 1 << 26;
/// A method that has gained lately is the likeliest to gain again, and gets this many slices.
const SLICES_PER_LEADER: usize = 4;
/// A method stays a leader until it has done this many times the work of its last gain.
const LEADER_PATIENCE: usize = 2;
/// The search has stalled when the work since its last gain is more than one of this many parts of
/// the work before.
const STALLING_PARTS: usize = 4;
/// Each step of a method counts for at least this, so that a round always comes to an end.
const STEPS_PER_CALL: usize = Budget::STATE;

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

/// A method, with the account of its work.
struct Lane<'a, S: Semiring> {
    method: Box<dyn Method<S> + 'a>,
    budget: Budget,
    /// The work granted so far. A method that has overspent sits out until this catches up.
    granted: usize,
    latest_step_work: usize,
    /// The work that it had done when it last gained.
    gained_at: usize,
}

/// What one lane did in a round.
struct Outcome<S: Semiring> {
    /// The lane's copy of the incumbent. It counts even if the status is an interruption.
    incumbent: Incumbent<S>,
    status: Result<Status, Error>,
    work: usize,
}

impl<S: Semiring> Lane<'_, S> {
    fn is_leader(&self) -> bool {
        self.budget.spent() < LEADER_PATIENCE * self.gained_at
    }

    fn run_round(&mut self, mut incumbent: Incumbent<S>) -> Outcome<S> {
        let start = self.budget.spent();
        let status = self.use_grant(&mut incumbent);
        Outcome {
            incumbent,
            status,
            work: self.budget.spent() - start,
        }
    }

    /// A method that fails is exhausted. Only an interruption is an error.
    fn use_grant(&mut self, incumbent: &mut Incumbent<S>) -> Result<Status, Error> {
        while self.budget.spent() < self.granted && !incumbent.is_settled() {
            let start = self.budget.spent();
            self.budget.spend(STEPS_PER_CALL)?;
            let status = optional(self.method.step(incumbent, &mut self.budget))?;
            if status != Some(Status::Open) {
                return Ok(Status::Exhausted);
            }
            self.latest_step_work = self.budget.spent() - start;
        }
        Ok(Status::Open)
    }
}

pub(crate) struct Portfolio<'a, S: Semiring> {
    /// The stages that have not begun.
    stages: VecDeque<Stage<'a, S>>,
    lanes: Vec<Lane<'a, S>>,
    slice: usize,
    /// The work of the rounds up to the last that gained.
    work_until_gain: usize,
    /// The work of the rounds since then, or since the latest stage began.
    work_since_gain: usize,
    has_saved_states: bool,
}

impl<'a, S: Semiring> Portfolio<'a, S> {
    pub(crate) fn new(stages: Vec<Stage<'a, S>>) -> Self {
        Self {
            stages: stages.into(),
            lanes: Vec::new(),
            slice: FIRST_SLICE,
            work_until_gain: 0,
            work_since_gain: 0,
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
        self.lanes.is_empty() || STALLING_PARTS * self.work_since_gain > self.work_until_gain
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
                latest_step_work: 0,
                gained_at: 0,
            });
        }
        let share = budget.share(self.lanes.len().max(1));
        for lane in &mut self.lanes {
            lane.budget.limit_to(&share);
        }
        self.work_since_gain = 0;
        Ok(())
    }

    fn run_round(
        &mut self,
        incumbent: &mut Incumbent<S>,
        budget: &mut Budget,
    ) -> Result<(), Error> {
        self.grant();
        let outcomes: Vec<Outcome<S>> = self
            .lanes
            .par_iter_mut()
            .with_max_len(1)
            .map(|lane| lane.run_round(incumbent.clone()))
            .collect();
        let work = outcomes.iter().map(|outcome| outcome.work).sum();

        // Every copy is merged before an interruption is passed on, so that nothing found is lost.
        let gap_before = gap(incumbent);
        let mut statuses = Vec::new();
        for (lane, outcome) in self.lanes.iter_mut().zip(outcomes) {
            let saves_states = outcome.incumbent.states() < incumbent.states();
            if saves_states || outcome.incumbent.bound > incumbent.bound {
                lane.gained_at = lane.budget.spent();
            }
            self.has_saved_states |= saves_states;
            incumbent.merge(outcome.incumbent);
            statuses.push(outcome.status);
        }
        self.work_since_gain += work;
        // A rising bound is no reason to hold back the next stage, unless the methods so far can
        // also save states.
        if self.has_saved_states && gap(incumbent) < gap_before {
            self.work_until_gain += self.work_since_gain;
            self.work_since_gain = 0;
        }
        self.drop_exhausted(statuses)?;
        budget.spend(work)
    }

    /// Gives each lane its work for a round.
    fn grant(&mut self) {
        let mut slice = self.slice;
        // While the search is gaining, a round is long enough for a step of each leader. Otherwise
        // they would take turns to sit out while the other threads wait.
        if self.work_since_gain == 0 {
            for leader in self.lanes.iter().filter(|lane| lane.is_leader()) {
                slice = slice.max(leader.latest_step_work / SLICES_PER_LEADER);
            }
        }
        for lane in &mut self.lanes {
            let slices = if lane.is_leader() {
                SLICES_PER_LEADER
            } else {
                1
            };
            lane.granted += slices * slice;
        }
        self.slice = LONGEST_SLICE.min(self.slice + self.slice / 2);
    }

    /// Takes the status of each lane, and passes on the first interruption among them.
    fn drop_exhausted(&mut self, statuses: Vec<Result<Status, Error>>) -> Result<(), Error> {
        let mut open = Vec::new();
        for (lane, status) in self.lanes.drain(..).zip(statuses) {
            if status? == Status::Open {
                open.push(lane);
            }
        }
        self.lanes = open;
        Ok(())
    }
}

/// A step is one round, or the beginning of a stage.
impl<S: Semiring> Method<S> for Portfolio<'_, S> {
    fn step(&mut self, incumbent: &mut Incumbent<S>, budget: &mut Budget) -> Result<Status, Error> {
        if incumbent.is_settled() || (self.lanes.is_empty() && self.stages.is_empty()) {
            return Ok(Status::Exhausted);
        }
        if self.has_stalled()
            && let Some(stage) = self.stages.pop_front()
        {
            self.begin(stage, incumbent, budget)?;
        } else {
            self.run_round(incumbent, budget)?;
        }
        Ok(Status::Open)
    }
}

/// How far the best automaton is from the lower bound.
fn gap<S: Semiring>(incumbent: &Incumbent<S>) -> usize {
    incumbent.states().saturating_sub(incumbent.bound)
}
