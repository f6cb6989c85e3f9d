//! The limits hold in every phase: reading, evaluating, long arithmetic and writing.
//!
//! Each message must name the phase, which shows that the library stopped and not the backstop.

use crate::Shell;

const DOUBLING: &str = "@WFA\n%Semiring natural\n%Initial p\n%Final p\np a p 2\n";

/// A grammar whose empty word weighs `weight` to the power 2⁴⁰.
fn squares(semiring: &str, weight: &str) -> String {
    let rules: String = (0..40)
        .map(|n| format!("N{n} -> N{0} N{0}\n", n + 1))
        .collect();
    format!("@WCFG\n%Semiring {semiring}\n{rules}N40 -> <{weight}> \\e\n")
}

fn lines(count: usize, line: impl Fn(usize) -> String) -> String {
    (0..count).map(|n| line(n) + "\n").collect()
}

#[test]
fn a_product_that_cannot_fit_is_refused() {
    let shell = Shell::new();
    for (semiring, weight) in [("natural", "2"), ("rational", "2/3"), ("viterbi", "1/2")] {
        shell.write("squares.grammar", squares(semiring, weight));
        shell.fails(
            "residua eval squares.grammar '' --max-memory 20K",
            3,
            "parsing stopped at the memory",
        );
    }
    shell.fails(
        "residua eval squares.grammar '' --time-limit 0.2",
        3,
        "at the time limit",
    );
}

#[test]
fn evaluation_keeps_the_limits() {
    let shell = Shell::new();
    shell.write("doubling.wfa", DOUBLING);
    shell.write("word", "a".repeat(10_000));
    shell.write("steep.wfa", DOUBLING.replace(" 2", " 1e1000"));
    shell.fails(
        "residua eval steep.wfa --time-limit 0.1 < word",
        3,
        "evaluating the word stopped at the time",
    );
    shell.fails(
        "sed 's/ 2$//' doubling.wfa > ones.wfa; residua eval ones.wfa --time-limit 0 < word",
        3,
        "evaluating the word stopped at the time",
    );
    shell.fails(
        "residua eval -e 'a*' --max-memory 1M < /dev/zero",
        3,
        "reading the word stopped at the memory",
    );
    assert_eq!(shell.out("residua eval doubling.wfa aaaaa"), "32");
}

#[test]
fn weights_count_with_their_digits() {
    let shell = Shell::new();
    for expression in [
        "(<1e1000>\\e){20000}",
        "(<1e1000>a){10000}",
        "(<1e1000>a?){200}",
    ] {
        let line = format!("residua info -s natural -e '{expression}' --max-memory 5M");
        shell.fails(&line, 3, "expanding the expression stopped at the memory");
    }
    let pushing = "residua minimal --sequential -s rational -e '(<1e1000>a){500}' --max-memory 2M";
    shell.fails(
        pushing,
        3,
        "sequential determinization stopped at the memory",
    );
    let chain = lines(20_000, |n| format!("{n} a {} 1e1000", n + 1));
    shell.write("long.wfa", format!("@WFA\n%Semiring natural\n{chain}"));
    shell.fails(
        "residua info long.wfa --max-memory 5M",
        3,
        "reading stopped at the memory",
    );
    shell.out("sed s/1e1000/2/ long.wfa | residua info - --max-memory 5M");
}

#[test]
fn reading_keeps_the_limits() {
    let shell = Shell::new();
    let count = 50_000;
    shell.write("a.att", lines(count, |n| format!("{n} {} a", n + 1)));
    shell.write("a.daut", lines(count, |n| format!("{n} -> {} a", n + 1)));
    shell.write("a.words", lines(count, |n| format!("w{n}")));
    shell.write(
        "a.wfa",
        "@WFA\n".to_owned() + &lines(count, |n| format!("{n} a {n}")),
    );
    shell.write(
        "a.mata",
        "@NFA\n".to_owned() + &lines(count, |n| format!("{n} a {n}")),
    );
    shell.write(
        "a.grammar",
        "@WCFG\n".to_owned() + &lines(count, |n| format!("N{n} -> a")),
    );
    for format in ["att", "daut", "words", "wfa", "mata", "grammar"] {
        // The text fits in the second limit, and what is made of it does not.
        for limit in ["--max-memory 100K", "--max-memory 1M", "--time-limit 0"] {
            shell.fails(
                &format!("residua info a.{format} {limit}"),
                3,
                "reading stopped",
            );
        }
    }
    shell.fails(
        "residua info - --max-memory 1M < /dev/zero",
        3,
        "reading stopped at the memory",
    );
    shell.fails(
        "residua info /dev/zero --max-memory 1M",
        3,
        "reading stopped at the memory",
    );
}

#[test]
fn writing_keeps_the_time_and_leaves_no_file() {
    let shell = Shell::new();
    shell.out("mkdir out");
    shell.fails(
        "residua convert -e '[ab]{23}' -o out/a.words --time-limit 0.2",
        3,
        "time limit",
    );
    assert_eq!(shell.out("ls -A out"), "");
}

#[test]
fn waiting_for_another_process_uses_no_time() {
    let shell = Shell::new();
    let slow_reader = "residua convert -e '[a-z]{500}' --to att --time-limit 1 | (sleep 2; wc -l)";
    assert_eq!(shell.out(slow_reader).trim(), "13001");
    let slow_words = "(echo a; sleep 2; echo aa) | residua eval -e a --time-limit 1";
    assert_eq!(shell.out(slow_words), "1\n0");
}

#[test]
fn waiting_for_an_input_uses_no_time() {
    let shell = Shell::new();
    shell.write("long.words", "abc\n".repeat(20_000));
    let piped = "(sleep 2; cat long.words) | residua info - --from words --count --time-limit 1";
    assert_eq!(shell.out(piped), "4");
    shell.out("residua convert -e abc -o s.wfa");
    shell.out("residua verify long.words <(sleep 2; cat s.wfa) --time-limit 1");
}

#[test]
fn a_word_of_many_letters_is_reduced_in_little_memory() {
    let shell = Shell::new();
    shell.write(
        "word.att",
        lines(3000, |n| format!("{n} {} l{n}", n + 1)) + "3000\n",
    );
    assert_eq!(
        shell.out("residua reduce word.att --count --max-memory 20M"),
        "3001"
    );
    // These would need a transition for each state and letter.
    let letters: String = ('一'..).take(3000).collect();
    shell.write("complement.expr", format!("({letters}){{c}}"));
    for command in [
        "info complement.expr",
        "residual word.att --right --by-expr '\\z'",
    ] {
        shell.fails(
            &format!("residua {command} --max-memory 20M"),
            3,
            "adding the dead state",
        );
    }
}

#[test]
#[cfg(target_os = "linux")]
fn the_default_memory_limit_is_within_the_systems() {
    let shell = Shell::new();
    // Every word weighs infinity, so nothing proves that the powers of 2 have no end.
    shell.write(
        "doubling.wfa",
        "@WFA\n%Semiring natural-inf\n%Initial p q=inf\n%Final p q\np a p 2\nq a q\n",
    );
    for bound in ["-v", "-d"] {
        let run = shell.run(&format!(
            "ulimit {bound} 262144; residua minimal doubling.wfa"
        ));
        assert_eq!(run.status, 3, "{run:?}");
        assert!(
            run.err.contains("only 256 MiB") && !run.err.contains("a higher"),
            "{run:?}"
        );
    }
    shell.fails(
        "ulimit -v 262144; residua minimal doubling.wfa --max-memory 1M",
        3,
        "a higher --max-memory",
    );
}
