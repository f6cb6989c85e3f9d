//! What `verify` says of certificates that no search wrote, and the forms that large proofs take.

use itertools::Itertools;
use semiring_core::{Boolean, Dynamic, Notation, Residuated, Semiring, Tropical};
use serde_json::json;
use series::{Letter, Limits, Wfa};
use testkit::{for_all, named, residuated_semirings, words};
use wfa_reduce::{
    Certificate, Proof, Shape, Verdict, reduce, reduce_dynamic, verify, verify_dynamic,
};

#[test]
fn a_random_fooling_set_is_accepted_just_if_it_meets_the_definition() {
    for (sample, shape) in residuated_semirings()
        .into_iter()
        .cartesian_product([Shape::Any, Shape::FinalWeights])
    {
        let s = &sample.semiring;
        let is_at_most = |a: &_, b: &_| s.add(a, b) == *b;
        let mut outcomes = Vec::new();
        for_all(150, |source| {
            let input: Wfa<_> = source.dwa(&sample, 6).into();
            let short = words(input.alphabet(), 2);
            let weight = |u: &[Letter], v: &[Letter]| input.weight(&[u, v].concat()).unwrap();
            let drawn = (0..12).map(|_| {
                (
                    source.pick(&short),
                    source.pick(&short),
                    source.weight(&sample),
                )
            });
            let sound = drawn
                .filter(|(u, v, c)| s.is_join_prime(c) && is_at_most(c, &weight(u, v)))
                .collect_vec();
            let members = &sound[..sound
                .len()
                .min(2 + source.below(2))
                .min(input.state_count())];
            let expected = members
                .iter()
                .tuple_combinations()
                .all(|((u, v, c), (x, y, d))| match shape {
                    Shape::Any => !is_at_most(&s.mul(c, d), &s.mul(&weight(u, y), &weight(x, v))),
                    _ => !is_at_most(d, &weight(u, y)) || !is_at_most(c, &weight(x, v)),
                });

            let names = |word: &[Letter]| {
                word.iter()
                    .map(|&letter| input.alphabet().name(letter))
                    .collect_vec()
            };
            let listed = members.iter().map(
                |(u, v, c)| json!({"prefix": names(u), "suffix": names(v), "weight": s.format(c)}),
            );
            let text = json!({
                "format": "residua-certificate", "version": 2, "semiring": s.name(), "shape": shape.to_string(),
                "lower_bound": members.len(), "proof": "fooling-set", "fooling_set": listed.collect_vec(),
            });
            let certificate = Certificate::from_json(&text.to_string()).unwrap();
            let verdict = verify(&input, &input, Some(&certificate), &Limits::default()).unwrap();
            assert_eq!(
                !matches!(verdict, Verdict::Refuted(_)),
                expected,
                "{text}: {verdict:?}"
            );
            outcomes.extend((members.len() > 1).then_some(expected));
        });
        assert!(
            outcomes.contains(&true) && outcomes.contains(&false),
            "over {}",
            s.name()
        );
    }
}

#[test]
fn a_long_chain_is_proven_and_its_words_are_written_as_trees() {
    let limits = Limits::default();
    let arcs = (0..2500_u32).map(|q| (q, "a", q + 1, 1));
    let chain = Wfa::from_transitions(Tropical, [(0, 0)], arcs, [(2500, 0)]).unwrap();
    let reduction = reduce(&chain, &limits);
    let json = reduction.certificate().to_json();
    assert!(json.contains("\"version\": 2") && json.len() < 100 * 2500);
    let certificate = Certificate::from_json(&json).unwrap();
    assert_eq!(certificate, reduction.certificate());
    let verdict = verify(&chain, reduction.automaton(), Some(&certificate), &limits).unwrap();
    assert!(matches!(
        verdict,
        Verdict::Verified {
            lower_bound: 2501,
            ..
        }
    ));
}

#[test]
fn words_in_trees_read_like_words_that_are_spelled_out() {
    let trees = include_str!("../fixtures/certificate-v2-trees.json");
    let spelled = Certificate::from_json(include_str!("../fixtures/certificate-v1.json")).unwrap();
    assert_eq!(Certificate::from_json(trees).unwrap(), spelled);
    let changes = [
        (
            "[1,\"b\"]",
            "[2,\"b\"]",
            "`prefixes[1]` must be the number of an earlier word, and a letter",
        ),
        (
            "\"prefix\":3",
            "\"prefix\":4",
            "`fooling_set[2].prefix` must be the number of a listed word",
        ),
        (
            "\"any\"",
            "\"all\"",
            "`shape` must be one of any, final-weights",
        ),
    ];
    for (old, new, expected) in changes {
        let error = Certificate::from_json(&trees.replacen(old, new, 1))
            .unwrap_err()
            .to_string();
        assert!(error.contains(expected), "{error}");
    }
}

#[test]
fn a_rank_is_confirmed_by_its_witness() {
    let limits = Limits::default();
    for name in ["natural", "integer", "rational", "complex"] {
        for_all(20, |source| {
            let input = source.wfa(&named(name), 4);
            let reduction = reduce_dynamic(&input, &limits);
            let certificate = Certificate::from_json(&reduction.certificate().to_json()).unwrap();
            assert_eq!(certificate, reduction.certificate());
            let verdict =
                verify_dynamic(&input, reduction.automaton(), Some(&certificate), &limits).unwrap();
            let bound = reduction.lower_bound();
            assert!(
                matches!(verdict, Verdict::Verified { lower_bound, .. } if lower_bound == bound),
                "{verdict:?}"
            );
        });
    }
}

#[test]
fn a_wrong_rank_witness_is_refuted() {
    let limits = Limits::default();
    let series = |name: &str, last: &str| {
        let s: Dynamic = name.parse().unwrap();
        let weights = [("ab", "1"), ("ac", "2"), ("bb", "3"), ("bc", last)];
        Wfa::from_words(
            s.clone(),
            weights.map(|(word, weight)| (word, s.parse(weight).unwrap())),
        )
        .unwrap()
    };
    let input = series("rational", "7");
    let json = reduce_dynamic(&input, &limits).certificate().to_json();
    let reason = |input: &Wfa<Dynamic>, json: &str| match verify_dynamic(
        input,
        input,
        Some(&Certificate::from_json(json).unwrap()),
        &limits,
    )
    .unwrap()
    {
        Verdict::Refuted(reason) => reason,
        other => panic!("{other:?}"),
    };
    assert!(json.contains("\"version\": 1") && json.contains("\"lower_bound\": 4"));
    assert!(reason(&series("rational", "6"), &json).contains("not invertible"));
    assert!(
        reason(&input, &json.replace("\"c\"", "\"d\""))
            .contains("the letter `d` is not in the alphabet")
    );
    assert!(
        reason(&input, &json.replace("_bound\": 4", "_bound\": 3"))
            .contains("its rank witness has 4 rows")
    );
    assert!(
        reason(
            &series("tropical", "7"),
            &json.replace("rational", "tropical")
        )
        .contains("has no ranks")
    );
}

#[test]
fn counts_get_the_bound_of_their_support_where_it_exceeds_the_rank() {
    // The table of first and second letters has rank 3, and a fooling set of 4 on its diagonal.
    let pairs = ["aw", "ax", "bx", "by", "cy", "cz", "dz", "dw"];
    let s = named("natural").semiring;
    let counts = Wfa::from_words(s.clone(), pairs.map(|word| (word, s.one()))).unwrap();
    let limits = Limits::default();
    let reduction = reduce_dynamic(&counts, &limits);
    let support = reduce(
        &Wfa::from_words(Boolean, pairs.map(|word| (word, true))).unwrap(),
        &limits,
    );
    assert_eq!(
        (reduction.lower_bound(), reduction.proof()),
        (support.lower_bound(), Proof::FoolingSet)
    );
    assert_eq!(
        reduction.certificate().rank_witness_size(),
        support.lower_bound() - 1
    );
    let verdict = verify_dynamic(
        &counts,
        reduction.automaton(),
        Some(&reduction.certificate()),
        &limits,
    );
    assert!(
        matches!(verdict, Ok(Verdict::Verified { lower_bound: 6, .. })),
        "{verdict:?}"
    );
}
