//! Proofs about a series of numbers, from the [`Recurrence`] that its vectors obey along a pump.

use hashbrown::HashSet;
use itertools::Itertools;
use semiring_core::{Complex, Exact, Semiring};
use wfa_kernel::{Budget, mix};

use super::pumps::{self, Pump};
use super::recurrence::Recurrence;
use super::supports::{Exits, initial_support};
use super::{Word, walk};
use crate::Wfa;
use crate::linear::{PrimeField, embedded, first_residues};
use crate::storage::Vector;

/// How many suffixes are tried after each pump.
const SUFFIXES: usize = 8;

/// Words `u`, `v` and `w` such that `u vᵏ w` takes infinitely many weights.
pub(super) fn endless_weights<S: Exact>(
    automaton: &Wfa<S>,
    budget: &mut Budget,
) -> Option<[Word; 3]> {
    let s = automaton.semiring();
    // An infinite weight is left out here, so words that have one must not count in the end.
    let has_infinity = automaton.used_weights().any(|it| s.embed(it).is_none());
    let finite = automaton
        .map_weights(Complex, |it| s.embed(it).unwrap_or_else(|| Complex.zero()))
        .trim();
    let residues = first_residues(&finite);
    let exits = Exits::new(&finite);
    let start = [initial_support(&finite)];
    pumps::find(&finite.graph, &start, budget, |pump, budget| {
        let orbit = orbit(&residues, &pump, budget)?;
        let suffixes = pump.supports[0].iter().map(|&state| exits.word(state));
        for suffix in suffixes.unique().take(SUFFIXES) {
            let mut terms = Vec::new();
            for vector in &orbit {
                terms.push(residues.output(&walk(&residues, vector, &suffix, budget)?));
            }
            let words = [pump.prefix.clone(), pump.cycle.clone(), suffix];
            if Recurrence::new(residues.semiring, &terms, budget)?.never_repeats(budget)
                && (!has_infinity || stay_finite(automaton, &words, budget).is_some())
            {
                return Some(words);
            }
        }
        None
    })
}

/// Words `u` and `v` such that no two of the vectors `λ·μ(u vᵏ)` are proportional, if the weights
/// are complex rationals.
///
/// In a [least representation](crate::linear::least_representation), proportional futures have
/// proportional vectors. So there this proves that the series has no sequential automaton.
///
/// ```
/// # use {semiring_core::Rational, series::{Limits, Meter, Wfa, pumping::endless_directions}};
/// # use series::wfa_kernel::Budget;
/// # let budget = &mut Budget::new(10_000, &Meter::new(&Limits::default(), "the example"));
/// let loops = [(0, "a", 0, 2), (1, "a", 1, 3)];
/// let powers = Wfa::from_transitions(Rational, [(0, 1), (1, 1)], loops, [(0, 1), (1, 1)])?;
/// let [u, v] = endless_directions(&powers, budget).unwrap();
/// assert_eq!((u.len(), v.len()), (0, 1));
/// # Ok::<(), series::Error>(())
/// ```
pub fn endless_directions<S: Semiring>(
    automaton: &Wfa<S>,
    budget: &mut Budget,
) -> Option<[Word; 2]> {
    let residues = first_residues(&embedded(automaton)?);
    let field = residues.semiring;
    // Whatever is true of the vectors is true of any one combination of their entries, and an
    // arbitrary combination is unlikely to hide anything.
    let combine = |vector: &Vector<u64>| {
        field.sum(vector.iter().map(|(state, entry)| {
            field.mul(entry, &(mix(state.index() as u64, 1) % field.modulus()))
        }))
    };
    let start = [initial_support(automaton)];
    pumps::find(&automaton.graph, &start, budget, |pump, budget| {
        let orbit = orbit(&residues, &pump, budget)?;
        let terms = orbit.iter().map(combine).collect_vec();
        let is_endless = Recurrence::new(field, &terms, budget)?.never_repeats_scaled(budget);
        is_endless.then_some([pump.prefix, pump.cycle])
    })
}

/// The first `2n` vectors along a pump whose support has `n` states, which fix their recurrence.
fn orbit(
    residues: &Wfa<PrimeField>,
    pump: &Pump<1>,
    budget: &mut Budget,
) -> Option<Vec<Vector<u64>>> {
    let mut orbit = vec![walk(residues, &residues.initial, &pump.prefix, budget)?];
    for last in 0..2 * pump.supports[0].len() - 1 {
        orbit.push(walk(residues, &orbit[last], &pump.cycle, budget)?);
    }
    Some(orbit)
}

/// Succeeds if no word `u vᵏ w` has an infinite weight. Nothing cancels where infinity is a weight,
/// so it only matters which entries of a vector are zero and which are infinite.
fn stay_finite<S: Exact>(
    automaton: &Wfa<S>,
    [u, v, w]: &[Word; 3],
    budget: &mut Budget,
) -> Option<()> {
    let s = automaton.semiring();
    let mut seen = HashSet::new();
    let mut vector = walk(automaton, &automaton.initial, u, budget)?;
    loop {
        for (_, entry) in &mut vector {
            if s.embed(entry).is_some() {
                *entry = s.one();
            }
        }
        if !seen.insert(vector.clone()) {
            return Some(());
        }
        s.embed(&automaton.output(&walk(automaton, &vector, w, budget)?))?;
        vector = walk(automaton, &vector, v, budget)?;
    }
}
