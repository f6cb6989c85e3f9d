//! One semiring type for all the named ones, so that programs compile each algorithm once.

mod abilities;
mod names;

use std::borrow::Cow;
use std::fmt;
use std::marker::PhantomData;

pub use abilities::known;

use crate::*;

/// Any named semiring, chosen at run time.
///
/// `K` records what has been checked: [`residuated`](Self::residuated) and its siblings return the
/// same semiring with a type that implements more traits, or an error that names the semirings that
/// could.
///
/// ```
/// # use semiring_core::{Dynamic, Notation, Residuated};
/// let s = "tropical".parse::<Dynamic>()?.residuated()?;
/// assert_eq!(s.format(&s.implies(&s.parse("2")?, &s.parse("5")?)), "3");
/// assert!("natural".parse::<Dynamic>()?.residuated().is_err());
/// # Ok::<(), semiring_core::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Dynamic<K = known::Nothing> {
    named: Named,
    // Kept because kernels compare with them at every step.
    zero: Value,
    one: Value,
    known: PhantomData<K>,
}

/// An element of a [`Dynamic`] semiring, which reads and prints it through [`Notation`].
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Value(Repr);

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
enum Repr {
    Number(Number),
    Bits(u64),
    Subset(Subset),
    Complex(Box<Gaussian>),
}

impl Value {
    /// The number, in a semiring whose elements are [`Number`]s.
    #[inline]
    pub fn as_number(&self) -> Option<&Number> {
        match &self.0 {
            Repr::Number(number) => Some(number),
            _ => None,
        }
    }
}

/// A number prints as its semiring spells it, and a Boolean value as `0` or `1`.
///
/// A value does not know the names in a table or a powerset, which only [`Notation::format`] can
/// print. Here it shows what it holds: its place in the table, the bits of a [`Powerset`]'s element
/// as a number, or a [`Subset`].
///
/// ```
/// # use semiring_core::{Dynamic, Notation};
/// let complex: Dynamic = "complex".parse()?;
/// assert_eq!(complex.parse("1/3+2i")?.to_string(), "1/3+2i");
/// # Ok::<(), semiring_core::Error>(())
/// ```
impl fmt::Display for Value {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match &self.0 {
            Repr::Number(number) => number.fmt(f),
            Repr::Bits(bits) => bits.fmt(f),
            Repr::Subset(set) => set.fmt(f),
            Repr::Complex(number) => number.fmt(f),
        }
    }
}

/// For semirings whose elements are [`Number`]s.
impl From<Number> for Value {
    fn from(number: Number) -> Self {
        Self(Repr::Number(number))
    }
}

/// An element type that a [`Value`] can hold.
trait Held: Clone {
    fn wrap(self) -> Value;
    fn unwrap_from(value: &Value) -> Option<Cow<'_, Self>>;
}

impl Held for Number {
    #[inline]
    fn wrap(self) -> Value {
        self.into()
    }
    #[inline]
    fn unwrap_from(value: &Value) -> Option<Cow<'_, Self>> {
        value.as_number().map(Cow::Borrowed)
    }
}

impl Held for Gaussian {
    fn wrap(self) -> Value {
        Value(Repr::Complex(Box::new(self)))
    }
    fn unwrap_from(value: &Value) -> Option<Cow<'_, Self>> {
        if let Repr::Complex(z) = &value.0 {
            Some(Cow::Borrowed(z))
        } else {
            None
        }
    }
}

impl Held for Subset {
    fn wrap(self) -> Value {
        Value(Repr::Subset(self))
    }
    fn unwrap_from(value: &Value) -> Option<Cow<'_, Self>> {
        if let Repr::Subset(set) = &value.0 {
            Some(Cow::Borrowed(set))
        } else {
            None
        }
    }
}

macro_rules! held_as_bits {
    ($($elem:ty),*) => {$(
        impl Held for $elem {
            #[inline]
            fn wrap(self) -> Value {
                Value(Repr::Bits(self.into()))
            }
            #[inline]
            fn unwrap_from(value: &Value) -> Option<Cow<'_, Self>> {
                let Repr::Bits(bits) = value.0 else { return None };
                Self::try_from(bits).ok().map(Cow::Owned)
            }
        }
    )*};
}
held_as_bits!(bool, u8, u64);

/// The element of `semiring` that `value` holds. Arithmetic is defined only on elements, so any
/// other value may stand for zero.
#[inline]
fn elem<'a, S: Semiring<Elem: Held>>(semiring: &S, value: &'a Value) -> Cow<'a, S::Elem> {
    Held::unwrap_from(value).unwrap_or_else(|| Cow::Owned(semiring.zero()))
}

fn holds<S: Semiring<Elem: Held>>(semiring: &S, value: &Value) -> bool {
    S::Elem::unwrap_from(value).is_some_and(|a| semiring.contains(&a))
}

fn listed<'a, S: Semiring<Elem: Held>>(
    semiring: &'a S,
    image: &[Value],
    list: impl FnOnce(&[S::Elem]) -> Option<Scalars<'a, S::Elem>>,
) -> Option<Scalars<'a, Value>> {
    let image: Vec<S::Elem> = image
        .iter()
        .map(|a| elem(semiring, a).into_owned())
        .collect();
    Some(Box::new(list(&image)?.map(Held::wrap)))
}

/// Evaluates `$body` with `$s` bound to the semiring inside, for the variants listed or for all.
macro_rules! dispatch {
    ($this:expr, [$($variant:ident)*], $s:ident => $body:expr $(, $rest:pat => $otherwise:expr)*) => {
        match &$this.named { $(Named::$variant($s) => $body,)* $($rest => $otherwise,)* }
    };
    ($this:expr, $s:ident => $body:expr) => {
        dispatch!($this, [Boolean Tropical Capped MinSum MinPlus Bottleneck Godel Lukasiewicz Viterbi Powerset
            LargePowerset Table Natural NaturalInf Integer Rational Complex], $s => $body)
    };
}
use dispatch;

macro_rules! named {
    ($($variant:ident)*) => {
        #[derive(Clone, Debug, PartialEq, Eq)]
        enum Named { $($variant($variant),)* }

        $(impl From<$variant> for Dynamic {
            fn from(semiring: $variant) -> Self {
                let (zero, one) = (semiring.zero().wrap(), semiring.one().wrap());
                Self { named: Named::$variant(semiring), zero, one, known: PhantomData }
            }
        })*
    };
}
named!(Boolean Tropical Capped MinSum MinPlus Bottleneck Godel Lukasiewicz Viterbi Powerset LargePowerset
    Table Natural NaturalInf Integer Rational Complex);

impl<K> Dynamic<K> {
    /// The tables, if this is a [`Table`] semiring.
    pub fn as_table(&self) -> Option<&Table> {
        dispatch!(self, [Table], table => Some(table), _ => None)
    }

    /// The same semiring, with nothing known of it.
    pub fn plain(&self) -> Dynamic {
        self.assume()
    }

    fn assume<L>(&self) -> Dynamic<L> {
        Dynamic {
            named: self.named.clone(),
            zero: self.zero.clone(),
            one: self.one.clone(),
            known: PhantomData,
        }
    }
}

impl<K: known::Knowledge> Semiring for Dynamic<K> {
    type Elem = Value;
    #[inline]
    fn zero(&self) -> Value {
        self.zero.clone()
    }
    #[inline]
    fn one(&self) -> Value {
        self.one.clone()
    }
    #[inline]
    fn is_zero(&self, a: &Value) -> bool {
        *a == self.zero
    }
    #[inline]
    fn is_one(&self, a: &Value) -> bool {
        *a == self.one
    }
    fn add(&self, a: &Value, b: &Value) -> Value {
        dispatch!(self, s => s.add(&elem(s, a), &elem(s, b)).wrap())
    }
    fn mul(&self, a: &Value, b: &Value) -> Value {
        dispatch!(self, s => s.mul(&elem(s, a), &elem(s, b)).wrap())
    }
    fn contains(&self, a: &Value) -> bool {
        dispatch!(self, s => holds(s, a))
    }
    fn family(&self) -> Family {
        dispatch!(self, s => s.family())
    }
    fn divide(&self, a: &Value, by: &Value) -> Option<Value> {
        dispatch!(self, s => s.divide(&elem(s, a), &elem(s, by)).map(Held::wrap))
    }
    fn embed(&self, a: &Value) -> Option<Gaussian> {
        dispatch!(self, s => s.embed(&elem(s, a)))
    }
    fn unembed(&self, number: &Gaussian) -> Option<Value> {
        dispatch!(self, s => s.unembed(number).map(Held::wrap))
    }
    fn factor_units(&self) -> Vec<Value> {
        dispatch!(self, s => s.factor_units().into_iter().map(Held::wrap).collect())
    }
    fn heap_bytes(&self, a: &Value) -> usize {
        match &a.0 {
            Repr::Number(number) => number.heap_bytes(),
            Repr::Bits(_) => 0,
            Repr::Subset(set) => set.heap_bytes(),
            Repr::Complex(z) => size_of::<Gaussian>() + Complex.heap_bytes(z),
        }
    }
}

impl<K: known::Knowledge> Star for Dynamic<K> {
    fn star(&self, a: &Value) -> Option<Value> {
        dispatch!(self, s => s.star(&elem(s, a)).map(Held::wrap))
    }
    fn absolute(&self, a: &Value) -> Value {
        dispatch!(self, s => s.absolute(&elem(s, a)).wrap())
    }
}

impl<K: known::Knowledge> Scalable for Dynamic<K> {
    fn multipliers(&self, image: &[Value]) -> Option<Scalars<'_, Value>> {
        dispatch!(self, s => listed(s, image, |image| s.multipliers(image)))
    }
}

impl<K: known::Knowledge> Notation for Dynamic<K> {
    fn name(&self) -> String {
        dispatch!(self, s => s.name())
    }
    fn parse(&self, text: &str) -> Result<Value, Error> {
        dispatch!(self, s => s.parse(text).map(Held::wrap))
    }
    fn format(&self, a: &Value) -> String {
        dispatch!(self, s => s.format(&elem(s, a)))
    }
}
