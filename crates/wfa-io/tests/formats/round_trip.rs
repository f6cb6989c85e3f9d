//! Writing and then reading gives the same series.

use semiring_core::{Dynamic, Notation, Semiring, Value};
use series::{Alphabet, Builder, Wfa};
use testkit::{Sample, Source, assert_same_weights, check, named_semirings};
use wfa_io::{Columns, ErrorKind, Format, ReadOptions, WriteOptions};

use crate::{options, read, written};

const AUTOMATA: [Format; 8] = [
    Format::Wfa,
    Format::Att,
    Format::Fst,
    Format::Mata,
    Format::Daut,
    Format::Dot,
    Format::Expr,
    Format::Words,
];
const LETTERS: [&str; 40] = [
    "0", " ", "#", "\"", "<eps>", "é", "'", "\\", "a", "1", "00", "a b", "%", "@", ",", ";", "-",
    "]", "$", "//", "ε", "e", "\t", "&amp;", "->", "^", "*", "2", "=", "+", "-1", "²", "¬", "ᵗ",
    "\u{a0}", "\u{feff}", "\u{301}", "&", "true", "--",
];
/// The same automaton with its two letters renamed.
fn relettered(automaton: &Wfa<Dynamic>, names: [&str; 2]) -> Wfa<Dynamic> {
    let alphabet = Alphabet::new(names);
    let mut builder = Builder::new(automaton.semiring().clone(), alphabet.clone());
    for state in automaton.states() {
        builder
            .add_initial(state, automaton.initial_weight(state).clone())
            .unwrap();
        builder
            .add_final(state, automaton.final_weight(state).clone())
            .unwrap();
    }
    for t in automaton.transitions() {
        builder
            .add_transition(
                t.source,
                alphabet.letter(names[t.letter.index()]).unwrap(),
                t.target,
                t.weight.clone(),
            )
            .unwrap();
    }
    builder.build()
}

/// Whether the format has every weight that the sample can lead to. If not, it may refuse.
fn must_hold(format: Format, sample: &Sample<Dynamic>) -> bool {
    let name = sample.semiring.name();
    match format {
        Format::Mata => name == "boolean",
        Format::Att | Format::Fst => {
            ["boolean", "tropical", "min-sum", "min-plus"].contains(&name.as_str())
        }
        Format::Daut | Format::Dot => name != "table",
        _ => true,
    }
}

#[track_caller]
fn assert_round_trip(automaton: &Wfa<Dynamic>, format: Format, must_hold: bool) {
    match written(&automaton.clone().into(), format) {
        Ok(bytes) => {
            let back = wfa_io::read(
                &bytes,
                &options(format).with_semiring(automaton.semiring().clone()),
            );
            let back = back
                .unwrap_or_else(|error| panic!("{error} in\n{}", String::from_utf8_lossy(&bytes)));
            assert_same_weights(back.automaton(), automaton, 3);
        }
        Err(error) => assert!(
            !must_hold && error.kind() == ErrorKind::Unsupported,
            "{format}: {error}"
        ),
    }
}

fn random(sample: &Sample<Dynamic>, source: &mut Source, format: Format) -> Wfa<Dynamic> {
    let automaton = if format == Format::Words {
        source.acyclic(sample, 4)
    } else {
        source.wfa(sample, 3)
    };
    relettered(&automaton, [source.pick(&LETTERS), source.pick(&LETTERS)])
}

#[test]
fn every_format_keeps_the_series_over_every_semiring_or_refuses() {
    for (format, sample) in itertools::iproduct!(AUTOMATA, named_semirings()) {
        check(12, |source| {
            assert_round_trip(
                &random(&sample, source, format),
                format,
                must_hold(format, &sample),
            )
        });
    }
}

#[test]
fn every_format_keeps_awkward_letters_the_empty_word_and_the_empty_language() {
    let s: Dynamic = "boolean".parse().unwrap();
    let one = || s.one();
    for format in AUTOMATA {
        for (first, second) in itertools::iproduct!(LETTERS, LETTERS) {
            let word = [(0, first, 1, one()), (1, second, 2, one())];
            let automaton =
                Wfa::from_transitions(s.clone(), [(0, one())], word, [(1, one()), (2, one())]);
            assert_round_trip(&automaton.unwrap(), format, true);
        }
        for (initial, last) in [(0, 0), (0, 1), (1, 0)] {
            let automaton =
                Wfa::from_transitions(s.clone(), [(initial, one())], [], [(last, one())]);
            assert_round_trip(&automaton.unwrap(), format, true);
        }
        assert_round_trip(
            &Builder::new(s.clone(), Alphabet::new(["a"])).build(),
            format,
            true,
        );
    }
}

#[test]
fn the_native_format_keeps_the_automaton_and_its_names_and_is_recognized() {
    for sample in named_semirings() {
        check(8, |source| {
            let automaton = random(&sample, source, Format::Wfa);
            let names = automaton
                .states()
                .map(|state| format!("{} {state}=", source.pick(&LETTERS)))
                .collect();
            let document = wfa_io::Document::from(automaton.clone());
            let back = wfa_io::read(
                &written(&document, Format::Wfa).unwrap(),
                &ReadOptions::default(),
            )
            .unwrap();
            assert_eq!(back.automaton(), &automaton);
            let named = document.with_state_names(names).unwrap();
            let back = wfa_io::read(
                &written(&named, Format::Wfa).unwrap(),
                &ReadOptions::default(),
            )
            .unwrap();
            let finals = |document: &wfa_io::Document| {
                let weight = |state| {
                    (
                        document.state_name(state).into_owned(),
                        document.automaton().final_weight(state).clone(),
                    )
                };
                automaton
                    .states()
                    .map(weight)
                    .collect::<std::collections::HashMap<_, _>>()
            };
            assert_eq!(finals(&back), finals(&named));
        });
    }
}

#[test]
fn bit_alphabets_come_back_as_formulas_over_the_same_variables() {
    let sample = testkit::named("boolean");
    let (alphabet, one) = (
        Alphabet::bits(["a0", "a1", "a2", "a10"]).unwrap(),
        sample.semiring.one(),
    );
    check(60, |source| {
        let (mut builder, mask) = (
            Builder::new(sample.semiring.clone(), alphabet.clone()),
            source.below(16),
        );
        builder
            .add_initial(0, one.clone())
            .unwrap()
            .add_final(1, one.clone())
            .unwrap();
        for (p, q) in itertools::iproduct!(0..2, 0..2) {
            let (density, mut holds) = (source.below(100), Vec::new());
            holds.resize_with(16, || source.chance(density));
            for letter in alphabet
                .letters()
                .filter(|letter| holds[letter.index() & mask])
            {
                builder.add_transition(p, letter, q, one.clone()).unwrap();
            }
        }
        let automaton = builder.build();
        for format in [Format::Wfa, Format::Mata] {
            let back = wfa_io::read(
                &written(&automaton.clone().into(), format).unwrap(),
                &options(format),
            );
            assert_eq!(back.unwrap().automaton(), &automaton);
        }
    });
    let compact = "@NFA-bits\n%Initial q0\nq0 (!a0 & (a1 | a2)) q1\n";
    assert_eq!(
        written(&read(Format::Mata, compact), Format::Mata).unwrap(),
        compact.as_bytes()
    );
}

#[test]
fn one_label_column_reads_back_with_no_option() {
    let (sample, acceptor) = (
        testkit::named("tropical"),
        WriteOptions::default().with_columns(Columns::Acceptor),
    );
    check(200, |source| {
        let automaton = relettered(
            &source.wfa(&sample, 2),
            source.pick(&[["1", "2"], ["a", "b"]]),
        );
        let mut text = Vec::new();
        wfa_io::write(&automaton.clone().into(), Format::Att, &acceptor, &mut text).unwrap();
        let back = wfa_io::read(&text, &ReadOptions::default())
            .unwrap()
            .into_automaton();
        // With no weight but one, the file is read as a language.
        let cost = |weight: &Value| {
            if weight.as_number().is_some() {
                weight.clone()
            } else {
                sample.semiring.one()
            }
        };
        assert_same_weights(
            &back.map_weights(sample.semiring.clone(), cost),
            &automaton,
            3,
        );
    });
}

#[test]
fn a_grammar_keeps_its_series() {
    for sample in named_semirings() {
        check(6, |source| {
            let automaton = random(&sample, source, Format::Grammar);
            let text = written(&automaton.clone().into(), Format::Grammar).unwrap();
            let grammar = wfa_io::read_grammar(&text, &ReadOptions::default()).unwrap();
            testkit::assert_weights(&automaton, 2, |word| {
                grammar.weight(word, &Default::default()).unwrap()
            });
        });
    }
}

#[test]
fn a_weight_that_openfst_cannot_hold_is_refused_unless_rounding_is_allowed() {
    for (format, weight) in itertools::iproduct!([Format::Att, Format::Fst], ["1/3", "16777217"]) {
        let document = read(Format::Expr, &format!("<{weight}>a"));
        assert!(
            written(&document, format)
                .unwrap_err()
                .to_string()
                .contains("allow rounding")
        );
        let notes = wfa_io::write(
            &document,
            format,
            &WriteOptions::default().with_rounding(true),
            &mut Vec::new(),
        );
        assert!(notes.unwrap()[0].contains("rounded"));
    }
}

#[test]
fn vcsn_gets_fractions_for_its_rationals() {
    let document = read(Format::Daut, "context = lal, q\n0 -> $ <-0.25>");
    assert!(
        written(&document, Format::Daut)
            .unwrap()
            .ends_with(b"<-1/4>\n")
    );
}

/// Letters that some format cannot spell, and must then refuse.
const UNSPELLABLE: [&str; 9] = [
    "\n",
    "\r",
    "\0",
    "@0@",
    "@_SPACE_@",
    "@P.CASE.UP@",
    "4294967295",
    "\u{2028}",
    "",
];

/// Weights that look like something else, or that a format cannot hold exactly.
const WEIGHTS: [(&str, &[&str]); 8] = [
    ("boolean", &["1"]),
    (
        "min-plus",
        &[
            "-1",
            "1/3",
            "1.200",
            "40.099998",
            "134217728",
            "134217730",
            "1e-30",
            "1e300",
        ],
    ),
    ("tropical", &["1", "2", "1200", "16777217"]),
    ("natural-inf", &["inf", "2", "1e40"]),
    ("bottleneck", &["inf", "1", "3"]),
    ("rational", &["-1/3", "0.001", "-2", "1000.5"]),
    ("complex", &["i", "-1/2+3i", "-i"]),
    ("powerset:x,y,inf", &["{x}", "{x,y}", "{inf}"]),
];

/// Whatever is saved under an extension is read from that file, with no option but its semiring.
#[test]
fn a_saved_file_reads_back_whatever_its_letters_and_weights() {
    let folder = tempfile::tempdir().unwrap();
    let letters = [&LETTERS[..], &UNSPELLABLE].concat();
    for extension in [
        "wfa", "att", "fst", "mata", "ba", "daut", "gv", "expr", "words", "csv", "tsv",
    ] {
        let path = folder.path().join(format!("saved.{extension}"));
        let mut saved = 0;
        for (name, weights) in WEIGHTS {
            let s: Dynamic = name.parse().unwrap();
            check(40, |source| {
                let mut weight = || s.parse(source.pick(weights)).unwrap();
                let [first, second, third, last] = [weight(), weight(), s.one(), weight()];
                let mut letter = || source.pick(&letters);
                let arcs = [
                    (0, letter(), 1, first),
                    (1, letter(), 2, second),
                    (0, letter(), 2, third),
                ];
                let finals = [(source.below(2) as u32, s.one()), (2, last)];
                let automaton =
                    Wfa::from_transitions(s.clone(), [(0, s.one())], arcs, finals).unwrap();
                if let Err(error) = wfa_io::save(&path, &automaton) {
                    assert_eq!(error.kind(), ErrorKind::Unsupported, "{error}");
                    return;
                }
                saved += 1;
                let text = String::from_utf8_lossy(&std::fs::read(&path).unwrap()).into_owned();
                let back = wfa_io::load(&path, s.clone())
                    .unwrap_or_else(|error| panic!("{error} in\n{text}"));
                let (back, original) = back.aligned(&automaton).unwrap();
                for word in testkit::words(back.alphabet(), 2) {
                    assert_eq!(
                        back.weight(&word),
                        original.weight(&word),
                        "{automaton:?} as\n{text}"
                    );
                }
            });
        }
        assert!(saved >= 20, "only {saved} files were saved as {extension}");
    }
}
