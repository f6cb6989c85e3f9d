//! M_A, the minimal deterministic automaton: determinize, and merge the states with one future.
//!
//! In a DWA, two states have one future just if they have the same final weight, and each letter
//! leads them to states with one future. [`Partition`] finds the coarsest partition of that kind,
//! whose blocks are the left quotients of the series (Myhill and Nerode).

use semiring_core::Exact;
use series::{Dwa, Error, Limits, Wfa};
use wfa_kernel::routes::Route;
use wfa_kernel::{Meter, Partition};

/// M_A: the complete DWA of the series with the fewest states, one for each left quotient `u⁻¹A`.
///
/// States are numbered breadth-first, with letters in order, so equal series give equal automata.
/// Where the subsets explode, several [`Route`]s take turns on the threads of the pool. After
/// [`Wfa::determinize_by`], it takes `O(m log n)` time, or linear time if there is no cycle.
///
/// # Errors
///
/// [`Error::Infinite`] with a proof that M_A is infinite, or [`Error::Limit`].
///
/// ```
/// # use {semiring_core::Tropical, series::{Limits, Wfa}};
/// let costs = Wfa::from_words(Tropical, [("ab", 3), ("bb", 3)])?;
/// assert_eq!(canonical::minimal(&costs, &Limits::default())?.state_count(), 4);
/// # Ok::<(), series::Error>(())
/// ```
pub fn minimal<S: Exact>(series: &Wfa<S>, limits: &Limits) -> Result<Dwa<S>, Error> {
    minimize(series, &Route::ALL, DeadState::Kept, limits)
}

/// [`minimal`] by one route alone, to measure that route or to check it against the others. The
/// result is the same.
///
/// # Errors
///
/// Those of [`minimal`].
pub fn minimal_by<S: Exact>(
    series: &Wfa<S>,
    route: Route,
    limits: &Limits,
) -> Result<Dwa<S>, Error> {
    minimize(series, &[route], DeadState::Kept, limits)
}

/// [`minimal`] without the dead state, so the zero series has no state at all.
///
/// # Errors
///
/// Those of [`minimal`].
///
/// ```
/// # use {canonical::*, semiring_core::Boolean, series::{Limits, Polynomial, Wfa}};
/// # let limits = Limits::default();
/// let ab = Wfa::from_words(Boolean, [("ab", true)])?;
/// assert_eq!(minimal_trim(&ab, &limits)?.state_count(), 3);
/// # Ok::<(), series::Error>(())
/// ```
pub fn minimal_trim<S: Exact>(series: &Wfa<S>, limits: &Limits) -> Result<Dwa<S>, Error> {
    minimize(series, &Route::ALL, DeadState::Dropped, limits)
}

/// What becomes of the state whose future is zero.
enum DeadState {
    Kept,
    Dropped,
}

fn minimize<S: Exact>(
    series: &Wfa<S>,
    routes: &[Route],
    dead_state: DeadState,
    limits: &Limits,
) -> Result<Dwa<S>, Error> {
    let limits = &limits.started();
    let dwa = series.determinize_by(routes, limits)?;
    let meter = &mut Meter::new(limits, "minimization");
    // The partition compares codes, so equal weights must have one code.
    let outputs = dwa.outputs().distinct();
    let partition = Partition::new(dwa.graph(), outputs.codes(), meter)?;
    let classes_to_complete = match dead_state {
        DeadState::Kept => Some(series.classes().len()),
        DeadState::Dropped => None,
    };
    let (graph, outputs) = if partition.keeps(dwa.graph(), classes_to_complete) {
        (dwa.graph().clone(), outputs)
    } else {
        let (graph, members) = partition.quotient(dwa.graph(), classes_to_complete, meter)?;
        (graph.into(), outputs.select(members))
    };
    meter.check(graph.len(), 0)?;
    Ok(Dwa::from_table(
        dwa.semiring().clone(),
        dwa.classes().clone(),
        graph,
        outputs.in_order(),
    ))
}
