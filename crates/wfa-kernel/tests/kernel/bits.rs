use std::collections::BTreeSet;

use itertools::Itertools;
use testkit::check;
use wfa_kernel::bits::{BitMatrix, BitRow, set_of};

const WIDTHS: [usize; 6] = [0, 1, 63, 64, 65, 130];

#[test]
fn a_row_behaves_as_a_set() {
    check(30, |source| {
        for width in WIDTHS {
            let [a, b]: [BTreeSet<usize>; 2] =
                [5, 70].map(|percent| (0..width).filter(|_| source.chance(percent)).collect());
            let [row, other] = [&a, &b].map(|set| set_of(width, set.iter().copied()));
            let after = |change: fn(&mut [u64], &[u64])| {
                let mut changed = row.clone();
                change(&mut changed, &other);
                changed.members().collect::<BTreeSet<_>>()
            };
            assert_eq!(after(<[u64]>::unite), &a | &b);
            assert_eq!(after(<[u64]>::intersect), &a & &b);
            assert_eq!(after(<[u64]>::subtract), &a - &b);
            assert_eq!(row.size(), a.len());
            assert_eq!(row.is_within(&other), a.is_subset(&b));
            assert_eq!(row.meets(&other), !a.is_disjoint(&b));
            assert!((0..width).all(|member| row.has(member) == a.contains(&member)));
            assert!(BitMatrix::new(width).full_row().members().eq(0..width));
        }
    });
}

#[test]
fn transposing_exchanges_rows_and_columns() {
    check(2, |source| {
        for (height, width) in WIDTHS.into_iter().cartesian_product(WIDTHS) {
            let mut table = BitMatrix::new(width);
            for _ in 0..height {
                table.push(&table.row_of(|_| source.chance(50)));
            }
            let transposed = table.transposed();
            assert_eq!((transposed.height(), transposed.width()), (width, height));
            for (row, column) in (0..height).cartesian_product(0..width) {
                assert_eq!(table[row].has(column), transposed[column].has(row));
            }
        }
    });
}
