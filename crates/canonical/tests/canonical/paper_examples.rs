use canonical::{WeightedStates, all_quotients, minimal, universal};
use itertools::{Itertools, iproduct};
use semiring_core::{Bottleneck, Homomorphism, Number, Residuated, Tropical};
use series::{Error, Wfa};
use testkit::families::{example_one, example_two};
use testkit::{assert_same_weights, words};

use crate::limits;

const LEFT_FACTORS: [&str; 6] = [
    "[1, 1, 2]",
    "[1, 1, inf]",
    "[1, 2, 2]",
    "[1, inf, inf]",
    "[2, 2, 2]",
    "[inf, inf, inf]",
];

#[test]
fn example_one_has_six_factorizations() {
    let a = example_one();
    let found = universal(&a, &limits())
        .unwrap()
        .iter()
        .map(|f| format!("{:?}", f.weighted_state()))
        .sorted()
        .collect_vec();
    assert_eq!(found, LEFT_FACTORS);
    assert_eq!(
        [minimal, all_quotients].map(|build| build(&a, &limits()).unwrap().state_count()),
        [3, 5]
    );
    let language = a
        .map(&Homomorphism::threshold(Bottleneck, 2.into()).unwrap())
        .unwrap();
    assert_eq!(
        [minimal, all_quotients].map(|build| build(&language, &limits()).unwrap().state_count()),
        [3, 4]
    );
    assert_eq!(universal(&language, &limits()).unwrap().state_count(), 3);
}

#[test]
fn unshifted_columns_give_only_four_of_them() {
    let a = example_one();
    let column = |v: &Vec<_>| {
        a.states()
            .map(|q| wfa::future(&a, q).unwrap().weight(v).unwrap())
            .collect_vec()
    };
    let meet = |columns: Vec<Vec<Number>>| {
        (0..3)
            .map(|q| {
                columns
                    .iter()
                    .fold(Number::INFINITY, |m, c| Bottleneck.meet(&m, &c[q]))
            })
            .collect_vec()
    };
    assert_eq!(
        words(a.alphabet(), 4)
            .iter()
            .map(column)
            .unique()
            .powerset()
            .map(meet)
            .unique()
            .count(),
        4
    );
}

#[test]
fn example_three_finds_the_same_six() {
    let states = WeightedStates::new(&example_one().try_into().unwrap(), &limits()).unwrap();
    let equivalence = states.equivalence(&limits()).unwrap();
    let largest = equivalence
        .largest()
        .iter()
        .map(|&f| format!("{:?}", states.weighted_state(f).unwrap()));
    assert_eq!(largest.sorted().collect_vec(), LEFT_FACTORS);
}

#[test]
fn example_two_is_infinite_with_a_factorization_for_each_integer() {
    let error = universal(&example_two(), &limits()).unwrap_err();
    assert!(
        matches!(
            error,
            Error::Infinite {
                object: "the universal automaton",
                ..
            }
        ),
        "{error}"
    );
    let (a, positive) = (
        |k: i64| example_two().eval(&"a".repeat(k as usize)).unwrap(),
        |n: i64| Number::from(n.max(0)),
    );
    for (d, k) in iproduct!(-4..=4, 0..6) {
        let (x, y) = (|i: i64| positive(i - 1 + d), |j: i64| positive(j - d));
        let residual = |by: &dyn Fn(i64) -> Number| {
            (0..20)
                .map(|i| Tropical.implies(&by(i), &a(i + k)))
                .max()
                .unwrap()
        };
        assert_eq!((residual(&x), residual(&y)), (y(k), x(k)));
    }
    let as_printed = Wfa::from_transitions(
        Tropical,
        [(0, 0)],
        [(0, "a", 1, 0), (1, "a", 1, 1)],
        [(1, 0)],
    )
    .unwrap();
    assert_eq!(
        (as_printed.constant_term(), a(0)),
        (Number::INFINITY, Number::ZERO)
    );
}

#[test]
fn example_two_has_a_finite_universal_automaton_at_every_cap() {
    for cap in 0..4 {
        let a = example_two().map(&Homomorphism::cap(cap)).unwrap();
        assert_same_weights(
            &universal(&a, &limits()).unwrap().to_wfa(&limits()).unwrap(),
            &a,
            7,
        );
    }
    let count = |cap| {
        canonical::Factorizations::new(
            &example_two().map(&Homomorphism::cap(cap)).unwrap(),
            &limits(),
        )
        .unwrap()
        .count(&limits())
    };
    assert!(
        (0..9)
            .map(|cap| count(cap).unwrap())
            .is_sorted_by(|a, b| a < b)
    );
}
