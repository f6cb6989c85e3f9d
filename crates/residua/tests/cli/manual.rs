//! Runs every `console` block of the README and of `docs/`.
//!
//! A line that starts with `$ ` is a command, and the lines after it are what it prints on both
//! streams, with any white space between words. `...` stands for any text, and alone for any lines.
//! A command must succeed unless the next one is `echo $?`. The blocks of a page share one folder.
//! `cargo run … --` runs the binary under test, and no other use of cargo belongs in such a block.

use std::fs;

use itertools::Itertools;

use crate::{Shell, root};

const PEERS: [&str; 3] = ["fstcompile", "foma", "dot"];

fn fits(shown: &[&str], printed: &[&str]) -> bool {
    match (shown, printed) {
        (["...", rest @ ..], _) => {
            (0..=printed.len()).any(|skipped| fits(rest, &printed[skipped..]))
        }
        ([pattern, rest @ ..], [line, others @ ..]) => {
            line_fits(pattern, line) && fits(rest, others)
        }
        _ => shown.is_empty() && printed.is_empty(),
    }
}

fn line_fits(pattern: &str, line: &str) -> bool {
    let [pattern, line] = [pattern, line].map(|text| text.split_whitespace().join(" "));
    let Some((start, rest)) = pattern.split_once("...") else {
        return pattern == line;
    };
    let ends = |tail: &str| {
        (0..=tail.len())
            .filter_map(|at| tail.get(at..))
            .any(|end| line_fits(rest, end))
    };
    line.strip_prefix(start).is_some_and(ends)
}

fn run_block(shell: &Shell, page: &str, block: &str) {
    let steps = block
        .split("\n$ ")
        .skip(1)
        .map(|step| step.lines().collect_vec())
        .collect_vec();
    assert!(
        block.starts_with("\n$ "),
        "{page}: a console block starts with a command"
    );
    let uses = |tool: &str| {
        steps.iter().any(|step| {
            step[0]
                .split('|')
                .any(|part| part.trim().starts_with(&format!("{tool} ")))
        })
    };
    if PEERS.iter().any(|tool| uses(tool) && !shell.has(tool)) {
        return;
    }
    let mut status = 0;
    for (at, step) in steps.iter().enumerate() {
        let line = match step[0]
            .strip_prefix("cargo run ")
            .and_then(|rest| rest.split_once("-- "))
        {
            Some((_, arguments)) => format!("residua {arguments}"),
            None => step[0].to_owned(),
        };
        assert!(
            !line.starts_with("cargo "),
            "{page}: put `{line}` in an `sh` block"
        );
        let run = shell.run(&format!("exec 2>&1; (exit {status}); {line}"));
        assert!(
            fits(&step[1..], &run.out.lines().collect_vec()),
            "{page}: `{line}` printed\n{}",
            run.out
        );
        status = run.status;
        let is_shown = steps.get(at + 1).is_some_and(|next| next[0] == "echo $?");
        assert!(
            status == 0 || is_shown,
            "{page}: `{line}` ended with status {status}"
        );
    }
}

#[test]
fn every_console_block_prints_what_it_shows() {
    let docs = fs::read_dir(root().join("docs"))
        .unwrap()
        .map(|entry| entry.unwrap().path());
    let mut blocks = 0;
    for page in docs
        .filter(|path| path.extension().is_some_and(|e| e == "md"))
        .chain([root().join("README.md")])
    {
        let (shell, text) = (Shell::new(), fs::read_to_string(&page).unwrap());
        for block in text.split("```console").skip(1) {
            run_block(
                &shell,
                &page.display().to_string(),
                block.split("\n```").next().unwrap(),
            );
            blocks += 1;
        }
    }
    assert!(blocks > 10);
}

#[test]
fn shown_output_must_match() {
    assert!(fits(
        &["a  b", "...", "x: ... s"],
        &["a\tb", "1", "2", "x: 0.1 s"]
    ));
    assert!(
        !fits(&["a"], &["a", "b"])
            && !fits(&["x: ... s"], &["x: 1 ms."])
            && !fits(&["a", "..."], &["b"])
    );
}

#[test]
fn the_pictures_are_current() {
    let pictures = [
        ("contains-ab.svg", "draw examples/contains-ab.wfa"),
        (
            "contains-ab-ecorche.svg",
            "draw --ecorche examples/contains-ab.wfa",
        ),
        (
            "ladybird3-ecorche.svg",
            "draw --ecorche examples/ladybird3.wfa",
        ),
    ];
    for (name, arguments) in pictures {
        let kept = fs::read_to_string(root().join("docs").join(name)).unwrap();
        let is_current = Shell::new().out(&format!("residua {arguments}")) == kept.trim_end();
        assert!(is_current, "run `residua {arguments} -o docs/{name}`");
    }
}
