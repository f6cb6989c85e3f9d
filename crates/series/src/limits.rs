use std::fmt;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::{Duration, Instant};

use crate::Error;

/// Bounds on a construction that can explode. Reaching one gives [`Error::Limit`], never a partial
/// result.
///
/// The defaults are ten million states, 4 GiB and ten minutes.
///
/// ```
/// # use {series::Limits, std::time::Duration};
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
    pub fn states(&self) -> usize {
        self.states
    }

    /// The most bytes allowed.
    pub fn memory(&self) -> usize {
        self.memory
    }

    /// The time that is left.
    pub fn time_left(&self) -> Duration {
        self.time
            .saturating_sub(self.start.map_or(Duration::ZERO, |start| start.elapsed()))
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

/// Holds one task to its limits. Each thread takes a clone.
#[derive(Clone, Debug)]
pub struct Meter {
    limits: Limits,
    task: &'static str,
    /// The clock is read once in this many checks, which keeps readings about a millisecond apart.
    stride: u32,
    countdown: u32,
    read: Instant,
    reported: Instant,
}

impl Meter {
    /// Starts the clock, unless it runs already.
    pub fn new(limits: &Limits, task: &'static str) -> Self {
        let now = Instant::now();
        Self {
            limits: limits.started(),
            task,
            stride: 1,
            countdown: 1,
            read: now,
            reported: now,
        }
    }

    /// Checks a task that now has this many states and bytes. Cheap enough for an inner loop.
    ///
    /// # Errors
    ///
    /// [`Error::Limit`] past any limit.
    #[inline]
    pub fn check(&mut self, states: usize, bytes: usize) -> Result<(), Error> {
        self.countdown -= 1;
        let within = states <= self.limits.states && bytes <= self.limits.memory;
        if within && self.countdown > 0 {
            Ok(())
        } else {
            self.check_now(states, bytes)
        }
    }

    /// Checks only the time and the cancel flag.
    ///
    /// # Errors
    ///
    /// [`Error::Limit`] if either says to stop.
    #[inline]
    pub fn tick(&mut self) -> Result<(), Error> {
        self.check(0, 0)
    }

    /// The error for reaching `limit` in this task.
    pub fn stopped(&self, limit: Limit) -> Error {
        Error::Limit {
            task: self.task,
            limit,
        }
    }

    /// As [`check`](Self::check), for a caller whose steps are long or uneven.
    ///
    /// # Errors
    ///
    /// [`Error::Limit`] past any limit.
    #[cold]
    pub fn check_now(&mut self, states: usize, bytes: usize) -> Result<(), Error> {
        let (now, limits) = (Instant::now(), &self.limits);
        let reached = if states > limits.states {
            Some(Limit::States(limits.states))
        } else if bytes > limits.memory {
            Some(Limit::Memory(limits.memory))
        } else if limits
            .cancel
            .as_ref()
            .is_some_and(|flag| flag.load(Ordering::Relaxed))
        {
            Some(Limit::Cancelled)
        } else {
            limits
                .time_left()
                .is_zero()
                .then_some(Limit::Time(limits.time))
        };
        let quick = reached.is_none() && now - self.read < Duration::from_millis(1);
        self.stride = if quick {
            (self.stride * 2).min(256)
        } else {
            (self.stride / 8).max(1)
        };
        (self.countdown, self.read) = (self.stride, now);
        if let Some(report) = limits
            .progress
            .as_ref()
            .filter(|_| (now - self.reported).as_millis() >= 100)
        {
            self.reported = now;
            report(Progress {
                task: self.task,
                states,
            });
        }
        reached.map_or(Ok(()), |limit| Err(self.stopped(limit)))
    }
}
