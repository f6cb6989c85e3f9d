//! Holds readers to their limits, before they start and as they go through the lines.

use series::Limits;
use wfa_kernel::Meter;

use crate::Format;
use crate::error::Result;

/// Lines are read in tens of nanoseconds, so the limits are looked at once in this many. A shorter
/// file is read under any limits.
const LINES_PER_CHECK: usize = 1 << 10;
/// A word list is held as rows, as words and as a trie. That takes at least about this many bytes
/// for each of its lines, and for each of its bytes.
const LIST_BYTES_PER_LINE: usize = 128;
const LIST_BYTES_PER_BYTE: usize = 8;
/// An input no longer than this needs a few megabytes at most.
const SMALL_INPUT: usize = 1 << 16;

/// Refuses at once an input that is sure not to fit in the memory.
pub(crate) fn check_room(bytes: &[u8], format: Format, limits: &Limits) -> Result<()> {
    if bytes.len() <= SMALL_INPUT {
        return Ok(());
    }
    let mut needed = bytes.len();
    if format == Format::Words {
        let lines = bytes.iter().filter(|&&byte| byte == b'\n').count();
        needed = needed
            .saturating_mul(LIST_BYTES_PER_BYTE)
            .saturating_add(lines.saturating_mul(LIST_BYTES_PER_LINE));
    }
    Ok(Meter::new(limits, "reading").check_now(0, needed)?)
}

/// The meter of a loop over the lines of a file, or over its arcs.
pub(crate) struct LineMeter {
    meter: Meter,
    /// The memory that is held throughout, such as the text.
    held: usize,
    lines: usize,
}

impl LineMeter {
    pub(crate) fn new(held: usize, limits: &Limits) -> Self {
        Self {
            meter: Meter::new(limits, "reading"),
            held,
            lines: 0,
        }
    }

    /// Counts a line. `bytes` gives the memory of all that has been made of the lines so far.
    #[inline]
    pub(crate) fn line(&mut self, bytes: impl FnOnce() -> usize) -> Result<()> {
        self.lines += 1;
        if self.lines.is_multiple_of(LINES_PER_CHECK) {
            self.meter.check_now(0, self.held + bytes())?;
        }
        Ok(())
    }
}
