//! Sums over the paths of a product, in either direction, with or without a star.

use semiring_core::{Family, Residuated, Semiring, Star};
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
    /// Whether factors change places, as they must when paths are followed from their ends.
    opposite: bool,
}

impl<S: Semiring> Cycles<S> {
    pub(super) fn refused(semiring: &S) -> Self {
        Self {
            semiring: semiring.clone(),
            star: |_, _| None,
            absolute: |_, a| a.clone(),
            opposite: false,
        }
    }

    pub(super) fn starred(semiring: &S) -> Self
    where
        S: Star,
    {
        // Numbers have no sum for an arbitrary family of terms, unless infinity is one of them.
        if semiring.family() == Family::Numbers && semiring.star(&semiring.one()).is_none() {
            return Self::refused(semiring);
        }
        Self {
            star: S::star,
            absolute: S::absolute,
            ..Self::refused(semiring)
        }
    }

    pub(super) fn absorbed(semiring: &S) -> Self
    where
        S: Residuated,
    {
        Self {
            star: |s, _| Some(s.one()),
            ..Self::refused(semiring)
        }
    }

    /// For each pair, the sum over the paths to it from `sources`, among those that can reach one
    /// of `ends`.
    pub(super) fn forward(
        &self,
        pairs: &Pairs<S::Elem>,
        sources: &[(StateId, S::Elem)],
        ends: Option<Vec<StateId>>,
        meter: &mut Meter,
    ) -> Result<Vector<S::Elem>, Error> {
        // A cycle that leads nowhere adds nothing, and must not make the sum diverge.
        let useful = ends.map(|ends| pairs.graph.reversed().reachable(ends));
        let kept = (pairs.graph.edges().zip(ClassId::all()))
            .filter(|((_, edge), _)| useful.as_ref().is_none_or(|useful| useful[edge.target]));
        let graph = Graph::group(
            pairs.graph.len(),
            kept.map(|((source, edge), at)| (source, Edge { class: at, ..edge })),
        );
        let one = self.one();
        self.solver(&graph, pairs, &one).solve(sources, meter)
    }

    /// For each list of `ends` and each pair, the sum over the paths from it to them.
    pub(super) fn backward(
        &self,
        pairs: &Pairs<S::Elem>,
        ends: &[Vector<S::Elem>],
        meter: &mut Meter,
    ) -> Result<Vec<Vector<S::Elem>>, Error> {
        let turned = pairs
            .graph
            .edges()
            .zip(ClassId::all())
            .map(|((target, edge), class)| (edge.target, Edge { class, target }));
        let (graph, one) = (Graph::group(pairs.graph.len(), turned), self.one());
        let opposite = Self {
            opposite: true,
            ..self.clone()
        };
        let mut solver = opposite.solver(&graph, pairs, &one);
        ends.iter().map(|ends| solver.solve(ends, meter)).collect()
    }

    /// Each edge of `graph` has, for its class, its place among the edges of `pairs`.
    fn solver<'a>(
        &'a self,
        graph: &'a Graph,
        pairs: &'a Pairs<S::Elem>,
        one: &'a S::Elem,
    ) -> PathSums<'a, Self, impl Fn(usize) -> &'a S::Elem> {
        PathSums::new(self, graph, move |at| {
            pairs
                .weights
                .get(graph.items()[at].class.index())
                .unwrap_or(one)
        })
    }
}

impl<S: Semiring> PartialEq for Cycles<S> {
    fn eq(&self, other: &Self) -> bool {
        (&self.semiring, self.opposite) == (&other.semiring, other.opposite)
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
        if self.opposite {
            self.semiring.mul(b, a)
        } else {
            self.semiring.mul(a, b)
        }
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
