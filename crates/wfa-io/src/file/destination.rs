//! What the path of an output leads to, once its links are followed.

use std::fs::{self, Metadata};
use std::io;
use std::path::{Path, PathBuf};

use hashbrown::HashMap;

/// Linux follows this many links in one path. A longer chain is taken for a loop.
const MOST_LINKS: usize = 40;

pub(super) enum Destination {
    /// A descriptor of this process, as `/dev/stdout` or `/dev/fd/3` names it. Whoever opened it
    /// chose where the bytes go, so the file behind it is never replaced.
    Descriptor(u32),
    /// A device or a pipe, or something else that is no file.
    Stream,
    /// A file, which need not exist. The last part of this path is no link.
    File(PathBuf),
}

impl Destination {
    pub(super) fn of(path: &Path) -> io::Result<Self> {
        let mut target = path.to_owned();
        for _ in 0..=MOST_LINKS {
            if let Some(number) = descriptor(&target) {
                return Ok(Self::Descriptor(number));
            }
            let Ok(next) = fs::read_link(&target) else {
                break;
            };
            target = folder_of(&target).join(next);
        }
        match fs::metadata(path) {
            Ok(found) if !found.is_file() => Ok(Self::Stream),
            Err(error) if error.kind() != io::ErrorKind::NotFound => Err(error),
            _ => Ok(Self::File(target)),
        }
    }
}

pub(super) fn folder_of(path: &Path) -> &Path {
    path.parent()
        .filter(|folder| !folder.as_os_str().is_empty())
        .unwrap_or(Path::new("."))
}

/// The number of the descriptor that `path` names, if it lies in a folder of descriptors.
fn descriptor(path: &Path) -> Option<u32> {
    let number = path.file_name()?.to_str()?.parse().ok()?;
    let folder = fs::canonicalize(folder_of(path)).ok()?;
    let is_folder = |name: &&str| fs::canonicalize(name).is_ok_and(|own| own == folder);
    ["/dev/fd", "/proc/self/fd", "/proc/thread-self/fd"]
        .iter()
        .any(is_folder)
        .then_some(number)
}

/// What is equal for all the names of one file.
#[derive(PartialEq, Eq, Hash)]
enum Identity {
    Inode {
        device: u64,
        number: u64,
    },
    /// The full path of a file that does not exist yet, or of any file where there are no inodes.
    Path(PathBuf),
}

impl Identity {
    fn of(path: &Path) -> Self {
        let inode = fs::metadata(path).ok().as_ref().and_then(Self::inode);
        inode.unwrap_or_else(|| {
            let folder = folder_of(path);
            let folder = fs::canonicalize(folder).unwrap_or_else(|_| folder.to_owned());
            Self::Path(folder.join(path.file_name().unwrap_or_default()))
        })
    }

    #[cfg(unix)]
    fn inode(file: &Metadata) -> Option<Self> {
        use std::os::unix::fs::MetadataExt;
        Some(Self::Inode {
            device: file.dev(),
            number: file.ino(),
        })
    }

    #[cfg(not(unix))]
    fn inode(_: &Metadata) -> Option<Self> {
        None
    }
}

/// The places in `paths` of two outputs of which one would replace the other, if there are such.
///
/// That is so if they name one file, by any spelling or link. Outputs to a device, a pipe or a
/// descriptor only follow each other, but the file behind a descriptor can be replaced by name.
///
/// ```
/// assert_eq!(wfa_io::clashing_outputs(&["a.att", "a.syms", "./a.att"]), Some([0, 2]));
/// assert_eq!(wfa_io::clashing_outputs(&["a.att", "a.syms"]), None);
/// ```
pub fn clashing_outputs(paths: &[impl AsRef<Path>]) -> Option<[usize; 2]> {
    let mut seen = HashMap::new();
    for (at, path) in paths.iter().enumerate() {
        let (identity, replaces) = match Destination::of(path.as_ref()) {
            Ok(Destination::File(target)) => (Identity::of(&target), true),
            Ok(Destination::Descriptor(_)) => (Identity::of(path.as_ref()), false),
            // A path that leads nowhere fails when it is written.
            Ok(Destination::Stream) | Err(_) => continue,
        };
        if let Some((earlier, earlier_replaces)) = seen.insert(identity, (at, replaces))
            && (replaces || earlier_replaces)
        {
            return Some([earlier, at]);
        }
    }
    None
}
