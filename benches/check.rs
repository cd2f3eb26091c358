//! Time for the whole `lagproof check` of each paper.

use std::process::Command;

use criterion::{Criterion, SamplingMode};

fn main() {
    let mut criterion = Criterion::default().sample_size(10).configure_from_args();
    let mut group = criterion.benchmark_group("check");
    group.sampling_mode(SamplingMode::Flat);
    let folder = std::fs::read_dir(concat!(env!("CARGO_MANIFEST_DIR"), "/fixtures"));
    let mut papers: Vec<_> =
        folder.expect("the fixtures").flatten().map(|entry| entry.path()).collect();
    papers.sort();
    for paper in papers {
        let mut check = Command::new(env!("CARGO_BIN_EXE_lagproof"));
        check.arg("check").arg(&paper);
        group.bench_function(paper.file_stem().unwrap_or_default().to_string_lossy(), |bencher| {
            bencher.iter(|| assert!(check.output().expect("the command").status.success()));
        });
    }
    group.finish();
    criterion.final_summary();
}
