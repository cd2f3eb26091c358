//! Time to search a range: by relations, by roots, and by simulation.

use criterion::Criterion;
use lagproof_claims::fixture::Fixture;
use lagproof_claims::{Options, check, kinds};

const FIXTURE: &str = "
format: 1
paper: {title: Searches}
models:
  main:
    equations:
      x': x*(r - x(t - tau) - y)
      y': y*(x - d - y)
    parameters: {r: 2, d: 1, tau: 0.1}
    history: {x: 1, y: 1}
claims:
  - id: relation
    for_all: &range {r: [0.1, 10], d: [0.1, 10], tau: [0, 0.5/r]}
    holds: y_star < r/2
  - {id: stability, for_all: *range, stability: stable}
  - {id: persistence, for_all: *range, assuming: r > 1.1*d, histories: positive, long_run: persists}
";

fn main() {
    let mut criterion = Criterion::default().sample_size(10).configure_from_args();
    let fixture = Fixture::built_in("searches", FIXTURE, kinds()).expect("a valid fixture");
    for claim in fixture.claims.iter().flatten() {
        criterion.bench_function(&format!("search/{}", claim.id), |bencher| {
            bencher.iter(|| {
                check(&fixture, &claim.statement, &Options::default()).expect("a verdict")
            });
        });
    }
    criterion.final_summary();
}
