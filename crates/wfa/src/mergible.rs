//! States that can be made one without changing the series.
//!
//! Merging two states keeps every path, so it can only raise the series. The exact test merges them
//! and compares the result with the automaton. When all pairs are wanted, a cheap test comes first:
//! the merge joins a word that reaches one state to a word that leaves the other, and the series
//! must already give the joined word at least the weight of those new paths.

use std::collections::VecDeque;

use itertools::Itertools;
use semiring_core::{Exact, Ordered, Residuated};
use series::storage::Vector;
use series::{Error, Limits, StateId, Wfa};
use wfa_kernel::{ClassId, Meter};

use crate::distinguish;
use crate::morphism::image_of;
use crate::paths::existing;

/// Whether some morphic image with the same series takes `p` and `q` to one state.
///
/// Merging more states only raises the series, so this merges just the two, and compares.
///
/// # Errors
///
/// [`Error::Invalid`] if either state does not exist, and [`Error::Limit`] if the comparison ends
/// unknown.
///
/// ```
/// # use {semiring_core::Boolean, wfa::{Limits, Wfa}};
/// let trie = Wfa::from_words(Boolean, [("a", true), ("b", true)])?;
/// assert!(wfa::are_mergible(&trie, 1, 2, &Limits::default())?);
/// # Ok::<(), wfa::Error>(())
/// ```
pub fn are_mergible<S: Residuated + Exact>(
    automaton: &Wfa<S>,
    p: impl Into<StateId>,
    q: impl Into<StateId>,
    limits: &Limits,
) -> Result<bool, Error> {
    let kept = existing(automaton, p.into())?;
    let removed = existing(automaton, q.into())?;
    let mut map = automaton.states().collect_vec();
    map[removed] = kept;
    let merged = image_of(automaton, &map);
    Ok(distinguish(automaton, &merged, limits)?.is_none())
}

/// Every pair of states that [`are_mergible`], in order. The relation need not be transitive.
///
/// One word settles most of the `n²` pairs, and each of the rest takes a comparison.
///
/// # Errors
///
/// [`Error::Limit`].
///
/// ```
/// # use {semiring_core::Boolean, wfa::{Limits, Wfa}};
/// let trie = Wfa::from_words(Boolean, [("a", true), ("b", true)])?;
/// assert_eq!(wfa::mergible_pairs(&trie, &Limits::default())?, [(1.into(), 2.into())]);
/// # Ok::<(), wfa::Error>(())
/// ```
pub fn mergible_pairs<S: Residuated + Exact>(
    automaton: &Wfa<S>,
    limits: &Limits,
) -> Result<Vec<(StateId, StateId)>, Error> {
    let limits = &limits.started();
    let meter = &mut Meter::new(limits, "the search for mergible states");
    let prefixes = prefix_vectors(automaton, meter)?;
    let suffixes = prefix_vectors(&automaton.reverse(), meter)?;
    let may_join = |end: StateId, start: StateId| {
        !joining_raises_weight(
            automaton.semiring(),
            &prefixes[end],
            end,
            &suffixes[start],
            start,
        )
    };
    let mut pairs = Vec::new();
    for (p, q) in automaton.states().tuple_combinations() {
        meter.check(0, size_of_val(&pairs[..]))?;
        if may_join(p, q) && may_join(q, p) && are_mergible(automaton, p, q, limits)? {
            pairs.push((p, q));
        }
    }
    Ok(pairs)
}

/// Whether a word `uv` would gain weight if the paths of `u` that stop in `end` could go on as the
/// paths of `v` from `start`. The vector `prefix` is `λ·μ(u)`, and `suffix` is `μ(v)·γ`.
fn joining_raises_weight<S: Residuated>(
    s: &S,
    prefix: &Vector<S::Elem>,
    end: StateId,
    suffix: &Vector<S::Elem>,
    start: StateId,
) -> bool {
    let (Some(before), Some(after)) = (weight_at(prefix, end), weight_at(suffix, start)) else {
        return false;
    };
    let old_paths = prefix
        .iter()
        .filter_map(|(state, weight)| Some(s.mul(weight, weight_at(suffix, *state)?)));
    !s.le(&s.mul(before, after), &s.sum(old_paths))
}

/// The weight of `state` in `vector`, unless it is zero.
fn weight_at<E>(vector: &Vector<E>, state: StateId) -> Option<&E> {
    let place = vector
        .binary_search_by_key(&state, |&(state, _)| state)
        .ok()?;
    let (_, weight) = &vector[place];
    Some(weight)
}

/// The last transition on the way to a state, or `None` for an initial state.
type Origin = Option<(StateId, ClassId)>;

/// For each state, `λ·μ(u)` for a short word `u` that leads there, or else the zero vector. The
/// search is breadth first.
fn prefix_vectors<S: Exact>(
    automaton: &Wfa<S>,
    meter: &mut Meter,
) -> Result<Vec<Vector<S::Elem>>, Error> {
    let mut vectors = vec![Vec::new(); automaton.state_count()];
    let mut bytes = 0;
    let mut queue: VecDeque<(StateId, Origin)> = automaton
        .initial_states()
        .map(|(state, _)| (state, None))
        .collect();
    while let Some((state, origin)) = queue.pop_front() {
        meter.check(0, bytes)?;
        if !vectors[state].is_empty() {
            continue;
        }
        let vector = match origin {
            Some((source, class)) => automaton.step(&vectors[source], class),
            None => automaton.initial().to_vec(),
        };
        if vector.is_empty() {
            // A product of weights has vanished, but another word may yet reach the state.
            continue;
        }
        for (class, target, _) in automaton.arcs(state) {
            queue.push_back((target, Some((state, class))));
        }
        bytes += size_of_val(&vector[..]);
        vectors[state] = vector;
    }
    Ok(vectors)
}
