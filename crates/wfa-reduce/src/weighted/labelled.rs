//! Reduces a weighted automaton with the methods for languages, by reading its weights as parts of
//! its letters.
//!
//! A *label* is a weight together with its place: on a class of letters, or at the start or the end
//! of a path. Each path then spells a word of labels. Where the sum is idempotent, the series
//! depends only on the set of those words. So any automaton of that language gives an automaton of
//! the series. A bound for the language says nothing about the series, since other languages give
//! the same series.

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

/// The steps that encoding or decoding one arc counts for.
const STEPS_PER_ARC: usize = 64;
/// The labels of lower weights can square the number of arcs. They are left out if that could give
/// more arcs than this.
const MOST_ARCS: usize = 1 << 20;

/// Where on a path a weight stands.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Place {
    Start,
    On(ClassId),
    End,
}

/// What a letter of the language of paths stands for.
#[derive(Clone, PartialEq, Eq, Hash)]
struct Label<E> {
    place: Place,
    weight: E,
}

/// The label of each letter.
type Labels<E> = Vec<Label<E>>;

/// An arc, an initial weight or a final weight, as a transition on a label.
struct Transition {
    source: StateId,
    label: ClassId,
    target: StateId,
}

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
            budget.spend(STEPS_PER_ARC * language.best.graph().items().len())?;
            return status;
        }
        let Some(origin) = (self.origin)(&incumbent.best, budget)? else {
            return Ok(Status::Open);
        };
        let mut origin = Incumbent::new(origin);
        let merged = merge_both_ways(&mut origin, budget);
        // What was merged counts even if the time is up.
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
    let semiring = automaton.semiring();
    // Every path begins in one new state, and ends in another.
    let start = StateId::new(automaton.state_count());
    let end = start + 1;
    let mut labels: Palette<_, ClassId> = Palette::default();
    let mut transitions = Vec::new();
    let mut add = |source, place, weight: &S::Elem, target| {
        let label = labels.intern(Label {
            place,
            weight: weight.clone(),
        });
        transitions.push(Transition {
            source,
            label,
            target,
        });
    };
    for (source, class, target, weight) in automaton.all_arcs() {
        add(source, Place::On(class), weight, target);
    }
    for (state, weight) in automaton.initial_states() {
        add(start, Place::Start, weight, state);
    }
    for (state, weight) in automaton.final_states() {
        add(state, Place::End, weight, end);
    }
    let labels = labels.into_values();

    let by_place = ClassId::up_to(labels.len()).into_group_map_by(|&label| labels[label].place);
    let in_same_place = |label: ClassId| by_place[&labels[label].place].as_slice();
    let most_arcs: usize = transitions
        .iter()
        .map(|transition| in_same_place(transition.label).len())
        .sum();

    let mut draft = Draft::new(Boolean, 0);
    for Transition {
        source,
        label,
        target,
    } in transitions
    {
        let weight = &labels[label].weight;
        let candidates = if most_arcs <= MOST_ARCS {
            in_same_place(label)
        } else {
            &[label]
        };
        for &candidate in candidates {
            let is_at_most = semiring.add(&labels[candidate].weight, weight) == *weight;
            if is_at_most {
                draft.crisp(source, candidate, target);
            }
        }
        budget.spend(STEPS_PER_ARC * candidates.len())?;
    }
    draft.initial(start, true);
    draft.accept(end, true);
    let alphabet = Alphabet::new((0..labels.len()).map(|label| label.to_string()));
    let language = draft.build(Classes::discrete(alphabet)).trim();
    Ok((language, labels))
}

/// The weighted automaton of a trim automaton of paths, over the semiring and letters of `like`.
fn decode<S: Exact>(language: &Wfa<Boolean>, labels: &[Label<S::Elem>], like: &Wfa<S>) -> Wfa<S> {
    let mut draft = Draft::new(like.semiring().clone(), 0);
    for (source, label, target, _) in language.all_arcs() {
        let Label { place, weight } = labels[label].clone();
        match place {
            Place::Start => draft.initial(target, weight),
            Place::End => draft.accept(source, weight),
            Place::On(class) => draft.arc(source, class, target, weight),
        }
    }
    draft.build(like.classes().clone()).trim()
}
