//! The benchmarks only print their errors, so one type holds them all.

pub(crate) type Result<T = ()> = std::result::Result<T, Box<dyn std::error::Error + Send + Sync>>;
