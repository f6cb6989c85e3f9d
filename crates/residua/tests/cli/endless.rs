//! Searches and sums that have no end of their own: each gives its result, or a proof that there is
//! none.

use crate::Shell;

#[test]
fn a_loop_that_never_wins_is_dropped() {
    let shell = Shell::new();
    for input in [
        "-s tropical -e '(<2>x)* + (<3>x)*'",
        "-s min-plus -e '(<-2>x)* + (<-1/2>x)*'",
        "-s viterbi -e '(<1/2>x + <1/3>y)* + (<1/5>x + <1/7>y)*'",
    ] {
        assert_eq!(
            shell.out(&format!("residua minimal --sequential --count {input}")),
            "1"
        );
    }
}

#[test]
fn cycles_that_drift_apart_are_named_in_the_proof() {
    let shell = Shell::new();
    let loops = "xs x xs 3\nxs y xs 0\nys x ys 0\nys y ys 2\n";
    let header = "@WFA\n%Semiring tropical\n%Initial idle xs ys\n%Final xs ys\n";
    shell.write("fewer.wfa", format!("{header}{loops}"));
    let run = shell.run("residua minimal --sequential fewer.wfa");
    let cycles = r#"the cycle on "x" weighs 3 at state xs and 0 at state ys"#;
    assert!(
        run.status == 3 && run.err.contains("is infinite"),
        "{run:?}"
    );
    assert!(
        run.err.contains(cycles) && !run.err.contains("higher"),
        "{run:?}"
    );
    shell.fails("residua minimal fewer.wfa", 3, "ever new weights");
    shell.fails(
        "residua minimal --sequential -e '(<2>a)*b + (<5>a)*c'",
        3,
        "no word has two paths",
    );
    shell.fails(
        "residua minimal --sequential -s rational -e '(<2>a)* + (<3>a)*'",
        3,
        "proportional futures",
    );
}

#[test]
fn a_drift_without_a_proof_only_explains_the_stop() {
    let shell = Shell::new();
    let line = "residua minimal --sequential --count -s tropical -e '(<1>a)* + <500>a*'";
    let run = shell.run(&format!("{line} --max-states 50"));
    assert!(
        run.status == 3 && run.err.contains("drift apart"),
        "{run:?}"
    );
    assert!(
        run.err.contains("no proof") && !run.err.contains("infinite"),
        "{run:?}"
    );
    assert!(run.err.contains("a higher --max-states"), "{run:?}");
    assert_eq!(shell.out(line), "501");
}

#[test]
fn numbers_that_grow_are_shown_by_a_word() {
    let shell = Shell::new();
    for semiring in ["natural", "natural-inf", "integer", "rational", "complex"] {
        shell.fails(
            &format!("residua minimal -s {semiring} -e 'x(<3>yz)*w'"),
            3,
            "ever new weights",
        );
    }
    // No weight is above one, but a word has a path for each time that it has the factor.
    shell.fails(
        "residua minimal -s natural -e '[abc]*abcabba[abc]*'",
        3,
        "ever new weights",
    );
}

#[test]
fn a_quotient_sums_a_series_that_converges() {
    let shell = Shell::new();
    let quotient = "residua quotient -s rational -e '(<1/3>x)*' --by-expr";
    assert_eq!(
        shell.out(&format!("{quotient} '(<2>x)*' | residua eval - '' x")),
        "3\n1"
    );
    shell.fails(&format!("{quotient} '(<-3>x)*'"), 2, "diverges");
}
