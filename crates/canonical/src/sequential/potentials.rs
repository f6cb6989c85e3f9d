//! The *potential* of a state: a weight that scales with its future, and depends on nothing else.

use itertools::Itertools;
use semiring_core::{Exact, Family, Star};
use series::{Codes, Error, PathSums};
use wfa_kernel::{Algebra, Arithmetic, Code, Edge, Graph, Lists, Meter, NONE, StateId};

use super::table::Table;

/// The potential of each state, which is zero for a state with no future.
pub(super) fn potentials<'s, S: Star + Exact>(
    table: &Table,
    semiring: &'s S,
    arithmetic: &mut Arithmetic<Codes<'s, S>>,
    meter: &mut Meter,
) -> Result<Vec<Code>, Error> {
    let mut futures = Futures {
        semiring,
        arithmetic,
        graph: &table.graph,
        weights: &table.weights,
        finals: &table.finals,
    };
    futures.potentials(meter)
}

/// A table with the means to weigh its futures.
struct Futures<'a, 's, S: Exact> {
    semiring: &'s S,
    arithmetic: &'a mut Arithmetic<Codes<'s, S>>,
    graph: &'a Graph,
    weights: &'a [Code],
    finals: &'a [Code],
}

impl<S: Star + Exact> Futures<'_, '_, S> {
    /// For each state, the best cost of its future if all states have one, and otherwise its
    /// [first weight](Self::first_weights).
    fn potentials(&mut self, meter: &mut Meter) -> Result<Vec<Code>, Error> {
        if self.semiring.family() != Family::Costs {
            return self.first_weights(meter);
        }
        if let Some(order) = self.graph.topological_order() {
            return self.best_costs_in_order(&order, meter);
        }
        match self.best_costs(meter) {
            Err(Error::Diverges) => self.first_weights(meter),
            result => result,
        }
    }

    /// The best cost of each future, in one pass against a topological `order`.
    fn best_costs_in_order(
        &mut self,
        order: &[StateId],
        meter: &mut Meter,
    ) -> Result<Vec<Code>, Error> {
        let mut best = self.finals.to_vec();
        for &state in order.iter().rev() {
            meter.check(0, self.arithmetic.bytes())?;
            for (edge, &weight) in self.graph[state]
                .iter()
                .zip(&self.weights[self.graph.range(state)])
            {
                let onward = self.arithmetic.mul(weight, best[edge.target]);
                best[state] = self.arithmetic.add(best[state], onward);
            }
        }
        Ok(best)
    }

    /// The best cost of each future, or [`Error::Diverges`] if going round some cycle gains.
    fn best_costs(&mut self, meter: &mut Meter) -> Result<Vec<Code>, Error> {
        let (backwards, weights) = self.reached_arcs_reversed();
        let weight_at = |at: usize| &self.arithmetic[weights.items()[at]];

        let finals = self
            .graph
            .ids()
            .filter(|&state| self.finals[state] != Code::ZERO);
        let ends = finals
            .map(|state| (state, self.arithmetic[self.finals[state]].clone()))
            .collect_vec();
        let sums = PathSums::new(self.semiring, &backwards, weight_at).solve(&ends, meter)?;
        let mut best = self.finals.to_vec();
        for (state, sum) in sums {
            best[state] = self.arithmetic.code(&sum);
        }
        Ok(best)
    }

    /// The arcs that some word reaches, turned round, and their weights in the same order. The others
    /// are left out, since a cycle among them must not make a sum diverge.
    fn reached_arcs_reversed(&self) -> (Graph, Lists<Code, StateId>) {
        let reached = self.graph.reachable([StateId::START]);
        let arcs = self
            .graph
            .edges()
            .zip(self.weights)
            .filter(|((source, _), _)| reached[*source]);
        let edges = arcs.clone().map(|((source, edge), _)| {
            let turned = Edge {
                class: edge.class,
                target: source,
            };
            (edge.target, turned)
        });
        let weights = arcs.map(|((_, edge), &weight)| (edge.target, weight));
        let states = self.graph.len();
        (Graph::group(states, edges), Lists::group(states, weights))
    }

    /// For each state, the weight of the least word of its future, in the order by length and then
    /// by letters. Edges are sorted by class, so that word takes the first edge to a nearer state.
    fn first_weights(&mut self, meter: &mut Meter) -> Result<Vec<Code>, Error> {
        let graph = self.graph;
        let entering = graph.reversed();
        let mut first = self.finals.to_vec();
        // The search is breadth first from the final states, whose shortest word is empty.
        let mut lengths = vec![NONE; graph.len()];
        let mut queue = graph
            .ids()
            .filter(|&state| first[state] != Code::ZERO)
            .collect_vec();
        for &state in &queue {
            lengths[state] = 0;
        }
        let mut done = 0;
        while let Some(&state) = queue.get(done) {
            meter.check(0, self.arithmetic.bytes())?;
            done += 1;
            let mut arcs = graph[state].iter().zip(&self.weights[graph.range(state)]);
            if let Some((edge, &weight)) =
                arcs.find(|(edge, _)| lengths[edge.target] < lengths[state])
            {
                first[state] = self.arithmetic.mul(weight, first[edge.target]);
            }
            for edge in &entering[state] {
                if lengths[edge.target] == NONE {
                    lengths[edge.target] = lengths[state] + 1;
                    queue.push(edge.target);
                }
            }
        }
        Ok(first)
    }
}
