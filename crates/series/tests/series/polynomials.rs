use itertools::Itertools;
use semiring_core::{Natural, Semiring, Tropical};
use series::{Alphabet, Error, Letter, Limits, Polynomial, Wfa};
use testkit::{Sample, Scaled, Source, for_all, path_sum, residuated_semirings, words};

use crate::limits;

#[track_caller]
fn assert_terms<S: Semiring>(actual: &Polynomial<S>, expected: impl Fn(&[Letter]) -> S::Elem) {
    for word in words(actual.alphabet(), Scaled(4)) {
        assert_eq!(actual.weight(&word), expected(&word), "on {word:?}");
    }
}

#[test]
fn sums_products_and_quotients_follow_their_definitions() {
    fn property<S: Semiring>(sample: &Sample<S>, source: &mut Source) {
        let s = &sample.semiring;
        let a = source.polynomial(sample, 2);
        let b = source.polynomial(sample, 2);
        assert_terms(&a.sum(&b).unwrap(), |word| {
            s.add(&a.weight(word), &b.weight(word))
        });
        assert_terms(&a.product(&b, &limits()).unwrap(), |word| {
            s.sum(
                (0..=word.len()).map(|cut| s.mul(&a.weight(&word[..cut]), &b.weight(&word[cut..]))),
            )
        });
        assert_terms(&a.left_quotient(&b, &limits()).unwrap(), |v| {
            s.sum(
                b.terms()
                    .map(|(u, weight)| s.mul(weight, &a.weight(&[u, v].concat()))),
            )
        });
        assert_terms(&a.right_quotient(&b, &limits()).unwrap(), |u| {
            s.sum(
                b.terms()
                    .map(|(v, weight)| s.mul(&a.weight(&[u, v].concat()), weight)),
            )
        });
    }
    over_all_semirings!(12, property);
}

#[test]
fn residuals_are_meets_over_the_terms() {
    use semiring_core::Residuated;
    for sample in residuated_semirings() {
        let s = &sample.semiring;
        for_all(12, |source| {
            let a = source.polynomial(&sample, 3);
            let x = source.polynomial(&sample, 1);
            let left = a.left_residual(&x, &limits()).unwrap();
            let right = a.right_residual(&x, &limits()).unwrap();
            for word in words(a.alphabet(), Scaled(3)) {
                let meet = |join: &dyn Fn(&[Letter]) -> Vec<Letter>| {
                    x.terms().fold(s.one(), |meet, (term, c)| {
                        s.meet(&meet, &s.implies(c, &a.weight(&join(term))))
                    })
                };
                assert_eq!(
                    left.weight(&word).unwrap(),
                    meet(&|term| [term, &word].concat())
                );
                assert_eq!(
                    right.weight(&word).unwrap(),
                    meet(&|term| [&word, term].concat())
                );
            }
        });
    }
}

#[test]
fn an_acyclic_automaton_lists_the_sums_of_its_paths() {
    fn property<S: Semiring>(sample: &Sample<S>, source: &mut Source) {
        let automaton = source.acyclic(sample, 4);
        let listed = automaton.to_polynomial(&limits()).unwrap();
        assert_terms(&listed, |word| path_sum(&automaton, word));
        assert_eq!(listed.to_wfa().to_polynomial(&limits()).unwrap(), listed);
    }
    over_all_semirings!(12, property);
}

#[test]
fn endless_or_too_many_words_are_refused() {
    let cycle = Wfa::from_transitions(Tropical, [(0, 0)], [(0, "a", 0, 1)], [(0, 0)]).unwrap();
    assert!(
        matches!(cycle.to_polynomial(&limits()), Err(Error::Invalid(why)) if why.contains("cycle"))
    );
    let arcs = (0..40)
        .cartesian_product(["a", "b"])
        .map(|(q, letter)| (q, letter, q + 1, 0));
    let all = Wfa::from_transitions(Tropical, [(0, 0)], arcs, [(40, 0)]).unwrap();
    assert!(matches!(
        all.to_polynomial(&Limits::default().with_states(1000)),
        Err(Error::Limit { .. })
    ));
}

#[test]
fn a_word_is_translated_into_a_joined_alphabet() {
    let only_b = Wfa::from_words(Natural, [("b", 5)]).unwrap();
    let sum = only_b
        .sum(&Wfa::from_words(Natural, [("a", 7)]).unwrap())
        .unwrap();
    let word = only_b.alphabet().word("b").unwrap();
    let translated = only_b.alphabet().translate(&word, sum.alphabet()).unwrap();
    assert_eq!(sum.weight(&translated), Ok(5.into()));
    assert_eq!(
        sum.left_quotient(&translated, &limits()).unwrap().eval(""),
        Ok(5.into())
    );
    let unknown = only_b.alphabet().translate(&word, &Alphabet::new(["a"]));
    assert_eq!(unknown, Err(Error::UnknownLetter("b".to_owned())));
}

#[test]
fn debugging_shows_the_automaton_and_not_its_storage() {
    let letters = (0..20).map(|letter| letter.to_string()).collect_vec();
    let arcs = letters.iter().map(|letter| (0, letter.as_str(), 1, true));
    let any =
        Wfa::from_transitions(semiring_core::Boolean, [(0, true)], arcs, [(1, true)]).unwrap();
    let expected = "Wfa { semiring: Boolean, letters: 20, states: 2, initial: [(0, true)], \
                    transitions: [(0, \"0 1 2 3 4 5 6 7 and 12 more\", 1, true)], finals: [(1, true)] }";
    assert_eq!(format!("{any:?}"), expected);
}
