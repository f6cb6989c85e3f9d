use series::storage::Classes;
use series::{Alphabet, Limits};
use wfa_kernel::{Lists, Meter, NONE};

use super::Formula;
use super::formula::{BLOCK_BITS, Block};
use crate::Error;
use crate::assembly::{EPSILON, Labels};
use crate::error::{Result, shown};
use crate::names::Names;

/// Splits the assignments to the variables into classes that no label tells apart.
///
/// Each label is a formula, or with `None` the empty word, and comes with its place. `declared`
/// variables count even if they occur nowhere, and if `closed` no others may occur.
pub(crate) fn labels(
    texts: &[(Option<&str>, &str)],
    declared: &[&str],
    closed: bool,
    limits: &Limits,
) -> Result<Labels> {
    let mut variables = Names::default();
    declared
        .iter()
        .for_each(|field| _ = variables.quoted(field));
    let most = if closed { variables.len() } else { usize::MAX };
    let mut formulas = Vec::new();
    for &(text, place) in texts {
        // A label with escapes is a copy, so an error in it points at its start.
        let in_place = |text: &str| place.as_bytes().as_ptr_range().contains(&text.as_ptr());
        let parsed = text.map(|text| {
            Formula::parse(text, |name| variables.quoted(name)).map_err(|error| {
                if in_place(text) {
                    error
                } else {
                    error.at(place)
                }
            })
        });
        formulas.push(parsed.transpose()?);
        if variables.len() > most
            && let Some((name, _)) = variables.iter().nth(most)
        {
            return Err(Error::malformed(
                place,
                format!("{} is not a declared variable", shown(name)),
            ));
        }
    }
    let alphabet = Alphabet::bits(variables.iter().map(|(name, _)| name)).map_err(|why| {
        Error::malformed(
            variables
                .iter()
                .nth(Alphabet::MAX_VARIABLES)
                .map_or("", |entry| entry.1),
            why,
        )
    })?;
    let order = alphabet.variables().unwrap_or_default();
    let bits: Vec<usize> = variables
        .iter()
        .filter_map(|(name, _)| order.iter().rev().position(|v| v == name))
        .collect();
    let mut meter = Meter::new(limits, "splitting bit formulas");
    let classes = split(alphabet, &formulas, &bits, &mut meter)?;

    let firsts: Vec<usize> = classes
        .ids()
        .map(|class| classes.first(class).index())
        .collect();
    let columns: Vec<Vec<Block>> = bits
        .iter()
        .map(|&bit| {
            firsts
                .chunks(BLOCK_BITS)
                .map(|letters| column(letters, bit))
                .collect()
        })
        .collect();
    let mut members = Lists::default();
    for formula in &formulas {
        meter.check(0, members.bytes())?;
        let values = |code: u32, block: usize| columns[code as usize][block];
        match formula {
            Some(formula) => {
                formula.for_each_model(firsts.len(), values, |class| members.push(class as u32))
            }
            None => members.push(EPSILON),
        }
        members.close();
    }
    Ok(Labels { classes, members })
}

/// One bit of each letter.
fn column(letters: &[usize], bit: usize) -> Block {
    let mut block = Block::default();
    letters
        .iter()
        .enumerate()
        .for_each(|(at, letter)| block[at / 64] |= (*letter as u64 >> bit & 1) << (at % 64));
    block
}

/// Each formula moves its models out of their parts and into new ones.
fn split(
    alphabet: Alphabet,
    formulas: &[Option<Formula>],
    bits: &[usize],
    meter: &mut Meter,
) -> Result<Classes> {
    let first_block: Vec<usize> = (0..BLOCK_BITS).collect();
    let low: Vec<Block> = (0..BLOCK_BITS.ilog2() as usize)
        .map(|bit| column(&first_block, bit))
        .collect();
    let values = |code: u32, block: usize| {
        let bit = bits[code as usize];
        let constant = || [((block * BLOCK_BITS) as u64 >> bit & 1).wrapping_neg(); _];
        low.get(bit).copied().unwrap_or_else(constant)
    };
    let (mut parts, mut heirs) = (vec![0_u32; alphabet.len()], vec![NONE]);
    for formula in formulas.iter().flatten() {
        meter.check(0, size_of_val(&heirs[..]))?;
        let old = heirs.len() as u32;
        formula.for_each_model(parts.len(), values, |letter| {
            let part = parts[letter] as usize;
            if heirs[part] == NONE || heirs[part] < old {
                heirs[part] = heirs.len() as u32;
                heirs.push(NONE);
            }
            parts[letter] = heirs[part];
        });
    }
    Ok(Classes::by_key(alphabet, |letter| parts[letter.index()]))
}
