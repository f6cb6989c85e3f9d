//! Lines as the tools print them: fields of up to seven bytes, with one tab between.
//!
//! Nearly all lines of a large file are such. Each field is then one word, and is found, compared
//! and read as a number without a loop over its bytes.

use crate::text::{BYTES, bytes_below};

const MOST_FIELDS: usize = 5;

/// The fields of a line, each with its first byte lowest and zeros after its last.
pub(super) struct ShortLine {
    words: [u64; MOST_FIELDS],
    count: usize,
    /// The bytes of the line, with its end.
    pub(super) length: usize,
}

impl ShortLine {
    /// The line with which `bytes` start, if it is of that kind and not among the very last.
    #[inline(always)]
    pub(super) fn at(bytes: &[u8]) -> Option<Self> {
        let window: &[u8; 8 * MOST_FIELDS] = bytes.first_chunk()?;
        let mut words = [0; MOST_FIELDS];
        let mut at = 0;
        for count in 1..=MOST_FIELDS {
            let word = u64::from_le_bytes(*window[at..].first_chunk()?);
            let length = bytes_below(word, b' ' + 1).trailing_zeros() as usize / 8;
            if length == 0 || length == 8 {
                return None;
            }
            words[count - 1] = word & ((1 << (8 * length)) - 1);
            at += length + 1;
            match (word >> (8 * length)) as u8 {
                b'\t' => {}
                b'\n' => {
                    return Some(Self {
                        words,
                        count,
                        length: at,
                    });
                }
                _ => return None,
            }
        }
        None
    }

    #[inline(always)]
    pub(super) fn fields(&self) -> &[u64] {
        &self.words[..self.count]
    }
}

/// The value of a field, if it has only digits.
#[inline(always)]
pub(super) fn number(field: u64) -> Option<u64> {
    // The digits move to the highest bytes, which leaves zeros before them.
    let digits = (field ^ (BYTES * u64::from(b'0'))) << (field.leading_zeros() / 8 * 8);
    let too_large = (digits | digits.wrapping_add(BYTES * (0x80 - 10))) & (BYTES * 0x80);
    if too_large != 0 {
        return None;
    }
    // Neighbouring lanes are joined: digits to pairs, pairs to fours, and those to the number.
    let pairs = (digits * 10 + (digits >> 8)) & 0x00ff_00ff_00ff_00ff;
    let fours = (pairs * 100 + (pairs >> 16)) & 0x0000_ffff_0000_ffff;
    Some((fours & 0xffff) * 10_000 + (fours >> 32))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_field_is_the_number_that_the_standard_library_reads() {
        let mut fields: Vec<String> = (0..10_000_000)
            .step_by(997)
            .map(|n| n.to_string())
            .collect();
        fields.extend(
            [
                "9999999", "007", "1a", "a1", "/", ":", "-1", "1.0", "é", "9é9",
            ]
            .map(String::from),
        );
        for field in fields {
            let text = format!("{field}\t{field}\n{}", " ".repeat(40));
            let line = ShortLine::at(text.as_bytes()).unwrap();
            assert_eq!(line.length, 2 * field.len() + 2);
            assert_eq!(number(line.fields()[1]), field.parse().ok(), "{field}");
        }
    }
}
