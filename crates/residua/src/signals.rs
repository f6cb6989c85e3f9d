//! The two places where the program handles a signal: Ctrl-C in a search, and the moment at which
//! finished outputs take their names. At any other time a signal has its usual effect.
//!
//! A signal that the program was started to ignore, as under `nohup`, stays ignored.

use std::ffi::c_int;
use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering::SeqCst};
use std::sync::{Arc, LazyLock, OnceLock};

use signal_hook::consts::signal::*;
use signal_hook::{flag, low_level};

/// The signals by which people and systems ask a program to end.
#[cfg(unix)]
const ENDING: &[c_int] = &[SIGHUP, SIGINT, SIGQUIT, SIGTERM];
#[cfg(not(unix))]
const ENDING: &[c_int] = &[SIGINT, SIGTERM];

static INTERRUPTED: OnceLock<Arc<AtomicBool>> = OnceLock::new();
static DEFERRAL: LazyLock<Deferral> = LazyLock::new(Deferral::install);

/// From now on the first Ctrl-C sets the flag, and a second one ends the program. Where signals
/// cannot be caught, so does the first.
pub(crate) fn catch_interrupt() -> Arc<AtomicBool> {
    let install = || {
        let interrupted = Arc::new(AtomicBool::new(false));
        if !ignored_signals().is_some_and(|ignored| has(ignored, SIGINT)) {
            _ = flag::register_conditional_default(SIGINT, interrupted.clone())
                .and_then(|_| flag::register(SIGINT, interrupted.clone()));
        }
        interrupted
    };
    INTERRUPTED.get_or_init(install).clone()
}

/// Runs `work` to its end. A signal that comes meanwhile ends the program only then.
pub(crate) fn deferred<T>(work: impl FnOnce() -> T) -> T {
    DEFERRAL.ends_at_once.store(false, SeqCst);
    let result = work();
    DEFERRAL.ends_at_once.store(true, SeqCst);
    let pending = DEFERRAL.pending.load(SeqCst);
    if pending != 0 {
        _ = low_level::emulate_default_handler(pending as c_int);
    }
    result
}

struct Deferral {
    ends_at_once: Arc<AtomicBool>,
    /// The signal that has come, or 0.
    pending: Arc<AtomicUsize>,
}

impl Deferral {
    fn install() -> Self {
        let ends_at_once = Arc::new(AtomicBool::new(true));
        let pending = Arc::new(AtomicUsize::new(0));
        // Where the system does not tell, any signal may be an ignored one.
        let ignored = ignored_signals().unwrap_or(u64::MAX);
        for &signal in ENDING {
            let is_caught = signal == SIGINT && INTERRUPTED.get().is_some();
            if !is_caught && !has(ignored, signal) {
                _ = flag::register_usize(signal, pending.clone(), signal as usize)
                    .and_then(|_| flag::register_conditional_default(signal, ends_at_once.clone()));
            }
        }
        Self {
            ends_at_once,
            pending,
        }
    }
}

/// The set of the signals that are ignored, as bits. Only Linux tells safe code.
fn ignored_signals() -> Option<u64> {
    let status = std::fs::read_to_string("/proc/self/status").ok()?;
    let bits = status.split_once("SigIgn:")?.1.split_whitespace().next()?;
    u64::from_str_radix(bits, 16).ok()
}

fn has(signals: u64, signal: c_int) -> bool {
    signals >> (signal - 1) & 1 == 1
}
