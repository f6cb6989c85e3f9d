//! Which of the other tools are on this machine.

/// The programs that some job needs, each with its Debian package.
pub(crate) const PACKAGES: [(&str, &str); 3] = [
    ("foma", "foma"),
    ("fstcompile", "libfst-tools"),
    ("time", "time"),
];

pub(crate) fn is_installed(program: &str) -> bool {
    std::env::var_os("PATH").is_some_and(|path| {
        std::env::split_paths(&path).any(|folder| folder.join(program).is_file())
    })
}
