//! Sums over all paths of a weighted graph.

use std::collections::{BTreeMap, BTreeSet, BinaryHeap};

use semiring_core::{Semiring, Star};

use crate::Error;
use crate::limits::Meter;
use crate::storage::{Graph, Lists};
use crate::vector::{Vector, collect_vector, is_idempotent};

/// Solves `x = b ⊕ x·M` for the graph `M`, one strongly connected component at a time.
pub struct PathSums<'a, S: Semiring, W> {
    semiring: &'a S,
    graph: &'a Graph,
    weight: W,
    components: Lists<u32>,
    /// Each state's component, and its place there.
    places: Vec<(u32, u32)>,
    /// Zero between calls, so that a call costs only what it reaches.
    sums: Vec<S::Elem>,
}

/// The edges within one component.
type Rows<E> = Vec<Vector<E>>;

impl<'a, S: Star, W: Fn(usize) -> &'a S::Elem> PathSums<'a, S, W> {
    /// `weight` gives the weight of the edge at each place among the graph's items.
    pub fn new(semiring: &'a S, graph: &'a Graph, weight: W) -> Self {
        let components = graph.components();
        let mut places = vec![(0, 0); graph.len()];
        for (states, component) in components.iter().zip(0..) {
            states
                .iter()
                .zip(0..)
                .for_each(|(&state, place)| places[state as usize] = (component, place));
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
    pub fn from(
        &mut self,
        sources: &[(u32, S::Elem)],
        meter: &mut Meter,
    ) -> Result<Vector<S::Elem>, Error> {
        let s = self.semiring;
        let (mut pending, mut reached) = (BinaryHeap::new(), Vec::new());
        for (state, weight) in sources {
            self.sums[*state as usize] = s.add(&self.sums[*state as usize], weight);
            pending.push(self.places[*state as usize].0);
        }
        while let Some(component) = pending.pop() {
            if pending.peek() == Some(&component) {
                continue;
            }
            meter.tick()?;
            self.close(component, meter)?;
            for &state in &self.components[component] {
                let sum = std::mem::replace(&mut self.sums[state as usize], s.zero());
                for (edge, at) in self.graph[state].iter().zip(self.graph.range(state)) {
                    let (next, known) = (
                        self.places[edge.target as usize].0,
                        &mut self.sums[edge.target as usize],
                    );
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
        let inner = |&state: &u32| {
            let edges = self.graph[state].iter().zip(self.graph.range(state));
            let edges = edges.map(|(edge, at)| (self.places[edge.target as usize], at));
            edges
                .filter(|(to, _)| to.0 == component)
                .map(|(to, at)| (to.1, (self.weight)(at).clone()))
                .collect()
        };
        let rows: Rows<S::Elem> = states.iter().map(inner).collect();
        let mut sums: Vec<S::Elem> = states
            .iter()
            .map(|&state| self.sums[state as usize].clone())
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
            .for_each(|(&state, sum)| self.sums[state as usize] = sum);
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
                let target = *target as usize;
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
    let mut rows: Vec<BTreeMap<u32, S::Elem>> = rows
        .into_iter()
        .map(|row| collect_vector(s, row).into_iter().collect())
        .collect();
    let mut sources: Vec<BTreeSet<u32>> = vec![BTreeSet::new(); rows.len()];
    for (row, source) in rows.iter().zip(0..) {
        row.keys()
            .for_each(|&target| _ = sources[target as usize].insert(source));
    }
    let (mut equations, mut entries) = (Vec::new(), 0);
    for pivot in 0..rows.len() as u32 {
        let mut row = std::mem::take(&mut rows[pivot as usize]);
        let cycles = row
            .remove(&pivot)
            .map_or(Some(s.one()), |weight| s.star(&weight))
            .ok_or(Error::Diverges)?;
        let mut entering = Vec::new();
        for source in sources[pivot as usize].split_off(&(pivot + 1)) {
            entering.extend(
                rows[source as usize]
                    .remove(&pivot)
                    .map(|weight| (source, s.mul(&weight, &cycles))),
            );
        }
        let own = s.mul(&sums[pivot as usize], &cycles);
        for (&target, weight) in &row {
            sums[target as usize] = s.add(&sums[target as usize], &s.mul(&own, weight));
            for (source, into) in &entering {
                meter.check(0, entries * 2 * size_of::<(u32, S::Elem)>())?;
                entries += usize::from(sources[target as usize].insert(*source));
                let known = rows[*source as usize]
                    .entry(target)
                    .or_insert_with(|| s.zero());
                *known = s.add(known, &s.mul(into, weight));
            }
        }
        equations.push((own, entering));
    }
    for (pivot, (own, entering)) in equations.into_iter().enumerate().rev() {
        sums[pivot] = entering.iter().fold(own, |sum, (source, into)| {
            s.add(&sum, &s.mul(&sums[*source as usize], into))
        });
    }
    Ok(())
}
