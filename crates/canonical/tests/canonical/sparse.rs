//! Series whose tables are held in sparse form: word lists, and large costs.

use std::sync::Arc;
use std::sync::atomic::AtomicBool;

use canonical::{Factorizations, Shard, Universal, universal};
use itertools::Itertools;
use semiring_core::{Boolean, Tropical};
use series::{Error, Limit, Limits, Wfa};
use testkit::{Source, assert_same_weights, check};
use wfa_kernel::Meter;
use wfa_kernel::bits::BitRow;
use wfa_kernel::concepts::Concepts;

use crate::{limits, on_threads};

fn random_words(source: &mut Source, count: usize) -> Vec<String> {
    let word = |_| {
        (0..=2 + source.below(5))
            .map(|_| char::from(b'a' + source.below(8) as u8))
            .collect()
    };
    (0..count).map(word).unique().collect()
}

fn lexicon(count: usize) -> Wfa<Boolean> {
    let words = random_words(&mut Source::new(1), count);
    Wfa::from_words(Boolean, words.iter().map(|word| (word.as_str(), true))).unwrap()
}

fn two_costs(greatest: u64) -> Wfa<Tropical> {
    Wfa::from_words(Tropical, [("a", greatest), ("bb", 3)]).unwrap()
}

fn limit_of<T>(result: Result<T, Error>) -> Option<Limit> {
    match result {
        Err(Error::Limit { limit, .. }) => Some(limit),
        _ => None,
    }
}

#[test]
fn a_word_list_has_the_concepts_of_its_binary_table_on_any_threads_and_shards() {
    let all = Factorizations::new(&lexicon(1500), &limits()).unwrap();
    let table = all.binary_table();
    let ones: usize = table.rows().map(BitRow::size).sum();
    assert!(
        ones * 100 < table.height() * table.width(),
        "the table should be sparse"
    );
    let meter = &mut Meter::new(&limits(), "testing");
    let expected = Concepts::of_bits(table, meter).unwrap().stream().count() as u64;
    for threads in [1, 3] {
        assert_eq!(
            on_threads(threads, || all.count(&limits()).unwrap()),
            expected
        );
    }
    let part = |part| {
        all.count_shard(Shard::new(part, 2).unwrap(), &limits())
            .unwrap()
    };
    let parts = [1, 2].map(part);
    assert_eq!(parts[0] + parts[1], expected);
    assert!(parts.iter().all(|&part| part > expected / 4), "{parts:?}");
}

#[test]
fn the_universal_automaton_and_the_ecorche_of_a_list_with_costs_have_its_series() {
    check(2, |source| {
        let words = random_words(source, 6);
        let a = Wfa::from_words(
            Tropical,
            words
                .iter()
                .map(|word| (word.as_str(), source.below(12) as u64)),
        );
        let a = a.unwrap();
        let u = universal(&a, &limits()).unwrap();
        assert_same_weights(&u.to_wfa(&limits()).unwrap(), &a, 2);
        let ecorche = u.ecorche(&limits()).unwrap();
        let steps = ecorche
            .covers()
            .iter()
            .map(|&(lower, upper)| (lower, upper, 0.into()));
        let absorbed = ecorche
            .automaton()
            .absorb_epsilons(steps, &limits())
            .unwrap();
        for word in &words {
            assert_eq!(absorbed.eval(word).unwrap(), a.eval(word).unwrap());
        }
    });
}

#[test]
fn a_large_cost_is_counted_in_memory_linear_in_it() {
    let small = Limits::none().with_memory(16 << 20);
    for greatest in [5, 100_000] {
        // The cost of a can be split in `greatest + 1` ways on each side of the letter, and that of
        // bb in four ways between its letters. Two more factorizations have a zero factor.
        let all = Factorizations::new(&two_costs(greatest), &small).unwrap();
        assert_eq!(all.count(&small).unwrap(), 2 * (greatest + 1) + 4 + 2);
    }
}

#[test]
fn the_limits_hold() {
    let all = Factorizations::new(&two_costs(10_000), &limits()).unwrap();
    assert_eq!(limit_of(all.count(&limits().with_states(20_008))), None);
    assert_eq!(
        limit_of(all.count(&limits().with_states(20_007))),
        Some(Limit::States(20_007))
    );
    let cancelled = limits().with_cancel(Arc::new(AtomicBool::new(true)));
    assert_eq!(limit_of(all.count(&cancelled)), Some(Limit::Cancelled));

    let small = limits().with_memory(1 << 18);
    let out_of_memory = Some(Limit::Memory(1 << 18));
    assert_eq!(limit_of(Universal::new(&all, &small)), out_of_memory);
    assert_eq!(
        limit_of(Factorizations::new(&two_costs(100_000), &small)),
        out_of_memory
    );
    assert_eq!(
        limit_of(Factorizations::new(&lexicon(1500), &small)),
        out_of_memory
    );
}
