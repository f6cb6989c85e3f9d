//! With the real OpenFst, foma and Graphviz.

use testkit::{Source, check};

use crate::{Shell, quoted};

/// A weighted acceptor with no cycle, as AT&T text. Its weights are quarters, which floats add
/// exactly.
fn acceptor(source: &mut Source) -> String {
    let mut text = String::from("0 1 1\n6 0.25\n");
    for (p, _) in itertools::iproduct!(0..6, 0..3) {
        let (q, label) = (p + 1 + source.below(6 - p), source.below(4));
        text += &format!("{p} {q} {label} {}\n", source.below(12) as f64 / 4.0);
    }
    text
}

#[test]
fn openfst_agrees_with_the_sequential_automaton() {
    let shell = Shell::new();
    if !shell.has("fstcompile") {
        return;
    }
    check(12, |source| {
        shell.write("in.att", acceptor(source));
        shell.out("fstcompile --acceptor in.att in.fst && fstrmepsilon in.fst | fstdeterminize | fstminimize - theirs.fst");
        shell.out(
            "residua minimal --sequential in.fst -o ours.fst && fstequivalent ours.fst theirs.fst",
        );
        shell.out("residua minimal --sequential in.att --to att | fstcompile --acceptor | fstequivalent - theirs.fst");
        assert_eq!(shell.out("residua compare in.att theirs.fst"), "equal");
        assert_eq!(
            shell.out("residua info --count ours.fst"),
            shell.out("residua info --count theirs.fst")
        );
    });
}

#[test]
fn openfst_reads_what_we_write_and_we_read_what_it_writes() {
    let shell = Shell::new();
    if !shell.has("fstcompile") {
        return;
    }
    shell.write(
        "in.wfa",
        "@WFA\n%Semiring min-sum\n%Initial p=0.1 q\n%Final q=2\np 0 q 0.2\nq \" \" p\nq é q 1e-20\n",
    );
    shell.out(
        "residua convert in.wfa -o ours.fst && residua convert in.wfa -o ours.att --write-symbols ours.syms",
    );
    let tables = "--isymbols=ours.syms --osymbols=ours.syms";
    let copies = [
        "fstprint ours.fst".to_owned(),
        "fstprint --acceptor ours.fst".to_owned(),
        "fstconvert --fst_type=const ours.fst".to_owned(),
        "fstconvert --fst_type=const --fst_align ours.fst copy.fst && cat copy.fst".to_owned(),
        format!("fstcompile {tables} --keep_isymbols --keep_osymbols ours.att"),
        format!("fstcompile {tables} --keep_isymbols ours.att | fstprint"),
    ];
    for copy in copies {
        assert_eq!(
            shell.out(&format!("({copy}) | residua compare - in.wfa")),
            "equal",
            "{copy}"
        );
    }
    assert_eq!(
        shell.out(&format!(
            "fstcompile {tables} ours.att | residua compare - in.wfa --symbols ours.syms"
        )),
        "equal"
    );
    shell.fails(
        "fstmap --map_type=to_log ours.fst > log.fst; residua info log.fst",
        2,
        "`log`",
    );
    shell.fails(
        "echo '0 1 1 2' | fstcompile > pair.fst; residua info pair.fst",
        2,
        "transducer",
    );
}

#[test]
fn a_result_keeps_the_keys_of_its_input() {
    let shell = Shell::new();
    if shell.has("fstcompile") {
        shell.write("keys.syms", "<eps> 0\nb 7\na 9\nunused 3\n");
        shell.out("printf '0 1 a 2\\n1 0 b\\n0\\n' | fstcompile --acceptor --isymbols=keys.syms --keep_isymbols - in.fst");
        shell.out("residua minimal --sequential in.fst -o out.fst");
        assert_eq!(
            shell.out("fstequivalent in.fst out.fst && echo same"),
            "same"
        );
    }
}

#[test]
fn foma_reads_what_we_write_and_we_read_what_it_writes() {
    let shell = Shell::new();
    if !shell.has("foma") {
        return;
    }
    let languages = [
        ("[a|b]* a [a|b]", "(a+b)*a(a+b)"),
        ("[%0 1]* | %0", "(01)*+0"),
        ("é \" \"* \"+Pl\"", "é\\ *'+Pl'"),
        ("0 | a", "a?"),
    ];
    for (theirs, ours) in languages {
        shell.write(
            "write.foma",
            format!("regex {theirs};\nwrite att theirs.att\n"),
        );
        let compare = format!(
            "foma -q -f write.foma > /dev/null; residua compare theirs.att -e {}",
            quoted(ours)
        );
        assert_eq!(shell.out(&compare), "equal");
        shell.out(&format!(
            "residua convert -e {} -o ours.att --write-dialect foma",
            quoted(ours)
        ));
        shell.write(
            "read.foma",
            format!("read att ours.att\nminimize net\nregex {theirs};\ntest equivalent\n"),
        );
        let verdict = shell.out("foma -f read.foma");
        assert!(verdict.contains("\n1 (1 = TRUE"), "{ours}: {verdict}");
    }
}

#[test]
fn graphviz_shows_users_text_as_text() {
    let shell = Shell::new();
    if shell.has("dot") {
        shell.write(
            "odd.wfa",
            "@WFA\np </text> q\nq \"\\\"];\" r\nr \\N&lt; p\n",
        );
        let svg = shell.out("residua draw odd.wfa --to dot | dot -Tsvg");
        assert!(
            [">&lt;/text&gt;<", ">&quot;];<", r">\N&amp;lt;<"]
                .iter()
                .all(|text| svg.contains(text)),
            "{svg}"
        );
        shell.out("residua draw --ecorche examples/ladybird3.wfa --to dot | dot -Tsvg");
        assert_eq!(
            shell.out("residua convert odd.wfa --to dot | dot -Tcanon | residua info --count -"),
            "3"
        );
    }
}
