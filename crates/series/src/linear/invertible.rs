//! The check of a [`RankWitness`], by evaluating its table and Gaussian elimination.
//!
//! It trusts nothing in the witness, and shares only the arithmetic of the prime field with the
//! search that made it. Taking residues keeps sums and products, so a determinant whose residue is
//! not zero is not zero.

use semiring_core::Semiring;
use wfa_kernel::{Meter, StateId, WordTree};

use super::prime_field::PrimeField;
use super::{Basis, RankWitness, embedded};
use crate::storage::{Vector, collect_vector};
use crate::{Alphabet, Error, Letter, Wfa};

/// Whether the witness's table of weights is square, and invertible modulo its prime. If so, every
/// automaton of the series has at least as many states as the table has rows.
///
/// The answer is `false` too for a modulus that is not a prime or not 1 modulo 4, for a node or a
/// letter that does not exist, and for a useful weight that has no residue: one that is not a
/// complex rational, or whose denominator the prime divides.
///
/// # Errors
///
/// [`Error::Limit`], which means that nothing was shown either way.
///
/// ```
/// # use {semiring_core::Rational, series::{Limits, Meter, Wfa}};
/// # use series::linear::{embedded, is_invertible, least_representation, rank_witness};
/// # let meter = &mut Meter::new(&Limits::default(), "the example");
/// let a = Wfa::from_words(Rational, [("ab", 1), ("bb", 2)])?;
/// let least = least_representation(&embedded(&a).unwrap(), meter)?;
/// let witness = rank_witness(&least, &a, meter)?;
/// assert!(is_invertible(&a, &witness, meter)?);
/// let simpler = Wfa::from_words(Rational, [("a", 1), ("b", 2)])?;
/// assert!(!is_invertible(&simpler, &witness, meter)?);
/// # Ok::<(), series::Error>(())
/// ```
pub fn is_invertible<S: Semiring>(
    automaton: &Wfa<S>,
    witness: &RankWitness,
    meter: &mut Meter,
) -> Result<bool, Error> {
    let RankWitness {
        modulus,
        prefixes,
        suffixes,
        rows,
        columns,
    } = witness;
    let is_well_formed = rows.len() == columns.len()
        && rows.len() <= automaton.state_count()
        && spells_words(prefixes, rows, automaton.alphabet())
        && spells_words(suffixes, columns, automaton.alphabet());
    if !is_well_formed {
        return Ok(false);
    }
    let Some(field) = PrimeField::new(*modulus) else {
        return Ok(false);
    };
    let Some(complex) = embedded(&automaton.trim()) else {
        return Ok(false);
    };
    let Some(image) = field.image(&complex, meter)? else {
        return Ok(false);
    };

    let mut bytes = 0;
    let forward = vectors(&image, prefixes, &mut bytes, meter)?;
    let backward = vectors(&image.reverse(), suffixes, &mut bytes, meter)?;
    // The later words are the longer ones, which have the fewest weights in a word list.
    // Eliminating them first keeps the table sparse.
    let mut columns_at = vec![Vec::new(); image.state_count()];
    for (column, &node) in StateId::all().zip(columns.iter().rev()) {
        for &(state, weight) in &backward[node as usize] {
            columns_at[state].push((column, weight));
        }
        bytes += size_of_val(&backward[node as usize][..]);
        meter.check(0, bytes)?;
    }
    let mut basis = Basis::new(&field);
    for (rank, &node) in rows.iter().rev().enumerate() {
        let mut terms = Vec::new();
        for (state, weight) in &forward[node as usize] {
            let entries = columns_at[*state].iter();
            terms.extend(entries.map(|(column, entry)| (*column, field.mul(weight, entry))));
        }
        meter.check(0, bytes + size_of_val(&terms[..]))?;
        basis.express(collect_vector(&field, terms), meter)?;
        if basis.rows().len() == rank {
            // The row depends on the earlier ones.
            return Ok(false);
        }
    }
    Ok(true)
}

/// Whether `tree` has these nodes, each of its nodes comes after its parent, and its letters exist.
fn spells_words(tree: &WordTree<Letter>, nodes: &[u32], alphabet: &Alphabet) -> bool {
    let mut steps = tree.steps().iter().enumerate();
    steps.all(|(at, &(parent, letter))| parent as usize <= at && alphabet.contains(letter))
        && nodes
            .iter()
            .all(|&node| (node as usize) < tree.node_count())
}

/// The vector `λ·μ(u)` of each node of `tree`. Their memory is added to `bytes`.
fn vectors(
    automaton: &Wfa<PrimeField>,
    tree: &WordTree<Letter>,
    bytes: &mut usize,
    meter: &mut Meter,
) -> Result<Vec<Vector<u64>>, Error> {
    let mut vectors = vec![automaton.initial.clone()];
    for &(parent, letter) in tree.steps() {
        let mut vector = automaton.step(
            &vectors[parent as usize],
            automaton.classes.class_of(letter),
        );
        vector.shrink_to_fit();
        *bytes += size_of_val(&vector) + size_of_val(&vector[..]);
        meter.check(0, *bytes)?;
        vectors.push(vector);
    }
    Ok(vectors)
}
