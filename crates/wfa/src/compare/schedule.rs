//! The order of two series, by several searches that take turns with growing budgets (dovetailing).
//!
//! No one search ends on every input. Each is exact and breadth first, so the first answer is final
//! and its witness is a shortest one. A search starts afresh in each round, so only one holds
//! memory at a time, and the budgets grow geometrically, so the last round outweighs all earlier
//! ones.

use itertools::Itertools;
use semiring_core::{Exact, Family, is_idempotent};
use series::{Error, Limits, Order, Projections, Wfa};

use super::deterministic::is_dwa;
use super::search::{Outcome, Word, if_it_fits, is_out_of_room};
use super::vector_pairs::Goal;
use super::view::{Direction, View};

/// The budget of the first round, in steps of the antichain search. Small inputs need no second
/// round.
const FIRST_BUDGET: usize = 1 << 16;
/// Each round has this many times the budget of the one before, so little work is repeated.
const GROWTH: usize = 4;
/// About the cost of one state of a determinization, in the steps that budgets count.
const WORK_PER_STATE: usize = 1024;
/// The search of vector pairs follows one transition for this many steps of a budget. That gives it
/// about the time of one antichain search.
const WORK_PER_TRANSITION: usize = 32;
/// The same for acyclic automata. Most are word lists, on which that search is by far the best.
const WORK_PER_ACYCLIC_TRANSITION: usize = 2;
/// On acyclic automata, it may follow each transition this often in the first round. A word list
/// needs about one visit for each letter of its words, and then the other searches are never set
/// up.
const FIRST_ACYCLIC_VISITS: usize = 16;
/// The last round on a whole product of semirings. It is enough for a short witness, and for small
/// automata.
const MOST_BUDGET_FOR_A_PRODUCT: usize = 1 << 20;

/// For each side, a shortest word on which its weight is not at most that of the other side.
pub(super) fn excesses<S: Exact>(
    left: &Wfa<S>,
    right: &Wfa<S>,
    le: Order<'_, S>,
    limits: &Limits,
) -> Result<[Option<Word>; 2], Error> {
    answer(left, right, le, Purpose::Order, limits)
}

/// A shortest word with two weights, in any semiring.
pub(super) fn difference<S: Exact>(
    left: &Wfa<S>,
    right: &Wfa<S>,
    limits: &Limits,
) -> Result<Option<Word>, Error> {
    let s = left.semiring();
    let words = if is_idempotent(s) {
        answer(
            left,
            right,
            &|a, b| s.add(a, b) == *b,
            Purpose::EqualityByOrder,
            limits,
        )?
    } else {
        answer(left, right, &|a, b| a == b, Purpose::Equality, limits)?
    };
    Ok(words.into_iter().flatten().min_by_key(Vec::len))
}

/// The witness to each question. Over a product of semirings, the vectors of all factors together
/// can be exponentially more than those of each. So unless the first rounds answer, the factors are
/// compared one by one.
fn answer<S: Exact>(
    left: &Wfa<S>,
    right: &Wfa<S>,
    le: Order<'_, S>,
    purpose: Purpose,
    limits: &Limits,
) -> Result<[Option<Word>; 2], Error> {
    let units = left.semiring().factor_units();
    let mut whole = Schedule::new(left, right, le, purpose);
    if units.len() == 1 {
        whole.run(usize::MAX, limits)?;
        return Ok(whole.witnesses);
    }
    if if_it_fits(whole.run(MOST_BUDGET_FOR_A_PRODUCT, limits))?.is_some() && whole.is_done() {
        return Ok(whole.witnesses);
    }
    let mut shortest = whole.witnesses;
    for (left, right) in Projections::new(left, &units).zip(Projections::new(right, &units)) {
        let mut factor = Schedule::new(&left, &right, le, purpose);
        // Only a shorter word than those found so far would be news.
        if purpose != Purpose::Order {
            factor.most_length = shortest
                .iter()
                .flatten()
                .map(Vec::len)
                .min()
                .unwrap_or(usize::MAX);
        }
        factor.run(usize::MAX, limits)?;
        for (known, found) in shortest.iter_mut().zip(factor.witnesses) {
            if let Some(found) = found
                && known.as_ref().is_none_or(|known| found.len() < known.len())
            {
                *known = Some(found);
            }
        }
    }
    Ok(shortest)
}

/// What the caller wants to know. Question `i` is whether side `i` is at most the other side.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Purpose {
    /// Both questions need an answer.
    Order,
    /// Only the shortest word that refutes either question matters.
    EqualityByOrder,
    /// The relation is equality, so the first question is the only one.
    Equality,
}

/// The state of a comparison between its rounds.
struct Schedule<'a, S: Exact> {
    semiring: &'a S,
    le: Order<'a, S>,
    purpose: Purpose,
    /// The trim automata, each replaced by its DWA once that is found.
    sides: [Wfa<S>; 2],
    /// The first view is that of the automata as they were given.
    views: Vec<View<'a, S>>,
    /// Whether the search of vector pairs still takes turns.
    searches_pairs: bool,
    /// Which questions still need an answer.
    open: [bool; 2],
    witnesses: [Option<Word>; 2],
    /// The length from which words do not matter, even before a witness is found.
    most_length: usize,
    /// The error of the last search that ran out of room.
    shortage: Option<Error>,
}

impl<'a, S: Exact> Schedule<'a, S> {
    fn new(left: &'a Wfa<S>, right: &Wfa<S>, le: Order<'a, S>, purpose: Purpose) -> Self {
        let ordered = purpose != Purpose::Equality;
        let mut schedule = Self {
            semiring: left.semiring(),
            le,
            purpose,
            sides: [left.trim(), right.trim()],
            views: Vec::new(),
            // Without an order, the antichain search already keeps its vectors whole.
            searches_pairs: ordered,
            open: [true, ordered],
            witnesses: [None, None],
            most_length: usize::MAX,
            shortage: None,
        };
        schedule.add_view(Direction::Forwards);
        schedule
    }

    /// Runs until each question has its answer, or a round would take more than `most_budget`.
    fn run(&mut self, most_budget: usize, limits: &Limits) -> Result<(), Error> {
        let family = self.semiring.family();
        // Only where weights can grow without end may a search fail to stop that would stop on a
        // DWA.
        let endless = matches!(family, Family::Costs | Family::Numbers);
        let mut to_determinize = self.sides.each_ref().map(|side| endless && !is_dwa(side));
        let size: usize = self
            .sides
            .iter()
            .map(|side| side.graph().items().len())
            .sum();
        let mut pair_budget = FIRST_BUDGET / WORK_PER_TRANSITION;
        let mut work_per_transition = WORK_PER_TRANSITION;
        if self.sides.iter().all(Wfa::is_acyclic) {
            pair_budget += size.saturating_mul(FIRST_ACYCLIC_VISITS);
            work_per_transition = WORK_PER_ACYCLIC_TRANSITION;
        }

        let mut budget = FIRST_BUDGET;
        self.search_pairs(pair_budget, limits)?;
        if !self.is_done() && self.can_reverse() {
            self.add_view(Direction::Backwards);
        }
        while !self.is_done() && budget <= most_budget {
            for question in 0..2 {
                self.search_antichains(question, budget, limits)?;
            }
            for (side, wanted) in to_determinize.iter_mut().enumerate() {
                if *wanted && !self.is_done() {
                    *wanted = !self.determinize(side, budget, limits)?;
                }
            }
            budget = budget.saturating_mul(GROWTH);
            // A turn that is not much longer than the last one would mostly repeat it.
            if budget / work_per_transition >= pair_budget.saturating_mul(2) {
                pair_budget = budget / work_per_transition;
                self.search_pairs(pair_budget, limits)?;
            }
        }
        Ok(())
    }

    fn is_done(&self) -> bool {
        self.open == [false; 2]
    }

    /// Whether the reversed automata give each reversed word the same weight, and are worth
    /// searching.
    fn can_reverse(&self) -> bool {
        let are_crisp = self.sides.iter().all(Wfa::is_crisp);
        self.semiring.family() == Family::Costs || are_crisp && commute(&self.sides)
    }

    fn add_view(&mut self, direction: Direction) {
        let is_ordered = self.purpose != Purpose::Equality;
        self.views.push(View::new(
            self.semiring,
            self.le,
            &self.sides,
            is_ordered,
            direction,
        ));
    }

    /// A word with this many letters or more cannot be the shortest witness.
    fn length(&self) -> usize {
        match self.witnesses.iter().flatten().map(Vec::len).min() {
            Some(length) if self.purpose != Purpose::Order => length,
            _ => self.most_length,
        }
    }

    fn record(&mut self, question: usize, outcome: Outcome) {
        match outcome {
            Outcome::Undecided => {}
            Outcome::Holds => self.open[question] = false,
            Outcome::Fails(word) => {
                self.open[question] = false;
                self.witnesses[question] = Some(word);
            }
        }
    }

    /// Gives the search of vector pairs a turn, on both questions at once.
    fn search_pairs(&mut self, budget: usize, limits: &Limits) -> Result<(), Error> {
        if !self.searches_pairs || self.is_done() {
            return Ok(());
        }
        let stops_at_first = self.purpose != Purpose::Order;
        let goal = Goal {
            open: self.open,
            stops_at_first,
            length: self.length(),
        };
        let mut outcomes = [Outcome::Undecided, Outcome::Undecided];
        let result = self.views[0].search_pairs(goal, budget, &mut outcomes, limits);
        self.searches_pairs = if_it_fits(result)?.is_some();
        for (question, outcome) in outcomes.into_iter().enumerate() {
            self.record(question, outcome);
        }
        Ok(())
    }

    /// Gives each view a turn on one question. It is an error if every search has run out of room.
    fn search_antichains(
        &mut self,
        question: usize,
        budget: usize,
        limits: &Limits,
    ) -> Result<(), Error> {
        let length = self.length();
        for at in 0..self.views.len() {
            if !self.open[question] || !self.views[at].fits(question) {
                continue;
            }
            match self.views[at].search_antichains(question, length, budget, limits) {
                Ok(outcome) => self.record(question, outcome),
                Err(error) if is_out_of_room(&error) => {
                    self.views[at].give_up(question);
                    self.shortage = Some(error);
                }
                Err(error) => return Err(error),
            }
        }
        let can_go_on = self.searches_pairs || self.views.iter().any(|view| view.fits(question));
        match &self.shortage {
            Some(error) if self.open[question] && !can_go_on => Err(error.clone()),
            _ => Ok(()),
        }
    }

    /// Tries to add a view in which one side is a DWA. Returns whether there is no use in trying
    /// again.
    fn determinize(&mut self, side: usize, budget: usize, limits: &Limits) -> Result<bool, Error> {
        let states = limits.states().min(budget / WORK_PER_STATE);
        match self.sides[side].determinize(&limits.clone().with_states(states)) {
            Ok(dwa) => {
                self.sides[side] = dwa.trim().into();
                self.add_view(Direction::Forwards);
                Ok(true)
            }
            Err(Error::Infinite { .. }) => Ok(true),
            Err(error) if is_out_of_room(&error) => Ok(states == limits.states()),
            Err(error) => Err(error),
        }
    }
}

/// Whether each initial weight commutes with each final one.
fn commute<S: Exact>(sides: &[Wfa<S>; 2]) -> bool {
    sides.iter().all(|side| {
        let s = side.semiring();
        let finals = side
            .final_states()
            .map(|(_, weight)| weight)
            .unique()
            .collect_vec();
        let mut initial = side.initial_states().map(|(_, weight)| weight).unique();
        initial.all(|a| finals.iter().all(|b| s.mul(a, b) == s.mul(b, a)))
    })
}
