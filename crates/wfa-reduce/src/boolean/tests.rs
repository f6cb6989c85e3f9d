//! Each method alone, since in a whole search a quicker one would hide it.

use itertools::Itertools;
use semiring_core::Boolean;
use series::{Limits, Wfa};
use testkit::{Sample, check};
use wfa::Relation;
use wfa_kernel::StateId;
use wfa_kernel::bits::BitRow;

use super::grids::GridSearch;
use super::nfa::Nfa;
use super::regroup::Regroup;
use super::simulation::{look_ahead, simulation};
use crate::budget::Budget;
use crate::incumbent::Incumbent;
use crate::portfolio::Method;

#[test]
fn looking_ahead_finds_more_inclusions_than_simulation_and_only_true_ones() {
    let limits = Limits::default();
    let mut gained = 0;
    check(60, |source| {
        let automaton = source.wfa(&Sample::new(Boolean, []), 7).trim();
        let nfa = Nfa::from_wfa(&automaton);
        let budget = &mut Budget::new(&limits);
        let simulated = simulation(&nfa, budget).unwrap();
        let foreseen = look_ahead(&nfa, 2 + source.below(3), 1 << 30, budget)
            .unwrap()
            .unwrap();
        let future = |state: usize| automaton.with_initial(vec![(StateId::new(state), true)]);
        for (lower, upper) in (0..nfa.state_count()).cartesian_product(0..nfa.state_count()) {
            let relation = wfa::compare(&future(lower), &future(upper), &limits)
                .unwrap()
                .relation();
            assert!(!simulated[lower].has(upper) || foreseen[lower].has(upper));
            assert!(
                !foreseen[lower].has(upper) || matches!(relation, Relation::Less | Relation::Equal)
            );
            gained += usize::from(foreseen[lower].has(upper) && !simulated[lower].has(upper));
        }
    });
    assert!(gained > 0);
}

fn assert_shrinks_soundly<M: Method<Boolean>>(method: fn() -> M) {
    let limits = Limits::default();
    let mut saved = 0;
    check(30, |source| {
        let input: Wfa<_> = source.dwa(&Sample::new(Boolean, []), 12).into();
        let mut incumbent =
            Incumbent::new(canonical::minimal_trim(&input, &limits).unwrap().into());
        let states = incumbent.states();
        if states == 0 {
            return;
        }
        let mut method = method();
        let budget = &mut Budget::new(&limits);
        for _ in 0..8 {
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
    assert_shrinks_soundly(GridSearch::default);
}
