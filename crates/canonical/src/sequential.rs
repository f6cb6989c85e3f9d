//! The minimal sequential automaton: determinize, push the weights, and merge.

use semiring_core::{Divisible, Exact, Family, Star};
use series::support::{
    Edge, Graph, Meter, NONE, Outputs, Palette, PathSums, Vectors, embedded, explore, least_representation,
};
use series::{Error, Limits, Wfa};

use crate::partition::Partition;

/// The deterministic automaton of the series with the fewest states, when transitions may have weights too.
///
/// This is what OpenFst's determinization and minimization give, but exact. It often exists where M_A is
/// infinite. It is trim and numbered breadth-first, and its weights stand as early as they can, so equal
/// series give equal automata.
///
/// The search ends for acyclic and deterministic input, over a field whenever the result is finite, and over
/// costs if the automaton has the twins property. It can take exponential time.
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
    let ready = series.is_deterministic() && series.initial().iter().all(|entry| entry.0 == 0);
    let automaton = if ready { series.clone() } else { determinize(series, meter)? };
    let potentials = potentials(&automaton, meter)?;
    let s = series.semiring();
    // A state with no future has no potential to divide by, and weighs zero.
    let pushed =
        |weight: &S::Elem, state: usize| s.divide(weight, &potentials[state]).unwrap_or_else(|| s.zero());

    let (mut labels, mut graph) =
        (Palette::default(), Graph::with_capacity(potentials.len(), automaton.graph().items().len()));
    let (mut palette, mut codes) = (Palette::of_weights(s), Vec::with_capacity(potentials.len()));
    for state in 0..automaton.state_count() {
        meter.tick()?;
        for (class, target, weight) in automaton.arcs(state as u32) {
            let weight = pushed(&s.mul(weight, &potentials[target as usize]), state);
            if !s.is_zero(&weight) {
                graph.push(Edge { class: labels.intern((class, weight)), target });
            }
        }
        graph.close();
        let accepts = automaton.outputs().codes[state] != 0;
        codes.push(if accepts {
            palette.intern(pushed(&automaton.outputs()[state as u32], state))
        } else {
            0
        });
    }
    let (mut table, members) = Partition::new(&graph, &codes, meter)?.quotient(&graph, None, meter)?;
    let weights = table.items().iter().map(|edge| labels[edge.class].1.clone()).collect();
    table.items_mut().iter_mut().for_each(|edge| edge.class = labels[edge.class].0);
    let initial = automaton.initial().iter().map(|(_, weight)| (0, s.mul(weight, &potentials[0])));
    let initial = initial.filter(|entry| !s.is_zero(&entry.1)).collect();
    let outputs = Outputs { codes, values: palette.into_values() }.select(members);
    let result = Wfa::from_parts(s.clone(), series.classes().clone(), table, weights, initial, outputs);
    Ok(if result.initial().is_empty() { result.trim() } else { result })
}

/// Explores the vectors `λ·μ(u)` up to a common factor, which goes on the transition.
fn determinize<S: Divisible + Exact>(series: &Wfa<S>, meter: &mut Meter) -> Result<Wfa<S>, Error> {
    let (s, mut automaton) = (series.semiring(), series.trim());
    if let Some(complex) = embedded(&automaton).filter(|_| !automaton.is_acyclic()) {
        let least = least_representation(&complex, meter)?;
        automaton = least.map_weights(s.clone(), |weight| s.unembed(weight).unwrap_or_else(|| s.zero()));
    }
    if automaton.initial().is_empty() {
        return Ok(automaton);
    }
    let costs = s.family() == Family::Costs;
    let take_factor = |vector: &mut Vec<(u32, S::Elem)>| {
        let factor = vector[1..]
            .iter()
            .filter(|_| costs)
            .fold(vector[0].1.clone(), |sum, entry| s.add(&sum, &entry.1));
        vector
            .iter_mut()
            .for_each(|(_, weight)| *weight = s.divide(weight, &factor).unwrap_or_else(|| s.zero()));
        factor
    };
    let (mut vectors, mut codes, mut weights) = (Vectors::new(&automaton), Vec::new(), Vec::new());
    let mut start = automaton.initial().to_vec();
    let initial = vec![(0, take_factor(&mut start))];
    let (graph, _) = explore(&vectors.key(start), meter, |key, successors| {
        codes.push(vectors.code(vectors.output(key)));
        vectors.expand(key, successors, |vector| weights.push(take_factor(vector)));
        Ok(vectors.bytes() + size_of_val(&weights[..]))
    })?;
    Ok(Wfa::from_parts(
        s.clone(),
        series.classes().clone(),
        graph,
        weights,
        initial,
        vectors.into_outputs(codes),
    ))
}

/// A weight for each state that scales with its future and depends on nothing else: the best cost where
/// there is one, else the weight of the first word.
fn potentials<S: Divisible + Star>(automaton: &Wfa<S>, meter: &mut Meter) -> Result<Vec<S::Elem>, Error> {
    let s = automaton.semiring();
    if s.family() != Family::Costs {
        return Ok(first_weights(automaton));
    }
    let mut best: Vec<S::Elem> =
        automaton.states().map(|state| automaton.final_weight(state).clone()).collect();
    if let Some(order) = automaton.graph().topological_order() {
        for &state in order.iter().rev() {
            for (_, target, weight) in automaton.arcs(state) {
                best[state as usize] = s.add(&best[state as usize], &s.mul(weight, &best[target as usize]));
            }
        }
        return Ok(best);
    }
    // Only a cycle that the series uses may decide between the two rules.
    let reached = automaton.graph().reachable(automaton.initial().iter().map(|entry| entry.0));
    let arcs = automaton.graph().edges().zip(0..).filter(|((source, _), _)| reached[*source as usize]);
    let backwards =
        Graph::group(best.len(), arcs.map(|((target, edge), class)| (edge.target, Edge { class, target })));
    let ends: Vec<(u32, S::Elem)> =
        automaton.outputs().states().map(|state| (state, best[state as usize].clone())).collect();
    let weight = |at: usize| automaton.edge_weight(backwards.items()[at].class as usize);
    match PathSums::new(s, &backwards, weight).from(&ends, meter) {
        Ok(sums) => sums.into_iter().for_each(|(state, sum)| best[state as usize] = sum),
        Err(Error::Diverges) => return Ok(first_weights(automaton)),
        Err(other) => return Err(other),
    }
    Ok(best)
}

/// For each state, the weight of its shortest word, and of those the first in the dictionary.
fn first_weights<S: Divisible>(automaton: &Wfa<S>) -> Vec<S::Elem> {
    let (s, entering) = (automaton.semiring(), automaton.graph().reversed());
    let mut weights: Vec<S::Elem> =
        automaton.states().map(|state| automaton.final_weight(state).clone()).collect();
    let (mut lengths, mut order) =
        (vec![NONE; weights.len()], automaton.outputs().states().collect::<Vec<u32>>());
    order.iter().for_each(|&state| lengths[state as usize] = 0);
    let mut done = 0;
    while let Some(&state) = order.get(done) {
        done += 1;
        let length = lengths[state as usize];
        if let Some((_, next, weight)) = automaton.arcs(state).find(|arc| lengths[arc.1 as usize] < length) {
            weights[state as usize] = s.mul(weight, &weights[next as usize]);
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
