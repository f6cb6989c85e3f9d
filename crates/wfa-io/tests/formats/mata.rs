//! The corners of Mata's format, as its own parser reads them.

use wfa_io::{ErrorKind, Format};

use crate::{assert_weights, options, read, written};

fn refusal(text: &str) -> String {
    let error = wfa_io::read(text.as_bytes(), &options(Format::Mata)).unwrap_err();
    assert!(
        error.kind() == ErrorKind::Unsupported && error.position().is_some(),
        "{error}"
    );
    error.to_string()
}

#[test]
fn the_empty_word_is_matched_by_meaning() {
    for label in ["a0 & a1", "(a1&a0)", "!(!a0 | !a1)"] {
        let text = format!(
            "@NFA-bits\n%Epsilon a0 & a1\n%Initial q0\n%Final q2\nq0 {label} q1\nq1 !a0 q2\n"
        );
        let document = read(Format::Mata, &text);
        assert_weights(&document, "boolean", "00=1;01=1;10=0;11 00=0");
        assert_eq!(document.notes(), [""; 0]);
    }
}

#[test]
fn a_name_that_only_marks_the_empty_word_is_no_variable() {
    let text = "@NFA-bits\n%Epsilon e\n%Initial q0\n%Final q2\nq0 (e) q1\nq1 f & !a q2\n";
    let document = read(Format::Mata, text);
    assert_weights(&document, "boolean", "01=1;11=0");
    assert_eq!(document.notes(), [""; 0]);
}

#[test]
fn a_label_that_is_partly_the_empty_word_gets_a_note() {
    let document = read(
        Format::Mata,
        "@NFA-bits\n%Epsilon a0 & a1\n%Initial q0\n%Final q1\nq0 a0 q1\n",
    );
    assert_weights(&document, "boolean", "11=1;10=1;=0");
    assert!(document.notes()[0].contains("only a part"));
}

#[test]
fn a_key_counts_by_how_it_starts_and_an_unknown_one_is_noted() {
    let document = read(
        Format::Mata,
        "@NFA-explicit\n%Initials q0\n%FinalStates q1\n%Name x\nq0 a q1\n",
    );
    assert_weights(&document, "boolean", "a=1;=0");
    assert_eq!(document.notes(), [""; 0]);
    let unknown = read(
        Format::Mata,
        "@NFA-explicit\n%Initial q0\n%Accepting q1\nq0 a q1\n",
    );
    assert!(unknown.notes()[0].contains("`%Accepting`"));
}

#[test]
fn an_explicit_symbol_may_be_joined_to_its_target() {
    for line in [
        "q0 a & q1",
        "q0 a&q1",
        "q0 a& q1",
        "q0 a &q1",
        "q0 (a) & q1",
        "q0 \"a\" & q1",
    ] {
        let text = format!("@NFA-explicit\n%Initial q0\n%Final q1\n{line}\n");
        assert_weights(&read(Format::Mata, &text), "boolean", "a=1;=0");
    }
    assert!(refusal("@NFA-explicit\nq0 (a | b) & q1\n").contains("one symbol"));
}

#[test]
fn a_state_may_be_called_true() {
    for finals in ["true", "true | t", "!s & !false"] {
        let text = format!("@NFA-explicit\n%Initial s\n%Final {finals}\ns a true\ns b false\n");
        assert_weights(&read(Format::Mata, &text), "boolean", "a=1;b=0;=0");
    }
    let constant = "@NFA-explicit\n%Initial q0\n%Final true\nq0 a q1\n";
    assert_weights(&read(Format::Mata, constant), "boolean", "a=1;=1");
}

#[test]
fn a_set_of_states_that_mata_reads_otherwise_gets_a_note() {
    assert!(
        read(Format::Mata, "@NFA-explicit\n%Initial q0 & q1\n").notes()[0]
            .contains("every state that it names")
    );
    assert_eq!(
        read(
            Format::Mata,
            "@NFA-explicit\n%Initial q0 | q1\n%Final !q0 & !q1\n"
        )
        .notes(),
        [""; 0]
    );
}

#[test]
fn a_state_or_a_subformula_is_never_taken_for_a_variable() {
    assert!(refusal("@NFA-bits\nq0 a0 & q1 | a1 & q2\n").contains("`q1` is a state"));
    assert!(
        refusal("@NFA-bits\n%States-enum s t u\ns a0 & t | a1 & u\n").contains("`t` is a state")
    );
    assert!(refusal("@NFA-bits\nq0 a0 & n1 q1\n").contains("subformulas"));
}

#[test]
fn variables_that_mata_would_not_know_are_declared() {
    for (variables, formula, key) in [
        ("x y", "x & !y", "%Alphabet-auto\n"),
        ("q1 x", "q1 & !x", "%Alphabet-enum x q1\n"),
        ("true", "\\\"true\\\"", "%Alphabet-auto\n"),
    ] {
        let document = read(
            Format::Wfa,
            &format!("@WFA\n%Bits {variables}\n%Initial q0\nq0 \"{formula}\" q1\n"),
        );
        let text = String::from_utf8(written(&document, Format::Mata).unwrap()).unwrap();
        assert!(text.contains(key), "{text}");
        assert_eq!(read(Format::Mata, &text).automaton(), document.automaton());
    }
}

#[test]
fn an_empty_file_is_called_empty() {
    let error = wfa_io::read(b"", &options(Format::Mata)).unwrap_err();
    assert!(error.to_string().contains("is empty"), "{error}");
}
