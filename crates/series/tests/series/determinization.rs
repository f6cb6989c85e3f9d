use semiring_core::{
    Boolean, Exact, Family, Homomorphism, Integer, NaturalInf, Number, Rational, Tropical,
};
use series::{Error, Limits, Wfa};
use testkit::families::{example_two, letter_from_end};
use testkit::{
    Sample, Scaled, assert_same_weights, assert_weights, check, for_all, if_finite_and_small,
    named, named_semirings, qubit,
};

use crate::limits;

#[test]
fn determinization_keeps_the_series_and_ends_where_locally_finite() {
    const CASES: u64 = 24;
    /// Returns whether the series has a small DWA.
    fn property<S: Exact>(a: &Wfa<S>) -> bool {
        let must_end = a.is_acyclic() || a.semiring().family() == Family::LocallyFinite;
        let limits = Limits::default().with_states(if must_end { 9999 } else { 40 });
        let Some(dwa) = if_finite_and_small(a.determinize(&limits)) else {
            assert!(!must_end);
            return false;
        };
        assert!(dwa.is_deterministic());
        assert_same_weights(&dwa, a, Scaled(5));
        true
    }
    fn over<S: Exact>(sample: &Sample<S>, cases: u64) -> usize {
        for_all(cases, |source| {
            assert!(property(&source.acyclic(sample, 4)))
        });
        let mut cyclic = 0;
        for_all(cases, |source| {
            let a = source.wfa(sample, 4);
            if property(&a) && !a.is_acyclic() {
                cyclic += 1;
            }
        });
        cyclic
    }
    for sample in named_semirings() {
        let cyclic = over(&sample, CASES);
        assert!(
            cyclic >= 3,
            "only {cyclic} cases with a cycle over {:?}",
            sample.semiring
        );
    }
    over(&qubit(), CASES / 4);
}

#[test]
fn sets_of_states_may_span_many_words() {
    check(6, |source| {
        let letters: Vec<String> = (0..5).map(|letter| letter.to_string()).collect();
        let mut arc = |from: u32| {
            (
                from,
                letters[source.below(5)].as_str(),
                source.below(900) as u32,
                true,
            )
        };
        let transitions: Vec<_> = (0..900).cycle().take(1500).map(&mut arc).collect();
        let ends = |step: usize| (0..900).step_by(step).map(|state| (state, true));
        let a = Wfa::from_transitions(Boolean, ends(7), transitions, ends(11)).unwrap();
        assert_same_weights(&a.determinize(&Limits::default()).unwrap(), &a, 4);
    });
    assert_eq!(
        letter_from_end(9)
            .determinize(&limits())
            .unwrap()
            .state_count(),
        512
    );
}

/// Over costs, a finite image and an infinite one can both be seen on a long word.
#[test]
fn costs_end_in_a_dwa_or_a_true_proof() {
    let (mut finite, mut infinite, mut undecided) = (0, 0, 0);
    for name in ["tropical", "min-sum", "viterbi"] {
        for_all(80, |source| {
            let a = source.wfa(&named(name), 3);
            match a.determinize(&Limits::default().with_states(2000)) {
                Ok(dwa) => {
                    finite += 1;
                    let letters: Vec<_> = a.alphabet().letters().collect();
                    let long: Vec<_> = (0..40).map(|_| source.pick(&letters)).collect();
                    assert!((0..40).all(|end| dwa.weight(&long[..end]) == a.weight(&long[..end])));
                }
                Err(Error::Infinite { reason, .. }) => {
                    infinite += 1;
                    let [u, v, w] = [1, 3, 5].map(|at| reason.split('"').nth(at).unwrap());
                    let weights =
                        [10, 40, 160].map(|k| a.eval(&[u, &v.repeat(k), w].concat()).unwrap());
                    assert!(
                        weights[0] != weights[1] && weights[1] != weights[2],
                        "{reason}"
                    );
                }
                Err(Error::Limit { .. }) => undecided += 1,
                Err(error) => panic!("{error}"),
            }
        });
    }
    assert!(
        finite > 30 && infinite > 30 && undecided < 8,
        "{finite}, {infinite} and {undecided}"
    );
}

#[test]
fn a_path_that_never_wins_does_not_keep_the_search_going() {
    let loops = [(0, "a", 0, 1), (1, "a", 1, 0)];
    let a = Wfa::from_transitions(Tropical, [(0, 0), (1, 3)], loops, [(0, 0), (1, 97)]).unwrap();
    assert_weights(&a.determinize(&limits()).unwrap(), 120, |word| {
        word.len().min(100).into()
    });
}

#[test]
fn growth_that_cancels_does_not_keep_the_search_going() {
    let loops = [(0, "a", 0, 2), (1, "a", 1, 2), (2, "a", 2, -1)];
    let a = Wfa::from_transitions(
        Integer,
        [(0, 1), (1, -1), (2, 3)],
        loops,
        [(0, 1), (1, 1), (2, 1)],
    )
    .unwrap();
    assert_eq!(a.determinize(&limits()).unwrap().state_count(), 2);
    for_all(30, |source| {
        let sample = Sample::new(Rational, [2.into(), (-3).into()]);
        let (dwa, noise) = (source.dwa(&sample, 4), source.wfa(&sample, 3));
        let hidden = dwa
            .sum(&noise)
            .unwrap()
            .sum(&noise.scale_left(&(-1).into()).unwrap())
            .unwrap();
        assert_same_weights(&hidden.determinize(&limits()).unwrap(), &dwa, Scaled(6));
    });
}

#[test]
fn the_length_has_a_sequential_automaton_but_no_dwa() {
    let length = Wfa::from_transitions(Tropical, [(0, 0)], [(0, "a", 0, 1)], [(0, 0)]).unwrap();
    assert!(
        length.is_deterministic()
            && matches!(length.determinize(&limits()), Err(Error::Infinite { .. }))
    );
    assert!(matches!(
        example_two().determinize(&limits()),
        Err(Error::Infinite { .. })
    ));
    assert_eq!(
        example_two()
            .map(&Homomorphism::cap(3))
            .unwrap()
            .determinize(&limits())
            .unwrap()
            .state_count(),
        5
    );
}

/// A finite set of values would repeat among so many pumped words, since small automata have short
/// periods.
#[test]
fn a_proof_of_infinity_names_words_with_ever_new_weights() {
    for name in [
        "natural",
        "natural-inf",
        "integer",
        "rational",
        "complex",
        "min-plus",
        "tropical",
    ] {
        let (mut finite, mut infinite, mut undecided) = (0, 0, 0);
        for_all(100, |source| {
            let a = source.wfa(&named(name), 3);
            match a.determinize(&Limits::default().with_states(200)) {
                Ok(dwa) => {
                    finite += 1;
                    assert_same_weights(&dwa, &a, Scaled(4));
                }
                Err(Error::Infinite { reason, .. }) => {
                    infinite += 1;
                    let [u, v, w] = [1, 3, 5].map(|at| reason.split('"').nth(at).unwrap());
                    let weigh = |k: usize| a.eval(&[u, &v.repeat(k), w].concat()).unwrap();
                    let early: Vec<_> = (0..24).map(weigh).collect();
                    assert!((48..54).any(|k| !early.contains(&weigh(k))), "{reason}");
                }
                Err(Error::Limit { .. }) => undecided += 1,
                Err(error) => panic!("{error}"),
            }
        });
        // These two can miss a finite result.
        let allowed = if ["natural-inf", "min-plus"].contains(&name) {
            25
        } else {
            0
        };
        assert!(
            finite > 10 && infinite > 10 && undecided <= allowed,
            "{name}: {finite}, {infinite} and {undecided}"
        );
    }
}

/// A limit makes the search for a proof run, and it must find none.
#[test]
fn a_long_period_is_not_taken_for_infinity() {
    let mut arcs = Vec::new();
    let mut starts = Vec::new();
    for length in [2, 3, 5, 7] {
        let first = arcs.len() as u32;
        starts.push((first, length));
        let weight = |at| if at == 0 { -1 } else { 1 };
        arcs.extend((0..length).map(|at| {
            (
                first + at as u32,
                "a",
                first + ((at + 1) % length) as u32,
                weight(at),
            )
        }));
    }
    let a = Wfa::from_transitions(Integer, starts.clone(), arcs, starts).unwrap();
    let few = Limits::default().with_states(40);
    assert!(matches!(a.determinize(&few), Err(Error::Limit { .. })));
    assert_eq!(a.determinize(&limits()).unwrap().state_count(), 420);

    // The powers of 2 are there, but every word weighs infinity.
    let (one, two) = (Number::ONE, Number::from(2));
    let loops = [(0, "a", 0, two), (1, "a", 1, one.clone())];
    let ends = [(0, one.clone()), (1, one.clone())];
    let hidden = Wfa::from_transitions(NaturalInf, [(0, one), (1, Number::INFINITY)], loops, ends);
    assert!(matches!(
        hidden.unwrap().determinize(&few),
        Err(Error::Limit { .. })
    ));
}
