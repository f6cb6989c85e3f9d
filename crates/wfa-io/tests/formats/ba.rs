//! The `.ba` format of RABIT and Walnut.

use testkit::{assert_same_weights, for_all, named};
use wfa_io::{Format, ReadOptions};

use crate::{assert_weights, options, read, written};

#[test]
fn missing_lists_of_states_have_their_defaults() {
    for (text, weights) in [
        ("p\nq\n0,p->r\n1,q->r\nr\n", "0=1;1=1;=0"),
        ("a,[1,2]->[3]\nb,[3]->[1,2]\n[3]\n", "a=1;ab=0;b=0"),
        ("[q]\na,[p]->[q]\nb , [q] -> [p]\n", "=1;b=1;a=0"),
    ] {
        let document = wfa_io::read(text.as_bytes(), &ReadOptions::default()).unwrap();
        assert_eq!(document.format(), Some(Format::Ba));
        assert_weights(&document, "boolean", weights);
    }
    assert_weights(&read(Format::Ba, "[p]\n"), "boolean", "=1");
    assert_weights(&read(Format::Ba, "[p]\n[q]\n"), "boolean", "=0");
}

#[test]
fn a_misplaced_or_misshapen_transition_is_refused() {
    for (text, line) in [
        ("p\na p->q\n", 2),
        ("a,p->q\nq\nb,q->p\n", 3),
        ("a,p->\n", 1),
        ("a,p->q\nb,q-\n", 2),
    ] {
        let error = wfa_io::read(text.as_bytes(), &options(Format::Ba)).unwrap_err();
        assert_eq!(error.position(), Some((line, 1)), "{error}");
    }
}

#[test]
fn another_formats_extension_is_not_overruled_in_silence() {
    let options = ReadOptions::default().with_name("rules.csv");
    let error = wfa_io::read(b"1,a->b\n", &options).unwrap_err();
    assert_eq!(error.remedy(), Some(&wfa_io::Remedy::Format));
}

#[test]
fn a_language_reads_back_even_with_no_initial_or_final_state() {
    let sample = named("boolean");
    for_all(200, |source| {
        let automaton = source.wfa(&sample, 3);
        let text = written(&automaton.clone().into(), Format::Ba).unwrap();
        let back = wfa_io::read(&text, &options(Format::Ba)).unwrap();
        assert_same_weights(back.automaton(), &automaton, 3);
    });
}
