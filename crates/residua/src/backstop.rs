//! The last defence of the limits: a thread that ends the process when it is well past one.
//!
//! The libraries keep the limits themselves, but they count only their large tables, and some steps
//! cannot be interrupted. This thread looks at the real time and memory. Outputs have no name until
//! they are complete, so ending the process leaves no file behind.

use std::sync::atomic::{AtomicBool, AtomicU64, AtomicUsize, Ordering::Relaxed};
use std::sync::{Arc, Mutex, PoisonError};
use std::time::{Duration, Instant};
use std::{fs, panic, process, thread};

use series::Limit;
use signal_hook::consts::SIGABRT;

use crate::allowance::Allowance;
use crate::failure::{Failure, Status};
use crate::terminal;

/// How often the thread looks. Little memory can be filled in this time.
const INTERVAL: Duration = Duration::from_millis(10);
/// After a longer sleep than this, the process is taken to have been suspended for the rest.
const LONGEST_INTERVAL: Duration = Duration::from_millis(250);
/// The work may overrun its time by half, and always by this much.
const LEAST_GRACE: Duration = Duration::from_millis(500);
/// The thread needs little stack, and a small one spares the address space.
const STACK_BYTES: usize = 1 << 18;

/// The time of the work in hand, and how much of it has been spent, in microseconds.
static ALLOWED: AtomicU64 = AtomicU64::new(u64::MAX);
static SPENT: AtomicU64 = AtomicU64::new(0);
/// How many callers are [`waiting`].
static WAITING: AtomicUsize = AtomicUsize::new(0);
/// Whoever holds this is not ended.
static ENDING: Mutex<()> = Mutex::new(());

/// Starts to watch. If the system gives no thread, the work goes on unwatched.
pub(crate) fn start(allowance: &'static Allowance) {
    if allowance.allocations_can_fail() {
        catch_failed_allocations();
    }
    _ = thread::Builder::new()
        .stack_size(STACK_BYTES)
        .spawn(|| watch(allowance));
}

/// Starts the clock anew, for work that has this much time.
pub(crate) fn allow(time: Duration) {
    SPENT.store(0, Relaxed);
    ALLOWED.store(time.as_micros().try_into().unwrap_or(u64::MAX), Relaxed);
}

/// Runs `wait` with the clock stopped, since it waits for another process or for the user.
pub(crate) fn waiting<T>(wait: impl FnOnce() -> T) -> T {
    WAITING.fetch_add(1, Relaxed);
    let result = wait();
    WAITING.fetch_sub(1, Relaxed);
    result
}

/// Runs `work` to its end, whatever limit is passed meanwhile.
pub(crate) fn undisturbed<T>(work: impl FnOnce() -> T) -> T {
    let _guard = ENDING.lock().unwrap_or_else(PoisonError::into_inner);
    waiting(work)
}

fn watch(allowance: &Allowance) {
    let mut last_look = Instant::now();
    loop {
        thread::sleep(INTERVAL);
        let now = Instant::now();
        if WAITING.load(Relaxed) == 0 {
            let interval = LONGEST_INTERVAL.min(now - last_look);
            SPENT.fetch_add(interval.as_micros() as u64, Relaxed);
        }
        last_look = now;
        if let Some(limit) = overrun(allowance) {
            undisturbed(|| end(limit));
        }
    }
}

/// The limit that the process is well past, if any.
fn overrun(allowance: &Allowance) -> Option<Limit> {
    let allowed = Duration::from_micros(ALLOWED.load(Relaxed));
    let spent = Duration::from_micros(SPENT.load(Relaxed));
    if spent > allowed + LEAST_GRACE.max(allowed / 2) {
        return Some(Limit::Time(allowed));
    }
    let is_past = resident_bytes()? > allowance.most_resident();
    is_past.then_some(Limit::Memory(allowance.memory()))
}

/// The memory that the process holds, without the files that it has mapped. Only Linux tells.
fn resident_bytes() -> Option<usize> {
    let status = fs::read_to_string("/proc/self/status").ok()?;
    let kibibytes = status.split_once("RssAnon:")?.1.split_whitespace().next()?;
    Some(kibibytes.parse::<usize>().ok()? << 10)
}

fn end(limit: Limit) -> ! {
    let failure = Failure::stopped(format!("the whole run stopped {limit}"), Some(limit));
    process::exit(terminal::report(&failure) as i32)
}

/// Turns a failed allocation into the status for a limit. The standard library says so and aborts,
/// and the library of big numbers panics. Any other panic is a bug, and stays one.
fn catch_failed_allocations() {
    let is_out_of_memory = Arc::new(AtomicBool::new(true));
    _ = signal_hook::flag::register_conditional_shutdown(
        SIGABRT,
        Status::Limit as i32,
        is_out_of_memory.clone(),
    );
    let usual_hook = panic::take_hook();
    panic::set_hook(Box::new(move |panic| {
        if panic.payload_as_str() == Some("out of memory") {
            terminal::say("error", "the system has no more memory for this process");
            process::exit(Status::Limit as i32);
        }
        is_out_of_memory.store(false, Relaxed);
        usual_hook(panic);
    }));
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn work_is_ended_only_after_its_grace() {
        let allowance = Allowance::set(None, None);
        let time = Duration::from_secs(2);
        allow(time);
        SPENT.store(2_900_000, Relaxed);
        assert_eq!(overrun(allowance), None);
        SPENT.store(3_100_000, Relaxed);
        assert_eq!(overrun(allowance), Some(Limit::Time(time)));
    }
}
