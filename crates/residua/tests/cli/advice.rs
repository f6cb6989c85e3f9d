//! What a library advises reaches the user with its flag.

use crate::Shell;

#[test]
fn errors_and_notes_name_the_flag_that_helps() {
    let shell = Shell::new();
    let of_inputs = [
        (r"a * (b", "", "--from FORMAT"),
        (r"@WFA\np a q 2", "", "-s NAME"),
        (r"cat\t3", "", "-s NAME"),
        (r"@WFA\n%%Semiring natural", "-s tropical", "leave out -s"),
        (r"0 1 1 1\n1", "", "--columns acceptor"),
        (r"0 1 1 2\n1 5", "", "--columns transducer"),
        (
            r"0 1 1 2\n1",
            "",
            "--columns acceptor or --columns transducer",
        ),
        (r"0\t1\t0\t0\n1", "", "--dialect openfst or --dialect foma"),
        (r"0\t1\t0\t0\n1\t2\t1\t1\n0", "", "--dialect openfst"),
        (r"@NFA\n@NFA", "", "--member N"),
    ];
    let of_results = [
        (r"-e '\x20' --to att", "--write-dialect foma"),
        ("-e 0 --to att", "--write-symbols FILE"),
        ("-s natural -e a --to words", "-s natural"),
        ("-s min-sum -e '<1/3>a' --to att", "--round"),
        ("-s natural -e '<2>a' --to mata", "`convert --map support`"),
        (
            "-e 'a{300}' --to svg",
            "`minimal --trim`, `reduce` or `universal --ecorche`",
        ),
    ];
    let reading = of_inputs
        .map(|(text, flags, flag)| (format!("printf '{text}' | residua convert - {flags}"), flag));
    let writing = of_results.map(|(flags, flag)| (format!("residua convert {flags}"), flag));
    for (line, flag) in reading.into_iter().chain(writing) {
        let run = shell.run(&line);
        assert!(run.err.contains(&format!(" ({flag})\n")), "{line}: {run:?}");
    }
}
