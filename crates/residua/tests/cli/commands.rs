//! What each command computes.

use itertools::Itertools;
use serde_json::json;

use crate::{Shell, ladybird, quoted};

const EXAMPLE_1: &str = "examples/contains-ab.wfa";

#[test]
fn example_1_has_3_states_6_factorizations_and_5_quotients() {
    let shell = Shell::new();
    for (command, states) in [
        ("minimal", "3"),
        ("universal", "6"),
        ("all-quotients", "5"),
        ("reduce", "3"),
    ] {
        assert_eq!(
            shell.out(&format!("residua {command} --count {EXAMPLE_1}")),
            states
        );
        assert_eq!(
            shell.out(&format!(
                "residua {command} {EXAMPLE_1} | residua info - --count"
            )),
            states
        );
        assert_eq!(
            shell.out(&format!(
                "residua {command} {EXAMPLE_1} | residua eval - '' ba bab"
            )),
            "1\n1\n2"
        );
    }
}

#[test]
fn ladybirds_have_the_dedekind_numbers_less_one_and_shards_add_up() {
    let shell = Shell::new();
    for (n, count) in [(2, "5"), (3, "19"), (4, "167"), (5, "7580")] {
        shell.write("bird.wfa", ladybird(n));
        assert_eq!(shell.out("residua universal --count bird.wfa"), count);
    }
    let shard = |part| {
        shell
            .out(&format!(
                "residua universal --count --shard {part}/3 bird.wfa"
            ))
            .parse::<u64>()
            .unwrap()
    };
    assert_eq!((1..=3).map(shard).sum::<u64>(), 7580);
    assert_eq!(
        shell.out("residua universal --count --trim --threads 1 bird.wfa"),
        "7578"
    );
}

#[test]
fn the_ecorche_has_the_series_in_every_format() {
    let shell = Shell::new();
    for file in ["e.wfa", "e.mata", "e.att"] {
        shell.out(&format!(
            "residua universal --ecorche examples/ladybird3.wfa -o {file}"
        ));
        assert_eq!(
            shell.out(&format!("residua compare {file} examples/ladybird3.wfa")),
            "equal"
        );
    }
}

#[test]
fn each_printed_pair_of_factors_is_a_factorization() {
    let shell = Shell::new();
    for (file, semiring, count) in [
        (EXAMPLE_1, "bottleneck", 6),
        ("examples/ladybird3.wfa", "boolean", 19),
    ] {
        let lines = shell.out(&format!("residua factors {file}"));
        assert_eq!(
            ["\n", "initial", "final"].map(|mark| lines.matches(mark).count()),
            [count - 1, 1, 1]
        );
        for (_, left, right) in lines
            .lines()
            .map(|line| line.split('\t').next_tuple().unwrap())
        {
            for (side, by, other) in [("", left, right), ("--right", right, left)] {
                let residual = format!("residua residual {side} {file} --by-expr {}", quoted(by));
                assert_eq!(
                    shell.out(&format!(
                        "{residual} | residua compare -s {semiring} - -e {}",
                        quoted(other)
                    )),
                    "equal"
                );
            }
        }
    }
}

#[test]
fn a_class_of_most_letters_is_printed_by_those_that_it_lacks() {
    let shell = Shell::new();
    assert_eq!(
        shell.out("residua factors --trim -e '[^q]*' --alphabet abcdefghijkq"),
        "q0\t[^q]*\t[^q]*\tinitial, final"
    );
    assert_eq!(
        shell.out("residua minimal -e '[^q]*' --alphabet abcdefghijkq --to expr"),
        "[a-k]*"
    );
}

#[test]
fn the_papers_quotient_and_residual_are_incomparable() {
    let shell = Shell::new();
    for (command, weights) in [("quotient", "2\n2"), ("residual", "6\n0")] {
        shell.out(&format!("residua {command} -s tropical examples/prices.words --by examples/prefixes.words -o {command}.wfa"));
        assert_eq!(
            shell.out(&format!("residua eval {command}.wfa a b")),
            weights
        );
    }
    let run = shell.run("residua compare quotient.wfa residual.wfa");
    assert_eq!(
        (run.status, run.out.as_str()),
        (1, "incomparable\na\t2\t6\nb\t2\t0\n")
    );
}

#[test]
fn a_semiring_that_cannot_is_told_which_can() {
    let shell = Shell::new();
    for command in ["residual --by-expr a", "universal", "factors", "morphism"] {
        shell.fails(
            &format!("residua {command} -s natural -e a"),
            2,
            "boolean, tropical, capped:N",
        );
    }
    shell.fails("residua minimal --sequential -s godel -e a", 2, "min-plus");
    shell.fails(
        "residua quotient -s natural -e 'a*' --by-expr 'a*'",
        2,
        "natural-inf",
    );
}

#[test]
fn grammars_are_evaluated_and_divided() {
    let shell = Shell::new();
    assert_eq!(
        shell.out("residua eval examples/brackets.grammar '' abab ba"),
        "1\n4\n0"
    );
    let quotient = |options| {
        format!("residua quotient examples/brackets.grammar {options} | residua eval - bb aa")
    };
    assert_eq!(shell.out(&quotient("--by-expr '<3>aa'")), "12\n0");
    assert_eq!(shell.out(&quotient("--right --by-expr 'b*'")), "0\n4");
    shell.fails("residua minimal examples/brackets.grammar", 2, "grammar");
}

#[test]
fn compare_takes_both_inputs_into_one_semiring_and_keeps_their_order() {
    let shell = Shell::new();
    shell.write("ab.att", "0 1 a\n1 2 b\n2\n");
    shell.out("residua convert -s natural -e '<2>ab' -o two.wfa && residua convert -s rational -e '<1/2>ab' -o half.wfa");
    let cases = [
        ("ab.att -e 'ab+c'", "less\nc\t0\t1\n"),
        ("-e 'ab+c' ab.att", "greater\nc\t1\t0\n"),
        ("ab.att -e '<0.5>ab'", "greater\nab\t0\t0.5\n"),
        ("-e '<1>ab' -e '<-1>ab'", "less\nab\t1\t-1\n"),
        ("-e 'ab+ab' two.wfa", "equal\n"),
        ("two.wfa half.wfa", "different\nab\t2\t0.5\n"),
        ("-e '\\e' -e '\\z'", "greater\n\"\"\t1\t0\n"),
    ];
    for (inputs, expected) in cases {
        let run = shell.run(&format!("residua compare {inputs}"));
        assert_eq!(
            (run.out.as_str(), run.status),
            (expected, i32::from(expected != "equal\n")),
            "{inputs}"
        );
    }
    shell.fails(
        "residua compare two.wfa examples/contains-ab.wfa",
        2,
        "`natural` and `bottleneck`",
    );
}

#[test]
fn arithmetic_is_exact() {
    let shell = Shell::new();
    shell.write("split.att", "0 1 a 0.100000001\n1 0 b 0.200000003\n0\n");
    shell.write("whole.att", "0 1 a 0.3\n1 0 b\n0\n");
    assert_eq!(shell.out("residua compare split.att whole.att"), "equal");
    assert_eq!(
        shell.out("residua minimal --sequential split.att"),
        shell.out("residua minimal --sequential whole.att")
    );
    let tiny = shell.out("residua minimal --sequential -e '<1e-20>a' --to fst | residua eval - a");
    assert_eq!(tiny, "0.00000000000000000001");
    assert_eq!(
        shell.out("printf '0 0 a 2\\n0 0 a 5\\n0\\n' | residua minimal --sequential --count -"),
        "1"
    );
}

#[test]
fn eval_reads_words_from_standard_input_and_notes_unknown_letters() {
    let shell = Shell::new();
    let run = shell.run(&format!(
        "printf '\\xef\\xbb\\xbfab\\r\\n\\nax' | residua eval {EXAMPLE_1}"
    ));
    assert!(
        run.status == 0 && run.out == "2\n1\n0\n" && run.err.contains("`x` is not a letter"),
        "{run:?}"
    );
    assert_eq!(
        shell.out("residua eval -e \"'if' 'then'*\" 'if then' then"),
        "1\n0"
    );
    assert_eq!(
        shell.out("residua eval -s table:examples/three-valued.table -e '<maybe>a+b' a b"),
        "maybe\nyes"
    );
}

#[test]
fn morphism_names_states_of_the_universal_automaton_and_mergible_pairs() {
    let shell = Shell::new();
    shell.write("trie.wfa", "@WFA\n%Initial s\n%Final x y\ns a x\ns b y\n");
    let report = shell.json("residua morphism trie.wfa --json");
    assert_eq!(
        (&report["map"]["x"], &report["mergible"]),
        (&report["map"]["y"], &json!([["x", "y"]]))
    );
    let initial = shell.out("residua factors trie.wfa | grep initial | cut -f1");
    assert_eq!(report["map"]["s"], initial);
    shell.fails(
        "residua morphism trie.wfa --into examples/ladybird3.wfa",
        2,
        "no morphism",
    );
}

#[test]
fn a_bound_for_final_weights_says_so_everywhere() {
    let shell = Shell::new();
    let input = "-s tropical -e '<1>ab + <2>bb'";
    let report = shell.json(&format!(
        "residua reduce {input} --final-weights --json -o end.wfa --certificate end.json"
    ));
    let facts = [
        "input_transitions",
        "transitions",
        "states",
        "lower_bound",
        "shape",
    ]
    .map(|key| report[key].to_string());
    assert_eq!(facts, ["4", "4", "5", "5", "\"final-weights\""]);
    let verify = format!("residua verify {input} end.wfa --certificate end.json");
    assert!(
        shell
            .out(&verify)
            .contains("minimal with 5 states among automata with final weights only")
    );
    assert_eq!(
        shell.json(&format!("{verify} --json"))["shape"],
        "final-weights"
    );
    shell.fails(
        "residua reduce -s natural -e '<2>a' --final-weights",
        2,
        "`natural` has none",
    );
    shell.fails(
        "residua reduce -s tropical -e '(<1>a)*' --final-weights",
        3,
        "infinite",
    );
}

#[test]
fn reduce_proves_its_result_and_verify_rejects_a_changed_one() {
    let shell = Shell::new();
    shell.out("residua minimal -e '(a+b)*a(a+b){4}' -o big.wfa");
    let report = shell.json(
        "residua reduce big.wfa --time-limit 600 --json -o small.wfa --certificate proof.json",
    );
    let facts = ["input_states", "states", "lower_bound", "proven_minimal"]
        .map(|key| report[key].to_string());
    assert_eq!(facts, ["32", "6", "6", "true"]);
    assert!(
        shell
            .out("residua verify big.wfa small.wfa --certificate proof.json")
            .contains("minimal with 6")
    );
    for line in [
        "sed '$d' small.wfa | residua verify big.wfa -",
        "residua verify -e a+b -e a+b --certificate proof.json",
    ] {
        let run = shell.run(line);
        assert!(run.status == 1 && run.out.starts_with("failed"), "{run:?}");
    }
    shell.fails(
        "residua verify big.wfa small.wfa --certificate big.wfa",
        2,
        "big.wfa",
    );
}

#[test]
fn a_homomorphism_gives_example_2_a_finite_universal_automaton() {
    let shell = Shell::new();
    let capped = "residua convert examples/unbounded.wfa --map capped:2 | residua universal - | residua eval - aaa aaaa";
    assert_eq!(shell.out(capped), "2\ninf");
    shell.fails("residua convert -e a --map nothing", 2, "support");
}

#[test]
fn info_describes_the_shape() {
    let report = Shell::new().json("residua info examples/lattice.att --json");
    let facts = [
        "semiring",
        "states",
        "transitions",
        "deterministic",
        "acyclic",
        "trim",
    ]
    .map(|key| report[key].to_string());
    assert_eq!(facts, ["\"min-sum\"", "4", "5", "false", "true", "true"]);
}
