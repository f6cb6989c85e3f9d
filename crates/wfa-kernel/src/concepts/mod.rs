//! The concepts of a binary table: its maximal rectangles of ones.
//!
//! A *concept* is given by its *extent*, a set of rows that is an intersection of columns. The set
//! of all rows counts, as the intersection of none. The factorizations of a series are the concepts
//! of its Hankel table. There can be exponentially many, so they are counted or streamed in little
//! memory, in time polynomial in the table for each.
//!
//! ```
//! use wfa_kernel::bits::{BitMatrix, BitRow};
//! use wfa_kernel::concepts::Concepts;
//! use wfa_kernel::{Limits, Meter};
//!
//! // Row i has every column but i, so every set of rows is an intersection of columns.
//! let table = BitMatrix::from_rows(3, [[0b110], [0b101], [0b011]]);
//! let concepts = Concepts::of_bits(&table, &mut Meter::new(&Limits::default(), "the search"))?;
//! assert_eq!(concepts.stream().count(), 8);
//! assert!(concepts.close(&[0b101]).members().eq([0, 2]));
//! # Ok::<(), wfa_kernel::Stopped>(())
//! ```

mod dense;
mod instructions;
mod parallel;
mod search;
mod shard;
mod sparse;

use itertools::Either;

use self::dense::DenseConcepts;
pub use self::instructions::Instructions;
pub use self::shard::Shard;
use self::sparse::SparseConcepts;
pub use self::sparse::{Chain, Entry, Product, Rank};
use crate::bits::BitMatrix;
use crate::{Lists, Meter, Stopped};

/// A table, ready to list its concepts. Each comes as its extent, a row of bits.
///
/// The two constructors give the same extents for the same table. Only their order and their
/// shards differ.
#[derive(Clone, Debug)]
pub struct Concepts(Form);

#[derive(Clone, Debug)]
enum Form {
    Dense(DenseConcepts),
    Sparse(SparseConcepts),
}

impl Concepts {
    /// The concepts of `table`. Preparing it takes time at most cubic in its side.
    ///
    /// # Errors
    ///
    /// [`Stopped`] when time is up.
    pub fn of_bits(table: &BitMatrix, meter: &mut Meter) -> Result<Self, Stopped> {
        Ok(Self(Form::Dense(DenseConcepts::new(table, meter)?)))
    }

    /// The concepts of a table of weights in a `chain`, from only its cells that are not zero. It
    /// has `height` rows and at least one column, whose entries need not be sorted.
    ///
    /// This stands for the binary table in which row `(q, j)` has column `(v, c)` iff `j ⊗ c` is at
    /// most the cell `(q, v)`, for weights `j` and `c` of the chain. That table is never made. Its
    /// row `(q, j)` has the number `q · k + p`, where `j` has place `p` among the `k` weights.
    pub fn of_sparse(chain: Chain, height: usize, columns: &Lists<Entry>) -> Self {
        Self(Form::Sparse(SparseConcepts::new(chain, height, columns)))
    }

    /// The least concept and, if it is another, the greatest.
    pub fn ends(&self) -> Vec<Vec<u64>> {
        match &self.0 {
            Form::Dense(concepts) => concepts.ends(),
            Form::Sparse(concepts) => concepts.ends(),
        }
    }

    /// Whether some column has every row.
    pub fn has_full_column(&self) -> bool {
        match &self.0 {
            Form::Dense(concepts) => concepts.has_full_column,
            Form::Sparse(concepts) => concepts.has_full_column(),
        }
    }

    /// The number of concepts in `shard` other than the [`ends`](Self::ends), counted in parallel.
    /// A table of bits is searched with these `instructions`.
    ///
    /// # Errors
    ///
    /// [`Stopped`], where each concept counts as a state.
    pub fn count_inner(
        &self,
        shard: Shard,
        instructions: Instructions,
        meter: &Meter,
    ) -> Result<u64, Stopped> {
        match &self.0 {
            Form::Dense(concepts) => concepts.count_inner(shard, instructions, meter),
            Form::Sparse(concepts) => concepts.count_inner(shard, meter),
        }
    }

    /// Every concept, found in parallel, and in no fixed order.
    ///
    /// # Errors
    ///
    /// [`Stopped`], where each concept counts as a state.
    pub fn extents(&self, meter: &Meter) -> Result<BitMatrix, Stopped> {
        match &self.0 {
            Form::Dense(concepts) => concepts.extents(meter),
            Form::Sparse(concepts) => concepts.extents(meter),
        }
    }

    /// Every concept, one at a time, in a fixed order.
    pub fn stream(&self) -> impl Iterator<Item = Vec<u64>> {
        match &self.0 {
            Form::Dense(concepts) => Either::Left(concepts.stream()),
            Form::Sparse(concepts) => Either::Right(concepts.stream()),
        }
    }

    /// The least concept that has all of `rows`.
    pub fn close(&self, rows: &[u64]) -> Vec<u64> {
        match &self.0 {
            Form::Dense(concepts) => concepts.close(rows),
            Form::Sparse(concepts) => concepts.close(rows),
        }
    }

    /// Rows outside `concept`, of which every larger concept has at least one.
    pub fn next_rows(&self, concept: &[u64]) -> Vec<usize> {
        match &self.0 {
            Form::Dense(concepts) => concepts.next_rows(concept),
            Form::Sparse(concepts) => concepts.next_rows(concept),
        }
    }
}
