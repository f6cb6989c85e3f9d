//! Every writer keeps its limits by itself.

use std::time::Duration;

use series::{Limit, Limits};
use wfa_io::{Format, ReadOptions, WriteOptions};

#[test]
fn a_long_result_stops_at_the_time_limit() {
    let chain: String = (0..20_000).map(|n| format!("{n} {} a\n", n + 1)).collect();
    let text = chain + "20000\n";
    let document = wfa_io::read(text.as_bytes(), &ReadOptions::default()).unwrap();
    let options = WriteOptions::default().with_limits(Limits::default().with_time(Duration::ZERO));
    let pictures = [Format::Svg, Format::Tikz];
    for format in Format::all().filter(|format| !pictures.contains(format)) {
        let error = document
            .write(format, &options, &mut Vec::new())
            .unwrap_err();
        assert_eq!(error.limit(), Some(Limit::Time(Duration::ZERO)), "{format}");
    }
}
