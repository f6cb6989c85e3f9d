//! What each format makes of the letter that stands for all others.

use semiring_core::{Boolean, Dynamic, Semiring};
use series::{Alphabet, Wfa};
use wfa_io::{Document, ErrorKind, Format, ReadOptions};

use crate::{assert_weights, options, written};

/// The words without `a`, `b` and `0`, of which no transition reads the last two.
fn without_some() -> Document {
    let s: Dynamic = Boolean.into();
    let arcs = [
        (0, Alphabet::WILDCARD, 0),
        (0, "a", 1),
        (2, "b", 2),
        (2, "0", 2),
    ];
    let arcs = arcs.map(|(from, name, to)| (from, name, to, s.one()));
    let automaton = Wfa::from_transitions(s.clone(), [(0, s.one())], arcs, [(0, s.one())]);
    automaton.unwrap().trim().into()
}

#[test]
fn every_format_keeps_the_letters_that_the_wildcard_excludes() {
    let formats = [
        Format::Wfa,
        Format::Att,
        Format::Fst,
        Format::Mata,
        Format::Ba,
        Format::Daut,
        Format::Dot,
        Format::Expr,
    ];
    for format in formats {
        let bytes = written(&without_some(), format).unwrap();
        // The letters of another input must not be taken from the wildcard either.
        for options in [
            options(format),
            options(format).with_alphabet(Alphabet::new(["y"])),
        ] {
            assert_weights(
                &wfa_io::read(&bytes, &options).unwrap(),
                "boolean",
                "xy=1;a=0;xb=0;0=0",
            );
        }
    }
    let text = written(&without_some(), Format::Grammar).unwrap();
    let grammar = wfa_io::read_grammar(&text, &ReadOptions::default()).unwrap();
    let accepts = |word| {
        grammar
            .semiring()
            .is_one(&grammar.eval(word, &Default::default()).unwrap())
    };
    assert!(accepts("xy") && !accepts("a") && !accepts("xb"));
}

#[test]
fn a_format_whose_tools_have_no_wildcard_says_so() {
    let notes = |format| without_some().write(format, &Default::default(), &mut Vec::new());
    assert_eq!(notes(Format::Att).unwrap(), []);
    assert!(
        notes(Format::Fst).unwrap()[0]
            .to_string()
            .contains("take it for one letter")
    );
    assert_eq!(notes(Format::Words).unwrap_err().kind(), ErrorKind::Limit);
}

#[test]
fn a_picture_names_the_letters_that_are_not_read() {
    let picture = String::from_utf8(written(&without_some(), Format::Svg).unwrap()).unwrap();
    assert!(picture.contains(">all but 0, a, b<"), "{picture}");
}

#[test]
fn a_spelled_expression_names_the_letters_that_are_not_read() {
    let expression = without_some()
        .automaton()
        .to_expression(&Default::default())
        .unwrap();
    let back = crate::read(Format::Expr, &wfa_io::spell_expression(&expression));
    assert_weights(&back, "boolean", "xy=1;a=0");
}
