//! What the command line adds to recognition and to word lists.

use crate::Shell;

#[test]
fn a_doubt_about_the_format_is_shown_until_it_is_named() {
    let shell = Shell::new();
    shell.write("years.txt", "1984\n2001\n");
    for command in ["info years.txt", "compare years.txt years.txt"] {
        assert!(
            shell
                .out(&format!("residua {command} 2>&1"))
                .contains("--from FORMAT")
        );
        assert!(
            !shell
                .out(&format!("residua {command} --from words 2>&1"))
                .contains("note")
        );
    }
}

#[test]
fn a_tsv_file_has_no_formula() {
    let shell = Shell::new();
    shell.write("in.words", "-ing\n");
    let written = shell.out("residua convert in.words -o out.tsv && cat out.tsv");
    assert_eq!(written, "escaped word\tweight\n'-ing");
    assert_eq!(shell.out("residua compare in.words out.tsv"), "equal");
}
