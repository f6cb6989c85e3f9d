//! The library's kernels on their own, to see what a change does to them.

use std::time::Duration;

use canonical::{Factorizations, WeightedStates, minimal, minimal_sequential, universal};
use criterion::Criterion;
use series::{Dwa, Limits};
use testkit::families::{ladybird, letter_from_end};

/// Runs criterion's benchmarks, as the program's arguments ask.
pub fn time_library() {
    let second = Duration::from_secs(1);
    let mut criterion = Criterion::default()
        .sample_size(10)
        .nresamples(10_000)
        .warm_up_time(second / 4)
        .measurement_time(second)
        .configure_from_args();
    let mut time = |name: &str, work: &dyn Fn() -> usize| {
        _ = criterion.bench_function(name, |bencher| bencher.iter(work))
    };
    let limits = &Limits::none();

    for (name, a) in [
        ("16th from the end", letter_from_end(16)),
        ("ladybird 16", ladybird(16)),
    ] {
        time(&format!("minimal/{name}"), &|| {
            minimal(&a, limits).unwrap().state_count()
        });
    }
    let lattice = crate::lattice(100_000);
    time("sequential/lattice", &|| {
        minimal_sequential(&lattice, limits).unwrap().state_count()
    });
    time("count/ladybird 6", &|| {
        Factorizations::new(&ladybird(6), limits)
            .unwrap()
            .count(limits)
            .unwrap() as usize
    });
    time("universal/ladybird 4", &|| {
        universal(&ladybird(4), limits)
            .unwrap()
            .to_wfa(limits)
            .unwrap()
            .state_count()
    });
    let states = WeightedStates::new(&minimal(&ladybird(4), limits).unwrap(), limits).unwrap();
    time("weighted states/ladybird 4", &|| {
        states.equivalence(limits).unwrap().largest().len()
    });
    if let Some(words) = crate::words() {
        let (all, some) = (
            crate::lexicon(&words),
            Dwa::try_from(crate::lexicon(&words[..1000])).unwrap(),
        );
        time("minimal/lexicon", &|| {
            minimal(&all, limits).unwrap().state_count()
        });
        time("quotient/lexicon", &|| {
            all.left_quotient(&some, limits).unwrap().state_count()
        });
        time("residual/lexicon", &|| {
            all.left_residual(&some, limits).unwrap().state_count()
        });
    }
    criterion.final_summary();
}
