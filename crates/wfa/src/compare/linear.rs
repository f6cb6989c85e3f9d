//! A shortest word on which two series of numbers differ, by Tzeng's method.
//!
//! The search is breadth first. A word tells nothing new if its pair of vectors lies in the span of
//! earlier ones, so it follows no more words than there are states. It runs on exact numbers where
//! elimination stays sparse or a weight is infinite, and otherwise modulo primes, on the difference
//! of the two automata.

use std::cmp::Reverse;
use std::collections::VecDeque;

use hashbrown::HashMap;
use itertools::{Itertools, izip};
use semiring_core::{Complex, Exact, Family, Field, Semiring};
use series::support::{Basis, Draft, Meter, fills_in, shortest_nonzero_word};
use series::{Error, Limits, Wfa};

use super::{Trail, Word};

pub(super) fn applies<S: Exact>(automaton: &Wfa<S>) -> bool {
    automaton.semiring().family() == Family::Numbers
}

/// A shortest word with two weights.
pub(super) fn difference<S: Exact>(
    left: &Wfa<S>,
    right: &Wfa<S>,
    limits: &Limits,
) -> Result<Option<Word>, Error> {
    let (left, right) = (left.trim(), right.trim());
    let meter = &mut Meter::new(limits, Trail::TASK);
    // Elimination starts with the states of the first side, and is often sparse in only one of the
    // two orders. If it is in neither, the fractions tend to be shorter with the smaller side
    // first.
    let mut sides = [&left, &right];
    sides.sort_by_key(|side| Reverse(side.state_count()));
    if dense_difference(sides, meter)?.is_none() {
        return exact_difference(sides, meter);
    }
    sides.reverse();
    match dense_difference(sides, meter)? {
        Some(difference) => shortest_nonzero_word(&difference, meter),
        None => exact_difference(sides, meter),
    }
}

/// The automaton of the first series minus the second, if it has to be searched modulo primes.
fn dense_difference<S: Exact>(
    sides: [&Wfa<S>; 2],
    meter: &mut Meter,
) -> Result<Option<Wfa<Complex>>, Error> {
    let Some(difference) = subtract(sides) else {
        return Ok(None);
    };
    Ok(fills_in(&difference, meter)?.then_some(difference))
}

/// The automaton of the first series minus the second over ℚ(i), if every weight lies there.
fn subtract<S: Exact>(sides: [&Wfa<S>; 2]) -> Option<Wfa<Complex>> {
    let s = sides[0].semiring();
    let offsets = [0, sides[0].state_count() as u32];
    let signs = [Complex.one(), Complex.neg(&Complex.one())];
    let mut draft = Draft::new(Complex, sides[0].state_count() + sides[1].state_count());
    for (side, offset, sign) in izip!(sides, offsets, signs) {
        for (state, weight) in side.initial() {
            draft.initial(state + offset, s.embed(weight)?);
        }
        for (source, class, target, weight) in side.all_arcs() {
            draft.arc(source + offset, class, target + offset, s.embed(weight)?);
        }
        for (state, weight) in side.final_states() {
            draft.accept(
                u32::from(state) + offset,
                Complex.mul(&sign, &s.embed(weight)?),
            );
        }
    }
    Some(draft.build(sides[0].classes().clone()))
}

/// The search on exact numbers.
///
/// With infinite weights, the states that are reached and those that are reached infinitely often
/// decide which continuations are infinite. The others are linear in the finite entries, so each
/// such pattern of states has a basis of its own.
fn exact_difference<S: Exact>(
    sides: [&Wfa<S>; 2],
    meter: &mut Meter,
) -> Result<Option<Word>, Error> {
    let s = sides[0].semiring();
    let offsets = [0, sides[0].state_count() as u32];
    let has_infinity = sides
        .into_iter()
        .flat_map(Wfa::used_weights)
        .any(|weight| s.embed(weight).is_none());
    let mut trail = Trail::default();
    let mut bases: HashMap<Vec<(u32, bool)>, Basis<'_, Complex>> = HashMap::new();
    let mut queue = VecDeque::from([(None, sides.map(|side| side.initial().to_vec()))]);
    let mut bytes = 0;
    while let Some((from, vectors)) = queue.pop_front() {
        let node = trail.push(from);
        if sides[0].output(&vectors[0]) != sides[1].output(&vectors[1]) {
            return Ok(Some(trail.word_to(node)));
        }
        let entries = vectors.iter().zip(offsets).flat_map(|(vector, offset)| {
            vector
                .iter()
                .map(move |(state, weight)| (state + offset, s.embed(weight)))
        });
        let pattern = entries
            .clone()
            .take_while(|_| has_infinity)
            .map(|(at, number)| (at, number.is_some()));
        let known_patterns = bases.len();
        let basis = bases
            .entry(pattern.collect())
            .or_insert_with(|| Basis::new(&Complex));
        let rank = basis.rows().len();
        basis.express(
            entries
                .filter_map(|(at, number)| Some((at, number?)))
                .collect(),
            meter,
        )?;
        if basis.rows().len() == rank && bases.len() == known_patterns {
            continue;
        }
        let edges = sides
            .iter()
            .zip(&vectors)
            .flat_map(|(side, vector)| vector.iter().flat_map(|(state, _)| &side.graph()[*state]));
        for class in edges.map(|edge| edge.class).sorted_unstable().dedup() {
            let next = [0, 1].map(|side| sides[side].step(&vectors[side], class));
            bytes += next
                .iter()
                .flatten()
                .map(|entry| size_of_val(entry) + s.heap_bytes(&entry.1))
                .sum::<usize>();
            meter.check(bases.len(), bytes)?;
            queue.push_back((Some((node, class)), next));
        }
    }
    Ok(None)
}
