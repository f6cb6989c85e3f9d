//! The 64-bit words of which keys and hashes are made.

/// Two indices as one word. Words sort by `high`, and then by `low`.
///
/// ```
/// # use wfa_kernel::{Code, StateId, pack, unpack};
/// let word = pack(StateId::new(7), Code::ONE);
/// assert_eq!(unpack(word), (StateId::new(7), Code::ONE));
/// ```
#[inline]
pub fn pack(high: impl Into<u32>, low: impl Into<u32>) -> u64 {
    u64::from(high.into()) << 32 | u64::from(low.into())
}

/// The inverse of [`pack`].
#[inline]
pub fn unpack<High: From<u32>, Low: From<u32>>(word: u64) -> (High, Low) {
    (High::from((word >> 32) as u32), Low::from(word as u32))
}

/// Folds `word` into `hash`. The result is the same on every machine, and is not cryptographic.
#[inline]
pub fn mix(hash: u64, word: u64) -> u64 {
    /// Arbitrary bits, so that zeros do not hash to zero.
    const OFFSET: u64 = 0x2545_f491_4f6c_dd1d;
    /// 2⁶⁴ over the golden ratio, which spreads consecutive numbers best.
    const FACTOR: u64 = 0x9e37_79b9_7f4a_7c15;
    folded_product(hash ^ word ^ OFFSET, FACTOR)
}

/// The two halves of the full product, laid over each other. It is zero if a factor is.
#[inline]
pub(crate) fn folded_product(a: u64, b: u64) -> u64 {
    let product = u128::from(a) * u128::from(b);
    (product >> 64) as u64 ^ product as u64
}
