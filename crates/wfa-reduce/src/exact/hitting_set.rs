//! A smallest set that meets every clause, by core-guided search on a SAT solver.

use std::cell::RefCell;

use batsat::{Callbacks, Lit, Solver, SolverInterface, SolverOpts, lbool};
use itertools::Itertools;
use series::Error;
use wfa_kernel::bits::{BitRow, set_of};

use crate::budget::Budget;

/// Stops the solver at the limits, and after a fixed number of its decisions.
struct Leash {
    budget: RefCell<Budget>,
    end: usize,
}

impl Callbacks for Leash {
    fn stop(&self) -> bool {
        let mut budget = self.budget.borrow_mut();
        budget.spend(HittingSet::DECISION).is_err() || budget.spent() > self.end
    }
}

pub(crate) struct HittingSet {
    solver: Solver<Leash>,
    /// The variable of each candidate that some clause names.
    chosen: Vec<Option<Lit>>,
    /// The size of a solution is `bound` and the number of these that hold.
    costs: Vec<Lit>,
    bound: usize,
    literals: usize,
}

impl HittingSet {
    const DECISION: usize = 256;
    const PROPAGATION: usize = 48;

    /// The problem with these sets of candidates as its first clauses. A later clause may name any
    /// candidate.
    pub(super) fn new(
        candidates: usize,
        mut clauses: Vec<Vec<u64>>,
        budget: &mut Budget,
    ) -> Result<Self, Error> {
        let solver = Solver::new(
            SolverOpts::default(),
            Leash {
                budget: budget.clone().into(),
                end: 0,
            },
        );
        let mut problem = Self {
            solver,
            chosen: vec![None; candidates],
            costs: Vec::new(),
            bound: 0,
            literals: 0,
        };
        // Disjoint clauses are cores that the solver need not find.
        let mut used = set_of(candidates, []);
        clauses.sort_by_cached_key(|clause| clause.size());
        for clause in &clauses {
            problem.require(clause, budget)?;
            if !clause.meets(&used) {
                used.unite(clause);
                problem.relax(
                    clause
                        .members()
                        .filter_map(|member| problem.chosen[member])
                        .collect(),
                );
            }
        }
        Ok(problem)
    }

    /// No solution is smaller.
    pub(super) fn bound(&self) -> usize {
        self.bound
    }

    /// Adds a clause, which is not empty.
    pub(super) fn require(&mut self, clause: &[u64], budget: &mut Budget) -> Result<(), Error> {
        let mut variable = |member: usize| {
            *self.chosen[member].get_or_insert_with(|| {
                *self
                    .costs
                    .push_mut(Lit::new(self.solver.new_var_default(), true))
            })
        };
        let mut literals = clause.members().map(&mut variable).collect();
        self.solver.add_clause_reuse(&mut literals);
        self.literals += clause.size();
        budget.spend(32 * clause.size())
    }

    /// Solves for a while. Returns a smallest solution, or else may have raised the bound.
    pub(super) fn advance(&mut self, budget: &mut Budget) -> Result<Option<Vec<usize>>, Error> {
        let (propagations, leash) = (self.solver.num_propagations(), self.solver.cb_mut());
        leash.end =
            leash.budget.get_mut().spent() + 4 * self.costs.len() * Self::DECISION + (1 << 21);
        let free: Vec<Lit> = self.costs.iter().map(|&cost| !cost).collect();
        let answer = self.solver.solve_limited(&free);
        budget
            .spend(Self::PROPAGATION * (self.solver.num_propagations() - propagations) as usize)?;
        budget.reserve(256 * self.solver.num_vars() as usize + 16 * self.literals)?;
        if answer == lbool::FALSE {
            let in_core = |cost: &Lit| self.solver.unsat_core_contains_var(cost.var());
            self.relax(self.costs.iter().copied().filter(in_core).collect());
        }
        let holds = |chosen: &Option<Lit>| {
            chosen.is_some_and(|chosen| self.solver.value_lit(chosen) == lbool::TRUE)
        };
        Ok((answer == lbool::TRUE).then(|| self.chosen.iter().positions(holds).collect()))
    }

    /// Some cost of `core` must hold. The bound pays for one. The others are counted in a tree,
    /// with a new cost at each node where both halves hold (the resolution rule of Narodytska and
    /// Bacchus).
    fn relax(&mut self, core: Vec<Lit>) {
        let members: hashbrown::HashSet<Lit> = core.iter().copied().collect();
        self.costs.retain(|cost| !members.contains(cost));
        self.bound += 1;
        let mut level = core;
        self.solver.add_clause_reuse(&mut level.clone());
        while level.len() > 1 {
            let mut pair = |pair: &[Lit]| {
                let &[a, b] = pair else { return pair[0] };
                let [either, both] =
                    [(); 2].map(|()| Lit::new(self.solver.new_var_default(), true));
                for mut clause in [
                    vec![!a, either],
                    vec![!b, either],
                    vec![!either, a, b],
                    vec![!a, !b, both],
                ] {
                    self.solver.add_clause_reuse(&mut clause);
                }
                self.costs.push(both);
                either
            };
            level = level.chunks(2).map(&mut pair).collect();
        }
    }
}
