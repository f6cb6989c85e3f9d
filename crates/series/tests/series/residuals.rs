use itertools::Itertools;
use semiring_core::{Boolean, Dynamic, Number, Ordered, Residuated, Semiring, Tropical, known};
use series::{Dwa, Error, Polynomial, Wfa};
use testkit::families::example_two;
use testkit::{
    Sample, Scaled, Source, assert_same_weights, assert_weights, for_all, residuated_semirings,
    widened, words,
};

use crate::limits;
use crate::oracle::dominant_words;

type C = Dynamic<known::Residuated>;

fn over_c_semirings(cases: u64, mut property: impl FnMut(&Sample<C>, &mut Source)) {
    for sample in residuated_semirings() {
        for_all(cases, |source| property(&sample, source));
    }
}

fn under(x: &Wfa<C>, a: &Wfa<C>) -> Dwa<C> {
    a.left_residual(x, &limits()).unwrap()
}

fn over(a: &Wfa<C>, y: &Wfa<C>) -> Dwa<C> {
    a.right_residual(y, &limits()).unwrap()
}

fn at_most(a: &Wfa<C>, b: &Wfa<C>) -> bool {
    a.semiring()
        .is_one(&a.inclusion_degree(b, &limits()).unwrap())
}

#[track_caller]
fn same(a: &Wfa<C>, b: &Wfa<C>) {
    assert_same_weights(a, b, Scaled(4));
}

#[test]
fn a_residual_is_the_meet_of_shifted_quotients() {
    over_c_semirings(20, |sample, source| {
        let s = &sample.semiring;
        let a = source.dwa(sample, 3);
        source.change_alphabet();
        let x = source.wfa(sample, 2);
        let (wide_a, wide_x) = widened(&a, &x);
        let wide_a = Dwa::try_from(wide_a).unwrap().complete();
        let terms = dominant_words(&wide_x, &wide_a)
            .into_iter()
            .map(|u| (wide_x.weight(&u).unwrap(), u))
            .collect_vec();
        let meet = |join: &dyn Fn(&[_]) -> Vec<_>| {
            let bound = |u: &[_]| wide_a.weight(&join(u)).unwrap();
            terms.iter().fold(s.one(), |meet, (weight, u)| {
                s.meet(&meet, &s.implies(weight, &bound(u)))
            })
        };
        assert_weights(&under(&x, &a), Scaled(3), |v| meet(&|u| [u, v].concat()));
        assert_weights(&over(&a, &x), Scaled(3), |v| meet(&|u| [v, u].concat()));
    });
}

#[test]
fn a_residual_is_the_greatest_solution() {
    over_c_semirings(20, |sample, source| {
        let a = source.dwa(sample, 3);
        let x = source.wfa(sample, 2);
        let y = source.polynomial(sample, 1).to_dwa();
        let fits = at_most(&x.product(&y).unwrap(), &a);
        assert_eq!(
            (at_most(&y, &under(&x, &a)), at_most(&x, &over(&a, &y))),
            (fits, fits)
        );
        assert!(
            at_most(&x.product(&under(&x, &a)).unwrap(), &a)
                && at_most(&over(&a, &x).product(&x).unwrap(), &a)
        );
    });
}

#[test]
fn by_a_word_the_residual_is_the_quotient() {
    over_c_semirings(6, |sample, source| {
        let a = source.dwa(sample, 4);
        let u = &source.word(2)[..];
        same(
            &a.left_residual(u, &limits()).unwrap(),
            &a.left_quotient(u, &limits()).unwrap(),
        );
        same(
            &a.right_residual(u, &limits()).unwrap(),
            &a.right_quotient(u, &limits()).unwrap(),
        );
    });
}

#[test]
fn by_a_polynomial_the_residual_can_be_evaluated_without_a_dwa() {
    over_c_semirings(10, |sample, source| {
        let (a, x) = (source.dwa(sample, 3), source.polynomial(sample, 2));
        assert_weights(&a.left_residual(&x, &limits()).unwrap(), Scaled(3), |v| {
            a.left_residual_weight(&x, v).unwrap()
        });
        assert_weights(&a.right_residual(&x, &limits()).unwrap(), Scaled(3), |v| {
            a.right_residual_weight(&x, v).unwrap()
        });
    });
    let (a, x) = (
        example_two(),
        Polynomial::from_words(Tropical, [("aaa", 1)]).unwrap(),
    );
    assert!(matches!(
        a.left_residual(&x, &limits()),
        Err(Error::Infinite { .. })
    ));
    assert_eq!(
        a.left_residual_weight(&x, &a.alphabet().word("aa").unwrap()),
        Ok(3.into())
    );
    let foreign = Polynomial::from_words(Tropical, [("z", 1)]).unwrap();
    assert_eq!(a.right_residual_weight(&foreign, &[]), Ok(Number::INFINITY));
}

#[test]
fn reversal_exchanges_the_residuals() {
    over_c_semirings(8, |sample, source| {
        let (a, x) = (source.dwa(sample, 3), source.wfa(sample, 3));
        same(&under(&x, &a).reverse(), &over(&a.reverse(), &x.reverse()));
    });
}

#[test]
fn residuals_keep_their_laws() {
    over_c_semirings(10, |sample, source| {
        let (a, b, x, y) = (
            source.dwa(sample, 3),
            source.dwa(sample, 3),
            source.wfa(sample, 2),
            source.wfa(sample, 2),
        );
        let (product, sum) = (x.product(&y).unwrap(), x.sum(&y).unwrap());
        let meet = |a: &Wfa<C>, b: &Wfa<C>| a.meet(b, &limits()).unwrap();
        same(&under(&product, &a), &under(&y, &under(&x, &a)));
        same(&over(&a, &product), &over(&over(&a, &y), &x));
        same(&under(&sum, &a), &meet(&under(&x, &a), &under(&y, &a)));
        same(&over(&a, &sum), &meet(&over(&a, &x), &over(&a, &y)));
        same(
            &under(&x, &meet(&a, &b)),
            &meet(&under(&x, &a), &under(&x, &b)),
        );
        same(&under(&over(&a, &under(&x, &a)), &a), &under(&x, &a));
        same(&over(&a, &under(&over(&a, &y), &a)), &over(&a, &y));
    });
}

#[test]
fn the_misprinted_meet_law_is_false() {
    let [a, x, y] = ["ab", "a", "b"].map(|word| Wfa::from_words(Boolean, [(word, true)]).unwrap());
    assert!(
        a.meet(&a, &limits())
            .unwrap()
            .left_residual(&x, &limits())
            .unwrap()
            .eval("b")
            .unwrap()
    );
    assert!(!a.left_residual(&y, &limits()).unwrap().eval("b").unwrap());
}

#[test]
fn the_closures_are_monotone_extensive_and_idempotent() {
    over_c_semirings(8, |sample, source| {
        let (a, x, y) = (
            source.dwa(sample, 3),
            source.wfa(sample, 2),
            source.wfa(sample, 2),
        );
        let cl = |x: &Wfa<C>| a.left_closure(x, &limits()).unwrap();
        let cr = |y: &Wfa<C>| a.right_closure(y, &limits()).unwrap();
        same(&cl(&x), &over(&a, &under(&x, &a)));
        same(&cr(&y), &under(&over(&a, &y), &a));
        for close in [&cl as &dyn Fn(&Wfa<C>) -> Dwa<C>, &cr] {
            assert!(at_most(&x, &close(&x)) && at_most(&close(&x), &close(&x.sum(&y).unwrap())));
            same(&close(&close(&x)), &close(&x));
        }
    });
}

#[test]
fn the_closures_do_not_preserve_joins() {
    let language =
        |words: &[&str]| Wfa::from_words(Boolean, words.iter().map(|&word| (word, true))).unwrap();
    let closure_has_aa = |words: &[&str]| {
        language(&["aa", "bb"])
            .left_closure(&language(words), &limits())
            .unwrap()
            .eval("aa")
            .unwrap()
    };
    assert!(!closure_has_aa(&["a"]) && !closure_has_aa(&["b"]) && closure_has_aa(&["a", "b"]));
}

#[test]
fn every_subfactorization_extends_to_a_factorization() {
    let mut extensions = 0;
    over_c_semirings(16, |sample, source| {
        let (s, a, limits) = (&sample.semiring, source.dwa(sample, 3), &limits());
        let (w, z) = (
            source.polynomial(sample, 1).to_dwa(),
            source.polynomial(sample, 1).to_dwa(),
        );
        let product = w.product(&z).unwrap();
        let fits = words(a.alphabet(), 2)
            .iter()
            .all(|u| s.le(&product.weight(u).unwrap(), &a.weight(u).unwrap()));
        let extended = a.extend_subfactorization(&w, &z, limits).unwrap();
        assert_eq!(
            (
                a.is_subfactorization(&w, &z, limits).unwrap(),
                extended.is_some()
            ),
            (fits, fits)
        );
        let Some((x, y)) = extended else {
            assert!(!a.is_factorization(&w, &z, limits).unwrap());
            return;
        };
        extensions += 1;
        assert!(at_most(&w, &x) && at_most(&z, &y) && a.is_factorization(&x, &y, limits).unwrap());
        same(&x, &over(&a, &y));
        same(&y, &under(&x, &a));
        assert_eq!(a.is_factorization(&w, &y, limits).unwrap(), at_most(&x, &w));
        assert_eq!(a.is_factorization(&x, &z, limits).unwrap(), at_most(&y, &z));
    });
    assert!(extensions >= 40, "only {extensions} subfactorizations");
}

#[test]
fn the_series_is_a_factor_of_its_initial_and_final_factorizations() {
    over_c_semirings(6, |sample, source| {
        let (a, s) = (source.dwa(sample, 3), &sample.semiring);
        let (first, last) = (
            a.initial_factorization(&limits()).unwrap(),
            a.final_factorization(&limits()).unwrap(),
        );
        same(&first.1, &a);
        same(&last.0, &a);
        assert!(s.is_one(&first.0.constant_term()) && s.is_one(&last.1.constant_term()));
    });
}

#[test]
fn the_inclusion_degree_is_the_greatest_scalar_that_fits() {
    over_c_semirings(10, |sample, source| {
        let (s, x, upper, c) = (
            &sample.semiring,
            source.wfa(sample, 2),
            source.dwa(sample, 3),
            source.scalar(sample),
        );
        let degree = |x: &Wfa<C>, upper: &Wfa<C>| x.inclusion_degree(upper, &limits()).unwrap();
        let scaled = x.scale_left(&c).unwrap();
        let fits = dominant_words(&x, &upper.complete())
            .iter()
            .all(|u| s.le(&scaled.weight(u).unwrap(), &upper.weight(u).unwrap()));
        assert_eq!(s.le(&c, &degree(&x, &upper)), fits);
        let w = Wfa::from_words(s.clone(), [("ab", s.one())]).unwrap();
        assert_eq!(
            degree(&x.product(&w).unwrap(), &upper.product(&w).unwrap()),
            degree(&x, &upper)
        );
        assert_eq!(
            degree(&w.product(&x).unwrap(), &w.product(&upper).unwrap()),
            degree(&x, &upper)
        );
    });
}

#[test]
fn quotient_and_residual_can_stand_in_each_order() {
    let order = |a: &[(&str, u32)], x: &[(&str, u32)]| {
        let [a, x] = [a, x].map(|terms| {
            Polynomial::from_words(Tropical, terms.iter().copied())
                .unwrap()
                .to_dwa()
        });
        let (quotient, residual) = (
            a.left_quotient(&x, &limits()).unwrap(),
            a.left_residual(&x, &limits()).unwrap(),
        );
        let values = [&quotient, &residual]
            .map(|side| ["a", "b"].map(|word| side.eval(word).unwrap().to_i64()));
        (
            (
                quotient.is_at_most(&residual, &limits()).unwrap(),
                residual.is_at_most(&quotient, &limits()).unwrap(),
            ),
            values,
        )
    };
    let a = [("ba", 0), ("bb", 0), ("aa", 10), ("ab", 3)];
    assert_eq!(order(&a, &[("a", 0)]).0, (true, true));
    assert_eq!(order(&a, &[("a", 0), ("b", 0)]).0, (false, true));
    assert_eq!(order(&a, &[("a", 2)]).0, (true, false));
    assert_eq!(
        order(&a, &[("a", 4), ("b", 2)]),
        ((false, false), [[2, 2].map(Some), [6, 0].map(Some)])
    );
}
