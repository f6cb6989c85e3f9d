//! States that can be made one without changing the series.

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
    let (p, q) = (
        existing(automaton, p.into())?,
        existing(automaton, q.into())?,
    );
    let map = automaton
        .states()
        .map(|state| if state == q { p } else { state })
        .collect_vec();
    Ok(distinguish(automaton, &image_of(automaton, &map, |_| true), limits)?.is_none())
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
    let (s, limits) = (automaton.semiring(), &limits.started());
    let meter = &mut Meter::new(limits, "the search for mergible states");
    let (before, after) = (
        first_vectors(automaton, meter)?,
        first_vectors(&automaton.reverse(), meter)?,
    );
    // Merged, the states join the first word that reaches one to the first word that leaves the
    // other.
    let may_join = |p: StateId, q: StateId| {
        let (prefix, suffix) = (&before[p.index()], &after[q.index()]);
        let shared = prefix
            .iter()
            .filter_map(|(state, a)| Some(s.mul(a, entry(suffix, *state)?)));
        entry(prefix, p)
            .zip(entry(suffix, q))
            .is_none_or(|(a, b)| s.le(&s.mul(a, b), &s.sum(shared)))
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

fn entry<E>(vector: &Vector<E>, state: StateId) -> Option<&E> {
    vector
        .binary_search_by_key(&state, |entry| entry.0)
        .ok()
        .map(|at| &vector[at].1)
}

/// For each state, `λ·μ(u)` for a short word `u` that leads there, or else the zero vector.
fn first_vectors<S: Exact>(
    automaton: &Wfa<S>,
    meter: &mut Meter,
) -> Result<Vec<Vector<S::Elem>>, Error> {
    let (mut vectors, mut bytes) = (vec![Vec::new(); automaton.state_count()], 0);
    let mut found: VecDeque<(StateId, Option<(StateId, ClassId)>)> = automaton
        .initial()
        .iter()
        .map(|entry| (entry.0, None))
        .collect();
    while let Some((state, step)) = found.pop_front() {
        meter.check(0, bytes)?;
        if vectors[state].is_empty() {
            let vector = step.map_or_else(
                || automaton.initial().to_vec(),
                |(from, class)| automaton.step(&vectors[from], class),
            );
            if !vector.is_empty() {
                found.extend(
                    automaton
                        .arcs(state)
                        .map(|(class, target, _)| (target, Some((state, class)))),
                );
            }
            bytes += size_of_val(&vector[..]);
            vectors[state] = vector;
        }
    }
    Ok(vectors)
}
