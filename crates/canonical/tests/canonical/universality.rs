use canonical::{Universal, minimal, universal};
use itertools::Itertools;
use semiring_core::Boolean;
use series::{Error, StateId, Wfa};
use testkit::{Scaled, assert_same_weights};

use crate::{C, limits, with_small_universal};

/// The canonical map, after checking that it is a morphism.
fn canonical_map(u: &Universal<C>, b: &Wfa<C>) -> Result<Vec<StateId>, Error> {
    let map = u
        .factorizations()
        .canonical_morphism(b, &limits())?
        .iter()
        .map(|f| u.state_of(f).unwrap())
        .collect_vec();
    wfa::check_morphism(b, &u.to_wfa(&limits()).unwrap(), &map).unwrap();
    Ok(map)
}

#[test]
fn every_automaton_below_the_series_maps_into_the_universal_one() {
    with_small_universal(8, 40, |sample, a, source| {
        let (u, b) = (universal(&a, &limits()).unwrap(), source.wfa(sample, 3));
        let degree = b.inclusion_degree(&a, &limits()).unwrap();
        let is_below = semiring_core::Semiring::is_one(&sample.semiring, &degree);
        match canonical_map(&u, &b) {
            Ok(_) => assert!(is_below),
            Err(error) => assert!(!is_below && matches!(error, Error::Invalid(_)), "{error}"),
        }
        for below in [
            b.scale_right(&degree).unwrap(),
            b.hadamard(&a, &limits()).unwrap(),
        ] {
            for (state, image) in below.states().zip(canonical_map(&u, &below).unwrap()) {
                let expected = a
                    .left_residual(&wfa::past(&below, state).unwrap(), &limits())
                    .unwrap();
                assert_same_weights(
                    &u.factorization(image)
                        .unwrap()
                        .right_factor(&limits())
                        .unwrap(),
                    &expected,
                    Scaled(3),
                );
            }
        }
    });
}

#[test]
fn the_minimal_automaton_is_a_sub_automaton() {
    with_small_universal(8, 60, |_, a, _| {
        let map = canonical_map(
            &universal(&a, &limits()).unwrap(),
            &minimal(&a, &limits()).unwrap(),
        );
        assert!(map.unwrap().iter().all_unique());
    });
}

/// So no automaton with fewer states has the universal property: U_A itself would not map into it.
#[test]
fn no_two_of_its_states_are_mergible() {
    with_small_universal(4, 12, |_, a, _| {
        let u = universal(&a, &limits()).unwrap();
        let automaton = u.to_wfa(&limits()).unwrap();
        assert_eq!(wfa::mergible_pairs(&automaton, &limits()).unwrap(), []);
        assert!(
            canonical_map(&u, &automaton)
                .unwrap()
                .into_iter()
                .eq(automaton.states())
        );
    });
}

#[test]
fn an_automaton_with_no_mergible_states_is_a_sub_automaton() {
    let mut merged = 0;
    with_small_universal(4, 30, |_, a, _| {
        let b = a.sum(&a.reverse().proper_part().reverse()).unwrap().trim();
        let map = canonical_map(&universal(&a, &limits()).unwrap(), &b).unwrap();
        for (p, q) in b
            .states()
            .tuple_combinations()
            .filter(|(p, q)| map[p.index()] == map[q.index()])
        {
            assert!(wfa::are_mergible(&b, p, q, &limits()).unwrap());
            merged += 1;
        }
    });
    assert!(merged >= 40, "only {merged} pairs share an image");
}

#[test]
fn letters_that_the_series_lacks_are_refused() {
    let [a, b] = ["a", "b"].map(|word| Wfa::from_words(Boolean, [(word, true)]).unwrap());
    let error = universal(&a, &limits())
        .unwrap()
        .factorizations()
        .canonical_morphism(&b, &limits())
        .unwrap_err();
    assert!(error.to_string().contains("widen"));
}
