//! Work that cannot end, and input that asks for too much.

use std::io::{BufRead, BufReader};
use std::process::Stdio;

use crate::{Shell, ladybird};

#[test]
fn example_2_stops_with_the_reason_and_a_way_forward() {
    let shell = Shell::new();
    shell.fails("residua minimal examples/unbounded.wfa", 3, "--sequential");
    for command in ["universal", "factors", "all-quotients"] {
        shell.fails(
            &format!("residua {command} examples/unbounded.wfa"),
            3,
            "infinite",
        );
    }
    assert_eq!(
        shell.out("residua minimal --sequential --count examples/unbounded.wfa"),
        "2"
    );
}

#[test]
fn each_limit_names_its_flag() {
    let shell = Shell::new();
    shell.write("bird.wfa", ladybird(12));
    for flag in ["--max-states 100", "--max-memory 1K", "--time-limit 0"] {
        shell.fails(
            &format!("residua minimal bird.wfa {flag}"),
            3,
            flag.split(' ').next().unwrap(),
        );
    }
    shell.fails(
        "residua universal --count examples/ladybird3.wfa --max-states 10",
        3,
        "10 states",
    );
    shell.fails("residua minimal bird.wfa --max-memory lots", 2, "K, M, G");
    shell.fails("residua draw -e 'a{500}'", 3, "`dot`");
    shell.fails("residua convert -e 'a*' --to words", 3, "infinite");
}

#[test]
fn extreme_input_is_read_or_refused_within_a_gibibyte() {
    let shell = Shell::new();
    shell.out("residua convert -e '\\z' -o header.fst");
    let mut header = std::fs::read(shell.0.path().join("header.fst")).unwrap();
    header[50..58].copy_from_slice(&(1_i64 << 60).to_le_bytes());
    shell.write("header.fst", header);
    shell.write(
        "deep.expr",
        format!("{}a{}", "(".repeat(1_000_000), ")".repeat(1_000_000)),
    );
    shell.write("far.att", "0 4000000000 a\n4000000000\n");
    let capped = |arguments: &str| format!("ulimit -v 1048576; residua {arguments}");
    shell.fails(&capped("info header.fst"), 2, "1152921504606846976 states");
    shell.fails(&capped("info deep.expr"), 2, "10000 deep");
    shell.fails(&capped("info -e 'a{4000000000}'"), 2, "1000000");
    shell.fails(&capped("info -e '<1e999999999>a'"), 2, "exponent");
    assert_eq!(shell.out(&capped("eval far.att a aa")), "1\n0");
}

/// An automaton that no search settles soon: each state has up to two random transitions on each
/// letter.
fn tangled() -> String {
    let mut source = testkit::Source::new(1);
    let arcs = itertools::iproduct!(0..150, ["a", "b", "a", "b"])
        .filter(|_| source.chance(65))
        .collect::<Vec<_>>();
    let lines = arcs
        .into_iter()
        .map(|(p, letter)| format!("{p} {letter} {}\n", source.below(150)));
    format!(
        "@WFA\n%Initial 0\n%Final 1 2 3 5 8 13 21 34\n{}",
        lines.collect::<String>()
    )
}

#[test]
fn reduce_has_a_correct_result_when_time_is_up() {
    let shell = Shell::new();
    shell.out("residua minimal -e '(a+b)*a(a+b){5}' -o big.wfa && residua reduce big.wfa --time-limit 0 -o small.wfa");
    assert_eq!(shell.out("residua compare big.wfa small.wfa"), "equal");
}

#[test]
fn ctrl_c_makes_reduce_write_the_best_so_far() {
    let shell = Shell::new();
    shell.write("tangled.wfa", tangled());
    // The note on the first input shows that the signal is being caught.
    let mut command =
        shell.command("exec residua reduce -e a tangled.wfa --time-limit 600 --out-dir out");
    let mut child = command
        .stdout(Stdio::null())
        .stderr(Stdio::piped())
        .spawn()
        .unwrap();
    let mut notes = BufReader::new(child.stderr.take().unwrap())
        .lines()
        .map(Result::unwrap);
    assert!(notes.next().unwrap().contains("proven minimal"));
    shell.out(&format!("kill -INT {}", child.id()));
    let last = notes.next().unwrap();
    assert!(
        last.contains("tangled.wfa")
            && last.contains("interrupted")
            && child.wait().unwrap().success(),
        "{last}"
    );
    let words = "'' a b ab ba abba babab aabbaab bbbabaab abababbbaa";
    assert_eq!(
        shell.out(&format!("residua eval out/tangled.wfa {words}")),
        shell.out(&format!("residua eval tangled.wfa {words}"))
    );
}
