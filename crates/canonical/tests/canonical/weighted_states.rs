use canonical::{WeightedStates, minimal, universal};
use itertools::Itertools;
use semiring_core::{Boolean, MinSum, Ordered, Residuated, Value};
use series::{Dwa, Error, Polynomial, StateId, Wfa};
use testkit::families::ladybird;
use testkit::{Length, Scaled, assert_same_weights, if_finite_and_small, words};

use crate::{C, limits, on_threads, with_small_universal};

fn all<S: Residuated + semiring_core::Exact>(states: &WeightedStates<S>) -> Vec<Vec<S::Elem>> {
    (0..)
        .map_while(|state: u32| states.weighted_state(state.into()))
        .collect()
}

/// `Y_f` on the words of up to `longest` letters, by its definition.
fn right_factor<S: Residuated>(dwa: &Dwa<S>, f: &[S::Elem], longest: impl Length) -> Vec<S::Elem> {
    let output = |q: StateId, v: &[_]| {
        dwa.final_weight(v.iter().fold(q, |q, &letter| dwa.next(q, letter).unwrap()))
    };
    let degree = |v: &Vec<_>| {
        dwa.semiring()
            .inclusion_degree(f.iter().zip(dwa.states().map(|q| output(q, v))))
    };
    words(dwa.alphabet(), longest).iter().map(degree).collect()
}

#[test]
fn the_kernel_and_the_paper_give_isomorphic_automata() {
    with_small_universal(8, 80, |_, a, _| {
        let states = WeightedStates::new(&a, &limits()).unwrap();
        let quotient = states
            .quotient(&states.equivalence(&limits()).unwrap(), &limits())
            .unwrap();
        let kernel = universal(&a, &limits()).unwrap().to_wfa(&limits()).unwrap();
        assert!(
            wfa::find_isomorphism(&quotient, &kernel, &limits())
                .unwrap()
                .is_some()
        );
    });
}

#[test]
fn the_classes_are_a_strong_morphism_onto_the_quotient() {
    let mut checked = 0;
    with_small_universal(5, 20, |_, a, _| {
        let Some(states) = if_finite_and_small(WeightedStates::new(&a, &limits().with_states(70)))
        else {
            return;
        };
        let (automaton, equivalence) = (
            states.automaton(&limits()).unwrap(),
            states.equivalence(&limits()).unwrap(),
        );
        let quotient = wfa::quotient_automaton(&automaton, equivalence.classes()).unwrap();
        assert_eq!(quotient, states.quotient(&equivalence, &limits()).unwrap());
        assert_same_weights(&automaton, &a, Scaled(3));
        checked += 1;
    });
    assert!(checked >= 25, "only {checked} cases");
}

#[test]
fn each_class_is_one_right_factor_and_has_a_largest_state() {
    with_small_universal(4, 30, |sample, a, source| {
        let (u, states) = (
            universal(&a, &limits()).unwrap(),
            WeightedStates::new(&minimal(&a, &limits()).unwrap(), &limits()).unwrap(),
        );
        let (all, equivalence) = (all(&states), states.equivalence(&limits()).unwrap());
        for _ in 0..12 {
            let [i, j] = [(); 2].map(|()| source.below(all.len()));
            let (class, largest) = (equivalence.classes()[i], |class: StateId| {
                &all[equivalence.largest()[class.index()].index()]
            });
            assert_eq!(
                states.are_equivalent(&all[i], &all[j]).unwrap(),
                class == equivalence.classes()[j]
            );
            assert!(
                all[i]
                    .iter()
                    .zip(largest(class))
                    .all(|(f, h)| sample.semiring.le(f, h))
            );
            let y = u
                .iter()
                .find(|f| f.weighted_state() == *largest(class))
                .unwrap()
                .right_factor(&limits())
                .unwrap();
            assert_eq!(
                right_factor(states.dwa(), &all[i], Scaled(3)),
                words(a.alphabet(), Scaled(3))
                    .iter()
                    .map(|v| y.weight(v).unwrap())
                    .collect_vec()
            );
        }
        assert_eq!(
            (equivalence.largest().len(), all.len()),
            (u.state_count(), states.state_count())
        );
    });
}

#[test]
fn a_meet_of_columns_is_the_largest_state_of_its_class() {
    with_small_universal(4, 60, |sample, a, source| {
        let (u, s): (_, &C) = (universal(&a, &limits()).unwrap(), &sample.semiring);
        let m = u.factorizations().minimal();
        let [v, w] = [(); 2].map(|()| source.word(3));
        let column = |q, v: &[_]| wfa::future(m, q).unwrap().weight(v).unwrap();
        let meet: Vec<Value> = m
            .states()
            .map(|q| s.meet(&column(q, &v), &column(q, &w)))
            .collect();
        assert!(u.iter().any(|f| f.weighted_state() == meet));
    });
}

#[test]
fn words_shorter_than_the_number_of_states_do_not_decide_the_equivalence() {
    let table = [
        (0, "a", 1),
        (0, "b", 2),
        (1, "a", 2),
        (1, "b", 2),
        (2, "a", 0),
        (2, "b", 1),
    ]
    .map(|(p, x, q)| (p, x, q, true));
    let dwa =
        Dwa::try_from(Wfa::from_transitions(Boolean, [(0, true)], table, [(1, true)]).unwrap())
            .unwrap();
    let (states, f, g) = (
        WeightedStates::new(&dwa, &limits()).unwrap(),
        [false, true, true],
        [true, false, true],
    );
    assert_eq!(right_factor(&dwa, &f, 2), right_factor(&dwa, &g, 2));
    assert!(
        right_factor(&dwa, &f, 3) != right_factor(&dwa, &g, 3)
            && !states.are_equivalent(&f, &g).unwrap()
    );
    assert_eq!(
        all(&states)
            .iter()
            .map(|f| right_factor(&dwa, f, 2))
            .unique()
            .count(),
        6
    );
    assert_eq!(states.equivalence(&limits()).unwrap().largest().len(), 8);
}

#[test]
fn threads_do_not_change_the_classes() {
    let states =
        WeightedStates::new(&minimal(&ladybird(4), &limits()).unwrap(), &limits()).unwrap();
    let [one, two] =
        [1, 2].map(|threads| on_threads(threads, || states.equivalence(&limits()).unwrap()));
    assert!(one == two && one.largest().len() == 167);
    let kernel = universal(&ladybird(4), &limits())
        .unwrap()
        .to_wfa(&limits())
        .unwrap();
    assert!(
        wfa::find_isomorphism(
            &states.quotient(&one, &limits()).unwrap(),
            &kernel,
            &limits()
        )
        .unwrap()
        .is_some()
    );
    assert!(states.are_equivalent(&[true], &[true]).is_err());
}

#[test]
fn too_many_weighted_states_are_refused() {
    assert!(matches!(
        WeightedStates::new(&minimal(&ladybird(7), &limits()).unwrap(), &limits()),
        Err(Error::Limit { .. })
    ));
    let dense = Polynomial::from_words(MinSum, [("a", 1)]).unwrap().to_dwa();
    assert!(matches!(
        WeightedStates::new(&dense, &limits()),
        Err(Error::Infinite { .. })
    ));
}
