use semiring_core::{Commutative, Dynamic, Homomorphism, Natural, Semiring, Star, known};
use series::{Dwa, Polynomial, Wfa};
use testkit::{
    Sample, Scaled, Source, assert_same_weights, for_all, named, named_semirings, qubit,
};

use crate::limits;

#[track_caller]
fn same<S: Semiring>(a: Wfa<S>, b: Wfa<S>) {
    assert_same_weights(&a, &b, Scaled(3));
}

fn left<S: Star + Commutative>(x: &Wfa<S>, a: &Wfa<S>) -> Wfa<S> {
    a.left_quotient(x, &limits()).unwrap()
}

fn right<S: Star + Commutative>(a: &Wfa<S>, y: &Wfa<S>) -> Wfa<S> {
    a.right_quotient(y, &limits()).unwrap()
}

fn plus<S: Semiring>(a: &Wfa<S>, b: &Wfa<S>) -> Wfa<S> {
    a.sum(b).unwrap()
}

fn times<S: Semiring>(a: &Wfa<S>, b: &Wfa<S>) -> Wfa<S> {
    a.product(b).unwrap()
}

type Series = Wfa<Dynamic<known::Commutative>>;

/// Runs `law` on three series over each commutative semiring. Their alphabets may differ, and
/// they have cycles where every sum exists.
fn over_commutative(law: impl Fn([Series; 3], bool)) {
    for sample in named_semirings() {
        let sample = sample.viewed(sample.semiring.commutative().unwrap());
        let complete = sample
            .weights
            .iter()
            .all(|weight| sample.semiring.star(weight).is_some());
        for_all(10, |source| {
            law(
                [(); 3].map(|()| {
                    source.change_alphabet();
                    if complete {
                        source.wfa(&sample, 3)
                    } else {
                        source.acyclic(&sample, 4)
                    }
                }),
                complete,
            )
        });
    }
}

#[test]
fn words_act_on_series() {
    fn property<S: Semiring>(sample: &Sample<S>, source: &mut Source) {
        let (a, b, k) = (
            source.wfa(sample, 3),
            source.wfa(sample, 3),
            source.scalar(sample),
        );
        let [u, v] = [(); 2].map(|()| a.alphabet().spell(&source.word(2)));
        let before = |u: &str, a: &Wfa<S>| a.left_quotient(u, &limits()).unwrap();
        let after = |u: &str, a: &Wfa<S>| a.right_quotient(u, &limits()).unwrap();
        same(before(&(u.clone() + &v), &a), before(&v, &before(&u, &a)));
        same(after(&(u.clone() + &v), &a), after(&u, &after(&v, &a)));
        for by in [&before as &dyn Fn(&str, &Wfa<S>) -> Wfa<S>, &after] {
            same(by("", &a), a.clone());
            same(by(&u, &plus(&a, &b)), plus(&by(&u, &a), &by(&u, &b)));
            same(
                by(&u, &a.scale_left(&k).unwrap()),
                by(&u, &a).scale_left(&k).unwrap(),
            );
            same(
                by(&u, &a.scale_right(&k).unwrap()),
                by(&u, &a).scale_right(&k).unwrap(),
            );
        }
    }
    over_all_semirings!(8, property);
}

#[test]
fn quotients_are_linear_in_both_operands() {
    fn property<S: Semiring>(sample: &Sample<S>, source: &mut Source) {
        let (s, a, b, r) = (
            &sample.semiring,
            source.wfa(sample, 3),
            source.wfa(sample, 3),
            source.scalar(sample),
        );
        let (x, y) = (source.polynomial(sample, 2), source.polynomial(sample, 2));
        let terms = |x: &Polynomial<S>, map: &dyn Fn(&S::Elem) -> S::Elem| {
            x.terms()
                .map(|(u, w)| (u.to_vec(), map(w)))
                .collect::<Vec<_>>()
        };
        let polynomial =
            |terms: Vec<_>| Polynomial::new(s.clone(), a.alphabet().clone(), terms).unwrap();
        let before = |x: &Polynomial<S>, a: &Wfa<S>| a.left_quotient(x, &limits()).unwrap();
        let after = |x: &Polynomial<S>, a: &Wfa<S>| a.right_quotient(x, &limits()).unwrap();
        for by in [
            &before as &dyn Fn(&Polynomial<S>, &Wfa<S>) -> Wfa<S>,
            &after,
        ] {
            same(
                by(
                    &polynomial([terms(&x, &Clone::clone), terms(&y, &Clone::clone)].concat()),
                    &a,
                ),
                plus(&by(&x, &a), &by(&y, &a)),
            );
            same(by(&x, &plus(&a, &b)), plus(&by(&x, &a), &by(&x, &b)));
        }
        same(
            before(&polynomial(terms(&x, &|w| s.mul(&r, w))), &a),
            before(&x, &a).scale_left(&r).unwrap(),
        );
        same(
            before(&x, &a.scale_right(&r).unwrap()),
            before(&x, &a).scale_right(&r).unwrap(),
        );
        same(
            after(&x, &a.scale_left(&r).unwrap()),
            after(&x, &a).scale_left(&r).unwrap(),
        );
        same(
            after(&polynomial(terms(&x, &|w| s.mul(w, &r))), &a),
            after(&x, &a).scale_right(&r).unwrap(),
        );
    }
    over_all_semirings!(8, property);
    over_commutative(|[a, x, y], _| {
        same(left(&plus(&x, &y), &a), plus(&left(&x, &a), &left(&y, &a)));
        same(
            right(&plus(&x, &y), &a),
            plus(&right(&x, &a), &right(&y, &a)),
        );
    });
}

#[test]
fn a_quotient_by_a_star_unfolds() {
    over_commutative(|[a, x, _], complete| {
        let x = if complete { x } else { x.proper_part() };
        let star = x.star().unwrap();
        same(left(&star, &a), plus(&a, &left(&star, &left(&x, &a))));
        same(right(&a, &star), plus(&a, &right(&right(&a, &x), &star)));
    });
}

#[test]
fn the_star_law_fails_without_commutativity() {
    let Sample {
        semiring: s,
        weights,
        ..
    } = qubit();
    let x =
        Polynomial::from_words(s, [("a", weights[2].clone()), ("b", weights[3].clone())]).unwrap();
    let a = Polynomial::from_words(s, [("ab", s.one())])
        .unwrap()
        .to_dwa();
    let star = x.to_dwa().star().unwrap();
    let by_star = |a: &Dwa<_>| a.left_quotient(&star, &limits()).unwrap().constant_term();
    assert_eq!(by_star(&a), s.mul(&weights[2], &weights[3]));
    assert_ne!(
        by_star(&a),
        s.add(
            &a.constant_term(),
            &by_star(&a.left_quotient(&x, &limits()).unwrap())
        )
    );
}

#[test]
fn the_quotient_of_a_product_splits_where_the_sum_is_idempotent() {
    over_commutative(|[a, b, x], _| {
        let s = a.semiring();
        if s.is_one(&s.add(&s.one(), &s.one())) {
            same(
                left(&x, &times(&a, &b)),
                plus(&times(&left(&x, &a), &b), &left(&left(&a, &x), &b)),
            );
            same(
                right(&times(&a, &b), &x),
                plus(&times(&a, &right(&b, &x)), &right(&a, &right(&x, &b))),
            );
        }
    });
}

#[test]
fn the_product_law_counts_one_split_twice() {
    let e = Wfa::from_words(Natural, [("", 1)]).unwrap();
    assert_eq!(left(&e, &times(&e, &e)).constant_term(), 1.into());
    assert_eq!(
        plus(&times(&left(&e, &e), &e), &left(&left(&e, &e), &e)).constant_term(),
        2.into()
    );
}

#[test]
fn a_quotient_by_a_product_is_taken_in_two_steps() {
    over_commutative(|[a, x, y], _| {
        same(left(&times(&x, &y), &a), left(&y, &left(&x, &a)));
        same(right(&a, &times(&x, &y)), right(&right(&a, &y), &x));
    });
}

#[test]
fn reversal_exchanges_the_quotients() {
    over_commutative(|[a, x, _], _| {
        same(right(&a, &x), left(&x.reverse(), &a.reverse()).reverse())
    });
    // The weights of a language commute with all others.
    for_all(4, |source| {
        let (sample, language) = (qubit(), source.dwa(&named("boolean"), 3));
        let (s, x) = (sample.semiring, source.polynomial(&sample, 2));
        let lift = Homomorphism::new(language.semiring().clone(), s, move |_| s.one());
        let a = language.map(&lift).unwrap();
        let mirrored = x
            .terms()
            .map(|(u, weight)| (u.iter().rev().copied().collect(), weight.clone()));
        let mirrored = Polynomial::new(s, x.alphabet().clone(), mirrored).unwrap();
        same(
            a.right_quotient(&x, &limits()).unwrap(),
            a.reverse()
                .left_quotient(&mirrored, &limits())
                .unwrap()
                .reverse(),
        );
    });
}
