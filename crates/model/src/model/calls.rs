//! Resolves `name(arguments)`: a function, a past state or a kernel.

use super::{Context, Meaning, Scope, advice};
use crate::{
    Expr, Fault, Function, ModelError, Operator, Syntax, SyntaxKind, Text, Var, nearest_name,
};

const MAX_KERNEL_ORDER: u32 = 100;

impl Scope {
    pub(super) fn resolve_call(
        &mut self,
        text: &Text,
        call: &Syntax,
        name: &str,
        arguments: &[Syntax],
        context: Context,
    ) -> Result<Expr, ModelError> {
        let error = |fault| ModelError::at(text, call.span(), fault);
        let takes = |expected| {
            error(Fault::Arguments { name: name.into(), expected, found: arguments.len() })
        };
        match (self.model.names.get(name), arguments) {
            (Some(&Meaning::State(state)), [time]) if self.starts_with_time(time) => {
                return self.past_state(text, call, state, time, context);
            }
            (Some(Meaning::State(_)), [argument]) => {
                let inside = &text.as_str()[argument.span()];
                let help = format!(
                    "write `{name}*({inside})` for a product, or `past({name}, {inside})` for a past value"
                );
                return Err(error(Fault::AmbiguousLookup(name.into())).advise(help));
            }
            (Some(Meaning::State(_)), _) => return Err(takes("one time")),
            (Some(_), _) => {
                return Err(error(Fault::NotAFunction(name.into()))
                    .advise(format!("write `{name}*(…)` for a product")));
            }
            (None, _) => {}
        }
        if name == "integral" && self.integration.is_some() {
            let arguments =
                arguments.try_into().map_err(|_| takes("a formula, a name and two ends"))?;
            return self.resolve_integral(text, call, arguments);
        }
        let mut value = |argument| self.resolve(text, argument, context);
        match (name, arguments) {
            (_, [argument]) if let Some(function) = Function::named(name) => {
                Ok(value(argument)?.apply(function))
            }
            _ if Function::named(name).is_some() => Err(takes("one argument")),
            ("atan2", [y, x]) => Ok(value(y)?.combine(Operator::Atan2, &value(x)?)),
            ("min" | "max", [first, rest @ ..]) if !rest.is_empty() => {
                let operator = if name == "min" { Operator::Min } else { Operator::Max };
                rest.iter()
                    .try_fold(value(first)?, |best, next| Ok(best.combine(operator, &value(next)?)))
            }
            ("if", [test, then, otherwise]) => {
                let (then, otherwise) = (value(then)?, value(otherwise)?);
                Ok(self.resolve_condition(text, test, context)?.select(&then, &otherwise))
            }
            ("past", [state, time]) => match state.kind() {
                SyntaxKind::Name(state)
                    if let Some(&Meaning::State(state)) = self.model.names.get(state) =>
                {
                    self.past_state(text, call, state, time, context)
                }
                _ => {
                    Err(ModelError::at(text, state.span(), Fault::Expected("the name of a state")))
                }
            },
            ("memory" | "window", _) if context != Context::Equation => {
                Err(error(context.refuse("a kernel")))
            }
            ("memory", [integrand, rate, order @ ..]) if order.len() <= 1 => {
                let integrand = self.resolve(text, integrand, Context::Integrand)?;
                let integrand = self.folded(integrand);
                let order = order.first().map_or(Ok(1), |order| self.kernel_order(text, order))?;
                let rate =
                    self.kernel_constant(text, rate, "a positive rate", |rate| rate <= 0.0)?;
                self.memory(&integrand, &rate, order).map_err(error)
            }
            ("window", [integrand, width]) => {
                let integrand = self.resolve(text, integrand, Context::Integrand)?;
                let integrand = self.folded(integrand);
                let width =
                    self.kernel_constant(text, width, "a length that is not negative", |width| {
                        width < 0.0
                    })?;
                self.window(&integrand, &width).map_err(error)
            }
            ("atan2" | "past" | "window", _) => Err(takes("two arguments")),
            ("min" | "max", _) => Err(takes("two or more arguments")),
            ("if", _) => Err(takes("a relation and two values")),
            ("memory", _) => Err(takes("a formula, a rate and perhaps an order")),
            _ => {
                let known =
                    advice::function_names().chain(self.model.states.iter().map(String::as_str));
                let help = match nearest_name(name, known) {
                    Some(nearest) => format!("did you mean `{nearest}`?"),
                    None => advice::unknown_name(&self.model, name),
                };
                Err(error(Fault::UnknownName(name.into())).advise(help))
            }
        }
    }

    fn past_state(
        &mut self,
        text: &Text,
        call: &Syntax,
        state: usize,
        time: &Syntax,
        context: Context,
    ) -> Result<Expr, ModelError> {
        let error = |fault| ModelError::at(text, call.span(), fault);
        if matches!(context, Context::Constant | Context::History) {
            return Err(error(context.refuse("a state")));
        }
        let time = self.resolve(text, time, context)?;
        if context == Context::Solution && time != Var::Time.into() {
            return Err(error(context.refuse("a past state")));
        }
        let time = self.folded(time);
        self.lookup(state, time).map_err(error)
    }

    fn kernel_order(&mut self, text: &Text, order: &Syntax) -> Result<u32, ModelError> {
        let value = self.resolve(text, order, Context::Constant)?;
        let whole = value
            .as_number()
            .filter(|number| number.is_int())
            .and_then(|number| u32::try_from(number.numerator()).ok());
        whole.filter(|order| (1..=MAX_KERNEL_ORDER).contains(order)).ok_or_else(|| {
            ModelError::at(text, order.span(), Fault::Expected("a fixed whole order from 1 to 100"))
        })
    }

    fn kernel_constant(
        &mut self,
        text: &Text,
        syntax: &Syntax,
        expected: &'static str,
        is_bad: fn(f64) -> bool,
    ) -> Result<Expr, ModelError> {
        let value = self.resolve(text, syntax, Context::Constant)?;
        if value.variables().is_empty() && is_bad(value.enclosure().high()) {
            return Err(ModelError::at(text, syntax.span(), Fault::Expected(expected)));
        }
        Ok(self.folded(value))
    }

    fn starts_with_time(&self, argument: &Syntax) -> bool {
        match argument.kind() {
            SyntaxKind::Name(name) => name == "t" || self.local(name).is_some(),
            SyntaxKind::Binary(_, left, _) => self.starts_with_time(left),
            _ => false,
        }
    }
}
