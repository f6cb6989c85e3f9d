use itertools::{Itertools, iproduct};
use semiring_core::{Boolean, Exact, Natural, Ordered, Semiring};
use testkit::{
    Sample, Scaled, Source, assert_same_weights, for_all, named, named_semirings,
    ordered_semirings, qubit, residuated, residuated_semirings, words,
};
use wfa::*;

fn maps(from: usize, to: usize) -> impl Iterator<Item = Vec<StateId>> {
    (0..from)
        .map(|_| (0..to as u32).map(StateId::from))
        .multi_cartesian_product()
}

fn is_onto(map: &[StateId], states: usize) -> bool {
    map.iter().unique().count() == states
}

/// The maps whose images are the numbers from 0 to some last one below `most`.
fn merges(from: usize, most: usize) -> impl Iterator<Item = Vec<StateId>> {
    maps(from, most).filter(|map| {
        let images = map.iter().unique().count();
        map.iter().all(|state| state.index() < images)
    })
}

/// The sums over preimages that the definitions speak of. `None` stands for the outside, so that
/// initial and final weights are transitions too.
fn flow<S: Semiring>(
    a: &Wfa<S>,
    from: &[Option<StateId>],
    letter: Letter,
    to: &[Option<StateId>],
) -> S::Elem {
    a.semiring()
        .sum(iproduct!(from, to).filter_map(|ends| match ends {
            (Some(p), Some(q)) => Some(a.transition_weight(*p, letter, *q).clone()),
            (None, Some(q)) => Some(a.initial_weight(*q).clone()),
            (Some(p), None) => Some(a.final_weight(*p).clone()),
            (None, None) => None,
        }))
}

fn places<S: Semiring>(a: &Wfa<S>) -> Vec<Option<StateId>> {
    a.states().map(Some).chain([None]).collect()
}

/// Whether the map is a surjective morphism, and whether it is a strong one, by the definitions.
fn kinds<S: Semiring>(a: &Wfa<S>, b: &Wfa<S>, map: &[StateId]) -> (bool, bool) {
    let image = |place: Option<StateId>| place.map(|state| map[state.index()]);
    let preimage = |target| {
        places(a)
            .into_iter()
            .filter(|&place| image(place) == target)
            .collect_vec()
    };
    let letters = a.alphabet().letters();
    let surjective = iproduct!(places(b), letters.clone(), places(b))
        .all(|(p, x, q)| flow(b, &[p], x, &[q]) == flow(a, &preimage(p), x, &preimage(q)));
    let strong = iproduct!(places(a), letters, places(b))
        .all(|(p, x, q)| flow(b, &[image(p)], x, &[q]) == flow(a, &[p], x, &preimage(q)));
    (surjective && is_onto(map, b.state_count()), strong)
}

#[test]
fn the_checks_follow_the_definitions() {
    fn property<S: Semiring>(sample: &Sample<S>, source: &mut Source) {
        let a = source.wfa(sample, 3);
        let a = if source.any() {
            a
        } else {
            source.wfa(sample, 2).sum(&a.trim()).unwrap().trim()
        };
        let images = merges(a.state_count(), 2)
            .map(|map| morphic_image(&a, &map).unwrap())
            .take(3);
        for b in images
            .chain([a.clone(), source.wfa(sample, 2)])
            .filter(|b| b.state_count() <= 3)
        {
            for map in maps(a.state_count(), b.state_count()).take(27) {
                let (surjective, strong) = kinds(&a, &b, &map);
                assert_eq!(check_surjective_morphism(&a, &b, &map).is_ok(), surjective);
                assert_eq!(check_strong_morphism(&a, &b, &map).is_ok(), strong);
                assert_eq!(
                    check_isomorphism(&a, &b, &map).is_ok(),
                    surjective && map.iter().all_unique()
                );
            }
        }
    }
    named_semirings()
        .iter()
        .for_each(|sample| for_all(6, |source| property(sample, source)));
    for_all(1, |source| property(&qubit(), source));
}

#[test]
fn a_morphism_raises_pasts_and_futures() {
    for sample in ordered_semirings() {
        let s = &sample.semiring;
        for_all(6, |source| {
            let a = source.wfa(&sample, 3);
            let b = merges(a.state_count(), 2)
                .map(|map| morphic_image(&a, &map).unwrap())
                .last()
                .unwrap();
            let at_most = |x: Wfa<_>, y: Wfa<_>| {
                words(a.alphabet(), Scaled(3))
                    .iter()
                    .all(|w| s.le(&x.weight(w).unwrap(), &y.weight(w).unwrap()))
            };
            let mut morphisms = 0;
            for map in maps(a.state_count(), b.state_count()) {
                let image = |place: Option<StateId>| place.map(|state| map[state.index()]);
                let mut all = iproduct!(places(&a), a.alphabet().letters(), places(&a));
                let expected = all.all(|(p, x, q)| {
                    s.le(
                        &flow(&a, &[p], x, &[q]),
                        &flow(&b, &[image(p)], x, &[image(q)]),
                    )
                });
                assert_eq!(check_morphism(&a, &b, &map).is_ok(), expected);
                morphisms += usize::from(expected);
                for (q, &p) in a
                    .states()
                    .zip(&map)
                    .filter(|_| expected && s.is_one(&s.add(&s.one(), &s.one())))
                {
                    assert!(
                        at_most(past(&a, q).unwrap(), past(&b, p).unwrap())
                            && at_most(future(&a, q).unwrap(), future(&b, p).unwrap())
                    );
                }
            }
            assert!(morphisms > 0 && at_most(a.clone(), b));
        });
    }
}

/// Whether states with one image have the same final weight, and the same weight into each block.
fn is_congruence<S: Semiring>(a: &Wfa<S>, map: &[StateId]) -> bool {
    let image = |state: StateId| map[state.index()];
    let into = |p, letter, block| {
        let members = a
            .states()
            .filter(|&q| image(q) == block)
            .map(Some)
            .collect_vec();
        flow(a, &[Some(p)], letter, &members)
    };
    let mut merged = a
        .states()
        .tuple_combinations()
        .filter(|&(p, q)| image(p) == image(q));
    merged.all(|(p, q)| {
        a.final_weight(p) == a.final_weight(q)
            && iproduct!(a.alphabet().letters(), map)
                .all(|(x, &block)| into(p, x, block) == into(q, x, block))
    })
}

#[test]
fn a_quotient_keeps_the_series() {
    fn property<S: Semiring>(sample: &Sample<S>, source: &mut Source) {
        let a = source.wfa(sample, 3);
        let (twice, map) = (
            a.sum(&a).unwrap(),
            a.states().chain(a.states()).collect_vec(),
        );
        let quotient = quotient_automaton(&twice, &map).unwrap();
        assert!(kinds(&twice, &quotient, &map).1);
        assert_same_weights(&quotient, &twice, Scaled(3));
        for map in merges(a.state_count(), 2) {
            match quotient_automaton(&a, &map) {
                Ok(quotient) => assert_same_weights(&quotient, &a, Scaled(3)),
                Err(error) => assert!(!is_congruence(&a, &map), "{error}"),
            }
        }
        assert_eq!(sub_automaton(&twice, &map).unwrap(), a);
    }
    named_semirings()
        .iter()
        .for_each(|sample| for_all(8, |source| property(sample, source)));
    for_all(2, |source| property(&qubit(), source));
}

#[test]
fn a_failure_names_its_place() {
    let chain = |weight| {
        Wfa::from_transitions(
            Natural,
            [(0, 1)],
            [(0, "a", 1, 1), (1, "b", 2, weight)],
            [(2, 1)],
        )
        .unwrap()
    };
    let (identity, message) = (
        [0, 1, 2].map(StateId::from),
        |result: Result<(), MorphismError>| result.unwrap_err().to_string(),
    );
    for check in [
        check_morphism,
        check_surjective_morphism,
        check_strong_morphism,
        check_isomorphism,
    ] {
        assert_eq!(
            message(check(&chain(3), &chain(2), &identity)),
            "the transition q1 b q2 does not fit, as the image of q1 b q2"
        );
        assert_eq!(
            message(check(&chain(1), &chain(1), &identity[..2])),
            "the map has 2 entries for 3 states"
        );
        assert_eq!(
            message(check(&chain(1), &chain(1), &[0, 1, 3].map(Into::into))),
            "there is no state q3 among 3"
        );
    }
    assert_eq!(
        message(check_isomorphism(&chain(0), &chain(2), &identity)),
        "the transition q1 b q2 does not fit"
    );
    let (swapped, folded) = ([1, 0, 2].map(StateId::from), [0, 2, 2].map(StateId::from));
    assert_eq!(
        message(check_strong_morphism(&chain(1), &chain(1), &swapped)),
        "the initial weight of q0 does not fit, as the image of q1"
    );
    assert_eq!(
        message(check_isomorphism(&chain(1), &chain(1), &folded)),
        "q1 and q2 have the same image"
    );
    assert_eq!(
        morphic_image(&chain(1), &folded),
        Err(MorphismError::NotOnto(1.into()))
    );
}

#[test]
fn an_isomorphism_is_found_just_where_a_permutation_is_one() {
    fn property<S: Exact>(sample: &Sample<S>, source: &mut Source) {
        let a = source.wfa(sample, 4);
        let shuffled = morphic_image(
            &a,
            &source.pick(&a.states().permutations(a.state_count()).collect_vec()),
        )
        .unwrap();
        for b in [shuffled, a.reverse(), source.wfa(sample, 4)] {
            let exists = a.state_count() == b.state_count()
                && b.states()
                    .permutations(b.state_count())
                    .any(|map| kinds(&a, &b, &map).0);
            let found = find_isomorphism(&a, &b, &Limits::default()).unwrap();
            assert_eq!(
                found.map(|map| kinds(&a, &b, &map).0),
                exists.then_some(true)
            );
        }
    }
    ["boolean", "rational"]
        .iter()
        .for_each(|name| for_all(40, |source| property(&named(name), source)));
}

#[test]
fn cycles_that_colours_cannot_tell_apart_are_searched() {
    let cycles = |next: &[u32]| {
        Wfa::from_transitions(
            Boolean,
            [],
            (0..).zip(next).map(|(p, &q)| (p, "a", q, true)),
            [],
        )
        .unwrap()
    };
    let find = |a: &[u32], b: &[u32]| {
        find_isomorphism(&cycles(a), &cycles(b), &Limits::default()).unwrap()
    };
    assert!(find(&[1, 2, 0, 4, 5, 3], &[1, 2, 3, 4, 5, 0]).is_none());
    assert!(find(&[1, 2, 0, 4, 3, 6, 5], &[6, 4, 3, 5, 1, 2, 0]).is_some());
}

#[test]
fn states_are_mergible_just_if_some_morphic_image_keeps_the_series() {
    let mut found = 0;
    for sample in residuated_semirings()
        .into_iter()
        .filter(|s| s.semiring.family() == semiring_core::Family::LocallyFinite)
        .chain([residuated("tropical")])
    {
        for_all(10, |source| {
            let a = if sample.semiring.family() == semiring_core::Family::Costs {
                source.dwa(&sample, 4).into()
            } else {
                source.wfa(&sample, 4)
            };
            let keeps = |map: &Vec<StateId>| {
                let b = morphic_image(&a, map).unwrap();
                distinguish(&a, &b, &Limits::default()).unwrap().is_none()
            };
            let good = merges(a.state_count(), a.state_count())
                .filter(|map| map[0].index() == 0)
                .filter(keeps)
                .collect_vec();
            let pairs = a
                .states()
                .tuple_combinations()
                .filter(|(p, q)| good.iter().any(|map| map[p.index()] == map[q.index()]));
            let expected: Vec<(StateId, StateId)> = pairs.collect();
            found += expected.len();
            assert_eq!(mergible_pairs(&a, &Limits::default()).unwrap(), expected);
        });
    }
    assert!(found > 20);
}
