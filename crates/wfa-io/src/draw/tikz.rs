use itertools::Itertools;

use super::geometry::{Curve, Frame, Point};
use super::graph::Label;
use super::route::Scene;

/// The layout is for 12-point type, and a paper has 9-point labels.
const SCALE: f64 = 0.75;

pub(super) fn render(scene: &Scene<'_>) -> String {
    let radius = Frame::RADIUS * SCALE - 0.1;
    let mut lines = vec![
        r"% Needs \usepackage{tikz}.".to_owned(),
        format!(
            r"\begin{{tikzpicture}}[x={SCALE}pt, y=-{SCALE}pt, font=\fontsize{{9}}{{10}}\selectfont,"
        ),
        format!(
            "  state/.style={{draw, fill=white, rounded corners={radius:.1}pt, inner sep=0pt, align=center}},"
        ),
        "  tag/.style={fill=white, rounded corners=2pt, inner sep=0.5pt, align=center},".to_owned(),
        "  arrow/.style={-stealth}, cover/.style={black!20, line width=2pt}]".to_owned(),
    ];
    for arrow in &scene.arrows {
        let (style, Curve([a, b, c, d])) =
            (if arrow.is_cover { "cover" } else { "arrow" }, arrow.curve);
        lines.push(format!(
            r"  \draw[{style}] {} .. controls {} and {} .. {};",
            pair(a),
            pair(b),
            pair(c),
            pair(d)
        ));
    }
    for arrow in scene.arrows.iter().filter(|arrow| !arrow.label.is_empty()) {
        lines.push(format!(
            r"  \node[tag] at {} {{{}}};",
            pair(arrow.spot.centre),
            text(arrow.label)
        ));
    }
    for (number, (frame, label)) in scene.states.iter().enumerate() {
        let Point { x, y } = frame.half * (2.0 * SCALE);
        let style = format!("state, minimum width={x:.1}pt, minimum height={y:.1}pt");
        lines.push(format!(
            r"  \node[{style}] (q{number}) at {} {{{}}};",
            pair(frame.centre),
            text(label)
        ));
    }
    lines.join("\n") + "\n\\end{tikzpicture}\n"
}

fn pair(at: Point) -> String {
    format!("({:.1},{:.1})", at.x, at.y)
}

fn text(label: &Label) -> String {
    let escape = |c: char| match c {
        '\\' => r"\textbackslash{}".to_owned(),
        '^' => r"\textasciicircum{}".to_owned(),
        '~' => r"\textasciitilde{}".to_owned(),
        '"' => r"\texttt{\char34}".to_owned(),
        '␣' => r"\textvisiblespace{}".to_owned(),
        '∞' => r"$\infty$".to_owned(),
        'ε' => r"$\varepsilon$".to_owned(),
        '∅' => r"$\emptyset$".to_owned(),
        '…' => r"\dots{}".to_owned(),
        '–' => "--".to_owned(),
        '#' | '$' | '%' | '&' | '_' | '{' | '}' => format!("\\{c}"),
        '<' | '>' | '|' => format!("${{{c}}}$"),
        // Braces stop ligatures, and keep `[` and `*` from being an argument of the line break
        // before them.
        '[' | ']' | '*' | '-' | '`' | '\'' => format!("{{{c}}}"),
        _ => c.to_string(),
    };
    label
        .iter()
        .map(|line| line.chars().map(escape).join(""))
        .join(r"\\")
}
