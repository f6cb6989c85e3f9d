use itertools::Itertools;
use semiring_core::{Complex, Dynamic, Field, Gaussian, Notation, Number, Semiring, Tropical};
use series::{Builder, Limits, Wfa};
use testkit::{
    Sample, Scaled, Source, assert_same_weights, for_all, if_finite_and_small, named,
    named_semirings, residuated_semirings, words,
};
use wfa_reduce::{Proof, Verdict, reduce, reduce_dynamic, reduce_general, verify_dynamic};

use crate::assert_sound;

/// The same series with each state twice, and each transition sent to either copy.
fn doubled<S: Semiring>(original: &Wfa<S>, source: &mut Source) -> Wfa<S> {
    let mut builder = Builder::new(original.semiring().clone(), original.alphabet().clone());
    let mut either = |state: series::StateId| 2 * u32::from(state) + u32::from(source.chance(50));
    for state in original.states() {
        builder
            .add_initial(either(state), original.initial_weight(state).clone())
            .unwrap();
        for copy in [0, 1].map(|copy| 2 * u32::from(state) + copy) {
            builder
                .add_final(copy, original.final_weight(state).clone())
                .unwrap();
            for t in original.transitions_from(state) {
                builder
                    .add_transition(copy, t.letter, either(t.target), t.weight.clone())
                    .unwrap();
            }
        }
    }
    builder.build()
}

#[test]
fn no_smaller_part_of_the_universal_automaton_has_the_series() {
    let limits = Limits::default();
    for sample in residuated_semirings() {
        let mut tried = 0;
        for_all(30, |source| {
            let input: Wfa<_> = if source.chance(60) {
                source.dwa(&sample, 4).into()
            } else {
                source.wfa(&sample, 3)
            };
            let few_states = limits.clone().with_states(20);
            let Some(universal) = if_finite_and_small(canonical::universal(&input, &few_states))
            else {
                return;
            };
            let (whole, reduction) = (
                universal.to_wfa(&limits).unwrap().trim(),
                reduce(&input, &limits),
            );
            assert_sound(&input, &reduction);
            let fewest = (0..whole.state_count()).powerset().find(|chosen| {
                let part = whole.restricted(
                    &whole
                        .states()
                        .map(|q| chosen.contains(&q.index()))
                        .collect_vec(),
                );
                wfa::distinguish(&input, &part, &limits).unwrap().is_none()
            });
            let found = [reduction.automaton().state_count(), reduction.lower_bound()];
            assert_eq!(
                found,
                [fewest.unwrap().len(); 2],
                "over {}",
                sample.semiring.name()
            );
            tried += 1;
        });
        assert!(
            tried >= 3,
            "only {tried} cases over {}",
            sample.semiring.name()
        );
    }
}

#[test]
fn every_semiring_gets_back_to_the_size_before_doubling_and_verifies() {
    // A search that cannot prove its result runs until the time is up.
    let limits = Limits::default()
        .with_states(200)
        .with_time(std::time::Duration::from_millis(150));
    let mut back_to_size = 0;
    for sample in named_semirings() {
        for_all(12, |source| {
            let original = source.wfa(&sample, 3);
            let input = doubled(&original, source);
            let reduction = reduce_dynamic(&input, &limits);
            assert_same_weights(reduction.automaton(), &original, Scaled(5));
            assert!(reduction.lower_bound() <= original.state_count());
            if reduction.automaton().state_count() <= original.state_count() {
                back_to_size += 1;
            } else {
                assert!(reduction.stopped_by().is_some());
            }
            let verdict = verify_dynamic(
                &input,
                reduction.automaton(),
                Some(&reduction.certificate()),
                &Limits::default().with_states(20_000),
            );
            assert!(
                matches!(verdict, Ok(Verdict::Verified { .. })),
                "{verdict:?} over {}",
                sample.semiring.name()
            );
        });
    }
    // Nearly all cases get there. A quarter is asked for, so that a slow machine passes too.
    assert!(back_to_size >= 48, "only {back_to_size} cases");
}

/// The rank of the table of short words, by elimination.
fn rank(series: &Wfa<Dynamic>) -> usize {
    // Words shorter than the number of states span all rows and all columns.
    let short = words(series.alphabet(), series.state_count() - 1);
    let cell = |u: &[_], v: &[_]| {
        series
            .semiring()
            .embed(&series.weight(&[u, v].concat()).unwrap())
            .unwrap()
    };
    let mut rows: Vec<Vec<Gaussian>> = short
        .iter()
        .map(|u| short.iter().map(|v| cell(u, v)).collect())
        .collect();
    for column in 0..short.len() {
        let Some(at) = rows.iter().position(|row| !Complex.is_zero(&row[column])) else {
            continue;
        };
        let pivot = rows.swap_remove(at);
        for row in &mut rows {
            let factor = Complex.neg(&Complex.divide(&row[column], &pivot[column]).unwrap());
            row.iter_mut()
                .zip(&pivot)
                .for_each(|(a, b)| *a = Complex.add(a, &Complex.mul(&factor, b)));
        }
    }
    short.len() - rows.len()
}

#[test]
fn over_numbers_the_bound_is_the_rank_and_a_field_attains_it() {
    for name in ["natural", "integer", "rational", "complex"] {
        for_all(25, |source| {
            // The table has a row for each word, so more letters leave room for fewer states.
            let most = if source.alphabet().len() > 2 { 3 } else { 4 };
            let input = source.wfa(&named(name), most);
            let reduction = reduce_general(&input, &Limits::default());
            assert_sound(&input, &reduction);
            assert_eq!(reduction.lower_bound(), rank(&input));
            assert!(
                input.semiring().field().is_err() || reduction.is_proven_minimal(),
                "over {name}"
            );
            assert!(reduction.lower_bound() == 0 || reduction.proof() == Proof::Rank);
        });
    }
}

/// Two by two Boolean matrices, as four bits: idempotent, and not commutative.
#[derive(Clone, Debug, PartialEq)]
struct Relations;

impl Semiring for Relations {
    type Elem = u8;
    fn zero(&self) -> u8 {
        0
    }
    fn one(&self) -> u8 {
        0b1001
    }
    fn add(&self, a: &u8, b: &u8) -> u8 {
        a | b
    }
    fn mul(&self, a: &u8, b: &u8) -> u8 {
        let row = |bits: u8| ((bits & 1) * (b & 3)) | ((bits >> 1 & 1) * (b >> 2));
        row(a & 3) | row(a >> 2) << 2
    }
}

#[test]
fn products_keep_their_order() {
    for_all(30, |source| {
        let input = doubled(
            &source.wfa(&Sample::new(Relations, [0b0110, 0b0001, 0b1011]), 3),
            source,
        );
        let limits = Limits::default().with_time(std::time::Duration::from_millis(50));
        assert_sound(&input, &reduce_general(&input, &limits));
    });
}

#[test]
fn costs_with_no_dwa_are_merged_by_simulation_and_proven() {
    // The fewer of the a's and the b's, and a third state that is never the best.
    let loops = [
        (0, "a", 0, 1),
        (0, "b", 0, 0),
        (1, "a", 1, 0),
        (1, "b", 1, 1),
        (2, "a", 2, 2),
        (2, "b", 2, 0),
    ];
    let free = [(0, 0), (1, 0), (2, 0)];
    let input = Wfa::from_transitions(Tropical, free, loops, free).unwrap();
    let reduction = reduce(&input, &Limits::default());
    assert_sound(&input, &reduction);
    assert_eq!(
        (reduction.automaton().state_count(), reduction.lower_bound()),
        (2, 2)
    );
}

#[test]
fn costs_are_pushed_where_the_universal_automaton_is_infinite() {
    let cost = |tenths| Number::fraction(tenths, 10).unwrap();
    let costs =
        [("ab", 1), ("ac", 2), ("bb", 3), ("bc", 4)].map(|(word, tenths)| (word, cost(tenths)));
    let input = Wfa::from_words("min-sum".parse::<Dynamic>().unwrap(), costs).unwrap();
    let reduction = reduce_dynamic(&input, &Limits::default());
    assert_sound(&input, &reduction);
    assert_eq!(
        (reduction.automaton().state_count(), reduction.lower_bound()),
        (3, 3)
    );
}

#[test]
fn each_transition_of_a_small_result_is_needed() {
    let limits = Limits::default();
    for sample in ["boolean", "bottleneck", "tropical"].map(named) {
        let mut needed = 0;
        for_all(20, |source| {
            let result = reduce_dynamic(&source.dwa(&sample, 4), &limits).into_automaton();
            for dropped in result.transitions() {
                let mut builder = Builder::new(sample.semiring.clone(), result.alphabet().clone());
                for state in result.states() {
                    builder
                        .add_initial(state, result.initial_weight(state).clone())
                        .unwrap();
                    builder
                        .add_final(state, result.final_weight(state).clone())
                        .unwrap();
                }
                for t in result.transitions().filter(|t| *t != dropped) {
                    builder
                        .add_transition(t.source, t.letter, t.target, t.weight.clone())
                        .unwrap();
                }
                assert!(
                    wfa::distinguish(&result, &builder.build(), &limits)
                        .unwrap()
                        .is_some()
                );
                needed += 1;
            }
        });
        assert!(needed >= 40, "only {needed} transitions");
    }
}
