//! Reading all of a file or a stream, which may be larger than the memory or have no end.

use std::fs::File;
use std::io::{self, Read};
use std::path::Path;

use series::Limits;
use wfa_kernel::Meter;

use crate::error::Result;
use crate::{Error, gzip};

/// The most that one read takes, which is what a pipe holds. An input no longer than this is read
/// under any limits.
const CHUNK: usize = 1 << 16;
const TASK: &str = "reading";

/// All the bytes of `input`, unpacked if they are compressed with gzip.
///
/// Waiting for them does not count against the time limit.
///
/// # Errors
///
/// [`ErrorKind::Limit`](crate::ErrorKind::Limit) if they do not fit in the memory,
/// [`ErrorKind::Malformed`](crate::ErrorKind::Malformed) if they cannot be unpacked, and
/// [`ErrorKind::Io`](crate::ErrorKind::Io).
///
/// ```
/// let limits = series::Limits::default().with_memory(1 << 20);
/// assert_eq!(wfa_io::read_bytes(&mut &b"0 0 a"[..], &limits)?, b"0 0 a");
/// assert!(wfa_io::read_bytes(&mut std::io::repeat(b'a'), &limits).is_err());
/// # Ok::<(), wfa_io::Error>(())
/// ```
pub fn read_bytes(input: &mut dyn Read, limits: &Limits) -> Result<Vec<u8>> {
    unpacked(
        read_expecting(input, 0, &mut Meter::new(limits, TASK))?,
        limits,
    )
}

/// All the bytes of the file at `path`. One that is too large is refused before it is read.
///
/// # Errors
///
/// Those of [`read_bytes`].
pub fn read_file_bytes(path: impl AsRef<Path>, limits: &Limits) -> Result<Vec<u8>> {
    let read = || {
        let mut meter = Meter::new(limits, TASK);
        // Opening a named pipe waits for its writer.
        let mut file = meter.pause(|| File::open(&path))?;
        let length = usize::try_from(file.metadata()?.len()).unwrap_or(usize::MAX);
        unpacked(read_expecting(&mut file, length, &mut meter)?, limits)
    };
    read().map_err(|error: Error| error.in_file(Some(path.as_ref())))
}

fn unpacked(bytes: Vec<u8>, limits: &Limits) -> Result<Vec<u8>> {
    if !gzip::is_packed(&bytes) {
        return Ok(bytes);
    }
    Ok(gzip::unpacked(&bytes, limits)?.into_owned())
}

fn read_expecting(input: &mut dyn Read, length: usize, meter: &mut Meter) -> Result<Vec<u8>> {
    if length > CHUNK {
        meter.check_now(0, length)?;
    }
    let mut bytes = Vec::new();
    bytes.try_reserve_exact(length).map_err(io::Error::from)?;
    while meter.pause(|| input.take(CHUNK as u64).read_to_end(&mut bytes))? == CHUNK {
        meter.check_now(0, bytes.len())?;
    }
    Ok(bytes)
}
