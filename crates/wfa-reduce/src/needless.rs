//! Drops the transitions, initial weights and final weights that an automaton does not need.
//!
//! It tries the automaton without each of them in turn. Dropping one can only lower the series, so
//! the rest is equivalent just if it [loses no word](crate::losses). The work is bounded, and is
//! enough only for small automata.

use itertools::Itertools;
use semiring_core::{Exact, Residuated, Semiring};
use series::storage::Draft;
use series::{Error, Wfa};
use wfa_kernel::{ClassId, StateId};

use crate::budget::Budget;
use crate::incumbent::Incumbent;
use crate::losses::lost_words;

/// The steps after which no more is tried. They fit in the short time that is kept after the
/// search.
const ALLOWED_STEPS: usize = 1 << 24;
/// Each try copies the automaton, so with more transitions than this the work would not reach a
/// hundredth of them.
const MOST_TRANSITIONS: usize = 1 << 14;
const STEPS_PER_COPIED_WEIGHT: usize = 16;

/// What a weight of an automaton belongs to.
#[derive(Clone, Copy)]
enum Place {
    Initial(StateId),
    Final(StateId),
    Transition {
        source: StateId,
        class: ClassId,
        target: StateId,
    },
}

pub(crate) fn drop_needless<S: Residuated + Exact>(
    incumbent: &mut Incumbent<S>,
    budget: &mut Budget,
) -> Result<(), Error> {
    if incumbent.best.graph().items().len() > MOST_TRANSITIONS {
        return Ok(());
    }
    let whole = incumbent.best.clone();
    let determinize = |limits: &_| canonical::minimal_trim(&whole, limits);
    let Some(minimal) = budget.attempt(Budget::STATE, determinize)? else {
        return Ok(());
    };
    let mut weights = weights_of(&whole);
    // Going backwards, a removal moves none of the weights that are still to be tried.
    for tried in (0..weights.len()).rev() {
        let others = weights[..tried].iter().chain(&weights[tried + 1..]);
        let rest = with_only(&whole, others.copied());
        budget.spend(STEPS_PER_COPIED_WEIGHT * weights.len())?;
        if lost_words(&minimal, &rest, 1, budget)?.is_empty() {
            weights.remove(tried);
            incumbent.best = rest.trim();
        }
        if budget.spent() > ALLOWED_STEPS {
            break;
        }
    }
    Ok(())
}

/// The weights that are not zero. The transitions come last, so they are tried first.
fn weights_of<S: Semiring>(automaton: &Wfa<S>) -> Vec<(Place, &S::Elem)> {
    let initial = automaton
        .initial()
        .iter()
        .map(|(state, weight)| (Place::Initial(*state), weight));
    let finals = automaton
        .final_states()
        .map(|(state, weight)| (Place::Final(state), weight));
    let transitions = automaton.all_arcs().map(|(source, class, target, weight)| {
        (
            Place::Transition {
                source,
                class,
                target,
            },
            weight,
        )
    });
    initial.chain(finals).chain(transitions).collect_vec()
}

/// The automaton on the states of `whole` that has just these weights.
fn with_only<'a, S: Semiring<Elem: 'a>>(
    whole: &Wfa<S>,
    weights: impl Iterator<Item = (Place, &'a S::Elem)>,
) -> Wfa<S> {
    let mut draft = Draft::new(whole.semiring().clone(), whole.state_count());
    for (place, weight) in weights {
        let weight = weight.clone();
        match place {
            Place::Initial(state) => draft.initial(state, weight),
            Place::Final(state) => draft.accept(state, weight),
            Place::Transition {
                source,
                class,
                target,
            } => draft.arc(source, class, target, weight),
        }
    }
    draft.build(whole.classes().clone())
}
