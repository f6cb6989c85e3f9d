use itertools::Itertools;
use semiring_core::{Exact, Residuated};
use series::storage::Draft;
use series::{Error, Limits, StateId, Wfa};
use wfa_kernel::bits::BitRow;
use wfa_kernel::{Lists, Meter};

use super::Universal;
use super::table::Encodings;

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
        let (table, minimal) = (&self.factorizations.table, self.factorizations.minimal());
        let (meter, mut known) = (&mut Meter::new(limits, "the écorché"), Encodings::new());
        let above = self.upper_covers(meter)?;
        let covers = StateId::all()
            .zip(above.iter())
            .flat_map(|(lower, uppers)| uppers.iter().map(move |&upper| (lower, upper)));
        let below = Lists::group(
            above.len(),
            covers.clone().map(|(lower, upper)| (upper, lower)),
        );
        let (initial, finals): (Vec<_>, Vec<_>) = self
            .iter()
            .map(|f| (f.initial_weight(), f.final_weight()))
            .unzip();

        // A product can vanish, and lead to the least factorization although that was trimmed.
        let lowest = below
            .ids()
            .filter(|&state| below[state].is_empty())
            .collect_vec();
        let least_above = |rows: Vec<u64>| match self.find(&rows) {
            Some(state) => vec![state],
            None => lowest
                .iter()
                .copied()
                .filter(|&state| rows.is_within(&self.states[state.index()]))
                .collect(),
        };

        let mut draft = Draft::new(minimal.semiring().clone(), self.state_count());
        for state in above.ids() {
            let own = |weights: &[S::Elem], neighbours: &[StateId]| {
                let weight = &weights[state];
                neighbours
                    .iter()
                    .all(|&other| weights[other] != *weight)
                    .then(|| weight.clone())
            };
            own(&initial, &below[state])
                .into_iter()
                .for_each(|weight| draft.initial(state, weight));
            own(&finals, &above[state])
                .into_iter()
                .for_each(|weight| draft.accept(state, weight));
            let sources = [state]
                .iter()
                .chain(&above[state])
                .map(|&f| table.decode(&self.states[f.index()]))
                .collect_vec();
            for class in minimal.classes().ids() {
                meter.check(state.index(), draft.bytes())?;
                let moves = sources
                    .iter()
                    .map(|f| table.moves(f, class, &mut known))
                    .collect_vec();
                let closures = moves[0].iter().map(|rows| table.concepts.close(rows));
                for target in closures.flat_map(least_above).unique() {
                    let g = &self.states[target.index()];
                    let Some(weight) = table.transition(&moves[0], g) else {
                        continue;
                    };
                    if moves[1..]
                        .iter()
                        .all(|upper| table.transition(upper, g).as_ref() != Some(&weight))
                    {
                        draft.arc(state, class, target, weight);
                    }
                }
            }
        }
        let covers = covers.collect();
        Ok(Ecorche {
            automaton: draft.build(minimal.classes().clone()),
            covers,
        })
    }

    /// The next larger states of each state. Each is the closure of the state and one more row.
    fn upper_covers(&self, meter: &mut Meter) -> Result<Lists<StateId, StateId>, Error> {
        let (concepts, mut covers) = (&self.factorizations.table.concepts, Lists::default());
        for rows in self.states.rows() {
            let with = |&row: &usize| {
                let mut more = rows.to_vec();
                more.put(row);
                self.find(&concepts.close(&more))
            };
            let mut least: Vec<StateId> = Vec::new();
            for upper in concepts
                .next_rows(rows)
                .iter()
                .filter_map(with)
                .sorted()
                .dedup()
            {
                if least.iter().all(|&lower| {
                    !self.states[lower.index()].is_within(&self.states[upper.index()])
                }) {
                    least.push(upper);
                }
            }
            covers.push_list(least);
            meter.check(covers.len(), covers.bytes())?;
        }
        Ok(covers)
    }
}
