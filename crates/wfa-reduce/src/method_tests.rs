//! Each method for weights alone, against exhaustive search. In a whole search a quicker method
//! would hide it.

use itertools::Itertools;
use semiring_core::{Dynamic, Exact, Family, Notation, Residuated, Semiring, Value};
use series::{Limits, Wfa};
use testkit::{
    Sample, Source, assert_same_weights, check, if_finite_and_small, named, residuated,
    residuated_semirings, words,
};

use crate::budget::Budget;
use crate::incumbent::Incumbent;
use crate::portfolio::{Method, Status};
use crate::residuation::Residuation;
use crate::sparse;
use crate::weighted::{End, Image, Images, ShortWords, push_and_merge, pushed, thresholds};

/// Every subset of the states of U_A may be tried, so it must be small.
const MOST_UNIVERSAL_STATES: usize = 20;

/// Runs a test over each c-semiring, and over `min-plus`.
macro_rules! over_each_ordered_semiring {
    ($test:ident) => {
        for sample in residuated_semirings() {
            $test(&sample, &Residuation::of_c_semiring(&sample.semiring));
        }
        let costs = named("min-plus");
        $test(&costs, &Residuation::of_costs(&costs.semiring));
    };
}

fn run<S: Exact>(method: &mut dyn Method<S>, input: &Wfa<S>, steps: usize) -> Incumbent<S> {
    let mut incumbent = Incumbent::new(input.trim());
    let budget = &mut Budget::new(&Limits::default());
    for _ in 0..steps {
        if incumbent.is_settled()
            || method.step(&mut incumbent, budget).unwrap() == Status::Exhausted
        {
            break;
        }
    }
    incumbent
}

/// What the search for a smaller automaton and the search for a bound each find alone.
fn shrink_and_bound<S: Exact>(
    input: &Wfa<S>,
    order: &Residuation<S>,
) -> (Incumbent<S>, Incumbent<S>) {
    let methods = sparse::methods(order, 0).into_iter();
    let found = methods.map(|mut method| run(&mut *method, input, 8));
    found.collect_tuple().unwrap()
}

/// A small automaton of any kind, or the tree of a few short words, which has much to merge.
fn tiny<S: Exact>(sample: &Sample<S>, source: &mut Source) -> Wfa<S> {
    match source.below(4) {
        0 => source.wfa(sample, 3),
        1 => source.dwa(sample, 4).into(),
        2 => source.acyclic(sample, 6),
        _ => word_list(sample, source),
    }
}

fn word_list<S: Exact>(sample: &Sample<S>, source: &mut Source) -> Wfa<S> {
    let all = [
        "a", "b", "aa", "ab", "ac", "ba", "bb", "bc", "ca", "cb", "cc", "aab", "bab", "cab",
    ];
    Wfa::from_words(
        sample.semiring.clone(),
        all.map(|word| (word, source.weight(sample))),
    )
    .unwrap()
}

/// The fewest states of any part of U_A that has the series, if U_A is small.
fn fewest_states<S: Residuated + Exact>(input: &Wfa<S>) -> Option<usize> {
    let limits = Limits::default();
    let universal = if_finite_and_small(canonical::universal(
        input,
        &limits.clone().with_states(MOST_UNIVERSAL_STATES),
    ))?;
    let whole = universal.to_wfa(&limits).unwrap().trim();
    let has_series = |chosen: &Vec<usize>| {
        let is_chosen = whole.states().map(|state| chosen.contains(&state.index()));
        let part = whole.restricted(&is_chosen.collect_vec());
        wfa::distinguish(input, &part, &limits).unwrap().is_none()
    };
    (0..whole.state_count())
        .powerset()
        .find(has_series)
        .map(|chosen| chosen.len())
}

/// Checks the fooling set of an incumbent by its definition, on every pair of members.
fn assert_fools<S: Exact>(input: &Wfa<S>, incumbent: &Incumbent<S>) {
    let semiring = input.semiring();
    let fooling = &incumbent.fooling;
    let weight = |prefix: u32, suffix: u32| {
        let classes = fooling
            .prefixes
            .word(prefix)
            .into_iter()
            .chain(fooling.suffixes.letters_backwards(suffix));
        input
            .weight(&input.classes().word(&classes.collect_vec()))
            .unwrap()
    };
    let is_at_most = |a: &S::Elem, b: &S::Elem| semiring.add(a, b) == *b;
    for member in &fooling.members {
        assert!(
            !semiring.is_zero(&member.weight)
                && is_at_most(&member.weight, &weight(member.prefix, member.suffix))
        );
    }
    for (a, b) in fooling.members.iter().tuple_combinations() {
        let crossed = semiring.mul(&weight(a.prefix, b.suffix), &weight(b.prefix, a.suffix));
        assert!(
            !is_at_most(&semiring.mul(&a.weight, &b.weight), &crossed),
            "over {semiring:?}"
        );
    }
}

#[test]
fn the_methods_on_tables_keep_the_series_and_find_true_fooling_sets() {
    fn test<S: Exact>(sample: &Sample<S>, order: &Residuation<S>) {
        let mut saved = 0;
        let mut members = 0;
        check(24, |source| {
            let input = tiny(sample, source).trim();
            let mut methods = sparse::methods(order, input.state_count());
            methods.push(Box::new(ShortWords::new(order)));
            for mut method in methods {
                let incumbent = run(&mut *method, &input, 6);
                assert_same_weights(&incumbent.best, &input, 5);
                assert_fools(&input, &incumbent);
                saved += input.state_count() - incumbent.states();
                members += incumbent.fooling.len();
            }
        });
        assert!(saved > 0 && members > 0, "over {:?}", sample.semiring);
    }
    over_each_ordered_semiring!(test);
}

#[test]
fn the_sparse_methods_lie_on_each_side_of_the_fewest_states_and_often_meet_them() {
    let has_finite_universal =
        |sample: &Sample<_>| !matches!(&*Notation::name(&sample.semiring), "min-sum" | "viterbi");
    for sample in residuated_semirings()
        .into_iter()
        .filter(has_finite_universal)
    {
        let order = &Residuation::of_c_semiring(&sample.semiring);
        let mut gaps = Vec::new();
        check(24, |source| {
            let input = tiny(&sample, source).trim();
            let Some(fewest) = fewest_states(&input) else {
                return;
            };
            let (shrunk, bounded) = shrink_and_bound(&input, order);
            assert!(bounded.bound <= fewest && fewest <= shrunk.states());
            gaps.push((shrunk.states() - fewest, fewest - bounded.bound));
        });
        // Where weights multiply to zero, fooling sets are often too small, so less is asked of the
        // bound.
        let smallest = gaps.iter().filter(|&&(above, _)| above == 0).count();
        let tight = gaps.iter().filter(|&&(_, below)| below == 0).count();
        let holds = smallest >= 3 && 2 * smallest >= gaps.len() && 4 * tight >= gaps.len();
        assert!(holds, "{gaps:?} over {}", sample.semiring.name());
    }
}

/// Over the other costs U_A is infinite, so their series are made from tropical ones, where it can
/// be searched.
#[test]
fn the_sparse_methods_do_as_well_over_each_semiring_of_costs() {
    let sample = residuated("tropical");
    type Spelling = fn(i64) -> String;
    let spellings: [(&str, Spelling); 3] = [
        ("min-sum", |cost| format!("{cost}/3")),
        ("min-plus", |cost| format!("{cost}")),
        ("viterbi", |cost| format!("1/{}", 1 << cost)),
    ];
    let mut proven = 0;
    check(24, |source| {
        let input = tiny(&sample, source).trim();
        let Some(fewest) = fewest_states(&input) else {
            return;
        };
        for (name, spell) in spellings {
            let semiring = named(name).semiring;
            let respell = |cost: &Value| {
                semiring
                    .parse(&spell(sample.semiring.format(cost).parse().unwrap()))
                    .unwrap()
            };
            let mut costs = input.map_weights(semiring.clone(), respell);
            if name == "min-plus" {
                let lowered = costs.states().map(|state| {
                    semiring.mul(costs.final_weight(state), &semiring.parse("-5").unwrap())
                });
                costs = costs.with_finals(lowered);
            }
            let (shrunk, bounded) = shrink_and_bound(&costs, &Residuation::of_costs(&semiring));
            assert!(
                bounded.bound <= fewest && fewest <= shrunk.states(),
                "over {name}"
            );
            proven += usize::from(bounded.bound == shrunk.states());
        }
    });
    assert!(proven >= 15, "only {proven} were proven");
}

/// The distinct rows of a word list's table, each less its least cost, that are no minimum of
/// others plus constants.
fn prime_row_count(list: &Wfa<Dynamic>) -> usize {
    let all = words(list.alphabet(), 3);
    let cost = |weight: Value| list.semiring().format(&weight).parse::<i64>().ok();
    let row = |prefix: &Vec<_>| {
        let costs = all
            .iter()
            .map(|suffix| cost(list.weight(&[&prefix[..], suffix].concat()).unwrap()))
            .collect_vec();
        let least = *costs.iter().flatten().min()?;
        Some(
            costs
                .into_iter()
                .map(|cost| cost.map(|cost| cost - least))
                .collect_vec(),
        )
    };
    let rows = all.iter().filter_map(row).unique().collect_vec();
    // Whether the multiple of `other` that equals `row` in `column` costs no less anywhere.
    let reaches = |other: &[Option<i64>], row: &[Option<i64>], column: usize| {
        let (Some(from), Some(to)) = (other[column], row[column]) else {
            return false;
        };
        other
            .iter()
            .zip(row)
            .all(|(a, b)| a.is_none_or(|a| b.is_some_and(|b| a + to - from >= b)))
    };
    let is_prime = |row: &&Vec<_>| {
        let mut columns = row.iter().positions(Option::is_some);
        columns.any(|column| {
            !rows
                .iter()
                .any(|other| other != *row && reaches(other, row, column))
        })
    };
    rows.iter().filter(is_prime).count()
}

#[test]
fn the_first_sparse_step_on_a_tree_gives_the_residual_automaton() {
    let sample = named("tropical");
    let order = &Residuation::of_costs(&sample.semiring);
    check(60, |source| {
        let list = word_list(&sample, source);
        let incumbent = run(&mut *sparse::methods(order, 0).remove(0), &list, 1);
        assert_eq!(incumbent.states(), prime_row_count(&list));
    });
}

#[test]
fn pushing_and_thinning_keep_the_series() {
    fn test<S: Exact>(sample: &Sample<S>, order: &Residuation<S>) {
        let budget = &mut Budget::new(&Limits::default());
        check(24, |source| {
            let input = tiny(sample, source).trim();
            for end in [End::Start, End::Finish] {
                assert_same_weights(&pushed(&input, end, order, budget).unwrap(), &input, 5);
            }
            for step in [push_and_merge, sparse::thin] {
                let mut incumbent = Incumbent::new(input.clone());
                step(&mut incumbent, order, budget).unwrap();
                assert_same_weights(&incumbent.best, &input, 5);
            }
        });
    }
    over_each_ordered_semiring!(test);
}

#[test]
fn pushing_lets_rules_with_priorities_share_both_ends() {
    let sample = residuated("bottleneck");
    let rules = ["xxayy", "xxbyy", "xxcyy"]
        .into_iter()
        .zip(sample.weights[2..].iter().cloned());
    let mut incumbent = Incumbent::new(Wfa::from_words(sample.semiring.clone(), rules).unwrap());
    let order = &Residuation::of_c_semiring(&sample.semiring);
    push_and_merge(&mut incumbent, order, &mut Budget::new(&Limits::default())).unwrap();
    assert_eq!(incumbent.states(), "xxayy".len() + 1);
}

#[test]
fn an_image_gives_its_own_fewest_states_as_a_bound() {
    for sample in residuated_semirings() {
        let semiring = &sample.semiring;
        let mut tried = 0;
        check(16, |source| {
            let input = tiny(&sample, source).trim();
            let mut images = thresholds(&input, &Residuation::of_c_semiring(semiring));
            if semiring.family() == Family::Costs {
                images.push(Image::Support);
            }
            for image in images {
                let holds = |weight: &Value| match &image {
                    Image::Support => true,
                    Image::Threshold(level) => semiring.add(level, weight) == *weight,
                };
                let language = input.map_weights(semiring_core::Boolean, holds);
                let Some(fewest) = fewest_states(&language) else {
                    continue;
                };
                let incumbent = run(&mut Images::new(vec![image]), &input, 1000);
                assert_fools(&input, &incumbent);
                assert_eq!(incumbent.bound, fewest);
                assert!(fewest_states(&input).is_none_or(|weighted| fewest <= weighted));
                tried += 1;
            }
        });
        assert!(tried >= 3, "only {tried} images over {}", semiring.name());
    }
}
