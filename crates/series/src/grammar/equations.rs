//! The sums over all derivations of one span, where empty and unit rules make items depend on each
//! other.
//!
//! The sums are the least solution of a system of polynomial equations. Its strongly connected
//! components are solved one at a time, each after all that it uses. A component with a cycle takes
//! the first of these methods that applies.
//!
//! 1. In an idempotent or locally finite semiring, Kleene's iteration from zero.
//! 2. If no monomial has two of the component's variables, the star of a matrix.
//! 3. If all weights are counts, each sum is the star of one, since it has infinitely many terms.

use itertools::Itertools;
use semiring_core::{Family, Semiring, Star, is_idempotent};
use smallvec::SmallVec;
use wfa_kernel::{Edge, Graph, Meter, StateId};

use super::commute::commute;
use crate::paths::PathSums;
use crate::{Error, metered};

/// How often one variable may change in Kleene's iteration, outside costs. A growing sum passes
/// each element once, and a semiring that is given by its tables has at most this many.
const MAX_CHANGES_PER_VARIABLE: usize = 256;

/// A place in the list of values.
pub(super) type Variable = usize;

/// `weight ⊗ x₁ ⊗ x₂` for up to two variables.
pub(super) struct Monomial<E> {
    pub(super) weight: E,
    pub(super) variables: SmallVec<[Variable; 2]>,
}

/// Equations `x = Σ monomials` for the variables from `first` on. Earlier variables are known.
pub(super) struct System<'a, S: Semiring> {
    pub(super) semiring: &'a S,
    pub(super) first: Variable,
    pub(super) equations: Vec<Vec<Monomial<S::Elem>>>,
}

/// The weights on the two sides of the one unknown in a linear monomial.
struct Coefficients<E> {
    left: E,
    right: E,
}

/// A graph, and the coefficients of each of its edges.
type Matrix<E> = (Graph, Vec<Coefficients<E>>);

impl<S: Star> System<'_, S> {
    /// Appends the value of each variable to those of the earlier ones, and adds their memory to
    /// `held`.
    pub(super) fn solve(
        &self,
        values: &mut Vec<S::Elem>,
        held: &mut usize,
        meter: &mut Meter,
    ) -> Result<(), Error> {
        let s = self.semiring;
        debug_assert_eq!(values.len(), self.first, "earlier variables are known");
        values.resize(self.first + self.equations.len(), s.zero());
        let uses = self.dependency_graph();
        for nodes in uses.components().iter() {
            if let &[node] = nodes
                && uses[node].iter().all(|edge| edge.target != node)
            {
                let variable = self.first + node.index();
                values[variable] = self.evaluate(variable, values, meter)?;
            } else {
                self.solve_cycle(nodes, values, meter)?;
            }
            for node in nodes {
                *held += s.heap_bytes(&values[self.first + node.index()]);
            }
            meter.check(0, *held)?;
        }
        Ok(())
    }

    /// Solves a component that has a cycle, by the first method that applies.
    fn solve_cycle(
        &self,
        nodes: &[StateId],
        values: &mut [S::Elem],
        meter: &mut Meter,
    ) -> Result<(), Error> {
        let s = self.semiring;
        let component = nodes
            .iter()
            .map(|node| self.first + node.index())
            .sorted()
            .collect_vec();
        if is_idempotent(s) || s.family() == Family::LocallyFinite {
            self.iterate(&component, values, meter)
        } else if self.is_linear(&component) {
            self.solve_linear(&component, values, meter)
        } else {
            self.solve_counts(&component, values)
        }
    }

    /// The graph with an edge from each equation to those of the unknowns in it.
    fn dependency_graph(&self) -> Graph {
        let mut uses = Graph::default();
        for equation in &self.equations {
            for monomial in equation {
                for &variable in &monomial.variables {
                    if variable >= self.first {
                        let target = StateId::new(variable - self.first);
                        uses.push(Edge {
                            target,
                            ..Edge::default()
                        });
                    }
                }
            }
            uses.close();
        }
        uses
    }

    fn equation(&self, variable: Variable) -> &[Monomial<S::Elem>] {
        &self.equations[variable - self.first]
    }

    fn monomials(&self, component: &[Variable]) -> impl Iterator<Item = &Monomial<S::Elem>> {
        component
            .iter()
            .flat_map(|&variable| self.equation(variable))
    }

    /// `start` times the values of `variables`, in order.
    fn product(
        &self,
        start: &S::Elem,
        variables: &[Variable],
        values: &[S::Elem],
        meter: &mut Meter,
    ) -> Result<S::Elem, Error> {
        let mut product = start.clone();
        for &variable in variables {
            product = metered::mul(self.semiring, &product, &values[variable], meter)?;
        }
        Ok(product)
    }

    /// The right side of a variable's equation, at `values`.
    fn evaluate(
        &self,
        variable: Variable,
        values: &[S::Elem],
        meter: &mut Meter,
    ) -> Result<S::Elem, Error> {
        let mut sum = self.semiring.zero();
        for monomial in self.equation(variable) {
            let term = self.product(&monomial.weight, &monomial.variables, values, meter)?;
            sum = metered::add(self.semiring, &sum, &term, meter)?;
        }
        Ok(sum)
    }

    /// The right sides of the equations of `component`, at `values`.
    fn evaluate_all(
        &self,
        component: &[Variable],
        values: &[S::Elem],
        meter: &mut Meter,
    ) -> Result<Vec<S::Elem>, Error> {
        component
            .iter()
            .map(|&variable| self.evaluate(variable, values, meter))
            .collect()
    }

    /// Kleene's iteration, which diverges if it has not settled within a bound on the rounds.
    fn iterate(
        &self,
        component: &[Variable],
        values: &mut [S::Elem],
        meter: &mut Meter,
    ) -> Result<(), Error> {
        let rounds = match self.semiring.family() {
            // Among costs, a derivation that repeats an item gains nothing or gains for ever.
            Family::Costs => component.len(),
            _ => component.len() * MAX_CHANGES_PER_VARIABLE,
        };
        for _ in 0..=rounds {
            meter.tick()?;
            let next = self.evaluate_all(component, values, meter)?;
            if component
                .iter()
                .map(|&variable| &values[variable])
                .eq(&next)
            {
                return Ok(());
            }
            for (&variable, value) in component.iter().zip(next) {
                values[variable] = value;
            }
        }
        Err(Error::Diverges)
    }

    /// Whether no monomial has two variables of `component`, which is sorted.
    fn is_linear(&self, component: &[Variable]) -> bool {
        let is_unknown = |variable: &&Variable| component.binary_search(variable).is_ok();
        self.monomials(component)
            .all(|monomial| monomial.variables.iter().filter(is_unknown).count() < 2)
    }

    /// `x = M x ⊕ b` has the solution `M* b`, once each factor on the right of a variable has moved
    /// left.
    fn solve_linear(
        &self,
        component: &[Variable],
        values: &mut [S::Elem],
        meter: &mut Meter,
    ) -> Result<(), Error> {
        let s = self.semiring;
        // The component's own values are still zero, so these are the constant terms.
        let constants = self.evaluate_all(component, values, meter)?;
        let (graph, coefficients) = self.linear_part(component, values, meter)?;
        let on_right = coefficients.iter().map(|sides| &sides.right);
        let on_either_side = coefficients
            .iter()
            .flat_map(|sides| [&sides.left, &sides.right]);
        if !commute(s, on_right, on_either_side.chain(&constants)) {
            return Err(unsolved("has weights on both sides that do not commute"));
        }

        let weights: Vec<S::Elem> = coefficients
            .iter()
            .map(|sides| metered::mul(s, &sides.left, &sides.right, meter))
            .try_collect()?;
        let mut paths = PathSums::new(s, &graph, |at| &weights[at]);
        for (row, &variable) in StateId::all().zip(component) {
            let row_of_star = paths.solve(&[(row, s.one())], meter)?;
            for (column, entry) in &row_of_star {
                let term = metered::mul(s, entry, &constants[*column], meter)?;
                values[variable] = metered::add(s, &values[variable], &term, meter)?;
            }
        }
        Ok(())
    }

    /// The matrix of a linear component: a graph on the places in `component`, with an edge for
    /// each monomial that has an unknown, and the coefficients of each edge.
    fn linear_part(
        &self,
        component: &[Variable],
        values: &[S::Elem],
        meter: &mut Meter,
    ) -> Result<Matrix<S::Elem>, Error> {
        let mut graph = Graph::default();
        let mut coefficients = Vec::new();
        for &variable in component {
            for Monomial { weight, variables } in self.equation(variable) {
                for (position, factor) in variables.iter().enumerate() {
                    let Ok(column) = component.binary_search(factor) else {
                        continue;
                    };
                    graph.push(Edge {
                        target: StateId::new(column),
                        ..Edge::default()
                    });
                    coefficients.push(Coefficients {
                        left: self.product(weight, &variables[..position], values, meter)?,
                        right: self.product(
                            &self.semiring.one(),
                            &variables[position + 1..],
                            values,
                            meter,
                        )?,
                    });
                }
            }
            graph.close();
        }
        Ok((graph, coefficients))
    }

    /// With weights that are all counts, each item of a cycle has infinitely many derivations of
    /// weight one or more. Other numbers can give an irrational sum.
    fn solve_counts(&self, component: &[Variable], values: &mut [S::Elem]) -> Result<(), Error> {
        let s = self.semiring;
        let is_unknown_or_count = |variable: &Variable| {
            component.binary_search(variable).is_ok() || is_count(s, &values[*variable])
        };
        let has_only_counts = self.monomials(component).all(|monomial| {
            is_count(s, &monomial.weight) && monomial.variables.iter().all(is_unknown_or_count)
        });
        if !has_only_counts {
            return Err(unsolved("branches, so its sum may be irrational"));
        }
        let infinity = s.star(&s.one()).ok_or(Error::Diverges)?;
        for &variable in component {
            values[variable] = infinity.clone();
        }
        Ok(())
    }
}

/// Whether `weight` is a positive integer, or the sum of infinitely many ones.
fn is_count<S: Star>(s: &S, weight: &S::Elem) -> bool {
    match s.embed(weight) {
        Some(number) => {
            *number.im() == 0.into() && number.re().is_integer() && *number.re() > 0.into()
        }
        None => s.star(&s.one()).as_ref() == Some(weight),
    }
}

fn unsolved(why: &str) -> Error {
    Error::Invalid(format!(
        "a cycle of rules that read nothing {why}; remove the grammar's empty rules"
    ))
}
