//! Input that is compressed with gzip.

use std::io::Write;

use flate2::Compression;
use flate2::write::GzEncoder;
use series::{Limit, Limits};
use wfa_io::{ErrorKind, ReadOptions};

fn packed(bytes: &[u8]) -> Vec<u8> {
    let mut encoder = GzEncoder::new(Vec::new(), Compression::fast());
    encoder.write_all(bytes).unwrap();
    encoder.finish().unwrap()
}

#[test]
fn each_sample_reads_alike_when_it_is_packed_in_two_parts() {
    for (name, bytes) in crate::samples() {
        let (first, second) = bytes.split_at(bytes.len() / 2);
        let parts = [packed(first), packed(second)].concat();
        let plain = ReadOptions::default().with_name(&name);
        let zipped = ReadOptions::default().with_name(format!("{name}.gz"));
        if name.ends_with(".grammar") {
            assert_eq!(
                wfa_io::read_grammar(&parts, &zipped).unwrap(),
                wfa_io::read_grammar(&bytes, &plain).unwrap()
            );
        } else {
            let expected = wfa_io::read(&bytes, &plain).unwrap();
            assert_eq!(
                wfa_io::read(&parts, &zipped).unwrap().automaton(),
                expected.automaton(),
                "{name}"
            );
        }
    }
}

#[test]
fn a_cut_file_a_huge_one_and_one_of_fomas_are_refused() {
    let options = ReadOptions::default().with_limits(Limits::default().with_memory(1 << 20));
    let error = |bytes: &[u8]| wfa_io::read(bytes, &options).unwrap_err();
    let whole = packed(b"tea\nmilk\n");
    assert_eq!(
        error(&whole[..whole.len() - 5]).kind(),
        ErrorKind::Malformed
    );
    assert!(matches!(
        error(&packed(&vec![b'a'; 1 << 22])).limit(),
        Some(Limit::Memory(_))
    ));
    assert!(
        error(&packed(b"##foma-net 1.0##\n##props##\n"))
            .to_string()
            .contains("write att")
    );
}
