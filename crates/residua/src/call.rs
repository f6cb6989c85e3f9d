//! One call of the program.

use clap::ArgMatches;

use crate::bounds::Bounds;

/// What every command gets beside its own arguments.
pub(crate) struct Call<'a> {
    pub(crate) arguments: &'a ArgMatches,
    pub(crate) bounds: Bounds,
}
