use itertools::Itertools;

use super::geometry::{Curve, FONT_SIZE, Frame, LINE_HEIGHT, Point, point};
use super::graph::Label;
use super::route::{Arrow, Scene};

pub(super) fn render(scene: &Scene<'_>) -> String {
    let [low, high] = scene.bounds;
    let Point {
        x: width,
        y: height,
    } = high - low;
    let of_kind = |is_cover: bool| {
        scene
            .arrows
            .iter()
            .filter(move |arrow| arrow.is_cover == is_cover)
    };
    let labelled = || scene.arrows.iter().filter(|arrow| !arrow.label.is_empty());
    let group = |attributes: &str, lines: &mut dyn Iterator<Item = String>| {
        format!(
            "<g {attributes}>\n{}</g>\n",
            lines.map(|line| line + "\n").join("")
        )
    };
    let texts = scene
        .states
        .iter()
        .copied()
        .chain(labelled().map(|arrow| (arrow.spot, arrow.label)));
    let font = format!(
        r#"font-family="'Times New Roman', 'Liberation Serif', Times, serif" font-size="{FONT_SIZE}" text-anchor="middle""#
    );
    [
        format!(
            r#"<svg xmlns="http://www.w3.org/2000/svg" width="{width:.0}pt" height="{height:.0}pt" viewBox="{} {width:.1} {height:.1}">"#,
            pair(low)
        ) + "\n",
        group(r#"fill="white""#, &mut [rectangle(Frame { centre: (low + high) * 0.5, half: (high - low) * 0.5 }, 0.0)].into_iter()),
        group(r##"fill="none" stroke="#c4cfdc" stroke-width="2.6""##, &mut of_kind(true).map(|arrow| path(arrow.curve))),
        group(r#"fill="none" stroke="black" stroke-width="0.7""#, &mut of_kind(false).map(shaft)),
        group(r#"fill="white""#, &mut labelled().map(|arrow| rectangle(Frame { half: arrow.spot.half + point(1.5, -0.5), ..arrow.spot }, 5.0))),
        group(r#"fill="white" stroke="black" stroke-width="0.9""#, &mut scene.states.iter().map(|state| rectangle(state.0, Frame::RADIUS))),
        group(r#"fill="black""#, &mut of_kind(false).map(head)),
        group(&font, &mut texts.flat_map(|(frame, label)| lines(frame.centre, label))),
        "</svg>\n".to_owned(),
    ]
    .concat()
}

fn pair(at: Point) -> String {
    format!("{:.1} {:.1}", at.x, at.y)
}

fn path(Curve([from, rest @ ..]): Curve) -> String {
    format!(
        r#"<path d="M{} C{}"/>"#,
        pair(from),
        rest.map(pair).join(" ")
    )
}

/// The line stops inside the head, which keeps the tip sharp.
fn shaft(arrow: &Arrow<'_>) -> String {
    let mut curve = arrow.curve;
    curve.0[3] = curve.0[3] - curve.direction(0.97) * 3.0;
    path(curve)
}

fn head(arrow: &Arrow<'_>) -> String {
    let (tip, forward) = (arrow.curve.0[3], arrow.curve.direction(0.97));
    let (base, wing) = (tip - forward * 7.0, forward.left() * 2.5);
    format!(
        r#"<path d="M{}Z"/>"#,
        [tip, base + wing, tip - forward * 5.2, base - wing]
            .map(pair)
            .join(" ")
    )
}

fn rectangle(frame: Frame, radius: f64) -> String {
    let (Point { x, y }, size) = (frame.corners()[0], frame.half * 2.0);
    format!(
        r#"<rect x="{x:.1}" y="{y:.1}" width="{:.1}" height="{:.1}" rx="{radius}"/>"#,
        size.x, size.y
    )
}

fn lines(centre: Point, label: &Label) -> impl Iterator<Item = String> {
    let first = centre.y - (label.len() as f64 - 1.0) * LINE_HEIGHT / 2.0 + 0.28 * FONT_SIZE;
    label.iter().zip(0..).map(move |(line, at)| {
        let text = line
            .replace('&', "&amp;")
            .replace('<', "&lt;")
            .replace('>', "&gt;");
        format!(
            r#"<text x="{:.1}" y="{:.1}">{text}</text>"#,
            centre.x,
            first + f64::from(at) * LINE_HEIGHT
        )
    })
}
