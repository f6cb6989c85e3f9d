//! Fuzzes the reader of the format named by the variable `FORMAT`. In `crates/wfa-io`:
//!
//! ```text
//! mkdir -p fuzz/corpus/att
//! FORMAT=att cargo +nightly fuzz run read fuzz/corpus/att tests/samples -- -max_total_time=300
//! ```
//!
//! Add each find to `tests/formats/hostile.rs`.
#![no_main]

#[path = "../tests/formats/exercise.rs"]
mod exercise;

use std::sync::LazyLock;

static FORMAT: LazyLock<wfa_io::Format> = LazyLock::new(|| {
    std::env::var("FORMAT")
        .expect("set FORMAT to a format's name")
        .parse()
        .unwrap()
});

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| exercise::exercise(*FORMAT, bytes));
