//! Sums over all paths of a weighted graph.

use std::collections::{BTreeMap, BTreeSet, BinaryHeap};

use semiring_core::{Semiring, Star, is_idempotent};
use wfa_kernel::{Graph, Lists, Meter, StateId};

use crate::Error;
use crate::storage::{Vector, collect_vector};

/// Solves `x = b ⊕ x·M` for the graph `M`, one strongly connected component at a time.
pub struct PathSums<'a, S: Semiring, W> {
    semiring: &'a S,
    graph: &'a Graph,
    weight: W,
    components: Lists<StateId>,
    /// Each state's component, and its place there.
    places: Vec<(u32, StateId)>,
    /// Zero between calls, so that a call costs only what it reaches.
    sums: Vec<S::Elem>,
}

/// The edges within one component.
type Rows<E> = Vec<Vector<E>>;

impl<'a, S: Star, W: Fn(usize) -> &'a S::Elem> PathSums<'a, S, W> {
    /// `weight` gives the weight of the edge at each place among the graph's items.
    pub fn new(semiring: &'a S, graph: &'a Graph, weight: W) -> Self {
        let components = graph.components();
        let mut places = vec![(0, StateId::START); graph.len()];
        for (states, component) in components.iter().zip(0..) {
            states
                .iter()
                .zip(StateId::all())
                .for_each(|(&state, place)| places[state] = (component, place));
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
    /// path's.
    ///
    /// # Errors
    ///
    /// [`Error::Diverges`] or [`Error::Limit`], after which the solver must not be used.
    pub fn solve(
        &mut self,
        sources: &[(StateId, S::Elem)],
        meter: &mut Meter,
    ) -> Result<Vector<S::Elem>, Error> {
        let s = self.semiring;
        let (mut pending, mut reached) = (BinaryHeap::new(), Vec::new());
        for (state, weight) in sources {
            self.sums[*state] = s.add(&self.sums[*state], weight);
            pending.push(self.places[*state].0);
        }
        while let Some(component) = pending.pop() {
            if pending.peek() == Some(&component) {
                continue;
            }
            meter.tick()?;
            self.close(component, meter)?;
            for &state in &self.components[component] {
                let sum = std::mem::replace(&mut self.sums[state], s.zero());
                for (edge, at) in self.graph[state].iter().zip(self.graph.range(state)) {
                    let (next, known) = (self.places[edge.target].0, &mut self.sums[edge.target]);
                    if next != component {
                        pending.extend(s.is_zero(known).then_some(next));
                        *known = s.add(known, &s.mul(&sum, (self.weight)(at)));
                    }
                }
                reached.push((state, sum));
            }
        }
        Ok(collect_vector(s, reached))
    }

    /// Extends the sums that enter a component by all paths within it.
    fn close(&mut self, component: u32, meter: &mut Meter) -> Result<(), Error> {
        let (s, states) = (self.semiring, &self.components[component]);
        if let &[state] = states
            && self.graph[state].iter().all(|edge| edge.target != state)
        {
            return Ok(());
        }
        let inner = |&state: &StateId| {
            let edges = self.graph[state].iter().zip(self.graph.range(state));
            let edges = edges.map(|(edge, at)| (self.places[edge.target], at));
            edges
                .filter(|(to, _)| to.0 == component)
                .map(|(to, at)| (to.1, (self.weight)(at).clone()))
                .collect()
        };
        let rows: Rows<S::Elem> = states.iter().map(inner).collect();
        let mut sums: Vec<S::Elem> = states
            .iter()
            .map(|&state| self.sums[state].clone())
            .collect();
        if !(is_idempotent(s) && relax(s, &rows, &mut sums, meter)?) {
            let absolute =
                |row: &Vector<S::Elem>| row.iter().map(|(to, w)| (*to, s.absolute(w))).collect();
            let bounds: Rows<S::Elem> = rows.iter().map(absolute).collect();
            if bounds != rows {
                eliminate(s, bounds, &mut vec![s.zero(); sums.len()], meter)?;
            }
            eliminate(s, rows, &mut sums, meter)?;
        }
        states
            .iter()
            .zip(sums)
            .for_each(|(&state, sum)| self.sums[state] = sum);
        Ok(())
    }
}

/// Bellman and Ford's rounds, for an idempotent sum. Says whether they settled, as they do unless
/// going round a cycle adds something.
fn relax<S: Semiring>(
    s: &S,
    rows: &Rows<S::Elem>,
    sums: &mut [S::Elem],
    meter: &mut Meter,
) -> Result<bool, Error> {
    let mut queued: Vec<bool> = sums.iter().map(|sum| !s.is_zero(sum)).collect();
    let mut changed: Vec<usize> = (0..sums.len()).filter(|&state| queued[state]).collect();
    for _ in 0..=rows.len() {
        for state in std::mem::take(&mut changed) {
            meter.tick()?;
            queued[state] = false;
            for (target, weight) in &rows[state] {
                let target = target.index();
                let sum = s.add(&sums[target], &s.mul(&sums[state], weight));
                if sum != sums[target] {
                    sums[target] = sum;
                    changed
                        .extend((!std::mem::replace(&mut queued[target], true)).then_some(target));
                }
            }
        }
    }
    Ok(changed.is_empty())
}

/// Gaussian elimination with the star in place of division, keeping the order of every product.
fn eliminate<S: Star>(
    s: &S,
    rows: Rows<S::Elem>,
    sums: &mut [S::Elem],
    meter: &mut Meter,
) -> Result<(), Error> {
    let mut rows: Vec<BTreeMap<StateId, S::Elem>> = rows
        .into_iter()
        .map(|row| collect_vector(s, row).into_iter().collect())
        .collect();
    let mut sources: Vec<BTreeSet<StateId>> = vec![BTreeSet::new(); rows.len()];
    for (row, source) in rows.iter().zip(StateId::all()) {
        row.keys()
            .for_each(|&target| _ = sources[target].insert(source));
    }
    let (mut equations, mut entries) = (Vec::new(), 0);
    for pivot in StateId::up_to(rows.len()) {
        let mut row = std::mem::take(&mut rows[pivot]);
        let cycles = row
            .remove(&pivot)
            .map_or(Some(s.one()), |weight| s.star(&weight))
            .ok_or(Error::Diverges)?;
        let mut entering = Vec::new();
        for source in sources[pivot].split_off(&(pivot + 1)) {
            entering.extend(
                rows[source]
                    .remove(&pivot)
                    .map(|weight| (source, s.mul(&weight, &cycles))),
            );
        }
        let own = s.mul(&sums[pivot], &cycles);
        for (&target, weight) in &row {
            sums[target] = s.add(&sums[target], &s.mul(&own, weight));
            for (source, into) in &entering {
                meter.check(0, entries * 2 * size_of::<(StateId, S::Elem)>())?;
                entries += usize::from(sources[target].insert(*source));
                let known = rows[*source].entry(target).or_insert_with(|| s.zero());
                *known = s.add(known, &s.mul(into, weight));
            }
        }
        equations.push((own, entering));
    }
    for (pivot, (own, entering)) in equations.into_iter().enumerate().rev() {
        sums[pivot] = entering.iter().fold(own, |sum, (source, into)| {
            s.add(&sum, &s.mul(&sums[*source], into))
        });
    }
    Ok(())
}
