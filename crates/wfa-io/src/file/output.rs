//! Writing a file whole or not at all.
//!
//! The content is first written to a file with no name, so nothing is left if the process dies,
//! and no signal handler is needed. That file then gets a name and takes the place of the old one.
//! Where a new file could not stand for the old one, as when that has other hard links, the content
//! is copied into the old one instead.

use std::fs::{File, Metadata, OpenOptions};
use std::io::{self, ErrorKind, Seek, Write};
use std::path::{Path, PathBuf};

use super::destination::{Destination, folder_of};
use crate::Error;
use crate::error::Result;

/// An output that changes no file until it is [committed](Self::commit). It has no buffer.
///
/// A link is followed, even if its target does not exist. A file keeps its permissions, its owner
/// and its hard links, and one that may not be written is refused. A device or a pipe is written at
/// once, and a descriptor such as `/dev/stdout` is appended to.
///
/// ```
/// # use std::io::Write;
/// # let folder = tempfile::tempdir()?;
/// # let path = folder.path().join("loop.att");
/// let mut output = wfa_io::OutputFile::create(&path)?;
/// output.write_all(b"0 0 a\n0\n")?;
/// assert!(!path.exists());
/// output.commit()?;
/// assert!(path.exists());
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Debug)]
pub struct OutputFile {
    path: PathBuf,
    file: File,
    /// `None` if `file` is the destination itself.
    target: Option<Target>,
}

/// The file that the content is meant for.
#[derive(Debug)]
struct Target {
    path: PathBuf,
    /// The file that is there now, open for writing.
    old: Option<File>,
}

impl OutputFile {
    /// Starts an output to `path`.
    ///
    /// # Errors
    ///
    /// [`ErrorKind::Io`](crate::ErrorKind::Io) if it may not be written.
    pub fn create(path: impl AsRef<Path>) -> Result<Self> {
        let path = path.as_ref();
        Self::open(path).map_err(|error| Error::from(error).in_file(Some(path)))
    }

    fn open(path: &Path) -> io::Result<Self> {
        let mut target = None;
        let file = match Destination::of(path)? {
            Destination::Descriptor(number) => open_descriptor(number, path)?,
            Destination::Stream => OpenOptions::new().write(true).open(path)?,
            Destination::File(path) => target.insert(Target::open(path)?).unnamed_file()?,
        };
        Ok(Self {
            path: path.to_owned(),
            file,
            target,
        })
    }

    /// Gives the file all that has been written.
    ///
    /// # Errors
    ///
    /// [`ErrorKind::Io`](crate::ErrorKind::Io).
    pub fn commit(mut self) -> Result<()> {
        let Some(target) = self.target else {
            return Ok(());
        };
        target
            .receive(&mut self.file)
            .map_err(|error| Error::from(error).in_file(Some(&self.path)))
    }
}

impl Write for OutputFile {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.file.write(bytes)
    }

    fn flush(&mut self) -> io::Result<()> {
        self.file.flush()
    }
}

impl Target {
    /// Opening the old file changes nothing, and lets the system say whether it may be written.
    fn open(path: PathBuf) -> io::Result<Self> {
        let old = match OpenOptions::new().write(true).open(&path) {
            Err(error) if error.kind() == ErrorKind::NotFound => None,
            opened => Some(opened?),
        };
        Ok(Self { path, old })
    }

    fn unnamed_file(&self) -> io::Result<File> {
        let folder = folder_of(&self.path);
        match linkable_file(folder).or_else(|_| tempfile::tempfile_in(folder)) {
            // A file that may be written can lie in a folder that may not.
            Err(error) if self.old.is_some() && forbids_replacing(&error) => tempfile::tempfile(),
            opened => opened,
        }
    }

    fn receive(self, content: &mut File) -> io::Result<()> {
        let Some(mut old) = self.old else {
            return rename_into_place(content, &self.path, None);
        };
        let metadata = old.metadata()?;
        if !has_other_names(&metadata) {
            match rename_into_place(content, &self.path, Some(&metadata)) {
                Err(error) if forbids_replacing(&error) => {}
                result => return result,
            }
        }
        content.rewind()?;
        let length = io::copy(content, &mut old)?;
        old.set_len(length)
    }
}

/// Whether an error concerns the folder, the owner or a mount, and so not the writing of a file
/// that is there.
fn forbids_replacing(error: &io::Error) -> bool {
    matches!(
        error.kind(),
        ErrorKind::PermissionDenied | ErrorKind::ReadOnlyFilesystem | ErrorKind::ResourceBusy
    )
}

/// Gives `content` a temporary name beside `path`, since only renaming replaces a file in one step.
fn rename_into_place(content: &mut File, path: &Path, old: Option<&Metadata>) -> io::Result<()> {
    let folder = folder_of(path);
    let mut builder = tempfile::Builder::new();
    builder.prefix(".residua-");
    take_access(content, old)?;
    let named = match builder.make_in(folder, |name| link(content, name)) {
        Ok(linked) => linked.into_temp_path(),
        Err(_) => {
            // Creating the file here gives it the usual permissions, not the private ones of a
            // temporary file.
            let mut copy = builder.make_in(folder, |name| File::create_new(name))?;
            take_access(copy.as_file(), old)?;
            content.rewind()?;
            io::copy(content, copy.as_file_mut())?;
            copy.into_temp_path()
        }
    };
    named.persist(path).map_err(|failure| failure.error)
}

/// Gives `file` the owner and the permissions of the `old` one.
fn take_access(file: &File, old: Option<&Metadata>) -> io::Result<()> {
    let Some(old) = old else {
        return Ok(());
    };
    #[cfg(unix)]
    {
        use std::os::unix::fs::{MetadataExt, fchown};
        let new = file.metadata()?;
        if (new.uid(), new.gid()) != (old.uid(), old.gid()) {
            fchown(file, Some(old.uid()), Some(old.gid()))?;
        }
    }
    file.set_permissions(old.permissions())
}

#[cfg(unix)]
fn has_other_names(file: &Metadata) -> bool {
    std::os::unix::fs::MetadataExt::nlink(file) > 1
}

#[cfg(not(unix))]
fn has_other_names(_: &Metadata) -> bool {
    false
}

/// A copy of a standard descriptor shares its place in the file. Safe code cannot copy any other,
/// so that is opened again, at its end.
fn open_descriptor(number: u32, path: &Path) -> io::Result<File> {
    #[cfg(unix)]
    use std::os::fd::AsFd;
    match number {
        #[cfg(unix)]
        1 => Ok(io::stdout().as_fd().try_clone_to_owned()?.into()),
        #[cfg(unix)]
        2 => Ok(io::stderr().as_fd().try_clone_to_owned()?.into()),
        _ => OpenOptions::new().append(true).open(path),
    }
}

/// A file in `folder` that has no name, and can be given one by [`link`].
#[cfg(target_os = "linux")]
fn linkable_file(folder: &Path) -> io::Result<File> {
    use rustix::fs::{Mode, OFlags};
    let flags = OFlags::TMPFILE | OFlags::RDWR | OFlags::CLOEXEC;
    Ok(rustix::fs::open(folder, flags, Mode::from_raw_mode(0o666))?.into())
}

#[cfg(target_os = "linux")]
fn link(file: &File, name: &Path) -> io::Result<()> {
    use rustix::fs::{AtFlags, CWD, linkat};
    use std::os::fd::AsRawFd;
    let own_name = format!("/proc/self/fd/{}", file.as_raw_fd());
    Ok(linkat(CWD, own_name, CWD, name, AtFlags::SYMLINK_FOLLOW)?)
}

#[cfg(not(target_os = "linux"))]
fn linkable_file(_: &Path) -> io::Result<File> {
    Err(ErrorKind::Unsupported.into())
}

#[cfg(not(target_os = "linux"))]
fn link(_: &File, _: &Path) -> io::Result<()> {
    Err(ErrorKind::Unsupported.into())
}

/// Gives the file at `path` what `fill` writes, whole or not at all, as an [`OutputFile`] does.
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
    let mut output = OutputFile::create(&path)?;
    let result = fill(&mut output).map_err(|error| error.in_file(Some(path.as_ref())))?;
    output.commit()?;
    Ok(result)
}
