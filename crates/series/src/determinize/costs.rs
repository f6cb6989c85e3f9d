//! Determinization over costs, where a path that never wins can grow dearer for ever.
//!
//! Entries below a floor are raised to it, which leaves finitely many vectors. If no word's weight
//! then touches the floor, none was changed. Otherwise the floor is squared.

use semiring_core::Exact;

use super::{Vectors, pumping};
use crate::support::{Graph, Meter, NONE, explore};
use crate::{Dwa, Error, Wfa};

/// `automaton` must be trim, with no weight above one and some weight below it.
pub(super) fn determinize<S: Exact>(
    automaton: &Wfa<S>,
    meter: &mut Meter,
) -> Result<Dwa<S>, Error> {
    let s = automaton.semiring();
    let below = |a: &S::Elem, b: &S::Elem| s.add(a, b) == *b;
    let mut floor =
        automaton.used_weights().fold(
            s.one(),
            |least, w| if below(w, &least) { w.clone() } else { least },
        );
    loop {
        floor = s.mul(&floor, &floor);
        let (mut vectors, mut codes, mut sunk) = (Vectors::new(automaton), Vec::new(), None);
        let least = vectors.arithmetic.code(&floor);
        let (graph, _) = explore(&vectors.start(), meter, |key, successors| {
            // Once a word has sunk, the states still waiting get no successors, so the search ends.
            if sunk.is_none() {
                let output = vectors.output(key);
                sunk = (output != 0 && vectors.arithmetic.add(output, least) == least)
                    .then_some(codes.len() as u32);
                codes.push(output);
                vectors.expand(key, successors, |arithmetic, vector| {
                    vector
                        .iter_mut()
                        .for_each(|(_, weight)| *weight = arithmetic.add(*weight, least));
                });
            }
            Ok(vectors.arithmetic.bytes())
        })?;
        let Some(sunk) = sunk else {
            return Ok(Dwa::from_table(
                s.clone(),
                automaton.classes.clone(),
                graph,
                vectors.arithmetic.outputs(codes),
            ));
        };
        pumping::refute(automaton, &first_word_to(&graph, sunk), meter)?;
    }
}

/// The classes on the path by which a breadth-first search first reached `state`.
fn first_word_to(graph: &Graph, mut state: u32) -> Vec<u32> {
    let mut entered = vec![(NONE, NONE); graph.len()];
    for (source, edge) in graph.edges() {
        entered[edge.target as usize] = entered[edge.target as usize].min((source, edge.class));
    }
    let mut word = Vec::new();
    while state != 0 {
        word.push(entered[state as usize].1);
        state = entered[state as usize].0;
    }
    word.reverse();
    word
}
