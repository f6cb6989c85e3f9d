use itertools::{Itertools, iproduct};
use semiring_core::{Integer, MinPlus, Natural, Number, Rational, Semiring, Star, Tropical};
use series::{Builder, Dwa, Error, StateId, Wfa};
use testkit::{
    Sample, Scaled, Source, assert_same_weights, assert_weights, check, for_all, named_semirings,
    path_sum,
};

use crate::limits;

#[test]
fn a_word_weighs_the_sum_over_its_paths() {
    fn property<S: Semiring>(sample: &Sample<S>, source: &mut Source) {
        let a = source.wfa(sample, 4);
        assert_weights(&a, Scaled(3), |word| path_sum(&a, word));
    }
    over_all_semirings!(12, property);
}

#[test]
fn a_dwa_gives_a_word_the_weight_of_its_state() {
    fn property<S: Semiring>(sample: &Sample<S>, source: &mut Source) {
        let dwa = source.dwa(sample, 4);
        let complete = dwa.complete();
        assert_weights(&dwa, Scaled(3), |word| {
            complete.final_weight(complete.run(word).unwrap()).clone()
        });
        assert_weights(&dwa.trim(), Scaled(3), |word| {
            dwa.run(word)
                .map_or(sample.semiring.zero(), |q| dwa.final_weight(q).clone())
        });
        assert!(complete.is_complete() && dwa.is_deterministic());
        assert_eq!(
            complete.state_count() - dwa.state_count(),
            usize::from(dwa.transition_count() < (dwa.alphabet().len() * dwa.state_count()) as u64)
        );
    }
    over_all_semirings!(12, property);
}

#[test]
fn the_order_of_building_does_not_matter_and_repeats_add() {
    fn property<S: Semiring>(sample: &Sample<S>, source: &mut Source) {
        let (a, s) = (source.wfa(sample, 3), &sample.semiring);
        let mut builder = Builder::new(s.clone(), a.alphabet().clone());
        let mut twice = a.transitions().chain(a.transitions()).collect_vec();
        twice.sort_by_cached_key(|_| source.below(100));
        for t in twice {
            builder
                .add_transition(t.source, t.letter, t.target, t.weight.clone())
                .unwrap();
        }
        for state in a.states().rev().chain(a.states()) {
            builder
                .add_initial(state, a.initial_weight(state).clone())
                .unwrap();
            builder
                .add_final(state, a.final_weight(state).clone())
                .unwrap();
        }
        let (b, double) = (builder.build(), |weight: &S::Elem| s.add(weight, weight));
        for (p, letter, q) in iproduct!(a.states(), a.alphabet().letters(), a.states()) {
            assert_eq!(
                *b.transition_weight(p, letter, q),
                double(a.transition_weight(p, letter, q))
            );
            assert_eq!(
                (b.initial_weight(p), b.final_weight(q)),
                (&double(a.initial_weight(p)), &double(a.final_weight(q)))
            );
        }
        assert_eq!(a == b, s.is_one(&double(&s.one())));
    }
    over_all_semirings!(12, property);
}

#[test]
fn weights_that_cancel_leave_nothing() {
    let a = Wfa::from_transitions(
        Integer,
        [(0, 1), (1, 2), (1, -2)],
        [(0, "a", 1, 2), (0, "a", 1, -2)],
        [(1, 1), (1, -1)],
    )
    .unwrap();
    assert_eq!(
        (
            a.initial_states().len(),
            a.transition_count(),
            a.final_states().count(),
            a.state_count()
        ),
        (1, 0, 0, 2)
    );
}

#[test]
fn automata_are_equal_only_if_every_part_is() {
    let make = |initial, weight, last, finals| {
        Wfa::from_transitions(
            Natural,
            [(0, initial)],
            [(0, "a", 1, weight)],
            [(1, finals), (last, 0)],
        )
        .unwrap()
    };
    let all = [
        make(1, 1, 1, 1),
        make(2, 1, 1, 1),
        make(1, 2, 1, 1),
        make(1, 1, 2, 1),
        make(1, 1, 1, 2),
    ];
    assert!(iproduct!(0..5, 0..5).all(|(i, j)| (all[i] == all[j]) == (i == j)));
}

#[test]
fn trimming_keeps_the_series_and_just_the_useful_states() {
    for_all(60, |source| {
        let a = source.wfa(&testkit::named("natural"), 5);
        let n = a.state_count();
        let mut leads = vec![vec![false; n]; n];
        a.transitions()
            .for_each(|t| leads[t.source.index()][t.target.index()] = true);
        iproduct!(0..n, 0..n, 0..n).for_each(|(k, i, j)| leads[i][j] |= leads[i][k] && leads[k][j]);
        let reaches = |p: StateId, q: StateId| p == q || leads[p.index()][q.index()];
        let useful = |&q: &StateId| {
            a.initial_states().any(|p| reaches(p.0, q)) && a.final_states().any(|r| reaches(q, r.0))
        };
        assert_eq!(a.trim().state_count(), a.states().filter(useful).count());
        assert_eq!(
            (a.is_trim(), a.is_acyclic()),
            (a.states().all(|q| useful(&q)), (0..n).all(|q| !leads[q][q]))
        );
        assert_same_weights(&a.trim(), &a, Scaled(4));
    });
}

#[test]
fn bad_weights_and_shapes_are_errors() {
    assert!(matches!(
        Wfa::from_words(Tropical, [("a", -1)]),
        Err(Error::Invalid(_))
    ));
    assert!(Wfa::from_transitions(Natural, [(u32::MAX, 1)], [], []).is_err());
    assert!(
        Wfa::from_words(Integer, [("a", -1)])
            .unwrap()
            .with_semiring(Natural)
            .is_err()
    );
    let costs = Wfa::from_words(Natural, [("a", 1)])
        .unwrap()
        .with_semiring(Tropical)
        .unwrap();
    assert_eq!(costs.eval("a").unwrap(), 3.into());
    let shape = |start, weight, other| {
        Dwa::try_from(
            Wfa::from_transitions(
                Natural,
                [(start, 1)],
                [(0, "a", 1, weight), (0, other, 0, 1)],
                [],
            )
            .unwrap(),
        )
    };
    assert!(
        shape(0, 1, "b").is_ok()
            && shape(1, 1, "b").is_err()
            && shape(0, 2, "b").is_err()
            && shape(0, 1, "a").is_err()
    );
}

/// Checks the closure `C` that the result holds against `C = 1 ⊕ E·C`, by giving each state a
/// marked exit.
#[test]
fn empty_transitions_are_summed_exactly() {
    /// Returns whether a graph with a cycle was checked.
    fn property<S: Star>(sample: &Sample<S>, source: &mut Source) -> bool {
        let (s, graph) = (
            &sample.semiring,
            if source.any() {
                source.wfa(sample, 4)
            } else {
                source.acyclic(sample, 4)
            },
        );
        let epsilons = graph
            .transitions()
            .map(|t| (t.source, t.target, t.weight.clone()))
            .collect_vec();
        let states = graph.states().map(u32::from);
        let exits = states.clone().map(|q| (q, "a", q, s.one()));
        let marked = Wfa::from_transitions(
            s.clone(),
            states.clone().map(|q| (q, s.one())),
            exits,
            states.map(|q| (q, s.one())),
        )
        .unwrap();
        let closed = match marked.absorb_epsilons(epsilons.clone(), &limits()) {
            Err(Error::Diverges) if !graph.is_acyclic() => return false,
            result => result.unwrap(),
        };
        let a = marked.alphabet().letter("a").unwrap();
        for (p, q) in iproduct!(graph.states(), graph.states()) {
            let onward = epsilons
                .iter()
                .filter(|e| e.0 == p)
                .map(|e| s.mul(&e.2, closed.transition_weight(e.1, a, q)));
            assert_eq!(
                *closed.transition_weight(p, a, q),
                s.sum(onward.chain((p == q).then(|| s.one()))),
                "{s:?}"
            );
        }
        !graph.is_acyclic()
    }
    // The letters are thrown away, and with two of them many sums converge.
    fn cyclic_cases<S: Star>(sample: &Sample<S>, cases: u64) -> usize {
        let mut cyclic = 0;
        check(cases, |source| {
            cyclic += usize::from(property(sample, source))
        });
        cyclic
    }
    let named: usize = named_semirings()
        .iter()
        .map(|sample| cyclic_cases(sample, 24))
        .sum();
    assert!(named >= 80, "only {named} cases with a cycle");
    let mut contracting = testkit::qubit();
    let kraus = |entries: [&str; 4]| {
        contracting
            .semiring
            .from_kraus(&[entries.map(|x| x.parse().unwrap()).to_vec()])
            .unwrap()
    };
    contracting.weights = vec![
        contracting.semiring.zero(),
        kraus(["0", "1/3", "1/3", "0"]),
        kraus(["1/4", "1/4", "0", "1/4"]),
    ];
    let operators = cyclic_cases(&contracting, 30);
    assert!(operators >= 5, "only {operators} cases with a cycle");
    let mut small = Sample::new(Rational, ["1/5", "-1/7", "1/9"].map(|x| x.parse().unwrap()));
    small.weights.retain(|weight| !Rational.is_one(weight));
    let fractions = cyclic_cases(&small, 200);
    assert!(fractions >= 40, "only {fractions} cases with a cycle");
}

#[test]
fn a_divergent_empty_cycle_is_an_error_only_if_a_word_uses_it() {
    fn looped<S: Star<Elem = Number>>(s: S, cycle: &[(u32, u32, &str)]) -> Result<Number, Error> {
        let a = Wfa::from_transitions(
            s.clone(),
            [(0, s.one())],
            [(2, "a", 2, s.one())],
            [(0, s.one())],
        )?;
        a.absorb_epsilons(
            cycle
                .iter()
                .map(|&(p, q, w)| (p.into(), q.into(), w.parse().unwrap())),
            &limits(),
        )?
        .eval("")
    }
    assert_eq!(
        looped(Natural, &[(0, 1, "1"), (1, 0, "1")]),
        Err(Error::Diverges)
    );
    assert_eq!(
        looped(MinPlus, &[(0, 1, "1"), (1, 0, "-2")]),
        Err(Error::Diverges)
    );
    assert_eq!(looped(MinPlus, &[(0, 1, "2"), (1, 0, "-2")]), Ok(0.into()));
    assert_eq!(
        looped(
            Natural,
            &[(0, 1, "1"), (1, 1, "1"), (2, 2, "1"), (2, 0, "1")]
        ),
        Ok(1.into())
    );
    // The two cycles cancel in pairs, but their sum depends on its order.
    assert_eq!(
        looped(Rational, &[(1, 0, "1"), (0, 1, "1/2"), (1, 1, "-2/3")]),
        Err(Error::Diverges)
    );
    assert!(matches!(
        looped(Natural, &[(0, 3, "1")]),
        Err(Error::Invalid(_))
    ));
}
