//! A format is certain, noted or refused, and another tool's file is named.

use wfa_io::{Columns, ErrorKind, Format, ReadOptions, Remedy};

/// The format of a text, and whether a note doubts it.
#[track_caller]
fn guessed(text: &str, options: &ReadOptions) -> (Format, bool) {
    let document =
        wfa_io::read(text.as_bytes(), options).unwrap_or_else(|error| panic!("{error} in\n{text}"));
    let mut notes = document.detailed_notes().iter();
    let is_doubted = notes.any(|note| note.remedy() == Some(&Remedy::Format));
    (document.format().unwrap(), is_doubted)
}

#[test]
fn lone_numbers_are_words_unless_they_are_one_start_state() {
    let cases = [
        ("101\n0011\n", (Format::Words, false)),
        ("1984\n2001\n", (Format::Words, true)),
        ("7\t2\n12\t5\n", (Format::Words, true)),
        ("0\n", (Format::Att, false)),
        ("0\t2.5\n", (Format::Att, false)),
        ("0\tInfinity\n1\n", (Format::Att, false)),
        ("1\n2\n0 1 a\n", (Format::Att, false)),
        ("1 2 a\n2 1 b\n2\n", (Format::Att, false)),
        ("1 50 we\n2 40 and\n", (Format::Words, true)),
        ("@nfamous\n", (Format::Words, false)),
    ];
    for (text, expected) in cases {
        let name = if text.starts_with('@') {
            "a.words"
        } else {
            "a.txt"
        };
        assert_eq!(
            guessed(text, &ReadOptions::default().with_name(name)),
            expected,
            "{text}"
        );
    }
    let acceptor = ReadOptions::default().with_columns(Columns::Acceptor);
    assert_eq!(guessed("1\n2\n", &acceptor), (Format::Att, false));
}

#[test]
fn the_whole_file_is_evidence() {
    let options = ReadOptions::default();
    let late_arc = format!("{}1 2 a\n", "1\n".repeat(40_000));
    assert_eq!(guessed(&late_arc, &options), (Format::Att, false));
    let with_code =
        |lines: usize| format!("{}{}", "pear\n".repeat(1000), "f(x) = 1\n".repeat(lines));
    assert_eq!(guessed(&with_code(1), &options), (Format::Words, false));
    assert_eq!(guessed(&with_code(50), &options), (Format::Words, true));
    let others = [
        &with_code(500),
        "0 a 1\n1 b 0\n",
        "p1,a,p2\np2,b,p1\n",
        "name: x\nsize: 3\n",
    ];
    for text in others {
        let error = wfa_io::recognize(text.as_bytes(), &options).unwrap_err();
        assert_eq!(error.kind(), ErrorKind::Ambiguous, "{error}");
    }
}

#[test]
fn another_tools_file_is_named_whatever_its_extension() {
    let cases: [(&[u8], &str); 25] = [
        (b"\xfd7zXZ\0\0\x04", "unxz"),
        (b"BZh91AY&SY\xc1", "bunzip2"),
        (b"\x28\xb5\x2f\xfd\x04", "unzstd"),
        (b"PK\x03\x04\x14\0", "xlsx"),
        (b"HFST\0\x33\0", "hfst-fst2txt"),
        (b"LTTB\0\0\0\0", "lt-print"),
        (b"\x5c\xf3\xb2\x7e\x01\0\0\0", "farextract"),
        (b"%PDF-1.7\n", "pdftotext"),
        (b"\x89PNG\r\n\x1a\n", "PNG"),
        (b"utt \xd6\xfd\xb2\x7e\x06\0\0\0vector", "Kaldi"),
        (b"\x02\x40\x61\x01\0\x03\0\0\x91\x02", "binary"),
        (b"##foma-net 1.0##\n##props##\n", "foma"),
        (b"@NFA 2 * 0\n0 x 2\n", "FAdo"),
        (b"# made by hand\n@DFA s1\ns0 x s1\n", "FAdo"),
        (b"rec-7\n0\t1\t12\t0.5,3,1_1\n1\n", "lattice-to-fst"),
        (b"rec-7\n0 1 4 12 2,3\n1\n", "lattice-to-fst"),
        (b"digraph m {\n__start0 -> q;\n}\n", "AALpy"),
        (b"\n\\data\\\nngram 1=2\n", "arpa2fst"),
        (b"VERSION=1.0\nN=2 L=1\n", "HTK"),
        (b"Ops x:0 f:1\nAutomaton A\nStates q\n", "Timbuk"),
        (
            b"<?xml version=\"1.0\"?><structure>\n<type>fa</type>\n",
            "JFLAP",
        ),
        (b"<list>\n<w>tea</w>\n</list>\n", "XML"),
        (b"[\n\"tea\",\n\"milk\"\n]\n", "JSON"),
        (b"LEXICON Root\ntea # ;\n", "lexc"),
        (b"<eps> 0\ntea 1\n", "symbol table"),
    ];
    for (bytes, cause) in cases {
        for name in ["a", "a.txt", "a.words", "a.csv", "a.att"] {
            let error = wfa_io::read(bytes, &ReadOptions::default().with_name(name)).unwrap_err();
            assert_eq!(error.kind(), ErrorKind::Unsupported, "{error}");
            assert!(error.to_string().contains(cause), "{cause}: {error}");
        }
    }
}

#[test]
fn a_named_format_is_believed_and_a_vocabulary_is_no_markup() {
    let words = crate::options(Format::Words);
    assert_eq!(guessed("x,p->q\n", &words), (Format::Words, false));
    let named = ReadOptions::default().with_name("a.words");
    for text in [
        "<s>\n</s>\n<unk>\n",
        "[PAD]\n[UNK]\n",
        "{\n}\na\n",
        "BZh\nLTTB\n",
    ] {
        assert_eq!(guessed(text, &named), (Format::Words, false));
    }
}
