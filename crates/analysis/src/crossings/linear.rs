//! Linear systems with intervals for coefficients.

use lagproof_model::Interval;
use nalgebra::DMatrix;

/// Encloses the solutions of an interval linear system and proves it regular (Rump's method).
pub(super) fn solve(matrix: &DMatrix<Interval>, right: &[Interval]) -> Option<Vec<Interval>> {
    let size = right.len();
    let sum =
        |term: &dyn Fn(usize) -> Interval| (0..size).map(term).fold(Interval::ZERO, |a, b| a + b);
    let times = |matrix: &DMatrix<Interval>, vector: &[Interval]| -> Vec<Interval> {
        (0..size).map(|i| sum(&|k| matrix[(i, k)] * vector[k])).collect()
    };
    let inverse = matrix.map(Interval::middle).try_inverse()?.map(Interval::point);
    let defect = DMatrix::from_fn(size, size, |i, j| {
        Interval::point(f64::from(i == j)) - sum(&|k| inverse[(i, k)] * matrix[(k, j)])
    });
    let start = times(&inverse, right);
    let mut solution = start.clone();
    for _ in 0..8 {
        let wider: Vec<_> =
            solution.iter().map(|x| x.inflated(0.1 * x.magnitude() + 1e-200)).collect();
        solution = start.iter().zip(times(&defect, &wider)).map(|(&a, b)| a + b).collect();
        if wider.iter().zip(&solution).all(|(a, b)| a.low() < b.low() && b.high() < a.high()) {
            return Some(solution);
        }
    }
    None
}
