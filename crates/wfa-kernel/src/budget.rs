//! Work on the side of a construction: a search for a proof or a shortcut, which may give up.
//!
//! The work is counted and not timed, so what such a search finds does not depend on the machine.

use crate::Meter;

/// About the memory that one step of a search can take, and the bytes of a number that count as
/// one step.
const BYTES_PER_STEP: usize = 16;
/// No construction is interrupted before this many steps, or this many passes over its input.
const FIRST_CHECKPOINT: usize = 1 << 12;
const FREE_PASSES: usize = 4;
/// A search may always take this many steps, which are a few milliseconds.
const LEAST_BUDGET: usize = 1 << 16;
/// The construction takes this many steps for each one of a search on its side.
const STEPS_PER_SIDE_STEP: usize = 16;
/// Each budget is this many times the last.
const GROWTH: usize = 4;

/// The steps that a search may still take. It also ends at the limits of its [`Meter`], and leaves
/// it to the construction to report those.
///
/// ```
/// # use wfa_kernel::{Budget, Limits, Meter};
/// let mut budget = Budget::new(10, &Meter::new(&Limits::default(), "the example"));
/// assert_eq!(budget.share(2, |half| half.spend(6)), None);
/// assert_eq!((budget.spend(5), budget.spend(1)), (Some(()), None));
/// ```
#[derive(Clone, Debug)]
pub struct Budget {
    spent: usize,
    most: usize,
    meter: Meter,
}

impl Budget {
    /// A budget of this many steps.
    pub fn new(steps: usize, meter: &Meter) -> Self {
        Self {
            spent: 0,
            most: steps,
            meter: meter.clone(),
        }
    }

    /// Counts some steps, or gives `None` if they are more than are left. Then none are left.
    #[inline]
    #[must_use]
    pub fn spend(&mut self, steps: usize) -> Option<()> {
        let spent = self.spent.saturating_add(steps);
        let bytes = spent.saturating_mul(BYTES_PER_STEP);
        let fits = spent <= self.most && self.meter.check(0, bytes).is_ok();
        self.spent = if fits { spent } else { self.most };
        fits.then_some(())
    }

    /// As [`spend`](Self::spend), for steps that made numbers of so many `bytes`.
    #[inline]
    #[must_use]
    pub fn spend_with_bytes(&mut self, steps: usize, bytes: usize) -> Option<()> {
        self.spend(steps + bytes / BYTES_PER_STEP)
    }

    /// Runs `search` on one of so many equal `parts` of what is left.
    pub fn share<T>(&mut self, parts: usize, search: impl FnOnce(&mut Self) -> T) -> T {
        let most = self.most;
        self.most = self.spent + (most - self.spent) / parts;
        let result = search(self);
        self.most = most;
        result
    }
}

/// Says when a construction that may have no end should pause for a search on the side.
///
/// The pauses come ever more rarely, with budgets that grow with the work done. So a short
/// construction has none, and a long one loses a small part of its time.
///
/// ```
/// # use wfa_kernel::{Checkpoints, Limits, Meter};
/// let mut checkpoints = Checkpoints::new(10, &Meter::new(&Limits::default(), "the example"));
/// let pauses = (0..1_000_000).filter_map(|_| checkpoints.pass(1, 0));
/// assert_eq!(pauses.count(), 1);
/// ```
#[derive(Clone, Debug)]
pub struct Checkpoints {
    steps: usize,
    next: usize,
    meter: Meter,
}

impl Checkpoints {
    /// The checkpoints for an input of this many arcs.
    pub fn new(arcs: usize, meter: &Meter) -> Self {
        Self {
            steps: 0,
            next: FIRST_CHECKPOINT.max(arcs.saturating_mul(FREE_PASSES)),
            meter: meter.clone(),
        }
    }

    /// Counts more steps of a construction whose numbers now take so many `bytes`. At a checkpoint
    /// it gives the budget for the search.
    #[inline]
    pub fn pass(&mut self, steps: usize, bytes: usize) -> Option<Budget> {
        self.steps = self.steps.saturating_add(steps);
        let work = self.steps.saturating_add(bytes / BYTES_PER_STEP);
        if work < self.next {
            return None;
        }
        let budget = LEAST_BUDGET.max(work / STEPS_PER_SIDE_STEP);
        self.next = budget.saturating_mul(STEPS_PER_SIDE_STEP * GROWTH);
        Some(Budget::new(budget, &self.meter))
    }

    /// The budget for one more search, after a limit has stopped the construction.
    pub fn last(&self) -> Budget {
        let budget = self.steps / STEPS_PER_SIDE_STEP * GROWTH;
        Budget::new(LEAST_BUDGET.max(budget), &self.meter)
    }
}
