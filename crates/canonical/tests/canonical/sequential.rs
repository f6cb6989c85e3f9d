use canonical::minimal_sequential;
use itertools::Itertools;
use semiring_core::{Dynamic, Family, MinPlus, Number, Semiring, Tropical, known};
use series::{Error, Limits, Wfa};
use testkit::families::example_two;
use testkit::{Sample, Scaled, Shape, Source, assert_same_weights, for_all, named, words};

use crate::limits;

type D = Dynamic<known::Divisible>;

/// The semirings of costs and the fields.
const DIVISIBLE: [&str; 6] = [
    "tropical", "min-sum", "min-plus", "viterbi", "rational", "complex",
];

fn over_divisible(cases: u64, property: impl Fn(&Sample<D>, &mut Source)) {
    for sample in DIVISIBLE.map(named) {
        let sample = sample.viewed(sample.semiring.divisible().unwrap());
        for_all(cases, |source| property(&sample, source));
    }
}

#[test]
fn no_two_states_have_proportional_futures() {
    over_divisible(25, |sample, source| {
        for a in [
            source.automaton(sample, Shape::Sequential, 4),
            source.acyclic(sample, 4),
        ] {
            let (s, m) = (&sample.semiring, minimal_sequential(&a, &limits()).unwrap());
            assert!(m.is_deterministic() && m.is_trim());
            assert_same_weights(&m, &a, Scaled(5));
            let futures = m
                .states()
                .map(|q| wfa::future(&m, q).unwrap())
                .collect_vec();
            let suffixes = words(a.alphabet(), 4);
            for (f, g) in futures.iter().tuple_combinations() {
                let mut weights = suffixes
                    .iter()
                    .map(|v| (f.weight(v).unwrap(), g.weight(v).unwrap()));
                // Proportional futures are first not zero on one word, which fixes their ratio.
                let (c, d) = weights
                    .find(|(x, y)| !s.is_zero(x) || !s.is_zero(y))
                    .unwrap();
                assert!(
                    s.is_zero(&c)
                        || s.is_zero(&d)
                        || weights.any(|(x, y)| s.mul(&x, &d) != s.mul(&y, &c))
                );
            }
        }
    });
}

#[test]
fn equal_series_give_equal_automata() {
    over_divisible(25, |sample, source| {
        let (s, a) = (
            &sample.semiring,
            source.automaton(sample, Shape::Sequential, 4),
        );
        let constant = Wfa::from_words(s.clone(), [("", a.constant_term())]).unwrap();
        let mut other = a.proper_part().sum(&constant).unwrap();
        if s.family() == Family::Numbers {
            let (noise, minus_one) = (
                source.wfa(sample, 2),
                sample
                    .weights
                    .iter()
                    .find(|w| s.is_zero(&s.add(w, &s.one())))
                    .unwrap(),
            );
            other = other
                .sum(&noise)
                .unwrap()
                .sum(&noise.scale_left(minus_one).unwrap())
                .unwrap();
        }
        assert_eq!(
            minimal_sequential(&other, &limits()).unwrap(),
            minimal_sequential(&a, &limits()).unwrap()
        );
    });
}

#[test]
fn it_exists_where_the_minimal_dwa_is_infinite() {
    assert_eq!(
        minimal_sequential(&example_two(), &limits())
            .unwrap()
            .state_count(),
        2
    );
    let gains = Wfa::from_transitions(
        MinPlus,
        [(0, 0)],
        [(0, "a", 1, -3), (1, "a", 0, 1)],
        [(0, 0), (1, 2)],
    )
    .unwrap();
    let m = minimal_sequential(&gains, &limits()).unwrap();
    assert_eq!((m.state_count(), m.eval("aaa")), (1, Ok(Number::from(-3))));
}

#[test]
fn loops_of_different_costs_end_in_one_state_or_a_proof() {
    let one_state = Wfa::from_transitions(
        Tropical,
        [(0, 0)],
        [(0, "a", 0, 2), (0, "a", 0, 5)],
        [(0, 0)],
    )
    .unwrap();
    assert_eq!(
        minimal_sequential(&one_state, &limits())
            .unwrap()
            .state_count(),
        1
    );
    let apart = [(0, "a", 0, 2), (1, "a", 1, 5), (1, "b", 1, 0)];
    let two_states =
        Wfa::from_transitions(Tropical, [(0, 0), (1, 0)], apart, [(0, 0), (1, 0)]).unwrap();
    assert!(matches!(
        minimal_sequential(&two_states, &Limits::default().with_states(500)),
        Err(Error::Infinite { .. })
    ));
}
