//! The semirings against their laws, and numbers against wider arithmetic.

mod display;
mod laws;
mod numbers;
mod reading;
