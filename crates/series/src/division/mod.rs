//! Quotients, residuals and factorizations.
//!
//! A [quotient] is a sum over the words of the divisor, and a [residual] is a meet over them. Both
//! are found on the [product](crate::pairs) of the two automata.

mod cycles;
mod divisor;
mod factorization;
mod futures;
mod multiplicity;
mod pasts;
mod polynomials;
mod quotient;
mod residual;

pub use divisor::{Divisor, Operand};
pub use pasts::weighted_pasts;
pub(crate) use pasts::weighted_state;
