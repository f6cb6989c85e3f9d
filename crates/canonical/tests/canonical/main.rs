//! The canonical automata against their definitions, against each other, and against known values.

mod all_quotients;
mod kernel;
mod minimal;
mod paper_examples;
mod sequential;
mod sparse;
mod universal;
mod universality;
mod weighted_states;

use semiring_core::{Dynamic, Residuated, known};
use series::{Dwa, Limits};
use testkit::{Sample, Source};

type C = Dynamic<known::Residuated>;

fn limits() -> Limits {
    Limits::default().with_states(100_000)
}

/// Runs `property` over each c-semiring, on DWAs whose U_A is finite and has at most `most` states.
fn with_small_universal(cases: u64, most: u64, property: impl Fn(&Sample<C>, Dwa<C>, &mut Source)) {
    for sample in testkit::residuated_semirings() {
        let mut finite = sample.clone();
        finite.weights.retain(|weight| {
            sample
                .semiring
                .shifts(std::slice::from_ref(weight))
                .is_some()
        });
        testkit::check(cases, |source| {
            let count = |dwa: &Dwa<C>| {
                canonical::Factorizations::new(dwa, &limits())
                    .unwrap()
                    .count(&limits())
                    .unwrap()
            };
            let dwa = std::iter::repeat_with(|| source.dwa(&finite, 3))
                .find(|dwa| count(dwa) <= most)
                .unwrap();
            property(&sample, dwa, source);
        });
    }
}

/// The result, unless it is infinite or too large. Any other error fails the test. Count the cases
/// that are left.
#[track_caller]
fn if_finite_and_small<T>(result: Result<T, series::Error>) -> Option<T> {
    match result {
        Err(series::Error::Infinite { .. } | series::Error::Limit { .. }) => None,
        result => Some(result.unwrap()),
    }
}

fn on_threads<T: Send>(threads: usize, work: impl FnOnce() -> T + Send) -> T {
    rayon::ThreadPoolBuilder::new()
        .num_threads(threads)
        .build()
        .unwrap()
        .install(work)
}
