//! Whole processes that count the factorizations of series with sparse tables.

use std::path::Path;

use canonical::Factorizations;
use itertools::Itertools;
use series::Limits;
use wfa_kernel::bits::BitRow;

use crate::error::Result;
use crate::figures::{range, time};
use crate::peers;
use crate::side::Side;
use crate::table::Table;
use crate::workshop::Workshop;

pub(super) fn lexicons(workshop: &Workshop) -> Result<String> {
    let mut cases = match workshop.workload("lexicons") {
        Some(folder) => word_lists(workshop, &folder)?,
        None => Vec::new(),
    };
    // A baseline with only the dense form stops at its memory limit here.
    let costly = "<100000>a + <3>bb";
    let ours = count("ours", &workshop.residua, &["-s", "tropical", "-e", costly]);
    cases.push((format!("`{costly}`"), vec![ours]));
    // Telling a sparse table from a dense one must cost the dense ones next to nothing.
    if workshop.baseline.is_some() {
        for (name, _, file) in super::factorizations::tables(workshop)? {
            cases.push((name, builds(workshop, &file)));
        }
    }

    let mut table = Table::start(workshop.effort);
    let mut times = Vec::new();
    for (case, sides) in &cases {
        times.push(table.race(case, sides)?[0].seconds);
    }
    Ok(format!(
        "Counting the factorizations of sparse tables: {}; {}.",
        range(&times, time),
        table.speeds()
    ))
}

/// The cases on real word lists, each with its sides.
fn word_lists(workshop: &Workshop, folder: &Path) -> Result<Vec<(String, Vec<Side<'static>>)>> {
    let list = std::fs::read_to_string(folder.join("en-10k.words"))?;
    let words = list
        .lines()
        .filter_map(|line| line.split('\t').next())
        .map(str::to_owned)
        .collect_vec();
    let plain = workshop.path("plain.words");
    std::fs::write(&plain, words.join("\n"))?;
    let mut sides = builds(workshop, &plain);
    match peers::pyfim(write_table(workshop, &words)?) {
        Some(pyfim) => sides.push(pyfim),
        None => println!("FP-growth is left out. PyPI has it in the package `pyfim`.\n"),
    }
    let costs = folder.join("en-1k.words").display().to_string();
    Ok(vec![
        ("en-10k.words without costs".to_owned(), sides),
        ("en-1k.words".to_owned(), builds(workshop, &costs)),
    ])
}

/// Our side, and the baseline's if there is one.
fn builds(workshop: &Workshop, file: &str) -> Vec<Side<'static>> {
    let mut sides = vec![count("ours", &workshop.residua, &[file])];
    if let Some(program) = &workshop.baseline {
        sides.push(count("baseline", program, &[file]));
    }
    sides
}

fn count(name: &str, program: &str, input: &[&str]) -> Side<'static> {
    let command = [&[program, "universal", "--trim", "--count"], input].concat();
    Side::processes(name, &[&command], |printed| Ok(printed.trim().to_owned()))
}

/// Writes the binary table of a language, with a line of column numbers for each row that has any.
fn write_table(workshop: &Workshop, words: &[String]) -> Result<String> {
    let all = Factorizations::new(&benches::lexicon(words), &Limits::none())?;
    let lines = all.binary_table().rows().map(|row| row.members().join(" "));
    let path = workshop.path("table.txt");
    std::fs::write(&path, lines.filter(|line| !line.is_empty()).join("\n"))?;
    Ok(path)
}
