//! A shortest word whose weight is not zero, by Tzeng's method modulo primes.
//!
//! A weight that is not zero modulo a prime is not zero, so each word that the search finds is a
//! witness. Two claims need more, since a prime can divide a weight. That the series is zero is
//! shown on the exact [reachable space](super::reachable). That no shorter word exists is shown by
//! evaluating all of them if they are few, and otherwise by primes whose product exceeds any
//! numerator that their weights can have.

use std::collections::VecDeque;

use dashu_int::UBig;
use dashu_int::ops::{BitTest, UnsignedAbs};
use semiring_core::{Complex, Gaussian, Semiring};
use wfa_kernel::{ClassId, Meter, StateId, WordTree};

use super::matrix::{Transitions, fraction, include_denominators};
use super::prime_field::{PRIME_BITS, PrimeField, first_image, is_real};
use super::reachable;
use super::span::Span;
use crate::{Error, Wfa};

/// A shortest word whose weight is not zero, as classes, or `None` if the series is zero.
///
/// The answer is exact. For the difference of two series, the word is a shortest one on which they
/// differ. [`Classes::word`](crate::storage::Classes::word) gives its letters.
///
/// # Errors
///
/// [`Error::Limit`].
///
/// ```
/// # use {semiring_core::Rational, series::{Limits, Meter, Wfa}};
/// # use series::linear::{embedded, shortest_nonzero_word};
/// # let meter = &mut Meter::new(&Limits::default(), "the example");
/// let a = Wfa::from_words(Rational, [("a", 1), ("bb", 2)])?;
/// let difference = embedded(&a.sum(&Wfa::from_words(Rational, [("a", -1)])?)?).unwrap();
/// let classes = shortest_nonzero_word(&difference, meter)?.unwrap();
/// assert_eq!(difference.classes().word(&classes), difference.alphabet().word("bb")?);
/// # Ok::<(), series::Error>(())
/// ```
pub fn shortest_nonzero_word(
    automaton: &Wfa<Complex>,
    meter: &mut Meter,
) -> Result<Option<Vec<ClassId>>, Error> {
    let mut span = Span::new(first_image(automaton, meter)?, meter)?;
    let Some(word) = search(&mut span, usize::MAX, meter)? else {
        let restricted = reachable::restrict(automaton, span.into_words(), meter)?;
        if restricted.final_states().next().is_none() {
            return Ok(None);
        }
        // The prime divides every weight. A shortest word has fewer letters than the space has
        // dimensions.
        return shorter_by_primes(automaton, restricted.state_count(), meter);
    };
    drop(span);
    let shorter = if word.is_empty() {
        None
    } else if has_few_words(automaton, word.len()) {
        shorter_by_evaluation(automaton, word.len(), meter)?
    } else {
        shorter_by_primes(automaton, word.len(), meter)?
    };
    Ok(shorter.or(Some(word)))
}

/// A shortest word with fewer than `length` letters whose weight is not zero modulo the prime of a
/// new span.
fn search(
    span: &mut Span,
    length: usize,
    meter: &mut Meter,
) -> Result<Option<Vec<ClassId>>, Error> {
    let mut lengths: Vec<usize> = Vec::new();
    loop {
        for row in lengths.len() as u32..span.rank() as u32 {
            let letters = span
                .words()
                .last_step(row)
                .map_or(0, |(parent, _)| lengths[parent as usize] + 1);
            if letters >= length {
                return Ok(None);
            }
            // All earlier rows have the output zero, so this one has a multiple of the weight of
            // its word.
            if span.output(row) != 0 {
                return Ok(Some(span.words().word(row)));
            }
            lengths.push(letters);
        }
        if span.is_complete() {
            return Ok(None);
        }
        span.grow(meter)?;
    }
}

/// Whether there are no more words with fewer than `length` letters than a basis can have.
fn has_few_words(automaton: &Wfa<Complex>, length: usize) -> bool {
    let count = (0..length).fold(0_usize, |count, _| {
        count
            .saturating_mul(automaton.classes.len())
            .saturating_add(1)
    });
    count <= automaton.state_count()
}

/// A shortest word with fewer than `length` letters whose weight is not zero, by trying each.
fn shorter_by_evaluation(
    automaton: &Wfa<Complex>,
    length: usize,
    meter: &mut Meter,
) -> Result<Option<Vec<ClassId>>, Error> {
    let bytes_of = |vector: &[(StateId, Gaussian)]| {
        size_of_val(vector)
            + vector
                .iter()
                .map(|(_, entry)| Complex.heap_bytes(entry))
                .sum::<usize>()
    };
    let mut transitions = Transitions::new(automaton, meter)?;
    let mut bytes = transitions.bytes() + bytes_of(&automaton.initial);
    let mut words = WordTree::default();
    let mut queue = VecDeque::from([(WordTree::ROOT, 0, automaton.initial.clone())]);
    while let Some((node, letters, vector)) = queue.pop_front() {
        meter.check(0, bytes)?;
        if !Complex.is_zero(&automaton.output(&vector)) {
            return Ok(Some(words.word(node)));
        }
        if letters + 1 < length {
            for (class, successor) in transitions.successors(&vector, meter)? {
                bytes += bytes_of(&successor);
                queue.push_back((words.push(node, class), letters + 1, successor));
            }
        }
        bytes -= bytes_of(&vector);
    }
    Ok(None)
}

/// A shortest word with fewer than `length` letters whose weight is not zero, by searching modulo
/// so many primes that they cannot all divide its weight.
fn shorter_by_primes(
    automaton: &Wfa<Complex>,
    mut length: usize,
    meter: &mut Meter,
) -> Result<Option<Vec<ClassId>>, Error> {
    let bits_per_weight = bits_per_weight(automaton, meter)?;
    let mut shortest = None;
    let mut bits = 0;
    for field in PrimeField::all() {
        // A path of a shorter word has at most `length + 1` weights, with the initial and the final
        // one.
        if length == 0 || bits >= bits_per_weight.saturating_mul(length + 1) {
            break;
        }
        let Some(image) = field.image(automaton, meter)? else {
            continue;
        };
        if let Some(word) = search(&mut Span::new(image, meter)?, length, meter)? {
            length = word.len();
            shortest = Some(word);
        }
        bits += PRIME_BITS - 1;
    }
    Ok(shortest)
}

/// The most bits that each weight along the paths of a word adds to the numerator of their sum,
/// when all weights are put over one denominator.
fn bits_per_weight(automaton: &Wfa<Complex>, meter: &mut Meter) -> Result<usize, Error> {
    let mut common = UBig::ONE;
    let mut largest = UBig::ZERO;
    for weight in automaton.used_weights() {
        meter.tick()?;
        include_denominators(&mut common, weight);
        let (re, _) = fraction(weight.re());
        let (im, _) = fraction(weight.im());
        largest = largest.max(re.unsigned_abs() + im.unsigned_abs());
    }
    // At each step a path has at most one choice for each state.
    let bits = (common * largest * automaton.state_count()).bit_len();
    // If a Gaussian integer vanishes in a prime field, the prime divides the square of its absolute
    // value.
    Ok(if is_real(automaton) { bits } else { 2 * bits })
}
