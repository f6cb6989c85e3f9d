use std::collections::HashSet;

use itertools::Itertools;
use testkit::{Source, check};
use wfa_kernel::bits::{BitMatrix, BitRow};
use wfa_kernel::concepts::{Concepts, Instructions, Shard};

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
                &mut crate::meter(),
            );
            let (concepts, expected) = (
                Concepts::of_bits(&table, meter).unwrap(),
                intersections(&table),
            );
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
                        .map(|rows| rows.members().collect())
                        .collect::<HashSet<_>>(),
                    expected
                );
            }
            let has_full_column = (0..width).any(|column| table.rows().all(|row| row.has(column)));
            assert_eq!(concepts.has_full_column(), has_full_column);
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
