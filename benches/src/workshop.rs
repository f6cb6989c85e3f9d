//! What the jobs share: a folder for files, the program, the word list and the corpus.

use std::path::{Path, PathBuf};

use itertools::Itertools;
use semiring_core::{Dynamic, Notation};
use series::Wfa;
use series::storage::Classes;
use testkit::corpus::{self, Entry};

use crate::error::Result;
use crate::installed::{PACKAGES, is_installed};
use crate::measure::Effort;
use crate::side::Side;

/// The folders of real inputs in the folder `workloads` beside the corpus.
const WORKLOADS: [&str; 3] = ["lexicons", "rules", "walnut"];

pub(crate) struct Workshop {
    folder: tempfile::TempDir,
    pub(crate) effort: Effort,
    pub(crate) residua: String,
    pub(crate) words: Option<Vec<String>>,
    /// The real automata, which have a `best_known` size.
    pub(crate) corpus: Vec<Entry>,
    /// The folder `workloads` beside the corpus, if real inputs are wanted.
    workloads: Option<PathBuf>,
    /// An earlier build of the program to compare with, if the environment variable
    /// `RESIDUA_BASELINE` names one.
    pub(crate) baseline: Option<String>,
}

impl Workshop {
    /// Finds what the jobs need, and says what is missing, so that no job has to.
    pub(crate) fn new(effort: Effort, corpus: Option<&Path>) -> Result<Self> {
        let words = benches::words();
        let missing = PACKAGES
            .into_iter()
            .filter(|(program, _)| !is_installed(program));
        for (name, package) in
            missing.chain(words.is_none().then_some((benches::WORD_LIST, "wamerican")))
        {
            println!("What needs `{name}` is left out. Debian has it in the package `{package}`.");
        }
        let (corpus, workloads) = match corpus {
            Some(folder) => {
                let workloads = folder.with_file_name("workloads");
                (real_automata(folder, &workloads), Some(workloads))
            }
            None => {
                println!("The real inputs are left out. `--corpus DIR` adds them.");
                (Vec::new(), None)
            }
        };
        let residua = std::env::current_exe()?
            .with_file_name("residua")
            .display()
            .to_string();
        let baseline = std::env::var("RESIDUA_BASELINE").ok();
        Ok(Self {
            folder: tempfile::tempdir()?,
            effort,
            residua,
            words,
            corpus,
            workloads,
            baseline,
        })
    }

    /// One of the [`WORKLOADS`], if it is wanted and there.
    pub(crate) fn workload(&self, name: &str) -> Option<PathBuf> {
        let folder = self.workloads.as_ref()?.join(name);
        folder.is_dir().then_some(folder)
    }

    pub(crate) fn path(&self, name: &str) -> String {
        self.folder.path().join(name).display().to_string()
    }

    /// Writes `automaton` in the format of the name's extension, with its letters numbered from 1.
    pub(crate) fn write<S: Notation + 'static>(
        &self,
        name: &str,
        automaton: &Wfa<S>,
    ) -> Result<String> {
        let classes = automaton.letter_classes().zip(0_u32..);
        let mut class_at = vec![0; automaton.alphabet().len()];
        for (letters, class) in classes {
            for letter in letters {
                class_at[letter.index()] = class;
            }
        }
        let numerals = benches::numerals(class_at.len());
        let numbered = Classes::by_key(numerals, |letter| class_at[letter.index()]);
        let automaton = automaton.over_classes(&numbered, Some);
        let path = self.path(name);
        wfa_io::save(&path, &automaton)?;
        Ok(path)
    }

    /// Our side: `residua` with these words, whose answer is the size of the automaton that it
    /// writes.
    pub(crate) fn command(&self, name: &str, words: &str, input: &str) -> Side<'static> {
        let output = self.path("ours.att");
        let command: Vec<&str> = [&*self.residua]
            .into_iter()
            .chain(words.split(' '))
            .chain([input, "-o", &output])
            .collect();
        Side::processes(name, &[&command], size_of_file(output.clone()))
    }
}

/// The entries of the corpus. Says which real inputs are missing, the workloads' too.
fn real_automata(folder: &Path, workloads: &Path) -> Vec<Entry> {
    let mut entries = corpus::entries(folder).unwrap_or_default();
    entries.retain(|entry| entry.number("best_known").is_some());
    let mut missing = WORKLOADS.map(|name| workloads.join(name)).to_vec();
    missing.retain(|folder| !folder.is_dir());
    if entries.is_empty() {
        missing.insert(0, folder.to_owned());
    }
    if !missing.is_empty() {
        println!(
            "No real inputs were found in {}, so what needs them is left out. \
             docs/performance.md says where they come from.",
            missing.iter().map(|folder| folder.display()).join(", ")
        );
    }
    entries
}

pub(crate) fn read(path: impl AsRef<Path>) -> Result<Wfa<Dynamic>> {
    Ok(wfa_io::read_file(path, &Default::default())?.into_automaton())
}

/// An answer that is read from the file that a side writes.
pub(crate) fn size_of_file(path: String) -> impl Fn(&str) -> Result<String> {
    move |_| {
        read(&path).map(|automaton| {
            format!(
                "{} states and {} transitions",
                automaton.state_count(),
                automaton.transition_count()
            )
        })
    }
}

pub(crate) fn name_of(entry: &Entry) -> &str {
    entry.figure("file").unwrap_or_default()
}
