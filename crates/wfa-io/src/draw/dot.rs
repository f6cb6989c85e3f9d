use itertools::Itertools;

use super::graph::{Graph, Label, Link};
use crate::vcsn::dot::string;

pub(super) fn render(graph: &Graph) -> String {
    let text = |label: &Label| {
        let lines = label.iter().map(|line| string(line)).collect_vec();
        format!(
            "label = \"{}\"",
            lines
                .iter()
                .map(|quoted| &quoted[1..quoted.len() - 1])
                .join("\\n")
        )
    };
    let mut lines = vec![
        format!("rankdir = {}", if graph.is_ordered { "BT" } else { "LR" }),
        "node [shape = box, style = rounded, width = 0.4, height = 0.4]".to_owned(),
        "edge [arrowhead = vee, arrowsize = 0.6]".to_owned(),
    ];
    lines.extend(
        graph
            .states
            .iter()
            .enumerate()
            .map(|(state, label)| format!("{state} [{}]", text(label))),
    );
    // Only the covers decide the ranks of a lattice.
    let free = if graph.is_ordered {
        ", constraint = false"
    } else {
        ""
    };
    for (link, label) in &graph.links {
        let label = text(label);
        lines.push(match link {
            Link::Transition(p, q) => format!("{p} -> {q} [{label}{free}]"),
            Link::Cover(p, q) => {
                format!("{p} -> {q} [color = gray80, penwidth = 3, arrowhead = none]")
            }
            Link::Initial(p) => format!("I{p} [shape = point, width = 0]; I{p} -> {p} [{label}]"),
            Link::Final(p) => format!("F{p} [shape = point, width = 0]; {p} -> F{p} [{label}]"),
        });
    }
    format!("digraph\n{{\n  {}\n}}\n", lines.join("\n  "))
}
