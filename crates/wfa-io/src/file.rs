use std::fs;
use std::io::Write;
use std::path::Path;

use crate::Error;
use crate::error::Result;

pub(crate) fn load(path: &Path) -> Result<Vec<u8>> {
    fs::read(path).map_err(|error| Error::from(error).in_file(Some(path)))
}

/// Gives the file at `path` what `fill` writes, whole or not at all.
///
/// The content goes to a temporary file beside it, which then takes its place and its permissions.
/// A link is followed, and a device or a pipe is written directly.
///
/// # Errors
///
/// Those of `fill`, and [`ErrorKind::Io`](crate::ErrorKind::Io). An existing file is then as it
/// was.
///
/// ```
/// # use wfa_io::Format;
/// # let folder = tempfile::tempdir()?;
/// # let path = folder.path().join("loop.wfa");
/// let document = wfa_io::read(b"0 0 a\n0\n", &Default::default())?;
/// wfa_io::replace_file(&path, |out| wfa_io::write(&document, Format::Wfa, &Default::default(), out))?;
/// assert!(std::fs::read(&path)?.starts_with(b"@WFA"));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub fn replace_file<T>(
    path: impl AsRef<Path>,
    fill: impl FnOnce(&mut dyn Write) -> Result<T>,
) -> Result<T> {
    replace(path.as_ref(), fill).map_err(|error| error.in_file(Some(path.as_ref())))
}

fn replace<T>(path: &Path, fill: impl FnOnce(&mut dyn Write) -> Result<T>) -> Result<T> {
    let old = fs::metadata(path).ok();
    if old.as_ref().is_some_and(|old| !old.is_file()) {
        return fill(&mut fs::OpenOptions::new().write(true).open(path)?);
    }
    let path = fs::canonicalize(path).or_else(|_| std::path::absolute(path))?;
    let folder = path.parent().unwrap_or(&path);
    // Creating the file here gives it the usual permissions, not the private ones of a temporary
    // file.
    let create = |path: &Path| fs::File::create_new(path);
    let mut fresh = tempfile::Builder::new()
        .prefix(".residua-")
        .make_in(folder, create)?;
    if let Some(old) = old {
        fresh.as_file().set_permissions(old.permissions())?;
    }
    let result = fill(fresh.as_file_mut())?;
    fresh.persist(&path).map_err(|failure| failure.error)?;
    Ok(result)
}
