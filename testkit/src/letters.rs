//! Random alphabets, as sorted lists of characters.

use quickcheck::Gen;
use series::Alphabet;

use crate::chance::{below, chance};

const ALL: [char; 4] = ['a', 'b', 'c', 'd'];

/// The sizes of alphabets. Cases take them in turn, so that even a short run sees large ones.
pub(crate) const SIZES: [usize; 6] = [3, 2, 4, 1, 2, 3];

/// How often a nearby alphabet differs in a letter. About two in three then differ somewhere.
const CHANGE_PERCENT: usize = 25;

/// Any `size` letters.
pub(crate) fn draw(random: &mut Gen, size: usize) -> Vec<char> {
    let mut letters = ALL.to_vec();
    while letters.len() > size {
        letters.remove(below(random, letters.len()));
    }
    letters
}

/// An alphabet that may lack some of `letters`, and may have others. It is never empty.
pub(crate) fn nearby(random: &mut Gen, letters: &[char]) -> Vec<char> {
    let mut changed = Vec::new();
    for letter in ALL {
        if letters.contains(&letter) != chance(random, CHANGE_PERCENT) {
            changed.push(letter);
        }
    }
    if changed.is_empty() {
        letters.to_vec()
    } else {
        changed
    }
}

pub(crate) fn without(letters: &[char], dropped: char) -> Vec<char> {
    let kept = letters.iter().filter(|&&letter| letter != dropped);
    kept.copied().collect()
}

pub(crate) fn alphabet(letters: &[char]) -> Alphabet {
    Alphabet::new(letters.iter().copied())
}
