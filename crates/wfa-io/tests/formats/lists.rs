//! Word lists as people publish them: each is read rightly, with a note only where there is doubt.

use std::time::Duration;

use itertools::Itertools;
use semiring_core::Notation;
use series::{Limit, Limits};
use wfa_io::{Document, Error, ErrorKind, Format, ReadOptions};

use crate::assert_weights;

fn open(name: &str, bytes: impl AsRef<[u8]>) -> Result<Document, Error> {
    wfa_io::read(bytes.as_ref(), &ReadOptions::default().with_name(name))
}

/// The words in order, with bars between them and `=weight` after each that has one.
fn listed(document: &Document) -> String {
    let automaton = document.automaton();
    let s = automaton.semiring();
    let polynomial = automaton.to_polynomial(&Limits::default()).unwrap();
    let entries = polynomial.terms().map(|(word, weight)| {
        let names = word.iter().map(|&letter| automaton.alphabet().name(letter));
        let word: String = names.collect();
        if s.name() == "boolean" {
            word
        } else {
            format!("{word}={}", s.format(weight))
        }
    });
    entries.sorted().join("|")
}

/// Each case is a name, a text, its words, and a part of its notes, which is empty if it has none
/// but that on the semiring.
#[track_caller]
fn assert_lists(cases: &[(&str, &str, &str, &str)]) {
    for &(name, text, words, note) in cases {
        let document = open(name, text).unwrap_or_else(|error| panic!("{error} in\n{text}"));
        let mut notes = document
            .notes()
            .iter()
            .filter(|note| !note.contains("as costs"));
        let notes = notes.join("\n");
        assert_eq!(listed(&document), words, "in\n{text}");
        assert!(
            notes.contains(note) && notes.is_empty() == note.is_empty(),
            "the notes are {notes:?} in\n{text}"
        );
    }
}

#[test]
fn frequency_lists_with_spaces() {
    let counts = "and=7|we=90";
    assert_lists(&[
        ("a.txt", "we 90\nand 7\n", counts, ""),
        ("a.words", "we    90\r\nand    7\r\n", counts, ""),
        ("a.txt", "     90 we\n      7 and\n", counts, ""),
        ("a.txt", "   1 we\n   2 and so\n", "and so=2|we=1", ""),
        (
            "a.txt",
            "      4 \n      2 1984\n      1 we\n",
            "1984=2|=4|we=1",
            "empty word",
        ),
        ("a.txt", "90 we\n7 and\n", counts, "column 2"),
        ("a.txt", "1 we 90\n2 and 7\n", counts, "column 3"),
        ("a.txt", "1 90 we pron\n2 7 and conj\n", counts, "column 2"),
        ("a.txt", "we PRON 90\nand CCONJ 7\n", counts, "column 3"),
        ("a.txt", "Word Freq\nwe 90\nand 7\n", counts, ""),
        (
            "a.txt",
            "rank word pos count\n1 we p 90\n2 and c 7\n",
            counts,
            "",
        ),
        (
            "a.txt",
            "Sana Määrä\nwe 90\nand 7\n1 3\n",
            "1=3|and=7|we=90",
            "title",
        ),
        (
            "a.txt",
            "we 90\n# 8\n( 7\nand 7\n$ 5\n",
            "#=8|$=5|(=7|and=7|we=90",
            "",
        ),
        (
            "a.txt",
            "SFX 9\nLEXICON 8\n; 2\nwe 1\n",
            ";=2|LEXICON=8|SFX=9|we=1",
            "",
        ),
        (
            "a.txt",
            "we 1,200,000\nand 7,500\n",
            "and=7500|we=1200000",
            "thousands",
        ),
        (
            "a.txt",
            "Top words\nRank Word Count\n1 we 90\n2 and 7\n",
            counts,
            "title",
        ),
        ("a.txt", "we 90 PRON\nand 7 CONJ\n", counts, "column 2"),
        ("a.txt", "we 90 0.9\nand 7 0.07\n", counts, "column 2"),
        ("a.words", "1 90 WE\n2 7 AND\n", "AND=7|WE=90", "column 2"),
        ("a.txt", "# counts\n###\nwe 90\nand 7\n", counts, "comments"),
        ("a.txt", "of the 9\nin a 7\n", "in a=7|of the=9", "one word"),
        ("a.txt", "1. we\n2. and\n", "and|we", "no weights"),
        (
            "a.words",
            "we 9\nand 7\nso\n",
            "and 7|so|we 9",
            "`so` has none",
        ),
        (
            "a.words",
            "Apollo 11\nGemini\nSkylab\n",
            "Apollo 11|Gemini|Skylab",
            "",
        ),
        (
            "a.words",
            "word order\nfull stop\n",
            "full stop|word order",
            "",
        ),
    ]);
}

#[test]
fn headings_titles_and_other_columns() {
    let counts = "and=7|we=90";
    assert_lists(&[
        (
            "a.csv",
            "word,count,note\nwe,90,\"x; y\"\nand,7,\n",
            counts,
            "",
        ),
        (
            "a.csv",
            "word,note,count\nwe,\"two\nlines\",90\nand,,7\n",
            counts,
            "",
        ),
        (
            "a.csv",
            "Counts,,\n,,\nRank,Term,Freq.\n1,we,90\n2,and,7\n",
            counts,
            "heading",
        ),
        (
            "a.csv",
            "Year,2020\nword,count\nwe,90\nand,7\n",
            counts,
            "heading",
        ),
        ("a.csv", ",word,n\n0,we,90\n1,and,7\n", counts, "column 3"),
        (
            "a.csv",
            "Rang;Wort;Häufigkeit\n1;we;90\n2;and;7\n",
            counts,
            "",
        ),
        ("a.csv", "word|count\nwe|90\nand|7\n", counts, ""),
        ("a.tsv", "word_count\tword\n90\twe\n7\tand\n", counts, ""),
        ("a.tsv", "1\twe\t90\n2\tand\t7\n", counts, "column 3"),
        ("a.tsv", "90\twe\n7\tand\n", counts, "column 2"),
        (
            "a.tsv",
            "word\tcount\tnote\nwe\t90\t\"two\nlines\"\nand\t7\n",
            counts,
            "",
        ),
        ("a.tsv", "\"\t4\nwe\t90\nso\"\t1\n", "\"=4|so\"=1|we=90", ""),
        (
            "a.csv",
            "word,count,cost\nwe,1,90\nand,2,7\n",
            counts,
            "`cost`",
        ),
        ("a.csv", "word,POS\nwe,PRON\nand,CONJ\n", "and|we", ""),
        ("a.csv", "ID,word\n17,we\n4,and\n", "and|we", ""),
        (
            "a.csv",
            "word,gloss\nwe,wir\nand,und\n",
            "and|we",
            "no weights",
        ),
        ("a.csv", "Small words\nWord\nwe\nand\n", "and|we", "heading"),
        ("a.csv", "\"word\"\n\"we\"\n\"and\"\n", "and|we", ""),
        ("a.csv", "term\nand\nwe\n", "and|we", "heading"),
        ("a.csv", "and\nword\nwe\n", "and|we|word", ""),
        (
            "a.csv",
            "we,90,\"x;1;y\"\nand,7,\"z;2;z\"\n",
            counts,
            "column 2",
        ),
        (
            "a.words",
            "My list\n\nwe\nand\n",
            "My list|and|we",
            "if it is a title",
        ),
        ("a.words", "word\nand\n", "and|word", "is a heading"),
    ]);
}

#[test]
fn totals_comments_and_dictionaries() {
    assert_lists(&[
        (
            "a.csv",
            "word,count\nwe,9\nand,7\nTOTAL,16\n",
            "and=7|we=9",
            "left out",
        ),
        (
            "a.csv",
            "rank,word,count\n1,we,9\n2,and,7\nSumme,,16\n",
            "and=7|we=9",
            "left out",
        ),
        ("a.txt", "we 9\nand 7\ntotal 16\n", "and=7|we=9", "left out"),
        (
            "a.csv",
            "word,count\nwe,9\nTotal,50\n",
            "Total=50|we=9",
            "if it is a total",
        ),
        (
            "a.csv",
            "word,count\nwe,9\nand,7\ntotal,2\n",
            "and=7|total=2|we=9",
            "",
        ),
        (
            "a.words",
            "A\t1\nB\t2\nTotal\t3\n",
            "A=1|B=2|Total=3",
            "if it is a total",
        ),
        (
            "a.words",
            "# by me, today\n#\nwe\n// more words\n#tag\n",
            "#tag|we",
            "comments",
        ),
        ("a.words", "#mine\nwe\n", "#mine|we", "a comment is"),
        (
            "a.dic",
            "3\nwalk/DG\nkm\\/h po:noun\n\tremark\ngo\tst:go\n",
            "go|km/h|walk",
            "stems",
        ),
        ("a.txt", "2\nwalk/DG\ngo\n", "go|walk", "stems"),
        ("a.words", "and\nwe # us\n", "and|we # us", "a comment is"),
        ("a.words", "#a\n#b\n", "#a|#b", ""),
        (
            "a.csv",
            "word,count\nwe,9\nand,7\nTotal words,16\n",
            "and=7|we=9",
            "left out",
        ),
        ("a.words", "we:9\nand:7\n", "and:7|we:9", "put a tab"),
    ]);
}

#[test]
fn thousands_and_decimal_marks() {
    assert_lists(&[
        ("a.csv", "a;3.400\nb;0,5\n", "a=3400|b=0.5", "thousands"),
        (
            "a.csv",
            "a;1.003.400\nb;1.234,5\n",
            "a=1003400|b=1234.5",
            "",
        ),
        (
            "a.tsv",
            "a\t1,003,400\nb\t2,500\n",
            "a=1003400|b=2500",
            "thousands",
        ),
        ("a.tsv", "a\t3\u{202f}400\nb\t1'000\n", "a=3400|b=1000", ""),
        (
            "a.csv",
            "word,count\na,\"3,400\"\nb,5\n",
            "a=3400|b=5",
            "thousands",
        ),
        ("a.csv", "a;3.125\nb;5\n", "a=3.125|b=5", "decimals"),
        ("a.csv", "a,3.125\nb,5\n", "a=3.125|b=5", ""),
        ("a.csv", "a;1,5\nb;2.5\n", "a=1.5|b=2.5", ""),
    ]);
}

#[test]
fn what_cannot_be_decided_is_refused_in_its_place() {
    let cases = [
        ("a;1,200\nb;1.200\n", (1, 3), "thousands"),
        ("a,5,7\nb,3,4\n", (1, 5), "several columns"),
        ("word,count\na,5\nb,3,4\n", (3, 5), "too many columns"),
        ("word,count\na,5\nb,n/a\n", (3, 3), "n/a"),
        ("word,count\na,5\n\"b\"c,3\n", (3, 1), "quote"),
    ];
    for (text, position, cause) in cases {
        let error = open("a.csv", text).unwrap_err();
        assert_eq!(error.position(), Some(position), "{error}");
        assert!(error.to_string().contains(cause), "{error}");
    }
}

#[test]
fn decomposed_text_of_any_script_gets_a_note() {
    for word in [
        "\u{1100}\u{1161}",
        "\u{30cf}\u{309a}",
        "\u{627}\u{653}",
        "\u{438}\u{306}",
    ] {
        assert_lists(&[("a.words", word, word, "NFC")]);
    }
    for word in ["가", "パ", "हिन्दी", "й"] {
        assert_lists(&[("a.words", word, word, "")]);
    }
}

#[test]
fn wide_text_of_any_script_needs_no_mark() {
    for text in [
        "мир\nёж\n",
        "一\n中文\n",
        "ਪਾਣੀ\nਘਰ\n",
        "😀\nλ",
        "мир",
        "Āb\r\n",
    ] {
        let utf32 = || text.chars().map(u32::from);
        let encodings: [Vec<u8>; 4] = [
            text.encode_utf16().flat_map(u16::to_le_bytes).collect(),
            text.encode_utf16().flat_map(u16::to_be_bytes).collect(),
            utf32().flat_map(u32::to_le_bytes).collect(),
            utf32().flat_map(u32::to_be_bytes).collect(),
        ];
        for bytes in encodings {
            let document = open("a.txt", &bytes).unwrap_or_else(|error| panic!("{text}: {error}"));
            assert_eq!(listed(&document), text.lines().sorted().join("|"));
        }
    }
    let damaged = open("a.words", "one\nt\0\nsix\n\n").unwrap_err();
    assert_eq!(damaged.position(), Some((2, 2)));
}

#[test]
fn the_reader_keeps_its_limits() {
    let read = |text: &str, limits: Limits| {
        let options = ReadOptions::default()
            .with_name("a.words")
            .with_limits(limits);
        wfa_io::read(text.as_bytes(), &options)
    };
    let memory = Limits::default().with_memory(100_000);
    for text in ["word\t1\n".repeat(10_000), "a".repeat(5000)] {
        let error = read(&text, memory.clone()).unwrap_err();
        assert_eq!(error.limit(), Some(Limit::Memory(100_000)));
    }
    // Words that share their prefixes need few states.
    assert!(read(&format!("{}\n", "a".repeat(100)).repeat(50), memory).is_ok());
    let late = read("a\n", Limits::default().with_time(Duration::ZERO));
    assert_eq!(late.unwrap_err().kind(), ErrorKind::Limit);
}

#[test]
fn no_weight_and_no_row_is_lost() {
    assert_lists(&[
        ("a.tsv", "word\tlength\na\t5\nb\t2\n", "a=5|b=2", "`length`"),
        ("a.csv", "word,no\na,5\nb,2\n", "a=5|b=2", "`no`"),
        ("a.csv", "word,rank\na,5\nb,2\n", "a|b", "no weights"),
        ("a.tsv", "#\t10\n# of\t4\nthe\t5\n", "# of=4|#=10|the=5", ""),
        (
            "a.csv",
            "the,5\n// x,4\n# a, b\n",
            "// x=4|the=5",
            "comments",
        ),
    ]);
}

#[test]
fn footers_and_marks_are_not_taken_silently() {
    assert_lists(&[
        (
            "a.csv",
            "Word,Count\na,20\nb,10\nTotal,30\nAverage,15\n",
            "a=20|b=10",
            "below it",
        ),
        (
            "a.csv",
            "Word,Count\na,20\nb,10\nTotal,30\nSource: BNC\n",
            "a=20|b=10",
            "below it",
        ),
        (
            "a.csv",
            "Word,Count\na,2\nTotal,2\nb,1\n",
            "Total=2|a=2|b=1",
            "if it is a total",
        ),
        (
            "a.csv",
            "word,count\na,1\nb,1\ntotal,2\nwe,1\n",
            "a=1|b=1|total=2|we=1",
            "",
        ),
        (
            "a.csv",
            "Vocabulary\nName\napple\n",
            "Name|Vocabulary|apple",
            "a title",
        ),
        (
            "a.words",
            "hello/MS\nworld/S\n",
            "hello/MS|world/S",
            "Hunspell",
        ),
        ("a.words", "and/or\nTCP/IP\n", "TCP/IP|and/or", ""),
        ("a.words", "the: 20\nof: 10\n", "of:=10|the:=20", "colon"),
        (
            "a.csv",
            "\"\",\"x\"\n\"a\",5\n\"b\",2\n",
            "a=5|b=2",
            "heading `x`",
        ),
    ]);
}

#[test]
fn a_blank_row_with_every_cell_in_quotes_is_no_word() {
    let blank = crate::read(Format::Words, "\"word\",\"cost\"\n\"a\",\"2\"\n\"\",\"\"\n");
    assert_weights(&blank, "tropical", "a=2;=inf");
    let empty_word = crate::read(Format::Words, "word,cost\na,2\n\"\",\n");
    assert_weights(&empty_word, "tropical", "a=2;=0");
}
