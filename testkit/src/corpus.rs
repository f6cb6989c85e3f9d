//! Corpora: folders of automata with an `expected.tsv`, whose first row names the columns.

use std::collections::HashMap;
use std::path::{Path, PathBuf};
use std::{fs, io};

/// One file of a corpus, with its known figures.
#[derive(Clone, Debug)]
pub struct Entry {
    /// The file.
    pub path: PathBuf,
    figures: HashMap<String, String>,
}

impl Entry {
    /// The figure in a column, unless it is missing or `-`.
    pub fn figure(&self, column: &str) -> Option<&str> {
        self.figures
            .get(column)
            .map(String::as_str)
            .filter(|&figure| figure != "-")
    }

    /// The figure in a column, if it is a number.
    pub fn number(&self, column: &str) -> Option<usize> {
        self.figure(column)?.parse().ok()
    }
}

/// The entries of `folder` and of the folders directly in it.
///
/// # Errors
///
/// If a folder cannot be read, or there is no entry.
pub fn entries(folder: &Path) -> io::Result<Vec<Entry>> {
    let named = |error: io::Error| io::Error::other(format!("{}: {error}", folder.display()));
    let inner = fs::read_dir(folder)
        .map_err(named)?
        .map(|entry| Ok(entry?.path()));
    let mut folders: Vec<PathBuf> = inner
        .chain([Ok(folder.to_owned())])
        .collect::<io::Result<_>>()?;
    folders.sort();
    let mut entries = Vec::new();
    for folder in folders
        .iter()
        .filter(|folder| folder.join("expected.tsv").exists())
    {
        let text = fs::read_to_string(folder.join("expected.tsv"))?;
        let mut rows = text
            .lines()
            .filter(|line| !line.is_empty())
            .map(|line| line.split('\t').map(str::to_owned));
        let Some(header) = rows.next() else { continue };
        for row in rows {
            let figures: HashMap<String, String> = header.clone().zip(row).collect();
            entries.extend(
                figures
                    .get("file")
                    .map(|file| folder.join(file))
                    .map(|path| Entry { path, figures }),
            );
        }
    }
    if entries.is_empty() {
        Err(named(io::Error::other("no expected.tsv lists a file")))
    } else {
        Ok(entries)
    }
}
