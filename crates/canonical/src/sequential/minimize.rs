//! From any sequential automaton of a series to the minimal one.
//!
//! Pushing divides each state's future by its [potential](super::potentials). After that, states
//! with proportional futures have equal ones. So they are merged as those of an unweighted
//! automaton are, with a class and a weight together as the [label](Labels) of a transition.

use std::sync::Arc;

use semiring_core::{Exact, Star};
use series::storage::{Classes, Outputs};
use series::{Codes, Error, Wfa};
use wfa_kernel::{Algebra, Arithmetic, Code, Graph, Meter, Partition, StateId, Stopped};

use super::labels::Labels;
use super::potentials::potentials;
use super::table::Table;

/// The minimal automaton. Each part of `table` is freed as soon as it has served, since the weights
/// of the result take more memory than any of them.
pub(super) fn minimize<'s, S: Star + Exact>(
    mut table: Table,
    s: &'s S,
    classes: Classes,
    arithmetic: &mut Arithmetic<Codes<'s, S>>,
    meter: &mut Meter,
) -> Result<Wfa<S>, Error> {
    let potentials = potentials(&table, s, arithmetic, meter)?;
    push_weights(&mut table, potentials, arithmetic, meter)?;
    let Table {
        initial,
        graph,
        weights,
        finals,
    } = table;
    if initial == Code::ZERO {
        let (graph, outputs) = (Graph::default(), Outputs::new(s, []));
        return Ok(Wfa::from_parts(
            s.clone(),
            classes,
            graph,
            Vec::new(),
            Vec::new(),
            outputs,
        ));
    }

    let mut graph = Arc::unwrap_or_clone(graph);
    let codes = arithmetic.values().len();
    let labels = Labels::put_on(graph.items_mut(), &weights, classes.len(), codes);
    drop(weights);
    let (mut merged, members) =
        Partition::new(&graph, &finals, meter)?.quotient(&graph, None, meter)?;
    drop(graph);

    let mut weights = Vec::with_capacity(merged.items().len());
    for edge in merged.items_mut() {
        let (class, weight) = labels.class_and_weight(edge.class);
        edge.class = class;
        weights.push(arithmetic[weight].clone());
    }
    let outputs = arithmetic.outputs(members.iter().map(|&state| finals[state]).collect());
    let initial = vec![(StateId::START, arithmetic[initial].clone())];
    Ok(Wfa::from_parts(
        s.clone(),
        classes,
        merged,
        weights,
        initial,
        outputs,
    ))
}

/// Divides each state's future by its potential.
///
/// A state with no future has the potential zero, and the partition drops the edges into it.
/// Dividing by zero gives zero, so the weights of such a state do not matter.
fn push_weights(
    table: &mut Table,
    potentials: Vec<Code>,
    arithmetic: &mut Arithmetic<impl Algebra>,
    meter: &mut Meter,
) -> Result<(), Stopped> {
    let start_potential = potentials.first().copied().unwrap_or(Code::ZERO);
    table.initial = arithmetic.mul(table.initial, start_potential);
    for (state, &potential) in table.graph.ids().zip(&potentials) {
        meter.check(0, arithmetic.bytes())?;
        let weights = &mut table.weights[table.graph.range(state)];
        for (edge, weight) in table.graph[state].iter().zip(weights) {
            let onward = arithmetic.mul(*weight, potentials[edge.target]);
            *weight = arithmetic.divide(onward, potential);
        }
        table.finals[state] = arithmetic.divide(table.finals[state], potential);
    }
    Ok(())
}
