//! Picks the sharpest knowledge of futures that is affordable: exact, else by simulation with
//! look-ahead, else by plain simulation.
//!
//! All three are sound, so the choice affects only how much is found. After one of the first two
//! has been costly, it waits until about as much other work is done, so that it cannot take most of
//! the time.

use series::Error;

use super::futures::Futures;
use super::nfa::Nfa;
use super::simulation::look_ahead;
use crate::budget::Budget;

/// A try of up to this many steps is too short to matter, and causes no wait.
const FREE_STEPS: usize = 1 << 24;
/// The exact futures are worth the most, so a try may take this many allowances.
const ALLOWANCES_FOR_EXACT: usize = 4;
/// A look-ahead may take one of this many parts of the work that the exact futures may.
const LOOK_AHEAD_PARTS: usize = 16;
/// A look-ahead that took less than one of this many parts has room to go one transition deeper.
const CHEAP_LOOK_AHEAD_PARTS: usize = 64;
/// Looking one transition ahead is plain simulation.
const LEAST_DEPTH: usize = 2;
/// Where paths seldom branch, every depth is cheap, so the depth needs an end of its own.
const MOST_DEPTH: usize = 12;

pub(super) struct FutureFinder {
    /// The count of work to reach before the exact futures are tried again.
    exact_due: usize,
    /// Whether their last try succeeded. If so, no work goes to the weaker look-ahead.
    is_exact_in_reach: bool,
    look_ahead_due: usize,
    depth: usize,
}

impl Default for FutureFinder {
    fn default() -> Self {
        Self {
            exact_due: 0,
            is_exact_in_reach: false,
            look_ahead_due: 0,
            depth: LEAST_DEPTH,
        }
    }
}

impl FutureFinder {
    pub(super) fn futures(&mut self, nfa: &Nfa, budget: &mut Budget) -> Result<Futures, Error> {
        let allowed = ALLOWANCES_FOR_EXACT * budget.allowance();
        if budget.spent() >= self.exact_due
            && let Some(futures) = self.try_exact(nfa, allowed, budget)?
        {
            return Ok(futures);
        }
        if budget.spent() >= self.look_ahead_due
            && !self.is_exact_in_reach
            && let Some(futures) = self.try_look_ahead(nfa, allowed, budget)?
        {
            return Ok(futures);
        }
        Futures::simulated(nfa, budget)
    }

    fn try_exact(
        &mut self,
        nfa: &Nfa,
        allowed: usize,
        budget: &mut Budget,
    ) -> Result<Option<Futures>, Error> {
        let start = budget.spent();
        let futures = Futures::exact(nfa, allowed, budget)?;
        let work = budget.spent() - start;
        self.exact_due = budget.spent() + work.saturating_sub(FREE_STEPS);
        self.is_exact_in_reach = futures.is_some();
        Ok(futures)
    }

    fn try_look_ahead(
        &mut self,
        nfa: &Nfa,
        allowed_for_exact: usize,
        budget: &mut Budget,
    ) -> Result<Option<Futures>, Error> {
        let start = budget.spent();
        let above = look_ahead(
            nfa,
            self.depth,
            allowed_for_exact / LOOK_AHEAD_PARTS,
            budget,
        )?;
        let work = budget.spent() - start;
        let Some(above) = above else {
            // A failure has no free steps, and is followed by a longer wait.
            self.look_ahead_due = budget.spent() + work + FREE_STEPS;
            self.depth = LEAST_DEPTH.max(self.depth - 1);
            return Ok(None);
        };
        self.look_ahead_due = budget.spent() + work.saturating_sub(FREE_STEPS);
        if CHEAP_LOOK_AHEAD_PARTS * work < allowed_for_exact {
            self.depth = MOST_DEPTH.min(self.depth + 1);
        }
        Ok(Some(Futures::from_preorder(above)))
    }
}
