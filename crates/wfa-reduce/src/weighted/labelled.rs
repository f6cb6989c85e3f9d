//! Where the sum is idempotent, a series depends only on the set of its paths' labels and weights.
//! So the weights can be read as parts of the letters, and any automaton of that language will do.

use itertools::Itertools;
use semiring_core::{Boolean, Exact};
use series::storage::{Classes, Draft};
use series::{Alphabet, Error, Wfa};
use wfa_kernel::{ClassId, Palette, StateId};

use crate::bisimulation::merge_both_ways;
use crate::boolean::LanguageSearch;
use crate::budget::Budget;
use crate::incumbent::Incumbent;
use crate::portfolio::{Method, Status};

/// Where on a path a weight stands.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Place {
    Start,
    On(ClassId),
    End,
}

/// The place and the weight that each letter of a path stands for.
type Labels<E> = Vec<(Place, E)>;

/// Builds an automaton of the series to start from, or `None` if that is not affordable yet.
type Origin<'a, S> =
    Box<dyn FnMut(&Wfa<S>, &mut Budget) -> Result<Option<Wfa<S>>, Error> + Send + 'a>;

/// Runs the methods for languages on the paths of one automaton.
pub(crate) struct Labelled<'a, S: Exact> {
    origin: Origin<'a, S>,
    running: Option<Running<S>>,
}

struct Running<S: Exact> {
    labels: Labels<S::Elem>,
    search: LanguageSearch,
}

impl<'a, S: Exact> Labelled<'a, S> {
    pub(crate) fn new(
        origin: impl FnMut(&Wfa<S>, &mut Budget) -> Result<Option<Wfa<S>>, Error> + Send + 'a,
    ) -> Self {
        Self {
            origin: Box::new(origin),
            running: None,
        }
    }
}

impl<S: Exact> Method<S> for Labelled<'_, S> {
    fn step(&mut self, incumbent: &mut Incumbent<S>, budget: &mut Budget) -> Result<Status, Error> {
        if let Some(Running { labels, search }) = &mut self.running {
            let status = search.step(budget);
            let language = &search.incumbent;
            incumbent.offer(decode(&language.best, labels, &incumbent.best));
            return budget
                .spend(64 * language.best.graph().items().len())
                .and(status);
        }
        let Some(origin) = (self.origin)(&incumbent.best, budget)? else {
            return Ok(Status::Open);
        };
        let mut origin = Incumbent::new(origin);
        let merged = merge_both_ways(&mut origin, budget);
        incumbent.offer(origin.best.clone());
        merged?;
        let (language, labels) = encode(&origin.best, budget)?;
        self.running = Some(Running {
            labels,
            search: LanguageSearch::dense(language),
        });
        // The opening steps take the most memory, and its share shrinks when later methods join.
        self.step(incumbent, budget)
    }
}

/// The language of the paths.
///
/// A transition also gets the labels of lower weights. That changes no sum, and lets a better
/// transition simulate a worse one.
fn encode<S: Exact>(
    automaton: &Wfa<S>,
    budget: &mut Budget,
) -> Result<(Wfa<Boolean>, Labels<S::Elem>), Error> {
    const MOST_ARCS: usize = 1 << 20;
    let (s, first) = (automaton.semiring(), StateId::new(automaton.state_count()));
    let initial = automaton
        .initial()
        .iter()
        .map(|(state, weight)| (first, Place::Start, *state, weight));
    let finals = automaton
        .final_states()
        .map(|(state, weight)| (state, Place::End, first + 1, weight));
    let arcs = automaton
        .all_arcs()
        .map(|(source, class, target, weight)| (source, Place::On(class), target, weight))
        .chain(initial)
        .chain(finals)
        .collect_vec();
    let mut labels: Palette<_, ClassId> = Palette::default();
    let own = arcs
        .iter()
        .map(|arc| labels.intern((arc.1, arc.3.clone())))
        .collect_vec();
    let by_place =
        ClassId::up_to(labels.values().len()).into_group_map_by(|&label| labels[label].0);
    let is_affordable = arcs.iter().map(|arc| by_place[&arc.1].len()).sum::<usize>() <= MOST_ARCS;

    let mut draft = Draft::new(Boolean, 0);
    for (&(source, place, target, weight), own) in arcs.iter().zip(own) {
        let others = if is_affordable {
            &by_place[&place][..]
        } else {
            &[own]
        };
        let lower = others
            .iter()
            .filter(|&&label| s.add(&labels[label].1, weight) == *weight);
        lower.for_each(|&label| draft.crisp(source, label, target));
        budget.spend(64 * others.len())?;
    }
    draft.initial(first, true);
    draft.accept(first + 1, true);
    let alphabet = Alphabet::new((0..labels.values().len()).map(|label| label.to_string()));
    Ok((
        draft.build(Classes::discrete(alphabet)).trim(),
        labels.into_values(),
    ))
}

/// The weighted automaton of a trim automaton of paths, over the semiring and letters of `like`.
fn decode<S: Exact>(language: &Wfa<Boolean>, labels: &[(Place, S::Elem)], like: &Wfa<S>) -> Wfa<S> {
    let mut draft = Draft::new(like.semiring().clone(), 0);
    for (source, label, target, _) in language.all_arcs() {
        match labels[label].clone() {
            (Place::Start, weight) => draft.initial(target, weight),
            (Place::End, weight) => draft.accept(source, weight),
            (Place::On(class), weight) => draft.arc(source, class, target, weight),
        }
    }
    draft.build(like.classes().clone()).trim()
}
