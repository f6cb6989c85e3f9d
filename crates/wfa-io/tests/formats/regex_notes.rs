//! An expression that looks like an everyday regex keeps its meaning, and says what that is.

use wfa_io::{Format, Remedy};

use crate::{assert_weights, options, read, written};

fn regex_note(text: &str) -> Option<String> {
    let document = read(Format::Expr, text);
    let mut notes = document.detailed_notes().iter();
    let note = notes.find(|note| note.remedy() == Some(&Remedy::Regex))?;
    Some(note.to_string())
}

#[test]
fn the_note_says_what_the_construct_means_here() {
    let cases = [
        (r"\w{2}", r"`\w` is just the letter `w`", "ww=1"),
        (r"[\s_]", r"`\s`", "s=1"),
        (r"\u0041", r"`\u`", "u0041=1"),
        (r"(a)\1", r"`\1`", "a1=1"),
        ("[a-f]+em", "`+` is a sum", "c=1;em=1;cem=0"),
        ("(a|b)+c", "`+` is a sum", "c=1;ac=0"),
        ("(ab)+c|d", "`+` is a sum", "c=1;abc=0"),
        ("^go", "`^` is a letter", "^go=1"),
        ("(x$|y)", "`$` is a letter", "x$=1"),
        ("b.t", "`.` is concatenation", "bt=1"),
        ("x[^,]*,", "`[^,]` holds only", "xx,=1"),
        ("x[^y]", "`[^y]` holds only", "xx=1"),
        ("[x ]", "a space in a class", "x=1"),
        ("good day", "a space is ignored", "goodday=1"),
        ("[0-1]{2}:[2-3]", "`:` is the shuffle", "021=1"),
    ];
    for (text, meaning, weights) in cases {
        assert!(regex_note(text).expect(text).contains(meaning), "{text}");
        assert_weights(&read(Format::Expr, text), "boolean", weights);
    }
}

#[test]
fn a_syntax_error_in_a_regex_gets_the_hint() {
    let remedy = |text: &str| {
        let error = wfa_io::read(text.as_bytes(), &options(Format::Expr)).unwrap_err();
        error.remedy().cloned()
    };
    let regexes = [
        r"\w+@\w+",
        "(?i)abc",
        "(?:ab)*",
        "(?<=a)b",
        ".*",
        "a.*b",
        "[a-z]+",
        "(ab+)c",
        "a+?",
        "[[:alpha:]]",
        r"\p{L}",
        r"\x{e9}",
    ];
    for text in regexes {
        assert_eq!(remedy(text), Some(Remedy::Regex), "{text}");
    }
    for text in ["(a+b", "a)", "<2>a+", "a{3,1}"] {
        assert_eq!(remedy(text), None, "{text}");
    }
}

#[test]
fn an_ordinary_expression_gets_no_note() {
    let ordinary = [
        "(a+b)*ab",
        "a+b",
        "[ab]{3}",
        "[ab]+c",
        r"[a-z]+\e",
        "[a-z] + 0",
        "a|b",
        "(ab)+c",
        "(a|b) + c",
        r"a\tb\r",
        "a . b",
        "<2>a.b",
        "<0.5>a",
        r"\^a\.\$",
        "'a.b''^'",
        r"\x41\101\n\z",
        "a b c",
        "a[^]*",
        "(a+b)*[^a]",
        "['if' 'do']",
        "a{\\}ab",
        "(?#a.b \\d)a",
        "$",
        "ab:c",
    ];
    for text in ordinary {
        assert_eq!(regex_note(text), None, "{text}");
    }
}

#[test]
fn what_is_written_gets_no_note() {
    for source in [
        "[0-9] + px",
        r"\^a\.b\$ + \\d + [\ \-a]x",
        "'a b c.d' + [a-z]",
    ] {
        let text = written(&read(Format::Expr, source), Format::Expr).unwrap();
        assert_eq!(regex_note(str::from_utf8(&text).unwrap()), None, "{source}");
    }
}
