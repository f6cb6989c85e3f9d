//! The texts of an automaton's weights.

use hashbrown::HashMap;
use semiring_core::{Number, Semiring, Value};

use crate::error::Result;
use crate::{Automaton, Error};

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
        let (one, mut others) = (s.one(), HashMap::new());
        for weight in weights.filter(|&weight| *weight != one) {
            if !others.contains_key(weight) {
                check_reads_back(s, weight)?;
                others.insert(weight, spell(weight)?);
            }
        }
        Ok(Self { one, others })
    }

    /// `None` for one, which formats leave out.
    #[inline]
    pub(crate) fn get(&self, weight: &Value) -> Option<&T> {
        if *weight == self.one {
            None
        } else {
            self.others.get(weight)
        }
    }
}
