//! Files over all of Unicode and over many bits, whose letters are never listed.

use itertools::Itertools;
use series::{Alphabet, Limit, Limits};
use testkit::{Source, check};
use wfa_io::{Document, Format, ReadOptions, WriteOptions};

use crate::{assert_weights, options, read, written};

fn text_of(document: &Document, format: Format) -> String {
    String::from_utf8(written(document, format).unwrap()).unwrap()
}

/// A random formula on five variables, with its truth table as the bits of a number.
fn formula(source: &mut Source, depth: usize) -> (String, u32) {
    if depth == 0 || source.chance(15) {
        let number = source.below(5);
        let models = (0..32).filter(|letter| letter >> (4 - number) & 1 == 1);
        return match source.below(12) {
            0 => ("\\true".into(), !0),
            1 => ("\\false".into(), 0),
            _ => (format!("a{number}"), models.map(|letter| 1 << letter).sum()),
        };
    }
    let (a, of_a) = formula(source, depth - 1);
    let (b, of_b) = formula(source, depth - 1);
    let (c, of_c) = formula(source, 0);
    match source.below(4) {
        0 => (format!("!({a})"), !of_a),
        1 => (format!("({a}) & ({b})"), of_a & of_b),
        2 => (format!("({a})|!{c}&({b})"), of_a | (!of_c & of_b)),
        _ => (format!("!{c} & ({a}) | ({b})"), (!of_c & of_a) | of_b),
    }
}

#[test]
fn formulas_hold_on_the_letters_of_their_truth_tables() {
    check(150, |source| {
        let formulas = (0..4).map(|_| formula(source, 3)).collect_vec();
        let lines = formulas
            .iter()
            .zip(1..)
            .map(|((text, _), target)| format!("q0 {text} q{target}\n"))
            .join("");
        let text = format!("@NFA-bits\n%Alphabet-enum a0 a1 a2 a3 a4\n{lines}");
        let document = read(Format::Mata, &text);
        let automaton = document.automaton();
        let mut tables = [0; 4];
        for transition in automaton.transitions() {
            tables[transition.target.index() - 1] |= 1_u32 << transition.letter.index();
        }
        assert!(
            tables.iter().eq(formulas.iter().map(|(_, table)| table)),
            "{text}"
        );
        let back = read(Format::Wfa, &text_of(&document, Format::Wfa));
        assert_eq!(back.automaton(), automaton);
    });
}

#[test]
fn a_formula_names_the_states_that_satisfy_it_alone() {
    check(150, |source| {
        let (text, table) = formula(source, 3);
        let file = format!("@NFA-explicit\n%States-enum a0 a1 a2 a3 a4\n%Final ({text})\n");
        let document = read(Format::Mata, &file);
        let finals = document
            .automaton()
            .final_states()
            .map(|(state, _)| state.index());
        assert!(
            finals.eq((0..5).filter(|number| table >> (16 >> number) & 1 == 1)),
            "{text}"
        );
    });
}

fn one_transition(formula: &str) -> String {
    format!("@NFA-bits\n%Initial q0\n%Final q1\nq0 ({formula}) q1\n")
}

#[test]
fn two_hundred_variables_are_read_and_written_as_formulas() {
    let text = one_transition(&(0..200).map(|number| format!("a{number}")).join(" | "));
    let document = read(Format::Mata, &text);
    let zeros = "0".repeat(199);
    assert_weights(
        &document,
        "boolean",
        &format!("{zeros}0=0;{zeros}1=1;1{zeros}=1"),
    );
    assert_eq!(text_of(&document, Format::Mata), text);
    assert!(text_of(&document, Format::Svg).contains("a0 | a1"));
    for format in [
        Format::Att,
        Format::Fst,
        Format::Daut,
        Format::Dot,
        Format::Expr,
        Format::Words,
        Format::Grammar,
    ] {
        let error = written(&document, format).unwrap_err();
        assert_eq!(
            (error.kind(), error.limit()),
            (wfa_io::ErrorKind::Limit, None)
        );
        assert!(error.to_string().contains("`mata` or `wfa`"), "{error}");
    }
}

#[test]
fn a_few_letters_of_many_bits_can_be_listed() {
    let document = read(
        Format::Mata,
        &one_transition(&(1..40).map(|number| format!("a{number}")).join(" & "))
            .replace("(a1 ", "((a0 | !a0) & a1 "),
    );
    let ones = "1".repeat(39);
    for format in [
        Format::Att,
        Format::Fst,
        Format::Daut,
        Format::Expr,
        Format::Words,
    ] {
        let back = wfa_io::read(&written(&document, format).unwrap(), &options(format)).unwrap();
        assert_weights(&back, "boolean", &format!("0{ones}=1;1{ones}=1"));
        assert_eq!(back.automaton().transition_count(), 2, "{format}");
        let (ours, theirs) = document.automaton().aligned(back.automaton()).unwrap();
        assert_eq!(
            (ours.alphabet(), theirs.transition_count()),
            (document.automaton().alphabet(), 2)
        );
    }
}

#[test]
fn formulas_that_explode_reach_the_memory_limit() {
    let limits = Limits::default().with_memory(1 << 20);
    let is_memory = |error: wfa_io::Error| matches!(error.limit(), Some(Limit::Memory(_)));
    let reading = ReadOptions::default().with_limits(limits.clone());
    let independent = (0..30).map(|n| format!("q0 a{n} q{n}\n")).join("");
    let chained = (0..30).map(|n| format!("q0 a{n} & a30 q{n}\n")).join("");
    // The two halves of each pair are far apart in the order of the variables.
    let pairs = (10..40).map(|n| format!("a{n} & b{n}")).join(" | ");
    for body in [independent, chained, format!("q0 {pairs} q1\n")] {
        assert!(is_memory(
            wfa_io::read(format!("@NFA-bits\n{body}").as_bytes(), &reading).unwrap_err()
        ));
    }
    // The diagram of this formula is small, but its expansion is not.
    let neighbours = (10..90).map(|n| format!("(a{n} | a{})", n + 1)).join(" & ");
    let document = wfa_io::read(one_transition(&neighbours).as_bytes(), &reading).unwrap();
    let writing = WriteOptions::default().with_limits(limits);
    assert!(is_memory(
        document
            .write(Format::Mata, &writing, &mut Vec::new())
            .unwrap_err()
    ));
}

#[test]
fn a_long_formula_of_independent_parts_is_written_by_its_parts() {
    let clauses = (10..50).map(|n| format!("(a{n}x | !a{n}y)")).join(" & ");
    let cubes = (10..50).map(|n| format!("aa{n}x & aa{n}y")).join(" | ");
    for formula in [
        format!("{clauses} & ({cubes})"),
        format!("{clauses} | {cubes}"),
    ] {
        let text = one_transition(&formula);
        assert_eq!(text_of(&read(Format::Mata, &text), Format::Mata), text);
    }
    check(40, |source| {
        let mut part = |number: usize| {
            formula(source, 3)
                .0
                .replace('a', "#")
                .replace("f#lse", "false")
                .replace('#', &format!("a{number}_"))
        };
        let random = format!(
            "(({}) & ({}) | ({})) & {clauses}",
            part(1),
            part(2),
            part(3)
        );
        let document = read(Format::Mata, &one_transition(&random));
        let back = read(Format::Wfa, &text_of(&document, Format::Wfa));
        assert_eq!(back.automaton(), document.automaton());
    });
}

const RANGES: &str = include_str!("../samples/ranges.wfa");

#[test]
fn only_a_large_alphabet_is_written_in_version_2() {
    let document = read(Format::Wfa, RANGES);
    let text = text_of(&document, Format::Wfa);
    assert!(text.starts_with("@WFA\n%Version 2\n") && text.len() < 2 * RANGES.len());
    assert_eq!(read(Format::Wfa, &text).automaton(), document.automaton());

    let small = read(
        Format::Wfa,
        "@WFA\n%Version 2\n%Characters [\\u{100}-\\u{500}]\nq0 [\\u{100}-\\u{400}] q1\n",
    );
    let text = text_of(&small, Format::Wfa);
    assert!(!text.contains("%Version") && !text.contains('['));
    assert_eq!(read(Format::Wfa, &text).automaton(), small.automaton());
}

#[test]
fn a_letter_that_looks_like_a_set_stays_a_letter() {
    let document = read(
        Format::Wfa,
        "@WFA\n%Characters [\\u{0}-\\u{10ffff}]\nq0 [a-z] q1\nq0 [ q2\n",
    );
    let widened = document
        .automaton()
        .widen(&Alphabet::new(["[a-z]"]))
        .unwrap();
    let back = read(Format::Wfa, &text_of(&widened.clone().into(), Format::Wfa));
    assert_eq!(back.automaton(), &widened);
}

#[test]
fn a_bad_set_is_refused_where_it_stands() {
    for (label, cause) in [
        ("[z-a]", "not a set"),
        ("[^a]", "not a set"),
        ("[\\u{d800}]", "not a set"),
        ("[a-", "not a set"),
        ("[A-z]", "not in the declared alphabet"),
        ("if", "not in the declared alphabet"),
    ] {
        let text = format!("@WFA\n%Characters [a-z]\nq0 {label} q1\n");
        let error = wfa_io::read(text.as_bytes(), &ReadOptions::default()).unwrap_err();
        assert!(
            error.to_string().contains(cause) && error.position() == Some((3, 4)),
            "{error}"
        );
    }
}

#[test]
fn a_picture_shows_ranges_by_their_ends() {
    let picture = text_of(&read(Format::Wfa, RANGES), Format::Svg);
    assert!(
        picture.contains("0–9, a–z") && picture.len() < 10_000,
        "{picture}"
    );
}
