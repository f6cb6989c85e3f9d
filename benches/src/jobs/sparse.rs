//! Whole processes that count the factorizations of series with sparse tables.

use canonical::Factorizations;
use itertools::Itertools;
use series::Limits;
use wfa_kernel::bits::BitRow;

use crate::error::Result;
use crate::measure::{Side, Table};
use crate::peers;
use crate::workshop::Workshop;

pub(super) fn lexicons(workshop: &Workshop) -> Result {
    let folder = workshop.workloads.join("lexicons");
    if !folder.is_dir() {
        println!(
            "The word lists are left out: there is no folder {}.",
            folder.display()
        );
        return Ok(());
    }
    let builds = |input: &[&str]| {
        let mut sides = vec![count("ours", &workshop.residua, input)];
        sides.extend(
            workshop
                .baseline
                .iter()
                .map(|program| count("baseline", program, input)),
        );
        sides
    };

    let list = std::fs::read_to_string(folder.join("en-10k.words"))?;
    let words = list
        .lines()
        .filter_map(|line| line.split('\t').next())
        .map(str::to_owned)
        .collect_vec();
    let plain = workshop.path("plain.words");
    std::fs::write(&plain, words.join("\n"))?;
    let mut sides = builds(&[&plain]);
    match peers::pyfim(write_table(workshop, &words)?) {
        Some(pyfim) => sides.push(pyfim),
        None => println!("FP-growth is left out. PyPI has it in the package `pyfim`.\n"),
    }

    let mut table = Table::start();
    table.race("en-10k.words without costs", &sides)?;
    table.race(
        "en-1k.words",
        &builds(&[&folder.join("en-1k.words").display().to_string()]),
    )?;
    // A baseline with only the dense form stops at its memory limit here.
    let costly = "<100000>a + <3>bb";
    let ours = count("ours", &workshop.residua, &["-s", "tropical", "-e", costly]);
    table.race(&format!("`{costly}`"), &[ours])?;
    // Telling a sparse table from a dense one must cost the dense ones next to nothing.
    if workshop.baseline.is_some() {
        for (name, _, file) in super::factorizations::tables(workshop)? {
            table.race(&name, &builds(&[&file]))?;
        }
    }
    Ok(())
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
