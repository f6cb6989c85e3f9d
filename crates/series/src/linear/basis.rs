//! Gaussian elimination on sparse vectors, in the arithmetic of any field.
//!
//! The rows are kept in echelon form: each starts with a one, at a place where no other starts. So
//! a vector lies in their span just if cancelling its first entry, again and again, leaves nothing.

use std::collections::BTreeMap;

use hashbrown::HashMap;
use itertools::Itertools;
use semiring_core::Field;
use wfa_kernel::{Meter, StateId};

use crate::storage::{Draft, Vector};
use crate::{Error, Wfa};

/// A basis in echelon form of the vectors that it has been shown.
#[derive(Debug)]
pub struct Basis<'a, F: Field> {
    field: &'a F,
    /// Each starts with a one, at a place where no other starts.
    rows: Vec<Vector<F::Elem>>,
    starting_at: HashMap<StateId, StateId>,
    bytes: usize,
}

impl<'a, F: Field> Basis<'a, F> {
    /// The basis of the zero space.
    pub fn new(field: &'a F) -> Self {
        Self {
            field,
            rows: Vec::new(),
            starting_at: HashMap::new(),
            bytes: 0,
        }
    }

    /// The vectors of the basis, in the order in which they were added.
    pub fn rows(&self) -> &[Vector<F::Elem>] {
        &self.rows
    }

    /// The coordinates of `vector` in no order, after adding a row if it lies outside the span.
    ///
    /// # Errors
    ///
    /// [`Error::Limit`].
    pub fn express(
        &mut self,
        vector: Vector<F::Elem>,
        meter: &mut Meter,
    ) -> Result<Vec<(StateId, F::Elem)>, Error> {
        let f = self.field;
        let (mut rest, mut coordinates): (BTreeMap<StateId, F::Elem>, _) =
            (vector.into_iter().collect(), Vec::new());
        while let Some((place, lead)) = rest.pop_first() {
            meter.check(self.rows.len(), self.bytes)?;
            if f.is_zero(&lead) {
                continue;
            }
            let row = *self
                .starting_at
                .entry(place)
                .or_insert(StateId::new(self.rows.len()));
            if let Some(known) = self.rows.get(row.index()) {
                let factor = f.neg(&lead);
                for (place, entry) in &known[1..] {
                    let left = rest.entry(*place).or_insert_with(|| f.zero());
                    *left = f.add(left, &f.mul(&factor, entry));
                }
            } else {
                let tail = std::mem::take(&mut rest)
                    .into_iter()
                    .filter(|(_, entry)| !f.is_zero(entry));
                let tail =
                    tail.filter_map(|(place, entry)| Some((place, f.divide(&entry, &lead)?)));
                let new = [(place, f.one())].into_iter().chain(tail).collect_vec();
                self.bytes += new
                    .iter()
                    .map(|entry| size_of_val(entry) + f.heap_bytes(&entry.1))
                    .sum::<usize>();
                self.rows.push(new);
            }
            coordinates.push((row, lead));
        }
        Ok(coordinates)
    }
}

/// The automaton on a basis of the vectors `λ·μ(u)`.
pub(super) fn restrict<F: Field>(automaton: &Wfa<F>, meter: &mut Meter) -> Result<Wfa<F>, Error> {
    let (mut basis, mut draft) = (
        Basis::new(automaton.semiring()),
        Draft::new(automaton.semiring.clone(), 0),
    );
    for (state, weight) in basis.express(automaton.initial.clone(), meter)? {
        draft.initial(state, weight);
    }
    let mut source = StateId::START;
    while let Some(row) = basis.rows().get(source.index()).cloned() {
        draft.accept(source, automaton.output(&row));
        for class in automaton.classes_leaving(&row) {
            for (target, weight) in basis.express(automaton.step(&row, class), meter)? {
                draft.arc(source, class, target, weight);
            }
        }
        meter.check(0, draft.bytes())?;
        source += 1;
    }
    Ok(draft.build(automaton.classes.clone()))
}
