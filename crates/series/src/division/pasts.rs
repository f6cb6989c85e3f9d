//! The weighted states to which a series leads a DWA.
//!
//! A *weighted state* gives a weight to each state `q` of the DWA. That of a series `X` is the sum
//! of `X(u)` over the words `u` that lead to `q`. This is a shortest-distance problem on the
//! product of the two automata. No weight is above one, so cycles add nothing and every sum exists.

use itertools::Itertools;
use semiring_core::Residuated;
use wfa_kernel::{Meter, StateId};

use super::cycles::Cycles;
use crate::pairs::{MissingArc, Pairs};
use crate::storage::{Vector, collect_vector};
use crate::{Error, Wfa};

/// For each state `p` of `x`, the weighted state `q ↦ Σ {Past(p)(u) : u leads dwa to q}`.
///
/// `Past(p)(u)` is the weight with which the word `u` leads `x` to `p`. `dwa` must be deterministic
/// with only final weights, as a [`Dwa`](crate::Dwa) is, and the two automata must be
/// [aligned](Wfa::aligned). The words that `dwa` cannot read lead to its dead state,
/// [`StateId::NONE`], which comes last in a vector.
///
/// # Errors
///
/// [`Error::Limit`]. Each pair of states that a word leads to counts as a state.
///
/// ```
/// # use {semiring_core::Tropical, series::{Limits, Meter, Polynomial, StateId, Wfa}};
/// let dwa = Polynomial::from_words(Tropical, [("a", 0)])?.to_dwa();
/// let x = Wfa::from_transitions(Tropical, [(0, 0)], [(0, "a", 0, 2)], [(0, 0)])?;
/// let (dwa, x) = dwa.aligned(&x)?;
/// let pasts = series::weighted_pasts(&dwa, &x, &mut Meter::new(&Limits::default(), "pasts"))?;
/// // The cheapest word that leaves the DWA is `aa`.
/// assert_eq!(pasts[0], [(0.into(), 0.into()), (1.into(), 2.into()), (StateId::NONE, 4.into())]);
/// # Ok::<(), series::Error>(())
/// ```
pub fn weighted_pasts<S: Residuated>(
    dwa: &Wfa<S>,
    x: &Wfa<S>,
    meter: &mut Meter,
) -> Result<Vec<Vector<S::Elem>>, Error> {
    let starts = x.initial_states().map(|(state, _)| (dwa.start(), state));
    let pairs = Pairs::explore(dwa, x, starts, MissingArc::EntersDeadState, meter)?;
    let start_weights = x.initial_states().map(|(_, weight)| weight.clone());
    let sources = StateId::all().zip(start_weights).collect_vec();

    let mut pasts = vec![Vec::new(); x.state_count()];
    for (pair, sum) in Cycles::absorbed(x.semiring()).forward(&pairs, &sources, None, meter)? {
        let (in_dwa, in_x) = pairs.states_of(pair);
        pasts[in_x].push((in_dwa, sum));
    }
    for past in &mut pasts {
        past.sort_unstable_by_key(|&(state, _)| state);
    }
    Ok(pasts)
}

/// The weighted state `q ↦ Σ {X(u) : u leads dwa to q}`, under the conditions of
/// [`weighted_pasts`].
pub(crate) fn weighted_state<S: Residuated>(
    dwa: &Wfa<S>,
    x: &Wfa<S>,
    meter: &mut Meter,
) -> Result<Vector<S::Elem>, Error> {
    let s = x.semiring();
    let pasts = weighted_pasts(dwa, x, meter)?;
    let mut terms = Vec::new();
    for (in_x, output) in x.final_states() {
        for (in_dwa, weight) in &pasts[in_x] {
            terms.push((*in_dwa, s.mul(weight, output)));
        }
    }
    Ok(collect_vector(s, terms))
}
