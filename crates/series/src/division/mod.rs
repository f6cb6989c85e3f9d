//! Quotients, residuals and factorizations.

mod divisor;
mod factorization;
mod quotient;
mod residual;
mod sums;

pub use divisor::{Divisor, Operand};
pub use residual::weighted_pasts;
pub(crate) use residual::weighted_state;
