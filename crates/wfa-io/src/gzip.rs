//! Input that is compressed with gzip.

use std::borrow::Cow;
use std::io::Read;
use std::path::Path;

use flate2::bufread::MultiGzDecoder;
use series::Limits;
use wfa_kernel::Meter;

use crate::error::Result;
use crate::{Error, ErrorKind, ReadOptions};

const MAGIC: [u8; 2] = [0x1f, 0x8b];
/// A small file can unpack to any size, so the limits are checked after each this many bytes.
const CHUNK: u64 = 1 << 16;

pub(crate) fn is_packed(bytes: &[u8]) -> bool {
    bytes.starts_with(&MAGIC)
}

/// The content of `bytes`, which is the bytes themselves unless they are compressed.
pub(crate) fn unpacked<'a>(bytes: &'a [u8], limits: &Limits) -> Result<Cow<'a, [u8]>> {
    if !is_packed(bytes) {
        return Ok(bytes.into());
    }
    let mut meter = Meter::new(limits, "unpacking");
    let mut decoder = MultiGzDecoder::new(bytes);
    let mut content = Vec::new();
    loop {
        let length = decoder
            .by_ref()
            .take(CHUNK)
            .read_to_end(&mut content)
            .map_err(|why| {
                let message = format!(
                    "the file is compressed with gzip, and is damaged or cut short ({why})"
                );
                Error::new(ErrorKind::Malformed, message)
            })?;
        if length < CHUNK as usize {
            return Ok(content.into());
        }
        meter.check_now(0, bytes.len() + content.len())?;
    }
}

/// [`unpacked`], for an input that is read with these options.
pub(crate) fn content<'a>(bytes: &'a [u8], options: &ReadOptions) -> Result<Cow<'a, [u8]>> {
    unpacked(bytes, &options.limits).map_err(|error| error.in_file(options.name()))
}

/// The name of a file's content: `list.csv` for `list.csv.gz`.
pub(crate) fn inner_name(path: &Path) -> &Path {
    let is_gzip = path
        .extension()
        .is_some_and(|extension| extension.eq_ignore_ascii_case("gz"));
    path.file_stem().filter(|_| is_gzip).map_or(path, Path::new)
}
