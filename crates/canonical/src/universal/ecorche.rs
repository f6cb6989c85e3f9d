//! The écorché of U_A (Lombardy and Sakarovitch), carried over to weights.
//!
//! The states form a lattice, in which a state's *upper covers* are the next larger ones. Going up,
//! initial weights and the weights of entering transitions grow, while final weights and the
//! weights of leaving transitions shrink. So a weight that a cover has too, on the side where
//! weights are smaller, follows from that cover's, and is left out.
//!
//! A transition that is kept leads to the least target with its weight. Those targets are closures
//! in the table, so no pass over all pairs of states is needed.

use itertools::Itertools;
use semiring_core::{Exact, Residuated};
use series::storage::Draft;
use series::{Error, Limits, StateId, Wfa};
use wfa_kernel::bits::BitRow;
use wfa_kernel::{Lists, Meter};

use super::automaton::Universal;
use super::table::Encodings;
use super::transitions::Transitions;

/// The écorché of U_A: its lattice, and only those weights that the lattice does not imply.
///
/// Read each pair of [`covers`](Self::covers) as a transition on the empty word with the weight
/// one. Then the paths that spell a letter give back all of U_A.
///
/// ```
/// # use {semiring_core::Boolean, series::{Limits, Wfa}};
/// let limits = Limits::default();
/// let ecorche = canonical::universal(&Wfa::from_words(Boolean, [("ab", true)])?, &limits)?.ecorche(&limits)?;
/// let steps = ecorche.covers().iter().map(|&(lower, upper)| (lower, upper, true));
/// assert!(ecorche.automaton().absorb_epsilons(steps, &limits)?.eval("ab")?);
/// # Ok::<(), series::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Ecorche<S: Exact> {
    automaton: Wfa<S>,
    covers: Vec<(StateId, StateId)>,
}

impl<S: Exact> Ecorche<S> {
    /// The maximal transitions and the initial and final weights, on the states of U_A. Without the
    /// covers, it need not have the series of U_A.
    pub fn automaton(&self) -> &Wfa<S> {
        &self.automaton
    }

    /// The sorted pairs of states in which the second has the next larger left factor.
    pub fn covers(&self) -> &[(StateId, StateId)] {
        &self.covers
    }
}

impl<S: Residuated + Exact> Universal<S> {
    /// The écorché, in time polynomial in the table for each state.
    ///
    /// # Errors
    ///
    /// [`Error::Limit`].
    ///
    /// ```
    /// # use {canonical::*, semiring_core::Boolean, series::{Limits, Polynomial, Wfa}};
    /// # let limits = Limits::default();
    /// let ab = Wfa::from_words(Boolean, [("ab", true)])?;
    /// // Three factorizations lie side by side between the least and the greatest.
    /// assert_eq!(universal(&ab, &limits)?.ecorche(&limits)?.covers().len(), 6);
    /// # Ok::<(), series::Error>(())
    /// ```
    pub fn ecorche(&self, limits: &Limits) -> Result<Ecorche<S>, Error> {
        let minimal = self.factorizations().minimal();
        let meter = &mut Meter::new(limits, "the écorché");
        let lattice = Lattice::new(self, meter)?;
        let initial = self
            .iter()
            .map(|state| state.initial_weight())
            .collect_vec();
        let finals = self.iter().map(|state| state.final_weight()).collect_vec();

        let mut draft = Draft::new(minimal.semiring().clone(), self.state_count());
        let mut encodings = Encodings::new();
        for state in StateId::up_to(self.state_count()) {
            if lattice.lower_covers[state]
                .iter()
                .all(|&lower| initial[lower] != initial[state])
            {
                draft.initial(state, initial[state].clone());
            }
            if lattice.upper_covers[state]
                .iter()
                .all(|&upper| finals[upper] != finals[state])
            {
                draft.accept(state, finals[state].clone());
            }
            lattice.add_maximal_transitions(state, &mut draft, &mut encodings, meter)?;
        }
        Ok(Ecorche {
            covers: cover_pairs(&lattice.upper_covers).collect(),
            automaton: draft.build(minimal.classes().clone()),
        })
    }
}

/// The order of U_A's states.
struct Lattice<'a, S: Exact> {
    universal: &'a Universal<S>,
    upper_covers: Lists<StateId, StateId>,
    lower_covers: Lists<StateId, StateId>,
    /// The states with nothing below them. There can be several if the least one was trimmed.
    minimal_states: Vec<StateId>,
}

impl<'a, S: Residuated + Exact> Lattice<'a, S> {
    fn new(universal: &'a Universal<S>, meter: &mut Meter) -> Result<Self, Error> {
        let mut upper_covers = Lists::default();
        for state in StateId::up_to(universal.state_count()) {
            upper_covers.push_list(upper_covers_of(universal, state));
            meter.check(upper_covers.len(), upper_covers.bytes())?;
        }
        let downwards = cover_pairs(&upper_covers).map(|(lower, upper)| (upper, lower));
        let lower_covers = Lists::group(upper_covers.len(), downwards);
        let minimal_states = lower_covers
            .ids()
            .filter(|&state| lower_covers[state].is_empty())
            .collect();
        Ok(Self {
            universal,
            upper_covers,
            lower_covers,
            minimal_states,
        })
    }

    /// Adds the transitions of `state` whose weight neither a larger source nor a smaller target
    /// has.
    fn add_maximal_transitions(
        &self,
        state: StateId,
        draft: &mut Draft<S>,
        encodings: &mut Encodings<S::Elem>,
        meter: &mut Meter,
    ) -> Result<(), Error> {
        let table = &self.universal.factorizations().table;
        let decode = |state: StateId| table.decode(self.universal.extent(state));
        let source = decode(state);
        let larger_sources = self.upper_covers[state]
            .iter()
            .map(|&upper| decode(upper))
            .collect_vec();
        for class in table.minimal().classes().ids() {
            meter.check(state.index(), draft.bytes())?;
            let own = Transitions::new(table, &source, class, encodings);
            let from_above = larger_sources
                .iter()
                .map(|larger| Transitions::new(table, larger, class, encodings))
                .collect_vec();
            let targets = own
                .least_targets()
                .flat_map(|extent| self.least_states_above(&extent));
            for target in targets.unique() {
                let extent = self.universal.extent(target);
                let Some(weight) = own.weight_to(extent) else {
                    continue;
                };
                let is_implied = from_above
                    .iter()
                    .any(|larger| larger.weight_to(extent).as_ref() == Some(&weight));
                if !is_implied {
                    draft.arc(state, class, target, weight);
                }
            }
        }
        Ok(())
    }

    /// The state with this extent, or if that was trimmed, the minimal states above it. A product
    /// of weights can vanish, and so lead to the least factorization although that was trimmed.
    fn least_states_above(&self, extent: &[u64]) -> Vec<StateId> {
        if let Some(state) = self.universal.state_with(extent) {
            return vec![state];
        }
        let states = self.minimal_states.iter().copied();
        states
            .filter(|&state| extent.is_within(self.universal.extent(state)))
            .collect()
    }
}

/// The next larger states, in order. Each is the closure of the state's extent and one more row.
fn upper_covers_of<S: Residuated + Exact>(
    universal: &Universal<S>,
    state: StateId,
) -> Vec<StateId> {
    let concepts = &universal.factorizations().table.concepts;
    let extent = universal.extent(state);
    let closure_with = |row: usize| {
        let mut rows = extent.to_vec();
        rows.put(row);
        universal.state_with(&concepts.close(&rows))
    };
    let candidates = concepts
        .next_rows(extent)
        .into_iter()
        .filter_map(closure_with);

    // A smaller state has a smaller number, so each candidate comes after the covers below it.
    let mut covers = Vec::new();
    for candidate in candidates.sorted().dedup() {
        debug_assert!(candidate > state, "the numbering extends the order");
        let is_below = |&cover: &StateId| {
            universal
                .extent(cover)
                .is_within(universal.extent(candidate))
        };
        if !covers.iter().any(is_below) {
            covers.push(candidate);
        }
    }
    covers
}

/// Each state with each of its upper covers, in order.
fn cover_pairs(
    upper_covers: &Lists<StateId, StateId>,
) -> impl Iterator<Item = (StateId, StateId)> + Clone {
    let lists = StateId::all().zip(upper_covers.iter());
    lists.flat_map(|(lower, uppers)| uppers.iter().map(move |&upper| (lower, upper)))
}
