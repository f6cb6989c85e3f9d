use canonical::{Factorizations, Shard, universal};
use itertools::Itertools;
use series::{Error, Limit, Limits};
use testkit::families::ladybird;

use crate::{limits, on_threads};

#[test]
fn ladybirds_have_the_dedekind_numbers_less_one() {
    let count = |n| {
        Factorizations::new(&ladybird(n), &limits())
            .unwrap()
            .count(&Limits::default())
            .unwrap()
    };
    assert_eq!([2, 3, 4, 5].map(count), [5, 19, 167, 7580]);
}

#[test]
fn the_shards_of_ladybird_six_are_roughly_even_and_add_up() {
    let all = Factorizations::new(&ladybird(6), &limits()).unwrap();
    let parts = (1..=4)
        .map(|part| {
            all.count_shard(Shard::new(part, 4).unwrap(), &Limits::default())
                .unwrap()
        })
        .collect_vec();
    assert_eq!(parts.iter().sum::<u64>(), 7_828_353);
    assert!(
        parts
            .iter()
            .all(|part| (1_500_000..2_500_000).contains(part)),
        "{parts:?}"
    );
    assert!(
        ["0/2", "3/2", "1", "1/0", "a/b"]
            .iter()
            .all(|text| text.parse::<Shard>().is_err())
    );
}

#[test]
fn threads_do_not_change_the_result() {
    let states = |threads| {
        on_threads(threads, || {
            universal(&ladybird(5), &limits())
                .unwrap()
                .iter()
                .map(|f| f.weighted_state())
                .collect_vec()
        })
    };
    assert_eq!(states(1), states(2));
    let automaton = |threads| {
        on_threads(threads, || {
            universal(&ladybird(4), &limits())
                .unwrap()
                .to_wfa(&limits())
                .unwrap()
        })
    };
    assert_eq!(automaton(1), automaton(2));
}

#[test]
fn a_limit_stops_the_search_but_not_the_stream() {
    let all = Factorizations::new(&ladybird(8), &limits()).unwrap();
    assert!(matches!(
        all.count(&limits()),
        Err(Error::Limit {
            limit: Limit::States(_),
            ..
        })
    ));
    let memory = Limits::none().with_memory(1 << 20);
    assert!(matches!(
        canonical::Universal::new(&all, &memory),
        Err(Error::Limit {
            limit: Limit::Memory(_),
            ..
        })
    ));
    assert_eq!(all.iter().take(100).unique().count(), 100);
}

#[test]
fn the_state_limit_is_exact() {
    let all = Factorizations::new(&ladybird(3), &limits()).unwrap();
    for (all, states) in [(all.trim(), 17), (all, 19)] {
        let within = |most| {
            [
                all.count(&limits().with_states(most)).is_ok(),
                canonical::Universal::new(&all, &limits().with_states(most)).is_ok(),
            ]
        };
        assert_eq!(
            (within(states), within(states - 1)),
            ([true; 2], [false; 2])
        );
    }
}
