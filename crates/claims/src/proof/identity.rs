//! Proves a formula zero on a whole range, using the equilibrium's equations and the hypotheses.

use lagproof_analysis::algebra::{is_identity, is_identity_where};
use lagproof_model::{Comparison, Expr, Function, Interval, Kind, Operator, Tape, Var};

use super::Domain;
use crate::judge::uses_equilibrium;

/// Whether `difference` vanishes wherever it has a value in the domain.
pub(super) fn holds(difference: &Expr, domain: &Domain<'_>) -> bool {
    let (stage, premises) = (domain.stage, &domain.premises);
    let equalities = premises.iter().filter(|premise| premise.1 == Comparison::Equal);
    let mut given: Vec<Expr> = equalities.map(|premise| premise.0.clone()).collect();
    // On the boundary, which `at` may choose, an equation may hold only as a limit.
    if uses_equilibrium(difference) && !stage.has_target() {
        given.extend_from_slice(stage.equations());
    }
    let states = if stage.has_target() { Interval::ENTIRE } else { Interval::NON_NEGATIVE };
    let inputs = stage.system().constants();
    let mut values = domain.whole.clone();
    values.resize(inputs.len(), states);
    let signs =
        Signs { inputs: &inputs, values: &values, states_are_positive: !stage.has_target() };
    let is_nonzero = |expr: &Expr| {
        let mut strict =
            premises.iter().filter(|premise| !premise.1.accepts(std::cmp::Ordering::Equal));
        signs.is_positive(expr)
            || signs.enclose(expr).decides(Comparison::Less) == Some(true)
            || strict.any(|(premise, _)| {
                is_identity(&(expr - premise), &[]) || is_identity(&(expr + premise), &[])
            })
    };
    is_identity_where(difference, &given, &is_nonzero)
}

struct Signs<'a> {
    inputs: &'a [Var],
    values: &'a [Interval],
    states_are_positive: bool,
}

impl Signs<'_> {
    fn enclose(&self, expr: &Expr) -> Interval {
        Tape::new(std::slice::from_ref(expr), self.inputs).eval(self.values)[0]
    }

    /// A closed interval cannot say that a state is above zero, so sums and products are taken apart.
    fn is_positive(&self, expr: &Expr) -> bool {
        let is_at_least_zero =
            |part: &Expr| self.enclose(part).decides(Comparison::AtLeast) == Some(true);
        let by_parts = || match expr.kind() {
            Kind::Var(Var::Star(_)) => self.states_are_positive,
            Kind::Power(base, _) | Kind::Unary(Function::Sqrt, base) => self.is_positive(base),
            Kind::Binary(Operator::Multiply | Operator::Divide, a, b) => {
                self.is_positive(a) && self.is_positive(b)
            }
            Kind::Binary(Operator::Add, a, b) => match (self.is_positive(a), self.is_positive(b)) {
                (true, true) => true,
                (true, false) => is_at_least_zero(b),
                (false, true) => is_at_least_zero(a),
                (false, false) => false,
            },
            _ => false,
        };
        self.enclose(expr).decides(Comparison::Greater) == Some(true)
            || expr.size() < 2000 && by_parts()
    }
}
