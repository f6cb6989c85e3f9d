use std::collections::HashMap;

use itertools::Itertools;
use semiring_core::Boolean;
use series::{Alphabet, Builder, Limits, Wfa};
use testkit::{Sample, check, for_all, words};
use wfa_reduce::{Proof, Verdict, reduce, verify};

use crate::{assert_sound, from_the_end, language};

#[test]
fn the_tenth_letter_from_the_end_needs_eleven_states() {
    let limits = Limits::default();
    let minimal = canonical::minimal(&from_the_end(10), &limits).unwrap();
    let reduction = reduce(&minimal, &limits);
    assert_eq!(
        (minimal.state_count(), reduction.automaton().state_count()),
        (1024, 11)
    );
    assert!(reduction.is_proven_minimal() && reduction.stopped_by().is_none());
    assert_eq!(
        reduction.automaton().transition_count(),
        from_the_end(10).transition_count()
    );
    let verdict = verify(
        &minimal,
        reduction.automaton(),
        Some(&reduction.certificate()),
        &limits,
    );
    assert!(matches!(
        verdict,
        Ok(Verdict::Verified {
            lower_bound: 11,
            ..
        })
    ));
}

#[test]
fn a_language_too_large_to_determinize_either_way_is_settled() {
    let inner = (1..61).flat_map(|q| [(q, "a", q + 1), (q, "b", q + 1)]);
    let ends = [
        (0, "a", 0),
        (0, "b", 0),
        (0, "a", 1),
        (61, "b", 62),
        (62, "a", 62),
        (62, "b", 62),
    ];
    let input = language(inner.chain(ends), &[62]);
    let reduction = reduce(&input, &Limits::default().with_states(1000));
    assert_sound(&input, &reduction);
    assert_eq!(
        (reduction.lower_bound(), reduction.proof()),
        (63, Proof::FoolingSet)
    );
}

/// This oracle knows nothing of U_A: it lists every automaton with two states.
#[test]
fn small_languages_agree_with_a_list_of_all_automata() {
    let (limits, alphabet) = (Limits::default(), Alphabet::new(["a", "b"]));
    let short = words(&alphabet, 6);
    let print = |automaton: &Wfa<Boolean>| {
        short
            .iter()
            .map(|w| automaton.weight(w).unwrap())
            .collect_vec()
    };
    let mut fewest = HashMap::new();
    for code in 0..1 << 12 {
        let mut bits = (0..12).map(|at| code >> at & 1 == 1);
        let mut builder = Builder::new(Boolean, alphabet.clone());
        for state in 0..2 {
            builder.add_initial(state, bits.next().unwrap()).unwrap();
            builder.add_final(state, bits.next().unwrap()).unwrap();
            for (letter, target) in alphabet.letters().cartesian_product(0..2) {
                builder
                    .add_transition(state, letter, target, bits.next().unwrap())
                    .unwrap();
            }
        }
        let automaton = builder.build().trim();
        let entry = fewest.entry(print(&automaton)).or_insert(2);
        *entry = automaton.state_count().min(*entry);
    }
    check(150, |source| {
        let input = source.wfa(&Sample::new(Boolean, []), 4);
        let reduction = reduce(&input, &limits);
        assert_sound(&input, &reduction);
        assert_eq!(
            reduction.lower_bound().min(3),
            fewest.get(&print(&input)).copied().unwrap_or(3)
        );
    });
}

#[test]
fn a_cover_of_the_table_can_lose_a_word() {
    // Every word of `a` but one.
    const MISSING: u32 = 4;
    let arcs = (0..=MISSING)
        .map(|q| (q, "a", q + 1))
        .chain([(MISSING + 1, "a", MISSING + 1)]);
    let input = language(
        arcs,
        &(0..=MISSING + 1).filter(|&q| q != MISSING).collect_vec(),
    );
    let (limits, short) = (
        Limits::default(),
        words(input.alphabet(), MISSING as usize + 1),
    );
    let universal = canonical::universal(&input, &limits).unwrap();
    let cells = |holds: &dyn Fn(&[_], &[_]) -> bool| {
        short
            .iter()
            .cartesian_product(&short)
            .fold(0_u64, |cells, (u, v)| cells << 1 | u64::from(holds(u, v)))
    };
    let table = cells(&|u, v| input.weight(&[u, v].concat()).unwrap());
    let rectangles = universal.iter().map(|state| {
        let (left, right) = (
            state.left_factor(&limits).unwrap(),
            state.right_factor(&limits).unwrap(),
        );
        cells(&|u, v| left.weight(u).unwrap() && right.weight(v).unwrap())
    });
    let rectangles = rectangles.collect_vec();
    let covers = (0..rectangles.len()).combinations(4);
    let covers =
        covers.filter(|chosen| chosen.iter().fold(0, |cells, &at| cells | rectangles[at]) == table);

    let whole = universal.to_wfa(&limits).unwrap();
    let loses_a_word = |chosen: Vec<usize>| {
        let part = whole.restricted(
            &(0..rectangles.len())
                .map(|at| chosen.contains(&at))
                .collect_vec(),
        );
        wfa::distinguish(&input, &part, &limits).unwrap().is_some()
    };
    assert_eq!(covers.map(loses_a_word).all_equal_value(), Ok(true));

    let reduction = reduce(&input, &limits);
    assert_sound(&input, &reduction);
    assert_eq!(
        (reduction.automaton().state_count(), reduction.lower_bound()),
        (5, 5)
    );
    assert_eq!(reduction.certificate().proof(), Proof::Solver);
}

#[test]
fn a_language_and_its_dfa_come_back_with_the_same_size() {
    let limits = Limits::default();
    for_all(40, |source| {
        let input = source.wfa(&Sample::new(Boolean, []), 7);
        let dfa = canonical::minimal(&input, &limits).unwrap();
        let reductions = [reduce(&input, &limits), reduce(&dfa, &limits)];
        assert_sound(&dfa, &reductions[1]);
        assert_eq!(
            reductions[0].lower_bound(),
            reductions[1].automaton().state_count()
        );
    });
}

#[test]
fn bit_variables_are_kept() {
    let alphabet = Alphabet::bits(["x", "y"]).unwrap();
    let mut builder = Builder::new(Boolean, alphabet.clone());
    builder
        .add_initial(0, true)
        .unwrap()
        .add_final(1, true)
        .unwrap()
        .add_final(2, true)
        .unwrap();
    for (letter, target) in [("01", 1), ("11", 2)] {
        builder
            .add_transition(0, alphabet.letter(letter).unwrap(), target, true)
            .unwrap();
    }
    let result = reduce(&builder.build(), &Limits::default()).into_automaton();
    assert_eq!((result.state_count(), result.alphabet()), (2, &alphabet));
}
