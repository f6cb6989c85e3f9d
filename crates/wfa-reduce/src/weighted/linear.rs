//! Over numbers, no automaton has fewer states than the rank of the series.
//!
//! The weights are embedded in the complex numbers. Over that field, Schützenberger's reduction
//! gives an automaton with exactly that many states.

use semiring_core::Exact;
use series::linear::{embedded, least_representation, rank_witness};
use series::{Error, Wfa};
use wfa_kernel::Meter;

use crate::Proof;
use crate::budget::Budget;
use crate::incumbent::Incumbent;

/// Offers the rank as a bound, and an automaton of that size if its weights lie in the semiring, as
/// they do in a field. The witness of the rank is one that can be checked on `input`.
pub(crate) fn reduce_by_rank<S: Exact>(
    input: &Wfa<S>,
    incumbent: &mut Incumbent<S>,
    budget: &mut Budget,
) -> Result<(), Error> {
    let semiring = input.semiring();
    let Some(complex) = embedded(&incumbent.best) else {
        return Ok(());
    };
    let meter = &mut Meter::new(budget.limits(), "the reduction");
    let least = least_representation(&complex, meter)?;
    incumbent.offer_bound(least.state_count(), Proof::Rank);
    let has_weights_in_semiring = least
        .used_weights()
        .all(|weight| semiring.unembed(weight).is_some());
    if has_weights_in_semiring {
        let unembed = |weight: &_| semiring.unembed(weight).unwrap_or_else(|| semiring.zero());
        incumbent.offer(least.map_weights(semiring.clone(), unembed));
    }
    incumbent.rank = Some(rank_witness(&least, input, meter)?.into());
    Ok(())
}
