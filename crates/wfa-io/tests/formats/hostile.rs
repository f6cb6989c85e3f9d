//! Damaged and extreme input ends in an error or an answer.

use testkit::check;
use wfa_io::{ErrorKind, Format};

use crate::exercise::{Stage, exercise, round_trip};
use crate::{options, read, samples};

/// The mutants of each sample.
const MUTANTS: u64 = 500;
/// Most mutants are rightly refused, above all in the binary formats, where about 25 are read. Far
/// fewer would leave the writer untested.
const LEAST_READ: usize = 10;
/// A writer may refuse an automaton that its format cannot hold, but that is rare for one that was
/// read from the same format.
const LEAST_PERCENT_READ_BACK: usize = 75;

#[test]
fn mutated_samples_never_panic_and_what_is_read_can_be_read_again() {
    let samples = samples();
    for (name, original) in &samples {
        let mut read = 0;
        let mut read_back = 0;
        check(MUTANTS, |source| {
            let mut bytes = original.clone();
            for _ in 0..=source.below(4) {
                let (at, donor) = (
                    source.below(bytes.len() + 1),
                    &samples[source.below(samples.len())].1,
                );
                let end = bytes.len().min(at + source.below(6));
                let graft = match source.below(4) {
                    0 => vec![source.any::<u8>(); end - at],
                    1 => Vec::new(),
                    2 => donor
                        .iter()
                        .skip(source.below(donor.len()))
                        .take(8)
                        .copied()
                        .collect(),
                    _ => original
                        .iter()
                        .skip(source.below(original.len()))
                        .take(3)
                        .copied()
                        .collect(),
                };
                bytes.splice(at..end, graft);
            }
            let stage = round_trip(Format::of_path(name).unwrap(), &bytes);
            read += usize::from(stage != Stage::Refused);
            read_back += usize::from(stage == Stage::WrittenAndReadBack);
        });
        assert!(read >= LEAST_READ, "{name}: only {read} mutants were read");
        assert!(
            100 * read_back >= LEAST_PERCENT_READ_BACK * read,
            "{name}: only {read_back} of {read} mutants were written and read back"
        );
    }
}

#[test]
fn every_cut_of_a_binary_file_is_refused() {
    for (_, bytes) in samples().iter().filter(|(name, _)| name.ends_with(".fst")) {
        for length in 0..bytes.len() {
            assert_eq!(
                wfa_io::read(&bytes[..length], &options(Format::Fst))
                    .unwrap_err()
                    .kind(),
                ErrorKind::Malformed
            );
        }
    }
}

#[test]
fn each_stated_limit_is_named() {
    let variables = (0..65_001)
        .map(|at| format!("a{at}"))
        .collect::<Vec<_>>()
        .join("&");
    let cases = [
        (Format::Expr, "(".repeat(10_001), "10000 deep"),
        (Format::Expr, format!("a{}", "?".repeat(1001)), "1000 deep"),
        (Format::Expr, "a{1000001}".into(), "1000000"),
        (Format::Expr, "a{1000000}{1000000}".into(), "limit"),
        (Format::Expr, "<1e1001>a".into(), "exponent"),
        (Format::Att, format!("0 {}", "1".repeat(100_001)), "digits"),
        (Format::Att, "18446744073709551616".into(), "2⁶⁴"),
        (
            Format::Mata,
            format!("@NFA-bits\nq {variables} q"),
            "limit is 65000",
        ),
        (
            Format::Mata,
            format!("@NFA-bits\nq {}a q", "!".repeat(10_001)),
            "10000 deep",
        ),
    ];
    for (format, text, limit) in cases {
        let message = wfa_io::read(text.as_bytes(), &options(format))
            .unwrap_err()
            .to_string();
        assert!(message.contains(limit), "{message}");
    }
    let nested = format!(
        "{}a{}{}",
        "(".repeat(10_000),
        ")".repeat(10_000),
        "?".repeat(1000)
    );
    assert_eq!(read(Format::Expr, &nested).automaton().state_count(), 2);
}

#[test]
fn inputs_that_the_fuzzer_found() {
    let finds: &[(Format, &[u8])] = &[(Format::Att, b"0 1.234567e-99")];
    finds
        .iter()
        .for_each(|&(format, bytes)| exercise(format, bytes));
}
