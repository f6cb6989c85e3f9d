//! Points, boxes and curves. The unit is a typographic point, and `y` grows downwards.

use std::ops::{Add, Mul, Sub};

pub(super) const FONT_SIZE: f64 = 12.0;
pub(super) const LINE_HEIGHT: f64 = 13.0;

#[derive(Clone, Copy, Default, PartialEq)]
pub(super) struct Point {
    pub(super) x: f64,
    pub(super) y: f64,
}

pub(super) const fn point(x: f64, y: f64) -> Point {
    Point { x, y }
}

impl Add for Point {
    type Output = Self;
    fn add(self, other: Self) -> Self {
        point(self.x + other.x, self.y + other.y)
    }
}

impl Sub for Point {
    type Output = Self;
    fn sub(self, other: Self) -> Self {
        self + other * -1.0
    }
}

impl Mul<f64> for Point {
    type Output = Self;
    fn mul(self, factor: f64) -> Self {
        point(self.x * factor, self.y * factor)
    }
}

impl Point {
    /// The direction that lies this part of a full turn clockwise from the right.
    pub(super) fn heading(turn: f64) -> Self {
        // Rounded, since the last digits of a sine differ between platforms and a picture must not.
        let (sin, cos) = (turn * std::f64::consts::TAU).sin_cos();
        point((cos * 1e6).round(), (sin * 1e6).round()) * 1e-6
    }

    pub(super) fn length(self) -> f64 {
        (self.x * self.x + self.y * self.y).sqrt()
    }

    pub(super) fn unit(self) -> Self {
        self * (1.0 / self.length().max(1e-9))
    }

    /// Turned a quarter anticlockwise.
    pub(super) fn left(self) -> Self {
        point(self.y, -self.x)
    }

    pub(super) fn max(self, other: Self) -> Self {
        point(self.x.max(other.x), self.y.max(other.y))
    }

    pub(super) fn min(self, other: Self) -> Self {
        point(self.x.min(other.x), self.y.min(other.y))
    }
}

/// A rectangle with round corners: a circle, if it is small enough.
#[derive(Clone, Copy)]
pub(super) struct Frame {
    pub(super) centre: Point,
    pub(super) half: Point,
}

impl Frame {
    pub(super) const RADIUS: f64 = 14.0;

    /// The space that lines of text take, by a generous guess at their widths.
    pub(super) fn of_text(lines: &[String]) -> Self {
        let width = |c: char| match c {
            ' ' | ',' | '|' | '.' | '(' | ')' | '[' | ']' | 'i' | 'l' => 0.33,
            'A'..='Z' | 'm' | 'w' | '\u{2014}'.. => 0.95,
            '<' | '>' | '+' | '=' => 0.7,
            _ => 0.56,
        };
        let widest = lines
            .iter()
            .map(|line| line.chars().map(width).sum())
            .fold(0.0, f64::max);
        Self {
            centre: Point::default(),
            half: point(widest * FONT_SIZE, lines.len() as f64 * LINE_HEIGHT) * 0.5,
        }
    }

    pub(super) fn at(self, centre: Point) -> Self {
        Self { centre, ..self }
    }

    pub(super) fn grown(self, margin: f64) -> Self {
        Self {
            half: self.half + point(margin, margin),
            ..self
        }
    }

    pub(super) fn corners(self) -> [Point; 2] {
        [self.centre - self.half, self.centre + self.half]
    }

    /// How far outside a point is. Inside, it is negative.
    pub(super) fn distance(self, to: Point) -> f64 {
        let offset = (to - self.centre).max(self.centre - to) - self.half
            + point(Self::RADIUS, Self::RADIUS);
        offset.max(Point::default()).length() - Self::RADIUS
    }

    /// Where the way from the centre in a direction leaves the frame.
    pub(super) fn rim(self, direction: Point) -> Point {
        let (mut inside, mut outside) = (0.0, self.half.length() + 1.0);
        for _ in 0..14 {
            let middle = (inside + outside) / 2.0;
            *if self.distance(self.centre + direction * middle) < 0.0 {
                &mut inside
            } else {
                &mut outside
            } = middle;
        }
        self.centre + direction * outside
    }
}

/// A cubic Bézier curve.
#[derive(Clone, Copy)]
pub(super) struct Curve(pub(super) [Point; 4]);

impl Curve {
    /// The parabola between two points that a third one pulls on.
    pub(super) fn bent(from: Point, pull: Point, to: Point) -> Self {
        Self([
            from,
            from + (pull - from) * (2.0 / 3.0),
            to + (pull - to) * (2.0 / 3.0),
            to,
        ])
    }

    pub(super) fn at(self, t: f64) -> Point {
        let ([a, b, c, d], s) = (self.0, 1.0 - t);
        a * (s * s * s) + b * (3.0 * s * s * t) + c * (3.0 * s * t * t) + d * (t * t * t)
    }

    pub(super) fn direction(self, t: f64) -> Point {
        (self.at(t + 0.01) - self.at(t - 0.01)).unit()
    }

    /// Points along the curve, about `step` apart.
    pub(super) fn points(self, step: f64) -> impl Iterator<Item = Point> {
        let length: f64 = (0..8)
            .map(|at| (self.at(f64::from(at + 1) / 8.0) - self.at(f64::from(at) / 8.0)).length())
            .sum();
        let count = (length / step).ceil().max(1.0) as u32;
        (0..=count).map(move |at| self.at(f64::from(at) / f64::from(count)))
    }
}
