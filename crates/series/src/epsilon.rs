use semiring_core::Star;

use crate::builder::check_weight;
use crate::storage::{Draft, Edge, Graph};
use crate::support::{Meter, PathSums, collect_vector};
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
            empty.push(((source.0, target.0), weight));
        }
        let mut empty = collect_vector(s, empty);
        if empty.is_empty() {
            return Ok(self.clone());
        }
        let as_edge =
            |&((source, target), _): &((u32, u32), S::Elem)| (source, Edge { class: 0, target });
        let whole = Graph::group(states, self.graph.edges().chain(empty.iter().map(as_edge)));
        let reached = whole.reachable(self.initial.iter().map(|entry| entry.0));
        let live = whole.reversed().reachable(self.outputs.states());
        empty.retain(|&((source, target), _)| reached[source as usize] && live[target as usize]);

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
            .for_each(|state| entered[state as usize] = true);
        for source in (0..states as u32).filter(|&state| entered[state as usize]) {
            for (via, before) in closure.from(&[(source, s.one())], &mut meter)? {
                meter.check(0, 3 * draft.bytes())?;
                self.arcs(via).for_each(|(class, target, weight)| {
                    draft.arc(source, class, target, s.mul(&before, weight))
                });
                if self.outputs.codes[via as usize] != 0 {
                    draft.accept(source, s.mul(&before, &self.outputs[via]));
                }
            }
        }
        Ok(draft.build(self.classes.clone()))
    }
}
