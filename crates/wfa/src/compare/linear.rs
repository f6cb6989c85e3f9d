//! A shortest word on which two series of numbers differ, by Tzeng's method (1992).
//!
//! The search is breadth first, and each word leads to a pair of vectors. The difference of the two
//! weights of any continuation is linear in that pair. So a word tells nothing new if its pair lies
//! in the span of earlier ones, and the search follows no more words than there are states.
//!
//! It runs on exact numbers where elimination stays sparse or a weight is infinite, and otherwise
//! modulo primes, on the difference of the two automata.

use std::cmp::Reverse;
use std::collections::VecDeque;

use hashbrown::HashMap;
use itertools::Itertools;
use semiring_core::{Complex, Exact, Family, Field, Semiring};
use series::linear::{Basis, fills_in, shortest_nonzero_word};
use series::storage::{Draft, Vector};
use series::{Error, Limits, Wfa};
use wfa_kernel::{Meter, StateId, WordTree};

use super::search::{TASK, Word};

/// Whether the weights are numbers.
pub(super) fn applies<S: Exact>(automaton: &Wfa<S>) -> bool {
    automaton.semiring().family() == Family::Numbers
}

/// A shortest word on which the two series differ.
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
    if fills_in(&difference, meter)? {
        Ok(Some(difference))
    } else {
        Ok(None)
    }
}

/// The automaton of the first series minus the second over ℚ(i), if every weight lies there.
fn subtract<S: Exact>([first, second]: [&Wfa<S>; 2]) -> Option<Wfa<Complex>> {
    let s = first.semiring();
    let plus = Complex.one();
    let minus = Complex.neg(&plus);
    let mut draft = Draft::new(Complex, first.state_count() + second.state_count());
    for (side, offset, sign) in [(first, 0, plus), (second, first.state_count(), minus)] {
        let moved = |state: StateId| StateId::new(offset + state.index());
        for (state, weight) in side.initial_states() {
            draft.initial(moved(state), s.embed(weight)?);
        }
        for (source, class, target, weight) in side.all_arcs() {
            draft.arc(moved(source), class, moved(target), s.embed(weight)?);
        }
        for (state, weight) in side.final_states() {
            draft.accept(moved(state), Complex.mul(&sign, &s.embed(weight)?));
        }
    }
    Some(draft.build(first.classes().clone()))
}

/// The search on exact numbers.
fn exact_difference<S: Exact>(
    [first, second]: [&Wfa<S>; 2],
    meter: &mut Meter,
) -> Result<Option<Word>, Error> {
    let s = first.semiring();
    let mut span = Span::new(first, second);
    let mut words = WordTree::default();
    let start = [first.initial().to_vec(), second.initial().to_vec()];
    let mut queue = VecDeque::from([(WordTree::ROOT, start)]);
    let mut bytes = 0;
    while let Some((word, [left, right])) = queue.pop_front() {
        if first.output(&left) != second.output(&right) {
            return Ok(Some(words.word(word)));
        }
        let is_new = span.insert(&left, &right, meter)?;
        if !is_new {
            continue;
        }
        let on_left = first.classes_leaving(&left);
        let on_right = second.classes_leaving(&right);
        for class in on_left.into_iter().merge(on_right).dedup() {
            let next = [first.step(&left, class), second.step(&right, class)];
            for entry @ (_, weight) in next.iter().flatten() {
                bytes += size_of_val(entry) + s.heap_bytes(weight);
            }
            meter.check(span.bases.len(), bytes)?;
            queue.push_back((words.push(word, class), next));
        }
    }
    Ok(None)
}

/// The states of a vector, each with whether its weight is finite. It is left empty if the automata
/// have no infinite weight.
type Pattern = Vec<(StateId, bool)>;

/// The span of the pairs of vectors so far. A pair is read as one vector, with the right states
/// after the left ones.
///
/// With infinite weights, the states that are reached and those that are reached with an infinite
/// weight decide which continuations are infinite. The others are linear in the finite entries, so
/// each such pattern of states has a basis of its own.
struct Span<'a, S> {
    semiring: &'a S,
    left_state_count: usize,
    has_infinity: bool,
    bases: HashMap<Pattern, Basis<'static, Complex>>,
}

impl<'a, S: Exact> Span<'a, S> {
    fn new(left: &'a Wfa<S>, right: &Wfa<S>) -> Self {
        let semiring = left.semiring();
        let mut weights = left.used_weights().chain(right.used_weights());
        Self {
            semiring,
            left_state_count: left.state_count(),
            has_infinity: weights.any(|weight| semiring.embed(weight).is_none()),
            bases: HashMap::new(),
        }
    }

    /// Adds a pair of vectors, and returns whether it lay outside the span.
    fn insert(
        &mut self,
        left: &Vector<S::Elem>,
        right: &Vector<S::Elem>,
        meter: &mut Meter,
    ) -> Result<bool, Error> {
        let mut pattern = Pattern::new();
        let mut finite_entries = Vec::new();
        for (vector, offset) in [(left, 0), (right, self.left_state_count)] {
            for (state, weight) in vector {
                let state = StateId::new(offset + state.index());
                let number = self.semiring.embed(weight);
                if self.has_infinity {
                    pattern.push((state, number.is_some()));
                }
                if let Some(number) = number {
                    finite_entries.push((state, number));
                }
            }
        }
        let is_new_pattern = !self.bases.contains_key(&pattern);
        let basis = self
            .bases
            .entry(pattern)
            .or_insert_with(|| Basis::new(&Complex));
        let old_rank = basis.rows().len();
        basis.express(finite_entries, meter)?;
        Ok(is_new_pattern || basis.rows().len() > old_rank)
    }
}
