//! Short texts that are copied a whole chunk at a time.
//!
//! A large file is millions of fields of a few bytes. Copying a length that varies calls the C
//! library for each, which takes longer than all else. Copying a fixed length and cutting the rest
//! off takes two instructions.

const CHUNK: usize = 16;

/// A text, held so that a short one is quick to append.
pub(crate) struct Piece {
    /// The start of the text, padded with zeros.
    first: [u8; CHUNK],
    /// The bytes of `first` that belong to the text.
    length: usize,
    /// What the first chunk has no room for.
    rest: Option<Box<[u8]>>,
}

impl Piece {
    pub(crate) fn new(text: &str) -> Self {
        let length = text.len().min(CHUNK);
        let (start, rest) = text.as_bytes().split_at(length);
        let mut first = [0; CHUNK];
        first[..length].copy_from_slice(start);
        Self {
            first,
            length,
            rest: (!rest.is_empty()).then(|| rest.into()),
        }
    }

    /// The decimal digits of `number`.
    #[inline(always)]
    pub(crate) fn of_number(number: u32) -> Self {
        if number >= 100_000_000 {
            return Self::new(&number.to_string());
        }
        let digits = eight_digits(number);
        // The first digit is the lowest byte, and the last is written even if it is zero.
        let zeros = (digits | 1 << 56).trailing_zeros() / 8;
        let text = (digits | u64::from_le_bytes([b'0'; 8])) >> (8 * zeros);
        Self {
            first: u128::from(text).to_le_bytes(),
            length: 8 - zeros as usize,
            rest: None,
        }
    }

    #[inline]
    pub(super) fn append_to(&self, buffer: &mut Vec<u8>) {
        let end = buffer.len() + self.length;
        buffer.extend_from_slice(&self.first);
        buffer.truncate(end);
        if let Some(rest) = &self.rest {
            buffer.extend_from_slice(rest);
        }
    }
}

/// The digits of a number below 10⁸, a byte each. The word is cut into two lanes of four digits,
/// then four of two, then eight of one, and one product divides all the lanes.
#[inline]
fn eight_digits(number: u32) -> u64 {
    let fours = u64::from(number / 10_000) | u64::from(number % 10_000) << 32;
    // 10486 / 2²⁰ is close enough to a hundredth below 10⁴, and 103 / 2¹⁰ to a tenth below 100.
    let hundreds = (fours * 10_486) >> 20 & 0x0000_007f_0000_007f;
    let twos = hundreds | (fours - 100 * hundreds) << 16;
    let tens = (twos * 103) >> 10 & 0x000f_000f_000f_000f;
    tens | (twos - 10 * tens) << 8
}

#[cfg(test)]
mod tests {
    use super::*;

    fn text_of(piece: &Piece) -> String {
        let mut buffer = b">".to_vec();
        piece.append_to(&mut buffer);
        String::from_utf8(buffer).unwrap()
    }

    #[test]
    fn numbers_have_the_digits_that_the_standard_library_prints() {
        // Each lane gets every value that it can have, beside a neighbour that is empty or full.
        let lanes = (0..10_000).flat_map(|n| [n, n * 10_000, 99_990_000 + n, n * 10_000 + 9_999]);
        for number in lanes.chain([100_000_000, u32::MAX]) {
            assert_eq!(text_of(&Piece::of_number(number)), format!(">{number}"));
        }
    }

    #[test]
    fn a_text_of_any_length_is_kept_whole() {
        for length in 0..40 {
            let text = "é".repeat(length) + "a";
            assert_eq!(text_of(&Piece::new(&text[..])), format!(">{text}"));
        }
    }
}
