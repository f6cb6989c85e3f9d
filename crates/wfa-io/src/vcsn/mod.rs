//! Vcsn's formats: daut, dot and rational expressions.

mod context;
pub(crate) mod daut;
pub(crate) mod dot;
mod entries;
pub(crate) mod expression;
mod graphviz;
mod letters;
