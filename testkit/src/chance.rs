//! Even choices from quickcheck's generator.

use quickcheck::{Arbitrary, Gen};

/// With this many more bits than the bound has, the remainder is as good as even.
const SPARE_BITS: u32 = 8;

/// A number from 0 to `bound - 1`.
pub(crate) fn below(random: &mut Gen, bound: usize) -> usize {
    // Arbitrary integers favour extreme values, so build an even one from coins.
    let length = usize::BITS - bound.leading_zeros() + SPARE_BITS;
    let bits = (0..length).map(|_| usize::from(bool::arbitrary(random)));
    bits.fold(0, |number, bit| number << 1 | bit) % bound
}

/// True `percent` times in a hundred.
pub(crate) fn chance(random: &mut Gen, percent: usize) -> bool {
    below(random, 100) < percent
}

/// One of `options`.
pub(crate) fn pick<T: Clone>(random: &mut Gen, options: &[T]) -> T {
    options[below(random, options.len())].clone()
}
