//! Inputs that ask for far more than their limits, and how soon and how small the program stops.

use std::process::{Command, Stdio};
use std::time::Instant;

use itertools::Itertools;

use crate::error::Result;
use crate::figures::{greatest, memory, time};
use crate::installed::is_installed;
use crate::workshop::Workshop;

const LIMITS: &str = "--time-limit 1 --max-memory 100M";
/// The address space of each run, in KiB.
const ADDRESS_SPACE: usize = 2 << 20;
/// A run that keeps no limit is ended after this many seconds, and fails the job.
const CUTOFF: u32 = 60;

/// Each case with the arguments that run it, in the folder of the inputs.
const CASES: [(&str, &str); 17] = [
    ("a grammar that squares 40 times", "eval squares.grammar ''"),
    (
        "a formula of 24 variables, to `att`",
        "convert or.mata -o out.att",
    ),
    ("the same, to `fst`", "convert or.mata -o out.fst"),
    ("the same, to `expr`", "convert or.mata -o out.expr"),
    ("the same, to `daut`", "convert or.mata -o out.daut"),
    ("`info` of 24 independent variables", "info bits.mata"),
    (
        "doubling, on a million letters",
        "eval doubling.wfa < million",
    ),
    (
        "100,000 states, on 100,000 letters",
        "eval nfa.wfa < hundred-thousand",
    ),
    (
        "`[ab]{23}` as a word list",
        "convert -e '[ab]{23}' -o out.words",
    ),
    ("an expression of ten million letters", "info long.expr"),
    (
        "a long weight, a million times",
        r"eval -s natural -e '(<1e1000>\e){1000000}' ''",
    ),
    (
        "`reduce` of 10,000 distinct letters",
        "reduce distinct.words -o out.wfa",
    ),
    ("`minimal` of the same", "minimal distinct.words -o out.wfa"),
    ("five million lines of AT&T text", "info lines.att"),
    ("five million words", "info lines.words"),
    ("an endless input", "info - < /dev/zero"),
    ("an endless word", "eval doubling.wfa < /dev/zero"),
];

pub(super) fn hard_inputs(workshop: &Workshop) -> Result<String> {
    write_inputs(workshop)?;
    println!("| Case | Status | Time | Memory |\n|---|--:|--:|--:|");
    let mut limited = Vec::new();
    for (case, arguments) in CASES {
        limited.push(row(workshop, case, &format!("{arguments} {LIMITS}"))?);
    }
    let unlimited = row(
        workshop,
        "`minimal` of doubling, with the default limits",
        "minimal doubling.wfa",
    )?;
    let runs = limited.iter().chain([&unlimited]);
    let failed = runs.filter(|run| ![0, 3].contains(&run.status));
    let failed = failed.map(|run| run.case).join("; ");
    if !failed.is_empty() {
        return Err(format!("the status is neither 0 nor 3 for: {failed}").into());
    }
    let longest = time(greatest(limited.iter().map(|run| run.seconds)));
    let peak = match limited.iter().filter_map(|run| run.bytes).max() {
        Some(bytes) => format!(" and {}", memory(Some(bytes))),
        None => String::new(),
    };
    Ok(format!(
        "{} inputs too large for `{LIMITS}`: all finish or stop within {longest}{peak}.",
        limited.len()
    ))
}

struct Run {
    case: &'static str,
    status: i32,
    seconds: f64,
    /// The peak resident memory, if GNU time is there to tell.
    bytes: Option<u64>,
}

/// Runs a case and prints its row.
fn row(workshop: &Workshop, case: &'static str, arguments: &str) -> Result<Run> {
    let timer = if is_installed("time") {
        "env time -q -f %M -o peak"
    } else {
        ""
    };
    let line = format!("ulimit -v {ADDRESS_SPACE}; {timer} timeout {CUTOFF} \"$0\" {arguments}");
    let start = Instant::now();
    let status = Command::new("bash")
        .args(["-c", &line, &workshop.residua])
        .current_dir(workshop.path(""))
        .stdin(Stdio::null())
        .stdout(Stdio::null())
        .stderr(Stdio::null())
        .status()?;
    let seconds = start.elapsed().as_secs_f64();
    let peak = std::fs::read_to_string(workshop.path("peak")).unwrap_or_default();
    let run = Run {
        case,
        status: status.code().unwrap_or(-1),
        seconds,
        bytes: peak
            .trim()
            .parse::<u64>()
            .ok()
            .map(|kibibytes| kibibytes << 10),
    };
    println!(
        "| {case} | {} | {} | {} |",
        run.status,
        time(run.seconds),
        memory(run.bytes)
    );
    Ok(run)
}

fn lines(count: usize, line: impl Fn(usize) -> String) -> String {
    (0..count).map(|n| line(n) + "\n").collect()
}

fn write_inputs(workshop: &Workshop) -> Result {
    let write = |name: &str, content: String| std::fs::write(workshop.path(name), content);

    let squares = lines(40, |n| format!("N{n} -> N{0} N{0}", n + 1));
    write(
        "squares.grammar",
        format!("@WCFG\n%Semiring natural\n{squares}N40 -> <2> \\e\n"),
    )?;
    write(
        "doubling.wfa",
        "@WFA\n%Semiring natural\n%Initial p\n%Final p\np a p 2\n".to_owned(),
    )?;

    let header = "@NFA-bits\n%Initial q0\n%Final q1\n";
    let any = (0..24).map(|n| format!("a{n}")).join("|");
    write("or.mata", format!("{header}q0 {any} q1\n"))?;
    let each = lines(24, |n| format!("q0 a{n} q{}", n + 1));
    write("bits.mata", format!("{header}{each}"))?;

    // After `n` letters, `n + 1` of the states are reached.
    let chain = lines(99_999, |n| format!("{n} a {n}\n{n} a {}", n + 1));
    write(
        "nfa.wfa",
        format!("@WFA\n%Initial 0\n%Final 99999\n{chain}"),
    )?;
    write("hundred-thousand", "a".repeat(100_000))?;
    write("million", "a".repeat(1_000_000))?;
    write("long.expr", "a".repeat(10_000_000))?;
    write("distinct.words", ('一'..).take(10_000).collect())?;
    write(
        "lines.att",
        lines(5_000_000, |n| format!("{n} {} a", n + 1)),
    )?;
    write("lines.words", lines(5_000_000, |n| format!("w{n}")))?;
    Ok(())
}
