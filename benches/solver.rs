//! Time to read and solve three models, at three tolerances.

#[path = "workloads/solutions.rs"]
mod solutions;
mod workloads;

use criterion::Criterion;

fn main() {
    let mut criterion = Criterion::default().configure_from_args();
    for solution in &solutions::SOLUTIONS {
        for tolerance in [1e-6, 1e-9, 1e-11] {
            let name = format!("solver/{}/{tolerance:e}", solution.name);
            criterion.bench_function(&name, |bencher| bencher.iter(|| solution.solve(tolerance)));
        }
    }
    criterion.final_summary();
}
