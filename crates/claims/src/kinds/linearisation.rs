//! `linearisation`: these are rows of the linear system at the equilibrium, each state's name
//! standing for its deviation.

use lagproof_analysis::algebra::is_identity;
use lagproof_analysis::spectrum::{Spectrum, SpectrumError};
use lagproof_model::{
    Comparison, Condition, Context, Expr, Relation, System, Text, Var, equation_state,
};

use super::{Kind, Read, described};
use crate::fixture::{Fault, Node, formulas_schema};
use crate::judge::{Assertion, Case, Finding, Predicate, Reader};

pub(super) const KIND: Kind = Kind {
    key: "linearisation",
    schema: || described(formulas_schema(), "Rows of the linear system at the equilibrium."),
    read,
};

struct Linearisation {
    /// That each coefficient is the printed one.
    coefficients: Predicate,
    /// Knows where the rates are smooth.
    spectrum: Result<Spectrum, SpectrumError>,
}

/// A state at one delay, and its coefficient in the true row and in the printed one.
struct Term {
    var: Var,
    state: usize,
    delay: Expr,
    actual: Expr,
    printed: Expr,
}

fn read(node: &Node, reader: &mut Reader<'_>) -> Read {
    reader.use_equilibrium();
    let spectrum = Spectrum::new(reader.system());
    let mut relations = Vec::new();
    for (key, text) in node.formulas()? {
        let Some(name) = equation_state(key.as_str()) else {
            return Err(Fault::in_text(&key, format!("`{key}` is not the derivative of a state"))
                .with_help(format!("write `{key}'`")));
        };
        let state = reader
            .stage
            .state(&key.origin().map_or(name.as_str().into(), |at| Text::located(&name, at)))?;
        let printed = reader.expr(&text, Context::Equation)?;
        let system = reader.system();
        for term in terms(&system.rates()[state], &printed, system)
            .map_err(|cause| Fault::in_text(&text, cause))?
        {
            let what = format!("coefficient of {} in {name}'", system.describe(&term.var.into()));
            let [actual, printed] = [
                (term.actual, format!("the {what}")),
                (term.printed, format!("the printed {what}")),
            ];
            relations.push(Condition::Relation(Relation::new(actual, Comparison::Equal, printed)));
        }
    }
    if relations.is_empty() {
        return Err(node.fault("`linearisation` holds no term, so nothing is claimed"));
    }
    let condition = reader.loosened(Condition::All(relations));
    Ok(Box::new(Linearisation {
        coefficients: Predicate::new(condition, reader.system()),
        spectrum,
    }))
}

/// Collects the terms of both rows, joining those whose delays are written differently but equal.
fn terms(rate: &Expr, printed: &Expr, system: &System) -> Result<Vec<Term>, &'static str> {
    let moves = |var| matches!(var, Var::State(_) | Var::Lookup(_));
    let at_zero = printed.substitute(&|var| moves(var).then(|| 0.into()));
    let mut terms: Vec<Term> = Vec::new();
    for &var in rate.variables().union(&printed.variables()) {
        let (state, delay) = match var {
            Var::State(state) if state < system.states().len() => (state, 0.into()),
            Var::State(_) => {
                return Err(
                    "a row with a kernel cannot be compared term by term; use `characteristic`",
                );
            }
            Var::Lookup(index) => {
                (system.lookups()[index].state, system.at_rest(&system.lookups()[index].delay))
            }
            _ => continue,
        };
        let (actual, printed) = (system.at_rest(&rate.derivative(var)), printed.derivative(var));
        if printed.uses(|var| moves(var) || var == Var::Time) || !is_identity(&at_zero, &[]) {
            return Err(
                "this is not linear in the states; write `x_star` for a value at the equilibrium",
            );
        }
        match terms
            .iter_mut()
            .find(|term| term.state == state && is_identity(&(&term.delay - &delay), &[]))
        {
            Some(term) => {
                (term.actual, term.printed) = (&term.actual + actual, &term.printed + printed)
            }
            None => terms.push(Term { var, state, delay, actual, printed }),
        }
    }
    Ok(terms)
}

impl Assertion for Linearisation {
    fn judge(&self, case: &Case<'_>) -> Finding {
        match self.spectrum.as_ref().map(|spectrum| spectrum.over(&case.enclosures())) {
            Ok(Ok(_)) => self.coefficients.judge(case),
            Ok(Err(error)) => Finding::undecided(error.to_string()),
            Err(error) => Finding::undecided(error.to_string()),
        }
    }

    fn goal(&self) -> Option<Condition> {
        Some(self.coefficients.condition.clone())
    }
}
