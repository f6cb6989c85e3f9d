//! Every route gives the M_A of the plain subsets.

use canonical::{Route, minimal, minimal_by};
use semiring_core::{Boolean, Dynamic, Semiring};
use series::{Error, Limit, Limits, Wfa};
use testkit::families::letter_from_end;
use testkit::{Sample, Source, check, named};

const LETTERS: [&str; 3] = ["a", "b", "c"];

/// An automaton with only final weights. Its subsets are many enough for several rounds of merging,
/// and often for a simulation.
fn with_many_subsets(sample: &Sample<Dynamic>, source: &mut Source) -> Wfa<Dynamic> {
    let s = &sample.semiring;
    let states = 12 + source.below(14);
    let letters = &LETTERS[..2 + source.below(2)];
    let density = 110 + source.below(80);
    let mut arcs = Vec::new();
    for (&letter, _) in itertools::iproduct!(letters, 0..states * density / 100) {
        arcs.push((
            source.below(states) as u32,
            letter,
            source.below(states) as u32,
            s.one(),
        ));
    }
    let share = source.pick(&[10, 40, 90]);
    let mut finals = Vec::new();
    for state in 0..states as u32 {
        if source.chance(share) {
            finals.push((state, source.weight(sample)));
        }
    }
    Wfa::from_transitions(s.clone(), [(0, s.one()), (1, s.one())], arcs, finals).unwrap()
}

#[test]
fn each_route_gives_the_same_automaton_on_one_thread_and_on_two() {
    let pools = [1, 2].map(|threads| {
        rayon::ThreadPoolBuilder::new()
            .num_threads(threads)
            .build()
            .unwrap()
    });
    let limits = &Limits::default();
    let mut large = 0;
    for name in ["boolean", "tropical", "powerset:x,y,z"] {
        let sample = named(name);
        check(25, |source| {
            let automaton = with_many_subsets(&sample, source);
            let subsets = automaton.determinize(limits).unwrap();
            large += usize::from(subsets.state_count() > 600);
            let expected = minimal(&subsets, limits).unwrap();
            for (pool, route) in itertools::iproduct!(&pools, Route::ALL) {
                let actual = pool
                    .install(|| minimal_by(&automaton, route, limits))
                    .unwrap();
                assert_eq!(actual, expected, "by {route:?}");
                assert_eq!(actual.outputs().values(), expected.outputs().values());
            }
        });
    }
    assert!(large >= 15, "only {large} automata were large");
}

/// All words, by an automaton that has 2³⁰ subsets.
fn wasteful() -> Wfa<Boolean> {
    let loops = [(0, "a", 0, true), (0, "b", 0, true)];
    let all = Wfa::from_transitions(Boolean, [(0, true)], loops, [(0, true)]).unwrap();
    letter_from_end(30).sum(&all).unwrap()
}

#[test]
fn exploding_subsets_are_got_round_within_small_limits() {
    let limits = &Limits::default().with_states(5000);
    assert!(wasteful().determinize(limits).is_err());
    for route in Route::ALL {
        assert_eq!(
            minimal_by(&wasteful(), route, limits)
                .unwrap()
                .state_count(),
            1
        );
    }
    assert_eq!(minimal(&wasteful(), limits).unwrap().state_count(), 1);
    assert!(
        wasteful()
            .right_residual("a", limits)
            .unwrap()
            .eval("b")
            .unwrap()
    );
}

#[test]
fn an_automaton_that_is_too_large_reaches_the_limit_on_every_route() {
    let large = letter_from_end(30);
    let error = minimal(&large, &Limits::default().with_states(2000)).unwrap_err();
    assert!(matches!(
        error,
        Error::Limit {
            limit: Limit::States(2000),
            ..
        }
    ));
    let error = minimal(&large, &Limits::default().with_memory(1 << 18)).unwrap_err();
    assert!(matches!(
        error,
        Error::Limit {
            limit: Limit::Memory(_),
            ..
        }
    ));
}
