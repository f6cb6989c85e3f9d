use std::ops::Deref;

use semiring_core::Semiring;
use wfa_kernel::{Edge, Graph, Meter};

use crate::storage::{Classes, Outputs};
use crate::{Error, Letter, Limits, StateId, Wfa};

/// A deterministic weighted automaton: crisp transitions, and weights only on final states.
///
/// State 0 is initial, unless there is no state. A missing transition leads to a dead state that is
/// not stored. It dereferences to the same automaton as a [`Wfa`].
///
/// ```
/// # use {semiring_core::Tropical, series::{Dwa, Wfa}};
/// let parity = [(0, "a", 1, 0), (1, "a", 0, 0)];
/// let dwa = Dwa::try_from(Wfa::from_transitions(Tropical, [(0, 0)], parity, [(0, 2), (1, 5)])?)?;
/// let state = dwa.run(&dwa.alphabet().word("aaa")?).unwrap();
/// assert_eq!(*dwa.final_weight(state), 5.into());
/// # Ok::<(), series::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq)]
pub struct Dwa<S: Semiring>(pub(crate) Wfa<S>);

impl<S: Semiring<Elem: Eq>> Eq for Dwa<S> {}

impl<S: Semiring> Dwa<S> {
    /// The state after `letter`, or `None` for the dead state.
    pub fn next(&self, state: impl Into<StateId>, letter: Letter) -> Option<StateId> {
        let state = state.into();
        if state.index() >= self.state_count() || !self.alphabet().contains(letter) {
            return None;
        }
        let next = self.graph.next(state, self.classes.class_of(letter));
        (next != StateId::NONE).then_some(next)
    }

    /// The state after `word`, or `None` for the dead state.
    pub fn run(&self, word: &[Letter]) -> Option<StateId> {
        word.iter()
            .try_fold(self.states().next()?, |state, &letter| {
                self.next(state, letter)
            })
    }

    /// Whether there is an initial state, and every state has a transition on every letter.
    pub fn is_complete(&self) -> bool {
        self.state_count() > 0
            && self.graph.items().len() == self.state_count() * self.classes.len()
    }

    /// The same series with the dead state stored, as the last one, if a transition needs it.
    ///
    /// ```
    /// # use {semiring_core::Boolean, series::Polynomial};
    /// let trie = Polynomial::from_words(Boolean, [("a", true)])?.to_dwa();
    /// assert_eq!((trie.state_count(), trie.complete().state_count()), (2, 3));
    /// # Ok::<(), series::Error>(())
    /// ```
    #[must_use]
    pub fn complete(&self) -> Self {
        if self.is_complete() {
            return self.clone();
        }
        let dead = StateId::new(self.state_count());
        let states = self.states().chain([StateId::NONE]);
        let mut graph = Graph::default();
        for state in states.clone() {
            for class in self.classes.ids() {
                let next = self.graph.next(state, class);
                let target = if next == StateId::NONE { dead } else { next };
                graph.push(Edge { class, target });
            }
            graph.close();
        }
        Self::from_table(
            self.semiring.clone(),
            self.classes.clone(),
            graph,
            self.outputs.select(states),
        )
    }

    /// [`complete`](Self::complete), if a transition for each state and class of letters fits in
    /// the memory.
    ///
    /// # Errors
    ///
    /// [`Error::Limit`] if not, before anything is built.
    pub fn complete_within(&self, limits: &Limits) -> Result<Self, Error> {
        let edges = (self.state_count() + 1).saturating_mul(self.classes.len());
        Meter::new(limits, "adding the dead state")
            .check(0, edges.saturating_mul(size_of::<Edge>()))?;
        Ok(self.complete())
    }

    /// The same series without the states that no accepting path uses. See [`Wfa::trim`].
    #[must_use]
    pub fn trim(&self) -> Self {
        Self(self.0.trim())
    }

    /// The DWA with these tables, which starts in state 0. `graph` must be deterministic, with each
    /// state's edges sorted, as [`explore`](wfa_kernel::explore) makes it.
    ///
    /// # Panics
    ///
    /// Unless there is an output for each state.
    pub fn from_table(
        semiring: S,
        classes: Classes,
        graph: impl Into<std::sync::Arc<Graph>>,
        outputs: Outputs<S::Elem>,
    ) -> Self {
        let initial = if outputs.codes.is_empty() {
            Vec::new()
        } else {
            vec![(StateId::START, semiring.one())]
        };
        Self(Wfa::from_parts(
            semiring,
            classes,
            graph,
            Vec::new(),
            initial,
            outputs,
        ))
    }
}

impl<S: Semiring> Deref for Dwa<S> {
    type Target = Wfa<S>;
    fn deref(&self) -> &Wfa<S> {
        &self.0
    }
}

impl<S: Semiring> From<Dwa<S>> for Wfa<S> {
    fn from(dwa: Dwa<S>) -> Self {
        dwa.0
    }
}

/// Checks the shape, and changes nothing. To find a DWA for any automaton, determinize it.
impl<S: Semiring> TryFrom<Wfa<S>> for Dwa<S> {
    type Error = Error;

    fn try_from(automaton: Wfa<S>) -> Result<Self, Error> {
        let starts = automaton.state_count() == 0
            || automaton.initial == [(StateId::START, automaton.semiring.one())];
        if starts && automaton.is_crisp() && automaton.is_deterministic() {
            return Ok(Self(automaton));
        }
        Err(Error::Invalid(
            "a DWA is deterministic, starts in state 0, and has weights only on final states"
                .into(),
        ))
    }
}
