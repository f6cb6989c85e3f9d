use std::collections::HashSet;

use canonical::support::{BitMatrix, Concepts, Instructions, members};
use canonical::{Factorizations, Shard, universal};
use itertools::Itertools;
use series::support::Meter;
use series::{Error, Limit, Limits};
use testkit::families::ladybird;
use testkit::{Source, check};

use crate::{limits, on_threads};

fn random_table(source: &mut Source, height: usize, width: usize, percent: usize) -> BitMatrix {
    let mut table = BitMatrix::new(width);
    (0..height).for_each(|_| table.push(&table.row_of(|_| source.chance(percent))));
    table
}

/// Every intersection of columns, found with a set of those seen.
fn intersections(table: &BitMatrix) -> HashSet<Vec<usize>> {
    let mut found = HashSet::from([(0..table.height()).collect_vec()]);
    for column in 0..table.width() {
        let has = table
            .rows()
            .map(|row| row[column / 64] >> (column % 64) & 1 == 1)
            .collect_vec();
        found.extend(
            found
                .iter()
                .map(|set| set.iter().copied().filter(|&row| has[row]).collect_vec())
                .collect_vec(),
        );
    }
    found
}

#[test]
fn the_concepts_are_the_intersections_of_columns_at_every_width() {
    let shapes = [
        (1, 1, 50),
        (3, 4, 50),
        (9, 7, 70),
        (8, 14, 60),
        (64, 12, 60),
        (150, 12, 60),
        (12, 130, 60),
        (80, 90, 8),
        (300, 280, 1),
    ];
    for (height, width, percent) in shapes {
        check(if height * width < 200 { 40 } else { 2 }, |source| {
            let (table, meter) = (
                random_table(source, height, width, percent),
                &mut Meter::new(&limits(), "testing"),
            );
            let (concepts, expected) =
                (Concepts::new(&table, meter).unwrap(), intersections(&table));
            for found in [
                concepts.stream().collect_vec(),
                concepts
                    .extents(meter)
                    .unwrap()
                    .rows()
                    .map(<[_]>::to_vec)
                    .collect(),
            ] {
                assert_eq!(found.len(), expected.len());
                assert_eq!(
                    found
                        .iter()
                        .map(|rows| members(rows).collect())
                        .collect::<HashSet<_>>(),
                    expected
                );
            }
            for instructions in [Instructions::PORTABLE, Instructions::best()] {
                let parts = (1..=3).map(|part| {
                    concepts
                        .count_inner(Shard::new(part, 3).unwrap(), instructions, meter)
                        .unwrap()
                });
                assert_eq!(
                    parts.sum::<u64>() as usize + concepts.ends().len(),
                    expected.len()
                );
            }
        });
    }
}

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

#[test]
fn a_row_can_be_changed_in_place() {
    let mut table = BitMatrix::blank(2, 70);
    table[1][1] = 4;
    assert_eq!(
        table
            .rows()
            .map(|row| members(row).collect_vec())
            .collect_vec(),
        [vec![], vec![66]]
    );
}
