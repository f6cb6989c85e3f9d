use semiring_core::{Exact, FloatReal, Natural, NaturalInf, Number, Rational, Semiring, Star};
use series::{Error, Letter, Wfa};
use testkit::{
    Sample, Source, assert_weights, for_all, named_semirings, residuated_semirings, widened, words,
};

use crate::limits;
use crate::oracle::dominant_words;

/// `X⁻¹A(v)` and `AX⁻¹(v)` by their definitions, with the sums taken over the words `among`.
fn sides<'a, S: Semiring>(
    a: &'a Wfa<S>,
    x: &Wfa<S>,
    among: Vec<Vec<Letter>>,
) -> impl Fn(&[Letter]) -> [S::Elem; 2] + use<'a, S> {
    let s = a.semiring();
    let terms: Vec<_> = among
        .into_iter()
        .map(|u| (x.weight(&u).unwrap(), u))
        .filter(|t| !s.is_zero(&t.0))
        .collect();
    move |v| {
        let left = terms
            .iter()
            .map(|(weight, u)| s.mul(weight, &a.weight(&[u, v].concat()).unwrap()));
        [
            s.sum(left),
            s.sum(
                terms
                    .iter()
                    .map(|(weight, u)| s.mul(&a.weight(&[v, u].concat()).unwrap(), weight)),
            ),
        ]
    }
}

#[track_caller]
fn assert_sides<S: Semiring>(found: [&Wfa<S>; 2], expected: impl Fn(&[Letter]) -> [S::Elem; 2]) {
    for word in words(found[0].alphabet(), 2) {
        assert_eq!(
            found.map(|side| side.weight(&word).unwrap()),
            expected(&word),
            "{:?}",
            found[0].semiring()
        );
    }
}

#[test]
fn a_quotient_by_a_word_or_a_polynomial_needs_nothing_of_the_semiring() {
    fn property<S: Semiring>(sample: &Sample<S>, source: &mut Source) {
        let a = if source.any() {
            source.wfa(sample, 3)
        } else {
            source.dwa(sample, 4).into()
        };
        let (x, limits) = (source.polynomial(sample, 2), &limits());
        assert_sides(
            [
                &a.left_quotient(&x, limits).unwrap(),
                &a.right_quotient(&x, limits).unwrap(),
            ],
            sides(&a, &x.to_dwa(), words(a.alphabet(), 2)),
        );
        let u = source.word(2);
        let found = [
            &a.left_quotient(&u[..], limits).unwrap(),
            &a.right_quotient(&*a.alphabet().spell(&u), limits).unwrap(),
        ];
        assert_sides(found, |v| {
            [[&u, v], [v, &u]].map(|parts| a.weight(&parts.concat()).unwrap())
        });
    }
    over_all_semirings!(16, property);
}

#[test]
fn where_one_side_is_a_dwa_the_semiring_need_not_commute() {
    fn property<S: Star + Exact>(sample: &Sample<S>, source: &mut Source) {
        let (dwa, finite, limits) = (source.dwa(sample, 3), source.acyclic(sample, 3), &limits());
        let found = [
            dwa.left_quotient(&finite, limits).unwrap(),
            dwa.right_quotient(&finite, limits).unwrap(),
        ];
        assert_sides(
            [&found[0], &found[1]],
            sides(&dwa, &finite, words(dwa.alphabet(), 2)),
        );
        assert!(found.iter().all(|quotient| quotient.is_deterministic()));
        assert_sides(
            [
                &finite.left_quotient(&dwa, limits).unwrap(),
                &finite.right_quotient(&dwa, limits).unwrap(),
            ],
            sides(&finite, &dwa, words(finite.alphabet(), 2)),
        );
    }
    over_all_semirings!(32, property);
}

#[test]
fn a_quotient_by_a_regular_series_sums_over_all_its_words() {
    for sample in residuated_semirings() {
        for_all(16, |source| {
            let a = source.wfa(&sample, 3);
            source.change_alphabet();
            let x = source.wfa(&sample, 2);
            let (wide_a, wide_x) = widened(&a, &x);
            assert_sides(
                [
                    &a.left_quotient(&x, &limits()).unwrap(),
                    &a.right_quotient(&x, &limits()).unwrap(),
                ],
                sides(&wide_a, &wide_x, dominant_words(&wide_x, &wide_a)),
            );
        });
    }
    for sample in named_semirings() {
        let sample = sample.viewed(sample.semiring.commutative().unwrap());
        for_all(12, |source| {
            let a = source.wfa(&sample, 3);
            source.change_alphabet();
            let x = source.acyclic(&sample, 3);
            let (wide_a, wide_x) = widened(&a, &x);
            assert_sides(
                [
                    &a.left_quotient(&x, &limits()).unwrap(),
                    &a.right_quotient(&x, &limits()).unwrap(),
                ],
                sides(&wide_a, &wide_x, words(wide_a.alphabet(), 2)),
            );
        });
    }
}

#[test]
fn an_infinite_sum_needs_a_complete_semiring() {
    let powers = Wfa::from_transitions(Natural, [(0, 1)], [(0, "a", 0, 1)], [(0, 1)]).unwrap();
    assert!(
        powers
            .left_quotient(&powers, &limits())
            .unwrap_err()
            .to_string()
            .contains("`natural-inf`")
    );
    assert_eq!(
        powers.right_quotient(&powers, &limits()),
        Err(Error::Diverges)
    );
    let half = Number::fraction(1, 2).unwrap();
    let halves = Wfa::from_transitions(
        Rational,
        [(0, Number::ONE)],
        [(0, "a", 0, half)],
        [(0, Number::ONE)],
    )
    .unwrap();
    assert_eq!(
        halves.left_quotient(&halves, &limits()),
        Err(Error::Diverges)
    );
    let complete = powers.with_semiring(NaturalInf).unwrap();
    assert_weights(
        &complete.left_quotient(&complete, &limits()).unwrap(),
        2,
        |_| Number::INFINITY,
    );
}

#[test]
fn a_cycle_that_no_term_uses_does_not_diverge() {
    let ending = |last| {
        Wfa::from_transitions(
            Natural,
            [(0, 1)],
            [(0, "a", 0, 1), (0, last, 1, 1)],
            [(1, 1)],
        )
        .unwrap()
    };
    let (a, x) = (
        ending("b"),
        ending("c")
            .sum(&Wfa::from_words(Natural, [("ab", 5)]).unwrap())
            .unwrap(),
    );
    assert_eq!(
        a.left_quotient(&x, &limits()).unwrap().eval("").unwrap(),
        5.into()
    );
    assert_eq!(
        a.right_quotient(&x, &limits()).unwrap().eval("aa").unwrap(),
        5.into()
    );
}

#[test]
fn each_letter_of_a_class_is_a_term_of_the_sum() {
    let any = Wfa::from_transitions(
        Natural,
        [(0, 1)],
        ["a", "b", "c"].map(|letter| (0, letter, 1, 1)),
        [(1, 1)],
    )
    .unwrap();
    assert_eq!(any.letter_classes().len(), 1);
    assert_eq!(
        any.left_quotient(&any, &limits()).unwrap().constant_term(),
        3.into()
    );
    assert_eq!(
        any.right_quotient(&any, &limits()).unwrap().constant_term(),
        3.into()
    );
}

#[test]
fn an_infinite_sum_of_floats_must_converge_absolutely() {
    let quotient = |weight: f64| {
        let loops = [(0, "a", 0, weight), (0, "b", 0, -weight)];
        let x = Wfa::from_transitions(FloatReal, [(0, 1.0)], loops, [(0, 1.0)]).unwrap();
        let a = Wfa::from_transitions(
            FloatReal,
            [(0, 1.0)],
            [(0, "a", 0, 1.0), (0, "b", 0, 1.0)],
            [(0, 3.0)],
        )
        .unwrap();
        a.left_quotient(&x, &limits())
            .map(|quotient| quotient.constant_term())
    };
    assert_eq!(
        (quotient(0.25), quotient(0.75)),
        (Ok(3.0), Err(Error::Diverges))
    );
}

#[test]
fn a_quotient_by_a_word_keeps_every_state() {
    let a = Wfa::from_transitions(
        Natural,
        [(0, 1)],
        [(0, "a", 0, 1), (0, "b", 1, 1)],
        [(0, 1)],
    )
    .unwrap();
    assert_eq!(a.left_quotient("a", &limits()).unwrap(), a);
}
