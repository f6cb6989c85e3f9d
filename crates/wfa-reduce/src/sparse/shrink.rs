//! Looks for an automaton with fewer states, by a local search on the sparse table.
//!
//! Each step takes the [residual automaton](super::residual), [regroups](super::regroup) its arcs
//! into new states, and reverses the result. The first two keep the series and never add a state.
//! Even a step that saves no state changes what the next can do.

use fastrand::Rng;
use semiring_core::Exact;
use series::Error;

use super::regroup::regroup;
use super::residual::{Obstacle, Residual};
use crate::budget::Budget;
use crate::coded::automaton::{Automaton, Direction};
use crate::coded::weights::{Fractions, WeightsOf};
use crate::incumbent::Incumbent;
use crate::portfolio::{Method, Status};
use crate::residuation::Residuation;

pub(crate) struct Shrink<S: Exact> {
    weights: WeightsOf<S>,
    /// The automaton that the last step left, and its direction.
    current: Option<Automaton>,
    direction: Direction,
    /// The directions in which the prime columns were found to be too many.
    dense: Vec<Direction>,
    /// The steps since a state was last saved.
    idle_steps: usize,
    random: Rng,
}

impl<S: Exact> Shrink<S> {
    /// The steps without a gain after which the search ends.
    const PATIENCE: usize = 1024;

    pub(crate) fn new(order: &Residuation<S>, states: usize) -> Self {
        Self {
            weights: Fractions::arithmetic(order, states),
            current: None,
            direction: Direction::Forward,
            dense: Vec::new(),
            idle_steps: 0,
            random: Rng::with_seed(0),
        }
    }

    /// The automaton that the last step left, unless another method has found one with fewer
    /// states.
    fn resume(&mut self, incumbent: &Incumbent<S>) -> Automaton {
        match self.current.take() {
            Some(current) if current.state_count() <= incumbent.states() => current,
            _ => {
                let best = Automaton::encode(&incumbent.best, &mut self.weights);
                match self.direction {
                    Direction::Forward => best,
                    Direction::Backward => best.reversed(),
                }
            }
        }
    }
}

impl<S: Exact> Method<S> for Shrink<S> {
    fn step(&mut self, incumbent: &mut Incumbent<S>, budget: &mut Budget) -> Result<Status, Error> {
        let states = incumbent.states();
        let mut automaton = self.resume(incumbent);

        match Residual::new(&automaton, &mut self.random, &mut self.weights, budget)? {
            Ok(residual) => {
                residual
                    .thin
                    .offer(self.direction, incumbent, &mut self.weights, budget)?;
                automaton = regroup(&residual, &mut self.random, &mut self.weights, budget)?;
            }
            Err(Obstacle::Density) => self.dense.push(self.direction),
            Err(Obstacle::Work) => {}
        }
        if !self.dense.contains(&self.direction.opposite()) {
            automaton = automaton.reversed();
            self.direction = self.direction.opposite();
        }
        self.current = Some(automaton);

        if incumbent.states() < states {
            self.idle_steps = 0;
        } else {
            self.idle_steps += 1;
        }
        let is_dense_both_ways =
            self.dense.contains(&Direction::Forward) && self.dense.contains(&Direction::Backward);
        if is_dense_both_ways || self.idle_steps == Self::PATIENCE {
            return Ok(Status::Exhausted);
        }
        Ok(Status::Open)
    }
}
