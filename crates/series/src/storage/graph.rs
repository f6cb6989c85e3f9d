use super::Lists;

/// Stands for no state, or no class.
pub const NONE: u32 = u32::MAX;

/// A transition on a class of letters, without its source and weight.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Edge {
    /// The class of letters.
    pub class: u32,
    /// The state that it leads to.
    pub target: u32,
}

/// The edges of each state. In an automaton they are sorted, with no repeats.
pub type Graph = Lists<Edge>;

impl Graph {
    /// Every edge with its source, in the order of [`items`](Self::items).
    pub fn edges(&self) -> impl Iterator<Item = (u32, Edge)> + Clone {
        self.iter()
            .zip(0..)
            .flat_map(|(edges, source)| edges.iter().map(move |&edge| (source, edge)))
    }

    /// Where the edges of `state` on `class` lie among [`items`](Self::items).
    #[inline]
    pub fn range_on(&self, state: u32, class: u32) -> std::ops::Range<usize> {
        let (start, edges) = (self.range(state).start, &self[state]);
        let first = edges.partition_point(|edge| edge.class < class);
        start + first
            ..start
                + first
                + edges[first..]
                    .iter()
                    .take_while(|edge| edge.class == class)
                    .count()
    }

    /// The target of `state` on `class` in a deterministic graph. [`NONE`] is the dead state.
    #[inline]
    pub fn next(&self, state: u32, class: u32) -> u32 {
        if state == NONE {
            return NONE;
        }
        let edges = &self[state];
        match edges.get(class as usize) {
            Some(edge) if edge.class == class => edge.target,
            _ => edges
                .binary_search_by_key(&class, |edge| edge.class)
                .map_or(NONE, |at| edges[at].target),
        }
    }

    /// The graph with every edge turned round. Each state's edges are sorted by target only.
    pub fn reversed(&self) -> Self {
        Self::group(
            self.len(),
            self.edges().map(|(source, edge)| {
                (
                    edge.target,
                    Edge {
                        target: source,
                        ..edge
                    },
                )
            }),
        )
    }

    /// Which states a path leads to from `seeds`.
    pub fn reachable(&self, seeds: impl IntoIterator<Item = u32>) -> Vec<bool> {
        let mut seen = vec![false; self.len()];
        let mut visit = |state: &u32| !std::mem::replace(&mut seen[*state as usize], true);
        let mut pending: Vec<u32> = seeds.into_iter().filter(&mut visit).collect();
        // Breadth first, so that the processor can fetch the next states' edges while it waits for
        // these.
        let mut done = 0;
        while let Some(&state) = pending.get(done) {
            done += 1;
            pending.extend(
                self[state]
                    .iter()
                    .map(|edge| edge.target)
                    .filter(&mut visit),
            );
        }
        seen
    }

    /// The states with every edge leading to a later one, or `None` if there is a cycle.
    pub fn topological_order(&self) -> Option<Vec<u32>> {
        if self.edges().all(|(source, edge)| source < edge.target) {
            return Some((0..self.len() as u32).collect());
        }
        let mut waiting = vec![0_u32; self.len()];
        self.items()
            .iter()
            .for_each(|edge| waiting[edge.target as usize] += 1);
        let mut order: Vec<u32> = (0..self.len() as u32)
            .filter(|&state| waiting[state as usize] == 0)
            .collect();
        let mut done = 0;
        while let Some(&state) = order.get(done) {
            done += 1;
            for edge in &self[state] {
                waiting[edge.target as usize] -= 1;
                if waiting[edge.target as usize] == 0 {
                    order.push(edge.target);
                }
            }
        }
        (order.len() == self.len()).then_some(order)
    }

    /// The strongly connected components, by Tarjan's method. No edge leads to a later one.
    pub fn components(&self) -> Lists<u32> {
        let mut components = Lists::default();
        // 0 until visited, and NONE once placed in a component.
        let mut low = vec![0; self.len()];
        let mut open: Vec<u32> = Vec::new();
        let mut calls: Vec<(u32, usize, std::slice::Iter<'_, Edge>)> = Vec::new();
        for root in 0..self.len() as u32 {
            let mut entering = (low[root as usize] == 0).then_some(root);
            loop {
                if let Some(state) = entering.take() {
                    calls.push((state, open.len(), self[state].iter()));
                    open.push(state);
                    low[state as usize] = open.len() as u32;
                }
                let Some((state, depth, edges)) = calls.last_mut() else {
                    break;
                };
                match edges.as_slice().first() {
                    Some(edge) if low[edge.target as usize] == 0 => entering = Some(edge.target),
                    Some(edge) => {
                        low[*state as usize] = low[*state as usize].min(low[edge.target as usize]);
                        edges.next();
                    }
                    None => {
                        if low[*state as usize] as usize == *depth + 1 {
                            components.push_list(
                                open.drain(*depth..)
                                    .inspect(|&done| low[done as usize] = NONE),
                            );
                        }
                        calls.pop();
                    }
                }
            }
        }
        components
    }
}
