use semiring_core::{Boolean, Bottleneck, Dynamic, Notation, Number, Product, Semiring};
use series::{Limits, Wfa};
use testkit::{Sample, for_all, named};
use wfa_reduce::{Verdict, reduce, reduce_dynamic, verify_dynamic};

use crate::assert_sound;

#[test]
fn a_product_needs_the_states_of_its_hardest_factor() {
    let limits = Limits::default();
    let level = Number::from;
    let weights = [
        (true, level(1)),
        (false, level(2)),
        (true, level(0)),
        (true, level(2)),
    ];
    let sample = Sample::new(Product(Boolean, Bottleneck), weights);
    for_all(30, |source| {
        let input: Wfa<_> = if source.chance(50) {
            source.dwa(&sample, 5).into()
        } else {
            source.wfa(&sample, 3)
        };
        let reduction = reduce(&input, &limits);
        assert_sound(&input, &reduction);
        let left = reduce(&input.map_weights(Boolean, |weight| weight.0), &limits);
        let right = reduce(
            &input.map_weights(Bottleneck, |weight| weight.1.clone()),
            &limits,
        );
        let most = left.lower_bound().max(right.lower_bound());
        assert_eq!(
            (reduction.automaton().state_count(), reduction.lower_bound()),
            (most, most)
        );
    });
}

#[test]
fn a_powerset_of_many_names_gives_what_a_small_one_does() {
    let limits = Limits::default();
    let sample = named("powerset:x,y,z");
    let filler: String = (0..200).map(|at| format!("x{at},")).collect();
    let large: Dynamic = format!("powerset:{filler}x,y,z").parse().unwrap();
    for_all(12, |source| {
        let small = source.wfa(&sample, 4);
        let input = small.map_weights(large.clone(), |weight| {
            large.parse(&sample.semiring.format(weight)).unwrap()
        });
        let reduction = reduce_dynamic(&input, &limits);
        assert_sound(&input, &reduction);
        assert_eq!(
            reduction.automaton().state_count(),
            reduce_dynamic(&small, &limits).automaton().state_count()
        );
    });
}

#[test]
fn four_thousand_rules_are_as_easy_as_the_longest() {
    let limits = Limits::default();
    let names: Vec<String> = (0..4096).map(|rule| rule.to_string()).collect();
    let s: Dynamic = format!("powerset:{}", names.join(",")).parse().unwrap();
    let rules = names
        .iter()
        .map(|name| (name.as_str(), s.parse(&format!("{{{name}}}")).unwrap()));
    let input = Wfa::from_words(s.clone(), rules).unwrap();
    let reduction = reduce_dynamic(&input, &limits);
    assert!(s.is_zero(&reduction.automaton().eval("4096").unwrap()));
    let verdict = verify_dynamic(
        &input,
        reduction.automaton(),
        Some(&reduction.certificate()),
        &limits,
    )
    .unwrap();
    assert!(
        reduction.is_proven_minimal()
            && matches!(verdict, Verdict::Verified { lower_bound: 5, .. })
    );
}
