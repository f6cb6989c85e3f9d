use itertools::Itertools;
use wfa_io::{Document, ErrorKind, Format};

use crate::read;

fn drawn(document: &Document, format: Format) -> String {
    let mut bytes = Vec::new();
    wfa_io::draw(document, format, &mut bytes).unwrap();
    String::from_utf8(bytes).unwrap()
}

/// The text that an XML parser finds in an SVG picture.
fn texts(document: &Document) -> Vec<String> {
    let svg = drawn(document, Format::Svg);
    let tree = roxmltree::Document::parse(&svg).unwrap();
    tree.descendants()
        .filter(|node| node.has_tag_name("text"))
        .map(|node| node.text().unwrap().into())
        .sorted()
        .collect()
}

#[test]
fn users_text_stays_text() {
    let text = "@WFA\n<p> </text> $q_1%\n$q_1% \"\\\"];\" <p>\n<p> \\input <p>\n$q_1% \"&lt;\u{1}\" $q_1%\n";
    let document = read(Format::Wfa, text);
    assert_eq!(
        texts(&document),
        ["\"];", "$q_1%", "&lt;\\u{1}", "</text>", "<p>", "\\input"]
    );
    let dot = drawn(&document, Format::Dot);
    assert!(
        [r#"label = "\"];""#, r#"label = "\\input""#, "&amp;lt;"]
            .iter()
            .all(|label| dot.contains(label)),
        "{dot}"
    );
    let tikz = drawn(&document, Format::Tikz);
    assert!(
        tikz.contains(r"{\textbackslash{}input}") && tikz.contains(r"{\$q\_1\%}"),
        "{tikz}"
    );
    assert!(!tikz.contains(r"\input"));
}

#[test]
fn parallel_transitions_are_one_arrow_with_ranges() {
    let lines = (0..256)
        .map(|byte| {
            format!(
                "p {byte} {}\n",
                if byte == 10 || byte == 100 { "q" } else { "p" }
            )
        })
        .join("");
    assert_eq!(
        texts(&read(Format::Wfa, &format!("@WFA\n{lines}"))),
        ["10, 100", "all but 10, 100", "p", "q"]
    );
    let weighted = read(Format::Daut, "context = lal, z\np p <2>[a-e], <2>x, y");
    assert_eq!(texts(&weighted), ["a–e, x | 2", "p", "y"]);
    assert_eq!(drawn(&weighted, Format::Dot).matches("->").count(), 1);
}

#[test]
fn states_never_overlap() {
    let sample = testkit::named("tropical");
    testkit::check(6, |source| {
        let svg = drawn(&source.wfa(&sample, 6).into(), Format::Svg);
        let tree = roxmltree::Document::parse(&svg).unwrap();
        let states = tree
            .descendants()
            .filter(|node| node.attribute("rx") == Some("14"));
        let boxes = states.map(|node| {
            ["x", "y", "width"].map(|key| node.attribute(key).unwrap().parse::<f64>().unwrap())
        });
        let boxes = boxes.collect_vec();
        assert!(!boxes.is_empty());
        assert!(
            boxes
                .iter()
                .tuple_combinations()
                .all(|(a, b)| (a[0] - b[0]).abs().max((a[1] - b[1]).abs()) > a[2])
        );
    });
}

#[test]
fn too_large_a_picture_is_refused_with_advice() {
    let chain = read(Format::Expr, "a{200}");
    let error = wfa_io::draw(&chain, Format::Svg, &mut Vec::new()).unwrap_err();
    assert!(error.kind() == ErrorKind::Limit && error.to_string().contains("`dot`"));
    assert_eq!(drawn(&chain, Format::Dot).matches("->").count(), 202);
    assert!(texts(&read(Format::Att, "")).is_empty());
}
