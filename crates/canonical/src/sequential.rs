//! The minimal sequential automaton: determinize, push the weights, and merge.

use std::sync::Arc;

use itertools::Itertools;
use semiring_core::{Divisible, Exact, Family, Star};
use series::support::{
    Arithmetic, Edge, Graph, Meter, NONE, Palette, PathSums, Vectors, embedded, explore,
    least_representation, pack, unpack,
};
use series::{Error, Limits, Wfa};

use crate::partition::Partition;

/// The deterministic automaton of the series with the fewest states, when transitions may have
/// weights too.
///
/// This is what OpenFst's determinization and minimization give, but exact. It often exists where
/// M_A is infinite. It is trim and numbered breadth-first, and its weights stand as early as they
/// can, so equal series give equal automata.
///
/// The search ends for acyclic and deterministic input, over a field whenever the result is finite,
/// and over costs if the automaton has the twins property. It can take exponential time.
///
/// # Errors
///
/// [`Error::Limit`].
///
/// ```
/// # use {semiring_core::Tropical, series::{Limits, Wfa}};
/// let length = Wfa::from_transitions(Tropical, [(0, 0)], [(0, "a", 1, 1), (1, "a", 0, 1)], [(0, 0), (1, 0)])?;
/// assert_eq!(canonical::minimal_sequential(&length, &Limits::default())?.state_count(), 1);
/// # Ok::<(), series::Error>(())
/// ```
pub fn minimal_sequential<S: Divisible + Star + Exact>(
    series: &Wfa<S>,
    limits: &Limits,
) -> Result<Wfa<S>, Error> {
    let meter = &mut Meter::new(limits, "sequential determinization");
    if series.is_deterministic() && series.initial().iter().all(|entry| entry.0 == 0) {
        let mut vectors = Vectors::new(series);
        let initial = vectors.start().first().map_or(0, |&word| unpack(word).1);
        let (arithmetic, edges, finals) = (vectors.arithmetic, vectors.edges, vectors.finals);
        return Sequential {
            series,
            arithmetic,
            initial,
            graph: series.graph().clone(),
            edges,
            finals,
        }
        .minimize(meter);
    }
    let (s, mut automaton) = (series.semiring(), series.trim());
    if let Some(complex) = embedded(&automaton).filter(|_| !automaton.is_acyclic()) {
        let least = least_representation(&complex, meter)?;
        automaton = least.map_weights(s.clone(), |weight| {
            s.unembed(weight).unwrap_or_else(|| s.zero())
        });
    }
    Sequential::determinize(&automaton, meter)?.minimize(meter)
}

/// A deterministic automaton for `series` that starts in state 0, with its weights as codes.
struct Sequential<'a, S: Exact> {
    series: &'a Wfa<S>,
    arithmetic: Arithmetic<'a, S>,
    initial: u32,
    graph: Arc<Graph>,
    edges: Vec<u32>,
    finals: Vec<u32>,
}

impl<'a, S: Divisible + Star + Exact> Sequential<'a, S> {
    /// Explores the vectors `λ·μ(u)` up to a common factor, which goes on the transition.
    fn determinize(series: &'a Wfa<S>, meter: &mut Meter) -> Result<Self, Error> {
        // The factor is the sum of costs, but in a field, where a sum can vanish, the first entry.
        let counted = if series.semiring().family() == Family::Costs {
            usize::MAX
        } else {
            1
        };
        let take_factor = |arithmetic: &mut Arithmetic<'a, S>, vector: &mut [(u32, u32)]| {
            let factor = vector
                .iter()
                .take(counted)
                .fold(0, |sum, entry| arithmetic.add(sum, entry.1));
            vector
                .iter_mut()
                .for_each(|(_, weight)| *weight = arithmetic.divide(*weight, factor));
            factor
        };
        let (mut vectors, mut edges, mut finals) = (Vectors::new(series), Vec::new(), Vec::new());
        let mut start = vectors.start().into_iter().map(unpack).collect_vec();
        let initial = take_factor(&mut vectors.arithmetic, &mut start);
        let start = start
            .into_iter()
            .map(|(state, weight)| pack(state, weight))
            .collect_vec();
        let (graph, _) = explore(&start, meter, |key, successors| {
            finals.push(vectors.output(key));
            vectors.expand(key, successors, |arithmetic, vector| {
                edges.push(take_factor(arithmetic, vector))
            });
            Ok(vectors.arithmetic.bytes() + size_of_val(&edges[..]))
        })?;
        Ok(Self {
            series,
            arithmetic: vectors.arithmetic,
            initial,
            graph: graph.into(),
            edges,
            finals,
        })
    }

    /// With the weights pushed, states with proportional futures have equal ones, and can merge.
    fn minimize(mut self, meter: &mut Meter) -> Result<Wfa<S>, Error> {
        let potentials = self.potentials(meter)?;
        let Self {
            series,
            mut arithmetic,
            initial,
            mut graph,
            edges,
            mut finals,
        } = self;
        let initial = arithmetic.mul(initial, potentials.first().copied().unwrap_or(0));
        if initial == 0 {
            return Ok(series.with_initial(Vec::new()).trim());
        }
        // A state with no future has the potential zero, so the edges into it are of no account.
        let (mut labels, graph) = (Palette::default(), Arc::make_mut(&mut graph));
        for (state, &potential) in potentials.iter().enumerate() {
            meter.tick()?;
            let range = graph.range(state as u32);
            for (edge, &weight) in graph.items_mut()[range.clone()]
                .iter_mut()
                .zip(&edges[range])
            {
                let onward = arithmetic.mul(weight, potentials[edge.target as usize]);
                edge.class = labels.intern(pack(edge.class, arithmetic.divide(onward, potential)));
            }
            finals[state] = arithmetic.divide(finals[state], potential);
        }
        let (mut table, members) =
            Partition::new(graph, &finals, meter)?.quotient(graph, None, meter)?;
        let restore = |edge: &mut Edge| {
            let (class, weight) = unpack(labels[edge.class]);
            edge.class = class;
            arithmetic[weight].clone()
        };
        let weights = table.items_mut().iter_mut().map(restore).collect();
        let outputs = arithmetic.outputs(
            members
                .iter()
                .map(|&state| finals[state as usize])
                .collect(),
        );
        let (s, initial) = (
            series.semiring().clone(),
            vec![(0, arithmetic[initial].clone())],
        );
        Ok(Wfa::from_parts(
            s,
            series.classes().clone(),
            table,
            weights,
            initial,
            outputs,
        ))
    }

    /// A weight for each state that scales with its future and depends on nothing else: the best
    /// cost where there is one, else the weight of the first word.
    fn potentials(&mut self, meter: &mut Meter) -> Result<Vec<u32>, Error> {
        let (s, graph) = (self.series.semiring(), &self.graph);
        if s.family() != Family::Costs {
            return Ok(self.first_weights());
        }
        let mut best = self.finals.clone();
        if let Some(order) = graph.topological_order() {
            for &state in order.iter().rev() {
                for (edge, &weight) in graph[state].iter().zip(&self.edges[graph.range(state)]) {
                    let onward = self.arithmetic.mul(weight, best[edge.target as usize]);
                    best[state as usize] = self.arithmetic.add(best[state as usize], onward);
                }
            }
            return Ok(best);
        }
        // Only a cycle that the series uses may decide between the two rules.
        let reached = graph.reachable([0]);
        let arcs = graph
            .edges()
            .zip(&self.edges)
            .filter(|((source, _), _)| reached[*source as usize]);
        let backwards = Graph::group(
            best.len(),
            arcs.map(|((target, edge), &class)| (edge.target, Edge { class, target })),
        );
        let ends = (0..)
            .zip(&best)
            .filter(|end| *end.1 != 0)
            .map(|(state, &weight)| (state, self.arithmetic[weight].clone()));
        let sums = PathSums::new(s, &backwards, |at| {
            &self.arithmetic[backwards.items()[at].class]
        })
        .from(&ends.collect_vec(), meter);
        match sums {
            Ok(sums) => sums
                .iter()
                .for_each(|(state, sum)| best[*state as usize] = self.arithmetic.code(sum)),
            Err(Error::Diverges) => return Ok(self.first_weights()),
            Err(other) => return Err(other),
        }
        Ok(best)
    }

    /// For each state, the weight of its shortest word, and of those the first in the dictionary.
    fn first_weights(&mut self) -> Vec<u32> {
        let (graph, entering, mut weights) =
            (&self.graph, self.graph.reversed(), self.finals.clone());
        let mut lengths = weights
            .iter()
            .map(|&weight| if weight == 0 { NONE } else { 0 })
            .collect_vec();
        let mut order = (0..graph.len() as u32)
            .filter(|&state| lengths[state as usize] == 0)
            .collect_vec();
        let mut done = 0;
        while let Some(&state) = order.get(done) {
            done += 1;
            let (length, mut arcs) = (
                lengths[state as usize],
                graph[state].iter().zip(&self.edges[graph.range(state)]),
            );
            if let Some((edge, &weight)) =
                arcs.find(|(edge, _)| lengths[edge.target as usize] < length)
            {
                weights[state as usize] =
                    self.arithmetic.mul(weight, weights[edge.target as usize]);
            }
            for edge in &entering[state] {
                if lengths[edge.target as usize] == NONE {
                    lengths[edge.target as usize] = length + 1;
                    order.push(edge.target);
                }
            }
        }
        weights
    }
}
