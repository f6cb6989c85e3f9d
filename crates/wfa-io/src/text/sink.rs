//! Where writers put their text.

use std::io::Write;

use series::Limits;
use wfa_kernel::Meter;

use super::Piece;
use crate::Note;
use crate::error::Result;

/// Buffered output, with the notes that a writer has for the user.
///
/// It looks at the limits whenever its buffer is full, so every writer keeps them, and a short
/// result is written under any.
pub(crate) struct Sink<'a> {
    out: &'a mut dyn Write,
    buffer: Vec<u8>,
    notes: Vec<Note>,
    meter: Meter,
}

impl<'a> Sink<'a> {
    const CHUNK: usize = 1 << 16;

    pub(crate) fn new(out: &'a mut dyn Write, limits: &Limits) -> Self {
        Self {
            out,
            buffer: Vec::new(),
            notes: Vec::new(),
            meter: Meter::new(limits, "writing"),
        }
    }

    #[inline]
    pub(crate) fn put(&mut self, bytes: impl AsRef<[u8]>) -> &mut Self {
        self.buffer.extend_from_slice(bytes.as_ref());
        self
    }

    #[inline]
    pub(crate) fn number(&mut self, number: u32) -> &mut Self {
        self.piece(&Piece::of_number(number))
    }

    #[inline]
    pub(crate) fn piece(&mut self, piece: &Piece) -> &mut Self {
        piece.append_to(&mut self.buffer);
        self
    }

    /// Ends a line.
    #[inline]
    pub(crate) fn end(&mut self) -> Result<()> {
        self.put(b"\n").spill()
    }

    /// Passes the buffer on if it is full.
    #[inline]
    pub(crate) fn spill(&mut self) -> Result<()> {
        if self.buffer.len() >= Self::CHUNK {
            self.pass_on()?;
        }
        Ok(())
    }

    fn pass_on(&mut self) -> Result<()> {
        self.meter.check_now(0, self.buffer.len() - Self::CHUNK)?;
        // A slow reader, such as a pager, must not cut the output short.
        self.meter.pause(|| self.out.write_all(&self.buffer))?;
        self.buffer.clear();
        Ok(())
    }

    /// The meter of the writing, whose clock stands still while the output is waited for.
    pub(crate) fn meter(&mut self) -> &mut Meter {
        &mut self.meter
    }

    pub(crate) fn note(&mut self, note: Note) {
        self.notes.push(note);
    }

    pub(crate) fn finish(self) -> Result<Vec<Note>> {
        self.out.write_all(&self.buffer)?;
        self.out.flush()?;
        Ok(self.notes)
    }
}
