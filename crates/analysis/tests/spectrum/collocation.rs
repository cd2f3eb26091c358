//! An independent method: the eigenvalues of the generator, collocated at Chebyshev points.

use std::f64::consts::PI;

use faer::Mat;
use num_complex::Complex64;
use rstest::rstest;

use crate::at_origin;

/// `gain` times state `from`, `delay` ago, in the rate of state `to`.
struct Coupling {
    to: usize,
    from: usize,
    gain: f64,
    delay: f64,
}

/// Dense random couplings, over delays that are multiples of a tenth up to 1.
fn couplings(size: usize, delays: u64, mut seed: u64) -> Vec<Coupling> {
    let mut draw = |range: u64| {
        seed = seed.wrapping_mul(6364136223846793005).wrapping_add(1442695040888963407);
        (seed >> 33) % range
    };
    let mut all = Vec::new();
    for to in 0..size {
        all.push(Coupling { to, from: to, gain: -1.0, delay: 0.0 });
        for from in 0..size {
            let gain = (draw(201) as f64 - 100.0) / (8.0 * (size as f64 + 4.0));
            all.push(Coupling { to, from, gain, delay: (10 - draw(delays)) as f64 / 10.0 });
        }
    }
    all
}

fn collocated_roots(size: usize, couplings: &[Coupling], degree: usize) -> Vec<Complex64> {
    let node = |k: usize| ((PI * k as f64 / degree as f64).cos() - 1.0) / 2.0;
    let others = |k: usize| (0..=degree).filter(move |&j| j != k);
    let basis = |k, x: f64| others(k).map(|j| (x - node(j)) / (node(k) - node(j))).product::<f64>();
    let weight = |k| others(k).map(|j| node(k) - node(j)).product::<f64>();
    let mut generator = Mat::<f64>::zeros(size * (degree + 1), size * (degree + 1));
    for k in 0..=degree {
        for c in couplings {
            generator[(c.to, k * size + c.from)] += c.gain * basis(k, -c.delay);
        }
        for j in 1..=degree {
            let slope = match j == k {
                true => others(k).map(|m| 1.0 / (node(k) - node(m))).sum(),
                false => weight(j) / weight(k) / (node(j) - node(k)),
            };
            (0..size).for_each(|state| generator[(j * size + state, k * size + state)] = slope);
        }
    }
    generator.eigenvalues().unwrap()
}

#[rstest]
#[case::expanded(3, 3, 1)]
#[case::expanded_with_one_delay(7, 1, 2)]
#[case::eliminated(8, 10, 3)]
#[case::twenty_states(20, 10, 4)]
fn the_unstable_roots_agree(#[case] size: usize, #[case] delays: u64, #[case] seed: u64) {
    let couplings = couplings(size, delays, seed);
    let equation = |state| {
        let own = couplings.iter().filter(|c| c.to == state);
        let terms = own.map(|c| format!("({})*x{}(t - {})", c.gain, c.from, c.delay));
        format!("x{state}' = {}", terms.collect::<Vec<_>>().join(" + "))
    };
    let characteristic = at_origin(&(0..size).map(equation).collect::<Vec<_>>());
    let mut expected = collocated_roots(size, &couplings, 12);
    expected.sort_by(|a, b| b.re.total_cmp(&a.re));
    let abscissa = expected[0].re;
    expected.retain(|root| root.re > 0.0);
    assert_eq!(characteristic.unstable_count(), Ok(expected.len()));
    let found = characteristic.roots_right_of(0.0).unwrap();
    for root in expected.iter().filter(|root| root.im >= 0.0) {
        assert!(found.iter().any(|own| (own.value - root).norm() < 1e-7), "{root} is missing");
    }
    let rightmost = characteristic.enclose_rightmost().unwrap()[0];
    assert!(rightmost.re.inflated(1e-7).contains(abscissa));
}
