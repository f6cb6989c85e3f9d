//! The public searches, and the time that each keeps for its last steps.

use std::time::Duration;

use semiring_core::{Boolean, Dynamic, Exact, Family, Notation, Residuated, Semiring, Value};
use series::{Error, Limit, Limits, Wfa};

use crate::boolean::{self, LanguageSearch};
use crate::budget::{Budget, interruption, optional};
use crate::incumbent::Incumbent;
use crate::losses::drop_needless;
use crate::residuation::Residuation;
use crate::weighted::Marked;
use crate::{Reduction, Shape, plan, sparse};

/// The smallest automaton of a series over a c-semiring that can be found within the limits.
///
/// The search always holds a correct automaton and a proven bound, and ends when they meet. Given
/// the resources, they do whenever U_A is finite. At the time limit or the cancel flag it returns
/// what it has. The limits on states and memory only rule out the methods that would exceed them.
///
/// # Complexity
///
/// The problem is PSPACE-hard, so set a time limit. Word lists, and most automata from
/// applications, are settled in time that follows the cells of their table that are not zero.
///
/// # Examples
///
/// ```
/// # use {semiring_core::Tropical, series::{Limits, Wfa}};
/// let costs = Wfa::from_words(Tropical, [("ab", 1), ("ac", 2), ("bb", 3), ("bc", 4)])?;
/// let reduction = wfa_reduce::reduce(&costs, &Limits::default());
/// assert_eq!((costs.state_count(), reduction.automaton().state_count()), (7, 3));
/// assert!(reduction.is_proven_minimal());
/// # Ok::<(), series::Error>(())
/// ```
pub fn reduce<S: Residuated + Exact>(automaton: &Wfa<S>, limits: &Limits) -> Reduction<S> {
    let s = automaton.semiring();
    if s.is_join_prime(&s.one()) && is_language(automaton) {
        return reduce_language(automaton, limits);
    }
    let order = &Residuation::of_c_semiring(s);
    let search =
        |incumbent: &mut _, budget: &mut _| plan::search_c_semiring(incumbent, order, budget);
    let polish = |incumbent: &mut _, budget: &mut Budget| {
        // In a product, seldom does one future alone reach a weight of a sum, so thinning would
        // find little.
        if s.factor_units().len() == 1 {
            optional(sparse::thin(incumbent, order, &mut budget.share(1)))?;
        }
        drop_needless(incumbent, budget)
    };
    run(automaton, limits, search, polish)
}

/// Like [`reduce`], but over any exact semiring, and without the exact search.
///
/// Over a field the result is a smallest automaton. Over ℕ and ℤ the bound is the rank. Costs that
/// may be negative get every other method of [`reduce`]. Elsewhere states are merged by
/// bisimulation, and by the methods for languages if the sum is idempotent.
///
/// # Complexity
///
/// Cubic in the states over numbers.
///
/// # Examples
///
/// ```
/// # use {semiring_core::Rational, series::{Limits, Wfa}};
/// let series = Wfa::from_words(Rational, [("ab", 1), ("ac", 2), ("bb", -3), ("bc", -6)])?;
/// let reduction = wfa_reduce::reduce_general(&series, &Limits::default());
/// assert_eq!((reduction.automaton().state_count(), reduction.lower_bound()), (3, 3));
/// # Ok::<(), series::Error>(())
/// ```
pub fn reduce_general<S: Exact>(automaton: &Wfa<S>, limits: &Limits) -> Reduction<S> {
    reduce_without_residuals(automaton, false, limits)
}

/// [`reduce`] if the semiring, chosen at run time, is a c-semiring, and [`reduce_general`] if not.
/// Over `natural` and `natural-inf` it also takes the bound of the support.
///
/// ```
/// # use {semiring_core::{Dynamic, Number}, series::{Limits, Wfa}};
/// let words = [("a", -1), ("b", 2)].map(|(word, cost)| (word, Number::from(cost)));
/// let costs = Wfa::from_words("min-plus".parse::<Dynamic>()?, words)?;
/// let reduction = wfa_reduce::reduce_dynamic(&costs, &Limits::default());
/// assert_eq!((reduction.automaton().state_count(), reduction.lower_bound()), (2, 2));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub fn reduce_dynamic(automaton: &Wfa<Dynamic>, limits: &Limits) -> Reduction<Dynamic> {
    let s = automaton.semiring();
    match s.residuated() {
        Ok(residuated) => reduce(&automaton.map_weights(residuated, Clone::clone), limits)
            .map(s.clone(), Clone::clone),
        Err(_) => reduce_without_residuals(automaton, s.homomorphism("support").is_ok(), limits),
    }
}

/// Like [`reduce`], but among the automata whose only weights are final ones.
///
/// That suits a machine that can report a weight only at the end of a word, such as a scanner or a
/// circuit. The result may have more states than an input with weights on its transitions. The
/// lower bound holds for this [`Shape`] alone, and the certificate says so.
///
/// # Errors
///
/// - [`Error::Infinite`] if the series is found to take infinitely many values, so that it has no
///   such automaton.
/// - [`Error::Limit`] if a limit is reached before the first such automaton is built.
/// - [`Error::Invalid`] if a weight is no sum of join-prime weights. In a chain or a powerset,
///   every weight is.
///
/// # Examples
///
/// ```
/// # use {semiring_core::Tropical, series::{Limits, Wfa}};
/// let costs = Wfa::from_words(Tropical, [("ab", 1), ("ac", 2), ("bb", 3), ("bc", 4)])?;
/// let anywhere = wfa_reduce::reduce(&costs, &Limits::default());
/// let at_the_end = wfa_reduce::reduce_final_weights(&costs, &Limits::default())?;
/// assert_eq!((anywhere.automaton().state_count(), at_the_end.automaton().state_count()), (3, 7));
/// assert!(at_the_end.is_proven_minimal());
/// # Ok::<(), series::Error>(())
/// ```
pub fn reduce_final_weights<S: Residuated + Exact>(
    automaton: &Wfa<S>,
    limits: &Limits,
) -> Result<Reduction<S>, Error> {
    reduce_marked(
        automaton,
        &Residuation::of_c_semiring(automaton.semiring()),
        reduce,
        limits,
    )
}

/// [`reduce_final_weights`] over a semiring that is chosen at run time: a c-semiring, or
/// `min-plus`.
///
/// # Errors
///
/// As for [`reduce_final_weights`], and [`Error::Invalid`] for any other semiring.
///
/// ```
/// # use {semiring_core::{Dynamic, Number}, series::{Limits, Wfa}};
/// let counts = Wfa::from_words("natural".parse::<Dynamic>()?, [("a", Number::from(2))])?;
/// assert!(wfa_reduce::reduce_final_weights_dynamic(&counts, &Limits::default()).is_err());
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub fn reduce_final_weights_dynamic(
    automaton: &Wfa<Dynamic>,
    limits: &Limits,
) -> Result<Reduction<Dynamic>, Error> {
    let s = automaton.semiring();
    if let Ok(residuated) = s.residuated() {
        let reduction =
            reduce_final_weights(&automaton.map_weights(residuated, Clone::clone), limits)?;
        return Ok(reduction.map(s.clone(), Value::clone));
    }
    if s.family() == Family::Costs {
        return reduce_marked(automaton, &Residuation::of_costs(s), reduce_general, limits);
    }
    Err(Error::Invalid(format!(
        "to reduce with final weights only, the semiring must be min-plus or have residuals, as tropical, \
         bottleneck and powerset do; `{}` has none",
        s.name()
    )))
}

/// `unshaped` is the search among all automata, whose bound holds for those with final weights only
/// too.
fn reduce_marked<S: Exact>(
    automaton: &Wfa<S>,
    order: &Residuation<S>,
    unshaped: fn(&Wfa<S>, &Limits) -> Reduction<S>,
    limits: &Limits,
) -> Result<Reduction<S>, Error> {
    let limits = &limits.started();
    let marked = Marked::new(automaton, order, limits)?;
    if marked.has_all_markers {
        let Reduction {
            incumbent,
            stopped_by,
            ..
        } = reduce_language(&marked.language, limits);
        return Ok(Reduction {
            incumbent: marked.decode(&incumbent),
            shape: Shape::FinalWeights,
            stopped_by,
        });
    }
    let language = reduce_language(
        &marked.language,
        &limits.clone().with_time(limits.time_left() / 2),
    );
    let mut incumbent = marked.decode(&language.incumbent);
    let other = unshaped(automaton, limits);
    incumbent.offer_fooling(other.incumbent.fooling);
    incumbent.offer_bound(other.incumbent.bound, other.incumbent.proof);
    Ok(Reduction {
        incumbent,
        shape: Shape::FinalWeights,
        stopped_by: other.stopped_by.or(language.stopped_by),
    })
}

/// `has_support` says that no sum or product of weights other than zero is zero.
fn reduce_without_residuals<S: Exact>(
    automaton: &Wfa<S>,
    has_support: bool,
    limits: &Limits,
) -> Reduction<S> {
    let s = automaton.semiring();
    if s.family() != Family::Costs {
        let search = |incumbent: &mut _, budget: &mut _| {
            plan::search_unordered(incumbent, has_support, budget)
        };
        return run(automaton, limits, search, |_, _| Ok(()));
    }
    if is_language(automaton) {
        return reduce_language(automaton, limits);
    }
    let order = &Residuation::of_costs(s);
    let search = |incumbent: &mut _, budget: &mut _| plan::search_costs(incumbent, order, budget);
    run(automaton, limits, search, |incumbent, budget| {
        sparse::thin(incumbent, order, budget)
    })
}

fn is_language<S: Semiring>(automaton: &Wfa<S>) -> bool {
    automaton
        .used_weights()
        .all(|weight| automaton.semiring().is_one(weight))
}

/// Weights do not help with a language, if some homomorphism takes the semiring to the Boolean one.
fn reduce_language<S: Semiring>(automaton: &Wfa<S>, limits: &Limits) -> Reduction<S> {
    let search = |incumbent: &mut Incumbent<Boolean>, budget: &mut _| {
        let mut search = LanguageSearch::new(incumbent.best.clone());
        let searched = search.finish(budget);
        *incumbent = search.incumbent;
        searched
    };
    let polish = |incumbent: &mut _, budget: &mut Budget| {
        optional(boolean::polish(incumbent, &mut budget.share(1)))?;
        optional(sparse::thin(
            incumbent,
            &Residuation::of_c_semiring(&Boolean),
            &mut budget.share(1),
        ))?;
        drop_needless(incumbent, budget)
    };
    let s = automaton.semiring();
    run(
        &automaton.map_weights(Boolean, |_| true),
        limits,
        search,
        polish,
    )
    .map(s.clone(), |_| s.one())
}

/// Searches, and keeps a little of the time to drop needless transitions from the result.
fn run<S: Semiring>(
    automaton: &Wfa<S>,
    limits: &Limits,
    search: impl FnOnce(&mut Incumbent<S>, &mut Budget) -> Result<(), Error>,
    polish: impl FnOnce(&mut Incumbent<S>, &mut Budget) -> Result<(), Error>,
) -> Reduction<S> {
    // Only the largest tables are counted, so the search keeps well clear of the limit.
    let limits = limits.started().with_memory(limits.memory() / 3);
    let (time, mut incumbent) = (limits.time_left(), Incumbent::new(automaton.trim()));
    let early = limits
        .clone()
        .with_time(time - Duration::from_millis(200).min(time / 10))
        .started();
    let searched = search(&mut incumbent, &mut Budget::new(&early));
    let mut rest = Budget::new(&limits);
    let polished = rest
        .spend(0)
        .and_then(|()| polish(&mut incumbent, &mut rest));
    let stopped_by = [searched, polished]
        .iter()
        .find_map(|result| interruption(result.as_ref().err()?));
    let stopped_by = stopped_by.map(|limit| {
        if let Limit::Time(_) = limit {
            Limit::Time(time)
        } else {
            limit
        }
    });
    Reduction {
        incumbent,
        shape: Shape::Any,
        stopped_by,
    }
}
