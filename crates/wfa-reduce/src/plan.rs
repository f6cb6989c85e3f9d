//! Which methods run over which semiring, and in what order.
//!
//! The more laws a semiring has, the more methods are sound over it. Where it has an order, they
//! join a [`Portfolio`] in up to three stages, from the cheapest to the costliest: those on the
//! sparse table, those on dense tables, and the exact search with the images. A language has its
//! own plan, in [`boolean`](crate::boolean).

use semiring_core::{Exact, Family, Residuated, is_idempotent};
use series::{Error, Wfa};

use crate::bisimulation::merge_both_ways;
use crate::budget::{Budget, optional};
use crate::exact::ExactSearch;
use crate::incumbent::Incumbent;
use crate::portfolio::{Methods, Portfolio, Stage};
use crate::residuation::Residuation;
use crate::weighted::{
    End, Image, Images, Labelled, MOST_SHORT_WORDS, ShortWords, has_weight, push_and_merge, pushed,
    reduce_by_factors, reduce_by_rank, thresholds,
};
use crate::{Proof, sparse};

/// M_A is always tried up to this many times the states of the best automaton, since that costs
/// about as much as a pass over the automaton.
const GROWTH_ALWAYS_TRIED: usize = 2;
/// An M_A with more than this many times those states is unlikely to shrink below them.
const MOST_GROWTH: usize = 16;
/// It may have this many states more, since so few are cheap however small the automaton is.
const SPARE_STATES: usize = 1024;

/// Whether a lower bound for the support of a series holds for the series.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Support {
    /// It does, because no sum or product of weights other than zero is zero.
    GivesBound,
    Unknown,
}

/// Every method. A product of semirings is reduced factor by factor.
pub(crate) fn search_c_semiring<S: Residuated + Exact>(
    incumbent: &mut Incumbent<S>,
    order: &Residuation<S>,
    budget: &mut Budget,
) -> Result<(), Error> {
    let portfolio = || {
        let mut stages = stages_with_order(order);
        stages.push(Box::new(|incumbent, _| Ok(exact_methods(incumbent, order))));
        Portfolio::new(stages)
    };
    let units = order.semiring.factor_units();
    // If the factors do not fit in the memory together, the whole may still.
    if units.len() > 1
        && optional(reduce_by_factors(&units, portfolio, incumbent, budget))?.is_some()
    {
        return Ok(());
    }
    portfolio().finish(incumbent, budget)
}

/// For costs that are no c-semiring, since they may be negative.
pub(crate) fn search_costs<S: Exact>(
    incumbent: &mut Incumbent<S>,
    order: &Residuation<S>,
    budget: &mut Budget,
) -> Result<(), Error> {
    Portfolio::new(stages_with_order(order)).finish(incumbent, budget)
}

/// The stages that serve every commutative and idempotent semiring.
fn stages_with_order<S: Exact>(order: &Residuation<S>) -> Vec<Stage<'_, S>> {
    let on_the_sparse_table = |incumbent: &mut Incumbent<S>, budget: &mut Budget| {
        push_and_merge(incumbent, order, budget)?;
        Ok(sparse::methods(order, incumbent.states()))
    };
    let on_dense_tables =
        |incumbent: &mut Incumbent<S>, _: &mut Budget| Ok(dense_methods(incumbent, order));
    vec![Box::new(on_the_sparse_table), Box::new(on_dense_tables)]
}

fn dense_methods<'a, S: Exact>(
    incumbent: &Incumbent<S>,
    order: &'a Residuation<S>,
) -> Methods<'a, S> {
    let mut methods: Methods<'a, S> = Vec::new();
    if incumbent.bound < MOST_SHORT_WORDS {
        methods.push(Box::new(ShortWords::new(order)));
    }
    if order.semiring.family() == Family::Costs {
        methods.push(Box::new(Images::new(vec![Image::Support])));
    }
    // What the methods for languages can merge depends on where the weights lie, so they start from
    // three automata: with the weights pushed to each end, and M_A.
    for end in [End::Start, End::Finish] {
        let origin =
            move |best: &Wfa<S>, budget: &mut Budget| pushed(best, end, order, budget).map(Some);
        methods.push(Box::new(Labelled::new(origin)));
    }
    methods.push(Box::new(Labelled::new(minimal)));
    methods
}

/// The exact search, and the searches for the bounds of the thresholds.
fn exact_methods<'a, S: Residuated + Exact>(
    incumbent: &Incumbent<S>,
    order: &'a Residuation<S>,
) -> Methods<'a, S> {
    let mut methods: Methods<'a, S> = vec![Box::new(ExactSearch::default())];
    let mut images = thresholds(&incumbent.best, order);
    // Among costs the support has a method of its own. Elsewhere the lowest threshold comes nearest
    // to the support, and gets one instead.
    if order.semiring.family() != Family::Costs && !images.is_empty() {
        let lowest = images.remove(0);
        methods.push(Box::new(Images::new(vec![lowest])));
    }
    methods.push(Box::new(Images::new(images)));
    methods
}

/// For any semiring.
pub(crate) fn search_unordered<S: Exact>(
    incumbent: &mut Incumbent<S>,
    support: Support,
    budget: &mut Budget,
) -> Result<(), Error> {
    if optional(has_weight(&incumbent.best, budget))? == Some(true) {
        incumbent.offer_bound(1, Proof::Rank);
    }
    let input = incumbent.best.clone();
    merge_both_ways(incumbent, budget)?;
    let mut methods: Methods<'_, S> = Vec::new();
    if is_idempotent(incumbent.best.semiring()) {
        let unchanged = |best: &Wfa<S>, _: &mut Budget| Ok(Some(best.clone()));
        methods.push(Box::new(Labelled::new(unchanged)));
        methods.push(Box::new(Labelled::new(minimal)));
    } else {
        optional(reduce_by_rank(&input, incumbent, budget))?;
        if !incumbent.is_settled() {
            offer_merged_minimal(incumbent, budget)?;
        }
    }
    if support == Support::GivesBound {
        methods.push(Box::new(Images::new(vec![Image::Support])));
    }
    Portfolio::new(vec![Box::new(|_, _| Ok(methods))]).finish(incumbent, budget)
}

/// Offers M_A after merging by bisimulation, if M_A is affordable at the first try.
fn offer_merged_minimal<S: Exact>(
    incumbent: &mut Incumbent<S>,
    budget: &mut Budget,
) -> Result<(), Error> {
    if let Some(minimal) = optional(minimal(&incumbent.best, budget))?.flatten() {
        let mut merged = Incumbent::new(minimal);
        merge_both_ways(&mut merged, budget)?;
        incumbent.merge(merged);
    }
    Ok(())
}

/// Attempts M_A, and fails for good if it is far larger than `best`.
fn minimal<S: Exact>(best: &Wfa<S>, budget: &mut Budget) -> Result<Option<Wfa<S>>, Error> {
    let states = best.state_count();
    let worthwhile = GROWTH_ALWAYS_TRIED * states..SPARE_STATES + MOST_GROWTH * states;
    budget.attempt_within(Budget::WEIGHTED_STATE, worthwhile, |limits| {
        canonical::minimal_trim(best, limits).map(Wfa::from)
    })
}
