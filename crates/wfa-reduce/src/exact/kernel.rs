//! Makes a hitting-set problem smaller without changing the size of its smallest solution.

use std::cmp::Reverse;

use itertools::Itertools;
use series::Error;
use wfa_kernel::bits::{BitMatrix, BitRow, set_of};

use crate::budget::Budget;

/// Adds to clauses of which none contains another, and keeps them so.
pub(super) fn add_if_least(
    clauses: &mut Vec<Vec<u64>>,
    clause: Vec<u64>,
    budget: &mut Budget,
) -> Result<(), Error> {
    budget.spend(clauses.len() * (8 + clause.len() / 4))?;
    if !clauses.iter().any(|known| known.is_within(&clause)) {
        clauses.retain(|known| !clause.is_within(known));
        clauses.push(clause);
    }
    Ok(())
}

/// Drops each candidate whose clauses another has too, and each clause that contains another, until
/// none is left.
pub(super) fn kernel(
    candidates: usize,
    clauses: &[Vec<u64>],
    budget: &mut Budget,
) -> Result<Vec<Vec<u64>>, Error> {
    let clauses_of = BitMatrix::from_rows(candidates, clauses).transposed();
    let mut kept: Vec<usize> = Vec::new();
    for candidate in
        (0..candidates).sorted_by_cached_key(|&candidate| Reverse(clauses_of[candidate].size()))
    {
        let better = kept
            .iter()
            .position(|&other| clauses_of[candidate].is_within(&clauses_of[other]));
        budget.spend(32 + 4 * better.unwrap_or(kept.len()))?;
        kept.extend(better.is_none().then_some(candidate));
    }
    let (kept, mut smaller) = (set_of(candidates, kept), Vec::new());
    for mut clause in clauses.iter().cloned() {
        clause.intersect(&kept);
        add_if_least(&mut smaller, clause, budget)?;
    }
    if smaller.len() < clauses.len() {
        kernel(candidates, &smaller, budget)
    } else {
        Ok(smaller)
    }
}
