//! Exact semirings, with residuation.
//!
//! Use this crate alone to compute in a semiring, or to define your own for the rest of Residua.
//!
//! A semiring is a *value* that does the arithmetic, so it can carry a cap, a table or a dimension;
//! its elements are plain data. Traits say what it can do, so a residual over [`Natural`] does not
//! compile. Nothing wraps, saturates or rounds, except in [`FloatReal`] and [`FloatComplex`].
//!
//! ```
//! use semiring_core::{Number, Ordered, Residuated, Semiring, Tropical, Viterbi};
//!
//! let (two, five) = (Number::from(2), Number::from(5));
//! assert_eq!(Tropical.add(&two, &five), two);
//! assert_eq!(Tropical.mul(&two, &five), 7.into());
//! assert_eq!(Tropical.implies(&two, &five), 3.into());
//! // The order is the semiring's own: a lower cost is a greater element.
//! assert!(Tropical.le(&five, &two));
//!
//! let tenth: Number = "0.1".parse()?;
//! assert_eq!(Viterbi.mul(&tenth, &tenth).to_string(), "0.01");
//! # Ok::<(), semiring_core::Error>(())
//! ```
//!
//! [`Dynamic`] is any named semiring, chosen at run time. The feature `laws` adds a module of that
//! name, which checks a semiring's laws on sample elements.

mod complex;
mod dynamic;
mod error;
mod homomorphism;
#[cfg(feature = "laws")]
pub mod laws;
#[cfg(not(feature = "laws"))]
#[allow(
    dead_code,
    unreachable_pub,
    reason = "without the feature, only `Table` checks laws"
)]
mod laws;
mod number;
mod numeral;
mod semirings;
mod traits;
mod value_sets;

pub use complex::Gaussian;
pub use dashu_ratio;
pub use dynamic::{Dynamic, Value, known};
pub use error::Error;
pub use homomorphism::Homomorphism;
pub use number::Number;
pub use semirings::*;
pub use traits::*;
pub use value_sets::ValueSets;
