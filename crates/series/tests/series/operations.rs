use itertools::Itertools;
use semiring_core::{Capped, Exact, Ordered, Residuated, Semiring, Star};
use series::{Dwa, Error, Letter, Wfa};
use testkit::{
    Sample, Scaled, Source, assert_same_weights, assert_weights, for_all, named_semirings,
    residuated_semirings, widened, words,
};

use crate::limits;
use crate::oracle::dominant_words;

#[test]
fn sum_product_and_scalars_follow_their_definitions() {
    fn property<S: Semiring>(sample: &Sample<S>, source: &mut Source) {
        let s = &sample.semiring;
        let a = source.wfa(sample, 3);
        source.change_alphabet();
        let b = source.wfa(sample, 3);
        let r = source.scalar(sample);
        let (wide_a, wide_b) = widened(&a, &b);
        let at = |series: &Wfa<S>, word: &[Letter]| series.weight(word).unwrap();
        assert_weights(&a.sum(&b).unwrap(), Scaled(3), |w| {
            s.add(&at(&wide_a, w), &at(&wide_b, w))
        });
        assert_weights(&a.product(&b).unwrap(), Scaled(3), |w| {
            s.sum((0..=w.len()).map(|i| s.mul(&at(&wide_a, &w[..i]), &at(&wide_b, &w[i..]))))
        });
        assert_weights(&a.scale_left(&r).unwrap(), 2, |w| s.mul(&r, &at(&a, w)));
        assert_weights(&a.scale_right(&r).unwrap(), 2, |w| s.mul(&at(&a, w), &r));
    }
    over_all_semirings!(12, property);
}

#[test]
fn the_star_unfolds_and_sums_the_powers_of_a_proper_series() {
    fn property<S: Star>(sample: &Sample<S>, source: &mut Source) {
        let (s, a) = (&sample.semiring, source.wfa(sample, 3));
        let one = Wfa::from_words(s.clone(), [("", s.one())]).unwrap();
        match a.star() {
            Ok(star) => assert_same_weights(
                &star,
                &one.sum(&a.product(&star).unwrap()).unwrap(),
                Scaled(3),
            ),
            Err(error) => assert_eq!((error, s.star(&a.constant_term())), (Error::Diverges, None)),
        }
        let proper = a.proper_part();
        let powers = (0..3).fold(one.clone(), |sum, _| {
            one.sum(&proper.product(&sum).unwrap()).unwrap()
        });
        assert_same_weights(&proper.star().unwrap(), &powers, Scaled(3));
    }
    over_all_semirings!(12, property);
}

#[test]
fn the_proper_part_has_a_normalized_automaton() {
    fn property<S: Semiring>(sample: &Sample<S>, source: &mut Source) {
        let (s, a) = (&sample.semiring, source.wfa(sample, 3));
        let proper = a.proper_part();
        assert_weights(&proper, Scaled(3), |w| {
            if w.is_empty() {
                s.zero()
            } else {
                a.weight(w).unwrap()
            }
        });
        let (first, last) = (
            proper.initial_states().exactly_one().ok().unwrap(),
            proper.final_states().exactly_one().ok().unwrap(),
        );
        assert!(first.0 != last.0 && s.is_one(first.1) && s.is_one(last.1));
        assert!(
            proper
                .transitions()
                .all(|t| t.target != first.0 && t.source != last.0)
        );
    }
    over_all_semirings!(12, property);
}

#[test]
fn reversal_and_the_hadamard_product_follow_their_definitions() {
    let backwards = |word: &[Letter]| word.iter().rev().copied().collect_vec();
    for sample in named_semirings() {
        let sample = sample.viewed(sample.semiring.commutative().unwrap());
        for_all(12, |source| {
            let s = &sample.semiring;
            let a = source.wfa(&sample, 3);
            source.change_alphabet();
            let b = source.wfa(&sample, 3);
            let (wide_a, wide_b) = widened(&a, &b);
            assert_weights(&a.reverse(), Scaled(3), |w| {
                a.weight(&backwards(w)).unwrap()
            });
            assert_weights(&a.hadamard(&b, &limits()).unwrap(), Scaled(3), |w| {
                s.mul(&wide_a.weight(w).unwrap(), &wide_b.weight(w).unwrap())
            });
        });
    }
    for_all(4, |source| {
        let dwa = source.dwa(&testkit::qubit(), 3);
        assert_weights(&dwa.reverse(), Scaled(3), |w| {
            dwa.weight(&backwards(w)).unwrap()
        });
    });
}

#[test]
fn meet_order_and_inclusion_degree_are_taken_word_by_word() {
    for sample in residuated_semirings() {
        for_all(30, |source| {
            let s = &sample.semiring;
            let a = source.dwa(&sample, 2);
            source.change_alphabet();
            let b = source.dwa(&sample, 2);
            let (wide_a, wide_b) = widened(&a, &b);
            let [wide_a, wide_b] =
                [wide_a, wide_b].map(|wide| Dwa::try_from(wide).unwrap().complete());
            let meet = a.meet(&b, &limits()).unwrap();
            assert_weights(&meet, Scaled(4), |w| {
                s.meet(&wide_a.weight(w).unwrap(), &wide_b.weight(w).unwrap())
            });
            let weights = dominant_words(&wide_a, &wide_b)
                .iter()
                .map(|w| (wide_a.weight(w).unwrap(), wide_b.weight(w).unwrap()))
                .collect_vec();
            assert_eq!(
                a.is_at_most(&b, &limits()).unwrap(),
                weights.iter().all(|(x, y)| s.le(x, y))
            );
            assert_eq!(
                a.inclusion_degree(&b, &limits()).unwrap(),
                s.inclusion_degree(weights.iter().map(|(x, y)| (x, y)))
            );
            assert!(meet.is_at_most(&a, &limits()).unwrap());
        });
    }
}

#[test]
fn a_dwa_regular_series_is_the_sum_of_its_levels() {
    fn property<S: Exact>(sample: &Sample<S>, source: &mut Source) {
        let (s, a) = (&sample.semiring, source.dwa(sample, 4));
        // These words reach every state that any word does, and the dead one too.
        let taken = words(a.alphabet(), a.state_count())
            .iter()
            .map(|w| a.weight(w).unwrap())
            .unique()
            .collect_vec();
        assert!(a.image().len() == taken.len() && taken.iter().all(|r| a.image().contains(r)));
        for r in &sample.weights {
            assert_weights(&a.level_set(r), Scaled(3), |w| a.weight(w).unwrap() == *r);
        }
        assert_weights(&a.support(), Scaled(3), |w| {
            !s.is_zero(&a.weight(w).unwrap())
        });
        assert_eq!(
            a.levels().len(),
            taken.iter().filter(|r| !s.is_zero(r)).count()
        );
        let twice =
            Dwa::from_levels(s.clone(), &[a.levels(), a.levels()].concat(), &limits()).unwrap();
        assert_same_weights(&twice, &a.sum(&a).unwrap(), Scaled(3));
    }
    over_all_semirings!(12, property);
    for sample in residuated_semirings() {
        for_all(6, |source| {
            let (a, r) = (source.dwa(&sample, 4), source.scalar(&sample));
            assert_weights(&a.upper_level_set(&r), Scaled(3), |w| {
                sample.semiring.le(&r, &a.weight(w).unwrap())
            });
        });
    }
}

#[test]
fn an_abstraction_maps_the_weight_of_every_word() {
    for (name, map) in [
        ("tropical", "capped:3"),
        ("natural", "support"),
        ("godel", "threshold:1/2"),
    ] {
        let sample = testkit::named(name);
        let h = sample.semiring.homomorphism(map).unwrap();
        for_all(12, |source| {
            let a = source.wfa(&sample, 4);
            assert_weights(&a.map(&h).unwrap(), Scaled(4), |w| {
                h.apply(&a.weight(w).unwrap())
            });
            assert_eq!(a.map(&h).unwrap().map(&h), Err(Error::SemiringMismatch));
        });
    }
}

#[test]
fn polynomials_are_their_tries() {
    fn property<S: Semiring>(sample: &Sample<S>, source: &mut Source) {
        let p = source.polynomial(sample, 3);
        assert_weights(&p.to_dwa(), Scaled(4), |w| p.weight(w));
        assert!(
            p.terms()
                .all(|(w, weight)| p.weight(w) == *weight && !sample.semiring.is_zero(weight))
        );
    }
    over_all_semirings!(12, property);
}

#[test]
fn operands_share_their_letters_but_not_their_semirings() {
    let word = |cap, word| Wfa::from_words(Capped::new(cap), [(word, 1)]).unwrap();
    assert_eq!(
        word(3, "ca")
            .product(&word(3, "bc"))
            .unwrap()
            .eval("cabc")
            .unwrap(),
        2.into()
    );
    assert_eq!(
        word(3, "a").sum(&word(4, "a")),
        Err(Error::SemiringMismatch)
    );
    assert!(
        word(3, "a").scale_left(&4.into()).is_err() && word(3, "a").scale_right(&4.into()).is_err()
    );
}
