use itertools::{Itertools, iproduct};
use semiring_core::{Dynamic, Notation, Number, Semiring, Tropical, Value};
use series::{Builder, Error, Limits, Wfa};
use testkit::{Scaled, assert_same_weights, for_all, if_finite_and_small, named, words};
use wfa_reduce::{
    Certificate, Shape, Verdict, reduce, reduce_final_weights, reduce_final_weights_dynamic,
};
use wfa_reduce::{verify, verify_dynamic};

const SERVED: [&str; 10] = [
    "boolean",
    "tropical",
    "capped:4",
    "min-sum",
    "min-plus",
    "bottleneck",
    "godel",
    "lukasiewicz:4",
    "viterbi",
    "powerset:x,y,z",
];

/// Whether any automaton with two states and final weights only has the series, by trying them all.
fn two_states_suffice(series: &Wfa<Dynamic>) -> bool {
    let s = series.semiring();
    let short = words(series.alphabet(), 4);
    let expected = short
        .iter()
        .map(|word| series.weight(word).unwrap())
        .collect_vec();
    // Over a powerset, a final weight may be an intersection of values, and need not be one of
    // them.
    let values = iproduct!(&expected, &expected)
        .map(|(a, b)| s.mul(a, b))
        .chain(expected.iter().cloned());
    let values: Vec<Value> = values.chain([s.zero()]).unique().collect();
    let slots = iproduct!(0..2_u32, series.alphabet().letters(), 0..2_u32).collect_vec();
    iproduct!(slots.into_iter().powerset(), [&[0_u32][..], &[0, 1]]).any(|(arcs, initial)| {
        let after = |word: &Vec<_>| {
            word.iter().fold(initial.to_vec(), |states, letter| {
                let leaving = arcs
                    .iter()
                    .filter(|arc| states.contains(&arc.0) && arc.1 == *letter);
                leaving.map(|arc| arc.2).unique().collect()
            })
        };
        let reached = short.iter().map(after).collect_vec();
        iproduct!(&values, &values).any(|(first, second)| {
            let finals = [first, second];
            let weight =
                |states: &Vec<u32>| s.sum(states.iter().map(|&q| finals[q as usize].clone()));
            if !reached
                .iter()
                .zip(&expected)
                .all(|(states, expected)| weight(states) == *expected)
            {
                return false;
            }
            let mut builder = Builder::new(s.clone(), series.alphabet().clone());
            for &(source, letter, target) in &arcs {
                builder
                    .add_transition(source, letter, target, s.one())
                    .unwrap();
            }
            for (state, weight) in (0..).zip(finals) {
                let entry = if initial.contains(&state) {
                    s.one()
                } else {
                    s.zero()
                };
                builder
                    .add_initial(state, entry)
                    .unwrap()
                    .add_final(state, weight.clone())
                    .unwrap();
            }
            wfa::distinguish(series, &builder.build(), &Limits::default())
                .unwrap()
                .is_none()
        })
    })
}

#[test]
fn the_result_is_the_smallest_of_its_shape_and_verifies() {
    let limits = Limits::default().with_states(300);
    for sample in SERVED.map(named) {
        let mut tried = 0;
        for_all(20, |source| {
            let input = match source.below(3) {
                0 => source.dwa(&sample, 3).into(),
                1 => source.acyclic(&sample, 3),
                _ => source.wfa(&sample, 2),
            };
            let Some(reduction) =
                if_finite_and_small(reduce_final_weights_dynamic(&input, &limits))
            else {
                return;
            };
            let result = reduction.automaton();
            assert_same_weights(result, &input, Scaled(5));
            assert!(Shape::FinalWeights.includes(result) && reduction.is_proven_minimal());
            let verdict =
                verify_dynamic(&input, result, Some(&reduction.certificate()), &limits).unwrap();
            assert!(
                matches!(verdict, Verdict::VerifiedForFinalWeights { .. }),
                "{verdict:?}"
            );
            // With more letters there are too many automata to try.
            if input.alphabet().len() <= 2 {
                assert_eq!(
                    two_states_suffice(&input),
                    result.state_count() <= 2,
                    "over {}",
                    sample.semiring.name()
                );
                tried += 1;
            }
        });
        assert!(
            tried >= 3,
            "only {tried} cases over {}",
            sample.semiring.name()
        );
    }
}

#[test]
fn its_certificate_is_no_bound_on_other_automata() {
    let limits = Limits::default();
    let costs = Wfa::from_words(Tropical, [("ab", 1), ("bb", 2)]).unwrap();
    let reduction = reduce_final_weights(&costs, &limits).unwrap();
    let json = reduction.certificate().to_json();
    // A reader of version 1 would skip the shape, so the version must turn it away.
    assert_eq!(json, include_str!("../fixtures/certificate-v2.json"));
    let verdict = |json: &str, reduced: &Wfa<Tropical>| {
        verify(
            &costs,
            reduced,
            Some(&Certificate::from_json(json).unwrap()),
            &limits,
        )
        .unwrap()
    };
    let own = verdict(&json, reduction.automaton());
    assert!(
        matches!(own, Verdict::VerifiedForFinalWeights { lower_bound: 5, .. }),
        "{own:?}"
    );

    let smaller = reduce(&costs, &limits).into_automaton();
    assert_eq!(smaller.state_count(), 3);
    assert!(
        matches!(verdict(&json, &smaller), Verdict::Refuted(why) if why.contains("final weights only"))
    );
    for passed_off in [
        json.replace("final-weights", "any"),
        json.replace("\"version\": 2", "\"version\": 1"),
    ] {
        let found = verdict(&passed_off, reduction.automaton());
        assert!(
            matches!(found, Verdict::Refuted(why) if why.contains("one state could serve both"))
        );
    }
}

#[test]
fn a_series_with_no_such_automaton_gets_the_reason() {
    let limits = Limits::default();
    let length = Wfa::from_transitions(Tropical, [(0, 0)], [(0, "a", 0, 1)], [(0, 0)]).unwrap();
    assert!(matches!(
        reduce_final_weights(&length, &limits),
        Err(Error::Infinite { .. })
    ));
    let counts = Wfa::from_words(named("natural").semiring, [("a", Number::from(2))]).unwrap();
    let error = reduce_final_weights_dynamic(&counts, &limits).unwrap_err();
    assert!(error.to_string().contains("`natural` has none"), "{error}");
}

#[test]
fn costs_outside_the_cycles_need_no_determinization() {
    let any = (1..24).flat_map(|q| [(q, "a", q + 1, 0), (q, "b", q + 1, 0)]);
    let arcs = [(0, "a", 0, 0), (0, "b", 0, 0), (0, "a", 1, 1)]
        .into_iter()
        .chain(any);
    let rule = Wfa::from_transitions(Tropical, [(0, 0)], arcs, [(24, 0)]).unwrap();
    let reduction = reduce_final_weights(&rule, &Limits::default().with_states(1000)).unwrap();
    assert_eq!(
        (reduction.automaton().state_count(), reduction.lower_bound()),
        (25, 25)
    );
}

#[test]
fn too_many_distinct_weights_leave_a_result_with_the_bound_for_all_automata() {
    let texts = (0..300).map(|number| format!("{number}x")).collect_vec();
    let costs = Wfa::from_words(Tropical, texts.iter().map(String::as_str).zip(0..)).unwrap();
    let limits = Limits::default().with_memory(16 << 20);
    let reduction = reduce_final_weights(&costs, &limits).unwrap();
    assert_eq!(
        reduction.lower_bound(),
        reduce(&costs, &limits).lower_bound()
    );
    let verdict = verify(
        &costs,
        reduction.automaton(),
        Some(&reduction.certificate()),
        &limits,
    )
    .unwrap();
    assert!(
        matches!(
            verdict,
            Verdict::VerifiedForFinalWeights {
                lower_bound: 1..,
                ..
            }
        ),
        "{verdict:?}"
    );
}
