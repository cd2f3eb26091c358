//! Reads a functional of the history, which may hold integrals, with its derivative along solutions.

use super::{Context, Scope};
use crate::{Expr, Fault, ModelError, Syntax, SyntaxKind, Text, Var};

/// Each level reads its integrand three times.
const DEEPEST: usize = 3;
const MOST_INTEGRALS: usize = 500;

/// A definite integral. Its formulas may use the variables of the integrals around it, and the values
/// of those inside it.
#[doc(hidden)]
#[derive(Clone, Debug)]
pub struct Integral {
    /// What stands for its value, and for the time that it runs over.
    pub value: Var,
    pub variable: Var,
    pub integrand: Expr,
    pub ends: [Expr; 2],
    /// Its derivative in `t`.
    rate: Expr,
}

/// The state of the reading of a functional.
#[derive(Clone, Debug, Default)]
pub(super) struct Integration {
    /// The names of the variables of integration in force, and what they stand for.
    pub(super) locals: Vec<(String, Expr)>,
    integrals: Vec<Integral>,
    variables: usize,
}

impl Scope {
    /// A functional, its derivative along solutions and a bound on that, with the integrals that they
    /// use. It adds lookups to the system, so read it in a clone.
    #[doc(hidden)]
    pub fn functional(
        &mut self,
        text: &Text,
        bound: &Text,
    ) -> Result<([Expr; 3], Vec<Integral>), ModelError> {
        self.integration = Some(Integration::default());
        let value = self.formula(text, Context::Integrand)?;
        let rate = self.rate_of(&value).map_err(|fault| ModelError::whole(text, fault))?;
        let bound = self.formula(bound, Context::Integrand)?;
        Ok(([value, rate, bound], self.integration.take().unwrap_or_default().integrals))
    }

    /// By Leibniz's rule: the integrand at each end times that end's speed, and the integral of its rate.
    pub(super) fn resolve_integral(
        &mut self,
        text: &Text,
        call: &Syntax,
        [integrand, name, low, high]: &[Syntax; 4],
    ) -> Result<Expr, ModelError> {
        let error = |fault| ModelError::at(text, call.span(), fault);
        let name = match name.kind() {
            SyntaxKind::Name(name) if name != "t" && !self.model.names.contains_key(name) => name,
            _ => {
                return Err(ModelError::at(
                    text,
                    name.span(),
                    Fault::Expected("a new name to integrate over"),
                ));
            }
        };
        let ends = [
            self.resolve(text, low, Context::History)?,
            self.resolve(text, high, Context::History)?,
        ];
        if ends[0] == ends[1] {
            return Ok(0.into());
        }
        let variable = self.new_variable().map_err(error)?;
        let mut at = |time: &Expr| {
            self.integration.get_or_insert_default().locals.push((name.clone(), time.clone()));
            let value = self.resolve(text, integrand, Context::Integrand);
            self.integration.get_or_insert_default().locals.pop();
            value
        };
        let (inside, first, last) = (at(&variable.into())?, at(&ends[0])?, at(&ends[1])?);
        let (change, mut rate) = (self.rate_of(&inside).map_err(error)?, Expr::from(0));
        if !change.is_zero() {
            rate = self.add_integral(variable, change, &ends, 0.into()).map_err(error)?;
        }
        rate = rate + last * ends[1].derivative(Var::Time) - first * ends[0].derivative(Var::Time);
        self.add_integral(variable, inside, &ends, rate).map_err(error)
    }

    fn new_variable(&mut self) -> Result<Var, Fault> {
        let integration = self.integration.get_or_insert_default();
        integration.variables += 1;
        if integration.locals.len() >= DEEPEST {
            return Err(Fault::Limit { what: "the depth of nested integrals", limit: DEEPEST });
        } else if integration.integrals.len() >= MOST_INTEGRALS {
            return Err(Fault::Limit { what: "the number of integrals", limit: MOST_INTEGRALS });
        }
        Ok(Var::Extra(integration.variables))
    }

    fn add_integral(
        &mut self,
        variable: Var,
        integrand: Expr,
        ends: &[Expr; 2],
        rate: Expr,
    ) -> Result<Expr, Fault> {
        let value = self.new_variable()?;
        let integral = Integral { value, variable, integrand, ends: ends.clone(), rate };
        self.integration.get_or_insert_default().integrals.push(integral);
        Ok(value.into())
    }

    /// The derivative in `t`, with the variables of integration held fixed.
    fn rate_of(&self, formula: &Expr) -> Result<Expr, Fault> {
        let integrals = self.integration.iter().flat_map(|it| &it.integrals);
        let speed = |var| match var {
            Var::Time => Ok(1.into()),
            Var::State(state) => Ok(self.system.rates[state].clone()),
            // A history need have no derivative at a time that moves with `t`.
            Var::Lookup(index) if self.system.lookups[index].time.uses(|var| var == Var::Time) => {
                Err(Fault::Expected(
                    "past values inside an integral only, at its own variable, as in `integral(x(s)^2, s, t - tau, t)`,",
                ))
            }
            _ => Ok(integrals
                .clone()
                .find(|it| it.value == var)
                .map_or(0.into(), |it| it.rate.clone())),
        };
        formula.variables().into_iter().map(|var| Ok(formula.derivative(var) * speed(var)?)).sum()
    }
}
