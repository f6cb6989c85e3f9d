//! Two inputs in one semiring.

use semiring_core::{Notation, Semiring};
use wfa_io::{Document, ErrorKind, Format, ReadOptions};

use crate::{assert_weights, options, read};

#[test]
fn widening_keeps_the_weight_of_every_word() {
    let samples = testkit::named_semirings();
    let mut proper = Vec::new();
    for sample in &samples {
        for wider in samples.iter().map(|other| &other.semiring) {
            let own = &sample.semiring;
            let is_boolean = own.name() == "boolean";
            let any = testkit::Source::new(0).wfa(sample, 1);
            if Document::from(any).widen(wider).is_err() {
                assert_ne!(own, wider);
                continue;
            }
            if own != wider && !is_boolean {
                proper.push(format!("{} in {}", own.name(), wider.name()));
            }
            testkit::check(5, |source| {
                let automaton = source.wfa(sample, 3);
                let widened = Document::from(automaton.clone()).widen(wider).unwrap();
                for word in testkit::words(automaton.alphabet(), 3) {
                    let expected = match &*own.format(&testkit::path_sum(&automaton, &word)) {
                        "0" if is_boolean => wider.zero(),
                        "1" if is_boolean => wider.one(),
                        text => wider.parse(text).unwrap(),
                    };
                    assert_eq!(testkit::path_sum(widened.automaton(), &word), expected);
                }
            });
        }
    }
    proper.sort();
    assert_eq!(
        proper,
        [
            "integer in complex",
            "integer in rational",
            "min-sum in min-plus",
            "natural in complex",
            "natural in integer",
            "natural in natural-inf",
            "natural in rational",
            "rational in complex",
            "tropical in min-plus",
            "tropical in min-sum",
        ]
    );
}

#[test]
fn unifying_takes_the_wider_semiring_and_keeps_names() {
    let over = |name: &str| {
        read(
            Format::Wfa,
            &format!("@WFA\n%Semiring {name}\n%Initial p\n%Final p=2\n"),
        )
    };
    for (first, second) in [("natural", "complex"), ("complex", "natural")] {
        let (first, second) = wfa_io::unify(&over(first), &over(second)).unwrap();
        for document in [first, second] {
            assert_weights(&document, "complex", "=2");
            assert_eq!(document.state_name(0.into()), "p");
        }
    }
    let error = wfa_io::unify(&over("natural-inf"), &over("integer")).unwrap_err();
    assert_eq!(error.kind(), ErrorKind::Unsupported);
}

#[test]
fn an_input_takes_the_semiring_and_letters_that_it_lacks_from_the_other() {
    let named = (
        &b"@WFA\n%Semiring complex\n%Alphabet a b\n"[..],
        &ReadOptions::default(),
    );
    // The first can be read alone, as costs, and the second cannot.
    for (text, weights) in [("<2>[^a] + <3>[^a]", "b=5;a=0"), ("<i>[^a]", "b=i;a=0")] {
        let unnamed = (text.as_bytes(), &options(Format::Expr));
        assert_weights(
            &wfa_io::read_pair(named, unnamed).unwrap().1,
            "complex",
            weights,
        );
        assert_weights(
            &wfa_io::read_pair(unnamed, named).unwrap().0,
            "complex",
            weights,
        );
    }
}
