//! The sums over all derivations of one span, where empty and unit rules make items depend on each
//! other.

use itertools::Itertools;
use semiring_core::{Family, Semiring, Star, is_idempotent};
use smallvec::SmallVec;
use wfa_kernel::{ClassId, Edge, Graph, Meter, StateId};

use crate::Error;
use crate::paths::PathSums;

/// `weight ⊗ x₁ ⊗ x₂` for up to two variables.
pub(super) struct Monomial<E> {
    pub(super) weight: E,
    pub(super) variables: SmallVec<[u32; 2]>,
}

/// Whether each of `these` commutes with each of `those`.
pub(super) fn commute<'a, S: Semiring<Elem: 'a>>(
    s: &S,
    these: impl Iterator<Item = &'a S::Elem>,
    those: impl Iterator<Item = &'a S::Elem> + Clone,
) -> bool {
    let mut seen = Vec::new();
    matches!(s.family(), Family::Costs | Family::Numbers)
        || these.filter(|a| !s.is_one(a)).all(|a| {
            let repeats = seen.contains(&a);
            seen.extend((!repeats).then_some(a));
            repeats || those.clone().all(|b| s.mul(a, b) == s.mul(b, a))
        })
}

/// Equations `x = Σ monomials` for the variables from `first` on. Earlier variables are known.
pub(super) struct System<'a, S: Semiring> {
    pub(super) s: &'a S,
    pub(super) first: u32,
    pub(super) rows: Vec<Vec<Monomial<S::Elem>>>,
}

impl<S: Star> System<'_, S> {
    /// Appends the value of each variable, solving one strongly connected component at a time.
    pub(super) fn solve(&self, values: &mut Vec<S::Elem>, meter: &mut Meter) -> Result<(), Error> {
        values.resize(values.len() + self.rows.len(), self.s.zero());
        let mut uses = Graph::default();
        for row in &self.rows {
            let unknown = row
                .iter()
                .flat_map(|m| &m.variables)
                .filter_map(|x| x.checked_sub(self.first));
            uses.push_list(unknown.map(|target| Edge {
                target: target.into(),
                ..Edge::default()
            }));
        }
        for component in uses.components().iter() {
            let cyclic = component.len() > 1
                || uses[component[0]]
                    .iter()
                    .any(|edge| edge.target == component[0]);
            let group = component
                .iter()
                .map(|&row| u32::from(row) + self.first)
                .sorted()
                .collect_vec();
            let is_inside = |x: &&u32| group.binary_search(x).is_ok();
            if !cyclic {
                values[group[0] as usize] = self.value(group[0], values);
            } else if is_idempotent(self.s) || self.s.family() == Family::LocallyFinite {
                self.iterate(&group, values, meter)?;
            } else if self
                .monomials(&group)
                .all(|m| m.variables.iter().filter(is_inside).count() < 2)
            {
                self.solve_linear(&group, values, meter)?;
            } else {
                let endless = self.endless_count(&group, values)?;
                group
                    .iter()
                    .for_each(|&x| values[x as usize] = endless.clone());
            }
        }
        Ok(())
    }

    fn row(&self, x: u32) -> &[Monomial<S::Elem>] {
        &self.rows[(x - self.first) as usize]
    }

    fn monomials(&self, group: &[u32]) -> impl Iterator<Item = &Monomial<S::Elem>> {
        group.iter().flat_map(|&x| self.row(x))
    }

    fn product(&self, start: &S::Elem, variables: &[u32], values: &[S::Elem]) -> S::Elem {
        variables.iter().fold(start.clone(), |product, &x| {
            self.s.mul(&product, &values[x as usize])
        })
    }

    fn value(&self, x: u32, values: &[S::Elem]) -> S::Elem {
        self.s.sum(
            self.row(x)
                .iter()
                .map(|m| self.product(&m.weight, &m.variables, values)),
        )
    }

    /// Kleene's iteration. Among costs, a derivation that repeats an item gains nothing or gains
    /// for ever. In a finite semiring a sum that grows passes each of at most 256 elements once.
    fn iterate(
        &self,
        group: &[u32],
        values: &mut [S::Elem],
        meter: &mut Meter,
    ) -> Result<(), Error> {
        let rounds = group.len()
            * if self.s.family() == Family::Costs {
                1
            } else {
                256
            };
        for _ in 0..=rounds {
            meter.tick()?;
            let next = group.iter().map(|&x| self.value(x, values)).collect_vec();
            if group
                .iter()
                .zip(&next)
                .all(|(&x, value)| values[x as usize] == *value)
            {
                return Ok(());
            }
            group
                .iter()
                .zip(next)
                .for_each(|(&x, value)| values[x as usize] = value);
        }
        Err(Error::Diverges)
    }

    /// `x = M x ⊕ b` has the solution `M* b`, once each factor on the right of a variable has moved
    /// left.
    fn solve_linear(
        &self,
        group: &[u32],
        values: &mut [S::Elem],
        meter: &mut Meter,
    ) -> Result<(), Error> {
        let s = self.s;
        // The group's own values are still zero, so these are the constant terms.
        let constants = group.iter().map(|&x| self.value(x, values)).collect_vec();
        let (mut graph, mut sides) = (Graph::default(), Vec::new());
        for &x in group {
            for Monomial { weight, variables } in self.row(x) {
                let mut places = variables.iter().enumerate();
                if let Some((at, target)) =
                    places.find_map(|(at, y)| Some((at, group.binary_search(y).ok()?)))
                {
                    graph.push(Edge {
                        class: ClassId::default(),
                        target: StateId::new(target),
                    });
                    let right = self.product(&s.one(), &variables[at + 1..], values);
                    sides.push([self.product(weight, &variables[..at], values), right]);
                }
            }
            graph.close();
        }
        if !commute(
            s,
            sides.iter().map(|[_, right]| right),
            sides.iter().flatten().chain(&constants),
        ) {
            return Err(unsolved("has weights on both sides that do not commute"));
        }
        let weights = sides
            .iter()
            .map(|[left, right]| s.mul(left, right))
            .collect_vec();
        let mut paths = PathSums::new(s, &graph, |at| &weights[at]);
        for (&x, row) in group.iter().zip(StateId::all()) {
            let sums = paths.solve(&[(row, s.one())], meter)?;
            values[x as usize] = s.sum(sums.iter().map(|(y, sum)| s.mul(sum, &constants[*y])));
        }
        Ok(())
    }

    /// With weights that are all counts, each item of a cycle has infinitely many derivations of
    /// weight one or more. Other numbers can give an irrational sum.
    fn endless_count(&self, group: &[u32], values: &[S::Elem]) -> Result<S::Elem, Error> {
        let s = self.s;
        let is_count = |a: &S::Elem| match s.embed(a) {
            Some(z) => *z.im() == 0.into() && z.re().is_integer() && *z.re() > 0.into(),
            None => s.star(&s.one()).as_ref() == Some(a),
        };
        let known = |x: &u32| group.binary_search(x).is_ok() || is_count(&values[*x as usize]);
        if self
            .monomials(group)
            .all(|m| is_count(&m.weight) && m.variables.iter().all(known))
        {
            return s.star(&s.one()).ok_or(Error::Diverges);
        }
        Err(unsolved("branches, so its sum may be irrational"))
    }
}

fn unsolved(why: &str) -> Error {
    Error::Invalid(format!(
        "a cycle of rules that read nothing {why}; remove the grammar's empty rules"
    ))
}
