//! The states of U_A, the automata that they induce, and the clauses that a choice of them must
//! meet.

use canonical::{Factorizations, Hankel, Universal};
use itertools::Itertools;
use semiring_core::{Exact, Residuated};
use series::storage::{Draft, Vector};
use series::{Dwa, Error, Wfa};
use wfa_kernel::bits::{BitRow, set_of};
use wfa_kernel::{ClassId, StateId};

use crate::budget::Budget;

pub(crate) struct Candidates<S: Exact> {
    hankel: Hankel<S>,
    /// The left factor of each candidate, as a weight for each state of M_A.
    pasts: Vec<Vector<S::Elem>>,
    /// For each state of M_A, the candidates whose left factor is not zero there.
    holders: Vec<Vec<(u32, S::Elem)>>,
}

impl<S: Residuated + Exact> Candidates<S> {
    /// The steps that one operation on weights counts for.
    const OPERATION: usize = if size_of::<S::Elem>() == 1 { 3 } else { 24 };

    /// Lists U_A, if that is affordable yet.
    pub(super) fn new(series: &Wfa<S>, budget: &mut Budget) -> Result<Option<Self>, Error> {
        let table = |limits: &_| Hankel::new(canonical::minimal(series, limits)?, limits);
        let Some(hankel) = budget.attempt(8 * Budget::STATE, table)? else {
            return Ok(None);
        };
        let (rows, columns) = (hankel.rows().state_count(), hankel.columns().state_count());
        // Each state of U_A takes a pass over the binary table, and there are at least as many as
        // rows.
        let image = hankel.rows().image();
        let shifts = series
            .semiring()
            .shifts(&image)
            .map_or(0, |all| all.take(budget.allowance().isqrt()).count());
        let price = (rows * columns).saturating_mul(shifts * shifts) / 8 + Budget::STATE / 4;
        if price.saturating_mul(rows.max(columns).max(64)) > budget.allowance() {
            return budget.spend(budget.allowance()).map(|()| None);
        }
        budget.spend((rows + columns) * Budget::STATE + price * 64)?;
        let list = |limits: &_| {
            Universal::new(&Factorizations::new(hankel.rows(), limits)?.trim(), limits)
        };
        let Some(universal) = budget.attempt(price, list)? else {
            return Ok(None);
        };
        let (mut pasts, mut holders, mut entries) = (Vec::new(), vec![Vec::new(); rows], 0);
        for (factorization, candidate) in universal.iter().zip(0..) {
            let weights = StateId::all().zip(factorization.weighted_state());
            let past = weights
                .filter(|(_, weight)| !series.semiring().is_zero(weight))
                .collect_vec();
            past.iter()
                .for_each(|(state, weight)| holders[*state].push((candidate, weight.clone())));
            entries += past.len();
            pasts.push(past);
            budget.spend(4 * rows * Self::OPERATION)?;
            budget.reserve(4 * entries * size_of::<(StateId, S::Elem)>())?;
        }
        Ok(Some(Self {
            hankel,
            pasts,
            holders,
        }))
    }

    pub(super) fn len(&self) -> usize {
        self.pasts.len()
    }

    pub(super) fn minimal(&self) -> &Dwa<S> {
        self.hankel.rows()
    }

    /// For each state of M_A, its weight on the empty word.
    pub(super) fn final_column(&self) -> Vec<S::Elem> {
        self.minimal()
            .states()
            .map(|state| self.minimal().final_weight(state).clone())
            .collect()
    }

    /// The column of `σv`, from that of `v`. Likewise it takes a left factor back over a letter.
    pub(super) fn before(&self, column: &[S::Elem], class: ClassId) -> Vec<S::Elem> {
        StateId::up_to(column.len())
            .map(|state| column[self.minimal().graph().next(state, class)].clone())
            .collect()
    }

    /// The greatest weight that keeps a candidate's left factor within `column`.
    fn degree(&self, candidate: usize, column: &[S::Elem]) -> S::Elem {
        let pairs = self.pasts[candidate]
            .iter()
            .map(|(state, weight)| (weight, &column[*state]));
        self.minimal().semiring().inclusion_degree(pairs)
    }

    fn dense_past(&self, candidate: usize) -> Vec<S::Elem> {
        let mut past = vec![self.minimal().semiring().zero(); self.holders.len()];
        self.pasts[candidate]
            .iter()
            .for_each(|(state, weight)| past[*state] = weight.clone());
        past
    }

    /// The part of U_A on the chosen candidates.
    pub(super) fn induced(&self, chosen: &[usize], budget: &mut Budget) -> Result<Wfa<S>, Error> {
        let (classes, finals) = (self.minimal().classes(), self.final_column());
        let mut draft = Draft::new(self.minimal().semiring().clone(), chosen.len());
        for (&candidate, target) in chosen.iter().zip(StateId::all()) {
            let past = self.dense_past(candidate);
            draft.initial(target, past[0].clone());
            draft.accept(target, self.degree(candidate, &finals));
            for class in classes.ids() {
                let column = self.before(&past, class);
                for (&other, source) in chosen.iter().zip(StateId::all()) {
                    draft.arc(source, class, target, self.degree(other, &column));
                }
                budget.spend((past.len() + 4 * chosen.len()) * Self::OPERATION)?;
            }
            budget.reserve(4 * draft.bytes())?;
        }
        Ok(draft.build(classes.clone()))
    }

    /// For each cell of a column, candidates of which one must be chosen to give it its weight.
    pub(super) fn cell_clauses(
        &self,
        column: &[S::Elem],
        budget: &mut Budget,
    ) -> Result<Vec<Vec<u64>>, Error> {
        let s = self.minimal().semiring();
        let futures = (0..self.len())
            .map(|candidate| self.degree(candidate, column))
            .collect_vec();
        budget.spend(8 * self.len() * Self::OPERATION)?;
        let cells = self
            .holders
            .iter()
            .zip(column)
            .filter(|(_, weight)| !s.is_zero(weight));
        let clause = |(holders, weight): (&Vec<(u32, S::Elem)>, _)| {
            let shares = holders
                .iter()
                .map(|(at, past)| (*at as usize, s.mul(past, &futures[*at as usize])));
            budget
                .spend(2 * holders.len() * Self::OPERATION)
                .map(|()| self.needed(shares, s.zero(), weight))
        };
        cells.map(clause).collect()
    }

    /// Candidates through which a path for `word` could first leave the chosen ones, which lose it.
    pub(super) fn cut(
        &self,
        word: &[ClassId],
        chosen: &[usize],
        induced: &Wfa<S>,
        budget: &mut Budget,
    ) -> Result<Vec<u64>, Error> {
        let (s, graph) = (self.minimal().semiring(), self.minimal().graph());
        let mut columns = vec![self.final_column()];
        for &class in word.iter().rev() {
            columns.push(self.before(&columns[columns.len() - 1], class));
        }
        let whole = columns[word.len()][0].clone();
        let reached = word
            .iter()
            .fold(induced.initial().to_vec(), |vector, &class| {
                induced.step(&vector, class)
            });
        let given = induced.output(&reached);

        let mut shares = vec![s.zero(); self.len()];
        let (mut state, mut before) = (StateId::START, Vec::new());
        for (read, column) in columns.iter().rev().enumerate() {
            let last = read.checked_sub(1).map(|at| word[at]);
            state = last.map_or(StateId::START, |class| graph.next(state, class));
            for (candidate, past) in &self.holders[state] {
                let (candidate, future) = (
                    *candidate as usize,
                    self.degree(*candidate as usize, column),
                );
                budget.spend(8 * Self::OPERATION)?;
                if s.add(&s.mul(past, &future), &given) == given {
                    continue;
                }
                let entering = last.map_or(past.clone(), |class| {
                    let column = self.before(&self.dense_past(candidate), class);
                    let via = |(at, weight): &(StateId, _)| {
                        s.mul(weight, &self.degree(chosen[*at], &column))
                    };
                    s.sum(before.iter().map(via))
                });
                shares[candidate] = s.add(&shares[candidate], &s.mul(&entering, &future));
                budget.spend((2 * column.len() + 8 * before.len()) * Self::OPERATION)?;
            }
            before = last.map_or_else(
                || induced.initial().to_vec(),
                |class| induced.step(&before, class),
            );
        }
        let others = shares
            .into_iter()
            .enumerate()
            .filter(|(candidate, _)| !chosen.contains(candidate));
        Ok(self.needed(others, given, &whole))
    }

    /// Candidates without which the sum of `given` and all shares stays below `whole`.
    fn needed(
        &self,
        shares: impl Iterator<Item = (usize, S::Elem)>,
        mut given: S::Elem,
        whole: &S::Elem,
    ) -> Vec<u64> {
        let mut clause = set_of(self.len(), []);
        for (candidate, share) in shares {
            let sum = self.minimal().semiring().add(&given, &share);
            if sum == *whole {
                clause.put(candidate)
            } else {
                given = sum
            }
        }
        clause
    }
}
