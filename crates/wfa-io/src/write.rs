//! Choosing the writer for a format.

use std::io::Write;

use semiring_core::Semiring;

use crate::error::Result;
use crate::{
    Document, Format, Note, WriteOptions, att, draw, mata, native, note, openfst, text, vcsn, words,
};

/// Writes an automaton, and returns notes on what the format does not record. `out` needs no
/// buffer.
///
/// # Errors
///
/// [`ErrorKind::Unsupported`](crate::ErrorKind::Unsupported) if the format cannot hold the weights or the letters, and
/// [`ErrorKind::Limit`](crate::ErrorKind::Limit) if a list, an expression or a picture is too large; nothing is then
/// written. [`ErrorKind::Io`](crate::ErrorKind::Io) if `out` fails.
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
    Ok(note::texts(&document.write(format, options, out)?))
}

impl Document {
    /// Does what the function [`write()`] does, and returns each note as a [`Note`].
    ///
    /// # Errors
    ///
    /// Those of [`write()`].
    ///
    /// ```
    /// # use wfa_io::{Format, Remedy};
    /// let document = wfa_io::read(b"@WFA\n%Semiring natural\n%Initial p\n%Final p=2\n", &Default::default())?;
    /// let notes = document.write(Format::Words, &Default::default(), &mut Vec::new())?;
    /// assert_eq!(notes[0].remedy(), Some(&Remedy::Semiring(Some("natural".into()))));
    /// # Ok::<(), wfa_io::Error>(())
    /// ```
    pub fn write(
        &self,
        format: Format,
        options: &WriteOptions,
        out: &mut dyn Write,
    ) -> Result<Vec<Note>> {
        write_contents(self, format, options, out)
    }
}

fn write_contents(
    document: &Document,
    format: Format,
    options: &WriteOptions,
    out: &mut dyn Write,
) -> Result<Vec<Note>> {
    let write = match format {
        Format::Wfa => native::write,
        Format::Att => att::write,
        Format::Mata => mata::write,
        Format::Fst => openfst::write,
        Format::Daut => vcsn::daut::write,
        Format::Dot if document.order.is_some() => return draw::picture(document, format, out),
        Format::Dot => vcsn::dot::write,
        Format::Expr => vcsn::expression::write,
        Format::Words => words::write,
        Format::Grammar => native::write_as_grammar,
        Format::Svg | Format::Tikz => return draw::picture(document, format, out),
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
