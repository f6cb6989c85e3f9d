//! Runs the Rust code of the README and the manual as doctests.

#![cfg(doctest)]

#[doc = include_str!("../../README.md")]
mod readme {}

#[doc = include_str!("../../docs/semirings.md")]
mod semirings {}

#[doc = include_str!("../../docs/library.md")]
mod library {}
