use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::Duration;

use semiring_core::Boolean;
use series::{Limit, Limits};
use testkit::{Sample, Scaled, Source, assert_same_weights, for_all, named};
use wfa_reduce::{reduce, reduce_dynamic};

use crate::{assert_sound, from_the_end, tangle};

#[test]
fn the_time_limit_leaves_a_correct_result() {
    let input = tangle(60, &mut Source::new(1));
    for time in [0, 5, 300].map(Duration::from_millis) {
        let reduction = reduce(&input, &Limits::default().with_time(time));
        assert!(
            matches!(reduction.stopped_by(), Some(Limit::Time(_))) || reduction.is_proven_minimal()
        );
        assert_same_weights(reduction.automaton(), &input, 6);
        assert!(reduction.lower_bound() <= reduction.automaton().state_count());
    }
}

#[test]
fn the_cancel_flag_ends_a_search_without_limits() {
    let (input, flag) = (
        tangle(200, &mut Source::new(2)),
        Arc::new(AtomicBool::new(false)),
    );
    let limits = Limits::none()
        .with_cancel(flag.clone())
        .with_progress(move |_| flag.store(true, Ordering::Relaxed));
    let reduction = reduce(&input, &limits);
    assert_eq!(reduction.stopped_by(), Some(Limit::Cancelled));
    assert_same_weights(reduction.automaton(), &input, 5);
}

#[test]
fn with_no_room_the_search_ends_by_itself() {
    let input = canonical::minimal(&from_the_end(6), &Limits::default()).unwrap();
    let reduction = reduce(&input, &Limits::none().with_memory(100).with_states(3));
    assert_sound(&input, &reduction);
    assert!(reduction.stopped_by().is_none() && !reduction.is_proven_minimal());
}

#[test]
fn a_table_that_never_fits_does_not_grow_for_ever() {
    for sample in ["min-plus", "viterbi"].map(named) {
        for_all(6, |source| {
            let input = source.wfa(&sample, 12);
            let limits = Limits::default()
                .with_memory(20 << 10)
                .with_time(Duration::from_millis(200));
            assert_same_weights(
                reduce_dynamic(&input, &limits).automaton(),
                &input,
                Scaled(4),
            );
        });
    }
}

#[test]
fn the_result_does_not_depend_on_the_threads() {
    let pools = [1, 3].map(|threads| {
        rayon::ThreadPoolBuilder::new()
            .num_threads(threads)
            .build()
            .unwrap()
    });
    for sample in ["boolean", "bottleneck"].map(named) {
        for_all(10, |source| {
            let input = source.dwa(&sample, if sample.weights.len() == 2 { 7 } else { 4 });
            let [one, three] = pools
                .each_ref()
                .map(|pool| pool.install(|| reduce_dynamic(&input, &Limits::default())));
            assert_eq!(
                (one.automaton(), one.certificate()),
                (three.automaton(), three.certificate())
            );
        });
    }
}

#[test]
fn the_zero_series_has_no_state() {
    let input = Source::new(0)
        .wfa(&Sample::new(Boolean, []), 3)
        .with_initial(Vec::new());
    let reduction = reduce(&input, &Limits::default());
    assert!(reduction.is_proven_minimal() && reduction.automaton().state_count() == 0);
}
