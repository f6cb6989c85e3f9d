//! How much ink lies where, so that finding a clear way costs only its length.

use super::geometry::{Curve, Frame, Point, point};

const CELL: f64 = 3.0;
/// A page with more cells than this gets coarser ones.
const MOST_CELLS: f64 = 4e6;

pub(super) struct Canvas {
    origin: Point,
    cell: f64,
    columns: usize,
    ink: Vec<i32>,
}

impl Canvas {
    pub(super) fn new([low, high]: [Point; 2]) -> Self {
        let size = high - low;
        let cell = CELL.max((size.x * size.y / MOST_CELLS).sqrt());
        let columns = (size.x / cell) as usize + 1;
        Self {
            origin: low,
            cell,
            columns,
            ink: vec![0; columns * ((size.y / cell) as usize + 1)],
        }
    }

    fn index(&self, at: Point) -> Option<usize> {
        let Point { x, y } = (at - self.origin) * (1.0 / self.cell);
        let index = y as usize * self.columns + x as usize;
        (x >= 0.0 && y >= 0.0 && (x as usize) < self.columns && index < self.ink.len())
            .then_some(index)
    }

    fn within(&self, frame: Frame) -> impl Iterator<Item = Point> + use<> {
        let (cell, count) = (self.cell, frame.half * (2.0 / self.cell));
        let cells = itertools::iproduct!(0..=count.x as u32, 0..=count.y as u32);
        cells.map(move |(x, y)| frame.corners()[0] + point(x.into(), y.into()) * cell)
    }

    fn add(&mut self, points: impl Iterator<Item = Point>, ink: i32) {
        for at in points {
            self.index(at).inspect(|&index| self.ink[index] += ink);
        }
    }

    fn sum(&self, points: impl Iterator<Item = Point>) -> f64 {
        points
            .filter_map(|at| self.index(at))
            .map(|index| f64::from(self.ink[index]))
            .sum()
    }

    /// Negative ink takes a shape away again.
    pub(super) fn fill(&mut self, frame: Frame, ink: i32) {
        self.add(self.within(frame), ink);
    }

    /// Fills a state's shape, with a fainter halo that keeps passing curves at a distance.
    pub(super) fn fill_state(&mut self, frame: Frame) {
        for (margin, ink) in [(-5.0, 400), (4.0, 12), (9.0, 4)] {
            self.add(
                self.within(frame.grown(10.0))
                    .filter(|&at| frame.distance(at) < margin),
                ink,
            );
        }
    }

    pub(super) fn stroke(&mut self, curve: Curve, ink: i32) {
        for at in curve.points(self.cell) {
            self.fill(
                Frame {
                    centre: at,
                    half: point(self.cell, self.cell),
                },
                ink,
            );
        }
    }

    pub(super) fn under(&self, frame: Frame) -> f64 {
        self.sum(self.within(frame))
    }

    pub(super) fn along(&self, curve: Curve) -> f64 {
        // Every curve ends in the halos of its own states, so those ends say nothing.
        let points: Vec<Point> = curve.points(self.cell).collect();
        self.sum(
            points
                .iter()
                .copied()
                .take(points.len().saturating_sub(2))
                .skip(2),
        )
    }
}
