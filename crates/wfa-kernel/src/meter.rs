//! Holds a running construction to its limits.

use std::time::{Duration, Instant};

use crate::{Limit, Limits, Progress};

/// The meter aims to read the clock about this often.
const READING_INTERVAL: Duration = Duration::from_millis(1);
/// The most checks between two readings, which bounds the delay when steps suddenly get slower.
const LONGEST_STRIDE: u32 = 256;
/// After a late reading the stride shrinks by this factor, while it only doubles after early ones.
const BACK_OFF: u32 = 8;
/// Progress is reported about this often.
const REPORT_INTERVAL: Duration = Duration::from_millis(100);
/// Arithmetic on operands of fewer bytes than this takes microseconds, like any other step.
const LONG_OPERANDS: usize = 1 << 11;
/// A product and the space to compute it take about this many times the memory of its factors.
const WORKSPACE_FACTOR: usize = 10;
/// One operation at most doubles the length of a number, and the next takes at worst quadratic
/// time. So none is expected to take more than this many times the slowest before it.
const MOST_SLOWDOWN: f64 = 4.0;

/// A construction reached one of its [`Limits`]. A result may or may not exist.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{task} stopped {limit}")]
#[non_exhaustive]
pub struct Stopped {
    /// What was being built.
    pub task: &'static str,
    /// What ran out.
    pub limit: Limit,
}

/// Holds one task to its limits. Each thread takes a clone.
///
/// ```
/// # use wfa_kernel::{Limit, Limits, Meter};
/// let mut meter = Meter::new(&Limits::default().with_states(10), "my construction");
/// assert!(meter.check(10, 0).is_ok());
/// let stopped = meter.check(11, 0).unwrap_err();
/// assert_eq!(stopped.to_string(), "my construction stopped at the limit of 10 states");
/// ```
#[derive(Clone, Debug)]
pub struct Meter {
    limits: Limits,
    task: &'static str,
    /// The clock is slow to read, so it is read only once in this many checks.
    stride: u32,
    /// The checks that are left until the next reading.
    countdown: u32,
    last_reading: Instant,
    last_report: Instant,
    slowest: Option<Timing>,
}

/// How long an operation on long numbers took.
#[derive(Clone, Copy, Debug)]
struct Timing {
    /// The product of the lengths of the operands, which the time follows at worst.
    work: f64,
    time: Duration,
}

impl Meter {
    /// A meter for `task`, which names it in errors. It starts the clock, unless that runs already.
    pub fn new(limits: &Limits, task: &'static str) -> Self {
        let now = Instant::now();
        Self {
            limits: limits.started(),
            task,
            stride: 1,
            countdown: 1,
            last_reading: now,
            last_report: now,
            slowest: None,
        }
    }

    /// Checks a task that now has this many states and bytes. It is cheap enough for an inner loop.
    ///
    /// # Errors
    ///
    /// [`Stopped`] past any limit.
    #[inline]
    pub fn check(&mut self, states: usize, bytes: usize) -> Result<(), Stopped> {
        self.countdown -= 1;
        let fits = states <= self.limits.states() && bytes <= self.limits.memory();
        if fits && self.countdown > 0 {
            return Ok(());
        }
        self.check_now(states, bytes)
    }

    /// Checks only the time and the cancel flag.
    ///
    /// # Errors
    ///
    /// [`Stopped`] if either says to stop.
    #[inline]
    pub fn tick(&mut self) -> Result<(), Stopped> {
        self.check(0, 0)
    }

    /// As [`check`](Self::check), but it always reads the clock. It suits long or uneven steps.
    ///
    /// # Errors
    ///
    /// [`Stopped`] past any limit.
    #[cold]
    pub fn check_now(&mut self, states: usize, bytes: usize) -> Result<(), Stopped> {
        let now = Instant::now();
        let reached = self.limits.reached(states, bytes);

        self.stride = if reached.is_none() && now - self.last_reading < READING_INTERVAL {
            LONGEST_STRIDE.min(self.stride * 2)
        } else {
            (self.stride / BACK_OFF).max(1)
        };
        self.countdown = self.stride;
        self.last_reading = now;

        if now - self.last_report >= REPORT_INTERVAL {
            self.last_report = now;
            self.limits.report(Progress {
                task: self.task,
                states,
            });
        }
        match reached {
            Some(limit) => Err(self.stopped(limit)),
            None => Ok(()),
        }
    }

    /// Runs an `operation` of arithmetic on two operands that hold these many bytes, if it fits.
    ///
    /// A product of long numbers cannot be stopped half way. So it is refused beforehand if it
    /// would not fit in the memory, or if earlier ones show that it would outlast the time.
    ///
    /// # Errors
    ///
    /// [`Stopped`] in those cases. Short operands are not checked at all.
    ///
    /// ```
    /// # use wfa_kernel::{Limits, Meter};
    /// let mut meter = Meter::new(&Limits::default().with_memory(1 << 20), "squaring");
    /// assert_eq!(meter.compute([0, 0], || 6 * 7), Ok(42));
    /// assert!(meter.compute([1 << 20, 1 << 20], || unreachable!()).is_err());
    /// ```
    #[inline]
    pub fn compute<T>(
        &mut self,
        operand_bytes: [usize; 2],
        operation: impl FnOnce() -> T,
    ) -> Result<T, Stopped> {
        let [left, right] = operand_bytes;
        let bytes = left.saturating_add(right);
        if bytes < LONG_OPERANDS {
            return Ok(operation());
        }
        let work = (left as f64 + 1.0) * (right as f64 + 1.0);
        self.admit(bytes, work)?;
        let result = operation();
        let time = self.last_reading.elapsed();
        if self.slowest.is_none_or(|slowest| time > slowest.time) {
            self.slowest = Some(Timing { work, time });
        }
        Ok(result)
    }

    /// Fails unless an operation on long operands can be expected to keep the limits.
    fn admit(&mut self, bytes: usize, work: f64) -> Result<(), Stopped> {
        self.check_now(0, bytes.saturating_mul(WORKSPACE_FACTOR))?;
        if let Some(slowest) = self.slowest {
            let slowdown = MOST_SLOWDOWN.min(work / slowest.work);
            if slowest.time.mul_f64(slowdown) > self.limits.time_left() {
                return Err(self.stopped(self.limits.time_limit()));
            }
        }
        Ok(())
    }

    /// Runs `wait` with this meter's clock stopped. It suits waiting for the reader of a pipe.
    pub fn pause<T>(&mut self, wait: impl FnOnce() -> T) -> T {
        let start = Instant::now();
        let result = wait();
        self.limits.excuse(start.elapsed());
        result
    }

    /// The error for reaching `limit` in this task.
    pub fn stopped(&self, limit: Limit) -> Stopped {
        Stopped {
            task: self.task,
            limit,
        }
    }
}
