//! Makes a hitting-set problem smaller without changing the size of its smallest solution.
//!
//! The method is the two rules of dominance (Weihe, 1998). A clause that contains another is met
//! whenever the other is. A candidate whose clauses another candidate has too can be swapped for
//! that other in any solution. Each rule can make the other apply again.

use std::cmp::Reverse;

use itertools::Itertools;
use series::Error;
use wfa_kernel::bits::{BitMatrix, BitRow, set_of};

use super::hitting_set::Clause;
use crate::budget::Budget;

const STEPS_PER_CLAUSE_TEST: usize = 8;
/// A test for a subset mostly ends early, so this many words of a clause count for one step.
const WORDS_PER_STEP: usize = 4;
const STEPS_PER_CANDIDATE: usize = 32;
const STEPS_PER_CANDIDATE_TEST: usize = 4;

/// Adds to clauses of which none contains another, and keeps them so.
pub(super) fn add_if_least(
    clauses: &mut Vec<Clause>,
    clause: Clause,
    budget: &mut Budget,
) -> Result<(), Error> {
    budget.spend(clauses.len() * (STEPS_PER_CLAUSE_TEST + clause.len() / WORDS_PER_STEP))?;
    if !clauses.iter().any(|known| known.is_within(&clause)) {
        clauses.retain(|known| !clause.is_within(known));
        clauses.push(clause);
    }
    Ok(())
}

/// Applies both rules until they drop no more clauses. The candidates keep their numbers.
pub(super) fn kernel(
    candidate_count: usize,
    clauses: &[Clause],
    budget: &mut Budget,
) -> Result<Vec<Clause>, Error> {
    let kept = undominated_candidates(candidate_count, clauses, budget)?;
    let mut smaller = Vec::new();
    for mut clause in clauses.iter().cloned() {
        clause.intersect(&kept);
        add_if_least(&mut smaller, clause, budget)?;
    }
    if smaller.len() < clauses.len() {
        kernel(candidate_count, &smaller, budget)
    } else {
        Ok(smaller)
    }
}

/// The set of candidates whose clauses no other has all of. Of equal candidates, the first is kept.
fn undominated_candidates(
    candidate_count: usize,
    clauses: &[Clause],
    budget: &mut Budget,
) -> Result<Vec<u64>, Error> {
    let clauses_of = BitMatrix::from_rows(candidate_count, clauses).transposed();
    // In this order, a candidate comes after those that dominate it.
    let most_clauses_first = (0..candidate_count)
        .sorted_by_cached_key(|&candidate| Reverse(clauses_of[candidate].size()));
    let mut kept: Vec<usize> = Vec::new();
    for candidate in most_clauses_first {
        let dominating = kept
            .iter()
            .position(|&other| clauses_of[candidate].is_within(&clauses_of[other]));
        let tests = dominating.unwrap_or(kept.len());
        budget.spend(STEPS_PER_CANDIDATE + STEPS_PER_CANDIDATE_TEST * tests)?;
        if dominating.is_none() {
            kept.push(candidate);
        }
    }
    Ok(set_of(candidate_count, kept))
}
