//! The memory that the system allows this process, and the default limits that follow from it.
//!
//! Past any of the system's bounds a process is killed or an allocation fails, with no error that a
//! caller could handle. So the default limit lies well below the least of them.

use std::fs;
use std::path::Path;

use series::Limits;

/// What the system allows this process, in bytes. A bound is `None` if there is none, or if it
/// cannot be told here.
///
/// ```
/// let allowed = wfa_io::AllowedMemory::now();
/// assert!(wfa_io::default_limits().memory() <= allowed.safe_limit());
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct AllowedMemory {
    address_space: Option<usize>,
    resident: Option<usize>,
}

impl AllowedMemory {
    /// Asks the system. That reads a few small files.
    pub fn now() -> Self {
        let read = |path: &Path| fs::read_to_string(path).ok();
        let bounds = [physical_memory(&read), control_group_limit(&read)];
        Self {
            address_space: resource_limit(),
            resident: bounds.into_iter().flatten().min(),
        }
    }

    /// The lesser of `RLIMIT_AS` and `RLIMIT_DATA`, past which an allocation fails.
    pub fn address_space(&self) -> Option<usize> {
        self.address_space
    }

    /// On Linux, the least of the physical memory and the limits of the process's control groups,
    /// past which it may be killed.
    pub fn resident(&self) -> Option<usize> {
        self.resident
    }

    /// The highest [memory limit](Limits::with_memory) that leaves room for what limits do not
    /// count.
    ///
    /// That is half of the resident memory. It is only two fifths of the address space, where the
    /// unused half of a growing table counts too, as do the stacks and arenas of threads.
    pub fn safe_limit(&self) -> usize {
        let by_addresses = self.address_space.map_or(usize::MAX, |bytes| bytes / 5 * 2);
        let by_residence = self.resident.map_or(usize::MAX, |bytes| bytes / 2);
        by_addresses.min(by_residence)
    }
}

/// [`Limits::default`], with no more memory than is [safe](AllowedMemory::safe_limit) in this
/// process.
pub fn default_limits() -> Limits {
    let limits = Limits::default();
    let memory = limits.memory().min(AllowedMemory::now().safe_limit());
    limits.with_memory(memory)
}

#[cfg(all(unix, not(target_os = "openbsd")))]
fn resource_limit() -> Option<usize> {
    use rustix::process::{Resource, getrlimit};
    let limits = [Resource::As, Resource::Data].map(|resource| getrlimit(resource).current);
    limits.into_iter().flatten().min()?.try_into().ok()
}

#[cfg(not(all(unix, not(target_os = "openbsd"))))]
fn resource_limit() -> Option<usize> {
    None
}

/// Gives the text of a file, if there is one.
type ReadFile<'a> = &'a dyn Fn(&Path) -> Option<String>;

fn physical_memory(read: ReadFile<'_>) -> Option<usize> {
    let text = read(Path::new("/proc/meminfo"))?;
    let kibibytes = text.split_once("MemTotal:")?.1.split_whitespace().next()?;
    kibibytes.parse::<usize>().ok()?.checked_mul(1 << 10)
}

/// The least limit of the process's group and the groups above it, in either version of cgroups.
fn control_group_limit(read: ReadFile<'_>) -> Option<usize> {
    let mut limits = Vec::new();
    for line in read(Path::new("/proc/self/cgroup"))?.lines() {
        let (_, rest) = line.split_once(':')?;
        let (controllers, group) = rest.split_once(':')?;
        let (root, file) = if controllers.is_empty() {
            ("/sys/fs/cgroup", "memory.max")
        } else if controllers.split(',').any(|name| name == "memory") {
            ("/sys/fs/cgroup/memory", "memory.limit_in_bytes")
        } else {
            continue;
        };
        // A container may see its own group as the root, which is the last of the ancestors.
        for group in Path::new(group.trim_start_matches('/')).ancestors() {
            let text = read(&Path::new(root).join(group).join(file));
            limits.extend(text.and_then(|text| text.trim().parse::<usize>().ok()));
        }
    }
    limits.into_iter().min()
}

#[cfg(test)]
mod tests {
    use super::*;

    fn limit_among(files: &[(&str, &str)]) -> Option<usize> {
        control_group_limit(&|path| {
            let file = files.iter().find(|file| Path::new(file.0) == path)?;
            Some(file.1.to_owned())
        })
    }

    #[test]
    fn a_group_above_binds_in_version_2() {
        let files = [
            ("/proc/self/cgroup", "0::/jobs/mine\n"),
            ("/sys/fs/cgroup/jobs/mine/memory.max", "max\n"),
            ("/sys/fs/cgroup/jobs/memory.max", "5000\n"),
        ];
        assert_eq!(limit_among(&files), Some(5000));
        assert_eq!(limit_among(&files[..2]), None);
    }

    #[test]
    fn a_container_sees_its_group_as_the_root_in_version_1() {
        let files = [
            ("/proc/self/cgroup", "5:cpu:/\n4:blkio,memory:/docker/a1\n"),
            ("/sys/fs/cgroup/memory/memory.limit_in_bytes", "7000\n"),
        ];
        assert_eq!(limit_among(&files), Some(7000));
    }

    #[test]
    fn physical_memory_is_given_in_kibibytes() {
        let read = |_: &Path| Some("MemTotal:   2048 kB\nMemFree:   1 kB\n".to_owned());
        assert_eq!(physical_memory(&read), Some(2 << 20));
    }
}
