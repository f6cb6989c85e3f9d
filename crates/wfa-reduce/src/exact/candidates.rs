//! The states of U_A, the automata that they induce, and the clauses that a choice of them must
//! meet.
//!
//! A state of U_A is a factorization of the series. Its *past*, or left factor, is a weight for
//! each state of M_A. A *column* is such a vector too: the weight of one suffix from each state of
//! M_A. The *degree* of a candidate in a vector is the greatest weight by which its past can be
//! multiplied and stay within the vector. That one operation gives all the weights of U_A, and in a
//! column it gives the candidate's future on that suffix.
//!
//! Each clause comes from a weight that must be reached as a sum, to which each candidate can add
//! at most a known *share*. The candidates outside the clause fall short of that weight even all
//! together, so every automaton of the series has one from the clause.

use canonical::{Factorizations, Hankel, Universal};
use itertools::Itertools;
use semiring_core::{Exact, Residuated};
use series::storage::{Draft, Vector};
use series::{Dwa, Error, Wfa};
use wfa_kernel::bits::{BitRow, set_of};
use wfa_kernel::{ClassId, StateId};

use super::hitting_set::Clause;
use crate::budget::Budget;

/// Listing U_A is charged for this many states in advance, and is not tried unless they are
/// affordable.
const PREPAID_STATES: usize = 64;
/// A state of U_A takes a pass over a binary table, in which one step reads this many cells.
const CELLS_PER_STEP: usize = 8;
/// The steps for a state of U_A besides that pass.
const STEPS_PER_FACTORIZATION: usize = Budget::STATE / 4;

// The operations on weights that each piece of work counts for.
const OPERATIONS_PER_PAST_ENTRY: usize = 4;
const OPERATIONS_PER_TRANSITION: usize = 4;
const OPERATIONS_PER_DEGREE: usize = 8;
const OPERATIONS_PER_SHARE: usize = 2;
const OPERATIONS_PER_PREIMAGE_ENTRY: usize = 2;

/// The memory to ask for is this many times that of the entries or transitions: each is held twice,
/// in lists that leave room to grow.
const COPIES: usize = 4;

/// A candidate, and the weight of its past in some state of M_A.
#[derive(Clone)]
struct Holder<E> {
    candidate: u32,
    past: E,
}

pub(super) struct Candidates<S: Exact> {
    hankel: Hankel<S>,
    pasts: Vec<Vector<S::Elem>>,
    /// For each state of M_A, the candidates whose past is not zero there.
    holders: Vec<Vec<Holder<S::Elem>>>,
}

impl<S: Residuated + Exact> Candidates<S> {
    /// The steps that one operation on weights counts for. A weight of one byte is far quicker than
    /// any other.
    const OPERATION: usize = if size_of::<S::Elem>() == 1 { 3 } else { 24 };

    /// Lists U_A, if that is affordable yet.
    pub(super) fn new(series: &Wfa<S>, budget: &mut Budget) -> Result<Option<Self>, Error> {
        let table = |limits: &_| Hankel::new(canonical::minimal(series, limits)?, limits);
        let Some(hankel) = budget.attempt(Budget::WEIGHTED_STATE, table)? else {
            return Ok(None);
        };
        let Some(universal) = Self::universal(&hankel, budget)? else {
            return Ok(None);
        };
        let row_count = hankel.rows().state_count();
        let mut pasts = Vec::new();
        let mut holders = vec![Vec::new(); row_count];
        let mut entry_count = 0;
        for (factorization, candidate) in universal.iter().zip(0..) {
            let past = StateId::all()
                .zip(factorization.weighted_state())
                .filter(|(_, weight)| !series.semiring().is_zero(weight))
                .collect_vec();
            for (state, weight) in &past {
                holders[*state].push(Holder {
                    candidate,
                    past: weight.clone(),
                });
            }
            entry_count += past.len();
            pasts.push(past);
            budget.spend(OPERATIONS_PER_PAST_ENTRY * row_count * Self::OPERATION)?;
            budget.reserve(COPIES * entry_count * size_of::<(StateId, S::Elem)>())?;
        }
        Ok(Some(Self {
            hankel,
            pasts,
            holders,
        }))
    }

    /// Attempts U_A, unless the size of the table already shows that it is not affordable.
    fn universal(hankel: &Hankel<S>, budget: &mut Budget) -> Result<Option<Universal<S>>, Error> {
        let rows = hankel.rows().state_count();
        let columns = hankel.columns().state_count();
        // The binary table has a row and a column for each shift of a weight. With more shifts than
        // are counted here, the square of their number alone exceeds the allowance.
        let image = hankel.rows().image();
        let most_shifts = budget.allowance().isqrt();
        let shifts = hankel.rows().semiring().shifts(&image);
        let shifts = shifts.map_or(0, |all| all.take(most_shifts).count());
        let cells = (rows * columns).saturating_mul(shifts * shifts);
        let price = cells / CELLS_PER_STEP + STEPS_PER_FACTORIZATION;

        // Each row and each column gives a factorization.
        let least_states = rows.max(columns).max(PREPAID_STATES);
        if price.saturating_mul(least_states) > budget.allowance() {
            budget.spend(budget.allowance())?;
            return Ok(None);
        }
        budget.spend((rows + columns) * Budget::STATE + price * PREPAID_STATES)?;
        budget.attempt(price, |limits| {
            Universal::new(&Factorizations::new(hankel.rows(), limits)?.trim(), limits)
        })
    }

    pub(super) fn len(&self) -> usize {
        self.pasts.len()
    }

    /// M_A, which is complete.
    pub(super) fn minimal(&self) -> &Dwa<S> {
        self.hankel.rows()
    }

    fn semiring(&self) -> &S {
        self.minimal().semiring()
    }

    /// The column of the empty word.
    pub(super) fn final_column(&self) -> Vec<S::Elem> {
        self.minimal()
            .states()
            .map(|state| self.minimal().final_weight(state).clone())
            .collect()
    }

    /// The column of `σv`, from that of `v`. Likewise it takes a past back over a letter.
    pub(super) fn preimage(&self, column: &[S::Elem], class: ClassId) -> Vec<S::Elem> {
        StateId::up_to(column.len())
            .map(|state| column[self.minimal().graph().next(state, class)].clone())
            .collect()
    }

    fn degree(&self, candidate: usize, vector: &[S::Elem]) -> S::Elem {
        let pairs = self.pasts[candidate]
            .iter()
            .map(|(state, weight)| (weight, &vector[*state]));
        self.semiring().inclusion_degree(pairs)
    }

    fn dense_past(&self, candidate: usize) -> Vec<S::Elem> {
        let mut past = vec![self.semiring().zero(); self.holders.len()];
        for (state, weight) in &self.pasts[candidate] {
            past[*state] = weight.clone();
        }
        past
    }

    /// The part of U_A on the chosen candidates, whose states are in their order.
    pub(super) fn induced(&self, chosen: &[usize], budget: &mut Budget) -> Result<Wfa<S>, Error> {
        let classes = self.minimal().classes();
        let final_column = self.final_column();
        let mut draft = Draft::new(self.semiring().clone(), chosen.len());
        for (&candidate, target) in chosen.iter().zip(StateId::all()) {
            let past = self.dense_past(candidate);
            draft.initial(target, past[StateId::START].clone());
            draft.accept(target, self.degree(candidate, &final_column));
            for class in classes.ids() {
                let preimage = self.preimage(&past, class);
                for (&other, source) in chosen.iter().zip(StateId::all()) {
                    draft.arc(source, class, target, self.degree(other, &preimage));
                }
                let operations = past.len() + OPERATIONS_PER_TRANSITION * chosen.len();
                budget.spend(operations * Self::OPERATION)?;
            }
            budget.reserve(COPIES * draft.bytes())?;
        }
        Ok(draft.build(classes.clone()))
    }

    /// A clause for each cell of a column that is not zero. A candidate's share in a cell is its
    /// past in the row times its future on the column.
    pub(super) fn cell_clauses(
        &self,
        column: &[S::Elem],
        budget: &mut Budget,
    ) -> Result<Vec<Clause>, Error> {
        let semiring = self.semiring();
        let futures = (0..self.len())
            .map(|candidate| self.degree(candidate, column))
            .collect_vec();
        budget.spend(OPERATIONS_PER_DEGREE * self.len() * Self::OPERATION)?;
        let mut clauses = Vec::new();
        for (holders, weight) in self.holders.iter().zip(column) {
            if semiring.is_zero(weight) {
                continue;
            }
            budget.spend(OPERATIONS_PER_SHARE * holders.len() * Self::OPERATION)?;
            let shares = holders.iter().map(|holder| {
                let candidate = holder.candidate as usize;
                (candidate, semiring.mul(&holder.past, &futures[candidate]))
            });
            clauses.push(self.clause(shares, semiring.zero(), weight));
        }
        Ok(clauses)
    }

    /// A clause that `chosen` does not meet, from a word that its `induced` automaton loses.
    ///
    /// A path that gives the word more weight must leave the chosen candidates somewhere. So the
    /// share of another candidate is the weight of the paths that first leave through it.
    pub(super) fn cut(
        &self,
        word: &[ClassId],
        chosen: &[usize],
        induced: &Wfa<S>,
        budget: &mut Budget,
    ) -> Result<Clause, Error> {
        let semiring = self.semiring();
        let columns = self.suffix_columns(word);
        let required = &columns[0][StateId::START];
        // The vector of `induced` after each prefix of the word.
        let mut vectors = vec![induced.initial().to_vec()];
        for (read, &class) in word.iter().enumerate() {
            vectors.push(induced.step(&vectors[read], class));
        }
        let given = induced.output(&vectors[word.len()]);
        debug_assert!(given != *required, "the word is lost");

        let mut shares = vec![semiring.zero(); self.len()];
        let mut state = StateId::START;
        for (read, column) in columns.iter().enumerate() {
            // The last letter that was read, and the vector before it.
            let last_step = read.checked_sub(1).map(|last| (word[last], &vectors[last]));
            if let Some((class, _)) = last_step {
                state = self.minimal().graph().next(state, class);
            }
            for Holder { candidate, past } in &self.holders[state] {
                let candidate = *candidate as usize;
                let future = self.degree(candidate, column);
                budget.spend(OPERATIONS_PER_DEGREE * Self::OPERATION)?;
                // If even its whole past adds nothing, the costly weight below is not needed.
                if semiring.add(&semiring.mul(past, &future), &given) == given {
                    continue;
                }
                let mut operations = OPERATIONS_PER_PREIMAGE_ENTRY * column.len();
                let entering = match last_step {
                    Some((class, vector)) => {
                        operations += OPERATIONS_PER_DEGREE * vector.len();
                        self.entering_weight(vector, chosen, class, candidate)
                    }
                    None => past.clone(),
                };
                let share = semiring.mul(&entering, &future);
                shares[candidate] = semiring.add(&shares[candidate], &share);
                budget.spend(operations * Self::OPERATION)?;
            }
        }
        let others = shares
            .into_iter()
            .enumerate()
            .filter(|(candidate, _)| !chosen.contains(candidate));
        Ok(self.clause(others, given, required))
    }

    /// The column of each suffix of `word`, from the whole word to the empty one.
    fn suffix_columns(&self, word: &[ClassId]) -> Vec<Vec<S::Elem>> {
        let mut columns = vec![self.final_column()];
        for (length, &class) in word.iter().rev().enumerate() {
            columns.push(self.preimage(&columns[length], class));
        }
        columns.reverse();
        columns
    }

    /// The weight with which `class` leads to `candidate` in U_A, from a vector on the chosen ones.
    fn entering_weight(
        &self,
        vector: &Vector<S::Elem>,
        chosen: &[usize],
        class: ClassId,
        candidate: usize,
    ) -> S::Elem {
        let semiring = self.semiring();
        let preimage = self.preimage(&self.dense_past(candidate), class);
        let terms = vector
            .iter()
            .map(|(source, weight)| semiring.mul(weight, &self.degree(chosen[*source], &preimage)));
        semiring.sum(terms)
    }

    /// The candidates without whose shares the sum stays below `required`. The sum starts at
    /// `given`, and greedily takes each share that leaves it below.
    fn clause(
        &self,
        shares: impl Iterator<Item = (usize, S::Elem)>,
        given: S::Elem,
        required: &S::Elem,
    ) -> Clause {
        let mut clause = set_of(self.len(), []);
        let mut sum = given;
        for (candidate, share) in shares {
            let larger = self.semiring().add(&sum, &share);
            if larger == *required {
                clause.put(candidate);
            } else {
                sum = larger;
            }
        }
        clause
    }
}
