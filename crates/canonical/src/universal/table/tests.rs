//! The sparse form against the dense one and against brute force, on tables of every density. The
//! public interface offers no choice of form, so these tests cannot stand with the others.

use std::collections::BTreeSet;

use itertools::Itertools;
use semiring_core::{Dynamic, Residuated, Semiring, known};
use series::{Limits, Wfa};
use testkit::{Sample, Source, check, residuated, residuated_semirings};
use wfa_kernel::Meter;
use wfa_kernel::bits::{BitMatrix, BitRow};
use wfa_kernel::concepts::{Instructions, Shard};

use super::Table;

type C = Dynamic<known::Residuated>;

fn sparse_if_possible(series: &Wfa<C>) -> Table<C> {
    Table::with_form(series, &Limits::none(), |_, _| Some(usize::MAX)).unwrap()
}

/// Only the dense form makes its bits before they are asked for.
fn is_sparse(table: &Table<C>) -> bool {
    table.bits.get().is_none()
}

/// The sample without the weights that make U_A infinite.
fn finite(mut sample: Sample<C>) -> Sample<C> {
    sample.weights.retain(|weight| {
        sample
            .semiring
            .shifts(std::slice::from_ref(weight))
            .is_some()
    });
    sample
}

/// A series of two-letter words, whose table is a random matrix with a border.
fn random_matrix(
    source: &mut Source,
    sample: &Sample<C>,
    sides: [usize; 2],
    percent: usize,
) -> Wfa<C> {
    let letter = |number: usize| char::from_u32(0x4e00 + number as u32).unwrap();
    let mut words = Vec::new();
    for (row, column) in (0..sides[0]).cartesian_product(0..sides[1]) {
        if source.chance(percent) {
            words.push((
                String::from_iter([letter(row), letter(column)]),
                source.pick(&sample.weights[1..]),
            ));
        }
    }
    let words = words
        .iter()
        .map(|(word, weight)| (word.as_str(), weight.clone()));
    Wfa::from_words(sample.semiring.clone(), words).unwrap()
}

/// Every intersection of columns, in order, found with a set of those seen.
fn intersections(table: &BitMatrix) -> Vec<Vec<u64>> {
    let columns = table.transposed();
    let mut found = BTreeSet::from([columns.full_row()]);
    for column in columns.rows() {
        for mut set in found.clone() {
            set.intersect(column);
            found.insert(set);
        }
    }
    found.into_iter().collect()
}

fn assert_forms_agree(series: &Wfa<C>, source: &mut Source) {
    let meter = &Meter::new(&Limits::none(), "testing");
    let sparse = sparse_if_possible(series);
    let dense = Table::with_form(series, &Limits::none(), |_, _| None).unwrap();
    assert!(is_sparse(&sparse) && !is_sparse(&dense));
    assert_eq!(sparse.vanishing, dense.vanishing);
    assert_eq!(sparse.concepts.ends(), dense.concepts.ends());

    let expected = intersections(dense.binary());
    assert_eq!(sparse.concepts.stream().sorted().collect_vec(), expected);
    assert_eq!(
        sparse
            .concepts
            .extents(meter)
            .unwrap()
            .rows()
            .sorted()
            .collect_vec(),
        expected
    );
    for parts in [1, 3] {
        let count = |part| {
            sparse
                .concepts
                .count_inner(
                    Shard::new(part, parts).unwrap(),
                    Instructions::best(),
                    meter,
                )
                .unwrap()
        };
        let inner: u64 = (1..=parts).map(count).sum();
        assert_eq!(
            inner as usize + sparse.concepts.ends().len(),
            expected.len()
        );
    }

    for _ in 0..8 {
        let mut rows = source.pick(&expected);
        let next = sparse.concepts.next_rows(&rows);
        assert!(next.iter().all(|&row| !rows.has(row)));
        for larger in expected
            .iter()
            .filter(|&other| *other != rows && rows.is_within(other))
        {
            assert!(next.iter().any(|&row| larger.has(row)));
        }
        rows.put(source.below(dense.binary().height()));
        assert_eq!(sparse.concepts.close(&rows), dense.concepts.close(&rows));
    }
}

#[test]
fn the_forms_agree_on_small_automata_over_every_chain() {
    for name in [
        "boolean",
        "tropical",
        "bottleneck",
        "godel",
        "min-sum",
        "viterbi",
    ] {
        let sample = finite(residuated(name));
        check(60, |source| {
            assert_forms_agree(&source.dwa(&sample, 4), source)
        });
    }
}

#[test]
fn the_forms_agree_on_random_matrices() {
    let cases = [
        ("boolean", [10, 10], 70),
        ("boolean", [90, 80], 5),
        ("boolean", [150, 7], 60),
        ("tropical", [4, 5], 90),
        ("tropical", [14, 70], 12),
        ("bottleneck", [6, 6], 80),
        ("godel", [14, 70], 12),
    ];
    for (name, sides, percent) in cases {
        let sample = residuated(name);
        check(4, |source| {
            assert_forms_agree(&random_matrix(source, &sample, sides, percent), source)
        });
    }
}

#[test]
fn other_semirings_get_the_sparse_form_only_where_it_is_right() {
    let mut sparse_tables = 0;
    let mut dense_tables = 0;
    for sample in residuated_semirings().into_iter().map(finite) {
        check(20, |source| {
            let series = source.dwa(&sample, 3);
            let table = sparse_if_possible(&series);
            if is_sparse(&table) {
                sparse_tables += 1;
                let s = &sample.semiring;
                assert!(table.shifts.iter().all(|c| !s.is_zero(&s.mul(c, c))));
                assert_forms_agree(&series, source);
            } else {
                dense_tables += 1;
            }
        });
    }
    assert!(
        sparse_tables >= 100 && dense_tables >= 20,
        "{sparse_tables} sparse and {dense_tables} dense"
    );
}
