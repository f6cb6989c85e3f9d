//! Final weights.

use std::hash::Hash;
use std::ops::Index;

use semiring_core::Semiring;
use wfa_kernel::{Code, Palette, StateId};

/// The final weight of each state, as a place in a list of weights. Indexing by a state gives the
/// weight, which is zero for a state past the last, such as [`StateId::NONE`].
///
/// The list starts with zero and one, and no other code stands for either.
#[derive(Clone, Debug)]
pub struct Outputs<E> {
    pub(crate) codes: Vec<Code>,
    pub(crate) values: Vec<E>,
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

    /// The outputs of states with these `codes`, which are places among `values`. Those must start
    /// with zero and one, and have neither again.
    pub fn from_codes(codes: Vec<Code>, values: Vec<E>) -> Self {
        debug_assert!(
            codes.iter().all(|code| code.index() < values.len()),
            "each code has a value"
        );
        Self { codes, values }
    }

    /// The code of each state.
    #[inline]
    pub fn codes(&self) -> &[Code] {
        &self.codes
    }

    /// The weight of each code. Some may repeat, or belong to no state.
    pub fn values(&self) -> &[E] {
        &self.values
    }

    /// Whether a state's weight is other than zero.
    #[inline]
    pub fn is_final(&self, state: StateId) -> bool {
        self.code_of(state) != Code::ZERO
    }

    /// The states whose weight is not zero, in order.
    pub fn states(&self) -> impl Iterator<Item = StateId> + Clone {
        let coded = StateId::all().zip(&self.codes);
        coded
            .filter(|&(_, &code)| code != Code::ZERO)
            .map(|(state, _)| state)
    }

    /// The same outputs, with one code for each weight.
    #[must_use]
    pub fn distinct(&self) -> Self
    where
        E: Eq + Hash,
    {
        let mut palette = Palette::default();
        let recoded: Vec<Code> = self
            .values
            .iter()
            .map(|value| palette.intern(value.clone()))
            .collect();
        let codes = self.codes.iter().map(|&code| recoded[code]).collect();
        Self {
            codes,
            values: palette.into_values(),
        }
    }

    /// The outputs of some of the states, in the order given.
    #[must_use]
    pub fn select(&self, states: impl IntoIterator<Item = StateId>) -> Self {
        let codes = states.into_iter().map(|state| self.code_of(state));
        Self {
            codes: codes.collect(),
            values: self.values.clone(),
        }
    }

    /// A code for `weight`, which is a new one unless that is zero or one.
    #[inline]
    pub(crate) fn code<S: Semiring<Elem = E>>(&mut self, s: &S, weight: E) -> Code {
        if s.is_zero(&weight) {
            Code::ZERO
        } else if s.is_one(&weight) {
            Code::ONE
        } else {
            self.values.push(weight);
            Code::new(self.values.len() - 1)
        }
    }
}

impl<E> Outputs<E> {
    #[inline]
    fn code_of(&self, state: StateId) -> Code {
        self.codes.get(state.index()).copied().unwrap_or(Code::ZERO)
    }
}

impl<E> Index<StateId> for Outputs<E> {
    type Output = E;
    #[inline]
    fn index(&self, state: StateId) -> &E {
        &self.values[self.code_of(state)]
    }
}

impl<E: Clone> Outputs<E> {
    /// The same weights with only the codes that are used, numbered in the order of the states. So
    /// the codes no longer tell how the weights were found.
    #[must_use]
    pub fn in_order(mut self) -> Self {
        let mut used: Palette<Code, Code> = Palette::from_iter([Code::ZERO, Code::ONE]);
        for code in self.codes.iter_mut().filter(|code| **code > Code::ONE) {
            *code = used.intern(*code);
        }
        let values = used
            .values()
            .iter()
            .map(|&code| self.values[code].clone())
            .collect();
        Self { values, ..self }
    }
}
