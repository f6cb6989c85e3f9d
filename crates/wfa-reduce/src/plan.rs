//! Which methods run over which semiring, and in what order.

use semiring_core::{Exact, Family, Residuated, is_idempotent};
use series::{Error, Wfa};

use crate::bisimulation::merge_both_ways;
use crate::budget::{Budget, optional};
use crate::exact::Solve;
use crate::incumbent::Incumbent;
use crate::portfolio::{Methods, Portfolio, Stage};
use crate::residuation::Residuation;
use crate::weighted::{
    End, Image, Images, Labelled, MOST_SHORT_WORDS, ShortWords, has_weight, push_and_merge, pushed,
    reduce_by_factors, reduce_by_rank, thresholds,
};
use crate::{Proof, sparse};

pub(crate) fn search_c_semiring<S: Residuated + Exact>(
    incumbent: &mut Incumbent<S>,
    order: &Residuation<S>,
    budget: &mut Budget,
) -> Result<(), Error> {
    let portfolio = || {
        let mut stages = stages_with_order(order);
        stages.push(Box::new(|incumbent, _| {
            let mut images = thresholds(&incumbent.best, order);
            let mut methods: Methods<'_, S> = vec![Box::new(Solve::default())];
            // Among costs the support is an image of its own. Elsewhere the lowest threshold comes
            // nearest to it.
            if order.semiring.family() != Family::Costs && !images.is_empty() {
                methods.push(Box::new(Images::new(vec![images.remove(0)])));
            }
            methods.push(Box::new(Images::new(images)));
            Ok(methods)
        }));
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
    let on_dense_tables = move |incumbent: &mut Incumbent<S>, _: &mut Budget| {
        let mut methods: Methods<'_, S> = Vec::new();
        if incumbent.bound < MOST_SHORT_WORDS {
            methods.push(Box::new(ShortWords::new(order)));
        }
        if order.semiring.family() == Family::Costs {
            methods.push(Box::new(Images::new(vec![Image::Support])));
        }
        for end in [End::Start, End::Finish] {
            let origin = move |best: &Wfa<S>, budget: &mut Budget| {
                pushed(best, end, order, budget).map(Some)
            };
            methods.push(Box::new(Labelled::new(origin)));
        }
        methods.push(Box::new(Labelled::new(minimal)));
        Ok(methods)
    };
    vec![Box::new(on_the_sparse_table), Box::new(on_dense_tables)]
}

/// For any semiring. `has_support` says that no sum or product of weights other than zero is zero.
pub(crate) fn search_unordered<S: Exact>(
    incumbent: &mut Incumbent<S>,
    has_support: bool,
    budget: &mut Budget,
) -> Result<(), Error> {
    if optional(has_weight(&incumbent.best, budget))? == Some(true) {
        incumbent.offer_bound(1, Proof::Rank);
    }
    let input = incumbent.best.clone();
    merge_both_ways(incumbent, budget)?;
    let mut methods: Methods<'_, S> = Vec::new();
    if is_idempotent(incumbent.best.semiring()) {
        methods.push(Box::new(Labelled::new(|best: &Wfa<S>, _| {
            Ok(Some(best.clone()))
        })));
        methods.push(Box::new(Labelled::new(minimal)));
    } else {
        optional(reduce_by_rank(&input, incumbent, budget))?;
        if !incumbent.is_settled()
            && let Some(Some(minimal)) = optional(minimal(&incumbent.best, budget))?
        {
            let mut other = Incumbent::new(minimal);
            merge_both_ways(&mut other, budget)?;
            incumbent.merge(other);
        }
    }
    if has_support {
        methods.push(Box::new(Images::new(vec![Image::Support])));
    }
    Portfolio::new(vec![Box::new(|_, _| Ok(methods))]).finish(incumbent, budget)
}

/// Attempts M_A. One that is far larger than `best` is unlikely to shrink below it.
fn minimal<S: Exact>(best: &Wfa<S>, budget: &mut Budget) -> Result<Option<Wfa<S>>, Error> {
    const ALWAYS_TRIED: usize = 2;
    const MOST_GROWTH: usize = 16;
    const SPARE_STATES: usize = 1024;
    /// A state of M_A with weights takes several times the work of one without.
    const PRICE: usize = 8 * Budget::STATE;
    let worthwhile =
        ALWAYS_TRIED * best.state_count()..SPARE_STATES + MOST_GROWTH * best.state_count();
    budget.attempt_within(PRICE, worthwhile, |limits| {
        canonical::minimal_trim(best, limits).map(Wfa::from)
    })
}
