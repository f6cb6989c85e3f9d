//! Products of semirings, solved factor by factor.
//!
//! An automaton over a product is one automaton for each factor, on the same states. So the fewest states are the
//! most that any factor needs, and a bound for a factor is a bound for all. In a powerset, each factor is the
//! language of one name.

use semiring_core::{Boolean, Exact, Residuated, Semiring};
use series::support::{Draft, Projections};
use series::{Error, Wfa};

use crate::bisimulation::merge_both_ways;
use crate::boolean::LanguageSearch;
use crate::budget::{Budget, optional};
use crate::portfolio::{Method, Portfolio, Prospect};
use crate::standing::Standing;

/// Searches the factors that `units` stand for, and offers their overlay even if the time runs out. `weighted`
/// gives the search for a factor that is more than a language.
pub(crate) fn reduce_by_factors<'a, S: Residuated + Exact + 'a>(
    units: &[S::Elem],
    weighted: impl Fn() -> Portfolio<'a, S>,
    standing: &mut Standing<S>,
    budget: &mut Budget,
) -> Result<(), Error> {
    let mut factors = Vec::new();
    for (automaton, unit) in Projections::new(&standing.best, units).zip(units) {
        let mut own = Standing::new(automaton);
        merge_both_ways(&mut own, budget)?;
        let is_language =
            own.best.semiring().is_join_prime(unit) && own.best.used_weights().all(|weight| weight == unit);
        let search: Box<dyn Method<S>> = if is_language {
            let language = LanguageSearch::new(own.best.map_weights(Boolean, |_| true));
            Box::new(Language { search: language, unit: unit.clone() })
        } else {
            Box::new(weighted())
        };
        factors.push(Factor { standing: own, search: Some(search) });
        budget.spend(Budget::STATE)?;
    }
    let searched = search_largest(&mut factors, standing, budget);
    standing.offer(overlay(&factors, units, &standing.best));
    searched
}

struct Factor<'a, S: Semiring> {
    standing: Standing<S>,
    /// `None` once it has nothing more to try.
    search: Option<Box<dyn Method<S> + 'a>>,
}

/// Works on the factors that have more states than the bound. The largest decides the size, so it gets every
/// other turn. The rest take turns, since any of them may raise the bound.
fn search_largest<S: Exact>(
    factors: &mut [Factor<'_, S>],
    standing: &mut Standing<S>,
    budget: &mut Budget,
) -> Result<(), Error> {
    let mut next = 0;
    for turn in 0.. {
        let is_open =
            |&at: &usize| factors[at].search.is_some() && factors[at].standing.states() > standing.bound;
        let mut open = (next..factors.len()).chain(0..next).filter(is_open);
        let chosen =
            if turn % 2 == 0 { open.max_by_key(|&at| factors[at].standing.states()) } else { open.next() };
        let Some(chosen) = chosen else { break };
        if turn % 2 == 1 {
            next = chosen + 1;
        }

        let factor = &mut factors[chosen];
        let Some(mut search) = factor.search.take() else { break };
        let prospect = search.step(&mut factor.standing, budget);
        standing.offer_fooling(factor.standing.fooling.clone());
        standing.offer_bound(factor.standing.bound, factor.standing.proof);
        if optional(prospect)? == Some(Prospect::Open) {
            factor.search = Some(search);
        }
    }
    Ok(())
}

/// All factors on the same states. Each has its weights multiplied by its unit, so that no path mixes two of them.
fn overlay<S: Exact>(factors: &[Factor<'_, S>], units: &[S::Elem], like: &Wfa<S>) -> Wfa<S> {
    let s = like.semiring();
    let mut draft = Draft::new(s.clone(), 0);
    for (factor, unit) in factors.iter().zip(units) {
        let automaton = &factor.standing.best;
        for (source, class, target, weight) in automaton.all_arcs() {
            draft.arc(source, class, target, s.mul(unit, weight));
        }
        for (state, weight) in automaton.initial_states() {
            draft.initial(state.into(), s.mul(unit, weight));
        }
        for (state, weight) in automaton.final_states() {
            draft.accept(state.into(), s.mul(unit, weight));
        }
    }
    draft.build(like.classes().clone()).trim()
}

/// The search for a factor in which every weight is its unit.
struct Language<E> {
    search: LanguageSearch,
    unit: E,
}

impl<S: Exact> Method<S> for Language<S::Elem> {
    fn step(&mut self, standing: &mut Standing<S>, budget: &mut Budget) -> Result<Prospect, Error> {
        let prospect = self.search.step(budget);
        *standing = self.search.standing.map(standing.best.semiring().clone(), |_| self.unit.clone());
        prospect
    }
}
