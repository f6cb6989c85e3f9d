//! Automata whose canonical forms are known.

use semiring_core::{Boolean, Bottleneck, Number, Tropical};
use series::Wfa;

fn language<'a>(
    transitions: impl IntoIterator<Item = (u32, &'a str, u32)>,
    accepting: u32,
) -> Wfa<Boolean> {
    let transitions = transitions
        .into_iter()
        .map(|(source, letter, target)| (source, letter, target, true));
    Wfa::from_transitions(Boolean, [(0, true)], transitions, [(accepting, true)]).unwrap()
}

/// The ladybird on `n` states. Its M_A has `2ⁿ` states, and its U_A the `n`th Dedekind number less
/// one.
pub fn ladybird(n: u32) -> Wfa<Boolean> {
    let others =
        (1..n).flat_map(|state| [(state, "b", state), (state, "c", state), (state, "c", 0)]);
    language(
        (0..n)
            .map(|state| (state, "a", (state + 1) % n))
            .chain(others),
        0,
    )
}

/// The words whose `n`th letter from the end is `a`. Its M_A has `2ⁿ` states.
pub fn letter_from_end(n: u32) -> Wfa<Boolean> {
    let rest = (1..n).flat_map(|state| [(state, "a", state + 1), (state, "b", state + 1)]);
    language(
        [(0, "a", 0), (0, "b", 0), (0, "a", 1)]
            .into_iter()
            .chain(rest),
        n,
    )
}

/// The paper's Example 1: 2 if the word contains `ab`, else 1.
pub fn example_one() -> Wfa<Bottleneck> {
    let table = [
        (0, "a", 1),
        (0, "b", 0),
        (1, "a", 1),
        (1, "b", 2),
        (2, "a", 2),
        (2, "b", 2),
    ];
    let transitions =
        table.map(|(source, letter, target)| (source, letter, target, Number::INFINITY));
    let finals = [(0, 1), (1, 1), (2, 2)].map(|(state, weight)| (state, Number::from(weight)));
    Wfa::from_transitions(Bottleneck, [(0, Number::INFINITY)], transitions, finals).unwrap()
}

/// The paper's Example 2: `aᵏ` costs `max(k − 1, 0)`.
pub fn example_two() -> Wfa<Tropical> {
    Wfa::from_transitions(
        Tropical,
        [(0, 0)],
        [(0, "a", 1, 0), (1, "a", 1, 1)],
        [(0, 0), (1, 0)],
    )
    .unwrap()
}
