//! Smaller automata from the sparse table: residual automata and regrouping, in both directions in
//! turn.

use fastrand::Rng;
use semiring_core::Exact;
use series::Error;

use super::regroup::regroup;
use super::residual::{Obstacle, Residual};
use crate::budget::Budget;
use crate::coded::automaton::Automaton;
use crate::coded::weights::{Fractions, WeightsOf};
use crate::incumbent::Incumbent;
use crate::portfolio::{Method, Status};
use crate::residuation::Residuation;

/// A walk among automata of the series, on which the states never become more. Even a step that
/// saves no state changes what the next can do.
pub(crate) struct Shrink<S: Exact> {
    weights: WeightsOf<S>,
    /// Where the walk is. It is an automaton of the reversed series if `is_reversed`.
    current: Option<Automaton>,
    is_reversed: bool,
    /// For the series and for its reversal, whether the prime columns were found to be too many.
    is_dense: [bool; 2],
    /// The steps since it last saved a state.
    fruitless: usize,
    random: Rng,
}

impl<S: Exact> Shrink<S> {
    /// The steps without a gain after which the walk ends.
    const PATIENCE: usize = 1024;

    pub(crate) fn new(order: &Residuation<S>, states: usize) -> Self {
        Self {
            weights: Fractions::arithmetic(order, states),
            current: None,
            is_reversed: false,
            fruitless: 0,
            is_dense: [false; 2],
            random: Rng::with_seed(0),
        }
    }

    /// Where the walk is, unless another method has found fewer states.
    fn resume(&mut self, incumbent: &Incumbent<S>) -> Automaton {
        match self.current.take() {
            Some(current) if current.state_count() <= incumbent.states() => current,
            _ => {
                let best = Automaton::encode(&incumbent.best, &mut self.weights);
                if self.is_reversed {
                    best.reversed()
                } else {
                    best
                }
            }
        }
    }
}

impl<S: Exact> Method<S> for Shrink<S> {
    fn step(&mut self, incumbent: &mut Incumbent<S>, budget: &mut Budget) -> Result<Status, Error> {
        let states = incumbent.states();
        let mut automaton = self.resume(incumbent);
        let direction = usize::from(self.is_reversed);
        match Residual::new(&automaton, &mut self.random, &mut self.weights, budget)? {
            Ok(residual) => {
                residual
                    .thin
                    .offer(self.is_reversed, incumbent, &mut self.weights, budget)?;
                automaton = regroup(&residual, &mut self.random, &mut self.weights, budget)?;
            }
            Err(Obstacle::Density) => self.is_dense[direction] = true,
            Err(Obstacle::Work) => {}
        }
        if !self.is_dense[1 - direction] {
            automaton = automaton.reversed();
            self.is_reversed = !self.is_reversed;
        }
        self.current = Some(automaton);
        self.fruitless = if incumbent.states() < states {
            0
        } else {
            self.fruitless + 1
        };
        let has_ended = self.is_dense == [true; 2] || self.fruitless == Self::PATIENCE;
        Ok(if has_ended {
            Status::Exhausted
        } else {
            Status::Open
        })
    }
}
