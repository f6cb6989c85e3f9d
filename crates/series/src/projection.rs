//! The factors of an automaton over a product of semirings.
//!
//! Multiplying every weight by one of the semiring's [units](Semiring::factor_units) gives the
//! series in that factor. Each is cut out by a walk back from its own final states. So a factor
//! costs no more than the states that lead to those, however many other factors there are.

use semiring_core::Semiring;
use wfa_kernel::StateId;

use crate::Wfa;
use crate::storage::Draft;

/// An iterator over the trim automaton of each factor, in the order of the units.
///
/// Each automaton is over the whole semiring, and gives a word its old weight times the unit. So
/// their series add up to the original one. A factor in which the series is zero has no state.
///
/// ```
/// # use {semiring_core::{Boolean, Product, Semiring}, series::{Projections, Wfa}};
/// let pairs = Product(Boolean, Boolean);
/// let a = Wfa::from_words(pairs, [("a", (true, true)), ("b", (false, true))])?;
/// let factors: Vec<_> = Projections::new(&a, &pairs.factor_units()).collect();
/// assert_eq!(factors[0].eval("a")?, (true, false));
/// assert_eq!(factors[0].eval("b")?, (false, false));
/// # Ok::<(), series::Error>(())
/// ```
#[derive(Debug)]
pub struct Projections<'a, S: Semiring> {
    /// The reversal of the automaton, whose initial weights are the automaton's final ones.
    reversed: Wfa<S>,
    /// The units that are still to come, with the next group last.
    pending: Vec<Group<'a, S::Elem>>,
    numbering: Numbering,
}

/// Consecutive units, and the final states that may have a weight in one of their factors.
#[derive(Debug)]
struct Group<'a, E> {
    units: &'a [E],
    finals: Vec<StateId>,
}

impl<'a, S: Semiring> Projections<'a, S> {
    /// The factors of `automaton` for `units`, which must be [units](Semiring::factor_units) of its
    /// semiring, or sums of them with none used twice. This takes linear time, and each factor is
    /// built when it is asked for.
    pub fn new(automaton: &Wfa<S>, units: &'a [S::Elem]) -> Self {
        let mut pending = Vec::new();
        if !units.is_empty() {
            let finals = automaton.outputs.states().collect();
            pending.push(Group { units, finals });
        }
        Self {
            reversed: automaton.reverse(),
            pending,
            numbering: Numbering::new(automaton.state_count()),
        }
    }

    /// The automaton with every weight multiplied by `unit`, which leaves only `finals` final.
    fn project(&mut self, unit: &S::Elem, finals: &[StateId]) -> Wfa<S> {
        let s = self.reversed.semiring();
        let mut draft = Draft::new(s.clone(), 0);
        for &state in finals {
            let weight = s.mul(unit, self.reversed.initial_weight(state));
            draft.accept(self.numbering.number(state), weight);
        }
        let mut target = StateId::START;
        while let Some(&state) = self.numbering.met.get(target.index()) {
            for (class, source, weight) in self.reversed.arcs(state) {
                let projected = s.mul(unit, weight);
                if !s.is_zero(&projected) {
                    draft.arc(self.numbering.number(source), class, target, projected);
                }
            }
            draft.initial(target, s.mul(unit, self.reversed.final_weight(state)));
            target += 1;
        }
        self.numbering.clear();
        draft.build(self.reversed.classes().clone()).trim()
    }
}

impl<S: Semiring> Iterator for Projections<'_, S> {
    type Item = Wfa<S>;

    fn next(&mut self) -> Option<Wfa<S>> {
        // Most final weights are zero in all but a few factors, so halving the units finds those
        // factors far sooner than trying each.
        loop {
            let Group { units, mut finals } = self.pending.pop()?;
            let s = self.reversed.semiring();
            let sum = s.sum(units.iter().cloned());
            finals.retain(|&state| !s.is_zero(&s.mul(&sum, self.reversed.initial_weight(state))));
            if let [unit] = units {
                return Some(self.project(unit, &finals));
            }
            let (first, second) = units.split_at(units.len() / 2);
            self.pending.push(Group {
                units: second,
                finals: finals.clone(),
            });
            self.pending.push(Group {
                units: first,
                finals,
            });
        }
    }
}

/// Numbers the states of one factor in the order in which they are met.
#[derive(Debug)]
struct Numbering {
    /// The number of each state, or `NONE` if it has not been met.
    numbers: Vec<StateId>,
    met: Vec<StateId>,
}

impl Numbering {
    fn new(states: usize) -> Self {
        Self {
            numbers: vec![StateId::NONE; states],
            met: Vec::new(),
        }
    }

    fn number(&mut self, state: StateId) -> StateId {
        if self.numbers[state] == StateId::NONE {
            self.numbers[state] = StateId::new(self.met.len());
            self.met.push(state);
        }
        self.numbers[state]
    }

    /// Forgets the states that were met, in time linear in their number.
    fn clear(&mut self) {
        for state in self.met.drain(..) {
            self.numbers[state] = StateId::NONE;
        }
    }
}
