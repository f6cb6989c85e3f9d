//! Sums over the paths of a product, in either direction, with or without a star.
//!
//! [`PathSums`] needs a semiring with a star, but a quotient by finitely many words needs none. So
//! [`Cycles`] wraps any semiring with a rule for its cycles, which may be to refuse them. It can
//! also exchange the factors of each product, so that paths can be followed from their ends.

use semiring_core::{Residuated, Semiring, Star};
use wfa_kernel::{ClassId, Edge, Graph, Meter, StateId};

use crate::Error;
use crate::pairs::Pairs;
use crate::paths::PathSums;
use crate::storage::Vector;

/// A semiring with a rule for summing cycles, so that one solver serves semirings with no [`Star`]
/// too.
#[derive(Clone, Debug)]
pub struct Cycles<S: Semiring> {
    semiring: S,
    star: fn(&S, &S::Elem) -> Option<S::Elem>,
    absolute: fn(&S, &S::Elem) -> S::Elem,
    direction: Direction,
}

/// The way in which paths are followed.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Direction {
    Forward,
    /// A path's later weights come first, so factors change places.
    Backward,
}

impl<S: Semiring> Cycles<S> {
    /// Every cycle diverges.
    pub(super) fn refused(semiring: &S) -> Self {
        Self {
            semiring: semiring.clone(),
            star: |_, _| None,
            absolute: |_, a| a.clone(),
            direction: Direction::Forward,
        }
    }

    /// A cycle is summed by the semiring's star, where the sum converges absolutely.
    pub(super) fn starred(semiring: &S) -> Self
    where
        S: Star,
    {
        Self {
            star: S::star,
            absolute: S::absolute,
            ..Self::refused(semiring)
        }
    }

    /// A cycle adds nothing, since no weight is above one.
    pub(super) fn absorbed(semiring: &S) -> Self
    where
        S: Residuated,
    {
        Self {
            star: |s, _| Some(s.one()),
            ..Self::refused(semiring)
        }
    }

    /// For each pair, the sum over the paths to it from `sources`. If there are `ends`, only the
    /// paths that can go on to one of them count.
    pub(super) fn forward(
        &self,
        pairs: &Pairs<S::Elem>,
        sources: &[(StateId, S::Elem)],
        ends: Option<Vec<StateId>>,
        meter: &mut Meter,
    ) -> Result<Vector<S::Elem>, Error> {
        // A cycle that leads nowhere adds nothing, and must not make the sum diverge.
        let is_useful = ends.map(|ends| pairs.graph.reversed().reachable(ends));
        let kept = numbered_edges(pairs).filter(|(_, edge)| {
            is_useful
                .as_ref()
                .is_none_or(|is_useful| is_useful[edge.target])
        });
        let graph = Graph::group(pairs.graph.len(), kept);
        let one = self.one();
        self.solver(&graph, pairs, &one).solve(sources, meter)
    }

    /// For each vector of `ends` and each pair, the sum over the paths from the pair to an end of
    /// the path's weight times the end's.
    pub(super) fn backward(
        &self,
        pairs: &Pairs<S::Elem>,
        ends: &[Vector<S::Elem>],
        meter: &mut Meter,
    ) -> Result<Vec<Vector<S::Elem>>, Error> {
        let turned = numbered_edges(pairs).map(|(source, edge)| {
            (
                edge.target,
                Edge {
                    target: source,
                    ..edge
                },
            )
        });
        let graph = Graph::group(pairs.graph.len(), turned);
        let one = self.one();
        let opposite = Self {
            direction: Direction::Backward,
            ..self.clone()
        };
        let mut solver = opposite.solver(&graph, pairs, &one);
        ends.iter().map(|ends| solver.solve(ends, meter)).collect()
    }

    /// The solver for a graph that is made of [`numbered_edges`] of `pairs`.
    fn solver<'a>(
        &'a self,
        graph: &'a Graph,
        pairs: &'a Pairs<S::Elem>,
        one: &'a S::Elem,
    ) -> PathSums<'a, Self, impl Fn(usize) -> &'a S::Elem> {
        PathSums::new(self, graph, move |at| {
            let number = graph.items()[at].class.index();
            pairs.weights.get(number).unwrap_or(one)
        })
    }
}

/// Each edge with its source, and with its own number in place of its class. Sums over paths ignore
/// classes, and the number finds the edge's weight after the edges have been regrouped.
fn numbered_edges<E>(pairs: &Pairs<E>) -> impl Iterator<Item = (StateId, Edge)> + Clone {
    let edges = pairs.graph.edges().zip(ClassId::all());
    edges.map(|((source, edge), class)| (source, Edge { class, ..edge }))
}

impl<S: Semiring> PartialEq for Cycles<S> {
    fn eq(&self, other: &Self) -> bool {
        self.semiring == other.semiring && self.direction == other.direction
    }
}

impl<S: Semiring> Semiring for Cycles<S> {
    type Elem = S::Elem;
    fn zero(&self) -> S::Elem {
        self.semiring.zero()
    }
    fn one(&self) -> S::Elem {
        self.semiring.one()
    }
    fn add(&self, a: &S::Elem, b: &S::Elem) -> S::Elem {
        self.semiring.add(a, b)
    }
    fn mul(&self, a: &S::Elem, b: &S::Elem) -> S::Elem {
        match self.direction {
            Direction::Forward => self.semiring.mul(a, b),
            Direction::Backward => self.semiring.mul(b, a),
        }
    }
    fn heap_bytes(&self, a: &S::Elem) -> usize {
        self.semiring.heap_bytes(a)
    }
}

impl<S: Semiring> Star for Cycles<S> {
    fn star(&self, a: &S::Elem) -> Option<S::Elem> {
        (self.star)(&self.semiring, a)
    }
    fn absolute(&self, a: &S::Elem) -> S::Elem {
        (self.absolute)(&self.semiring, a)
    }
}
