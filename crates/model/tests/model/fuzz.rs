use lagproof_model::{Context, Interval, Tape, Var};
use proptest::prelude::*;

use crate::{A, B, read, scope, seeded};

const PIECES: [&str; 48] = [
    "a", "b", "x", "t", "x_star", "τ₁", "pi", "e", "0", "1", "2.5", "1e308", "1e-999", ".", ",",
    " ", "+", "-", "−", "*", "/", "^", "²", "⁻", "(", ")", "[", "]", "<", "≤", "=", "!", " and ",
    " or ", "'", "exp(", "ln(", "sqrt(", "if(", "min(", "atan2(", "x(t - ", "past(x, ", "memory(",
    "window(", "\t", "\u{a0}", "𝑥",
];

fn well_formed() -> impl Strategy<Value = String> {
    let leaf = prop::sample::select(&["a", "b", "0", "1", "2", "0.5", "1/3", "pi"][..])
        .prop_map(String::from);
    leaf.prop_recursive(5, 30, 2, |inner| {
        let shapes = [
            "(P + Q)",
            "(P - Q)",
            "P*Q",
            "P/Q",
            "(P)^(Q)",
            "-P",
            "sin(P)",
            "sqrt(P)",
            "max(P, Q)",
            "if(P < Q, P, Q)",
        ];
        (prop::sample::select(shapes.to_vec()), inner.clone(), inner)
            .prop_map(|(shape, p, q)| shape.replace('P', &p).replace('Q', &q))
    })
}

proptest! {
    #![proptest_config(seeded(5000))]

    #[test]
    fn any_text_gives_a_formula_or_a_place(pieces in prop::collection::vec(prop::sample::select(&PIECES[..]), 0..10), noise in "\\PC?") {
        let text = pieces.concat() + &noise;
        match read(&text) {
            Ok(formula) => {
                let tape = Tape::new(&[formula.derivative(Var::State(0)), formula], &[A, B, Var::State(0)]);
                prop_assert_eq!(tape.eval(&[Interval::ENTIRE; 3]).len(), 2);
            }
            Err(error) => prop_assert!(error.text().as_str().get(error.span()).is_some()),
        }
    }

    #[test]
    fn a_printed_formula_reads_back(text in well_formed()) {
        let mut scope = scope();
        let formula = scope.formula(&text.as_str().into(), Context::Constant).unwrap();
        let printed = scope.system().describe(&formula);
        let again = scope.formula(&printed.as_str().into(), Context::Constant).unwrap();
        let values = Tape::new(&[formula, again], &[A, B]).eval(&[0.3, 1.7].map(Interval::point));
        prop_assert!(!values[0].is_defined() || values[0].meets(values[1]), "{printed}");
    }
}
