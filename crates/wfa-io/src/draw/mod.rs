//! Pictures. States are placed, then each arrow takes the clearest of a few shapes, and then its
//! label the clearest of a few spots. SVG and TikZ show the same layout; DOT leaves the layout to
//! Graphviz.

mod canvas;
mod dot;
mod geometry;
mod graph;
mod letters;
mod place;
mod route;
mod svg;
mod tikz;

use std::io::Write;

use graph::Graph;
use semiring_core::Notation;

use crate::bridge::Bridge;
use crate::error::Result;
use crate::text::Sink;
use crate::{Contents, Document, Error, Format, Note, note};

/// The most states and arrows that are laid out here, and that are handed to Graphviz.
const MOST_LAID_OUT: (usize, usize) = (200, 1000);
const MOST_LISTED: (usize, usize) = (10_000, 100_000);

/// Draws an automaton as [`Format::Svg`], [`Format::Tikz`] or [`Format::Dot`], and returns notes.
///
/// Parallel transitions are one arrow, labelled `letters | weight`, and a weight of one is left
/// out. A document [with an order](Document::with_order) is laid out as its Hasse diagram. Unlike
/// [`write`](crate::write), this gives DOT that is only a picture.
///
/// # Errors
///
/// [`ErrorKind::Limit`](crate::ErrorKind::Limit) past 200 states or 1,000 arrows (for DOT, 10,000
/// and 100,000), [`ErrorKind::Unsupported`](crate::ErrorKind::Unsupported) for another format, and
/// [`ErrorKind::Io`](crate::ErrorKind::Io).
///
/// ```
/// let document = wfa_io::read(b"0 0 a\n0 0 b\n0 0 c\n0 0 d\n0\n", &Default::default())?;
/// let mut svg = Vec::new();
/// wfa_io::draw(&document, wfa_io::Format::Svg, &mut svg)?;
/// assert!(String::from_utf8_lossy(&svg).contains(">a–d</text>"));
/// # Ok::<(), wfa_io::Error>(())
/// ```
pub fn draw(document: &Document, format: Format, out: &mut dyn Write) -> Result<Vec<String>> {
    Ok(note::texts(&document.draw(format, out)?))
}

impl<S: Notation + 'static> Document<S> {
    /// Does what the function [`draw`] does, over any semiring, and returns each note as a
    /// [`Note`].
    ///
    /// # Errors
    ///
    /// Those of [`draw`].
    ///
    /// ```
    /// let mut tikz = Vec::new();
    /// wfa_io::read(b"0 0 a\n0\n", &Default::default())?.draw(wfa_io::Format::Tikz, &mut tikz)?;
    /// assert!(String::from_utf8_lossy(&tikz).contains("tikzpicture"));
    /// # Ok::<(), wfa_io::Error>(())
    /// ```
    pub fn draw(&self, format: Format, out: &mut dyn Write) -> Result<Vec<Note>> {
        let bridge = Bridge::new(self.automaton.semiring().clone());
        picture(&self.over(bridge.send(&self.automaton)?), format, out)
    }
}

pub(crate) fn picture(
    document: &Contents,
    format: Format,
    out: &mut dyn Write,
) -> Result<Vec<Note>> {
    let graph = match format {
        Format::Dot => Graph::new(document, MOST_LISTED)?,
        Format::Svg | Format::Tikz => Graph::new(document, MOST_LAID_OUT)?,
        _ => {
            return Err(Error::unsupported(format!(
                "`{format}` is not a picture; use svg, tikz or dot"
            )));
        }
    };
    // The size of a picture is bounded already.
    let mut sink = Sink::new(out, &series::Limits::none());
    sink.put(match format {
        Format::Dot => dot::render(&graph),
        Format::Svg => svg::render(&route::lay_out(&graph)),
        _ => tikz::render(&route::lay_out(&graph)),
    });
    if graph.is_abridged {
        sink.note(Note::new(
            "some labels are too long for the picture, and end in `…`",
        ));
    }
    sink.finish()
}
