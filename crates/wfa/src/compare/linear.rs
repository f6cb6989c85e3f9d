//! Over numbers, a word tells nothing new if its vector lies in the span of earlier ones.

use std::collections::VecDeque;

use hashbrown::HashMap;
use itertools::Itertools;
use semiring_core::{Complex, Exact, Family};
use series::support::{Basis, Meter};
use series::{Error, Limits, Wfa};

use super::{Trail, Word};

pub(super) fn applies<S: Exact>(automaton: &Wfa<S>) -> bool {
    automaton.semiring().family() == Family::Numbers
}

/// A shortest word with two weights, by Tzeng's method.
///
/// With infinite weights, the states that are reached and those that are reached infinitely often decide
/// which continuations are infinite. The others are linear in the finite entries, so each such pattern of
/// states has a basis of its own.
pub(super) fn difference<S: Exact>(
    left: &Wfa<S>,
    right: &Wfa<S>,
    limits: &Limits,
) -> Result<Option<Word>, Error> {
    let (s, sides) = (left.semiring(), [left.trim(), right.trim()]);
    let offsets = [0, left.state_count() as u32];
    let has_infinity = sides.iter().flat_map(Wfa::used_weights).any(|weight| s.embed(weight).is_none());
    let (mut meter, mut trail) = (Meter::new(limits, Trail::TASK), Trail::default());
    let mut bases: HashMap<Vec<(u32, bool)>, Basis<'_, Complex>> = HashMap::new();
    let mut queue = VecDeque::from([(None, sides.each_ref().map(|side| side.initial().to_vec()))]);
    let mut bytes = 0;
    while let Some((from, vectors)) = queue.pop_front() {
        let node = trail.push(from);
        if sides[0].output(&vectors[0]) != sides[1].output(&vectors[1]) {
            return Ok(Some(trail.word_to(node)));
        }
        let entries = vectors.iter().zip(offsets).flat_map(|(vector, offset)| {
            vector.iter().map(move |(state, weight)| (state + offset, s.embed(weight)))
        });
        let pattern = entries.clone().take_while(|_| has_infinity).map(|(at, number)| (at, number.is_some()));
        let known_patterns = bases.len();
        let basis = bases.entry(pattern.collect()).or_insert_with(|| Basis::new(&Complex));
        let rank = basis.rows().len();
        basis.express(entries.filter_map(|(at, number)| Some((at, number?))).collect(), &mut meter)?;
        if basis.rows().len() == rank && bases.len() == known_patterns {
            continue;
        }
        let edges = sides
            .iter()
            .zip(&vectors)
            .flat_map(|(side, vector)| vector.iter().flat_map(|(state, _)| &side.graph()[*state]));
        for class in edges.map(|edge| edge.class).sorted_unstable().dedup() {
            let next = [0, 1].map(|side| sides[side].step(&vectors[side], class));
            bytes +=
                next.iter().flatten().map(|entry| size_of_val(entry) + s.heap_bytes(&entry.1)).sum::<usize>();
            meter.check(bases.len(), bytes)?;
            queue.push_back((Some((node, class)), next));
        }
    }
    Ok(None)
}
