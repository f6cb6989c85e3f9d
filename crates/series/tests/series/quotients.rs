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

#[test]
fn over_a_field_a_sum_has_a_value_if_it_converges_absolutely() {
    let powers = |loops: &[(&'static str, &str)]| {
        let loops = loops
            .iter()
            .map(|(letter, weight)| (0, *letter, 0, weight.parse::<Number>().unwrap()));
        Wfa::from_transitions(Rational, [(0, Number::ONE)], loops, [(0, Number::ONE)]).unwrap()
    };
    let sum = |a: &[_], x: &[_]| {
        let (a, x) = (powers(a), powers(x));
        let [left, right] = [
            a.left_quotient(&x, &limits()),
            a.right_quotient(&x, &limits()),
        ]
        .map(|quotient| quotient.map(|it| it.constant_term().to_string()));
        assert_eq!(left, right);
        left
    };
    assert_eq!(sum(&[("a", "1/2")], &[("a", "1/2")]).unwrap(), "4/3");
    assert_eq!(sum(&[("a", "3")], &[("a", "-1/4")]).unwrap(), "4/7");
    // Letters that behave alike count one by one.
    let both = |weight| [("a", weight), ("b", weight)];
    assert_eq!(sum(&both("1/3"), &both("1")).unwrap(), "3");
    assert_eq!(sum(&both("1/2"), &both("1")), Err(Error::Diverges));
    assert_eq!(sum(&[("a", "2")], &[("a", "-1/2")]), Err(Error::Diverges));
    assert_eq!(
        sum(&[("a", "3/4"), ("b", "-3/4")], &both("1")),
        Err(Error::Diverges)
    );
}

#[test]
fn a_sum_that_is_given_is_the_limit_of_its_partial_sums() {
    let sample = Sample::new(
        Rational,
        ["1/2", "-1/3", "1/4"].map(|it| it.parse().unwrap()),
    );
    let (mut summed, mut refused) = (0, 0);
    for_all(300, |source| {
        let (a, x) = (source.wfa(&sample, 3), source.wfa(&sample, 2));
        let product = a.hadamard(&x, &limits()).unwrap().trim();
        let Ok(quotient) = a.left_quotient(&x, &limits()) else {
            refused += 1;
            return;
        };
        summed += usize::from(!product.is_acyclic());
        let mut vector = vec![0.0; product.state_count()];
        for (state, weight) in product.initial_states() {
            vector[state] = weight.to_f64();
        }
        let arcs: Vec<_> = product
            .transitions()
            .map(|t| (t.source, t.target, t.weight.to_f64()))
            .collect();
        let mut sum = 0.0;
        for _ in 0..3000 {
            for (state, weight) in product.final_states() {
                sum += vector[state] * weight.to_f64();
            }
            let mut next = vec![0.0; vector.len()];
            for &(source, target, weight) in &arcs {
                next[target] += vector[source] * weight;
            }
            vector = next;
        }
        assert!((quotient.constant_term().to_f64() - sum).abs() < 1e-6);
    });
    assert!(summed > 20 && refused > 5, "{summed} and {refused}");
}
