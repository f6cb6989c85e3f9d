//! Which methods run over which semiring, and in what order.

use semiring_core::{Exact, Family, Residuated};
use series::support::is_idempotent;
use series::{Error, Wfa};

use crate::Proof;
use crate::bisimulation::merge_both_ways;
use crate::budget::{Budget, optional};
use crate::exact::Solve;
use crate::portfolio::{Methods, Portfolio, Stage};
use crate::residuation::Residuation;
use crate::sparse;
use crate::standing::Standing;
use crate::weighted::{
    End, Image, Images, Labelled, has_weight, push_and_merge, pushed, reduce_by_factors, reduce_by_rank,
    thresholds,
};

pub(crate) fn search_c_semiring<S: Residuated + Exact>(
    standing: &mut Standing<S>,
    order: &Residuation<S>,
    budget: &mut Budget,
) -> Result<(), Error> {
    let portfolio = || {
        let mut stages = stages_with_order(order);
        stages.push(Box::new(|standing, _| {
            let mut images = thresholds(&standing.best, order);
            let mut methods: Methods<'_, S> = vec![Box::new(Solve::default())];
            // Among costs the support is an image of its own. Elsewhere the lowest threshold comes nearest to it.
            if order.semiring.family() != Family::Costs && !images.is_empty() {
                methods.push(Box::new(Images::new(vec![images.remove(0)])));
            }
            methods.push(Box::new(Images::new(images)));
            Ok(methods)
        }));
        Portfolio::new(stages)
    };
    match &order.semiring.factor_units()[..] {
        [_] => portfolio().finish(standing, budget),
        units => reduce_by_factors(units, portfolio, standing, budget),
    }
}

/// For costs that are no c-semiring, since they may be negative.
pub(crate) fn search_costs<S: Exact>(
    standing: &mut Standing<S>,
    order: &Residuation<S>,
    budget: &mut Budget,
) -> Result<(), Error> {
    Portfolio::new(stages_with_order(order)).finish(standing, budget)
}

/// The stages that serve every commutative and idempotent semiring.
fn stages_with_order<S: Exact>(order: &Residuation<S>) -> Vec<Stage<'_, S>> {
    let on_the_table = |standing: &mut Standing<S>, budget: &mut Budget| {
        push_and_merge(standing, order, budget)?;
        Ok(sparse::methods(order, standing.states()))
    };
    let on_languages = move |_: &mut Standing<S>, _: &mut Budget| {
        let mut methods: Methods<'_, S> = Vec::new();
        if order.semiring.family() == Family::Costs {
            methods.push(Box::new(Images::new(vec![Image::Support])));
        }
        for end in [End::Start, End::Finish] {
            let origin = move |best: &Wfa<S>, budget: &mut Budget| pushed(best, end, order, budget).map(Some);
            methods.push(Box::new(Labelled::new(origin)));
        }
        methods.push(Box::new(Labelled::new(minimal)));
        Ok(methods)
    };
    vec![Box::new(on_the_table), Box::new(on_languages)]
}

/// For any semiring. `has_support` says that no sum or product of weights other than zero is zero.
pub(crate) fn search_unordered<S: Exact>(
    standing: &mut Standing<S>,
    has_support: bool,
    budget: &mut Budget,
) -> Result<(), Error> {
    if optional(has_weight(&standing.best, budget))? == Some(true) {
        standing.offer_bound(1, Proof::Rank);
    }
    let input = standing.best.clone();
    merge_both_ways(standing, budget)?;
    let mut methods: Methods<'_, S> = Vec::new();
    if is_idempotent(standing.best.semiring()) {
        methods.push(Box::new(Labelled::new(|best: &Wfa<S>, _| Ok(Some(best.clone())))));
        methods.push(Box::new(Labelled::new(minimal)));
    } else {
        optional(reduce_by_rank(&input, standing, budget))?;
        if !standing.is_settled()
            && let Some(Some(minimal)) = optional(minimal(&standing.best, budget))?
        {
            let mut other = Standing::new(minimal);
            merge_both_ways(&mut other, budget)?;
            standing.merge(other);
        }
    }
    if has_support {
        methods.push(Box::new(Images::new(vec![Image::Support])));
    }
    Portfolio::new(vec![Box::new(|_, _| Ok(methods))]).finish(standing, budget)
}

/// Attempts M_A. One that is far larger than `best` is unlikely to shrink below it.
fn minimal<S: Exact>(best: &Wfa<S>, budget: &mut Budget) -> Result<Option<Wfa<S>>, Error> {
    let worthwhile = 2 * best.state_count()..1024 + 16 * best.state_count();
    budget.attempt_within(8 * Budget::STATE, worthwhile, |limits| {
        canonical::minimal_trim(best, limits).map(Wfa::from)
    })
}
