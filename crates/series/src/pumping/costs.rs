//! Proofs about a series of costs, from the [growth] of its vectors along a pump.
//!
//! They hold for ambiguous automata, since the growth is that of the cheapest of all paths.

use std::cmp::Ordering;

use hashbrown::HashSet;
use semiring_core::{Family, Semiring};
use wfa_kernel::Budget;

use super::Word;
use super::growth::growth;
use super::pumps::{self, Pump};
use super::supports::{Exits, Support, initial_support, separating_word};
use crate::Wfa;

/// Words `u`, `v` and `w` such that the cost of `u vᵏ w` has no bound.
pub(super) fn endless_weights<S: Semiring>(
    automaton: &Wfa<S>,
    budget: &mut Budget,
) -> Option<[Word; 3]> {
    let exits = Exits::new(automaton);
    let start = [initial_support(automaton)];
    pumps::find_by_supports(&automaton.graph, &start, budget, |pump, budget| {
        let [support] = &pump.supports;
        let growth = growth(automaton, support, &pump.cycle, budget)?;
        let suffix = if growth.rate.is_free() {
            // The cost of a word that no leader accepts grows faster than theirs.
            let supports = [&growth.leaders, support];
            budget.share(4, |part| separating_word(automaton, &exits, supports, part))?
        } else {
            exits.word(growth.leaders[0])
        };
        Some([pump.prefix, pump.cycle, suffix])
    })
}

/// A proof that a series of costs has no sequential automaton: the words `u vᵏ` have infinitely
/// many futures, even if those that differ by a constant count as one.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct EndlessFutures {
    /// The place of the candidate that `u` and `v` were made from, if any was.
    pub candidate: Option<usize>,
    /// The words `u` and `v`.
    pub pump: [Word; 2],
    /// Words `x`, `y` and `z`. The suffixes `x yʲ z` set the futures apart, since they take paths
    /// that `v` has left ever further behind. If `y` is empty, one suffix does it.
    pub suffixes: [Word; 3],
}

/// Looks for words `u` and `v` that prove that the series of a trim automaton over costs has no
/// sequential automaton. It tries the `candidates` first.
///
/// While `v` is repeated, some states lead and the others fall ever further behind. So each suffix
/// is in the end cheapest from a leader, if a leader accepts it. A sequential automaton is soon
/// back in a state that it has been in, so there the leaders must serve all suffixes at once, up to
/// one constant. The proof is a suffix that no leader accepts, or suffixes `x yʲ z` that cost ever
/// more from the leaders than from the others.
///
/// ```
/// # use {semiring_core::Tropical, series::{Limits, Meter, Wfa, pumping::endless_futures}};
/// # use series::wfa_kernel::{Budget, ClassId};
/// # let budget = &mut Budget::new(10_000, &Meter::new(&Limits::default(), "the example"));
/// // The number of `a` or that of `b`, whichever is less.
/// let loops = [(0, "a", 0, 1), (0, "b", 0, 0), (1, "a", 1, 0), (1, "b", 1, 1)];
/// let fewer = Wfa::from_transitions(Tropical, [(0, 0), (1, 0)], loops, [(0, 0), (1, 0)])?;
/// let [a, b] = [0, 1].map(|class| vec![ClassId::new(class)]);
/// let proof = endless_futures(&fewer, &[[vec![], a]], budget).unwrap();
/// assert_eq!(proof.suffixes, [vec![], b, vec![]]);
/// # Ok::<(), series::Error>(())
/// ```
pub fn endless_futures<S: Semiring>(
    automaton: &Wfa<S>,
    candidates: &[[Word; 2]],
    budget: &mut Budget,
) -> Option<EndlessFutures> {
    if automaton.semiring().family() != Family::Costs || !automaton.is_trim() {
        return None;
    }
    let exits = Exits::new(automaton);
    let start = [initial_support(automaton)];
    let mut tried = HashSet::new();
    let mut attempt = |candidate: Option<usize>, pump: Pump<1>, budget: &mut Budget| {
        let [support] = pump.supports;
        let leaders = growth(automaton, &support, &pump.cycle, budget)?.leaders;
        let supports = [leaders, support];
        if supports[0] == supports[1] || !tried.insert(supports.clone()) {
            return None;
        }
        Some(EndlessFutures {
            candidate,
            pump: [pump.prefix, pump.cycle],
            suffixes: budget.share(3, |part| {
                overtaking_suffixes(automaton, &exits, &supports, part)
            })?,
        })
    };
    let found = budget.share(2, |half| {
        candidates.iter().enumerate().find_map(|(place, [u, v])| {
            attempt(
                Some(place),
                Pump::new(&automaton.graph, &start, [u, v], half)?,
                half,
            )
        })
    });
    found.or_else(|| {
        pumps::find_by_supports(&automaton.graph, &start, budget, |pump, budget| {
            attempt(None, pump, budget)
        })
    })
}

/// Words `x`, `y` and `z` such that `x yʲ z` costs ever more from the first of the `supports` than
/// from the second, which includes it, or is not accepted from the first at all.
fn overtaking_suffixes<S: Semiring>(
    automaton: &Wfa<S>,
    exits: &Exits,
    supports: &[Support; 2],
    budget: &mut Budget,
) -> Option<[Word; 3]> {
    let separate = |supports: [&Support; 2], budget: &mut Budget| {
        budget.share(4, |part| separating_word(automaton, exits, supports, part))
    };
    if let Some(word) = separate(supports.each_ref(), budget) {
        return Some([word, Vec::new(), Vec::new()]);
    }
    pumps::find_by_supports(&automaton.graph, supports, budget, |pump, budget| {
        let [few, many] = &pump.supports;
        if few == many {
            return None;
        }
        let of_many = growth(automaton, many, &pump.cycle, budget)?;
        let of_few = growth(automaton, few, &pump.cycle, budget)?;
        let s = automaton.semiring();
        let end = match of_few.rate.compare(&of_many.rate, s, budget)? {
            Ordering::Less => exits.word(of_many.leaders[0]),
            _ => separate([&of_few.leaders, &of_many.leaders], budget)?,
        };
        Some([pump.prefix, pump.cycle, end])
    })
}
