//! The texts of an automaton's weights.

use hashbrown::HashMap;
use semiring_core::{Number, Semiring, Value};

use crate::error::Result;
use crate::{Automaton, Error};

const SMALL_NUMBERS: usize = 1 << 10;

/// Refuses a weight with a number that is longer than any reader takes.
pub(crate) fn check_reads_back(s: &impl Semiring<Elem = Value>, weight: &Value) -> Result<()> {
    let reads_back = match weight.as_number() {
        Some(number) => number.reads_back(),
        None => s
            .embed(weight)
            .is_none_or(|complex| complex.re().reads_back() && complex.im().reads_back()),
    };
    if reads_back {
        return Ok(());
    }
    Err(Error::unsupported(format!(
        "a weight has more than {} digits, so it could not be read again; keep a form with shorter \
         weights, such as one that has them on its transitions",
        Number::MAX_DIGITS
    )))
}

/// How a format writes each weight of an automaton, other than zero and one.
///
/// They are all made first, so that a weight that the format cannot hold stops the writer before it
/// starts.
pub(crate) struct Spellings<'a, T> {
    one: Value,
    /// The small whole numbers, which are most weights of a large file, and need no hashing here.
    small: Vec<Option<T>>,
    others: HashMap<&'a Value, T>,
}

impl<'a, T> Spellings<'a, T> {
    pub(crate) fn new(
        automaton: &'a Automaton,
        spell: impl FnMut(&Value) -> Result<T>,
    ) -> Result<Self> {
        Self::of(automaton.semiring(), automaton.used_weights(), spell)
    }

    /// The spellings of these weights.
    pub(crate) fn of(
        s: &impl Semiring<Elem = Value>,
        weights: impl Iterator<Item = &'a Value>,
        mut spell: impl FnMut(&Value) -> Result<T>,
    ) -> Result<Self> {
        let one = s.one();
        let mut small = Vec::new();
        let mut is_met = [false; SMALL_NUMBERS];
        let mut others = HashMap::new();
        for weight in weights {
            if let Some(place) = place_if_small(weight) {
                if !std::mem::replace(&mut is_met[place], true) && *weight != one {
                    small.resize_with(small.len().max(place + 1), || None);
                    small[place] = Some(spell(weight)?);
                }
            } else if *weight != one && !others.contains_key(weight) {
                check_reads_back(s, weight)?;
                others.insert(weight, spell(weight)?);
            }
        }
        Ok(Self { one, small, others })
    }

    /// `None` for one, which formats leave out.
    #[inline]
    pub(crate) fn get(&self, weight: &Value) -> Option<&T> {
        match place_if_small(weight) {
            Some(place) => self.small.get(place)?.as_ref(),
            None if *weight == self.one => None,
            None => self.others.get(weight),
        }
    }
}

#[inline]
fn place_if_small(weight: &Value) -> Option<usize> {
    let number = usize::try_from(weight.as_number()?.to_i64()?).ok()?;
    (number < SMALL_NUMBERS).then_some(number)
}
