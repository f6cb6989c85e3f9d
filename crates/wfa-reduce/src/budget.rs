//! Counts work in steps and not in seconds, so that results do not depend on the machine.
//!
//! A step stands for about a nanosecond. Each method estimates its own, with named constants. The
//! estimates need not be exact: they decide only how the methods share the work, and when a costly
//! construction is tried. The clock can end the search, but never steers it.

use std::ops::Range;

use series::{Error, Limit, Limits};
use wfa_kernel::Meter;

/// The meter reads the clock only once in many ticks, so a long piece of work ticks once more for
/// each so many steps.
const STEPS_PER_TICK: usize = 1 << 12;
/// Ticks take time themselves, so one piece of work adds no more than this many.
const MOST_EXTRA_TICKS: usize = 256;
/// The allowance at the start. It is a few milliseconds, which any search can spare.
const LEAST_ALLOWANCE: usize = 1 << 22;

/// A growing list can take this many times the memory of its items.
pub(crate) const SPARE_ROOM: usize = 2;

/// Holds one method to the limits, and counts its work.
#[derive(Clone, Debug)]
pub(crate) struct Budget {
    limits: Limits,
    meter: Meter,
    spent: usize,
}

impl Budget {
    /// The steps that one state of a construction counts for.
    pub(crate) const STATE: usize = 2048;
    /// A state of M_A with weights takes several times the work of one without.
    pub(crate) const WEIGHTED_STATE: usize = 8 * Self::STATE;
    /// The steps that one operation on a semiring's own weights counts for.
    pub(crate) const OPERATION: usize = 64;

    pub(crate) fn new(limits: &Limits) -> Self {
        Self {
            limits: limits.clone(),
            meter: Meter::new(limits, "the reduction"),
            spent: 0,
        }
    }

    /// For the last, linear steps that turn what has been found into a result.
    pub(crate) fn unlimited() -> Self {
        Self::new(&Limits::none())
    }

    /// A new budget with one of `parts` equal shares of the memory.
    pub(crate) fn share(&self, parts: usize) -> Self {
        let memory = self.limits.memory() / parts;
        Self::new(&self.limits.clone().with_memory(memory))
    }

    /// Takes the limits of another budget, and keeps its own count of work.
    pub(crate) fn limit_to(&mut self, other: &Self) {
        *self = Self {
            spent: self.spent,
            ..other.clone()
        };
    }

    /// Counts work, and fails if the time is up or the search is cancelled.
    #[inline]
    pub(crate) fn spend(&mut self, work: usize) -> Result<(), Error> {
        self.spent = self.spent.saturating_add(work);
        let extra_ticks = (work / STEPS_PER_TICK).min(MOST_EXTRA_TICKS);
        for _ in 0..1 + extra_ticks {
            self.meter.tick()?;
        }
        Ok(())
    }

    /// Fails unless the method may hold this much memory.
    pub(crate) fn reserve(&mut self, bytes: usize) -> Result<(), Error> {
        Ok(self.meter.check(0, bytes)?)
    }

    pub(crate) fn spent(&self) -> usize {
        self.spent
    }

    /// The work to risk on something that may explode: as much as all so far, so retries cost
    /// little in sum.
    pub(crate) fn allowance(&self) -> usize {
        self.spent.max(LEAST_ALLOWANCE)
    }

    /// Runs a construction on as many states as the [`allowance`](Self::allowance) pays for at
    /// `price` each. `None` means that a later try may succeed.
    pub(crate) fn attempt<T>(
        &mut self,
        price: usize,
        construction: impl FnOnce(&Limits) -> Result<T, Error>,
    ) -> Result<Option<T>, Error> {
        self.attempt_within(price, 0..usize::MAX, construction)
    }

    /// Like [`attempt`](Self::attempt), but the start of `range` is always affordable, and needing
    /// more states than its end is a failure for good.
    pub(crate) fn attempt_within<T>(
        &mut self,
        price: usize,
        range: Range<usize>,
        construction: impl FnOnce(&Limits) -> Result<T, Error>,
    ) -> Result<Option<T>, Error> {
        let affordable = range.start.max(self.allowance() / price);
        let most = range.end.min(self.limits.states());
        match construction(&self.limits.clone().with_states(affordable.min(most))) {
            Ok(built) => Ok(Some(built)),
            Err(Error::Limit {
                limit: Limit::States(_),
                ..
            }) if affordable < most => {
                // Paying for the failure raises the allowance, so the next try goes further.
                self.spend(self.allowance())?;
                Ok(None)
            }
            Err(error) => Err(error),
        }
    }

    pub(crate) fn limits(&self) -> &Limits {
        &self.limits
    }
}

/// The limit that ends the whole search, if `error` is one. Any other error ends only one method.
pub(crate) fn interruption(error: &Error) -> Option<Limit> {
    match *error {
        Error::Limit {
            limit: limit @ (Limit::Time(_) | Limit::Cancelled),
            ..
        } => Some(limit),
        _ => None,
    }
}

/// Turns the failure of one method into `None`, and passes an [`interruption`] on.
pub(crate) fn optional<T>(result: Result<T, Error>) -> Result<Option<T>, Error> {
    match result {
        Err(error) if interruption(&error).is_some() => Err(error),
        result => Ok(result.ok()),
    }
}
