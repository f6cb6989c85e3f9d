//! The minimal sequential automaton, by Mohri's method (1997): determinize, push the weights, and
//! merge.
//!
//! Determinization explores the vectors `λ·μ(u)` up to a common factor, which goes on the
//! transition. Pushing then divides each state's future by a *potential*: a weight that scales with
//! that future, and depends on nothing else. After that, states with proportional futures have
//! equal ones. So they are merged as those of an unweighted automaton are, with a class and a
//! weight together as the label of a transition.

use std::sync::Arc;

use itertools::Itertools;
use semiring_core::{Divisible, Exact, Family, Star};
use series::linear::{embedded, least_representation};
use series::{Codes, Error, Limits, PathSums, Wfa};
use wfa_kernel::{
    Algebra, Arithmetic, ClassId, Code, Edge, Graph, Lists, Meter, NONE, Palette, Partition,
    StateId, Stepper, Stopped, explore, pack, unpack,
};

/// About how often the weight of each arc is multiplied. It only sizes a cache.
const OPERATIONS_PER_ARC: usize = 16;

/// The deterministic automaton of the series with the fewest states, when transitions may have
/// weights too.
///
/// This is what OpenFst's determinization and minimization give, but exact. It often exists where
/// the [minimal](crate::minimal()) automaton with only final weights is infinite. The result is trim
/// and numbered breadth-first, and its weights are pushed towards the start, so equal series give
/// equal automata.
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
    let starts_in_first_state = series
        .initial_states()
        .all(|(state, _)| state == StateId::START);
    if series.is_deterministic() && starts_in_first_state {
        return Sequential::encode(series).minimize(meter);
    }
    let mut automaton = series.trim();
    // Determinization of an acyclic automaton ends in any case.
    if !automaton.is_acyclic()
        && let Some(least) = least_over_field(&automaton, meter)?
    {
        automaton = least;
    }
    Sequential::determinize(&automaton, meter)?.minimize(meter)
}

/// A least linear representation of `automaton`, if its weights lie in a field of numbers. There,
/// proportional futures have proportional vectors, so determinization ends whenever it can.
fn least_over_field<S: Exact>(
    automaton: &Wfa<S>,
    meter: &mut Meter,
) -> Result<Option<Wfa<S>>, Error> {
    // Linear algebra is done in the complex rationals, which hold every such field.
    let Some(complex) = embedded(automaton) else {
        return Ok(None);
    };
    let least = least_representation(&complex, meter)?;
    let s = automaton.semiring();
    if least
        .used_weights()
        .any(|weight| s.unembed(weight).is_none())
    {
        return Ok(None);
    }
    Ok(Some(least.map_weights(s.clone(), |weight| {
        s.unembed(weight)
            .expect("each weight was found to be one of the semiring")
    })))
}

/// A deterministic automaton for `series` that starts in state 0, with its weights as codes.
struct Sequential<'a, S: Exact> {
    series: &'a Wfa<S>,
    arithmetic: Arithmetic<Codes<'a, S>>,
    initial: Code,
    graph: Arc<Graph>,
    /// The weight of each edge.
    weights: Vec<Code>,
    finals: Vec<Code>,
}

fn arithmetic_for<S: Exact>(series: &Wfa<S>) -> Arithmetic<Codes<'_, S>> {
    Codes::new(series.semiring()).into_arithmetic(OPERATIONS_PER_ARC * series.graph().items().len())
}

/// Divides a vector by its common factor, and returns that. Among costs the factor is the sum of
/// the entries. In a field, where a sum can vanish, it is the first entry.
#[inline]
fn take_factor(
    vector: &mut [(StateId, Code)],
    are_costs: bool,
    arithmetic: &mut Arithmetic<impl Algebra>,
) -> Code {
    let mut weights = vector.iter().map(|&(_, weight)| weight);
    let factor = if are_costs {
        arithmetic.sum(weights)
    } else {
        weights.next().unwrap_or(Code::ZERO)
    };
    for (_, weight) in vector {
        *weight = arithmetic.divide(*weight, factor);
    }
    factor
}

impl<'a, S: Divisible + Star + Exact> Sequential<'a, S> {
    /// The automaton as it is, which must be deterministic and start in state 0.
    fn encode(series: &'a Wfa<S>) -> Self {
        let mut arithmetic = arithmetic_for(series);
        let coded = arithmetic.encode(series);
        let initial = coded
            .initial()
            .first()
            .map_or(Code::ZERO, |&(_, weight)| weight);
        let (weights, finals) = coded.into_weights();
        let graph = series.graph().clone();
        Self {
            series,
            arithmetic,
            initial,
            graph,
            weights,
            finals,
        }
    }

    fn determinize(series: &'a Wfa<S>, meter: &mut Meter) -> Result<Self, Error> {
        let are_costs = series.semiring().family() == Family::Costs;
        let mut arithmetic = arithmetic_for(series);
        let coded = arithmetic.encode(series);
        let mut start = coded.initial().to_vec();
        let initial = take_factor(&mut start, are_costs, &mut arithmetic);
        let start = start
            .into_iter()
            .map(|(state, weight)| pack(state, weight))
            .collect_vec();

        let mut stepper = Stepper::default();
        let mut weights = Vec::new();
        let mut finals = Vec::new();
        let (graph, _) = explore::<Stopped>(&start, meter, |key, successors| {
            finals.push(coded.output(key, &mut arithmetic));
            stepper.step(&coded, key, &mut arithmetic, |class, vector, arithmetic| {
                weights.push(take_factor(vector, are_costs, arithmetic));
                successors.push_vector(class, vector);
            });
            Ok(arithmetic.bytes() + size_of_val(&weights[..]))
        })?;
        Ok(Self {
            series,
            arithmetic,
            initial,
            graph: graph.into(),
            weights,
            finals,
        })
    }

    fn minimize(mut self, meter: &mut Meter) -> Result<Wfa<S>, Error> {
        let potentials = self.potentials(meter)?;
        let start_potential = potentials.first().copied().unwrap_or(Code::ZERO);
        let initial = self.arithmetic.mul(self.initial, start_potential);
        if initial == Code::ZERO {
            return Ok(self.series.with_initial(Vec::new()).trim());
        }
        let labels = self.push_weights(&potentials, meter)?;
        let partition = Partition::new(&self.graph, &self.finals, meter)?;
        let (mut table, members) = partition.quotient(&self.graph, None, meter)?;

        let mut weights = Vec::with_capacity(table.items().len());
        for edge in table.items_mut() {
            let (class, weight): (ClassId, Code) = unpack(labels[edge.class]);
            edge.class = class;
            weights.push(self.arithmetic[weight].clone());
        }
        let outputs = self
            .arithmetic
            .outputs(members.iter().map(|&state| self.finals[state]).collect());
        let initial = vec![(StateId::START, self.arithmetic[initial].clone())];
        let s = self.series.semiring().clone();
        Ok(Wfa::from_parts(
            s,
            self.series.classes().clone(),
            table,
            weights,
            initial,
            outputs,
        ))
    }

    /// Divides each state's future by its potential, and replaces each edge's class with the number
    /// of a label. Returns the table from those numbers to pairs of a class and a new weight.
    ///
    /// A state with no future has the potential zero, and the partition drops the edges into it.
    /// Dividing by zero gives zero, so the weights of such a state do not matter.
    fn push_weights(
        &mut self,
        potentials: &[Code],
        meter: &mut Meter,
    ) -> Result<Palette<u64, ClassId>, Stopped> {
        let graph = Arc::make_mut(&mut self.graph);
        let mut labels = Palette::default();
        for (state, &potential) in graph.ids().zip(potentials) {
            meter.check(0, self.arithmetic.bytes())?;
            let weights = &self.weights[graph.range(state)];
            for (edge, &weight) in graph[state].iter_mut().zip(weights) {
                let onward = self.arithmetic.mul(weight, potentials[edge.target]);
                let pushed = self.arithmetic.divide(onward, potential);
                edge.class = labels.intern(pack(edge.class, pushed));
            }
            self.finals[state] = self.arithmetic.divide(self.finals[state], potential);
        }
        Ok(labels)
    }

    /// For each state, the best cost of its future if all states have one, and otherwise its
    /// [first weight](Self::first_weights).
    fn potentials(&mut self, meter: &mut Meter) -> Result<Vec<Code>, Error> {
        if self.series.semiring().family() != Family::Costs {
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
        let mut best = self.finals.clone();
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
        let sums =
            PathSums::new(self.series.semiring(), &backwards, weight_at).solve(&ends, meter)?;
        let mut best = self.finals.clone();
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
            .zip(&self.weights)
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
        let graph = &self.graph;
        let entering = graph.reversed();
        let mut first = self.finals.clone();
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
