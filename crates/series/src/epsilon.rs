use semiring_core::Star;
use wfa_kernel::{ClassId, Code, Edge, Graph, Meter};

use crate::builder::check_weight;
use crate::paths::PathSums;
use crate::storage::{Draft, collect_vector};
use crate::{Error, Limits, StateId, Wfa};

impl<S: Star> Wfa<S> {
    /// An automaton on the same states whose series is that of this one with `epsilons` added:
    /// transitions `(source, target, weight)` that read the empty word.
    ///
    /// Each state takes over the transitions and final weights that its empty paths lead to, so
    /// there may be `n` times as many. Cycles that no accepting path uses are ignored.
    ///
    /// # Errors
    ///
    /// [`Error::Diverges`] if the sum over some empty cycles does, [`Error::Invalid`] for a state
    /// or weight that does not exist, and [`Error::Limit`].
    ///
    /// ```
    /// # use {semiring_core::{Number, Rational}, series::{Limits, Wfa}};
    /// let a = Wfa::from_words(Rational, [("a", 1)])?;
    /// let looped = a.absorb_epsilons([(0.into(), 0.into(), "1/2".parse()?)], &Limits::default())?;
    /// assert_eq!(looped.eval("a")?, 2.into());
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn absorb_epsilons(
        &self,
        epsilons: impl IntoIterator<Item = (StateId, StateId, S::Elem)>,
        limits: &Limits,
    ) -> Result<Self, Error> {
        let (s, states) = (&self.semiring, self.state_count());
        let mut empty = Vec::new();
        for (source, target, weight) in epsilons {
            check_weight(s, &weight)?;
            if source.max(target).index() >= states {
                return Err(Error::Invalid(format!(
                    "there is no state {}",
                    source.max(target)
                )));
            }
            empty.push(((source, target), weight));
        }
        let mut empty = collect_vector(s, empty);
        if empty.is_empty() {
            return Ok(self.clone());
        }
        let as_edge = |&((source, target), _): &((StateId, StateId), S::Elem)| {
            (
                source,
                Edge {
                    class: ClassId::default(),
                    target,
                },
            )
        };
        let whole = Graph::group(states, self.graph.edges().chain(empty.iter().map(as_edge)));
        let reached = whole.reachable(self.initial.iter().map(|entry| entry.0));
        let live = whole.reversed().reachable(self.outputs.states());
        empty.retain(|&((source, target), _)| reached[source] && live[target]);

        let graph = Graph::group(states, empty.iter().map(as_edge));
        let mut closure = PathSums::new(s, &graph, |at| &empty[at].1);
        let mut meter = Meter::new(limits, "removing empty transitions");
        let mut draft = Draft::new(s.clone(), states);
        self.initial
            .iter()
            .for_each(|(state, weight)| draft.initial(*state, weight.clone()));
        // A state that only empty transitions enter needs no transitions now, and its closure can
        // be large.
        let mut entered = vec![false; states];
        let targets = self.graph.items().iter().map(|edge| edge.target);
        targets
            .chain(self.initial.iter().map(|entry| entry.0))
            .for_each(|state| entered[state] = true);
        for source in self.states().filter(|&state| entered[state]) {
            for (via, before) in closure.solve(&[(source, s.one())], &mut meter)? {
                meter.check(0, 3 * draft.bytes())?;
                self.arcs(via).for_each(|(class, target, weight)| {
                    draft.arc(source, class, target, s.mul(&before, weight))
                });
                if self.outputs.codes[via] != Code::ZERO {
                    draft.accept(source, s.mul(&before, &self.outputs[via]));
                }
            }
        }
        Ok(draft.build(self.classes.clone()))
    }
}
