//! Choosing a shape for each arrow and a spot for each label.

use itertools::{Itertools, iproduct};

use super::canvas::Canvas;
use super::geometry::{Curve, Frame, Point, point};
use super::graph::{Graph, Label, Link};
use super::place;

/// A finished layout.
pub(super) struct Scene<'a> {
    pub(super) bounds: [Point; 2],
    pub(super) states: Vec<(Frame, &'a Label)>,
    pub(super) arrows: Vec<Arrow<'a>>,
    /// How crowded it is.
    cost: f64,
}

#[derive(Clone, Copy)]
pub(super) struct Arrow<'a> {
    pub(super) is_cover: bool,
    pub(super) curve: Curve,
    pub(super) label: &'a Label,
    pub(super) spot: Frame,
}

/// Each arrow is laid again in every round, when the others are known.
const ROUNDS: usize = 4;
const LABEL_INK: i32 = 14;

pub(super) fn lay_out(graph: &Graph) -> Scene<'_> {
    let shape = |label: &Label| {
        let text = Frame::of_text(label).half;
        let half = if text.x > 11.0 {
            text + point(8.0, 5.0)
        } else {
            text
        };
        Frame {
            centre: Point::default(),
            half: half.max(point(Frame::RADIUS, Frame::RADIUS)),
        }
    };
    let shapes = graph.states.iter().map(shape).collect_vec();
    let largest = |frames: &mut dyn Iterator<Item = Frame>| {
        frames
            .map(|frame| frame.half)
            .fold(Point::default(), Point::max)
    };
    let labels = largest(&mut graph.links.iter().map(|link| Frame::of_text(&link.1)));
    let room = (largest(&mut shapes.iter().copied()) + labels) * 2.0 + point(46.0, 40.0);
    let scenes = place::candidates(graph, room).into_iter().map(|centres| {
        route(
            graph,
            &shapes
                .iter()
                .zip(centres)
                .map(|(shape, centre)| shape.at(centre))
                .collect_vec(),
        )
    });
    scenes
        .min_by(|a, b| a.cost.total_cmp(&b.cost))
        .unwrap_or_else(|| route(graph, &[]))
}

fn bounds(points: impl Iterator<Item = Point>, margin: f64) -> [Point; 2] {
    let corners = points
        .map(|at| [at, at])
        .reduce(|[low, high], [at, _]| [low.min(at), high.max(at)]);
    let [low, high] = corners.unwrap_or_default();
    [low - point(margin, margin), high + point(margin, margin)]
}

fn route<'a>(graph: &'a Graph, frames: &[Frame]) -> Scene<'a> {
    let corners = || frames.iter().flat_map(|frame| frame.corners());
    let mut canvas = Canvas::new(bounds(corners(), 300.0));
    frames.iter().for_each(|&frame| canvas.fill_state(frame));
    // Among many arrows, a label beside one could belong to another, so it goes on the line.
    let crossing = graph
        .links
        .iter()
        .filter(|link| matches!(link.0, Link::Transition(p, q) if p != q))
        .count();
    let on_line = graph.is_ordered || crossing > 5 * frames.len() / 2;

    let paint = |canvas: &mut Canvas, arrow: &Arrow<'_>, sign: i32| {
        canvas.stroke(arrow.curve, sign * if arrow.is_cover { 2 } else { 3 });
        canvas.fill(
            arrow.spot.grown(2.0),
            sign * LABEL_INK * i32::from(!arrow.label.is_empty()),
        );
    };
    let mut laid: Vec<Option<(f64, Arrow<'_>)>> = vec![None; graph.links.len()];
    for (_, (at, (link, label))) in iproduct!(0..ROUNDS, graph.links.iter().enumerate()) {
        laid[at].inspect(|(_, old)| paint(&mut canvas, old, -1));
        let has_return = |p, q| {
            graph
                .links
                .iter()
                .any(|other| other.0 == Link::Transition(q, p))
        };
        // A loop or a stub is so short that any line across it hides it.
        let is_long = matches!(*link, Link::Transition(p, q) | Link::Cover(p, q) if p != q);
        let care = if is_long { 1.0 } else { 4.0 };
        let options = curves(*link, frames, has_return)
            .into_iter()
            .map(|(bias, curve)| {
                let (crowding, spot) = spot(*link, curve, label, on_line, &canvas);
                (
                    bias + care * canvas.along(curve) + crowding,
                    Arrow {
                        is_cover: matches!(link, Link::Cover(..)),
                        curve,
                        label,
                        spot,
                    },
                )
            });
        laid[at] = options.min_by(|a, b| a.0.total_cmp(&b.0));
        laid[at].inspect(|(_, new)| paint(&mut canvas, new, 1));
    }
    let (costs, arrows): (Vec<f64>, Vec<Arrow<'_>>) = laid.into_iter().flatten().unzip();
    let ink = arrows
        .iter()
        .flat_map(|arrow| arrow.curve.points(6.0).chain(arrow.spot.corners()));
    let bounds = bounds(ink.chain(corners()), 8.0);
    // The size counts too, or a wide ring would beat a plain row.
    let cost = costs.iter().sum::<f64>() + 1.5 * (bounds[1].y - bounds[0].y);
    Scene {
        bounds,
        states: frames.iter().copied().zip(&graph.states).collect(),
        arrows,
        cost,
    }
}

/// The shapes that a link may take, each with how little it is liked.
fn curves(
    link: Link,
    frames: &[Frame],
    has_return: impl Fn(usize, usize) -> bool,
) -> Vec<(f64, Curve)> {
    let around = |best: f64, shape: &dyn Fn(f64) -> Curve| {
        let steps = [0, 8, 4, -4, 2, -2, 6, -6, 1, -1, 3, -3, 5, -5, 7, -7]
            .into_iter()
            .zip(0..);
        steps
            .map(|(step, rank)| {
                (
                    f64::from(rank).sqrt() * 30.0,
                    shape(best + f64::from(step) / 16.0),
                )
            })
            .collect()
    };
    let stub = |state: usize, turn: f64| {
        let rim = frames[state].rim(Point::heading(turn));
        [
            rim,
            rim + Point::heading(turn) * 10.0,
            rim + Point::heading(turn) * 20.0,
        ]
    };
    match link {
        Link::Initial(state) => around(0.5, &|turn| {
            let [rim, middle, tip] = stub(state, turn);
            Curve::bent(tip, middle, rim)
        }),
        Link::Final(state) => around(0.0, &|turn| {
            let [rim, middle, tip] = stub(state, turn);
            Curve::bent(rim, middle, tip)
        }),
        Link::Transition(state, same) if state == same => around(0.75, &|turn| {
            let (frame, out) = (frames[state], Point::heading(turn));
            let foot = |side: f64| {
                frame.rim((frame.rim(out) + out.left() * (6.0 * side) - frame.centre).unit())
            };
            let control = |side: f64| foot(side) + out * 27.0 + out.left() * (13.0 * side);
            Curve([foot(1.0), control(1.0), control(-1.0), foot(-1.0)])
        }),
        Link::Transition(p, q) | Link::Cover(p, q) => {
            let (from, to) = (frames[p], frames[q]);
            let (chord, is_cover) = (to.centre - from.centre, matches!(link, Link::Cover(..)));
            // Two arrows between the same states each keep to their left.
            let least = if !is_cover && has_return(p, q) {
                (14.0 / chord.length()).min(0.16)
            } else {
                0.0
            };
            let stiffness = if is_cover {
                4000.0
            } else {
                300.0 + 5.0 * chord.length()
            };
            let bends = [
                0.0, 0.07, -0.07, 0.14, -0.14, 0.22, -0.22, 0.32, -0.32, 0.45, -0.45, 0.6, -0.6,
                0.8, -0.8,
            ];
            let curve = |bend: f64| {
                let pull = from.centre + chord * 0.5 + chord.left() * (least * 1.3 + bend);
                let rim = |frame: Frame| frame.rim((pull - frame.centre).unit());
                (
                    stiffness * bend.abs(),
                    Curve::bent(rim(from), pull, rim(to)),
                )
            };
            bends
                .into_iter()
                .filter(|&bend| least == 0.0 || !(-0.2..0.0).contains(&bend))
                .map(curve)
                .collect()
        }
    }
}

/// The clearest spot for a label, and how crowded it is.
fn spot(link: Link, curve: Curve, label: &Label, on_line: bool, canvas: &Canvas) -> (f64, Frame) {
    let text = Frame::of_text(label);
    let beside = |t: f64, side: Point| {
        let reach = side.x.abs() * text.half.x + side.y.abs() * text.half.y + 2.0;
        text.at(curve.at(t) + side * reach)
    };
    let along = [0.5, 0.42, 0.58, 0.34, 0.66, 0.26, 0.74, 0.18];
    let spots = match link {
        _ if label.is_empty() => return (0.0, text.at(curve.at(0.5))),
        Link::Initial(_) => vec![beside(0.0, curve.direction(0.5) * -1.0)],
        Link::Final(_) => vec![beside(1.0, curve.direction(0.5))],
        Link::Transition(p, q) if p == q => vec![beside(0.5, curve.direction(0.5).left())],
        _ if on_line => along.map(|t| text.at(curve.at(t))).to_vec(),
        _ => {
            let (bulge, left) = (
                curve.0[1] - curve.0[0],
                (curve.0[3] - curve.0[0]).unit().left(),
            );
            // The outer side of a bend comes first.
            let sides = if bulge.x * left.x + bulge.y * left.y > -0.1 {
                [1.0, -1.0]
            } else {
                [-1.0, 1.0]
            };
            iproduct!(sides, along)
                .map(|(side, t)| beside(t, curve.direction(t).left() * side))
                .collect()
        }
    };
    let costs = spots.into_iter().zip(0..).map(|(spot, rank)| {
        (
            2.5 * canvas.under(spot.grown(2.0)) + 4.0 * f64::from(rank),
            spot,
        )
    });
    costs
        .min_by(|a, b| a.0.total_cmp(&b.0))
        .unwrap_or((0.0, text))
}
