//! The wildcard against the same automata with every letter of a small universe listed.

use itertools::Itertools;
use semiring_core::{Boolean, Natural, NaturalInf, Number, Semiring, Tropical};
use series::{Alphabet, Error, Grammar, Polynomial, Wfa};
use testkit::{Source, check};

use crate::limits;

const ANY: &str = Alphabet::WILDCARD;
/// No automaton lists the last of these, so the wildcard always has one to stand for.
const UNIVERSE: [&str; 4] = ["a", "b", "c", "q"];

/// A random automaton that may have the wildcard, and its expansion over [`UNIVERSE`].
fn with_expansion(source: &mut Source) -> [Wfa<Tropical>; 2] {
    let names = ["a", "b", "c", ANY]
        .into_iter()
        .filter(|_| source.chance(60))
        .collect_vec();
    let mut arcs = Vec::new();
    for (from, &name, to) in itertools::iproduct!(0..3, &names, 0..3) {
        if source.chance(25) {
            arcs.push((from, name, to, source.below(3) as i32));
        }
    }
    let is_meant =
        |name: &str, letter: &str| name == letter || (name == ANY && !names.contains(&letter));
    let expanded = itertools::iproduct!(&arcs, UNIVERSE)
        .filter(|(arc, letter)| is_meant(arc.1, letter))
        .map(|(&(from, _, to, weight), letter)| (from, letter, to, weight))
        .collect_vec();
    let last = source.below(3) as u32;
    // An unreached state lists the letters, since a plain widening would add them to the wildcard.
    [(arcs, &names[..]), (expanded, &UNIVERSE[..])].map(|(arcs, listed)| {
        let loops = listed.iter().map(|&name| (3, name, 3, 0));
        Wfa::from_transitions(
            Tropical,
            [(0, 0)],
            arcs.into_iter().chain(loops),
            [(last, 0)],
        )
        .unwrap()
    })
}

fn texts() -> impl Iterator<Item = String> {
    let of_length = |length| std::iter::repeat_n(UNIVERSE, length).multi_cartesian_product();
    (0..4).flat_map(of_length).map(|word| word.concat())
}

fn weight_of(result: Result<Number, Error>) -> Number {
    match result {
        Err(Error::UnknownLetter(_)) => Tropical.zero(),
        weight => weight.unwrap(),
    }
}

#[test]
fn operations_agree_with_those_on_the_expansions() {
    type Operation = fn(&Wfa<Tropical>, &Wfa<Tropical>) -> Result<Wfa<Tropical>, Error>;
    let operations: [Operation; 4] = [
        |a, b| a.sum(b),
        |a, b| a.product(b),
        |a, b| a.left_quotient(b, &limits()),
        |a, b| a.right_quotient(b, &limits()),
    ];
    check(100, |source| {
        let [first, first_expanded] = with_expansion(source);
        let [second, second_expanded] = with_expansion(source);
        for operation in operations {
            let actual = operation(&first, &second).unwrap();
            let expected = operation(&first_expanded, &second_expanded).unwrap();
            for text in texts() {
                assert_eq!(
                    weight_of(actual.eval(&text)),
                    expected.eval(&text).unwrap(),
                    "on {text:?}"
                );
            }
        }
    });
}

#[test]
fn a_grammars_quotient_agrees_with_that_of_its_expansion() {
    let rule = format!("{ANY} S a");
    let grammar = Grammar::from_rules(Tropical, [("S", &*rule, 1), ("S", "", 0)]).unwrap();
    let rules = [
        ("S", "b S a", 1),
        ("S", "c S a", 1),
        ("S", "q S a", 1),
        ("S", "", 0),
    ];
    let expanded = Grammar::from_rules(Tropical, rules).unwrap();
    check(12, |source| {
        let [by, by_expanded] = with_expansion(source);
        for quotient in [Grammar::left_quotient, Grammar::right_quotient] {
            let actual = quotient(&grammar, &by, &limits()).unwrap();
            let expected = quotient(&expanded, &by_expanded, &limits()).unwrap();
            for text in texts().filter(|text| text.len() < 3) {
                assert_eq!(
                    actual.eval(&text, &limits()),
                    expected.eval(&text, &limits()),
                    "on {text:?}"
                );
            }
        }
    });
}

fn any_letter<S: Semiring<Elem = Number>>(s: S) -> Wfa<S> {
    Wfa::from_transitions(s, [(0, 1)], [(0, ANY, 1, 1)], [(1, 1)]).unwrap()
}

#[test]
fn a_sum_over_the_wildcard_has_infinitely_many_terms_but_a_word_has_one_letter() {
    let counts = any_letter(Natural);
    assert_eq!(
        counts.left_quotient(&counts, &limits()),
        Err(Error::Diverges)
    );
    assert_eq!(
        counts.right_quotient(&counts, &limits()),
        Err(Error::Diverges)
    );
    assert_eq!(
        counts
            .left_quotient("z", &limits())
            .unwrap()
            .eval("")
            .unwrap(),
        1.into()
    );
    let complete = any_letter(NaturalInf);
    assert_eq!(
        complete
            .left_quotient(&complete, &limits())
            .unwrap()
            .eval(""),
        Ok(Number::INFINITY)
    );
    let grammar = Grammar::from_rules(NaturalInf, [("S", ANY, 1)]).unwrap();
    assert_eq!(
        grammar
            .left_quotient(&complete, &limits())
            .unwrap()
            .eval("", &limits()),
        Ok(Number::INFINITY)
    );
}

#[test]
fn a_residual_by_the_wildcard_covers_the_letters_that_only_the_dividend_lists() {
    let arcs = [(0, ANY, 1, true), (0, "a", 2, true)];
    let all_but_a = Wfa::from_transitions(Boolean, [(0, true)], arcs, [(1, true)]).unwrap();
    let alphabet = Alphabet::new([ANY]);
    let any = Polynomial::new(
        Boolean,
        alphabet.clone(),
        [(alphabet.letters().collect(), true)],
    )
    .unwrap();
    assert!(!all_but_a.left_residual_weight(&any, &[]).unwrap());
    assert!(
        !all_but_a
            .left_residual(&any, &limits())
            .unwrap()
            .eval("")
            .unwrap()
    );
}

#[test]
fn the_wildcard_is_spelled_as_a_letter_that_it_stands_for() {
    let alphabet = Alphabet::new([ANY, "x", "a"]);
    let word = alphabet.word("a?x").unwrap();
    assert_eq!(alphabet.spell(&word), "ayx");
    assert_eq!(alphabet.word(&format!("a {ANY} x")).unwrap(), word);
}

#[test]
fn text_is_cut_into_the_longest_names_and_other_characters() {
    let alphabet = Alphabet::new([ANY, "+P", "+Pl", "a"]);
    let word = alphabet.word("éa+Pl+Pq +").unwrap();
    assert_eq!(alphabet.spell(&word), "x a +Pl +P x x");
}
