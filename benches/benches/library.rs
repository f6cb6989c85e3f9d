//! Criterion's benchmarks under `cargo bench`, which takes criterion's filters and baselines.

fn main() {
    benches::time_library();
}
