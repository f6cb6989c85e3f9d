use std::collections::HashSet;

use canonical::{all_quotients, minimal};
use itertools::Itertools;
use semiring_core::*;
use series::{Dwa, Error, Letter, Wfa};
use testkit::families::{example_two, ladybird, letter_from_end};
use testkit::{Sample, Scaled, Source, assert_same_weights, for_all, named, words};

use crate::limits;

/// One word for each distinct column, which lists a word's weight from each state. Sums of
/// multiples of the states' futures are equal if they agree on these words.
fn word_for_each_column<S: Exact>(dwa: &Dwa<S>) -> Vec<Vec<Letter>> {
    let futures = dwa
        .states()
        .map(|q| wfa::future(dwa, q).unwrap())
        .collect_vec();
    let mut columns = HashSet::new();
    let mut found = Vec::new();
    let mut pending = vec![Vec::new()];
    while let Some(word) = pending.pop() {
        let column = futures.iter().map(|future| future.weight(&word).unwrap());
        if columns.insert(column.collect_vec()) {
            for letter in dwa.alphabet().letters() {
                pending.push([&[letter], &word[..]].concat());
            }
            found.push(word);
        }
    }
    found
}

#[test]
fn the_states_are_the_quotients_by_all_series() {
    fn property<S: Scalable + Exact>(sample: &Sample<S>, source: &mut Source) {
        let (s, a) = (&sample.semiring, source.dwa(sample, 3));
        let m = minimal(&a, &limits()).unwrap();
        let b = all_quotients(&a, &limits()).unwrap();
        let suffixes = [words(a.alphabet(), Scaled(3)), word_for_each_column(&m)].concat();
        let future = |of: &Wfa<S>, q| {
            let series = wfa::future(of, q).unwrap();
            suffixes
                .iter()
                .map(|v| series.weight(v).unwrap())
                .collect_vec()
        };
        let mut expected = HashSet::from([vec![s.zero(); suffixes.len()]]);
        for row in m.states().map(|q| future(&m, q)) {
            let add = |(sum, c): (&Vec<S::Elem>, &S::Elem)| {
                sum.iter()
                    .zip(&row)
                    .map(|(x, y)| s.add(x, &s.mul(c, y)))
                    .collect_vec()
            };
            expected = expected
                .iter()
                .cartesian_product(&sample.weights)
                .map(add)
                .collect();
        }
        assert_eq!(
            b.states().map(|q| future(&b, q)).collect::<HashSet<_>>(),
            expected
        );
        assert_eq!(b.state_count(), expected.len());
        assert_same_weights(&b, &a, Scaled(3));
        assert_eq!(
            wfa::sub_automaton(&b, &m.states().collect_vec()).unwrap(),
            *m
        );
    }
    fn whole<S: Finite + Scalable + Exact>(s: S) {
        let sample = Sample::new(s.clone(), s.elements());
        for_all(8, |source| property(&sample, source));
    }
    whole(Boolean);
    whole(Capped::new(2));
    whole(Lukasiewicz::new(2).unwrap());
    whole(Powerset::new(["x", "y"]).unwrap());
    whole(Product(Boolean, Capped::new(1)));
    let modulo_three = |operation: fn(u8, u8) -> u8| {
        (0..3)
            .map(|a| (0..3).map(|b| operation(a, b) % 3).collect())
            .collect()
    };
    whole(
        Table::new(
            ["0", "1", "2"],
            modulo_three(|a, b| a + b),
            modulo_three(|a, b| a * b),
        )
        .unwrap(),
    );
    let mut levels = Sample::new(Bottleneck, []);
    levels.weights = (0..4).map(Number::from).collect();
    for_all(8, |source| property(&levels, source));
}

#[test]
fn over_an_infinite_semiring_it_can_be_infinite_and_says_so_at_once() {
    for name in [
        "tropical",
        "min-sum",
        "godel",
        "viterbi",
        "bottleneck",
        "rational",
    ] {
        let s = named(name).semiring;
        // Its M_A is far past the limits.
        let a = letter_from_end(40)
            .map(&Homomorphism::new(Boolean, s.clone(), move |_| s.one()))
            .unwrap();
        assert!(
            matches!(all_quotients(&a, &limits()), Err(Error::Infinite { .. })),
            "{name}"
        );
        assert_eq!(
            all_quotients(&a.scale_left(&a.semiring().zero()).unwrap(), &limits())
                .unwrap()
                .state_count(),
            1
        );
    }
    assert!(matches!(
        all_quotients(&example_two(), &limits()),
        Err(Error::Infinite { .. })
    ));
    let late = Wfa::from_words(Bottleneck, [("a", Number::ONE), ("bb", Number::INFINITY)]).unwrap();
    assert!(matches!(
        all_quotients(&late, &limits()),
        Err(Error::Infinite { .. })
    ));
}

#[test]
fn the_ladybird_has_no_quotient_but_those_by_words() {
    assert!((2..=6).all(|n| {
        all_quotients(&ladybird(n), &limits())
            .unwrap()
            .state_count()
            == 1 << n
    }));
}
