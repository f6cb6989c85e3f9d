//! An automaton restricted to its reachable space, by multimodular echelon forms and an exact
//! check.
//!
//! The reduced row echelon form of the space is unique, so its images modulo several primes fit
//! together, and are [lifted](super::lifting) to fractions. An unlucky prime shows itself by a
//! lower rank or by later pivots, and is left out.
//!
//! The lifted rows are then checked exactly: their span must hold the initial vector and the
//! successors of each row. Such a span holds the reachable space. It is no larger either, since its
//! dimension is a rank modulo a prime, which is at most the true rank.

use std::cmp::Reverse;

use itertools::Itertools;
use semiring_core::{Complex, Field, Gaussian, Number, Semiring};
use wfa_kernel::{Meter, StateId, WordTree};

use super::lifting::Lifting;
use super::matrix::{Matrix, Transitions, gaussian};
use super::prime_field::{PrimeField, is_real};
use super::span::{Span, pivot};
use crate::storage::{Draft, Vector, collect_vector};
use crate::{Error, Wfa};

/// After a failed reconstruction, the next one waits until the primes have grown by one part in
/// this many. That bounds both the number of attempts and the share of needless primes.
const RETRY_GROWTH_DIVISOR: usize = 4;

/// The automaton on a basis of its reachable space. `words` gave a basis modulo some prime.
pub(super) fn restrict(
    automaton: &Wfa<Complex>,
    mut words: WordTree,
    meter: &mut Meter,
) -> Result<Wfa<Complex>, Error> {
    let mut transitions = Transitions::new(automaton, meter)?;
    let mut pivots = Vec::new();
    let mut lifting = Lifting::new(0);
    let mut next_attempt = 1;
    for (count, field) in (1_usize..).zip(PrimeField::all()) {
        let Some(image) = field.image(automaton, meter)? else {
            continue;
        };
        let span = if count > 1 && count.is_power_of_two() {
            // The words may come from an unlucky prime, so now and then the search is made in full.
            let span = Span::whole(image, meter)?;
            words = span.words().clone();
            span
        } else {
            Span::along(image, &words, meter)?
        };
        let Some(form) = EchelonForm::new(automaton, field, span, meter)? else {
            continue;
        };
        if pivot_order(&form.pivots) < pivot_order(&pivots) {
            continue;
        }
        if form.pivots != pivots {
            lifting = Lifting::new(form.parts.len());
            pivots = form.pivots;
        }
        lifting.add(field, &form.parts, meter)?;
        if count < next_attempt {
            continue;
        }
        next_attempt = count + 1 + count / RETRY_GROWTH_DIVISOR;
        let Some(parts) = lifting.reconstruct(meter)? else {
            continue;
        };
        let rows = parts
            .into_iter()
            .tuples()
            .map(|(re, im)| complex_vector(re, im))
            .collect_vec();
        if let Some(restricted) = on_rows(automaton, &mut transitions, &pivots, &rows, meter)? {
            return Ok(restricted);
        }
    }
    unreachable!("only finitely many primes are unlucky")
}

/// Orders the pivots that primes can give, so that the true ones are the greatest.
fn pivot_order(pivots: &[StateId]) -> impl Ord {
    (pivots.len(), Reverse(pivots))
}

/// A reduced row echelon form modulo a prime.
struct EchelonForm {
    pivots: Vec<StateId>,
    /// The real and then the imaginary part of each row, without its pivot.
    parts: Vec<Vector<u64>>,
}

impl EchelonForm {
    /// The form of `span`, unless the two square roots of −1 give different pivots.
    fn new(
        automaton: &Wfa<Complex>,
        field: PrimeField,
        span: Span,
        meter: &mut Meter,
    ) -> Result<Option<Self>, Error> {
        let words = span.words().clone();
        let rows = span.into_reduced_rows(meter)?;
        let pivots = rows.iter().map(|row| pivot(row)).collect_vec();
        if is_real(automaton) {
            let parts = rows
                .iter()
                .flat_map(|row| [row[1..].to_vec(), Vec::new()])
                .collect();
            return Ok(Some(Self { pivots, parts }));
        }
        let Some(image) = field.conjugate().image(automaton, meter)? else {
            return Ok(None);
        };
        let conjugates = Span::along(image, &words, meter)?.into_reduced_rows(meter)?;
        if !conjugates
            .iter()
            .map(|row| pivot(row))
            .eq(pivots.iter().copied())
        {
            return Ok(None);
        }
        // The parts of z are (z + z̄) / 2 and (z − z̄) / 2i.
        let half = field.inverse(2);
        let half_over_i = field.inverse(field.mul(&2, &field.root()));
        let mut parts = Vec::new();
        for (row, conjugate) in rows.iter().zip(&conjugates) {
            for [a, b] in [[half, half], [half_over_i, field.neg(&half_over_i)]] {
                let first = row[1..]
                    .iter()
                    .map(|(place, entry)| (*place, field.mul(entry, &a)));
                let second = conjugate[1..]
                    .iter()
                    .map(|(place, entry)| (*place, field.mul(entry, &b)));
                parts.push(collect_vector(&field, first.chain(second).collect()));
            }
        }
        Ok(Some(Self { pivots, parts }))
    }
}

fn complex_vector(re: Vector<Number>, im: Vector<Number>) -> Vector<Gaussian> {
    let re = re
        .into_iter()
        .map(|(place, part)| (place, gaussian(part, Number::ZERO)));
    let im = im
        .into_iter()
        .map(|(place, part)| (place, gaussian(Number::ZERO, part)));
    collect_vector(&Complex, re.chain(im).collect())
}

/// The automaton whose states are the rows of a reduced echelon form, if their span holds the
/// initial vector and all their successors. Each row is a one at its pivot, plus its tail.
fn on_rows(
    automaton: &Wfa<Complex>,
    transitions: &mut Transitions,
    pivots: &[StateId],
    tails: &[Vector<Gaussian>],
    meter: &mut Meter,
) -> Result<Option<Wfa<Complex>>, Error> {
    let entries = StateId::all()
        .zip(tails)
        .flat_map(|(row, tail)| tail.iter().map(move |(place, entry)| (row, *place, entry)));
    let mut matrix = Matrix::new([pivots.len(), automaton.state_count()], entries, meter)?;
    let mut bytes = matrix.bytes() + transitions.bytes();
    let mut draft = Draft::new(Complex, pivots.len());

    let Some(initial) = coordinates(automaton.initial.clone(), pivots, &mut matrix, meter)? else {
        return Ok(None);
    };
    for (state, weight) in initial {
        draft.initial(state, weight);
    }
    for (source, (&pivot, tail)) in StateId::all().zip(pivots.iter().zip(tails)) {
        let row = std::iter::once((pivot, Complex.one()))
            .chain(tail.iter().cloned())
            .collect_vec();
        draft.accept(source, automaton.output(&row));
        for (class, successor) in transitions.successors(&row, meter)? {
            let Some(arcs) = coordinates(successor, pivots, &mut matrix, meter)? else {
                return Ok(None);
            };
            for (target, weight) in arcs {
                bytes += Complex.heap_bytes(&weight);
                draft.arc(source, class, target, weight);
            }
            meter.check(pivots.len(), bytes + draft.bytes())?;
        }
    }
    Ok(Some(draft.build(automaton.classes.clone())))
}

/// The coordinates of `vector`, if it lies in the span of the rows with these pivots and tails.
fn coordinates(
    vector: Vector<Gaussian>,
    pivots: &[StateId],
    tails: &mut Matrix,
    meter: &mut Meter,
) -> Result<Option<Vector<Gaussian>>, Error> {
    // Only one row has an entry at each pivot, so the entries there are the only possible
    // coordinates.
    let mut coordinates = Vec::new();
    let mut rest = Vec::new();
    for (place, entry) in vector {
        match pivots.binary_search(&place) {
            Ok(row) => coordinates.push((StateId::new(row), entry)),
            Err(_) => rest.push((place, entry)),
        }
    }
    Ok((tails.product(&coordinates, meter)? == rest).then_some(coordinates))
}
