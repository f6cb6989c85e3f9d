//! Letters that assign a bit to each of some variables.
//!
//! No letter is stored. Its name is its bits, and its place is that name read in binary. With more
//! than [`Alphabet::MAX_VARIABLES`] variables the alphabet is *wide*, and a place cannot hold the
//! bits. A wide letter is numbered when it is first named, in one table for the whole program, so
//! that equal names give equal letters in every alphabet. Algorithms work on classes, and name few.

use std::sync::{LazyLock, Mutex, MutexGuard, PoisonError};

use wfa_kernel::Palette;

use super::Alphabet;
use crate::letter::{Fingerprint, Letter};

static WIDE_NAMES: LazyLock<Mutex<Palette<String>>> = LazyLock::new(Mutex::default);

fn wide_names() -> MutexGuard<'static, Palette<String>> {
    // The table only grows, so it is sound even after a panic elsewhere.
    WIDE_NAMES.lock().unwrap_or_else(PoisonError::into_inner)
}

#[derive(Debug, PartialEq, Eq)]
pub(crate) struct Bits {
    /// Shorter names come first, so that `a2` is before `a10`.
    variables: Vec<String>,
}

fn variable_order(name: &str) -> (usize, &str) {
    (name.len(), name)
}

impl Bits {
    pub(super) fn new(mut variables: Vec<String>) -> Self {
        variables.sort_unstable_by(|a, b| variable_order(a).cmp(&variable_order(b)));
        variables.dedup();
        Self { variables }
    }

    pub(crate) fn variables(&self) -> &[String] {
        &self.variables
    }

    pub(super) fn is_wide(&self) -> bool {
        self.variables.len() > Alphabet::MAX_VARIABLES
    }

    /// The length of a name. With no variable, the one letter is `0`.
    fn digits(&self) -> usize {
        self.variables.len().max(1)
    }

    /// The number of letters, or `usize::MAX` if there are more.
    pub(super) fn len(&self) -> usize {
        2_usize.saturating_pow(self.variables.len() as u32)
    }

    /// The letter whose bits are `value` in binary.
    pub(super) fn with_value(&self, value: usize) -> Letter {
        if self.is_wide() {
            return wide_letter(format!("{value:0digits$b}", digits = self.digits()));
        }
        let place = value as u32;
        let fingerprint = Fingerprint::of_bits(place, self.digits());
        Letter { place, fingerprint }
    }

    /// The letter with a bit for each variable.
    pub(crate) fn with_bits(&self, bits: &[bool]) -> Letter {
        debug_assert_eq!(bits.len(), self.variables.len(), "each variable has a bit");
        if self.is_wide() {
            return wide_letter(
                bits.iter()
                    .map(|&bit| if bit { '1' } else { '0' })
                    .collect(),
            );
        }
        self.with_value(
            bits.iter()
                .fold(0, |value, &bit| value << 1 | usize::from(bit)),
        )
    }

    /// The bit of each variable in a letter of this alphabet.
    pub(crate) fn bits(&self, letter: Letter) -> Vec<bool> {
        if self.is_wide() {
            return wide_names()[letter.place]
                .bytes()
                .map(|digit| digit == b'1')
                .collect();
        }
        let shifts = (0..self.variables.len()).rev();
        shifts.map(|shift| letter.place >> shift & 1 == 1).collect()
    }

    pub(super) fn letter(&self, name: &str) -> Option<Letter> {
        if self.variables.is_empty() {
            return (name == "0").then(|| self.with_value(0));
        }
        let is_bits = name.bytes().all(|digit| matches!(digit, b'0' | b'1'));
        if !is_bits || name.len() != self.variables.len() {
            return None;
        }
        let bits: Vec<bool> = name.bytes().map(|digit| digit == b'1').collect();
        Some(self.with_bits(&bits))
    }

    /// The name of a letter of this alphabet.
    pub(super) fn name(&self, letter: Letter) -> String {
        if self.is_wide() {
            return wide_names()[letter.place].clone();
        }
        format!("{:0digits$b}", letter.place, digits = self.digits())
    }

    pub(super) fn contains(&self, letter: Letter) -> bool {
        if self.is_wide() {
            return wide_names()
                .values()
                .get(letter.index())
                .is_some_and(|name| {
                    name.len() == self.digits() && Fingerprint::of_name(name) == letter.fingerprint
                });
        }
        letter.index() < self.len()
            && self.with_value(letter.index()).fingerprint == letter.fingerprint
    }

    /// The number that each variable has in `wider`, if that has them all.
    pub(crate) fn numbers_within(&self, wider: &Self) -> Option<Vec<usize>> {
        let number = |variable: &String| {
            let order = |other: &String| variable_order(other).cmp(&variable_order(variable));
            wider.variables.binary_search_by(order).ok()
        };
        self.variables.iter().map(number).collect()
    }
}

fn wide_letter(name: String) -> Letter {
    let fingerprint = Fingerprint::of_name(&name);
    let place = wide_names().intern(name);
    Letter { place, fingerprint }
}
