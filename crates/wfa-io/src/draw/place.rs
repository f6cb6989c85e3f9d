//! Ways to place the states.

use std::collections::VecDeque;

use itertools::Itertools;

use super::geometry::{Point, point};
use super::graph::{Graph, Link};

/// A few placements to choose from, for states that need this much room each.
pub(super) fn candidates(graph: &Graph, room: Point) -> Vec<Vec<Point>> {
    let pairs = |wanted: fn(Link) -> Option<(usize, usize)>| {
        graph
            .links
            .iter()
            .filter_map(|link| wanted(link.0))
            .filter(|(p, q)| p != q)
            .collect_vec()
    };
    let arrows = pairs(|link| {
        if let Link::Transition(p, q) = link {
            Some((p, q))
        } else {
            None
        }
    });
    let covers = pairs(|link| {
        if let Link::Cover(p, q) = link {
            Some((p, q))
        } else {
            None
        }
    });
    let count = graph.states.len();
    if graph.is_ordered {
        let upwards = |at: Point| point(at.y * room.x, -at.x * room.y);
        let pulls = [&covers[..], &covers, &covers, &arrows].concat();
        return vec![
            layers(&heights(count, &covers), &pulls)
                .into_iter()
                .map(upwards)
                .collect(),
        ];
    }
    let starts = graph.links.iter().filter_map(|link| {
        if let Link::Initial(p) = link.0 {
            Some(p)
        } else {
            None
        }
    });
    let (order, distances) = breadth_first(count, starts, &arrows);
    let rightwards = |ranks: &[usize]| {
        layers(ranks, &arrows)
            .iter()
            .map(|at| point(at.x * room.x, at.y * room.y))
            .collect()
    };
    let mut turn = vec![0; count];
    order
        .iter()
        .enumerate()
        .for_each(|(at, &state)| turn[state] = at);
    // Without a cycle, every arrow can point to the right.
    let longest = heights(count, &arrows);
    let is_acyclic = arrows.iter().all(|&(p, q)| longest[p] < longest[q]);
    let mut placements = vec![rightwards(if is_acyclic { &longest } else { &distances })];
    if (3..=12).contains(&count) {
        let crowding = 1.0 + 1.4 * arrows.len() as f64 / (count * count) as f64;
        let radius =
            room.x * crowding / (Point::heading(1.0 / count as f64) - point(1.0, 0.0)).length();
        placements.push(
            turn.iter()
                .map(|&at| Point::heading(0.5 + at as f64 / count as f64) * radius)
                .collect(),
        );
    }
    placements
}

/// The states as a search meets them, and how far each is from where that search began.
fn breadth_first(
    count: usize,
    starts: impl Iterator<Item = usize>,
    arrows: &[(usize, usize)],
) -> (Vec<usize>, Vec<usize>) {
    let (mut order, mut distances) = (Vec::new(), vec![None; count]);
    let mut queue: VecDeque<(usize, usize)> = starts.map(|state| (state, 0)).collect();
    while let Some((state, distance)) = queue
        .pop_front()
        .or_else(|| Some((distances.iter().position(Option::is_none)?, 0)))
    {
        if distances[state].is_none() {
            distances[state] = Some(distance);
            order.push(state);
            queue.extend(
                arrows
                    .iter()
                    .filter(|arrow| arrow.0 == state)
                    .map(|arrow| (arrow.1, distance + 1)),
            );
        }
    }
    (order, distances.into_iter().flatten().collect())
}

/// The longest path to each state, if there is no cycle.
fn heights(count: usize, pairs: &[(usize, usize)]) -> Vec<usize> {
    let mut heights = vec![0; count];
    for &(low, high) in std::iter::repeat_n(pairs, count).flatten() {
        heights[high] = heights[high].max(heights[low] + 1).min(count);
    }
    heights
}

/// Puts each state at its rank and at a place within that layer, so that the `pulls` are short.
fn layers(ranks: &[usize], pulls: &[(usize, usize)]) -> Vec<Point> {
    let mut neighbours = vec![Vec::new(); ranks.len()];
    pulls
        .iter()
        .flat_map(|&(p, q)| [(p, q), (q, p)])
        .for_each(|(p, q)| neighbours[p].push(q));
    let mut layers = (0..ranks.len())
        .into_group_map_by(|&state| ranks[state])
        .into_iter()
        .sorted()
        .collect_vec();
    let mut places = vec![0.0; ranks.len()];
    // Sweeps to and fro sort each layer by the mean place of its neighbours on the side already
    // swept.
    for sweep in 0..9 {
        for (rank, layer) in &mut layers {
            let pull = |state: usize| {
                let swept = neighbours[state]
                    .iter()
                    .filter(|&&q| ranks[q] != *rank && (ranks[q] < *rank) == (sweep % 2 == 0));
                let (sum, count) = swept.fold((0.0, 0.0), |(sum, count), &q| {
                    (sum + places[q], count + 1.0)
                });
                if count > 0.0 {
                    sum / count
                } else {
                    places[state]
                }
            };
            layer.sort_by(|&p, &q| f64::total_cmp(&pull(p), &pull(q)));
            let middle = (layer.len() - 1) as f64 / 2.0;
            layer
                .iter()
                .enumerate()
                .for_each(|(at, &state)| places[state] = at as f64 - middle);
        }
        layers.reverse();
    }
    ranks
        .iter()
        .zip(places)
        .map(|(&rank, place)| point(rank as f64, place))
        .collect()
}
