//! Semirings that this workspace does not know.

use semiring_core::{Error, Notation, Semiring};
use series::Wfa;
use testkit::{Sample, assert_same_weights, check};
use wfa_io::{Columns, Document, ErrorKind, Format, WriteOptions};

use crate::{options, read, written};

/// The matrices `[[a, b], [0, c]]`, whose product does not commute. The three texts stand before,
/// between and after the entries.
#[derive(Clone, Debug, PartialEq)]
struct Triangles([&'static str; 3]);

const TRIPLES: Triangles = Triangles(["(", ", ", ")"]);

impl Semiring for Triangles {
    type Elem = [i64; 3];
    fn zero(&self) -> [i64; 3] {
        [0, 0, 0]
    }
    fn one(&self) -> [i64; 3] {
        [1, 0, 1]
    }
    fn add(&self, x: &[i64; 3], y: &[i64; 3]) -> [i64; 3] {
        [x[0] + y[0], x[1] + y[1], x[2] + y[2]]
    }
    fn mul(&self, x: &[i64; 3], y: &[i64; 3]) -> [i64; 3] {
        [x[0] * y[0], x[0] * y[1] + x[1] * y[2], x[2] * y[2]]
    }
}

impl Notation for Triangles {
    fn name(&self) -> String {
        "upper triangles".into()
    }
    fn parse(&self, text: &str) -> Result<[i64; 3], Error> {
        let [open, between, close] = self.0;
        let entries = || {
            let inside = text.strip_prefix(open)?.strip_suffix(close)?;
            let entries: Option<Vec<i64>> = inside
                .split(between)
                .map(|entry| entry.parse().ok())
                .collect();
            entries?.try_into().ok()
        };
        entries().ok_or_else(|| Error::weight(text, "three integers"))
    }
    fn format(&self, [a, b, c]: &[i64; 3]) -> String {
        let [open, between, close] = self.0;
        format!("{open}{a}{between}{b}{between}{c}{close}")
    }
}

/// Floats, which cannot be hashed, under a built-in name, with two decimals and a decimal comma.
#[derive(Clone, Debug, PartialEq)]
struct Likeliest;

impl Semiring for Likeliest {
    type Elem = f64;
    fn zero(&self) -> f64 {
        0.0
    }
    fn one(&self) -> f64 {
        1.0
    }
    fn add(&self, a: &f64, b: &f64) -> f64 {
        a.max(*b)
    }
    fn mul(&self, a: &f64, b: &f64) -> f64 {
        a * b
    }
    fn contains(&self, a: &f64) -> bool {
        (0.0..=1.0).contains(a)
    }
}

impl Notation for Likeliest {
    fn name(&self) -> String {
        "viterbi".into()
    }
    fn parse(&self, text: &str) -> Result<f64, Error> {
        let number = text
            .split_once(',')
            .and_then(|(whole, part)| format!("{whole}.{part}").parse().ok());
        number.ok_or_else(|| Error::weight(text, "a decimal with a comma"))
    }
    fn format(&self, a: &f64) -> String {
        format!("{a:.2}").replace('.', ",")
    }
}

fn sample(semiring: Triangles) -> Sample<Triangles> {
    Sample::new(semiring, [[1, 1, 0], [0, 2, 1], [-1, 0, -1]])
}

fn text_of<S: Notation + 'static>(
    automaton: &Wfa<S>,
    format: Format,
) -> Result<String, wfa_io::Error> {
    let mut bytes = Vec::new();
    Document::new(automaton.clone()).write(format, &Default::default(), &mut bytes)?;
    Ok(String::from_utf8(bytes).unwrap())
}

#[test]
fn a_saved_automaton_loads_with_the_same_series() {
    let folder = tempfile::tempdir().unwrap();
    let spellings = [
        TRIPLES.0,
        ["", ",", ""],
        ["", " ", ""],
        ["m", ";", ""],
        ["{", "|", "]"],
        ["{", " ", "}"],
        ["\"", "=", "\\"],
        ["<", "#", ">"],
        ["+", ":", ""],
        ["%", "@_SPACE_@", "é"],
    ];
    for semiring in spellings.map(Triangles) {
        check(8, |source| {
            for extension in ["wfa", "att", "words", "csv", "daut", "dot", "expr"] {
                let automaton = match extension {
                    "words" | "csv" => source.acyclic(&sample(semiring.clone()), 4),
                    _ => source.wfa(&sample(semiring.clone()), 3),
                };
                let path = folder.path().join("saved").with_extension(extension);
                if let Err(error) = wfa_io::save(&path, &automaton) {
                    assert!(extension != "wfa" && semiring != TRIPLES, "{error}");
                    assert!(error.to_string().contains("cannot spell"), "{error}");
                    continue;
                }
                let back = wfa_io::load(&path, semiring.clone()).unwrap_or_else(|error| {
                    panic!("{error} in\n{}", std::fs::read_to_string(&path).unwrap())
                });
                assert_same_weights(&back, &automaton, 4);
            }
        });
    }
}

#[test]
fn both_layouts_of_att_text_read_back() {
    check(20, |source| {
        let automaton = source.wfa(&sample(TRIPLES), 3);
        let mut bytes = Vec::new();
        let acceptor = WriteOptions::default().with_columns(Columns::Acceptor);
        Document::new(automaton.clone())
            .write(Format::Att, &acceptor, &mut bytes)
            .unwrap();
        let back = Document::read(&bytes, TRIPLES, &options(Format::Att)).unwrap();
        assert_same_weights(back.automaton(), &automaton, 4);
    });
}

#[test]
fn files_and_pictures_have_the_semirings_own_spelling() {
    let automaton = Wfa::from_transitions(
        TRIPLES,
        [(0, [1, 0, 1])],
        [(0, "a", 1, [1, 2, 3])],
        [(1, [1, 0, 1])],
    )
    .unwrap();
    let text = |format| text_of(&automaton, format).unwrap();
    assert_eq!(
        text(Format::Wfa),
        "@WFA\n%Semiring \"upper triangles\"\n%Alphabet a\n%Initial q0\n%Final q1\nq0 a q1 \"(1, 2, 3)\"\n"
    );
    assert_eq!(
        text(Format::Att),
        "0\t1\ta\ta\t(1,@_SPACE_@2,@_SPACE_@3)\n1\n"
    );
    assert_eq!(text(Format::Words), "a\t\"(1, 2, 3)\"\n");
    for format in [Format::Svg, Format::Tikz, Format::Dot] {
        let mut picture = Vec::new();
        Document::new(automaton.clone())
            .draw(format, &mut picture)
            .unwrap();
        assert!(
            String::from_utf8(picture).unwrap().contains("(1, 2, 3)"),
            "{format}"
        );
    }
}

#[test]
fn readers_compute_in_the_semiring() {
    let weight = |format, text: &str| {
        let document = Document::read(text.as_bytes(), Likeliest, &options(format)).expect(text);
        document.automaton().eval("a").unwrap()
    };
    assert_eq!(weight(Format::Words, "a\t0,25\na\t0,50\n"), 0.5);
    assert_eq!(
        weight(Format::Att, "0 0 <eps> 0,9\n0 1 <eps> 0,5\n1 2 a 0,25\n2\n"),
        0.125
    );
    assert_eq!(weight(Format::Expr, "(<0,5>a)*"), 0.5);
    assert_eq!(
        weight(Format::Mata, "@NFA\n%Initial p\n%Final q\np a q\n"),
        1.0
    );
}

#[test]
fn what_cannot_be_read_is_refused() {
    let refusal =
        |format, text: &[u8]| Document::read(text, TRIPLES, &options(format)).unwrap_err();
    let binary = written(&read(Format::Expr, "a"), Format::Fst).unwrap();
    for (format, text) in [
        (Format::Wfa, &b"@WFA\n%Semiring natural\n"[..]),
        (Format::Daut, b"context = lal_char(a), z\n"),
        (Format::Expr, b"(?#semiring=other)a"),
        (Format::Expr, b"a&a"),
        (Format::Expr, b"!a"),
        (Format::Fst, &binary),
    ] {
        let error = refusal(format, text);
        assert_eq!(error.kind(), ErrorKind::Unsupported, "{error}");
        assert!(error.to_string().contains("`upper triangles`"), "{error}");
    }
    assert_eq!(
        refusal(Format::Wfa, b"@WFA\np a q 7\n").position(),
        Some((2, 7))
    );
    assert!(
        refusal(Format::Att, b"0 0 <eps>\n0\n")
            .to_string()
            .contains("diverges")
    );
    assert!(Document::read(b"a\t1,5\n", Likeliest, &options(Format::Words)).is_err());
}

#[test]
fn what_would_not_read_back_is_refused_but_can_be_drawn() {
    let half = Wfa::from_words(Likeliest, [("a", 0.5)]).unwrap();
    for format in [Format::Fst, Format::Grammar, Format::Mata] {
        assert_eq!(
            text_of(&half, format).unwrap_err().kind(),
            ErrorKind::Unsupported
        );
    }
    let rounded = Wfa::from_words(Likeliest, [("a", 0.001)]).unwrap();
    assert!(
        text_of(&rounded, Format::Wfa)
            .unwrap_err()
            .to_string()
            .contains("`0,00`")
    );
    assert!(text_of(&rounded, Format::Svg).unwrap().contains("0,00"));
    let in_lines = Wfa::from_words(Triangles(["", "\n", ""]), [("a", [1, 2, 3])]).unwrap();
    assert!(text_of(&in_lines, Format::Words).is_err());
}
