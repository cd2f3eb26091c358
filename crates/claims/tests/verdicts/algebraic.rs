use rstest::rstest;

#[rstest]
#[case("holds: [0.1 + 0.2 = 0.3, K >= 3, 0 < y_star < 1]", "proved")]
#[case("holds: K > 3", "refuted")]
#[case("holds: sqrt(2)^2 <= 2", "proved")]
#[case("holds: sqrt(2)^2 < 2", "refuted")]
#[case("holds: pi + 1e-40 > pi", "proved")]
#[case("holds: 4*atan(1) < pi", "inconclusive")]
#[case("holds: K < 1 or d = 1", "proved")]
#[case("holds: y_star = 0.667", "refuted")]
#[case("holds: y_star = 0.667 | within: 1e-3", "proved")]
#[case("holds: K > 3 | assuming: d > 1", "inconclusive")]
#[case("holds: y_star > 0 | with: {d: 4}", "inconclusive")]
#[case("holds: x_star = K | at: {x: 2.5, y: 0}", "proved")]
#[case("holds: x_star = K | at: {y: 0}", "refuted")]
fn relations(#[case] keys: &str, #[case] verdict: &str) {
    crate::assert_verdict(keys, verdict);
}

#[rstest]
#[case("equilibrium: {x: 1, y: 2/3}", "proved")]
#[case("equilibrium: {x: K, y: 0}", "proved")]
#[case("equilibrium: {x: 1.000, y: 0.6667}", "proved")]
#[case("equilibrium: {y: 0.6667}", "proved")]
#[case("equilibrium: {x: 1.000, y: 0.6668}", "refuted")]
#[case("equilibrium: {x: 1, y: 2/3 + 1e-30}", "refuted")]
#[case("equilibrium: {x: 4, y: -1/3} | with: {d: 4}", "proved")]
#[case("equilibrium: {x: sqrt(2), y: 1 - sqrt(2)/3} | with: {d: sqrt(2)}", "proved")]
#[case("equilibrium: {x: 2.5, y: 0} | with: {r: 0}", "proved")]
#[case("positive_equilibria: 1", "proved")]
#[case("positive_equilibria: 2", "refuted")]
#[case("positive_equilibria: 0 | with: {d: K}", "proved")]
#[case("positive_equilibria: '>= 1' | with: {d: 4}", "refuted")]
fn equilibria(#[case] keys: &str, #[case] verdict: &str) {
    crate::assert_verdict(keys, verdict);
}

#[rstest]
#[case("characteristic: lambda^2 + lambda/3 + 2/3*exp(-lambda)", "proved")]
#[case("characteristic: -3*λ² - λ - 2*exp(-λ*tau)", "proved")]
#[case("characteristic: {variable: s, is: (s + r)*(s + d - K)} | at: {x: K, y: 0}", "proved")]
#[case("characteristic: lambda^2 + lambda/3 - 2/3*exp(-lambda)", "refuted")]
#[case("characteristic: lambda^2 + lambda/3 + 2/3*exp(-2*lambda)", "refuted")]
#[case("characteristic: lambda*(lambda^2 + lambda/3 + 2/3*exp(-lambda))", "refuted")]
#[case("characteristic: 0*lambda", "refuted")]
#[case("linearisation: {x': -x/3 - y, y': y_star*x(t - 1)}", "proved")]
#[case("linearisation: {y': y_star*x}", "refuted")]
fn linear_systems(#[case] keys: &str, #[case] verdict: &str) {
    crate::assert_verdict(keys, verdict);
}
