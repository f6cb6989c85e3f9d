//! Automata with the wildcard, against foma.

use testkit::Source;

use crate::Shell;

const PAIRS: usize = 300;

/// A regular expression of foma's, in which `?` is any letter and `\a` is any but `a`.
fn expression(source: &mut Source, depth: usize) -> String {
    if depth == 0 {
        return source
            .pick(&["a", "b", "c", "?", "?", "\\a", "\\b", "0"])
            .to_owned();
    }
    let first = expression(source, depth - 1);
    let smaller = source.below(depth);
    let second = expression(source, smaller);
    match source.below(7) {
        0 | 1 => format!("[{first} {second}]"),
        2 | 3 => format!("[{first} | {second}]"),
        4 => format!("[{first}]*"),
        5 => format!("[~[{first}]]"),
        _ => format!("[$[{first}]]"),
    }
}

/// Runs a script in foma, and returns the answer to each [`test_for_no_word`] in it.
fn foma(shell: &Shell, script: &str) -> Vec<bool> {
    shell.write("script.foma", script);
    let printed = shell.out("foma -q -f script.foma");
    let sizes = printed.lines().filter(|line| line.contains(" state"));
    sizes
        .map(|line| line.ends_with("2 states, 1 arc, 1 path."))
        .collect()
}

/// foma 0.10 uses freed memory when a result is empty. So each language gets one more word, and an
/// empty one has just that.
fn test_for_no_word(language: &str) -> String {
    format!("regex [{language}] | extra;\nprint size\n")
}

/// foma's own files lose the letters that are on no arc, so it too must read the pair from them.
const READ_PAIR: &str = "read att a.att\ndefine A\nread att b.att\ndefine B\n";

/// Has foma write a random pair as `a.att` and `b.att`, and returns their expressions. Both
/// get a word more, so that neither is empty.
fn write_pair(shell: &Shell, source: &mut Source) -> [String; 2] {
    let a = expression(source, 2);
    let other = expression(source, 2);
    // Unrelated expressions are seldom comparable, so half the pairs share a part.
    let b = match source.below(4) {
        0 => format!("[{a} | {other}]"),
        1 => format!("[{a} - {other}]"),
        _ => other,
    };
    foma(
        shell,
        &format!("regex {a} | c a c;\nwrite att a.att\nregex {b} | c a c;\nwrite att b.att\n"),
    );
    [a, b]
}

fn relation_by_foma(shell: &Shell) -> &'static str {
    let script = READ_PAIR.to_owned() + &test_for_no_word("A - B") + &test_for_no_word("B - A");
    match foma(shell, &script)[..] {
        [true, true] => "equal",
        [true, false] => "less",
        [false, true] => "greater",
        [false, false] => "incomparable",
        _ => panic!("foma did not answer both tests"),
    }
}

/// Each command, and its result in foma's words. There a quotient is the lower side of a transducer
/// that erases a prefix or a suffix.
const RESULTS: [(&str, &str); 4] = [
    ("minimal --trim", "A"),
    ("reduce", "A"),
    ("quotient --by b.att", "[A .o. [[B .x. 0] ?*]].l"),
    ("quotient --right --by b.att", "[A .o. [?* [B .x. 0]]].l"),
];

#[test]
fn foma_agrees_on_comparisons_and_finds_each_result_right() {
    let shell = Shell::new();
    if !shell.has("foma") {
        return;
    }
    let mut relations = Vec::new();
    let mut with_wildcard = 0;
    for seed in 0.. {
        if with_wildcard == PAIRS {
            break;
        }
        let pair = write_pair(&shell, &mut Source::new(seed));
        if shell.run("grep -q IDENTITY a.att b.att").status != 0 {
            continue;
        }
        with_wildcard += 1;
        let relation = relation_by_foma(&shell);
        let answer = shell.run("residua compare a.att b.att").out;
        assert_eq!(answer.lines().next(), Some(relation), "{pair:?}");
        relations.push(relation);

        let mut script = READ_PAIR.to_owned();
        for (at, (command, expected)) in RESULTS.iter().enumerate() {
            shell.out(&format!("residua {command} a.att -o {at}.att"));
            script += &format!("read att {at}.att\ndefine R\ndefine E {expected};\n");
            script += &test_for_no_word("[R - E] | [E - R]");
        }
        assert_eq!(foma(&shell, &script), [true; RESULTS.len()], "{pair:?}");
    }
    for relation in ["equal", "less", "greater", "incomparable"] {
        let count = relations.iter().filter(|found| **found == relation).count();
        assert!(count > PAIRS / 20, "only {count} pairs are {relation}");
    }
}
