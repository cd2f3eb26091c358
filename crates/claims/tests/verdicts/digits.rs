use rstest::rstest;

#[rstest]
#[case::rounded("values: {2/3: 0.667}", "proved")]
#[case::truncated("values: {2/3: 0.666}", "proved")]
#[case::one_below("values: {2/3: 0.665}", "refuted")]
#[case::one_above("values: {2/3: 0.668}", "refuted")]
#[case::negative_truncated("values: {-2/3: -0.666}", "proved")]
#[case::negative_beyond("values: {-1/3: -0.334}", "refuted")]
#[case::wrong_sign("values: {1/3: -0.333}", "refuted")]
#[case::last_zero_counts("values: {-0.6479: -0.6480}", "refuted")]
#[case::without_that_zero("values: {-0.6479: -0.648}", "proved")]
#[case::next_digit_exactly("values: {1/2: 0.4}", "refuted")]
#[case::tie("values: {9/20: 0.5}", "proved")]
#[case::exponent("values: {0.001204: 1.20e-3}", "proved")]
#[case::exponent_wrong("values: {0.00121: 1.20e-3}", "refuted")]
#[case::power_of_ten("values: {0.001204: 1.20×10⁻³}", "proved")]
#[case::zero("values: {-0.0004: 0.000}", "proved")]
#[case::integer_is_exact("values: {3.0000001: 3}", "refuted")]
#[case::fraction_is_exact("values: {0.3333333333333333333333: 1/3}", "refuted")]
#[case::formula_is_exact("values: {pi: 355/113}", "refuted")]
#[case::not_algebraic("values: {4*atan(1): pi}", "reproduced")]
#[case::beyond_floats("values: {pi: 3.14159265358979323846}", "inconclusive")]
#[case::absolute("values: {pi: 3} | within: 0.15", "proved")]
#[case::absolute_missed("values: {pi: 3.1} | within: 0.04", "refuted")]
#[case::relative("values: {100*pi: 314} | within: 0.1%", "proved")]
#[case::relative_missed("values: {100*pi: 313} | within: 0.1%", "refuted")]
#[case::no_value("values: {sqrt(1 - K): 1}", "inconclusive")]
fn a_value_is_as_good_as_its_digits(#[case] keys: &str, #[case] verdict: &str) {
    crate::assert_verdict(keys, verdict);
}

#[test]
fn a_refutation_shows_the_true_value() {
    let value = &crate::evidence("values: {y_star: 0.61}").values[0];
    assert_eq!((value.exact.as_deref(), value.printed.as_deref()), (Some("2/3"), Some("0.61")));
}
