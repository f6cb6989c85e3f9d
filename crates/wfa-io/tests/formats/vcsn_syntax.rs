//! Vcsn's UTF-8 operators and annotations, the DOT language, and daut's comments.

use series::{Limit, Limits};
use wfa_io::Format;

use crate::{assert_weights, options, read, written};

fn error(format: Format, text: &str) -> String {
    let result = wfa_io::read(text.as_bytes(), &options(format));
    result.unwrap_err().to_string()
}

fn graph(statements: &str) -> String {
    format!("digraph {{ vcsn_context = \"lan_char(xyz), z\"; I -> 0\n{statements}\n}}")
}

#[test]
fn expressions_have_utf8_operators_and_annotations() {
    let cases = [
        ("x²y⁰", "boolean", "xx=1;xxy=0"),
        ("x¹¹", "boolean", "xxxxxxxxxxx=1;x=0"),
        ("(xy)∗", "boolean", "=1;xyxy=1;x=0"),
        ("¬xy", "boolean", "xy=0;yx=1"),
        ("xᶜ", "boolean", "x=0;xx=1"),
        ("(xy)ᵗ + (xz){t}", "boolean", "yx=1;zx=1;xy=0"),
        ("[²]'ᶜ'\\∗", "boolean", "²ᶜ∗=1"),
        ("(?<outer>(?<in ner>x)+y)z", "boolean", "xz=1;yz=1;x=0"),
        ("(?@lal_char(x-z), q)<1/2>[^x]²", "rational", "yz=1/2;xy=0"),
        ("(?#first) (?@ lal, zmin ) <-1>x + <3>x", "min-plus", "x=-1"),
        ("(?@lal_char(x\\)), z)x + x\\)", "integer", "x=1;x)=1"),
    ];
    for (text, semiring, weights) in cases {
        assert_weights(&read(Format::Expr, text), semiring, weights);
    }
    let refusals = [
        ("(?@lal_char(x), b)y", "alphabet"),
        ("(?@lat<lal, lal>, b)x|y", "letters"),
        ("(?@lal, b)x(?@lal, z)", "changes its context"),
        ("(?@lal_char(x, b", "close this context"),
        ("x⁹⁹⁹⁹⁹⁹⁹⁹⁹⁹⁹", "exponent"),
        ("x@y", "composition"),
    ];
    for (text, cause) in refusals {
        assert!(error(Format::Expr, text).contains(cause), "{text}");
    }
}

#[test]
fn a_letter_that_is_an_operator_reads_back() {
    let document = read(Format::Words, "m²\nxᶜᵗ\n¬∗⁰\n");
    for format in [Format::Expr, Format::Daut, Format::Dot] {
        let text = String::from_utf8(written(&document, format).unwrap()).unwrap();
        assert_weights(&read(format, &text), "boolean", "m²=1;xᶜᵗ=1;¬∗⁰=1;mm=0");
    }
}

#[test]
fn dot_is_read_as_graphviz_reads_it() {
    let cases = [
        ("0 -> 1, 2 [label=x]; 1, 2 -> F", "x=2"),
        (
            "0 -> {1 2} -> subgraph s {3; 4} [label=x]; {3 4 4} -> F",
            "xx=4",
        ),
        ("0 -> {1 -> 2 [label=y]} [label=x]; 2 -> F", "x=1;xy=1"),
        (
            "subgraph s {1} 0 -> subgraph s {2} [label=x]; 1 -> F",
            "x=1",
        ),
        (
            "0 -> 1; EDGE [label=x]; 1 -> 2; 2 -> 3 [label=y]; 3 -> F",
            "xy=1",
        ),
        (
            "edge [label=x] {0 -> 1; edge [label=y]; 1 -> 2} 2 -> 3 -> F",
            "xyx=1",
        ),
        (
            "subgraph s {edge [label=y]} subgraph s {0 -> 1} 1 -> 2 -> F",
            "y=1",
        ),
        ("edge [label=\"<3>\"]; 0 -> F", "=3"),
        (
            "node [label=y]; graph [label=z]; label=x; 0 -> 1 -> F",
            "=1",
        ),
        (
            "0 -> 1 [label=<&lt;2&gt;<font color=\"red\"><B>x</B></font>, &#121;>]; 1 -> F",
            "x=2;y=1",
        ),
        ("0:e -> 1:port:nw [label=x]; 1:s -> F", "x=1"),
        (
            "0 -> \"1\" + \"2\" [label=\"<5>\" /* and */ + \"x\"] [color=red]; 12 -> F",
            "x=5",
        ),
        (
            "0 -> \"node\" [label=x] // one\n# two\n\"node\" -> F",
            "x=1",
        ),
        (
            "0 -> 1 [label=x, key=k]; 0 -> 1 [label=y, key=k]; 0 -> 1 [label=z]; 1 -> F",
            "x=0;y=1;z=1",
        ),
    ];
    for (statements, weights) in cases {
        assert_weights(&read(Format::Dot, &graph(statements)), "integer", weights);
    }
    let repeated = graph("0 -> 1 [label=x]; 0 -> 1 [label=y]; 0 -> 1; 1 -> F; 1 -> F");
    let strict = read(Format::Dot, &format!("strict {repeated}"));
    assert_weights(&strict, "integer", "x=0;y=1;=0");
    assert!(strict.notes()[0].contains("`strict`"));
}

#[test]
fn dot_that_is_no_automaton_is_refused_by_name() {
    let cases = [
        (graph("0 -> 1 [label=<x<sub>1</sub>>]"), "`sub`"),
        ("graph { 0 -- 1 }".to_owned(), "undirected"),
        (graph("") + &graph(""), "only one graph"),
        (graph(&"{".repeat(5000)), "100 deep"),
        (graph("0 -> "), "after `->`"),
    ];
    for (text, cause) in cases {
        let message = error(Format::Dot, &text);
        assert!(message.contains(cause), "{message}");
    }
}

#[test]
fn daut_has_two_kinds_of_comment() {
    for mark in ["#", "//"] {
        let text = "% a = b\ncontext = lal_char(x#), z\t% it's (one\n  % two\n$ 0 % three\n2 %\n0 1 <4>x%\n1 $";
        assert_weights(
            &read(Format::Daut, &text.replace('%', mark)),
            "integer",
            "x=4",
        );
    }
}

#[test]
fn a_text_that_expands_stops_at_the_memory_limit() {
    const MEMORY: usize = 1 << 20;
    let nodes: String = (0..2000).map(|node| format!("{node} ")).collect();
    let entry = "x, ".repeat(50_000) + "x";
    let cases = [
        // Each ends in a mistake, which a reader that checked its limits only later would report.
        (Format::Expr, "x".repeat(100_000) + "}"),
        (Format::Dot, graph(&format!("{{{nodes}}} -> {{{nodes}}} ]"))),
        (Format::Dot, graph(&format!("0 -> 1 [label=\"{entry} x\"]"))),
        (Format::Daut, format!("0 1 {entry} x")),
    ];
    for (format, text) in cases {
        let options = options(format).with_limits(Limits::default().with_memory(MEMORY));
        let error = wfa_io::read(text.as_bytes(), &options).unwrap_err();
        assert_eq!(error.limit(), Some(Limit::Memory(MEMORY)), "{error}");
    }
}
