//! The one semiring that readers and writers work in, so that each is compiled once.

use std::sync::Arc;

use semiring_core::{Dynamic, Family, Gaussian, Notation, Semiring, Star, Table, Value};

use crate::Error;
use crate::coded::Codes;
use crate::error::{Result, shown};

/// What readers build and writers take.
pub(crate) type Automaton = series::Wfa<Carrier>;

/// Any semiring with a notation. Its elements are those of [`Dynamic`], so an automaton moves
/// between the two without a copy of its tables.
#[derive(Clone, Debug)]
pub(crate) enum Carrier {
    Named(Dynamic),
    /// A semiring of the caller's. A value is then only the code of a weight, and never a number
    /// that means something.
    Own(Arc<dyn Codes>),
}

impl Carrier {
    pub(crate) fn is_own(&self) -> bool {
        matches!(self, Self::Own(_))
    }

    pub(crate) fn as_named(&self) -> Option<&Dynamic> {
        match self {
            Self::Named(named) => Some(named),
            Self::Own(_) => None,
        }
    }

    /// The built-in semiring that `task` needs.
    pub(crate) fn named_for(&self, task: &str) -> Result<&Dynamic> {
        self.as_named().ok_or_else(|| {
            Error::unsupported(format!(
                "{task} needs a built-in semiring, and `{}` is not one; the format `wfa` holds every automaton",
                self.name()
            ))
        })
    }

    pub(crate) fn as_table(&self) -> Option<&Table> {
        self.as_named()?.as_table()
    }

    /// The semiring that a file calls `name`. A semiring of the caller's is known only by being
    /// `given`, and no other is then of use. Otherwise `look_up` finds a built-in one.
    pub(crate) fn called(
        name: &str,
        given: Option<&Self>,
        look_up: impl FnOnce() -> Result<Dynamic>,
    ) -> Result<Self> {
        match given.filter(|given| given.is_own()) {
            Some(own) if own.name() == name => Ok(own.clone()),
            Some(own) => Err(Error::unsupported(format!(
                "the file is over {}, not `{}`; read it over its own semiring, and map the weights",
                shown(name),
                own.name()
            ))),
            None => look_up().map(Self::Named),
        }
    }
}

impl<S: Into<Dynamic>> From<S> for Carrier {
    fn from(semiring: S) -> Self {
        Self::Named(semiring.into())
    }
}

impl PartialEq for Carrier {
    fn eq(&self, other: &Self) -> bool {
        match (self, other) {
            (Self::Named(a), Self::Named(b)) => a == b,
            // Two tables may give one weight different codes.
            (Self::Own(a), Self::Own(b)) => Arc::ptr_eq(a, b),
            _ => false,
        }
    }
}

/// Evaluates `$body` with `$s` bound to the semiring inside.
macro_rules! either {
    ($this:expr, $s:ident => $body:expr) => {
        match $this {
            Carrier::Named($s) => $body,
            Carrier::Own($s) => $body,
        }
    };
}

impl Semiring for Carrier {
    type Elem = Value;

    #[inline]
    fn zero(&self) -> Value {
        either!(self, s => s.zero())
    }

    #[inline]
    fn one(&self) -> Value {
        either!(self, s => s.one())
    }

    #[inline]
    fn is_zero(&self, a: &Value) -> bool {
        match self {
            Self::Named(named) => named.is_zero(a),
            Self::Own(own) => *a == own.zero(),
        }
    }

    #[inline]
    fn is_one(&self, a: &Value) -> bool {
        match self {
            Self::Named(named) => named.is_one(a),
            Self::Own(own) => *a == own.one(),
        }
    }

    fn add(&self, a: &Value, b: &Value) -> Value {
        either!(self, s => s.add(a, b))
    }

    fn mul(&self, a: &Value, b: &Value) -> Value {
        either!(self, s => s.mul(a, b))
    }

    fn contains(&self, a: &Value) -> bool {
        self.as_named().is_none_or(|named| named.contains(a))
    }

    fn family(&self) -> Family {
        self.as_named().map_or(Family::General, Semiring::family)
    }

    fn divide(&self, a: &Value, by: &Value) -> Option<Value> {
        self.as_named()?.divide(a, by)
    }

    fn embed(&self, a: &Value) -> Option<Gaussian> {
        self.as_named()?.embed(a)
    }

    fn unembed(&self, number: &Gaussian) -> Option<Value> {
        self.as_named()?.unembed(number)
    }

    fn heap_bytes(&self, a: &Value) -> usize {
        either!(self, s => s.heap_bytes(a))
    }
}

impl Star for Carrier {
    fn star(&self, a: &Value) -> Option<Value> {
        match self {
            Self::Named(named) => named.star(a),
            // A caller's semiring need not have a star. But if 1 + a = 1, then every partial sum of
            // the powers of `a` is 1.
            Self::Own(own) => (own.add(&own.one(), a) == own.one()).then(|| own.one()),
        }
    }

    fn absolute(&self, a: &Value) -> Value {
        self.as_named()
            .map_or_else(|| a.clone(), |named| named.absolute(a))
    }
}

impl Notation for Carrier {
    fn name(&self) -> String {
        either!(self, s => s.name())
    }

    fn parse(&self, text: &str) -> std::result::Result<Value, semiring_core::Error> {
        either!(self, s => s.parse(text))
    }

    fn format(&self, a: &Value) -> String {
        either!(self, s => s.format(a))
    }
}
