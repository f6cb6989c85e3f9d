//! The sequential automaton where plain determinization has no end.

use canonical::{Drift, into_minimal_sequential, minimal, minimal_sequential};
use itertools::Itertools;
use semiring_core::{Dynamic, Semiring, Tropical, Value, known};
use series::{Error, Limits, StateId, Wfa};
use testkit::{Sample, Scaled, Shape, assert_same_weights, for_all, named, words};

use crate::limits;

type D = Dynamic<known::Divisible>;

const COSTS: [&str; 4] = ["tropical", "min-sum", "min-plus", "viterbi"];

fn divisible(name: &str) -> Sample<D> {
    let sample = named(name);
    sample.viewed(sample.semiring.divisible().unwrap())
}

fn few_states() -> Limits {
    Limits::default().with_states(300)
}

/// The weight of the paths from `state` back to it on the word of `drift`.
fn cheapest_cycle(a: &Wfa<D>, state: StateId, drift: &Drift<Value>) -> Value {
    let reached = wfa::past(a, state).unwrap().weight(&drift.prefix).unwrap();
    assert!(!a.semiring().is_zero(&reached) && a.useful_states()[state]);
    let cycles = wfa::trans(a, state, state).unwrap();
    cycles.weight(&drift.cycle).unwrap()
}

/// Checks by evaluation that the words `u vᵏ` of a proof have futures that are not proportional.
/// Small automata have short periods, which would all divide the steps of `k` here.
fn assert_new_futures(a: &Wfa<D>, reason: &str) {
    let s = a.semiring();
    let parts = reason.split('"').skip(1).step_by(2).collect_vec();
    let mut suffixes = words(a.alphabet(), 4_usize)
        .iter()
        .map(|word| a.alphabet().spell(word))
        .collect_vec();
    match parts[2..] {
        [x] => suffixes.push(x.to_owned()),
        [x, y, z] => suffixes.push([x, &y.repeat(600), z].concat()),
        _ => {}
    }
    let [early, late] = [12, 24].map(|k| {
        let prefix = [parts[0], &parts[1].repeat(k)].concat();
        let future = a.left_quotient(&*prefix, &limits()).unwrap();
        suffixes
            .iter()
            .map(|suffix| future.eval(suffix).unwrap())
            .collect_vec()
    });
    let first = early.iter().position(|weight| !s.is_zero(weight)).unwrap();
    let mut pairs = early.iter().zip(&late);
    assert!(
        pairs.any(|(e, l)| s.mul(e, &late[first]) != s.mul(l, &early[first])),
        "{reason}"
    );
}

#[test]
fn each_result_has_the_series_and_each_proof_is_true() {
    for name in COSTS.into_iter().chain(["rational", "complex"]) {
        let sample = divisible(name);
        let s = &sample.semiring;
        let (mut finite, mut infinite, mut undecided) = (0, 0, 0);
        for_all(150, |source| {
            let a = source.wfa(&sample, 2).sum(&source.wfa(&sample, 2)).unwrap();
            let failure = match into_minimal_sequential(a.clone(), &few_states()) {
                Ok(result) => {
                    finite += 1;
                    assert!(result.is_deterministic());
                    assert_same_weights(&result, &a, Scaled(5));
                    let letters = a.alphabet().letters().collect_vec();
                    let run = vec![source.pick(&letters); 30];
                    let word = [run, (0..30).map(|_| source.pick(&letters)).collect()].concat();
                    assert!(
                        (25..60).all(|end| result.weight(&word[..end]) == a.weight(&word[..end]))
                    );
                    return;
                }
                Err(failure) => failure,
            };
            if let Some(drift) = &failure.drift {
                assert!(drift.states[0] != drift.states[1] && drift.costs[0] != drift.costs[1]);
                for (&state, cost) in drift.states.iter().zip(&drift.costs) {
                    let cheapest = cheapest_cycle(&a, state, drift);
                    assert_eq!(s.add(cost, &cheapest), cheapest);
                }
            }
            match failure.error {
                Error::Infinite { reason, .. } => {
                    infinite += 1;
                    assert_eq!(failure.drift.is_some(), COSTS.contains(&name));
                    assert_new_futures(&a, &reason);
                }
                Error::Limit { .. } => undecided += 1,
                error => panic!("{error}"),
            }
        });
        assert!(
            finite > 30 && infinite > 10 && undecided <= 3,
            "{name}: {finite}, {infinite} and {undecided}"
        );
    }
}

/// The same series as `sequential` is hidden among paths that are never cheaper.
#[test]
fn paths_that_never_win_change_nothing() {
    for name in COSTS {
        let sample = divisible(name);
        let s = &sample.semiring;
        let mut losses = sample.clone();
        losses
            .weights
            .retain(|weight| s.is_one(&s.add(weight, &s.one())));
        for_all(60, |source| {
            let sequential = source.automaton(&sample, Shape::Sequential, 3);
            let dearer = sequential
                .hadamard(&source.wfa(&losses, 3), &limits())
                .unwrap();
            let hidden = dearer.sum(&sequential).unwrap();
            assert_eq!(
                minimal_sequential(&hidden, &few_states()).unwrap(),
                minimal_sequential(&sequential, &limits()).unwrap()
            );
        });
    }
}

#[test]
fn it_is_found_wherever_the_minimal_dwa_is() {
    let mut compared = 0;
    for name in ["tropical", "min-sum", "viterbi"] {
        let sample = divisible(name);
        for_all(100, |source| {
            let a = source.wfa(&sample, 4);
            if let Ok(dwa) = minimal(&a, &Limits::default().with_states(100)) {
                compared += 1;
                assert_eq!(
                    minimal_sequential(&a, &few_states()).unwrap(),
                    minimal_sequential(&dwa, &limits()).unwrap()
                );
            }
        });
    }
    assert!(compared > 100, "{compared}");
}

#[test]
fn a_loop_that_only_two_others_together_outdo_is_dropped() {
    let arcs = [
        (0, "a", 0, 1),
        (0, "b", 3, 0),
        (1, "a", 1, 1),
        (1, "c", 3, 0),
        (2, "a", 2, 4),
        (2, "b", 3, 0),
        (2, "c", 3, 0),
    ];
    // The dear loop wins at first.
    let a = Wfa::from_transitions(Tropical, [(0, 7), (1, 7), (2, 0)], arcs, [(3, 0)]).unwrap();
    let result = minimal_sequential(&a, &Limits::default()).unwrap();
    assert_eq!(result.state_count(), 5);
    assert_same_weights(&result, &a, 7);
}

#[test]
fn a_slow_drift_behind_a_wide_gap_is_dropped_by_simulation() {
    // State 1 drifts from state 0 by 1 a letter, and state 2 wins from a gap of a million.
    let arcs = [
        (0, "a", 0, 0),
        (1, "a", 1, 1),
        (2, "a", 2, 0),
        (2, "b", 0, 0),
    ];
    let starts = [(0, 0), (1, 0), (2, 1_000_000)];
    let a = Wfa::from_transitions(Tropical, starts, arcs, [(0, 0), (1, 0)]).unwrap();
    assert_eq!(
        minimal_sequential(&a, &few_states()).unwrap().state_count(),
        2
    );
}

#[test]
fn a_drift_that_ends_late_is_no_proof() {
    // The length, or 20,000 if that is less.
    let loops = [(0, "a", 0, 1), (1, "a", 1, 0)];
    let a =
        Wfa::from_transitions(Tropical, [(0, 0), (1, 20_000)], loops, [(0, 0), (1, 0)]).unwrap();
    let failure = into_minimal_sequential(a.clone(), &few_states()).unwrap_err();
    assert!(matches!(failure.error, Error::Limit { .. }) && failure.drift.is_some());
    let result = minimal_sequential(&a, &Limits::default()).unwrap();
    assert_eq!(result.state_count(), 20_001);
}
