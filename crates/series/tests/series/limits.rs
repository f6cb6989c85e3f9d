use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::Duration;

use series::{Error, Limit, Limits};
use testkit::families::letter_from_end;

fn reached(n: u32, limits: Limits) -> Option<Limit> {
    match letter_from_end(n).determinize(&limits) {
        Err(Error::Limit { limit, .. }) => Some(limit),
        _ => None,
    }
}

#[test]
fn each_limit_is_a_typed_error() {
    assert_eq!(reached(6, Limits::none().with_states(64)), None);
    assert_eq!(
        reached(6, Limits::none().with_states(63)),
        Some(Limit::States(63))
    );
    assert_eq!(
        reached(40, Limits::none().with_memory(1 << 16)),
        Some(Limit::Memory(1 << 16))
    );
    assert_eq!(
        reached(6, Limits::none().with_time(Duration::ZERO)),
        Some(Limit::Time(Duration::ZERO))
    );
    let moment = Duration::from_millis(5);
    assert_eq!(
        reached(40, Limits::none().with_time(moment)),
        Some(Limit::Time(moment))
    );
}

#[test]
fn progress_is_reported_and_can_cancel() {
    let flag = Arc::new(AtomicBool::new(false));
    let limits = Limits::none()
        .with_cancel(flag.clone())
        .with_progress(move |progress| {
            assert!(progress.states > 0);
            flag.store(true, Ordering::Relaxed);
        });
    assert_eq!(reached(40, limits), Some(Limit::Cancelled));
}

#[test]
fn a_limit_says_what_ran_out() {
    let message = |limits: Limits| {
        letter_from_end(40)
            .determinize(&limits)
            .unwrap_err()
            .to_string()
    };
    assert_eq!(
        message(Limits::default().with_states(9)),
        "determinization stopped at the limit of 9 states"
    );
    assert_eq!(
        message(Limits::default().with_memory(2 << 20)),
        "determinization stopped at the memory limit of 2 MiB"
    );
    assert_eq!(
        (Limits::default().states(), Limits::default().memory() >> 20),
        (10_000_000, 4096)
    );
}
