//! What the labels of AT&T text mean.

use itertools::Itertools;
use series::Alphabet;

use crate::assembly::Labels;
use crate::error::{Result, shown};
use crate::names::Names;
use crate::text::{numeral, unescape};
use crate::{Error, Symbols};

pub(super) const FOMA_EPSILONS: [&str; 2] = ["@0@", "@_EPSILON_SYMBOL_@"];
pub(super) const OPENFST_EPSILONS: [&str; 2] = ["<eps>", "<epsilon>"];

/// Whether foma or HFST gives a label a meaning that no letter has: a flag diacritic, or a changed
/// symbol.
pub(super) fn is_special(name: &str) -> bool {
    let is_flag = matches!(
        name.as_bytes(),
        [
            b'@',
            b'P' | b'N' | b'R' | b'D' | b'C' | b'U' | b'E',
            b'.',
            ..,
            b'@'
        ]
    );
    is_flag || name == "@_UNKNOWN_SYMBOL_@"
}

/// Whether only foma or HFST writes this label.
pub(super) fn is_fomas(name: &str) -> bool {
    FOMA_EPSILONS.contains(&name) || name == Alphabet::WILDCARD || name.contains(' ')
}

/// Whether all labels are numbers as OpenFst prints its keys.
pub(super) fn are_keys(labels: &Names<'_>) -> bool {
    labels
        .iter()
        .all(|(name, _)| name.bytes().all(|b| b.is_ascii_digit()) && !is_padded(name))
}

/// The letter of each label. Without a table, those in `epsilons` are the empty word.
pub(super) fn interpret(
    labels: &Names<'_>,
    epsilons: &[&str],
    symbols: Option<&Symbols>,
) -> Result<Labels> {
    if let Some((name, place)) = labels.iter().find(|(name, _)| is_special(name)) {
        let message = format!(
            "{} is a flag diacritic or a transducer's wildcard, and not a letter; in foma, use `eliminate \
             flags` and take one side",
            shown(name)
        );
        return Err(Error::unsupported(message).at(place));
    }
    let names = labels
        .iter()
        .map(|(name, place)| (unescape(name), place))
        .collect_vec();
    let Some(symbols) = symbols else {
        let letters = names
            .iter()
            .map(|(name, place)| (Some(&**name).filter(|n| !epsilons.contains(n)), *place));
        return Labels::named(None, &letters.collect_vec());
    };
    let by_key = are_keys(labels) && names.iter().any(|(name, _)| symbols.key(name).is_none());
    let letter = |name: &str| {
        let key = if by_key {
            numeral(name).map(i64::from)
        } else {
            symbols.key(name)
        };
        symbols.letter(key.or(FOMA_EPSILONS.contains(&name).then_some(0))?)
    };
    let letters = names.iter().map(|(name, place)| {
        let missing = || {
            Error::malformed(
                place,
                format!("{} is not in the symbol table; add it", shown(name)),
            )
        };
        Ok((letter(name).ok_or_else(missing)?, *place))
    });
    Labels::named(
        Some(symbols.alphabet()),
        &letters.collect::<Result<Vec<_>>>()?,
    )
}

fn is_padded(name: &str) -> bool {
    name.len() > 1 && name.starts_with('0')
}
