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
use series::linear::{Basis, fills_in, shortest_nonzero_word};
use series::storage::Draft;
use series::{Error, Limits, Wfa};
use wfa_kernel::{Meter, StateId, WordTree};

use super::search::{TASK, Word};

pub(super) fn applies<S: Exact>(automaton: &Wfa<S>) -> bool {
    automaton.semiring().family() == Family::Numbers
}

/// A shortest word with two weights.
pub(super) fn difference<S: Exact>(
    left: &Wfa<S>,
    right: &Wfa<S>,
    limits: &Limits,
) -> Result<Option<Word>, Error> {
    let left = left.trim();
    let right = right.trim();
    let meter = &mut Meter::new(limits, TASK);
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
        for (state, weight) in side.initial_states() {
            draft.initial(state + offset, s.embed(weight)?);
        }
        for (source, class, target, weight) in side.all_arcs() {
            draft.arc(source + offset, class, target + offset, s.embed(weight)?);
        }
        for (state, weight) in side.final_states() {
            draft.accept(state + offset, Complex.mul(&sign, &s.embed(weight)?));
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
    let has_infinity = sides
        .into_iter()
        .flat_map(Wfa::used_weights)
        .any(|weight| s.embed(weight).is_none());
    let mut bases: HashMap<Pattern, Basis<'_, Complex>> = HashMap::new();
    let mut words = WordTree::default();
    let mut queue = VecDeque::from([(WordTree::ROOT, sides.map(|side| side.initial().to_vec()))]);
    let mut bytes = 0;
    while let Some((word, [left, right])) = queue.pop_front() {
        if sides[0].output(&left) != sides[1].output(&right) {
            return Ok(Some(words.word(word)));
        }

        // The two vectors are read as one, with the right states after the left ones.
        let mut pattern = Pattern::new();
        let mut finite = Vec::new();
        for (vector, offset) in [(&left, 0), (&right, sides[0].state_count() as u32)] {
            for (state, weight) in vector {
                let number = s.embed(weight);
                if has_infinity {
                    pattern.push((*state + offset, number.is_some()));
                }
                if let Some(number) = number {
                    finite.push((*state + offset, number));
                }
            }
        }
        let is_new_pattern = !bases.contains_key(&pattern);
        let basis = bases.entry(pattern).or_insert_with(|| Basis::new(&Complex));
        let old_rank = basis.rows().len();
        basis.express(finite, meter)?;
        if basis.rows().len() == old_rank && !is_new_pattern {
            continue;
        }

        let on_left = sides[0].classes_leaving(&left);
        let on_right = sides[1].classes_leaving(&right);
        for class in on_left.into_iter().merge(on_right).dedup() {
            let next = [sides[0].step(&left, class), sides[1].step(&right, class)];
            for entry in next.iter().flatten() {
                bytes += size_of_val(entry) + s.heap_bytes(&entry.1);
            }
            meter.check(bases.len(), bytes)?;
            queue.push_back((words.push(word, class), next));
        }
    }
    Ok(None)
}

/// The states of a vector, each with whether its weight is finite.
type Pattern = Vec<(StateId, bool)>;
