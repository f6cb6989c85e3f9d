//! AT&T text means what the tool that wrote it means, or the reader says where it is in doubt.

use wfa_io::{Dialect, Document, Error, Format, ReadOptions, Remedy, Symbols, WriteOptions};

use crate::{assert_weights, options, read, written};

fn read_with(text: impl AsRef<[u8]>, options: ReadOptions) -> Result<Document, Error> {
    wfa_io::read(text.as_ref(), &options)
}

fn over(semiring: &str, format: Format) -> ReadOptions {
    options(format).with_semiring(semiring.parse().unwrap())
}

fn k2() -> ReadOptions {
    options(Format::Att).with_dialect(Dialect::K2)
}

fn remedies(document: &Document) -> Vec<Remedy> {
    let notes = document.detailed_notes().iter();
    notes.filter_map(|note| note.remedy().cloned()).collect()
}

#[test]
fn k2s_highest_score_becomes_the_lowest_cost() {
    let texts = [
        "0 1 7 1.5\n0 1 7 -2\n0 2 0 0.25\n1 3 -1 0.5\n2 3 -1 -inf\n2 3 -1 -1\n3\n",
        "0 1 7 7 1.5\n0 2 0 0 0.25\n1 3 -1 -1 0.5\n2 3 -1 0 -1\n3\n",
        "0\t1\t7\t7\t7\t2\n0\t2\t-1\t-1\t-1\t-0.75\n1\t2\t-1\t-1\t-1\n2",
    ];
    for text in texts {
        let document = read_with(text, k2()).unwrap();
        assert_weights(&document, "min-plus", "7=-2;=0.75;77=inf");
        assert!(document.notes()[0].contains("negative"));
        let refusal = read_with(text, options(Format::Att)).unwrap_err();
        assert_eq!(refusal.remedy(), Some(&Remedy::Dialect(Some(Dialect::K2))));
    }
    for text in ["0 1 4\n1 2 -1\n2\n", "0 1 4 4\n1 2 -1 -1\n2\n"] {
        assert_weights(&read_with(text, k2()).unwrap(), "boolean", "4=1;=0");
    }
}

#[test]
fn what_k2_would_not_read_or_write_is_refused() {
    let cases = [
        ("0 1 4 5 0.5\n1 2 -1 -1 0\n2\n", "transducer"),
        ("0 1 4 [ 1 2 ] 0.5\n1 2 -1 [ ] 0\n2\n", "ragged"),
        ("0 1 4 0.5\n1\n", "label -1"),
        ("0 1 -1 0.5\n", "only the final state"),
        ("0 1 a 0\n1 2 -1 0\n2\n", "not a label"),
        ("0 1 -1 nan\n1\n", "not a score"),
    ];
    for (text, cause) in cases {
        let message = read_with(text, k2()).unwrap_err().to_string();
        assert!(message.contains(cause), "{message}");
    }
    let counts = k2().with_semiring("natural".parse().unwrap());
    assert!(read_with("0 1 -1 -2\n1\n", counts).is_err());

    let document = read(Format::Expr, "5'-1'");
    let for_k2 = WriteOptions::default().with_dialect(Dialect::K2);
    assert!(
        document
            .write(Format::Att, &for_k2, &mut Vec::new())
            .is_err()
    );
    let text = written(&document, Format::Att).unwrap();
    assert_weights(
        &read_with(text, options(Format::Att)).unwrap(),
        "boolean",
        "5 -1=1",
    );
}

#[test]
fn lt_prints_lines_end_in_a_tab() {
    let text =
        "0\t1\t \t \t0.000000\t\n1\t2\tε\tε\t20.100000\t\n2\t3\t0\t0\t0.000000\t\n3\t0.000000\n";
    for text in [text.to_owned(), text.replace('\n', "\r\n")] {
        let document = read(Format::Att, &text);
        assert_weights(&document, "min-sum", " 0=20.1");
        assert_eq!(document.notes(), [""; 0]);
    }
    let escaped = text.replace(' ', "@_SPACE_@");
    assert_weights(&read(Format::Att, &escaped), "min-sum", " ε0=20.1");

    let greek = read(Format::Att, &text.replace(' ', "γ"));
    assert_eq!(remedies(&greek), [Remedy::Dialect(Some(Dialect::Foma))]);

    let rewriting = read_with("0\t1\t \tx\t0.000000\t\n1\n", options(Format::Att));
    assert!(rewriting.unwrap_err().to_string().contains("` ` to `x`"));
}

#[test]
fn a_usual_name_of_the_empty_word_gets_a_note() {
    for name in ["eps", "EPS", "<EPS>", "epsilon", "ε", "λ", "[eps]"] {
        let text = format!("0 1 {name}\n1 2 x\n2\n");
        assert_eq!(remedies(&read(Format::Att, &text)), [Remedy::Symbols]);
        let symbols = Symbols::read(format!("{name} 0\nx 1\n").as_bytes()).unwrap();
        let document = read_with(&text, options(Format::Att).with_symbols(symbols)).unwrap();
        assert_weights(&document, "boolean", "x=1");
    }
    for text in ["0 1 ε\n1 2 ν\n2\n", "0 1 eps\n1 2 <eps>\n2\n"] {
        assert_eq!(remedies(&read(Format::Att, text)), []);
    }
}

#[test]
fn hfst_has_digits_and_six_decimals() {
    let document = read(
        Format::Att,
        "0\t1\t2\t2\t16.299999\n1\t2\t0\t0\t0.000000\n2\t1000.099976\n",
    );
    assert_weights(&document, "min-sum", "20=1016.4;2=inf");
    assert_eq!(
        remedies(&document),
        [Remedy::Dialect(Some(Dialect::OpenFst))]
    );

    let keys = read(
        Format::Att,
        "0\t1\t25\t25\t1.000000\n1\t2\t0\t0\t0.000000\n2\t0.000000\n",
    );
    assert_weights(&keys, "tropical", "25=1");
    assert_eq!(remedies(&keys), [Remedy::Dialect(Some(Dialect::Foma))]);

    let typed = read(Format::Att, "0 1 a 16.299999\n1 0.5\n");
    assert_weights(&typed, "min-sum", "a=16.799999");
}

#[test]
fn a_weight_that_is_exactly_a_float_is_kept() {
    for weight in [
        "268435456",
        "1.00390625",
        "4294967296",
        "0.00000095367431640625",
        "0.1",
        "1e20",
    ] {
        let document =
            read_with(format!("0 1 a {weight}\n1\n"), over("min-sum", Format::Att)).unwrap();
        let expected = format!("a={weight}");
        assert_weights(&document, "min-sum", &expected);
        for format in [Format::Att, Format::Fst] {
            let copy = read_with(written(&document, format).unwrap(), over("min-sum", format));
            assert_weights(&copy.unwrap(), "min-sum", &expected);
        }
    }
    assert_weights(
        &read(Format::Att, "0 4.2949673e+09\n"),
        "tropical",
        "=4294967296",
    );
    assert!(written(&read(Format::Att, "0 268435460\n"), Format::Fst).is_err());
}

#[test]
fn infinity_on_a_final_line_is_not_final_in_any_semiring() {
    let text = "0 1 a\n0 2 b\n1\n2 Infinity\n";
    let compiled = written(&read(Format::Att, text), Format::Fst).unwrap();
    for (semiring, weights) in [
        ("natural-inf", "a=1;b=0;=0"),
        ("bottleneck", "a=inf;b=0;=0"),
    ] {
        let document = read_with(text, over(semiring, Format::Att)).unwrap();
        assert_weights(&document, semiring, weights);
        let document = read_with(&compiled, over(semiring, Format::Fst)).unwrap();
        assert_weights(&document, semiring, weights);
    }
    let infinite = read_with("<inf>\\e", over("natural-inf", Format::Expr)).unwrap();
    let text = written(&infinite, Format::Att).unwrap();
    let copy = read_with(text, over("natural-inf", Format::Att)).unwrap();
    assert_weights(&copy, "natural-inf", "=inf");
}

#[test]
fn a_fourth_column_that_may_be_a_weight_gets_a_note() {
    let acceptor = [Remedy::Columns(Some(wfa_io::Columns::Acceptor))];
    let symbols = Symbols::read(b"<eps> 0\nx 4\n").unwrap();
    let keyed = read_with(
        "0\t1\tx\t4\n1\n",
        options(Format::Att).with_symbols(symbols),
    );
    assert_eq!(remedies(&keyed.unwrap()), acceptor);

    let chain = |length: u32| {
        let arcs = (1..=length).map(|n| format!("{}\t{n}\t{n}\t{n}\n", n - 1));
        read(
            Format::Att,
            &format!("{}{length}\n", arcs.collect::<String>()),
        )
    };
    assert_eq!(remedies(&chain(5)), acceptor);
    assert_eq!(remedies(&chain(40)), []);
}

#[test]
fn a_start_that_the_tools_disagree_on_gets_a_note() {
    let doubtful = [
        "2\t1\tx\tx\n0\t1\ty\ty\n1\n",
        "1\t0\tx\tx\n0\t1\ty\ty\n1\n",
        "1\n0 1 x x\n",
    ];
    for text in doubtful {
        let foma = Remedy::Dialect(Some(Dialect::Foma));
        assert_eq!(remedies(&read(Format::Att, text)), [foma], "{text}");
    }
    let clear = [
        "2\t0\tx\tx\n0\t1\ty\ty\n1\n",
        "2 1 x\n0 1 y\n1\n",
        "2\t1\tx\tx\n1\n",
    ];
    for text in clear {
        assert_eq!(remedies(&read(Format::Att, text)), [], "{text}");
    }
}

#[test]
fn a_lone_initial_weight_needs_no_new_state() {
    let text = "@WFA\n%Semiring tropical\n%Initial q1=4\n%Final q0=1 q1\nq1 a q1 2\nq1 b q0\n";
    for format in [Format::Att, Format::Fst] {
        let bytes = written(&read(Format::Wfa, text), format).unwrap();
        let copy = read_with(bytes, options(format)).unwrap();
        assert_eq!(copy.automaton().state_count(), 2);
        assert_weights(&copy, "tropical", "=4;aa=8;ab=7;ba=inf");
    }
}

#[test]
fn a_late_line_can_change_the_layout_of_a_long_file() {
    let start: String = (0..40)
        .map(|at| format!("{at}\t{}\t1\t1\n", at + 1))
        .collect();
    let word = "1".repeat(40);
    let plain = read(Format::Att, &format!("{start}40\n"));
    assert_weights(&plain, "boolean", &format!("{word}=1"));
    assert_eq!(remedies(&plain), []);

    let with_acceptors_line = read(Format::Att, &format!("{start}40\t41\t1\n41\n"));
    assert_weights(&with_acceptors_line, "tropical", &format!("{word}1=40"));
    let with_final_weight = read(Format::Att, &format!("{start}40\t2\n"));
    let advice = Remedy::Columns(Some(wfa_io::Columns::Acceptor));
    assert!(remedies(&with_final_weight).contains(&advice));
}

#[test]
fn arcs_are_written_by_letter_and_target_whichever_letters_behave_alike() {
    // The classes interleave. State 0 reads most letters, and state 1 few.
    let mut lines = Vec::new();
    for letter in 1..=60 {
        for target in (0..3).filter(|target| (letter + target) % 3 != 0) {
            lines.push(format!("0\t{target}\t{letter}\t{letter}\n"));
        }
    }
    for letter in [1, 2, 4, 5] {
        lines.push(format!("1\t2\t{letter}\t{letter}\n"));
    }
    let sorted = lines.concat() + "2\n";
    lines[1..].reverse();
    let document = read(Format::Att, &(lines.concat() + "2\n"));
    assert!(document.automaton().classes().len() < 10);
    assert_eq!(written(&document, Format::Att).unwrap(), sorted.as_bytes());
}
