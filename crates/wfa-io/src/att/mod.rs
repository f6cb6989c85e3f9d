//! AT&T text, in the dialects of OpenFst and of foma and HFST.

mod columns;
mod labels;
mod lines;
mod read;
mod weights;
mod write;

pub(crate) use read::read;
pub(crate) use write::write;
