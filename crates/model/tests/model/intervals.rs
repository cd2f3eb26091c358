use lagproof_model::{Expr, Interval, Rational, Tape};
use proptest::num::f64::{NEGATIVE, NORMAL, POSITIVE, SUBNORMAL, ZERO};
use proptest::prelude::*;
use rstest::rstest;

use crate::{A, B, read, seeded};

fn exact(value: f64) -> Rational {
    Rational::try_from(value).unwrap()
}

fn holds(interval: Interval, number: &Rational) -> bool {
    (interval.low() == f64::NEG_INFINITY || exact(interval.low()) <= *number)
        && (interval.high() == f64::INFINITY || *number <= exact(interval.high()))
}

/// Any finite float, or one of the modest size at which sums cancel and products are exact.
fn float() -> impl Strategy<Value = f64> {
    prop_oneof![
        POSITIVE | NEGATIVE | NORMAL | SUBNORMAL | ZERO,
        -4.0..4.0,
        (-64..64).prop_map(|n| f64::from(n) / 8.0)
    ]
}

/// An interval, and a float in it.
fn interval_with_member() -> impl Strategy<Value = (Interval, f64)> {
    ([float(), float(), float()], 0..4_usize).prop_map(|(mut three, pick)| {
        three.sort_by(f64::total_cmp);
        match three.get(pick) {
            Some(&member) => (Interval::new(three[0], three[2]), member),
            None => (Interval::point(three[1]), three[1]),
        }
    })
}

/// The sum of `x^n/n!` over the `n` below 120, each with the sign that `sign` gives it. For
/// `|x| <= 4` the rest is below 1e-120 of the last power kept.
fn taylor(x: f64, sign: fn(usize) -> i32) -> Rational {
    (0..120).rfold(Rational::ZERO, |tail, n| {
        Rational::from(sign(n)) + tail * exact(x) / Rational::from(n + 1)
    })
}

const FUNCTIONS: [&str; 20] = [
    "exp(a)",
    "ln(a)",
    "log10(a)",
    "sqrt(a)",
    "abs(a)",
    "sign(a)",
    "sin(a)",
    "cos(a)",
    "tan(a)",
    "asin(a)",
    "acos(a)",
    "atan(a)",
    "sinh(a)",
    "cosh(a)",
    "tanh(a)",
    "atan2(a, b)",
    "min(a, b)",
    "max(a, b)",
    "a^b",
    "if(a < b, a, b^2)",
];

proptest! {
    #![proptest_config(seeded(1500))]

    #[test]
    fn arithmetic_encloses_the_exact_result((x, a) in interval_with_member(), (y, b) in interval_with_member()) {
        let (a, b) = (exact(a), exact(b));
        prop_assert!(holds(x + y, &(&a + &b)));
        prop_assert!(holds(x - y, &(&a - &b)));
        prop_assert!(holds(x * y, &(&a * &b)));
        prop_assert!(holds(x.powi(2), &a.pow(2)) && holds(x.powi(5), &a.pow(5)));
        if !b.is_zero() {
            prop_assert!(holds(x / y, &(&a / &b)) && holds(y.powi(-3), &b.pow(-3)));
            prop_assert!(holds(Interval::enclosing(&(&a / &b)), &(&a / &b)));
        }
        prop_assert_eq!((x / y).is_defined(), !y.contains(0.0));
    }

    #[test]
    fn a_square_root_squares_around_its_argument(a in float()) {
        let root = Interval::point(a.abs()).sqrt();
        prop_assert!(exact(root.low()).pow(2) <= exact(a.abs()) && exact(a.abs()) <= exact(root.high()).pow(2));
    }

    #[test]
    fn the_image_of_a_box_holds_that_of_each_point((x, a) in interval_with_member(), (y, b) in interval_with_member()) {
        let tape = Tape::new(&FUNCTIONS.map(|text| read(text).unwrap()), &[A, B]);
        let (wide, narrow, floats) = (tape.eval(&[x, y]), tape.eval(&[a, b].map(Interval::point)), tape.eval(&[a, b]));
        for (index, text) in FUNCTIONS.iter().enumerate() {
            prop_assert!(narrow[index].is_empty() || wide[index].meets(narrow[index]), "{text}");
            prop_assert!(!wide[index].is_defined() || !narrow[index].is_empty(), "{text}");
            let slack = narrow[index].inflated(1e-14 * floats[index].abs());
            prop_assert!(!floats[index].is_normal() || !narrow[index].is_defined() || slack.contains(floats[index]), "{text}");
        }
    }

    #[test]
    fn propagation_loses_no_solution((x, a) in interval_with_member(), (y, b) in interval_with_member()) {
        let formulas = ["a*b - a", "a/b + b^2", "exp(a) - ln(b)", "sqrt(abs(a))*b"].map(|text| read(text).unwrap());
        for tape in formulas.map(|formula| Tape::new(&[formula], &[A, B])) {
            let (target, mut inputs) = (tape.eval(&[a, b].map(Interval::point)), [x, y]);
            if target[0].is_defined() {
                prop_assert!(tape.contract(&mut inputs, &target, &mut tape.registers()));
                prop_assert!(inputs[0].contains(a) && inputs[1].contains(b));
            }
        }
    }
}

proptest! {
    #![proptest_config(seeded(60))]

    #[test]
    fn functions_enclose_their_exact_series(a in -4.0..4.0_f64) {
        let texts = ["exp(a)", "sin(a)", "cos(a)", "sinh(a)", "cosh(a)", "tan(a)", "tanh(a)"];
        let values = Tape::new(&texts.map(|text| read(text).unwrap()), &[A]).eval(&[Interval::point(a)]);
        let (sin, cos) = (taylor(a, |n| [0, 1, 0, -1][n % 4]), taylor(a, |n| [1, 0, -1, 0][n % 4]));
        let (sinh, cosh) = (taylor(a, |n| [0, 1][n % 2]), taylor(a, |n| [1, 0][n % 2]));
        let (tan, tanh) = (&sin / &cos, &sinh / &cosh);
        for (value, series) in values.into_iter().zip([taylor(a, |_| 1), sin, cos, sinh, cosh, tan, tanh]) {
            prop_assert!(holds(value, &series) && value.width() <= 2e-15 * value.magnitude());
        }
        let logarithm = Interval::point(a.abs() + 0.1).ln();
        let [below, above] = [logarithm.low(), logarithm.high()].map(|end| taylor(end, |_| 1));
        prop_assert!(below <= exact(a.abs() + 0.1) && exact(a.abs() + 0.1) <= above);
    }
}

#[test]
fn pi_is_enclosed() {
    let digits = read("3.14159265358979323846").unwrap();
    assert!(holds(Expr::pi().enclosure(), digits.as_number().unwrap()));
}

#[rstest]
#[case("sqrt(a - 0.5)", false, false)]
#[case("ln(a)", false, false)]
#[case("tan(2*a)", false, false)]
#[case("sign(a - 0.5)", true, false)]
#[case("if(a < 0.5, 1, 2)", true, false)]
#[case("sqrt(1 - a)", true, true)]
fn holes_and_jumps_are_known(#[case] text: &str, #[case] defined: bool, #[case] continuous: bool) {
    let value = Tape::new(&[read(text).unwrap()], &[A]).eval(&[Interval::new(0.0, 1.0)])[0];
    assert_eq!((value.is_defined(), value.is_continuous()), (defined, continuous));
}
