//! Sums over all paths of a weighted graph: the algebraic path problem.
//!
//! For the graph's matrix `M` and a vector `b` of sources, the sums are `b·M*`, which solves
//! `x = b ⊕ x·M`. The strongly connected components are taken in topological order, so every path
//! into a component has been summed when its turn comes. Within a component, an idempotent sum
//! first tries the rounds of Bellman and Ford. Every other case takes Gaussian elimination, with
//! the star in place of division.

use std::collections::{BTreeMap, BTreeSet, BinaryHeap};
use std::fmt;

use semiring_core::{Semiring, Star, is_idempotent};
use wfa_kernel::{Graph, Lists, Meter, StateId};

use crate::storage::{Vector, collect_vector};
use crate::{Error, metered};

/// The nodes of a B-tree are about half full, so an entry takes this many times its own size.
const TREE_OVERHEAD: usize = 2;

/// A solver for the sums over all paths of one weighted graph, from any sources.
///
/// The semiring need not commute: a path's weights are multiplied from its start to its end. The
/// edges need not be sorted, and their classes are ignored. A call takes nearly linear time in the
/// part of the graph that it reaches if that has no cycle, and at worst cubic time in the size of
/// each strongly connected component.
///
/// ```
/// # use {semiring_core::Tropical, series::{Limits, Meter, PathSums, StateId, Wfa}};
/// // Over costs, the sums are the lengths of the shortest paths.
/// let arcs = [(0, "a", 1, 5), (0, "a", 2, 1), (2, "a", 1, 2), (1, "a", 0, 1)];
/// let a = Wfa::from_transitions(Tropical, [(0, 0)], arcs, [(1, 0)])?;
/// let mut paths = PathSums::new(&Tropical, a.graph(), |at| a.edge_weight(at));
/// let distances = paths.solve(a.initial(), &mut Meter::new(&Limits::default(), "distances"))?;
/// assert_eq!(distances[1], (StateId::new(1), 3.into()));
/// # Ok::<(), series::Error>(())
/// ```
pub struct PathSums<'a, S: Semiring, W> {
    semiring: &'a S,
    graph: &'a Graph,
    weight: W,
    /// The strongly connected components. No edge leads to a later one.
    components: Lists<StateId>,
    places: Vec<Place>,
    /// The sum so far for each state. All are zero between calls, so that a call costs only what it
    /// reaches.
    sums: Vec<S::Elem>,
}

/// Where a state lies among the components.
#[derive(Clone, Copy, Default)]
struct Place {
    component: u32,
    /// The state's number within its component.
    local: StateId,
}

/// The edges within one component, as a row of local targets and weights for each state.
type Matrix<E> = Vec<Vec<(StateId, E)>>;

impl<S: Semiring, W> fmt::Debug for PathSums<'_, S, W> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("PathSums")
            .field("semiring", self.semiring)
            .field("states", &self.graph.len())
            .field("components", &self.components.len())
            .finish_non_exhaustive()
    }
}

impl<'a, S: Star, W: Fn(usize) -> &'a S::Elem> PathSums<'a, S, W> {
    /// The solver for `graph`, made in linear time. `weight` gives the weight of the edge at each
    /// place among the graph's [items](Lists::items).
    pub fn new(semiring: &'a S, graph: &'a Graph, weight: W) -> Self {
        let components = graph.components();
        let mut places = vec![Place::default(); graph.len()];
        for component in components.ids() {
            for (local, &state) in StateId::all().zip(&components[component]) {
                places[state] = Place { component, local };
            }
        }
        Self {
            semiring,
            graph,
            weight,
            components,
            places,
            sums: vec![semiring.zero(); graph.len()],
        }
    }

    /// For each state, the sum over the paths to it from `sources` of the source's weight times the
    /// path's. The empty path counts. The sources may come in any order, and repeats add.
    ///
    /// # Errors
    ///
    /// [`Error::Diverges`] if the sources reach cycles that have no sum, with the weights as they
    /// are or with their [absolute values](Star::absolute), and [`Error::Limit`]. After either, the
    /// solver must not be used.
    ///
    /// # Panics
    ///
    /// If a source is not a state of the graph.
    pub fn solve(
        &mut self,
        sources: &[(StateId, S::Elem)],
        meter: &mut Meter,
    ) -> Result<Vector<S::Elem>, Error> {
        let s = self.semiring;
        // The heap gives the last component first, which no other pending one leads to.
        let mut pending = BinaryHeap::new();
        for &(state, ref weight) in sources {
            self.sums[state] = s.add(&self.sums[state], weight);
            pending.push(self.places[state].component);
        }
        let mut reached = Vec::new();
        let mut heap_bytes = 0;
        while let Some(component) = pending.pop() {
            if pending.peek() == Some(&component) {
                // The component is in the heap again, and is solved at its last turn.
                continue;
            }
            meter.check(0, heap_bytes)?;
            self.sum_within(component, meter)?;
            for &state in &self.components[component] {
                let sum = std::mem::replace(&mut self.sums[state], s.zero());
                for (edge, at) in self.graph[state].iter().zip(self.graph.range(state)) {
                    let entered = self.places[edge.target].component;
                    if entered == component {
                        continue;
                    }
                    debug_assert!(entered < component, "no edge leads to a solved component");
                    let known = &mut self.sums[edge.target];
                    if s.is_zero(known) {
                        pending.push(entered);
                    }
                    let term = metered::mul(s, &sum, (self.weight)(at), meter)?;
                    *known = metered::add(s, known, &term, meter)?;
                }
                heap_bytes += s.heap_bytes(&sum);
                reached.push((state, sum));
            }
        }
        Ok(collect_vector(s, reached))
    }

    /// Extends the sums that enter a component by all paths within it.
    fn sum_within(&mut self, component: u32, meter: &mut Meter) -> Result<(), Error> {
        let s = self.semiring;
        let states = &self.components[component];
        if let &[state] = states
            && self.graph[state].iter().all(|edge| edge.target != state)
        {
            return Ok(());
        }
        let matrix: Matrix<S::Elem> = states
            .iter()
            .map(|&state| self.row_within(component, state))
            .collect();
        let mut sums: Vec<S::Elem> = states
            .iter()
            .map(|&state| self.sums[state].clone())
            .collect();
        // Rounds that do not settle have added only weights of paths. With an idempotent sum, it
        // does no harm that the elimination adds them again.
        let has_settled = is_idempotent(s) && bellman_ford(s, &matrix, &mut sums, meter)?;
        if !has_settled {
            check_absolute_convergence(s, &matrix, meter)?;
            eliminate(s, matrix, &mut sums, meter)?;
        }
        for (&state, sum) in states.iter().zip(sums) {
            self.sums[state] = sum;
        }
        Ok(())
    }

    /// The local target and the weight of each edge of `state` that stays in `component`.
    fn row_within(&self, component: u32, state: StateId) -> Vec<(StateId, S::Elem)> {
        let mut row = Vec::new();
        for (edge, at) in self.graph[state].iter().zip(self.graph.range(state)) {
            let target = self.places[edge.target];
            if target.component == component {
                row.push((target.local, (self.weight)(at).clone()));
            }
        }
        row
    }
}

/// Relaxes the edges in rounds, for an idempotent sum. Returns whether the sums settled, as they do
/// unless going round a cycle adds something.
fn bellman_ford<S: Semiring>(
    s: &S,
    matrix: &Matrix<S::Elem>,
    sums: &mut [S::Elem],
    meter: &mut Meter,
) -> Result<bool, Error> {
    let mut is_queued: Vec<bool> = sums.iter().map(|sum| !s.is_zero(sum)).collect();
    let mut next_round: Vec<StateId> = StateId::up_to(sums.len())
        .filter(|&state| is_queued[state])
        .collect();
    for _ in 0..=matrix.len() {
        for state in std::mem::take(&mut next_round) {
            meter.tick()?;
            is_queued[state] = false;
            for &(target, ref weight) in &matrix[state] {
                let sum = s.add(&sums[target], &s.mul(&sums[state], weight));
                if sum != sums[target] {
                    sums[target] = sum;
                    if !is_queued[target] {
                        is_queued[target] = true;
                        next_round.push(target);
                    }
                }
            }
        }
    }
    Ok(next_round.is_empty())
}

/// Fails unless the sums converge with absolute weights. Paths have no order, so a sum that
/// converges only because terms cancel has no value.
fn check_absolute_convergence<S: Star>(
    s: &S,
    matrix: &Matrix<S::Elem>,
    meter: &mut Meter,
) -> Result<(), Error> {
    let absolute: Matrix<S::Elem> = matrix
        .iter()
        .map(|row| {
            row.iter()
                .map(|(target, weight)| (*target, s.absolute(weight)))
                .collect()
        })
        .collect();
    if absolute != *matrix {
        eliminate(s, absolute, &mut vec![s.zero(); matrix.len()], meter)?;
    }
    Ok(())
}

/// The equation of an eliminated state: `x = constant ⊕ Σ x(source) ⊗ weight`, over later states.
struct Equation<E> {
    constant: E,
    entering: Vec<(StateId, E)>,
}

/// Replaces `sums` with `sums · matrix*`, keeping the order of every product.
///
/// Each state in turn is the pivot, and the paths through it become edges between the later states.
/// Back substitution then gives the sums, from the last state to the first.
fn eliminate<S: Star>(
    s: &S,
    matrix: Matrix<S::Elem>,
    sums: &mut [S::Elem],
    meter: &mut Meter,
) -> Result<(), Error> {
    let mut rows: Vec<BTreeMap<StateId, S::Elem>> = matrix
        .into_iter()
        .map(|row| collect_vector(s, row).into_iter().collect())
        .collect();
    let mut predecessors = vec![BTreeSet::new(); rows.len()];
    for (source, row) in StateId::all().zip(&rows) {
        for &target in row.keys() {
            predecessors[target].insert(source);
        }
    }

    let mut equations = Vec::new();
    let mut fill_in_bytes = 0;
    for pivot in StateId::up_to(rows.len()) {
        let mut leaving = std::mem::take(&mut rows[pivot]);
        let loops = match leaving.remove(&pivot) {
            Some(weight) => s.star(&weight).ok_or(Error::Diverges)?,
            None => s.one(),
        };
        let constant = s.mul(&sums[pivot], &loops);
        let mut entering = Vec::new();
        // The earlier predecessors have been eliminated.
        for source in predecessors[pivot].split_off(&(pivot + 1)) {
            if let Some(weight) = rows[source].remove(&pivot) {
                entering.push((source, s.mul(&weight, &loops)));
            }
        }
        for (&target, after) in &leaving {
            sums[target] = s.add(&sums[target], &s.mul(&constant, after));
            for &(source, ref before) in &entering {
                meter.check(0, fill_in_bytes)?;
                let is_new_edge = predecessors[target].insert(source);
                if is_new_edge {
                    fill_in_bytes += TREE_OVERHEAD * size_of::<(StateId, S::Elem)>();
                }
                let known = rows[source].entry(target).or_insert_with(|| s.zero());
                let term = metered::mul(s, before, after, meter)?;
                let sum = metered::add(s, known, &term, meter)?;
                fill_in_bytes += s.heap_bytes(&sum).saturating_sub(s.heap_bytes(known));
                *known = sum;
            }
        }
        equations.push(Equation { constant, entering });
    }

    for (pivot, Equation { constant, entering }) in equations.into_iter().enumerate().rev() {
        let mut sum = constant;
        for (source, weight) in entering {
            let term = metered::mul(s, &sums[source], &weight, meter)?;
            sum = metered::add(s, &sum, &term, meter)?;
        }
        fill_in_bytes += s.heap_bytes(&sum);
        meter.check(0, fill_in_bytes)?;
        sums[pivot] = sum;
    }
    Ok(())
}
