use canonical::{minimal, minimal_trim};
use itertools::Itertools;
use semiring_core::{Boolean, Exact, Natural};
use series::{Dwa, Error, Limit, Limits, Wfa};
use testkit::families::{ladybird, letter_from_end};
use testkit::{
    Sample, Scaled, Source, assert_same_weights, check, for_all, if_finite_and_small, named,
    named_semirings, qubit, words,
};

use crate::{limits, on_threads};

/// The number of distinct quotients by words, by Moore's rounds on the reachable states.
fn quotient_count<S: Exact>(dwa: &Dwa<S>) -> usize {
    let dwa = dwa.complete();
    let next = |q| {
        dwa.alphabet()
            .letters()
            .map(|letter| dwa.next(q, letter).unwrap())
            .collect_vec()
    };
    let mut reached = vec![0.into()];
    for at in 0..dwa.state_count() {
        reached.extend(reached.get(at).map_or(Vec::new(), |&q| next(q)));
        reached = reached.into_iter().unique().collect();
    }
    let first = |same: &dyn Fn(usize) -> bool| (0..).find(|&q| same(q)).unwrap();
    let mut blocks = dwa
        .states()
        .map(|p| first(&|q| dwa.final_weight(q as u32) == dwa.final_weight(p)))
        .collect_vec();
    for _ in dwa.states() {
        let keys = dwa
            .states()
            .map(|q| {
                [q].iter()
                    .chain(&next(q))
                    .map(|r| blocks[r.index()])
                    .collect_vec()
            })
            .collect_vec();
        blocks = keys.iter().map(|key| first(&|q| keys[q] == *key)).collect();
    }
    reached.iter().map(|q| blocks[q.index()]).unique().count()
}

#[test]
fn the_minimal_automaton_has_one_state_for_each_quotient() {
    fn property<S: Exact>(sample: &Sample<S>, source: &mut Source) {
        let mut checked = 0;
        for a in [
            source.dwa(sample, 7).into(),
            source.acyclic(sample, 4),
            source.wfa(sample, 3),
        ] {
            let Some(dwa) = if_finite_and_small(a.determinize(&Limits::default().with_states(30)))
            else {
                continue;
            };
            let (complete, trim) = (
                minimal(&a, &limits()).unwrap(),
                minimal_trim(&a, &limits()).unwrap(),
            );
            assert_same_weights(&complete, &a, Scaled(4));
            assert_eq!(complete.state_count(), quotient_count(&dwa));
            assert!(complete.is_complete() && trim == complete.trim());
            checked += 1;
        }
        assert!(checked >= 2, "the first two inputs always have a small DWA");
    }
    named_semirings()
        .iter()
        .for_each(|sample| for_all(16, |source| property(sample, source)));
    for_all(3, |source| property(&qubit(), source));
}

#[test]
fn words_share_a_state_just_if_their_quotients_are_equal() {
    for_all(20, |source| {
        let a = source.dwa(&named("tropical"), 4);
        let m = minimal(&a, &limits()).unwrap();
        // With the dead state there is one state more, so these words reach and tell apart all.
        let short = words(a.alphabet(), a.state_count());
        let quotient = |u: &[_]| {
            short
                .iter()
                .map(|v| a.weight(&[u, v].concat()).unwrap())
                .collect_vec()
        };
        let prefixes = words(a.alphabet(), Scaled(3));
        let found = prefixes
            .iter()
            .map(|u| (m.run(u), quotient(u)))
            .collect_vec();
        for ((p, first), (q, second)) in found.iter().tuple_combinations() {
            assert_eq!(p == q, first == second);
        }
        assert!(
            short
                .iter()
                .map(|u| m.run(u).unwrap())
                .unique()
                .eq(m.states())
        );
    });
}

#[test]
fn equal_series_give_equal_automata() {
    for sample in named_semirings() {
        for_all(10, |source| {
            let a = source.dwa(&sample, 5);
            let constant =
                Wfa::from_words(sample.semiring.clone(), [("", a.constant_term())]).unwrap();
            let other = a.reverse().proper_part().reverse().sum(&constant).unwrap();
            assert_eq!(
                minimal(&other, &limits()).unwrap(),
                minimal(&a, &limits()).unwrap()
            );
        });
    }
}

/// Long paths on one letter hide the differences between states from any short look ahead.
#[test]
fn states_that_differ_only_far_ahead_are_told_apart() {
    check(60, |source| {
        let (period, copies) = (15 + source.below(20) as u32, 1 + source.below(3) as u32);
        let n = period * copies;
        let mut transitions = (0..n).map(|q| (q, "a", (q + 1) % n, 1)).collect_vec();
        for q in (0..period).filter(|_| source.chance(10)).collect_vec() {
            let (target, irregular) = (source.below(n as usize + 3) as u32, source.chance(20));
            transitions.extend(
                (usize::from(irregular) as u32..copies)
                    .map(|copy| (q + copy * period, "b", target, 1)),
            );
        }
        transitions.push((n, "a", n + 1, 1));
        let finals = (0..copies).flat_map(|copy| {
            [
                (copy * period + period - 1, 1),
                (copy * period, 2 * (period % 2)),
            ]
        });
        let dwa =
            Dwa::try_from(Wfa::from_transitions(Natural, [(0, 1)], transitions, finals).unwrap())
                .unwrap();
        let m = minimal(&dwa, &limits()).unwrap();
        assert_eq!(m.state_count(), quotient_count(&dwa));
        assert_eq!(wfa::distinguish(&m, &dwa, &limits()), Ok(None));
    });
}

#[test]
fn known_families_have_their_sizes_on_any_number_of_threads() {
    for n in 2..=8 {
        assert_eq!(
            [ladybird(n), letter_from_end(n)]
                .map(|a| minimal(&a, &limits()).unwrap().state_count()),
            [1 << n; 2]
        );
    }
    let doubled = letter_from_end(15)
        .product(&Wfa::from_words(Boolean, [("a", true), ("b", true)]).unwrap())
        .unwrap();
    let [one, two] =
        [1, 2].map(|threads| on_threads(threads, || minimal(&doubled, &limits()).unwrap()));
    assert!(one == two && one.state_count() == 1 << 16);
}

#[test]
fn the_zero_series_has_only_the_dead_state() {
    let zero = Wfa::from_transitions(Boolean, [(0, true)], [(0, "a", 0, true)], []).unwrap();
    for a in [zero.trim(), zero] {
        assert_eq!(
            [minimal, minimal_trim].map(|build| build(&a, &limits()).unwrap().state_count()),
            [1, 0]
        );
    }
}

#[test]
fn the_state_limit_holds_for_input_that_is_already_deterministic() {
    let word = Wfa::from_words(Boolean, [("abc", true)]).unwrap();
    assert!(matches!(
        minimal(&word, &Limits::default().with_states(4)),
        Err(Error::Limit {
            limit: Limit::States(4),
            ..
        })
    ));
    assert!(minimal(&word, &Limits::default().with_states(5)).is_ok());
}
