//! Reading, writing and drawing weighted automata.
//!
//! Use this crate to exchange automata with OpenFst, foma, HFST, Mata and Vcsn, to read word lists,
//! expressions and grammars, or to draw a picture. A file names its semiring at run time, so
//! everything here is over [`Dynamic`](semiring_core::Dynamic).
//!
//! ```
//! use semiring_core::Notation;
//! use wfa_io::{Format, ReadOptions, WriteOptions};
//!
//! // The format and the semiring are recognized from the content.
//! let document = wfa_io::read(b"0 1 a 0.100000001\n1 2 b\n2 0.2\n", &ReadOptions::default())?;
//! let costs = document.automaton();
//! assert_eq!(costs.semiring().name(), "min-sum");
//! assert_eq!(costs.semiring().format(&costs.eval("ab")?), "0.3");
//!
//! let mut text = Vec::new();
//! wfa_io::write(&document, Format::Wfa, &WriteOptions::default(), &mut text)?;
//! assert!(text.ends_with(b"%Final 2=0.2\n0 a 1 0.1\n1 b 2\n"));
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
//!
//! Readers remove empty transitions exactly, and writers give an equivalent automaton where a
//! format lacks a feature. What a user should know about either comes back as *notes*. Messages
//! call an option by its flag in the `residua` command, which the option's documentation gives.

mod assembly;
mod att;
mod bits;
mod document;
mod draw;
mod error;
mod file;
mod format;
mod mata;
mod native;
mod openfst;
mod options;
mod recognize;
mod text;
mod vcsn;
mod words;

use std::io::Write;
use std::path::Path;

pub use att::{Columns, Dialect};
pub use document::Document;
pub use draw::draw;
pub use error::{Error, ErrorKind};
pub use file::replace_file;
pub use format::Format;
pub use native::{read_grammar, read_semiring, write_grammar};
pub use openfst::Symbols;
pub use options::{ReadOptions, WriteOptions};
pub use recognize::recognize;
pub use vcsn::expression::spell_expression;
pub use {semiring_core, series};

use error::Result;
use semiring_core::Semiring;

/// An automaton over a semiring that is chosen at run time.
type Automaton = series::Wfa<semiring_core::Dynamic>;

/// Reads an automaton, in about linear time unless it has empty transitions or is an expression.
///
/// Text may be UTF-8, UTF-16 or UTF-32, with any line ends.
///
/// # Errors
///
/// Every [`ErrorKind`] but `Io`, with the line and column where there is one.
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
/// Those of [`read`], and [`ErrorKind::Io`].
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

/// Writes an automaton, and returns notes on what the format does not record. `out` needs no
/// buffer.
///
/// # Errors
///
/// [`ErrorKind::Unsupported`] if the format cannot hold the weights or the letters, and
/// [`ErrorKind::Limit`] if a list, an expression or a picture is too large; nothing is then
/// written. [`ErrorKind::Io`] if `out` fails.
///
/// ```
/// # use wfa_io::Format;
/// let document = wfa_io::read(b"@NFA\n%Initial p\n%Final p\np a p\n", &Default::default())?;
/// let mut text = Vec::new();
/// wfa_io::write(&document, Format::Att, &Default::default(), &mut text)?;
/// assert_eq!(text, b"0\t0\ta\ta\n0\n");
/// # Ok::<(), wfa_io::Error>(())
/// ```
pub fn write(
    document: &Document,
    format: Format,
    options: &WriteOptions,
    out: &mut dyn Write,
) -> Result<Vec<String>> {
    let write = match format {
        Format::Wfa => native::write,
        Format::Att => att::write,
        Format::Mata => mata::write,
        Format::Fst => openfst::write,
        Format::Daut => vcsn::daut::write,
        Format::Dot if document.order.is_some() => return draw(document, format, out),
        Format::Dot => vcsn::dot::write,
        Format::Expr => vcsn::expression::write,
        Format::Words => words::write,
        Format::Grammar => native::write_as_grammar,
        Format::Svg | Format::Tikz => return draw(document, format, out),
    };
    let mut sink = text::Sink::new(out);
    match &document.order {
        Some(covers) if format != Format::Wfa => {
            let one = document.automaton.semiring().one();
            let epsilons = covers.iter().map(|&(low, high)| (low, high, one.clone()));
            let closed = document
                .automaton
                .absorb_epsilons(epsilons, &options.limits)?;
            write(&document.with_automaton(closed), options, &mut sink)?;
        }
        _ => write(document, options, &mut sink)?,
    }
    sink.finish()
}
