use std::ops::Index;

use semiring_core::{Exact, Semiring};

use super::Palette;

/// The final weight of each state, as a place in a list of weights.
///
/// Code 0 is zero and code 1 is one, and no other code stands for either.
#[derive(Clone, Debug)]
pub struct Outputs<E> {
    /// The code of each state.
    pub codes: Vec<u32>,
    /// The weight of each code.
    pub values: Vec<E>,
}

impl<E: Clone> Outputs<E> {
    /// The outputs of states with these weights.
    pub fn new<S: Semiring<Elem = E>>(s: &S, weights: impl IntoIterator<Item = E>) -> Self {
        let mut outputs = Self {
            codes: Vec::new(),
            values: vec![s.zero(), s.one()],
        };
        outputs.codes = weights
            .into_iter()
            .map(|weight| outputs.code(s, weight))
            .collect();
        outputs
    }

    /// A code for `weight`.
    #[inline]
    pub fn code<S: Semiring<Elem = E>>(&mut self, s: &S, weight: E) -> u32 {
        if s.is_zero(&weight) {
            0
        } else if s.is_one(&weight) {
            1
        } else {
            self.values.push(weight);
            self.values.len() as u32 - 1
        }
    }

    /// The same outputs, with one code for each weight.
    pub fn distinct(&self) -> Self
    where
        E: Eq + std::hash::Hash,
    {
        let mut palette = Palette::default();
        let recoded: Vec<u32> = self
            .values
            .iter()
            .map(|value| palette.intern(value.clone()))
            .collect();
        let codes = self
            .codes
            .iter()
            .map(|&code| recoded[code as usize])
            .collect();
        Self {
            codes,
            values: palette.into_values(),
        }
    }

    /// The outputs of some of the states. A state past the last has the weight zero.
    pub fn select(&self, states: impl IntoIterator<Item = u32>) -> Self {
        let codes = states
            .into_iter()
            .map(|state| self.codes.get(state as usize).map_or(0, |&code| code));
        Self {
            codes: codes.collect(),
            values: self.values.clone(),
        }
    }

    /// The states whose weight is not zero.
    pub fn states(&self) -> impl Iterator<Item = u32> + Clone {
        (0..)
            .zip(&self.codes)
            .filter(|&(_, &code)| code != 0)
            .map(|(state, _)| state)
    }
}

impl<E: Eq + std::hash::Hash> Palette<E> {
    /// A palette whose numbers can serve as the codes of [`Outputs`].
    pub fn of_weights<S: Exact<Elem = E>>(s: &S) -> Self {
        let mut palette = Self::default();
        palette.intern(s.zero());
        palette.intern(s.one());
        palette
    }
}

/// A state past the last, such as the dead one, has the weight zero.
impl<E> Index<u32> for Outputs<E> {
    type Output = E;
    #[inline]
    fn index(&self, state: u32) -> &E {
        &self.values[self
            .codes
            .get(state as usize)
            .map_or(0, |&code| code as usize)]
    }
}
