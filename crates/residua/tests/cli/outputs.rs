//! No output is lost: clashing paths, descriptors, links, signals and failed writes.

use std::io::Read;
use std::os::unix::process::ExitStatusExt;

use crate::Shell;

const ATT: &str = "0\t1\ta\ta\n1";

#[test]
fn two_outputs_to_one_file_are_refused_before_any_work() {
    let shell = Shell::new();
    shell.out("mkdir d out && echo old > x && ln x hard && ln -s x soft && ln -s new dangling && ln -s d e");
    // The input does not exist, so any work would give another message.
    for outputs in [
        "-o x --certificate x",
        "-o new --write-symbols ./new",
        "-o d/../new --certificate \"$PWD/new\"",
        "-o d/new --certificate e/new",
        "-o x --certificate hard",
        "-o soft --certificate x",
        "-o dangling --certificate new",
        "--write-symbols new --certificate new",
        "--certificate x >> x",
        "-o x --json >> x",
        "-o /dev/stdout --certificate x >> x",
    ] {
        shell.fails(
            &format!("residua reduce missing.wfa {outputs}"),
            2,
            "would both go to",
        );
    }
    shell.fails(
        "residua convert a.att d/a.wfa --out-dir fresh",
        2,
        "would both go to",
    );
    shell.fails(
        "ln -s a.svg out/b.svg; residua draw a.att b.att --out-dir out",
        2,
        "would both go to",
    );
    shell.fails(
        "residua convert -e a -e b --count --write-symbols new",
        2,
        "one input",
    );
    assert_eq!(
        shell.out("test ! -e new && test ! -e fresh && cat x"),
        "old"
    );
    shell.out("residua reduce -e a -o /dev/null --certificate /dev/null");
}

#[test]
fn a_descriptor_is_appended_to() {
    let shell = Shell::new();
    for output in [
        "/dev/stdout >> log",
        "/dev/stderr 2>> log",
        "/dev/fd/1 >> log",
        "/dev/fd/7 7>> log",
        "link >> log",
    ] {
        let line = format!(
            "echo old > log; ln -sf /dev/stdout link; residua convert -e a --to att -o {output}; cat log"
        );
        assert_eq!(shell.out(&line), format!("old\n{ATT}"), "{output}");
    }
    let between =
        "(echo first; residua convert -e a --to att -o /dev/stdout; echo last) > log; cat log";
    assert_eq!(shell.out(between), format!("first\n{ATT}\nlast"));
}

#[test]
fn a_named_pipe_stays_a_pipe() {
    let line = "mkfifo p; cat p & residua convert -e a --to att -o p; wait; test -p p";
    assert_eq!(Shell::new().out(line), ATT);
}

#[test]
fn links_are_written_through() {
    let shell = Shell::new();
    let dangling =
        "mkdir d; ln -s target d/last; ln -s d/last first.att; residua convert -e a -o first.att";
    shell.out(dangling);
    assert_eq!(
        shell.out("test -L first.att && test -L d/last && cat d/target"),
        ATT
    );
    let hard = "seq 100 > one.att; ln one.att two; residua convert -e a -o one.att; cat two";
    assert_eq!(shell.out(hard), ATT);
    shell.fails(
        "residua convert -e 'a*' --to words -o one.att",
        3,
        "infinite",
    );
    assert_eq!(shell.out("cat two"), ATT);
    shell.fails("ln -s loop loop; residua convert -e a -o loop", 2, "loop");
}

#[test]
fn a_read_only_file_is_written_only_if_the_shell_could() {
    let shell = Shell::new();
    shell.out("echo old > a.att; chmod 444 a.att");
    let may_write = shell.run("true >> a.att").status == 0;
    let status = shell.run("residua convert -e a -o a.att").status;
    let expected = if may_write { (0, ATT) } else { (2, "old") };
    assert_eq!((status, &*shell.out("cat a.att")), expected);
    assert_eq!(shell.out("ls -l a.att | cut -c1-10"), "-r--r--r--");
}

/// Sends a signal while a symbol table waits for the result, which a pipe holds up. Gives the
/// signal that ended the run, and the files that it left.
fn signalled_while_writing(setup: &str, signal: &str) -> (Option<i32>, String) {
    let shell = Shell::new();
    let line = format!(
        "mkdir out; {setup} exec residua convert -e '[a-z]{{2000}}' --to att --write-symbols out/a.syms"
    );
    let mut child = shell
        .command(&line)
        .stdout(std::process::Stdio::piped())
        .spawn()
        .unwrap();
    let mut output = child.stdout.take().unwrap();
    output.read_exact(&mut [0]).unwrap();
    shell.out(&format!("kill -{signal} {}", child.id()));
    output.read_to_end(&mut Vec::new()).unwrap();
    (child.wait().unwrap().signal(), shell.out("ls -A out"))
}

#[test]
fn a_signal_ends_the_run_and_leaves_no_file() {
    for (signal, number) in [("HUP", 1), ("INT", 2), ("KILL", 9), ("TERM", 15)] {
        // A signal that the tests were started to ignore cannot be given back by a shell.
        let is_ignored = Shell::new().run(&format!("kill -{signal} $$; true")).status == 0;
        if !is_ignored {
            assert_eq!(
                signalled_while_writing("", signal),
                (Some(number), String::new())
            );
        }
    }
}

#[test]
fn an_ignored_signal_stays_ignored() {
    assert_eq!(
        signalled_while_writing("trap '' HUP;", "HUP"),
        (None, "a.syms".to_owned())
    );
}

#[test]
fn a_closed_pipe_loses_no_other_output() {
    let line = "residua convert -e '[a-z]{2000}' --to att --write-symbols a.syms | head -c 1 > /dev/null; wc -l < a.syms";
    assert_eq!(Shell::new().out(line).trim(), "27");
}

#[test]
#[cfg(target_os = "linux")]
fn every_failed_write_is_reported() {
    let shell = Shell::new();
    for arguments in [
        "--help",
        "--version",
        "help minimal",
        "completions bash",
        "info -e a",
        "info -e a --json",
        "eval -e a a",
        "eval -e a <<< a",
        "minimal -e a",
        "minimal -e a --count",
        "factors -e a",
        "morphism -e a",
        "compare -e a -e a",
        "compare -e a -e b",
        "verify -e a -e b",
        "reduce -e a",
        "draw -e a",
    ] {
        shell.fails(
            &format!("residua {arguments} > /dev/full"),
            2,
            "standard output: No space",
        );
    }
    shell.fails(
        "residua convert -e a -o /dev/full",
        2,
        "/dev/full: No space",
    );
    shell.fails(
        "residua reduce -e a -o a.wfa --certificate /dev/full",
        2,
        "/dev/full: No space",
    );
}

#[test]
fn a_number_reads_back_or_is_not_written() {
    let shell = Shell::new();
    let power = |count| format!("-e '(<1e1000>\\e){{{count}}}a'");
    for format in ["wfa", "daut", "dot", "expr", "words", "grammar"] {
        shell.out(&format!(
            "residua convert -s natural {} -o fits.{format}",
            power(99)
        ));
        let digits = shell
            .out(&format!("residua eval -s natural fits.{format} a"))
            .len();
        assert_eq!(digits, 99_001, "{format}");
        let line = format!("residua convert -s natural {} -o long.{format}", power(100));
        shell.fails(&line, 2, "100000 digits");
    }
    // Here each weight is short, and only the writer multiplies them.
    shell.fails(
        "residua convert -s natural -e '(<1e1000>a){101}' -o long.words",
        2,
        "100000 digits",
    );
    shell.fails(
        &format!("residua convert -s complex {} -o long.wfa", power(100)),
        2,
        "100000 digits",
    );
    let reduce = "residua reduce -s viterbi -e '(<1e-1000>\\e){101}a' --count";
    shell.out(reduce);
    shell.fails(
        &format!("{reduce} --certificate long.json"),
        2,
        "100000 digits",
    );
    assert_eq!(shell.out("ls | grep long || true"), "");
}

#[test]
fn only_a_result_may_replace_an_input() {
    let shell = Shell::new();
    let before = shell.out("residua convert -e ab -o s.wfa; ln -s s.wfa link; cat s.wfa");
    for line in [
        "residua reduce s.wfa -o r.wfa --certificate s.wfa",
        "residua convert s.wfa -o x.att --write-symbols link",
        "residua convert - -o x.att --write-symbols s.wfa < s.wfa",
        "residua quotient -e abc --by s.wfa -o x.att --write-symbols ./s.wfa",
    ] {
        shell.fails(line, 2, "would replace the input");
        assert_eq!(shell.out("cat s.wfa"), before);
    }
    shell.out("residua convert s.wfa -o s.wfa --write-symbols t");
    shell.out("residua convert s.wfa -o x.att --write-symbols t");
    shell.out("residua convert x.att --symbols t -o x.att --write-symbols t");
}
