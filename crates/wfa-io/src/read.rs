//! Choosing the reader for an input.

use std::path::Path;

use crate::error::Result;
use crate::{
    Document, Error, Format, ReadOptions, att, file, mata, native, openfst, recognize, text, vcsn,
    words,
};

/// Reads an automaton, in about linear time unless it has empty transitions or is an expression.
///
/// Text may be UTF-8, UTF-16 or UTF-32, with any line ends.
///
/// # Errors
///
/// Every [`ErrorKind`](crate::ErrorKind) but `Io`, with the line and column where there is one.
///
/// ```
/// let error = wfa_io::read(b"@WFA\nq0 a q1 2\n", &Default::default()).unwrap_err();
/// assert_eq!(error.position(), Some((2, 9)));
/// ```
pub fn read(bytes: &[u8], options: &ReadOptions) -> Result<Document> {
    let format = recognize(bytes, options)?;
    let refuse = |why| Err(Error::unsupported(why).in_file(options.name()));
    let parse = match format {
        Format::Wfa => native::read,
        Format::Att => att::read,
        Format::Mata => mata::read,
        Format::Daut => vcsn::daut::read,
        Format::Dot => vcsn::dot::read,
        Format::Expr => vcsn::expression::read,
        Format::Words => words::read,
        Format::Fst => {
            return openfst::read(bytes, options).map_err(|error| error.in_file(options.name()));
        }
        Format::Grammar => return refuse("this is a grammar, and an automaton is needed here"),
        Format::Svg | Format::Tikz => {
            return refuse("a picture cannot be read; keep the automaton as `wfa`");
        }
    };
    text::parse(bytes, options.name(), |text| parse(text, options))
}

/// [`read`]s the file at `path`.
///
/// # Errors
///
/// Those of [`read`], and [`ErrorKind::Io`](crate::ErrorKind::Io).
///
/// ```
/// # let folder = tempfile::tempdir()?;
/// # let path = folder.path().join("loop.att");
/// std::fs::write(&path, "0 0 a\n0\n")?;
/// assert_eq!(wfa_io::read_file(&path, &Default::default())?.automaton().state_count(), 1);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub fn read_file(path: impl AsRef<Path>, options: &ReadOptions) -> Result<Document> {
    read(
        &file::load(path.as_ref())?,
        &options.clone().with_name(path.as_ref()),
    )
}
