//! False properties must shrink to their known smallest counterexamples.

use std::collections::HashSet;
use std::panic::{self, AssertUnwindSafe};

use quickcheck::{Arbitrary, Gen, QuickCheck};
use residua_testkit::{
    Blueprint, Length, Scaled, Shape, Source, check, for_all, for_enough, named, named_semirings,
    qubit,
};
use semiring_core::{Notation, Semiring};
use series::{Alphabet, Dwa};

const CASES: u64 = 100;

fn panic_message(run: impl FnOnce()) -> String {
    let payload = panic::catch_unwind(AssertUnwindSafe(run)).expect_err("the property is false");
    *payload.downcast().unwrap()
}

/// The shrunk inputs, one to a line, from the message of a property that fails.
fn counterexample(run: impl FnOnce()) -> Vec<String> {
    let message = panic_message(run);
    let inputs = message
        .lines()
        .skip(1)
        .map_while(|line| line.strip_prefix("  "));
    inputs.map(str::to_owned).collect()
}

/// As [`counterexample`], for a failure that needs one letter only. That letter is shown as `_`.
fn one_letter_counterexample(property: impl FnMut(&mut Source)) -> Vec<String> {
    let lines = counterexample(|| for_all(CASES, property));
    let letter = lines[0].strip_prefix("alphabet: ").unwrap();
    assert_eq!(letter.len(), 1, "{lines:?}");
    let masked = |line: &String| line.replace(&format!(" {letter} "), " _ ");
    lines[1..].iter().map(masked).collect()
}

#[test]
fn a_cycle_shrinks_to_one_loop_over_every_named_semiring() {
    for sample in named_semirings() {
        let found =
            one_letter_counterexample(|source| assert!(source.wfa(&sample, 5).is_acyclic()));
        let one = sample.semiring.format(&sample.semiring.one());
        let expected =
            format!("automaton: states: 1, initial: [], transitions: [q0 _ q0 <{one}>], final: []");
        assert_eq!(found[1..], [expected]);
    }
}

#[test]
fn a_semiring_with_no_name_shrinks_too() {
    let sample = qubit();
    let found = one_letter_counterexample(|source| assert!(source.wfa(&sample, 5).is_acyclic()));
    let one = sample.semiring.one();
    let expected =
        format!("automaton: states: 1, initial: [], transitions: [q0 _ q0 <{one:?}>], final: []");
    assert_eq!(found[1..], [expected]);
}

#[test]
fn a_weight_shrinks_to_the_first_that_fails() {
    let sample = named("tropical");
    let found = one_letter_counterexample(|source| {
        let dwa = source.dwa(&sample, 5);
        let is_cheap = |state| sample.weights[..3].contains(dwa.final_weight(state));
        assert!(dwa.states().all(is_cheap));
    });
    let automaton = "automaton: states: 1, initial: [q0 <0>], transitions: [], final: [q0 <2>]";
    assert_eq!(found, ["semiring: tropical", automaton]);
}

#[test]
fn a_false_law_shrinks_in_all_its_operands() {
    let sample = named("natural");
    let found = one_letter_counterexample(|source| {
        let a = source.wfa(&sample, 4);
        let b = source.wfa(&sample, 4);
        let scalar = source.scalar(&sample);
        let sum = a.scale_left(&scalar).unwrap().sum(&b).unwrap();
        assert_eq!(sum.constant_term(), b.constant_term());
    });
    let expected = [
        "semiring: natural",
        "automaton: states: 1, initial: [q0 <1>], transitions: [], final: [q0 <1>]",
        "automaton: states: 1, initial: [], transitions: [], final: []",
        "scalar: <1>",
    ];
    assert_eq!(found, expected);
}

#[test]
fn words_and_polynomials_shrink() {
    let sample = named("natural");
    let found = counterexample(|| {
        check(CASES, |source| {
            let b = source.alphabet().letter("b").unwrap();
            let polynomial = source.polynomial(&sample, 4);
            let word = source.word(4);
            assert!(!word.contains(&b) || polynomial.terms().all(|term| !term.0.contains(&b)));
        })
    });
    assert_eq!(found[1..], [r#"polynomial: ["b" <1>]"#, r#"word: "b""#]);
}

#[test]
fn two_alphabets_shrink_to_a_letter_each() {
    let sample = named("boolean");
    let found = counterexample(|| {
        for_all(CASES, |source| {
            let left = source.wfa(&sample, 3);
            source.change_alphabet();
            let right = source.wfa(&sample, 3);
            assert_eq!(left.alphabet(), right.alphabet());
        })
    });
    let alphabets = found
        .iter()
        .filter_map(|line| line.strip_prefix("alphabet: "));
    let distinct: HashSet<_> = alphabets.collect();
    assert_eq!(distinct.len(), 2);
    assert!(
        distinct.iter().all(|letters| letters.len() == 1),
        "{found:?}"
    );
}

#[test]
fn shrinking_does_not_slip_to_another_failure() {
    let sample = named("boolean");
    let message = panic_message(|| {
        let mut has_failed = false;
        for_all(CASES, |source| {
            let states = source.wfa(&sample, 5).state_count();
            assert!(!has_failed || states > 1, "the other failure");
            has_failed |= states > 2;
            assert!(states <= 2, "the first failure");
        })
    });
    assert!(message.contains("states: 3,"), "{message}");
    assert!(message.ends_with("the first failure"), "{message}");
}

#[test]
fn quickchecks_own_runner_shrinks_a_blueprint() {
    fn general_automata_have_no_cycle(blueprint: Blueprint) -> bool {
        blueprint.shape() != Shape::General || blueprint.over(&named("boolean")).is_acyclic()
    }
    let message = panic_message(|| {
        let mut runner = QuickCheck::new().rng(Gen::from_size_and_seed(5, 0));
        runner.quickcheck(general_automata_have_no_cycle as fn(_) -> _);
    });
    let is_one_loop = |letter| {
        message.contains(&format!(
            "letters: {letter}, states: 1, initial: [], transitions: [q0 {letter} q0 <#1>], final: []"
        ))
    };
    assert!("abcd".chars().any(is_one_loop), "{message}");
}

#[test]
fn each_shrinking_step_keeps_the_shape() {
    let sample = named("tropical");
    let mut steps = 0;
    check(CASES, |source| {
        let blueprint: Blueprint = source.any();
        for smaller in blueprint.shrink() {
            assert_ne!(smaller, blueprint);
            let automaton = smaller.over(&sample);
            assert!(automaton.state_count() > 0 && !automaton.alphabet().is_empty());
            match blueprint.shape() {
                Shape::General => {}
                Shape::Acyclic => assert!(automaton.is_acyclic()),
                Shape::Sequential => assert!(automaton.is_deterministic()),
                Shape::Dwa => assert!(Dwa::try_from(automaton).is_ok()),
            }
            steps += 1;
        }
    });
    assert!(steps >= 10 * CASES, "only {steps} steps");
}

#[test]
fn a_run_sees_each_size_of_alphabet_alike_letters_and_differing_alphabets() {
    let sample = named("tropical");
    let mut sizes = HashSet::new();
    let mut alike = 0;
    let mut differing = 0;
    for_all(CASES, |source| {
        let automaton = source.wfa(&sample, 4);
        let letters = automaton.alphabet().len();
        sizes.insert(letters);
        // Small automata have alike letters by chance.
        if automaton.state_count() > 2 && automaton.letter_classes().len() < letters {
            alike += 1;
        }
        source.change_alphabet();
        differing += u64::from(source.alphabet() != *automaton.alphabet());
    });
    assert_eq!(sizes, HashSet::from([1, 2, 3, 4]));
    assert!((CASES / 10..CASES / 2).contains(&alike), "{alike}");
    assert!((CASES / 3..CASES).contains(&differing), "{differing}");
}

#[test]
fn runs_are_repeatable() {
    let run = || {
        let mut drawn = Vec::new();
        for_all(CASES, |source| drawn.push(source.wfa(&named("natural"), 4)));
        drawn
    };
    assert_eq!(run(), run());
}

#[test]
fn skipped_cases_are_replaced_and_too_many_fail_the_test() {
    let mut checked = 0;
    for_enough(10, |source| {
        if source.chance(70) {
            return None;
        }
        checked += 1;
        Some(())
    });
    assert_eq!(checked, 10);
    let message = panic_message(|| for_enough(10, |_| None));
    assert_eq!(
        message,
        "only 0 of 200 cases were checked, and 10 are needed"
    );
}

#[test]
fn scaled_lengths_fall_as_the_alphabet_grows() {
    let alphabets = ["a", "ab", "abc", "abcd"].map(|letters| Alphabet::new(letters.chars()));
    let lengths = |scaled: Scaled| alphabets.each_ref().map(|alphabet| scaled.over(alphabet));
    assert_eq!(lengths(Scaled(2)), [2, 2, 2, 2]);
    assert_eq!(lengths(Scaled(5)), [5, 5, 4, 3]);
}
