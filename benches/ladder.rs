//! Our rows for peers/run: a line of JSON per problem and tolerance, with its answer and time.

#[path = "workloads/solutions.rs"]
mod solutions;
#[path = "workloads/spectra.rs"]
mod spectra;
mod workloads;

use std::hint::black_box;
use std::time::Instant;

use serde_json::json;

const REPEATS: usize = 30;

/// The least time of several runs, in seconds; the peers are timed the same way.
fn best_time<T>(work: impl Fn() -> T) -> f64 {
    let time = |_| {
        let start = Instant::now();
        black_box(work());
        start.elapsed().as_secs_f64()
    };
    (0..REPEATS).map(time).fold(f64::INFINITY, f64::min)
}

fn main() {
    for solution in &solutions::SOLUTIONS {
        for half_decades in 8..=22 {
            let tolerance = 10_f64.powf(-0.5 * f64::from(half_decades));
            let (values, seconds) =
                (solution.solve(tolerance), best_time(|| solution.solve(tolerance)));
            println!(
                "{}",
                json!({"model": solution.name, "tolerance": tolerance, "values": values, "seconds": seconds})
            );
        }
    }
    for line in spectra::LINES {
        let found = spectra::roots_right_of(line);
        let roots: Vec<_> = found.iter().map(|root| [root.value.re, root.value.im]).collect();
        let seconds = best_time(|| spectra::roots_right_of(line));
        println!("{}", json!({"line": line, "roots": roots, "seconds": seconds}));
    }
}
