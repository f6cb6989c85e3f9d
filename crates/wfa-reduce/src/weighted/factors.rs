//! Products of semirings, solved factor by factor.
//!
//! An automaton over a product is one automaton for each factor, on the same states. So the fewest
//! states are the most that any factor needs, and a bound for a factor is a bound for all. In a
//! powerset, each factor is the language of one name.

use hashbrown::HashMap;
use itertools::Itertools;
use semiring_core::{Boolean, Exact, Residuated, Semiring};
use series::storage::Draft;
use series::{Error, Projections, Wfa};
use wfa_kernel::Edge;

use crate::bisimulation::merge_both_ways;
use crate::boolean::LanguageSearch;
use crate::budget::{Budget, optional};
use crate::incumbent::Incumbent;
use crate::portfolio::{Method, Portfolio, Status};

/// Searches the factors that `units` stand for, and offers their overlay even if the time runs out.
/// `weighted` gives the search for a factor that is more than a language.
pub(crate) fn reduce_by_factors<'a, S: Residuated + Exact + 'a>(
    units: &[S::Elem],
    weighted: impl Fn() -> Portfolio<'a, S>,
    incumbent: &mut Incumbent<S>,
    budget: &mut Budget,
) -> Result<(), Error> {
    let groups = alike_factors(&incumbent.best, units, budget)?;
    let units = groups.iter().map(|group| group.unit.clone()).collect_vec();
    let mut factors = Vec::new();
    let mut bytes = 0;
    for (automaton, Group { unit, first }) in Projections::new(&incumbent.best, &units).zip(groups)
    {
        let s = &automaton.semiring().clone();
        let mut own = Incumbent::new(automaton);
        merge_both_ways(&mut own, budget)?;
        // Each arc is held as a weighted one, as a Boolean one, and once more in the overlay.
        bytes += own.best.graph().items().len() * 3 * (size_of::<Edge>() + size_of::<S::Elem>());
        budget.reserve(bytes)?;
        budget.spend(Budget::STATE)?;
        let is_language =
            s.is_join_prime(&first) && own.best.used_weights().all(|weight| *weight == unit);
        let search: Box<dyn Method<S>> = if is_language {
            let search = LanguageSearch::new(own.best.map_weights(Boolean, |_| true));
            Box::new(Language {
                search,
                unit,
                prime: first,
            })
        } else {
            Box::new(weighted())
        };
        factors.push(Factor {
            incumbent: own,
            search: Some(search),
        });
    }
    let searched = search_largest(&mut factors, incumbent, budget);
    incumbent.offer(overlay(&factors, &units, &incumbent.best));
    searched
}

/// Some factors in which the automaton is the same, so that they are searched as one.
struct Group<E> {
    /// The sum of their units, and the first of those.
    unit: E,
    first: E,
}

/// Groups the factors in which each weight is one or zero alike. A run of units is halved until no
/// weight has a part of its sum, so names that no weight tells apart cost next to nothing.
fn alike_factors<S: Residuated + Exact>(
    automaton: &Wfa<S>,
    units: &[S::Elem],
    budget: &mut Budget,
) -> Result<Vec<Group<S::Elem>>, Error> {
    let s = automaton.semiring();
    let weights = automaton.used_weights().unique().collect_vec();
    let mut groups: Vec<Group<S::Elem>> = Vec::new();
    let mut group_of = HashMap::new();
    // A run of units, the weights that are one in all of them, and the weights that may be neither
    // one nor zero.
    let mut pending = vec![(units, Vec::new(), (0..weights.len()).collect_vec())];
    while let Some((run, mut whole, undecided)) = pending.pop() {
        let sum = s.sum(run.iter().cloned());
        let mut partial = Vec::new();
        for at in undecided {
            let part = s.mul(&sum, weights[at]);
            if part == sum {
                whole.push(at);
            } else if !s.is_zero(&part) {
                partial.push(at);
            }
            budget.spend(Budget::OPERATION + s.heap_bytes(&sum))?;
        }
        if run.len() > 1 && !partial.is_empty() {
            let (first, second) = run.split_at(run.len() / 2);
            pending.extend([
                (second, whole.clone(), partial.clone()),
                (first, whole, partial),
            ]);
            continue;
        }
        whole.sort_unstable();
        let is_language = partial.is_empty() && s.is_join_prime(&run[0]);
        let at = if is_language {
            *group_of.entry(whole).or_insert(groups.len())
        } else {
            groups.len()
        };
        match groups.get_mut(at) {
            Some(group) => group.unit = s.add(&group.unit, &sum),
            None => groups.push(Group {
                unit: sum,
                first: run[0].clone(),
            }),
        }
    }
    Ok(groups)
}

struct Factor<'a, S: Semiring> {
    incumbent: Incumbent<S>,
    /// `None` once it has nothing more to try.
    search: Option<Box<dyn Method<S> + 'a>>,
}

/// Works on the factors that have more states than the bound. The largest decides the size, so it
/// gets every other turn. The rest take turns, since any of them may raise the bound.
fn search_largest<S: Exact>(
    factors: &mut [Factor<'_, S>],
    incumbent: &mut Incumbent<S>,
    budget: &mut Budget,
) -> Result<(), Error> {
    let mut next = 0;
    for turn in 0.. {
        let is_open = |&at: &usize| {
            factors[at].search.is_some() && factors[at].incumbent.states() > incumbent.bound
        };
        let mut open = (next..factors.len()).chain(0..next).filter(is_open);
        let chosen = if turn % 2 == 0 {
            open.max_by_key(|&at| factors[at].incumbent.states())
        } else {
            open.next()
        };
        let Some(chosen) = chosen else { break };
        if turn % 2 == 1 {
            next = chosen + 1;
        }

        let factor = &mut factors[chosen];
        let Some(mut search) = factor.search.take() else {
            break;
        };
        let status = search.step(&mut factor.incumbent, budget);
        incumbent.offer_fooling(factor.incumbent.fooling.clone());
        incumbent.offer_bound(factor.incumbent.bound, factor.incumbent.proof);
        if optional(status)? == Some(Status::Open) {
            factor.search = Some(search);
        }
    }
    Ok(())
}

/// All factors on the same states. Each has its weights multiplied by its unit, so that no path
/// mixes two of them.
fn overlay<S: Exact>(factors: &[Factor<'_, S>], units: &[S::Elem], like: &Wfa<S>) -> Wfa<S> {
    let s = like.semiring();
    let mut draft = Draft::new(s.clone(), 0);
    for (factor, unit) in factors.iter().zip(units) {
        let automaton = &factor.incumbent.best;
        for (source, class, target, weight) in automaton.all_arcs() {
            draft.arc(source, class, target, s.mul(unit, weight));
        }
        for (state, weight) in automaton.initial_states() {
            draft.initial(state, s.mul(unit, weight));
        }
        for (state, weight) in automaton.final_states() {
            draft.accept(state, s.mul(unit, weight));
        }
    }
    draft.build(like.classes().clone()).trim()
}

/// The search for a factor in which every weight is its unit.
struct Language<E> {
    search: LanguageSearch,
    unit: E,
    /// A join-prime weight within the unit, for the members of a fooling set.
    prime: E,
}

impl<S: Exact> Method<S> for Language<S::Elem> {
    fn step(&mut self, incumbent: &mut Incumbent<S>, budget: &mut Budget) -> Result<Status, Error> {
        let status = self.search.step(budget);
        *incumbent = self
            .search
            .incumbent
            .map(incumbent.best.semiring().clone(), |_| self.unit.clone());
        incumbent.fooling = self
            .search
            .incumbent
            .fooling
            .map(|_| self.prime.clone())
            .into();
        status
    }
}
