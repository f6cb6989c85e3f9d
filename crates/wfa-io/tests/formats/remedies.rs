//! Doing what a remedy says removes the error or the note that advised it.

use std::num::NonZeroUsize;

use wfa_io::{Columns, Dialect, Format, ReadOptions, Remedy, WriteOptions};

use crate::{options, read};

/// The message and the remedy of the error, or else of the first note.
fn complaint(text: &str, options: &ReadOptions) -> Option<(String, Option<Remedy>)> {
    match wfa_io::read(text.as_bytes(), options) {
        Ok(document) => {
            let note = document.detailed_notes().first()?;
            assert_eq!(document.notes()[0], note.to_string());
            Some((note.to_string(), note.remedy().cloned()))
        }
        Err(error) => Some((error.to_string(), error.remedy().cloned())),
    }
}

fn followed(remedy: Remedy, options: ReadOptions) -> ReadOptions {
    match remedy {
        Remedy::Format => options.with_format(Format::Att),
        Remedy::Semiring(_) => options.with_semiring("complex".parse().unwrap()),
        Remedy::NoSemiring => ReadOptions::default(),
        Remedy::Columns(columns) => options.with_columns(columns.unwrap_or(Columns::Acceptor)),
        Remedy::Dialect(dialect) => options.with_dialect(dialect.unwrap_or(Dialect::Foma)),
        Remedy::Member => options.with_member(NonZeroUsize::MIN),
        other => panic!("{other:?} is no advice for a reader"),
    }
}

#[test]
fn the_remedies_of_readers_help() {
    let plain = ReadOptions::default;
    let boolean = || plain().with_semiring("boolean".parse().unwrap());
    let cases = [
        ("0 1 a\n1\n", options(Format::Wfa)),
        ("0 1 a\n1\n", options(Format::Fst)),
        ("@WFA\np a q 2\n", plain()),
        ("$ -> 0 <2>\n", plain()),
        ("cat\t3\n", plain()),
        ("<i>a", options(Format::Expr)),
        ("@WFA\n%Semiring natural\n", boolean()),
        ("0 1 a 2.5\n1\n", boolean()),
        ("0 1 1 2\n1\n", plain()),
        ("0 1 1 1\n1\n", plain()),
        ("0\t1\t0\t0\n1\t2\t1\t1\n2\t3\t1\t1\n3\n", plain()),
        ("0\t1\t0\t0\n1\t2\t1\t1\n2\t3\t1\t1\n1\n", plain()),
        ("@NFA\n@NFA\n", plain()),
        ("@NFA\n", plain().with_member(NonZeroUsize::MAX)),
    ];
    for (text, options) in cases {
        let (message, remedy) = complaint(text, &options).expect(text);
        assert!(!message.contains(" -"), "a flag in: {message}");
        let options = followed(remedy.expect(&message), options);
        assert_eq!(complaint(text, &options), None, "after: {message}");
    }
}

#[test]
fn the_remedies_of_writers_help() {
    let written = |expression: &str, options: WriteOptions| {
        read(Format::Expr, expression).write(Format::Att, &options, &mut Vec::new())
    };
    let plain = WriteOptions::default;

    let error = written("<1/3>a", plain()).unwrap_err();
    assert_eq!(error.remedy(), Some(&Remedy::Rounding));
    assert!(written("<1/3>a", plain().with_rounding(true)).is_ok());

    for (expression, remedy, dialect) in [
        ("\\x20", Remedy::WriteDialect(Dialect::Foma), Dialect::Foma),
        ("0", Remedy::WriteSymbols, Dialect::OpenFst),
    ] {
        assert_eq!(
            written(expression, plain()).unwrap()[0].remedy(),
            Some(&remedy)
        );
        assert_eq!(
            written(expression, plain().with_dialect(dialect)).unwrap(),
            []
        );
    }
}
