//! Finds a smallest set of candidates that meets every clause.
//!
//! The method is core-guided MaxSAT, with the resolution rule of Narodytska and Bacchus (2014). A
//! *cost* is a literal that adds one to the size of a solution. At first each candidate is one. The
//! SAT solver is asked for a solution in which no cost holds. If there is none, it gives a *core*:
//! some costs of which one must hold. The lower bound then rises by one, and the core is replaced
//! with costs that count how many more of it hold.
//!
//! The invariant is that the size of a solution is the lower bound plus the number of true costs,
//! when the auxiliary variables are set to make that least. So a solution without costs is a
//! smallest one. A new clause only removes solutions, so the cores that were found stay cores.

use std::cell::RefCell;

use batsat::{Callbacks, Lit, Solver, SolverInterface, SolverOpts, lbool};
use hashbrown::HashSet;
use itertools::Itertools;
use series::Error;
use wfa_kernel::bits::{BitRow, set_of};

use crate::budget::Budget;

// The steps of a `Budget` are about a nanosecond each.
const STEPS_PER_DECISION: usize = 256;
const STEPS_PER_PROPAGATION: usize = 48;
const STEPS_PER_LITERAL: usize = 32;

/// Assuming that a cost does not hold is itself a decision, which a restart repeats. So a call to
/// the solver gets this many decisions for each cost, and [`DECISIONS_PER_CALL`] for the search
/// proper. That is about two milliseconds, after which another method may have a turn.
const DECISIONS_PER_COST: usize = 4;
const DECISIONS_PER_CALL: usize = 8192;

// The solver does not report its memory, so that is estimated. The figure for a variable includes
// the short clauses that define it.
const BYTES_PER_VARIABLE: usize = 256;
const BYTES_PER_LITERAL: usize = 16;

/// Candidates of which one must be chosen, as a row of bits.
pub(super) type Clause = Vec<u64>;

/// Stops the solver at the limits, and after a fixed number of its decisions.
struct DecisionLimit {
    /// A copy of the caller's budget, with the same clock. Decisions are charged here, and not to the
    /// caller, who is charged for propagations and so learns when the time is up.
    budget: RefCell<Budget>,
    step_limit: usize,
}

impl DecisionLimit {
    fn allow(&mut self, decisions: usize) {
        self.step_limit = self.budget.get_mut().spent() + STEPS_PER_DECISION * decisions;
    }
}

impl Callbacks for DecisionLimit {
    fn stop(&self) -> bool {
        let mut budget = self.budget.borrow_mut();
        budget.spend(STEPS_PER_DECISION).is_err() || budget.spent() > self.step_limit
    }
}

pub(super) struct HittingSet {
    solver: Solver<DecisionLimit>,
    /// For each candidate that some clause names, the literal that says that it is chosen.
    is_chosen: Vec<Option<Lit>>,
    costs: Vec<Lit>,
    lower_bound: usize,
    /// The total size of the clauses that were required.
    literal_count: usize,
}

impl HittingSet {
    /// The problem with these first clauses. A later clause may name any candidate.
    pub(super) fn new(
        candidate_count: usize,
        mut clauses: Vec<Clause>,
        budget: &mut Budget,
    ) -> Result<Self, Error> {
        let limit = DecisionLimit {
            budget: RefCell::new(budget.clone()),
            step_limit: 0,
        };
        let mut problem = Self {
            solver: Solver::new(SolverOpts::default(), limit),
            is_chosen: vec![None; candidate_count],
            costs: Vec::new(),
            lower_bound: 0,
            literal_count: 0,
        };
        // Disjoint clauses are cores that the solver need not find. They are picked greedily, the
        // smallest first, which tends to give the most.
        clauses.sort_by_cached_key(|clause| clause.size());
        let mut in_cores = set_of(candidate_count, []);
        for clause in &clauses {
            problem.require(clause, budget)?;
            if !clause.meets(&in_cores) {
                in_cores.unite(clause);
                let core = problem.literals(clause);
                problem.relax(core);
            }
        }
        Ok(problem)
    }

    /// No solution is smaller.
    pub(super) fn lower_bound(&self) -> usize {
        self.lower_bound
    }

    pub(super) fn require(&mut self, clause: &[u64], budget: &mut Budget) -> Result<(), Error> {
        debug_assert!(clause.size() > 0, "an empty clause cannot be hit");
        let mut literals = self.literals(clause);
        self.solver.add_clause_reuse(&mut literals);
        self.literal_count += clause.size();
        budget.spend(STEPS_PER_LITERAL * clause.size())
    }

    /// Solves for a while. Returns a smallest solution, or else may have raised the lower bound.
    pub(super) fn advance(&mut self, budget: &mut Budget) -> Result<Option<Vec<usize>>, Error> {
        let answer = self.solve_without_costs(budget)?;
        if answer == lbool::TRUE {
            let holds = |literal: Lit| self.solver.value_lit(literal) == lbool::TRUE;
            let chosen = self
                .is_chosen
                .iter()
                .positions(|literal| literal.is_some_and(holds));
            return Ok(Some(chosen.collect()));
        }
        if answer == lbool::FALSE {
            let is_in_core = |cost: &Lit| self.solver.unsat_core_contains_var(cost.var());
            let core = self.costs.iter().copied().filter(is_in_core).collect();
            self.relax(core);
        }
        Ok(None)
    }

    /// Returns `lbool::UNDEF` if the solver was stopped.
    fn solve_without_costs(&mut self, budget: &mut Budget) -> Result<lbool, Error> {
        let assuming = DECISIONS_PER_COST * self.costs.len();
        self.solver.cb_mut().allow(assuming + DECISIONS_PER_CALL);
        let assumptions = self.costs.iter().map(|&cost| !cost).collect_vec();
        let earlier_propagations = self.solver.num_propagations();
        let answer = self.solver.solve_limited(&assumptions);

        let propagations = (self.solver.num_propagations() - earlier_propagations) as usize;
        budget.spend(STEPS_PER_PROPAGATION * propagations)?;
        let variables = self.solver.num_vars() as usize;
        budget.reserve(BYTES_PER_VARIABLE * variables + BYTES_PER_LITERAL * self.literal_count)?;
        Ok(answer)
    }

    /// The literals of a clause. A candidate that is named for the first time becomes a cost.
    fn literals(&mut self, clause: &[u64]) -> Vec<Lit> {
        let mut literals = Vec::new();
        for candidate in clause.members() {
            if let Some(literal) = self.is_chosen[candidate] {
                literals.push(literal);
            } else {
                let literal = self.new_literal();
                self.is_chosen[candidate] = Some(literal);
                self.costs.push(literal);
                literals.push(literal);
            }
        }
        literals
    }

    /// Some cost of `core` must hold, and the lower bound pays for that one. The others are counted
    /// in a binary tree, with a new cost at each node where something in both halves holds. If `k`
    /// leaves hold, just `k − 1` nodes are such.
    fn relax(&mut self, core: Vec<Lit>) {
        let members: HashSet<Lit> = core.iter().copied().collect();
        self.costs.retain(|cost| !members.contains(cost));
        self.lower_bound += 1;
        self.solver.add_clause_reuse(&mut core.clone());
        let mut level = core;
        while level.len() > 1 {
            let (pairs, odd_one) = level.as_chunks();
            let mut parents = Vec::new();
            for &[left, right] in pairs {
                parents.push(self.join(left, right));
            }
            parents.extend_from_slice(odd_one);
            level = parents;
        }
    }

    /// Returns a literal for "`left` or `right`", and adds a cost that holds if both do.
    fn join(&mut self, left: Lit, right: Lit) -> Lit {
        let either = self.new_literal();
        let both = self.new_literal();
        for mut clause in [
            vec![!left, either],
            vec![!right, either],
            vec![!either, left, right],
            vec![!left, !right, both],
        ] {
            self.solver.add_clause_reuse(&mut clause);
        }
        self.costs.push(both);
        either
    }

    fn new_literal(&mut self) -> Lit {
        Lit::new(self.solver.new_var_default(), true)
    }
}
