//! The crate's integration tests, in one binary.

mod certificates;
mod final_weights;
mod languages;
mod limits;
mod products;
mod verifier;
mod weights;

use semiring_core::{Boolean, Exact};
use series::{Limits, Wfa};
use wfa_reduce::Reduction;

/// The language of some transitions, with state 0 initial.
fn language<'a>(
    arcs: impl IntoIterator<Item = (u32, &'a str, u32)>,
    finals: &[u32],
) -> Wfa<Boolean> {
    let arcs = arcs
        .into_iter()
        .map(|(source, letter, target)| (source, letter, target, true));
    Wfa::from_transitions(
        Boolean,
        [(0, true)],
        arcs,
        finals.iter().map(|&state| (state, true)),
    )
    .unwrap()
}

/// The words whose `n`-th letter from the end is `a`.
fn from_the_end(n: u32) -> Wfa<Boolean> {
    let any = (1..n).flat_map(|q| [(q, "a", q + 1), (q, "b", q + 1)]);
    language(
        [(0, "a", 0), (0, "b", 0), (0, "a", 1)]
            .into_iter()
            .chain(any),
        &[n],
    )
}

/// A random language whose automaton has two targets for each state and letter.
fn tangle(states: u32, source: &mut testkit::Source) -> Wfa<Boolean> {
    let finals: Vec<u32> = (0..states).filter(|_| source.chance(10)).collect();
    let slots = (0..states).flat_map(|q| ["a", "b", "a", "b", "c"].map(|letter| (q, letter)));
    language(
        slots.map(|(q, letter)| (q, letter, source.below(states as usize) as u32)),
        &finals,
    )
}

/// What every result promises, however the search ended.
#[track_caller]
fn assert_sound<S: Exact>(input: &Wfa<S>, reduction: &Reduction<S>) {
    let result = reduction.automaton();
    assert_eq!(
        wfa::distinguish(input, result, &Limits::default().with_states(200_000)),
        Ok(None)
    );
    assert!(result.is_trim() && result.alphabet() == input.alphabet());
    assert!(
        reduction.lower_bound() <= result.state_count()
            && result.state_count() <= input.state_count()
    );
}
