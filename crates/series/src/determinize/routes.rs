//! Determinization on the way to M_A, by the kernel's [routes](wfa_kernel::routes).

use std::sync::{Mutex, PoisonError};

use semiring_core::{Exact, is_idempotent};
use wfa_kernel::routes::{self, Nfa, Route};
use wfa_kernel::{Code, Limit, Meter, Palette, Partition};

use crate::storage::Outputs;
use crate::{Dwa, Error, Limits, Wfa};

/// Up to this many subsets, a DWA is not worth minimizing before it is used.
const FEW_SUBSETS: usize = 1 << 16;

impl<S: Exact> Wfa<S> {
    /// Whether the subset construction applies, and is needed.
    fn has_subsets(&self) -> bool {
        is_idempotent(&self.semiring) && self.has_only_final_weights() && !self.is_deterministic()
    }

    /// A DWA with the same series, for a caller that goes on to minimize it.
    ///
    /// If the only weights are final ones and the sum is idempotent, it comes from the first of
    /// `routes` to end, which can be far sooner than the subsets of [`determinize`](Self::determinize)
    /// do. Its states then depend on which route that is. Otherwise, or with no route, it is the
    /// result of `determinize`.
    ///
    /// # Errors
    ///
    /// Those of [`determinize`](Self::determinize).
    pub fn determinize_by(&self, routes: &[Route], limits: &Limits) -> Result<Dwa<S>, Error> {
        if let Ok(dwa) = Dwa::try_from(self.clone()) {
            return Ok(dwa);
        }
        if routes.is_empty() || !self.has_subsets() {
            return self.determinize(limits);
        }
        let automaton = self.trim();
        if automaton.initial.is_empty() {
            return Ok(Dwa(automaton));
        }
        let s = &self.semiring;
        let outputs = automaton.outputs.distinct();
        let initial = automaton.initial_states().map(|(state, _)| state).collect();
        let nfa = Nfa::new(automaton.graph.clone(), initial, outputs.codes);

        let weights: Mutex<Palette<S::Elem, Code>> =
            Mutex::new(outputs.values.into_iter().collect());
        let sum = |terms: &mut dyn Iterator<Item = Code>| {
            let mut weights = weights.lock().unwrap_or_else(PoisonError::into_inner);
            let sum = s.sum(terms.map(|code| weights[code].clone()));
            weights.intern(sum)
        };
        let (graph, finals) = routes::determinize(&nfa, &sum, routes, limits)?;

        let weights = weights.into_inner().unwrap_or_else(PoisonError::into_inner);
        let outputs = Outputs::from_codes(finals, weights.into_values());
        Ok(Dwa::from_table(
            s.clone(),
            automaton.classes.clone(),
            graph,
            outputs,
        ))
    }

    /// The result of [`determinize`](Self::determinize) if that has few states, and otherwise the trim
    /// M_A. Neither depends on which route wins.
    pub(crate) fn small_dwa(&self, limits: &Limits) -> Result<Dwa<S>, Error> {
        if !self.has_subsets() {
            return self.determinize(limits);
        }
        let limits = &limits.started();
        match self.determinize(&limits.clone().with_states(limits.states().min(FEW_SUBSETS))) {
            Err(Error::Limit {
                limit: Limit::States(_) | Limit::Memory(_),
                ..
            }) => {}
            result => return result,
        }
        let dwa = self.determinize_by(&Route::ALL, limits)?;
        let meter = &mut Meter::new(limits, "minimization");
        let partition = Partition::new(&dwa.graph, &dwa.outputs.codes, meter)?;
        let (graph, members) = partition.quotient(&dwa.graph, None, meter)?;
        let outputs = dwa.outputs.select(members).in_order();
        Ok(Dwa::from_table(
            self.semiring.clone(),
            dwa.classes.clone(),
            graph,
            outputs,
        ))
    }
}
