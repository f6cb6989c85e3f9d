//! Gaussian elimination on sparse vectors, in the arithmetic of any field.
//!
//! The rows are kept in echelon form: each starts with a one, at a place where no other starts. So
//! a vector lies in their span just if cancelling its first entry, again and again, leaves nothing.

use std::collections::BTreeMap;

use hashbrown::HashMap;
use semiring_core::Field;
use wfa_kernel::{Meter, StateId};

use crate::storage::{Draft, Vector};
use crate::{Error, Wfa};

/// A basis in echelon form of the vectors that it has been shown.
///
/// The field's arithmetic must be exact, since entries are tested for zero.
///
/// ```
/// # use {semiring_core::Rational, series::{Limits, Meter, StateId, linear::Basis}};
/// # let meter = &mut Meter::new(&Limits::default(), "the example");
/// let mut basis = Basis::new(&Rational);
/// basis.express(vec![(0.into(), 1.into()), (1.into(), 2.into())], meter)?;
/// // Three times that vector needs no new row.
/// let coordinates = basis.express(vec![(0.into(), 3.into()), (1.into(), 6.into())], meter)?;
/// assert_eq!(coordinates, [(StateId::new(0), 3.into())]);
/// assert_eq!(basis.rows().len(), 1);
/// # Ok::<(), series::Error>(())
/// ```
#[derive(Debug)]
pub struct Basis<'a, F: Field> {
    field: &'a F,
    /// Each starts with a one, at a place where no other starts.
    rows: Vec<Vector<F::Elem>>,
    /// The row that starts at each place.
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
    /// A coordinate is the number of a row and its coefficient. `vector` must have each place at
    /// most once. Each row counts as a state towards the limits.
    ///
    /// # Errors
    ///
    /// [`Error::Limit`].
    pub fn express(
        &mut self,
        vector: Vector<F::Elem>,
        meter: &mut Meter,
    ) -> Result<Vec<(StateId, F::Elem)>, Error> {
        let field = self.field;
        let mut rest: BTreeMap<StateId, F::Elem> = vector.into_iter().collect();
        let mut coordinates = Vec::new();
        while let Some((place, lead)) = rest.pop_first() {
            meter.check(self.rows.len(), self.bytes)?;
            if field.is_zero(&lead) {
                continue;
            }
            let Some(&row) = self.starting_at.get(&place) else {
                let row = self.add_row(place, &lead, rest);
                coordinates.push((row, lead));
                break;
            };
            let factor = field.neg(&lead);
            for (later, entry) in &self.rows[row][1..] {
                let remainder = rest.entry(*later).or_insert_with(|| field.zero());
                *remainder = field.add(remainder, &field.mul(&factor, entry));
            }
            coordinates.push((row, lead));
        }
        Ok(coordinates)
    }

    /// Adds the vector with `lead` at `place` and then `tail`, divided by `lead`. Returns its
    /// number.
    fn add_row(
        &mut self,
        place: StateId,
        lead: &F::Elem,
        tail: BTreeMap<StateId, F::Elem>,
    ) -> StateId {
        let field = self.field;
        let mut row = vec![(place, field.one())];
        for (later, entry) in tail {
            if !field.is_zero(&entry)
                && let Some(quotient) = field.divide(&entry, lead)
            {
                row.push((later, quotient));
            }
        }
        let heap_bytes: usize = row.iter().map(|(_, entry)| field.heap_bytes(entry)).sum();
        self.bytes += size_of_val(&row[..]) + heap_bytes;
        let number = StateId::new(self.rows.len());
        self.starting_at.insert(place, number);
        self.rows.push(row);
        number
    }
}

/// The automaton on a basis of the vectors `λ·μ(u)`.
pub(super) fn restrict<F: Field>(automaton: &Wfa<F>, meter: &mut Meter) -> Result<Wfa<F>, Error> {
    let mut basis = Basis::new(automaton.semiring());
    let mut draft = Draft::new(automaton.semiring.clone(), 0);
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
