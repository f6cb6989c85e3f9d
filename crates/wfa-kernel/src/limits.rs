//! What a caller allows a construction to use.

use std::fmt;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::{Duration, Instant};

/// Bounds on a construction that can explode. Reaching one gives an error, never a partial
/// result.
///
/// The defaults are ten million states, 4 GiB and ten minutes.
///
/// ```
/// # use {wfa_kernel::Limits, std::time::Duration};
/// let limits = Limits::default().with_states(1000).with_time(Duration::from_secs(1));
/// assert_eq!(limits.states(), 1000);
/// ```
#[derive(Clone)]
pub struct Limits {
    states: usize,
    memory: usize,
    time: Duration,
    start: Option<Instant>,
    cancel: Option<Arc<AtomicBool>>,
    progress: Option<Arc<dyn Fn(Progress) + Send + Sync>>,
}

/// The limit that a construction reached.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Limit {
    /// This many states.
    States(usize),
    /// This many bytes.
    Memory(usize),
    /// This much time.
    Time(Duration),
    /// The cancel flag was set.
    Cancelled,
}

/// How far a construction has come.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Progress {
    /// What is being built.
    pub task: &'static str,
    /// The states found so far.
    pub states: usize,
}

impl Default for Limits {
    fn default() -> Self {
        let memory = usize::try_from(4_u64 << 30).unwrap_or(usize::MAX);
        Self {
            states: 10_000_000,
            memory,
            time: Duration::from_secs(600),
            ..Self::none()
        }
    }
}

impl Limits {
    /// No limits at all.
    pub fn none() -> Self {
        Self {
            states: usize::MAX,
            memory: usize::MAX,
            time: Duration::MAX,
            start: None,
            cancel: None,
            progress: None,
        }
    }

    /// Allows this many states, in the result and in each automaton built on the way.
    #[must_use]
    pub fn with_states(self, states: usize) -> Self {
        Self { states, ..self }
    }

    /// Allows about this many bytes in a construction's own tables.
    #[must_use]
    pub fn with_memory(self, memory: usize) -> Self {
        Self { memory, ..self }
    }

    /// Allows this much time for each call, or for all together once [`started`](Self::started).
    #[must_use]
    pub fn with_time(self, time: Duration) -> Self {
        Self {
            time,
            start: None,
            ..self
        }
    }

    /// Stops soon after `flag` is set.
    #[must_use]
    pub fn with_cancel(self, flag: Arc<AtomicBool>) -> Self {
        Self {
            cancel: Some(flag),
            ..self
        }
    }

    /// Calls `report` about ten times a second from each thread at work.
    #[must_use]
    pub fn with_progress(self, report: impl Fn(Progress) + Send + Sync + 'static) -> Self {
        Self {
            progress: Some(Arc::new(report)),
            ..self
        }
    }

    /// The same limits with the clock running, so that several calls share the time.
    #[must_use]
    pub fn started(&self) -> Self {
        Self {
            start: self.start.or_else(|| Some(Instant::now())),
            ..self.clone()
        }
    }

    /// The most states allowed.
    #[inline]
    pub fn states(&self) -> usize {
        self.states
    }

    /// The most bytes allowed.
    #[inline]
    pub fn memory(&self) -> usize {
        self.memory
    }

    /// The time that is left.
    pub fn time_left(&self) -> Duration {
        let elapsed = self.start.map_or(Duration::ZERO, |start| start.elapsed());
        self.time.saturating_sub(elapsed)
    }

    /// The limit on time, as an error names it.
    pub(crate) fn time_limit(&self) -> Limit {
        Limit::Time(self.time)
    }

    /// Leaves out of the running clock some time that has just passed.
    pub(crate) fn excuse(&mut self, time: Duration) {
        self.start = self.start.map(|start| start + time);
    }

    /// The limit that a task with this many states and bytes has reached, if any.
    pub(crate) fn reached(&self, states: usize, bytes: usize) -> Option<Limit> {
        let is_set = |flag: &Arc<AtomicBool>| flag.load(Ordering::Relaxed);
        if states > self.states {
            Some(Limit::States(self.states))
        } else if bytes > self.memory {
            Some(Limit::Memory(self.memory))
        } else if self.cancel.as_ref().is_some_and(is_set) {
            Some(Limit::Cancelled)
        } else if self.time_left().is_zero() {
            Some(self.time_limit())
        } else {
            None
        }
    }

    /// Tells the caller how far a task has come, if the caller asked to be told.
    pub(crate) fn report(&self, progress: Progress) {
        if let Some(report) = &self.progress {
            report(progress);
        }
    }
}

impl fmt::Debug for Limits {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self {
            states,
            memory,
            time,
            ..
        } = self;
        write!(
            f,
            "Limits {{ states: {states}, memory: {memory}, time: {time:?}, .. }}"
        )
    }
}

impl fmt::Display for Limit {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match *self {
            Self::States(states) => write!(f, "at the limit of {states} states"),
            Self::Memory(bytes) if bytes >= 1 << 20 => {
                write!(f, "at the memory limit of {} MiB", bytes >> 20)
            }
            Self::Memory(bytes) => write!(f, "at the memory limit of {bytes} bytes"),
            Self::Time(time) => write!(f, "at the time limit of {} s", time.as_secs_f64()),
            Self::Cancelled => write!(f, "on request"),
        }
    }
}
