//! A written list reads back whatever its words look like, and is inert in a spreadsheet.

use std::io::Write;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

use semiring_core::{Dynamic, Notation};
use series::{Limit, Limits, Wfa};
use wfa_io::{Document, Format, ReadOptions, WriteOptions};

const WORDS: [&str; 72] = [
    "",
    "a",
    "Total",
    "total",
    "SUM",
    "合計",
    "#x",
    "# a note",
    "#",
    "//",
    "word",
    "Words",
    "tokens",
    "term",
    "Name",
    "count",
    "weight",
    "escaped word",
    "the 23",
    "4 of",
    "      2 a",
    "007",
    "0",
    "1",
    "2",
    "3",
    "1,200",
    "1.200",
    "1/3",
    "-1",
    "inf",
    "@WFA",
    "@DFA 1",
    "@nfa-bits",
    "digraph",
    "strict",
    "digraph{",
    "context=b",
    "sep=;",
    "=1+1",
    "+a",
    "-",
    "@SUM(A1)",
    "\t=1",
    " =1",
    "'",
    "'=1",
    "''",
    "\"",
    "\"a\"",
    ";",
    "a;1",
    ",",
    "a,1",
    "a|1",
    "word|count",
    "a:1",
    "a\t1",
    "go/DG",
    "{",
    "[]",
    "<?xml",
    "</b>",
    "%PDF-",
    "\\data\\",
    "a,0->1",
    "<eps>",
    "LEXICON A;",
    "BZh9",
    "\u{feff}a",
    "\u{1a}",
    "é",
];
const WEIGHTS: [(&str, &[&str]); 6] = [
    ("boolean", &["1"]),
    ("natural", &["1", "2", "3", "1200"]),
    ("rational", &["-1", "1/3", "-2/3", "1"]),
    ("min-plus", &["0", "1.125", "-1.5", "1e-30", "2"]),
    ("complex", &["-1+2i", "i", "-i", "1"]),
    ("powerset:x,count", &["{x}", "{x,count}"]),
];

/// The text of each cell of a written list.
fn cells(text: &str, separator: u8) -> Vec<String> {
    let mut parser = csv_core::ReaderBuilder::new().delimiter(separator).build();
    let mut rest = text.as_bytes();
    let mut cells = Vec::new();
    while !rest.is_empty() {
        let mut cell = [0; 100];
        let (_, read, written) = parser.read_field(rest, &mut cell);
        cells.push(String::from_utf8_lossy(&cell[..written]).into_owned());
        rest = &rest[read..];
    }
    cells
}

#[test]
fn awkward_words_and_weights_read_back_without_notes() {
    let folder = tempfile::tempdir().unwrap();
    testkit::check(1500, |source| {
        let (name, weights) = source.pick(&WEIGHTS);
        let s: Dynamic = name.parse().unwrap();
        let terms: Vec<_> = (0..source.below(5))
            .map(|_| (source.pick(&WORDS), s.parse(source.pick(weights)).unwrap()))
            .collect();
        let series = Wfa::from_words(s.clone(), terms).unwrap();
        let extension = source.pick(&["words", "tsv", "csv"]);
        let path = folder.path().join("list").with_extension(extension);
        let options = WriteOptions::default().with_commas(extension == "csv");
        let options = options.with_spreadsheet_escapes(extension == "tsv");
        let mut bytes = Vec::new();
        wfa_io::write(&series.clone().into(), Format::Words, &options, &mut bytes).unwrap();
        let text = String::from_utf8(bytes).unwrap();

        let mut options = ReadOptions::default().with_name(path);
        if name != "boolean" {
            options = options.with_semiring(s);
        }
        let back = wfa_io::read(text.as_bytes(), &options)
            .unwrap_or_else(|error| panic!("{error} in\n{text}"));
        assert!(back.notes().is_empty(), "{:?} in\n{text}", back.notes());
        let (back, series) = testkit::widened(back.automaton(), &series);
        let listed = |series: &Wfa<Dynamic>| series.to_polynomial(&Limits::default()).unwrap();
        assert_eq!(listed(&back), listed(&series), "in\n{text}");

        if extension != "words" {
            for cell in cells(&text, if extension == "csv" { b',' } else { b'\t' }) {
                let is_live = cell.starts_with(['=', '+', '-', '@', '\t', '\r']);
                assert!(!is_live || cell.parse::<f64>().is_ok(), "{cell} in\n{text}");
            }
        }
    });
}

#[test]
fn only_a_sheet_that_needs_escapes_has_them() {
    let folder = tempfile::tempdir().unwrap();
    let saved = |list: &str, name: &str| {
        let options = ReadOptions::default().with_name("in.words");
        let document = wfa_io::read(list.as_bytes(), &options).unwrap();
        let path = folder.path().join(name);
        document
            .write_file(&path, &WriteOptions::default())
            .unwrap();
        std::fs::read_to_string(path).unwrap()
    };
    let risky = "007\t-1\n-a\t1/3\n";
    assert_eq!(saved(risky, "a.words"), risky);
    assert_eq!(
        saved(risky, "a.tsv"),
        "escaped word\tweight\n'007\t-1\n'-a\t'1/3\n"
    );
    assert_eq!(saved("'tis\t-1\n12\t2\n", "a.csv"), "12,2\n'tis,-1\n");
}

/// Output that cancels the work as soon as it gets anything.
struct Impatient(Arc<AtomicBool>);

impl Write for Impatient {
    fn write(&mut self, bytes: &[u8]) -> std::io::Result<usize> {
        self.0.store(true, Ordering::Relaxed);
        Ok(bytes.len())
    }

    fn flush(&mut self) -> std::io::Result<()> {
        Ok(())
    }
}

#[test]
fn the_writer_checks_its_limits_as_it_goes() {
    let document: Document = crate::read(Format::Expr, "[ab]{16}");
    let flag = Arc::new(AtomicBool::new(false));
    let options = WriteOptions::default().with_limits(Limits::default().with_cancel(flag.clone()));
    let error =
        wfa_io::write(&document, Format::Words, &options, &mut Impatient(flag)).unwrap_err();
    assert_eq!(error.limit(), Some(Limit::Cancelled));
}
