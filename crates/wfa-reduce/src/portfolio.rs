//! Several methods run side by side, and exchange their results between rounds.
//!
//! Within a round each works on its own copy of the standing, for a fixed amount of work. So the outcome
//! does not depend on the threads.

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

struct Lane<'a, S: Semiring> {
    method: Box<dyn Method<S> + 'a>,
    budget: Budget,
    /// The work granted so far. A method that has overspent sits out until this catches up.
    granted: usize,
    /// Whether it found the best automaton, which earns it more work.
    leads: bool,
}

impl<S: Semiring> Lane<'_, S> {
    fn run(&mut self, standing: &mut Standing<S>) -> Result<Prospect, Error> {
        while self.budget.spent() < self.granted && !standing.is_settled() {
            self.budget.spend(Budget::STATE)?;
            if optional(self.method.step(standing, &mut self.budget))? != Some(Prospect::Open) {
                return Ok(Prospect::Exhausted);
            }
        }
        Ok(Prospect::Open)
    }
}

pub(crate) struct Portfolio<'a, S: Semiring> {
    lanes: Vec<Lane<'a, S>>,
    slice: usize,
}

impl<'a, S: Semiring> Portfolio<'a, S> {
    /// Rounds start short, so that easy inputs end at once, and grow, so that threads seldom wait.
    const SLICES: std::ops::Range<usize> = 1 << 18..1 << 26;
    const LEADER_SLICES: usize = 3;

    pub(crate) fn new(methods: Methods<'a, S>, budget: &Budget) -> Self {
        let budget = budget.share(methods.len().max(1));
        let lane = |method| Lane { method, budget: budget.clone(), granted: 0, leads: false };
        Self { lanes: methods.into_iter().map(lane).collect(), slice: Self::SLICES.start }
    }

    /// Runs until the standing is settled or every method is exhausted.
    pub(crate) fn finish(mut self, standing: &mut Standing<S>, budget: &mut Budget) -> Result<(), Error> {
        while self.step(standing, budget)? == Prospect::Open {}
        Ok(())
    }
}

/// A step is one round. What was found counts even if the round is interrupted.
impl<S: Semiring> Method<S> for Portfolio<'_, S> {
    fn step(&mut self, standing: &mut Standing<S>, budget: &mut Budget) -> Result<Prospect, Error> {
        if standing.is_settled() || self.lanes.is_empty() {
            return Ok(Prospect::Exhausted);
        }
        let run = |lane: &mut Lane<'_, S>| {
            lane.granted += self.slice * if lane.leads { Self::LEADER_SLICES } else { 1 };
            let (mut copy, before) = (standing.clone(), lane.budget.spent());
            let prospect = lane.run(&mut copy);
            (copy, prospect, lane.budget.spent() - before)
        };
        let results: Vec<_> = self.lanes.par_iter_mut().with_max_len(1).map(run).collect();
        let (mut prospects, mut leader, mut work) = (Vec::new(), None, 0);
        for (at, (copy, prospect, spent)) in results.into_iter().enumerate() {
            leader = (copy.states() < standing.states()).then_some(at).or(leader);
            standing.merge(copy);
            prospects.push(prospect);
            work += spent;
        }
        for (at, (mut lane, prospect)) in
            std::mem::take(&mut self.lanes).into_iter().zip(prospects).enumerate()
        {
            lane.leads = leader.map_or(lane.leads, |leader| leader == at);
            self.lanes.extend((prospect? == Prospect::Open).then_some(lane));
        }
        self.slice = Self::SLICES.end.min(self.slice + self.slice / 2);
        budget.spend(work).map(|()| Prospect::Open)
    }
}
