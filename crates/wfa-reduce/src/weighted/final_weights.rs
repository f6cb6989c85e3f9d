//! Automata with final weights only, as automata of a language.
//!
//! Give each join-prime weight `c` a new letter, its *marker*, and take the language of all `w·c` with
//! `c ≤ A(w)`. An automaton with final weights only gives one of that language, with one more state, which the
//! markers lead to. The converse holds too, so the smallest of each differ by just that state.

use itertools::Itertools;
use semiring_core::{Boolean, Exact, Family};
use series::support::{Classes, Draft, Meter, Palette, WordTree};
use series::{Alphabet, Error, Limits, Wfa};

use crate::Shape;
use crate::fooling::{Split, Splits};
use crate::residuation::Residuation;
use crate::standing::Standing;

const TASK: &str = "the automaton with final weights only";

/// A series as a language with markers.
pub(crate) struct Marked<S: Exact> {
    /// An automaton of the series with final weights only.
    series: Wfa<S>,
    /// The weight of each marker. The markers are the classes after those of the series.
    markers: Vec<S::Elem>,
    pub(crate) language: Wfa<Boolean>,
}

impl<S: Exact> Marked<S> {
    pub(crate) fn new(automaton: &Wfa<S>, order: &Residuation<S>, limits: &Limits) -> Result<Self, Error> {
        let series = with_final_weights(&automaton.trim(), limits)?;
        let s = series.semiring();
        let mut markers = Palette::default();
        for weight in series.final_states().map(|(_, weight)| weight).unique() {
            let primes = order.greatest_primes(weight);
            if s.sum(primes.iter().cloned()) != *weight {
                let why = "to reduce with final weights only, each weight must be a sum of join-prime ones, \
                           as it is in a chain or a distributive lattice";
                return Err(Error::Invalid(why.to_owned()));
            }
            for prime in primes {
                markers.intern(prime);
            }
        }

        let meter = &mut Meter::new(limits, TASK);
        let first_marker = series.classes().len() as u32;
        let end = series.state_count() as u32;
        let mut draft = Draft::new(Boolean, series.state_count());
        for (source, class, target, _) in series.all_arcs() {
            draft.crisp(source, class, target);
        }
        for (state, _) in series.initial_states() {
            draft.initial(state.into(), true);
        }
        for (state, weight) in series.final_states() {
            for (prime, marker) in markers.values().iter().zip(first_marker..) {
                if order.is_at_most(prime, weight) {
                    draft.crisp(state.into(), marker, end);
                }
                meter.check(0, 4 * draft.bytes())?;
            }
        }
        draft.accept(end, true);
        let letters = (0..series.classes().len() + markers.values().len()).map(|letter| letter.to_string());
        let language = draft.build(Classes::discrete(Alphabet::new(letters))).trim();
        Ok(Self { series, markers: markers.into_values(), language })
    }

    /// What a search on the language has shown about the series.
    pub(crate) fn decode(&self, language: &Standing<Boolean>) -> Standing<S> {
        let mut draft = Draft::new(self.series.semiring().clone(), language.states());
        for (source, class, target, _) in language.best.all_arcs() {
            match self.marker(class) {
                Some(weight) => draft.accept(source, weight.clone()),
                None => draft.crisp(source, class, target),
            }
        }
        for (state, _) in language.best.initial_states() {
            draft.initial(state.into(), self.series.semiring().one());
        }
        let mut standing = Standing::new(draft.build(self.series.classes().clone()).trim());
        standing.offer_fooling(self.without_markers(&language.fooling));
        standing.offer_bound(language.bound.saturating_sub(1), language.proof);
        standing
    }

    fn marker(&self, class: u32) -> Option<&S::Elem> {
        self.markers.get((class as usize).checked_sub(self.series.classes().len())?)
    }

    /// Turns the marker at the end of each suffix into the member's weight. A member whose suffix is empty
    /// stands for the state after the markers, and is dropped.
    fn without_markers(&self, fooling: &Splits<bool>) -> Splits<S::Elem> {
        let mut suffixes = WordTree::default();
        // For each old node its new one, and the weight of its marker.
        let mut nodes = vec![(WordTree::ROOT, None)];
        for &(parent, class) in fooling.suffixes.steps() {
            let (new_parent, weight) = nodes[parent as usize];
            nodes.push(match parent {
                WordTree::ROOT => (WordTree::ROOT, self.marker(class)),
                _ => (suffixes.push(new_parent, class), weight),
            });
        }
        let member = |split: &Split<bool>| {
            let (suffix, weight) = nodes[split.suffix as usize];
            Some(Split { prefix: split.prefix, suffix, weight: weight?.clone() })
        };
        let members = fooling.members.iter().filter_map(member).collect();
        Splits { prefixes: fooling.prefixes.clone(), suffixes: suffixes.into(), members }
    }
}

/// Some automaton of the series with final weights only.
fn with_final_weights<S: Exact>(automaton: &Wfa<S>, limits: &Limits) -> Result<Wfa<S>, Error> {
    if Shape::FinalWeights.includes(automaton) {
        Ok(automaton.clone())
    } else if automaton.semiring().family() == Family::Costs && !automaton.is_acyclic() {
        // Costs can grow without end on paths that are never the best. M_A leaves those out, or says that the
        // series takes infinitely many values.
        canonical::minimal_trim(automaton, limits).map(Wfa::from)
    } else {
        unfolded(automaton, limits)
    }
}

/// The automaton whose states are the old ones, each with the weight of a path to it.
fn unfolded<S: Exact>(automaton: &Wfa<S>, limits: &Limits) -> Result<Wfa<S>, Error> {
    let s = automaton.semiring();
    let meter = &mut Meter::new(limits, TASK);
    let mut draft = Draft::new(s.clone(), 0);
    let mut states = Palette::default();
    for pair in automaton.initial() {
        draft.initial(states.intern(pair.clone()), s.one());
    }
    let mut source = 0;
    while let Some((state, so_far)) = states.values().get(source as usize).cloned() {
        for (class, target, weight) in automaton.arcs(state) {
            let onward = s.mul(&so_far, weight);
            if !s.is_zero(&onward) {
                draft.crisp(source, class, states.intern((target, onward)));
            }
        }
        draft.accept(source, s.mul(&so_far, automaton.final_weight(state)));
        meter.check(states.values().len(), states.bytes() + 4 * draft.bytes())?;
        source += 1;
    }
    Ok(draft.build(automaton.classes().clone()).trim())
}
