//! Files: reading one within limits, and writing one whole or not at all.

mod destination;
mod input;
mod output;

pub use destination::clashing_outputs;
pub use input::{read_bytes, read_file_bytes};
pub use output::{OutputFile, replace_file};

/// The content of a small file that goes with an input, such as a table of symbols.
pub(crate) fn load(path: &std::path::Path) -> crate::error::Result<Vec<u8>> {
    read_file_bytes(path, &crate::default_limits())
}
