//! Products of semirings, solved factor by factor.
//!
//! An automaton over a product is one automaton for each factor, on the same states. So the fewest
//! states are the most that any factor needs, and a bound for a factor is a bound for all. In a
//! powerset, each factor is the language of one name.
//!
//! The *unit* of a factor is the weight that is one in that factor and zero in all others.
//! Multiplying by it projects a weight onto the factor.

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

/// Each arc is held as a weighted one, as a Boolean one, and once more in the overlay.
const COPIES_OF_AN_ARC: usize = 3;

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
    let semiring = incumbent.best.semiring();
    let mut factors = Vec::new();
    let mut bytes = 0;
    for (automaton, Group { unit, first }) in Projections::new(&incumbent.best, &units).zip(groups)
    {
        let mut own = Incumbent::new(automaton);
        merge_both_ways(&mut own, budget)?;
        bytes += own.best.graph().items().len()
            * COPIES_OF_AN_ARC
            * (size_of::<Edge>() + size_of::<S::Elem>());
        budget.reserve(bytes)?;
        budget.spend(Budget::STATE)?;
        let is_language =
            semiring.is_join_prime(&first) && own.best.used_weights().all(|weight| *weight == unit);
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

/// Some consecutive units, with what is known of the weights in their factors. Weights are given by
/// their numbers.
struct Run<'a, E> {
    units: &'a [E],
    /// The weights that are one in all of these factors.
    ones: Vec<usize>,
    /// The weights that are not known to be one in all of these factors, or zero in all.
    mixed: Vec<usize>,
}

/// Groups the factors in which each weight is one or zero alike. A run of units is halved until no
/// weight has a part of its sum, so names that no weight tells apart cost next to nothing.
fn alike_factors<S: Residuated + Exact>(
    automaton: &Wfa<S>,
    units: &[S::Elem],
    budget: &mut Budget,
) -> Result<Vec<Group<S::Elem>>, Error> {
    let semiring = automaton.semiring();
    let weights = automaton.used_weights().unique().collect_vec();
    let mut groups: Vec<Group<S::Elem>> = Vec::new();
    let mut group_of: HashMap<Vec<usize>, usize> = HashMap::new();
    let mut pending = vec![Run {
        units,
        ones: Vec::new(),
        mixed: (0..weights.len()).collect(),
    }];
    while let Some(Run {
        units,
        mut ones,
        mixed: undecided,
    }) = pending.pop()
    {
        let sum = semiring.sum(units.iter().cloned());
        let mut mixed = Vec::new();
        for number in undecided {
            let projection = semiring.mul(&sum, weights[number]);
            if projection == sum {
                ones.push(number);
            } else if !semiring.is_zero(&projection) {
                mixed.push(number);
            }
            budget.spend(Budget::OPERATION + semiring.heap_bytes(&sum))?;
        }
        if units.len() > 1 && !mixed.is_empty() {
            let (first, second) = units.split_at(units.len() / 2);
            pending.push(Run {
                units: second,
                ones: ones.clone(),
                mixed: mixed.clone(),
            });
            pending.push(Run {
                units: first,
                ones,
                mixed,
            });
            continue;
        }

        // Factors in which the same weights are one, and the rest zero, have the same language.
        let is_language = mixed.is_empty() && semiring.is_join_prime(&units[0]);
        if is_language {
            ones.sort_unstable();
            if let Some(&known) = group_of.get(&ones) {
                groups[known].unit = semiring.add(&groups[known].unit, &sum);
                continue;
            }
            group_of.insert(ones, groups.len());
        }
        groups.push(Group {
            unit: sum,
            first: units[0].clone(),
        });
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
        let is_turn_of_largest = turn % 2 == 0;
        let mut open = (next..factors.len()).chain(0..next).filter(is_open);
        let chosen = if is_turn_of_largest {
            open.max_by_key(|&at| factors[at].incumbent.states())
        } else {
            open.next()
        };
        let Some(chosen) = chosen else { break };
        if !is_turn_of_largest {
            next = chosen + 1;
        }

        let factor = &mut factors[chosen];
        let mut search = factor.search.take().expect("an open factor has a search");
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
    let semiring = like.semiring();
    let mut draft = Draft::new(semiring.clone(), 0);
    for (factor, unit) in factors.iter().zip(units) {
        let automaton = &factor.incumbent.best;
        for (source, class, target, weight) in automaton.all_arcs() {
            draft.arc(source, class, target, semiring.mul(unit, weight));
        }
        for (state, weight) in automaton.initial_states() {
            draft.initial(state, semiring.mul(unit, weight));
        }
        for (state, weight) in automaton.final_states() {
            draft.accept(state, semiring.mul(unit, weight));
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
        let language = &self.search.incumbent;
        *incumbent = language.map(incumbent.best.semiring().clone(), |_| self.unit.clone());
        incumbent.fooling = language.fooling.map(|_| self.prime.clone()).into();
        status
    }
}
