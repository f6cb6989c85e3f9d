//! The factors of an automaton over a product of semirings.
//!
//! Multiplying every weight by one of the semiring's [units](Semiring::factor_units) gives the
//! series in that factor. Each is cut out by a walk back from its own final states. So a factor
//! costs no more than the states that lead to those, however many other factors there are.

use semiring_core::Semiring;
use wfa_kernel::StateId;

use crate::Wfa;
use crate::storage::Draft;

/// The trim automaton of each factor, in the order of the units.
pub struct Projections<'a, S: Semiring> {
    reversed: Wfa<S>,
    /// Runs of units, the next one last. Each has the final states that may have a weight in one of
    /// its factors.
    pending: Vec<(&'a [S::Elem], Vec<StateId>)>,
    /// The number of each state in the factor at hand. All are `NONE` between factors.
    numbers: Vec<StateId>,
}

impl<'a, S: Semiring> Projections<'a, S> {
    /// The factors of `automaton` for `units`, which are those of its semiring.
    pub fn new(automaton: &Wfa<S>, units: &'a [S::Elem]) -> Self {
        let finals = automaton.final_states().map(|(state, _)| state).collect();
        Self {
            reversed: automaton.reverse(),
            pending: if units.is_empty() {
                Vec::new()
            } else {
                vec![(units, finals)]
            },
            numbers: vec![StateId::NONE; automaton.state_count()],
        }
    }

    /// The automaton with every weight multiplied by `unit`, which leaves only `finals` final.
    fn project(&mut self, unit: &S::Elem, finals: &[StateId]) -> Wfa<S> {
        let s = self.reversed.semiring();
        let mut draft = Draft::new(s.clone(), 0);
        let mut met = Vec::new();
        for &state in finals {
            let weight = s.mul(unit, self.reversed.initial_weight(state));
            draft.accept(number(state, &mut self.numbers, &mut met), weight);
        }
        let mut target = StateId::START;
        while let Some(&state) = met.get(target.index()) {
            for (class, source, weight) in self.reversed.arcs(state) {
                let part = s.mul(unit, weight);
                if !s.is_zero(&part) {
                    draft.arc(
                        number(source, &mut self.numbers, &mut met),
                        class,
                        target,
                        part,
                    );
                }
            }
            draft.initial(target, s.mul(unit, self.reversed.final_weight(state)));
            target += 1;
        }
        for state in met {
            self.numbers[state] = StateId::NONE;
        }
        draft.build(self.reversed.classes().clone()).trim()
    }
}

impl<S: Semiring> Iterator for Projections<'_, S> {
    type Item = Wfa<S>;

    fn next(&mut self) -> Option<Wfa<S>> {
        // Most final weights meet few units, so halving the units finds those far sooner than
        // trying each.
        loop {
            let (units, mut finals) = self.pending.pop()?;
            let s = self.reversed.semiring();
            let sum = s.sum(units.iter().cloned());
            finals.retain(|&state| !s.is_zero(&s.mul(&sum, self.reversed.initial_weight(state))));
            if let [unit] = units {
                return Some(self.project(unit, &finals));
            }
            let (first, second) = units.split_at(units.len() / 2);
            self.pending
                .extend([(second, finals.clone()), (first, finals)]);
        }
    }
}

/// The number of a state in the order in which the states are met.
fn number(state: StateId, numbers: &mut [StateId], met: &mut Vec<StateId>) -> StateId {
    if numbers[state] == StateId::NONE {
        numbers[state] = StateId::new(met.len());
        met.push(state);
    }
    numbers[state]
}
