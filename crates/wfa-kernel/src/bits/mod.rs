//! Sets of small numbers as rows of bits, and relations as matrices of them.
//!
//! A row is a plain `[u64]`, so it can be a vector of its own, a row of a [`BitMatrix`] or the key
//! of an [`Interner`](crate::Interner). It has at least one word, and its spare bits are clear.
//!
//! ```
//! use wfa_kernel::bits::{BitRow, set_of};
//!
//! let mut set = set_of(100, [3, 70]);
//! set.put(5);
//! set.intersect(&set_of(100, 4..100));
//! assert!(set.members().eq([5, 70]));
//! ```

mod matrix;
mod row;

pub use matrix::BitMatrix;
pub use row::{BitRow, WORD_BITS, ones, set_of};
