//! Each method alone, since in a whole search a quicker one would hide it.

use itertools::Itertools;
use semiring_core::Boolean;
use series::{Limits, Wfa};
use testkit::{Sample, check};
use wfa::Relation;
use wfa_kernel::StateId;
use wfa_kernel::bits::BitRow;

use super::simulation::{look_ahead, simulation};
use super::{Factors, Nfa, Regroup};
use crate::budget::Budget;
use crate::incumbent::Incumbent;
use crate::portfolio::Method;

#[test]
fn looking_ahead_finds_more_inclusions_than_simulation_and_only_true_ones() {
    let (limits, mut gained) = (Limits::default(), 0);
    check(60, |source| {
        let automaton = source.wfa(&Sample::new(Boolean, []), 7).trim();
        let (nfa, budget) = (Nfa::from_wfa(&automaton), &mut Budget::new(&limits));
        let simulated = simulation(&nfa, budget).unwrap();
        let foreseen = look_ahead(&nfa, 2 + source.below(3), 1 << 30, budget)
            .unwrap()
            .unwrap();
        let future = |state: usize| automaton.with_initial(vec![(StateId::new(state), true)]);
        for (p, q) in (0..nfa.len()).cartesian_product(0..nfa.len()) {
            let relation = wfa::compare(&future(p), &future(q), &limits)
                .unwrap()
                .relation();
            assert!(!simulated[p].has(q) || foreseen[p].has(q));
            assert!(!foreseen[p].has(q) || matches!(relation, Relation::Less | Relation::Equal));
            gained += usize::from(foreseen[p].has(q) && !simulated[p].has(q));
        }
    });
    assert!(gained > 0);
}

fn assert_shrinks_soundly<M: Method<Boolean>>(method: fn() -> M) {
    let (limits, mut saved) = (Limits::default(), 0);
    check(30, |source| {
        let input: Wfa<_> = source.dwa(&Sample::new(Boolean, []), 12).into();
        let mut incumbent =
            Incumbent::new(canonical::minimal_trim(&input, &limits).unwrap().into());
        let (states, mut method, budget) =
            (incumbent.states(), method(), &mut Budget::new(&limits));
        for _ in 0..8 * usize::from(states > 0) {
            method.step(&mut incumbent, budget).unwrap();
        }
        assert_eq!(wfa::distinguish(&input, &incumbent.best, &limits), Ok(None));
        saved += states - incumbent.states();
    });
    assert!(saved > 0);
}

#[test]
fn regrouping_keeps_the_language() {
    assert_shrinks_soundly(Regroup::new);
}

#[test]
fn a_mended_cover_keeps_the_language() {
    assert_shrinks_soundly(Factors::default);
}
