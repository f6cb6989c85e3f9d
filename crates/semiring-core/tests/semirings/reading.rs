use semiring_core::*;
use testkit::{named, named_semirings};

#[test]
fn names_and_weights_read_back() {
    for sample in named_semirings() {
        let s = &sample.semiring;
        assert!(
            s.as_table().is_some()
                || s.name().replacen("-", "_", 1).parse::<Dynamic>().unwrap() == *s
        );
        for weight in &sample.weights {
            assert!(s.contains(weight));
            assert_eq!(s.parse(&s.format(weight)).unwrap(), *weight);
        }
    }
    assert_eq!(" Min-Sum".parse::<Dynamic>().unwrap(), MinSum.into());
}

#[test]
fn numerals_are_exact() {
    let cases = [
        ("0.10", "0.1"),
        ("1e-20", "0.00000000000000000001"),
        ("-2.5E+1", "-25"),
        ("+.5", "0.5"),
        ("2/6", "1/3"),
        ("-1/8", "-0.125"),
        ("Infinity", "inf"),
        ("oo", "inf"),
        ("∞", "inf"),
    ];
    for (text, plain) in cases {
        assert_eq!(
            text.parse::<Number>().unwrap(),
            plain.parse().unwrap(),
            "{text}"
        );
    }
    assert_eq!(Number::fraction(-1, 8).unwrap().to_string(), "-0.125");
    assert_eq!(Number::fraction(2, 6).unwrap().to_string(), "1/3");
    for text in [
        "",
        ".",
        "-",
        "1/0",
        "1e",
        "nan",
        "-inf",
        "1e999999999",
        "1 2",
        "0x10",
        &"9".repeat(100_001),
    ] {
        assert!(text.parse::<Number>().is_err(), "{text:.20}");
    }
}

#[test]
fn a_weight_outside_the_semiring_is_refused() {
    let cases = [
        ("boolean", "2"),
        ("tropical", "1/2 -1"),
        ("capped:4", "5 -1"),
        ("min-sum", "-1"),
        ("bottleneck", "0.5 -1"),
        ("godel", "1.1 -0.1 inf"),
        ("lukasiewicz:4", "5 -1 1/2"),
        ("viterbi", "2"),
        ("powerset:x,y,z", "{w} {x"),
        ("table", "z"),
        ("natural", "inf -1 1/2"),
        ("natural-inf", "-1"),
        ("integer", "1/2 inf"),
        ("rational", "inf"),
        ("complex", "inf 1+j"),
    ];
    for (name, texts) in cases {
        texts.split(' ').for_each(|text| {
            assert!(
                named(name).semiring.parse(text).is_err(),
                "{text} in {name}"
            )
        });
    }
    assert!(!named("boolean").semiring.contains(&Number::ONE.into()));
}

#[test]
fn a_missing_ability_names_the_semirings_that_have_it() {
    let message = named("natural")
        .semiring
        .residuated()
        .unwrap_err()
        .to_string();
    assert!(
        message.contains("`natural` has no residuals") && message.contains("tropical"),
        "{message}"
    );
    let divisible: Vec<String> = named_semirings()
        .iter()
        .filter_map(|s| Some(s.semiring.divisible().ok()?.name()))
        .collect();
    assert_eq!(
        divisible,
        [
            "tropical", "min-sum", "min-plus", "viterbi", "rational", "complex"
        ]
    );
    for name in [
        "log",
        "capped",
        "lukasiewicz:0",
        "powerset:x,x",
        "tropical:3",
    ] {
        assert!(name.parse::<Dynamic>().is_err(), "{name}");
    }
}
