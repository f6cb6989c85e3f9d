use semiring_core::{Dynamic, Notation};

#[test]
fn a_value_that_has_no_names_prints_as_it_was_written() {
    for (name, texts) in [
        ("boolean", &["0", "1"][..]),
        ("tropical", &["0", "17", "inf"]),
        (
            "rational",
            &["-1/3", "0.25", "123456789012345678901234567890"],
        ),
        ("complex", &["0", "-2i", "1/3+2i"]),
    ] {
        let semiring: Dynamic = name.parse().unwrap();
        for text in texts {
            assert_eq!(semiring.parse(text).unwrap().to_string(), *text);
        }
    }
}

#[test]
fn a_set_prints_without_its_names() {
    let few: Dynamic = "powerset:x,y,z".parse().unwrap();
    assert_eq!(few.parse("{x,z}").unwrap().to_string(), "5");

    let names: Vec<String> = (100..200).map(|number| format!("r{number}")).collect();
    let many: Dynamic = format!("powerset:{}", names.join(",")).parse().unwrap();
    assert_eq!(many.parse("{r199,r102}").unwrap().to_string(), "{2,99}");
}
