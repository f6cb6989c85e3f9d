//! Which methods run over which semiring.

use std::time::Duration;

use itertools::Itertools;
use semiring_core::{Boolean, Dynamic, Exact, Family, Ordered, Residuated, Semiring};
use series::support::is_idempotent;
use series::{Error, Limit, Limits, Wfa};

use crate::bisimulation::merge_both_ways;
use crate::budget::{Budget, interruption, optional};
use crate::exact::Solve;
use crate::losses::drop_needless;
use crate::portfolio::{Methods, Portfolio};
use crate::standing::Standing;
use crate::weighted::{Bound, Labelled, Primes, has_weight, reduce_by_rank};
use crate::{Proof, Reduction, boolean};

/// The smallest automaton of a series over a c-semiring that can be found within the limits.
///
/// The search always holds a correct automaton and a proven bound, and ends when they meet. Given the
/// resources, they do whenever U_A is finite. At the time limit or the cancel flag it returns what it has.
/// The limits on states and memory only rule out the methods that would exceed them.
///
/// # Complexity
///
/// The problem is PSPACE-hard, so set a time limit. The first steps take `O(n·m)` time and `n²` bits for `n`
/// states and `m` transitions, and settle most automata that come from applications.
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
    reduce_from(automaton, Vec::new(), limits)
}

/// Like [`reduce`], but over any exact semiring, and without the exact search.
///
/// Over a field the result is a smallest automaton. Over ℕ and ℤ the bound is the rank. Elsewhere states are
/// merged by bisimulation, and by the methods for languages if the sum is idempotent.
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
    reduce_general_from(automaton, Vec::new(), limits)
}

/// [`reduce`] if the semiring, chosen at run time, is a c-semiring, and [`reduce_general`] if not. Among
/// costs it also tries the minimal sequential automaton.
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
    let Ok(residuated) = s.residuated() else { return reduce_general_from(automaton, sequential(s), limits) };
    let Reduction { standing, stopped_by } =
        reduce_from(&automaton.map_weights(residuated, Clone::clone), sequential(s), limits);
    Reduction { standing: standing.map(s.clone(), Clone::clone), stopped_by }
}

/// Among costs, the search that starts from the minimal sequential automaton.
fn sequential<S: Exact<Elem = semiring_core::Value> + 'static>(s: &Dynamic) -> Methods<'static, S> {
    let Some(divisible) = s.divisible().ok().filter(|_| s.family() == Family::Costs) else {
        return Vec::new();
    };
    vec![Box::new(Labelled::new(move |best: &Wfa<S>, budget| {
        let costs = best.with_semiring(divisible.clone())?;
        let found = derive(best, budget, |limits| canonical::minimal_sequential(&costs, limits))?;
        found.map(|found| found.with_semiring(best.semiring().clone())).transpose()
    }))]
}

/// Attempts a deterministic automaton. One that is far larger than `best` is unlikely to shrink below it.
fn derive<S: Semiring, T>(
    best: &Wfa<S>,
    budget: &mut Budget,
    construction: impl FnOnce(&Limits) -> Result<T, Error>,
) -> Result<Option<T>, Error> {
    let worthwhile = 2 * best.state_count()..1024 + 16 * best.state_count();
    budget.attempt_within(8 * Budget::STATE, worthwhile, construction)
}

fn reduce_from<'a, S: Residuated + Exact + 'a>(
    automaton: &Wfa<S>,
    mut methods: Methods<'a, S>,
    limits: &Limits,
) -> Reduction<S> {
    let s = automaton.semiring();
    if s.is_join_prime(&s.one()) && is_language(automaton) {
        return reduce_language(automaton, limits);
    }
    methods.push(Box::new(Solve::default()));
    let primes = |weight: &S::Elem| greatest_primes(s, weight);
    let search =
        |standing: &mut _, budget: &mut _| search_idempotent(standing, methods, Some(&primes), budget);
    run(automaton, limits, search, drop_needless)
}

fn reduce_general_from<S: Exact>(
    automaton: &Wfa<S>,
    methods: Methods<'_, S>,
    limits: &Limits,
) -> Reduction<S> {
    let (s, are_costs) = (automaton.semiring(), automaton.semiring().family() == Family::Costs);
    if are_costs && is_language(automaton) {
        return reduce_language(automaton, limits);
    }
    let primes = |weight: &S::Elem| Vec::from_iter((!s.is_zero(weight)).then(|| weight.clone()));
    let search = |standing: &mut Standing<S>, budget: &mut Budget| {
        if !are_costs && optional(has_weight(&standing.best, budget))? == Some(true) {
            standing.offer_bound(1, Proof::Rank);
        }
        if is_idempotent(s) {
            return search_idempotent(standing, methods, are_costs.then_some(&primes), budget);
        }
        merge_both_ways(standing, budget)?;
        optional(reduce_by_rank(standing, budget))?;
        if !standing.is_settled()
            && let Some(Some(minimal)) = optional(minimal(&standing.best, budget))?
        {
            let mut other = Standing::new(minimal);
            merge_both_ways(&mut other, budget)?;
            standing.merge(other);
        }
        Ok(())
    };
    run(automaton, limits, search, |_, _| Ok(()))
}

fn is_language<S: Semiring>(automaton: &Wfa<S>) -> bool {
    automaton.used_weights().all(|weight| automaton.semiring().is_one(weight))
}

/// Weights do not help with a language, if some homomorphism takes the semiring to the Boolean one.
fn reduce_language<S: Semiring>(automaton: &Wfa<S>, limits: &Limits) -> Reduction<S> {
    let search = |standing: &mut _, budget: &mut _| {
        let mut methods = boolean::begin(standing, budget)?;
        methods.push(Box::new(Solve::default()));
        Portfolio::new(methods, budget).finish(standing, budget)
    };
    let polish = |standing: &mut _, budget: &mut Budget| {
        optional(boolean::polish(standing, &mut budget.share(1)))?;
        drop_needless(standing, budget)
    };
    let (s, language) = (automaton.semiring(), automaton.map_weights(Boolean, |_| true));
    let Reduction { standing, stopped_by } = run(&language, limits, search, polish);
    Reduction { standing: standing.map(s.clone(), |_| s.one()), stopped_by }
}

fn minimal<S: Exact>(best: &Wfa<S>, budget: &mut Budget) -> Result<Option<Wfa<S>>, Error> {
    derive(best, budget, |limits| canonical::minimal_trim(best, limits).map(Wfa::from))
}

fn search_idempotent<'a, S: Exact + 'a>(
    standing: &mut Standing<S>,
    mut methods: Methods<'a, S>,
    primes: Option<Primes<'a, S::Elem>>,
    budget: &mut Budget,
) -> Result<(), Error> {
    merge_both_ways(standing, budget)?;
    methods.push(Box::new(Labelled::new(|best: &Wfa<S>, _| Ok(Some(best.clone())))));
    methods.push(Box::new(Labelled::new(minimal)));
    methods.extend(primes.map(|primes| Box::new(Bound::new(primes)) as _));
    Portfolio::new(methods, budget).finish(standing, budget)
}

/// The greatest join-prime weights below `weight`, among itself and the first shifts.
fn greatest_primes<S: Residuated>(s: &S, weight: &S::Elem) -> Vec<S::Elem> {
    const MOST_SHIFTS: usize = 256;
    if s.is_join_prime(weight) {
        return vec![weight.clone()];
    }
    let shifts = s.shifts(std::slice::from_ref(weight)).into_iter().flatten().take(MOST_SHIFTS);
    let primes = shifts.filter(|shift| s.le(shift, weight) && s.is_join_prime(shift)).collect_vec();
    primes.iter().filter(|&a| primes.iter().all(|b| a == b || !s.le(a, b))).cloned().collect()
}

/// Searches, and keeps a little of the time to drop needless transitions from the result.
fn run<S: Semiring>(
    automaton: &Wfa<S>,
    limits: &Limits,
    search: impl FnOnce(&mut Standing<S>, &mut Budget) -> Result<(), Error>,
    polish: impl FnOnce(&mut Standing<S>, &mut Budget) -> Result<(), Error>,
) -> Reduction<S> {
    // Only the largest tables are counted, so the search keeps well clear of the limit.
    let limits = limits.started().with_memory(limits.memory() / 3);
    let (time, mut standing) = (limits.time_left(), Standing::new(automaton.trim()));
    let early = limits.clone().with_time(time - Duration::from_millis(200).min(time / 10)).started();
    let searched = search(&mut standing, &mut Budget::new(&early));
    let mut rest = Budget::new(&limits);
    let polished = rest.spend(0).and_then(|()| polish(&mut standing, &mut rest));
    let stopped_by = [searched, polished].iter().find_map(|result| interruption(result.as_ref().err()?));
    let stopped_by =
        stopped_by.map(|limit| if let Limit::Time(_) = limit { Limit::Time(time) } else { limit });
    Reduction { standing, stopped_by }
}
