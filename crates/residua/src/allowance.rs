//! The states and the memory that this run may use: what the user asked for, within what the
//! system allows. From that follows whether a higher limit could help.

use std::sync::OnceLock;

use series::{Limit, Limits};
use wfa_io::AllowedMemory;

/// The memory of the program itself and of small inputs, which no limit counts.
const UNCOUNTED_BYTES: usize = 16 << 20;

static OF_THIS_RUN: OnceLock<Allowance> = OnceLock::new();

pub(crate) struct Allowance {
    states: usize,
    asked_memory: Option<usize>,
    system: AllowedMemory,
}

impl Allowance {
    /// Fixes the allowance of this run. Only the first call counts.
    pub(crate) fn set(states: Option<usize>, memory: Option<usize>) -> &'static Self {
        OF_THIS_RUN.get_or_init(|| Self {
            states: states.unwrap_or(Limits::default().states()),
            asked_memory: memory,
            system: AllowedMemory::now(),
        })
    }

    pub(crate) fn get() -> &'static Self {
        Self::set(None, None)
    }

    pub(crate) fn states(&self) -> usize {
        self.states
    }

    /// The memory limit. The user may ask for more than is safe, but not for more than there is.
    pub(crate) fn memory(&self) -> usize {
        match self.asked_memory {
            Some(asked) => asked.min(self.system_bound() / 4 * 3),
            None => Limits::default().memory().min(self.system.safe_limit()),
        }
    }

    /// The real memory at which the run is ended: half as much again as the user asked for, or
    /// nearly all that the system has.
    pub(crate) fn most_resident(&self) -> usize {
        let asked = self.asked_memory.unwrap_or(usize::MAX);
        let well_past = asked
            .saturating_add(asked / 2)
            .saturating_add(UNCOUNTED_BYTES);
        well_past.min(self.system_bound() / 20 * 19)
    }

    pub(crate) fn allocations_can_fail(&self) -> bool {
        self.system.address_space().is_some()
    }

    /// What the user can do about reaching `limit`, if anything.
    pub(crate) fn advice(&self, limit: Limit) -> Option<String> {
        let flag = match limit {
            Limit::Memory(_) if self.memory() >= self.system.safe_limit() => {
                let mebibytes = self.system_bound() >> 20;
                return Some(format!(
                    "the system allows this process only {mebibytes} MiB in all"
                ));
            }
            Limit::Memory(_) => "--max-memory",
            // Any other number of states is a fixed bound of the method.
            Limit::States(states) if states == self.states => "--max-states",
            Limit::Time(_) => "--time-limit",
            _ => return None,
        };
        Some(format!("a higher {flag} may be enough"))
    }

    fn system_bound(&self) -> usize {
        let bounds = [self.system.address_space(), self.system.resident()];
        bounds.into_iter().flatten().min().unwrap_or(usize::MAX)
    }
}
