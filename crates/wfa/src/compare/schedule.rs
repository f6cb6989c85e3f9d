//! No one search ends on every input, so several take turns, with growing budgets.

use itertools::Itertools;
use semiring_core::{Exact, Family};
use series::support::{Meter, is_idempotent};
use series::{Error, Limit, Limits, Wfa};

use super::antichain::{Outcome, Rules, Search};
use super::deterministic::is_dwa;
use super::simulation::Simulation;
use super::weights::{Codes, Order};
use super::{Trail, Word};

/// A shortest word whose left weight is not at most its right one.
pub(super) fn excess<S: Exact>(
    left: &Wfa<S>,
    right: &Wfa<S>,
    le: Order<'_, S>,
    limits: &Limits,
) -> Result<Option<Word>, Error> {
    shortest(vec![Question::new(left, right, le, true)], limits)
}

/// A shortest word with two weights, in a semiring with an order.
pub(super) fn shortest_excess<S: Exact>(
    left: &Wfa<S>,
    right: &Wfa<S>,
    le: Order<'_, S>,
    limits: &Limits,
) -> Result<Option<Word>, Error> {
    shortest(vec![Question::new(left, right, le, true), Question::new(right, left, le, true)], limits)
}

/// A shortest word with two weights, in any semiring.
pub(super) fn difference<S: Exact>(
    left: &Wfa<S>,
    right: &Wfa<S>,
    limits: &Limits,
) -> Result<Option<Word>, Error> {
    shortest(vec![Question::new(left, right, &|a, b| a == b, false)], limits)
}

fn shortest<S: Exact>(mut open: Vec<Question<'_, S>>, limits: &Limits) -> Result<Option<Word>, Error> {
    let mut best: Option<Word> = None;
    let mut budget: usize = 1 << 16;
    while !open.is_empty() {
        for mut question in std::mem::take(&mut open) {
            match question.attempt(best.as_ref().map_or(usize::MAX, Vec::len), budget, limits)? {
                Outcome::Holds => {}
                Outcome::Fails(word) => best = Some(word),
                Outcome::Undecided => open.push(question),
            }
        }
        budget = budget.saturating_mul(4);
    }
    Ok(best)
}

/// Turns running out of room into `None`, since another way may need less.
fn if_it_fits<T>(result: Result<T, Error>) -> Result<Option<T>, Error> {
    match result {
        Err(Error::Limit { limit: Limit::States(_) | Limit::Memory(_), .. }) => Ok(None),
        other => other.map(Some),
    }
}

/// One way to put a question: two automata, read forwards or backwards.
struct View<S: Exact> {
    sides: [Wfa<S>; 2],
    reversed: bool,
    simulation: Option<Simulation>,
}

/// Whether a relation holds between the two weights of every word.
struct Question<'a, S: Exact> {
    sides: [Wfa<S>; 2],
    le: Order<'a, S>,
    ordered: bool,
    views: Vec<View<S>>,
    /// Which sides are still to be tried as DWAs.
    undetermined: [bool; 2],
}

impl<'a, S: Exact> Question<'a, S> {
    /// About the cost of one state of a determinization, in the steps that budgets count.
    const WORK_PER_STATE: usize = 1024;

    fn new(left: &Wfa<S>, right: &Wfa<S>, le: Order<'a, S>, ordered: bool) -> Self {
        let (sides, family) = ([left.trim(), right.trim()], left.semiring().family());
        let mut views = vec![View { sides: sides.clone(), reversed: false, simulation: None }];
        if family == Family::Costs || sides.iter().all(Wfa::is_crisp) && commute(&sides) {
            views.push(View { sides: sides.each_ref().map(Wfa::reverse), reversed: true, simulation: None });
        }
        let endless = matches!(family, Family::Costs | Family::Numbers);
        Self {
            undetermined: sides.each_ref().map(|side| endless && !is_dwa(side)),
            sides,
            le,
            ordered,
            views,
        }
    }

    fn attempt(&mut self, length: usize, budget: usize, limits: &Limits) -> Result<Outcome, Error> {
        let mut at = 0;
        while let Some(view) = self.views.get_mut(at) {
            let outcome = view.search(self.le, self.ordered, length, budget, limits);
            let outcome = if self.views.len() == 1 { Some(outcome?) } else { if_it_fits(outcome)? };
            match outcome {
                Some(Outcome::Undecided) => at += 1,
                Some(decided) => return Ok(decided),
                None => drop(self.views.remove(at)),
            }
        }
        let states = limits.states().min(budget / Self::WORK_PER_STATE);
        for side in self.undetermined.into_iter().positions(|undetermined| undetermined) {
            let dwa = match self.sides[side].determinize(&limits.clone().with_states(states)) {
                Err(Error::Infinite { .. }) => {
                    self.undetermined[side] = false;
                    None
                }
                other => if_it_fits(other)?,
            };
            if let Some(dwa) = dwa {
                (self.sides[side], self.undetermined[side]) = (dwa.trim().into(), false);
                self.views.push(View { sides: self.sides.clone(), reversed: false, simulation: None });
            }
        }
        Ok(Outcome::Undecided)
    }
}

/// Whether each initial weight commutes with each final one.
fn commute<S: Exact>(sides: &[Wfa<S>; 2]) -> bool {
    sides.iter().all(|side| {
        let s = side.semiring();
        let finals = side.final_states().map(|(_, weight)| weight).unique().collect_vec();
        let mut initial = side.initial_states().map(|(_, weight)| weight).unique();
        initial.all(|a| finals.iter().all(|b| s.mul(a, b) == s.mul(b, a)))
    })
}

impl<S: Exact> View<S> {
    fn search(
        &mut self,
        le: Order<'_, S>,
        ordered: bool,
        length: usize,
        budget: usize,
        limits: &Limits,
    ) -> Result<Outcome, Error> {
        let [left, right] = &self.sides;
        let (s, mut meter) = (left.semiring(), Meter::new(limits, Trail::TASK));
        let mut codes = Codes::new(s, le);
        let sides = [&codes.encode(left), &codes.encode(right)];
        let rules = Rules {
            ordered,
            idempotent: is_idempotent(s),
            scalable: s.family() == Family::Costs,
            floor: floor(left, right, le).map(|weight| codes.code(weight)),
            ceiling: ceiling(right).map(|weight| codes.code(weight)),
        };
        let cost = left.graph().items().len().saturating_mul(right.state_count());
        if ordered && self.simulation.is_none() && cost <= budget {
            self.simulation = if_it_fits(Simulation::new(sides, rules.idempotent, &mut codes, &mut meter))?;
        }
        let mut outcome = Search::new(sides, rules, self.simulation.as_ref(), &mut codes)
            .run(length, budget, &mut meter)?;
        if let (Outcome::Fails(word), true) = (&mut outcome, self.reversed) {
            word.reverse();
        }
        Ok(outcome)
    }
}

/// Among costs, the least weight of a DWA on the left, if no path on the right can ever gain.
fn floor<S: Exact>(left: &Wfa<S>, right: &Wfa<S>, le: Order<'_, S>) -> Option<S::Elem> {
    let s = left.semiring();
    let applies =
        s.family() == Family::Costs && is_dwa(left) && right.used_weights().all(|w| le(w, &s.one()));
    let image = left.final_states().map(|(_, weight)| weight);
    applies.then(|| image.reduce(|a, b| if le(a, b) { a } else { b }).cloned())?
}

/// Among counts, a number above every finite weight of a DWA on the right.
fn ceiling<S: Exact>(right: &Wfa<S>) -> Option<S::Elem> {
    let s = right.semiring();
    let finite = right.final_states().map(|(_, weight)| weight).filter(|weight| s.embed(weight).is_some());
    (s.family() == Family::Numbers && is_dwa(right)).then(|| s.sum(finite.unique().cloned().chain([s.one()])))
}
