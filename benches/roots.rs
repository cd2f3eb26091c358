//! Time to find, and confirm the number of, the characteristic roots right of a line.

#[path = "workloads/spectra.rs"]
mod spectra;
mod workloads;

use criterion::Criterion;

fn main() {
    let mut criterion = Criterion::default().configure_from_args();
    for line in spectra::LINES {
        criterion.bench_function(&format!("roots/right of {line}"), |bencher| {
            bencher.iter(|| spectra::roots_right_of(line));
        });
    }
    criterion.final_summary();
}
