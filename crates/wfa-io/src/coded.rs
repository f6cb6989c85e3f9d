//! A semiring of the caller's, with a number in place of each weight.
//!
//! Weights are numbered as they are met, and equal weights get equal codes. So readers and writers
//! can compare and hash the weights of any semiring, and need not know their type.

use std::fmt::Debug;
use std::sync::{Mutex, MutexGuard, PoisonError};

use hashbrown::HashMap;
use semiring_core::{Notation, Number, Value};

/// The operations of a [`Notation`] on codes, in a form that can stand behind a pointer.
pub(crate) trait Codes: Debug + Send + Sync {
    fn zero(&self) -> Value;
    fn one(&self) -> Value;
    fn add(&self, a: &Value, b: &Value) -> Value;
    fn mul(&self, a: &Value, b: &Value) -> Value;
    fn heap_bytes(&self, a: &Value) -> usize;
    fn name(&self) -> String;
    fn parse(&self, text: &str) -> Result<Value, semiring_core::Error>;
    fn format(&self, a: &Value) -> String;
}

const ZERO: u64 = 0;
const ONE: u64 = 1;

#[derive(Debug)]
pub(crate) struct Coded<S: Notation> {
    semiring: S,
    /// Arithmetic meets new weights, and a semiring does it through a shared reference.
    met: Mutex<Met<S::Elem>>,
}

#[derive(Debug)]
struct Met<E> {
    by_code: Vec<E>,
    /// Weights need not be hashable, but their spellings are. A notation that rounds gives several
    /// weights one spelling.
    by_spelling: HashMap<String, Vec<usize>>,
}

impl<S: Notation> Coded<S> {
    pub(crate) fn new(semiring: S) -> Self {
        let met = Met {
            by_code: vec![semiring.zero(), semiring.one()],
            by_spelling: HashMap::new(),
        };
        Self {
            semiring,
            met: Mutex::new(met),
        }
    }

    pub(crate) fn encode(&self, weight: &S::Elem) -> Value {
        if self.semiring.is_zero(weight) {
            return value(ZERO);
        }
        if self.semiring.is_one(weight) {
            return value(ONE);
        }
        let spelling = self.semiring.format(weight);
        let Met {
            by_code,
            by_spelling,
        } = &mut *self.met();
        let alike = by_spelling.entry(spelling).or_default();
        if let Some(&code) = alike.iter().find(|&&code| by_code[code] == *weight) {
            return value(code as u64);
        }
        let code = by_code.len();
        alike.push(code);
        by_code.push(weight.clone());
        value(code as u64)
    }

    pub(crate) fn decode(&self, code: &Value) -> S::Elem {
        let code = code
            .as_number()
            .and_then(Number::to_i64)
            .expect("a code is a whole number");
        self.met().by_code[code as usize].clone()
    }

    fn met(&self) -> MutexGuard<'_, Met<S::Elem>> {
        self.met.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

fn value(code: u64) -> Value {
    Number::from(code).into()
}

impl<S: Notation> Codes for Coded<S> {
    fn zero(&self) -> Value {
        value(ZERO)
    }

    fn one(&self) -> Value {
        // Where one equals zero, it has the code of zero.
        self.encode(&self.semiring.one())
    }

    fn add(&self, a: &Value, b: &Value) -> Value {
        self.encode(&self.semiring.add(&self.decode(a), &self.decode(b)))
    }

    fn mul(&self, a: &Value, b: &Value) -> Value {
        self.encode(&self.semiring.mul(&self.decode(a), &self.decode(b)))
    }

    fn heap_bytes(&self, a: &Value) -> usize {
        size_of::<S::Elem>() + self.semiring.heap_bytes(&self.decode(a))
    }

    fn name(&self) -> String {
        self.semiring.name()
    }

    fn parse(&self, text: &str) -> Result<Value, semiring_core::Error> {
        let weight = self.semiring.parse(text)?;
        if !self.semiring.contains(&weight) {
            return Err(semiring_core::Error::weight(
                text,
                format!("an element of `{}`", self.name()),
            ));
        }
        Ok(self.encode(&weight))
    }

    fn format(&self, a: &Value) -> String {
        self.semiring.format(&self.decode(a))
    }
}
