use canonical::minimal_sequential;
use itertools::Itertools;
use semiring_core::{Dynamic, Family, MinPlus, Number, Semiring, Tropical, known};
use series::{Error, Limits, Wfa};
use testkit::families::example_two;
use testkit::{Sample, Source, assert_same_weights, check, named_semirings, words};

use crate::limits;

type D = Dynamic<known::Divisible>;

/// A DWA's shape with weights on its transitions.
fn sequential(sample: &Sample<D>, source: &mut Source) -> Wfa<D> {
    let dwa = source.dwa(sample, 4);
    let mut builder = series::Builder::new(sample.semiring.clone(), dwa.alphabet().clone());
    builder
        .add_initial(0, source.pick(&sample.weights[1..]))
        .unwrap();
    dwa.states()
        .for_each(|q| _ = builder.add_final(q, dwa.final_weight(q).clone()).unwrap());
    dwa.transitions().for_each(|t| {
        _ = builder
            .add_transition(t.source, t.letter, t.target, source.weight(sample))
            .unwrap()
    });
    builder.build()
}

fn over_divisible(cases: u64, property: impl Fn(&Sample<D>, &mut Source)) {
    for sample in named_semirings() {
        let Ok(s) = sample.semiring.divisible() else {
            continue;
        };
        check(cases, |source| property(&sample.viewed(s.clone()), source));
    }
}

#[test]
fn no_two_states_have_proportional_futures() {
    over_divisible(25, |sample, source| {
        for a in [sequential(sample, source), source.acyclic(sample, 4)] {
            let (s, m) = (&sample.semiring, minimal_sequential(&a, &limits()).unwrap());
            assert!(m.is_deterministic() && m.is_trim());
            assert_same_weights(&m, &a, 5);
            let future = |q| {
                words(a.alphabet(), 4)
                    .iter()
                    .map(|v| wfa::future(&m, q).unwrap().weight(v).unwrap())
                    .collect_vec()
            };
            for (f, g) in m
                .states()
                .map(future)
                .collect_vec()
                .iter()
                .tuple_combinations()
            {
                let first = f.iter().position(|weight| !s.is_zero(weight)).unwrap();
                assert!(
                    s.is_zero(&g[first])
                        || f.iter()
                            .zip(g)
                            .any(|(x, y)| s.mul(x, &g[first]) != s.mul(y, &f[first]))
                );
            }
        }
    });
}

#[test]
fn equal_series_give_equal_automata() {
    over_divisible(25, |sample, source| {
        let (s, a) = (&sample.semiring, sequential(sample, source));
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
fn loops_of_different_costs_end_in_one_state_or_a_limit() {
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
        Err(Error::Limit { .. })
    ));
}
