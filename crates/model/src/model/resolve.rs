//! Replaces the names in a syntax tree by what they stand for.

use super::{Context, Meaning, Scope, advice};
use crate::syntax::MAX_DEPTH;
use crate::{
    Condition, Decimal, Expr, Fault, ModelError, Operator, Relation, Syntax, SyntaxKind, Text, Var,
};

/// The most operations in a formula once its definitions are written out.
const MAX_SIZE: usize = 200_000;

impl Context {
    pub(super) fn refuse(self, what: &'static str) -> Fault {
        let place = match self {
            Self::Constant => "a formula that must be a number",
            Self::History => "a history",
            Self::Solution => "a relation along the solution",
            Self::Equation => "an equation",
            Self::Integrand => "the argument of a kernel",
        };
        Fault::OutOfPlace { what, place }
    }
}

impl Scope {
    pub(super) fn resolve(
        &mut self,
        text: &Text,
        syntax: &Syntax,
        context: Context,
    ) -> Result<Expr, ModelError> {
        let limit = |what, limit| ModelError::at(text, syntax.span(), Fault::Limit { what, limit });
        let too_deep = || limit("the formula's depth, with its definitions,", MAX_DEPTH);
        if self.depth > MAX_DEPTH {
            return Err(too_deep());
        }
        self.depth += 1;
        let expr = self.resolve_node(text, syntax, context);
        self.depth -= 1;
        match expr? {
            expr if expr.depth() > MAX_DEPTH => Err(too_deep()),
            expr if expr.size() > MAX_SIZE => {
                Err(limit("the formula's size, with its definitions,", MAX_SIZE))
            }
            expr => Ok(expr),
        }
    }

    fn resolve_node(
        &mut self,
        text: &Text,
        syntax: &Syntax,
        context: Context,
    ) -> Result<Expr, ModelError> {
        let error = |fault| ModelError::at(text, syntax.span(), fault);
        match syntax.kind() {
            SyntaxKind::Number(digits) => Decimal::parse(digits)
                .map(|decimal| decimal.value.into())
                .ok_or_else(|| error(Fault::BadNumber(digits.clone()))),
            SyntaxKind::Name(name) => self.resolve_name(name, context, &error),
            SyntaxKind::Negate(operand) => Ok(-self.resolve(text, operand, context)?),
            SyntaxKind::Binary(operator, left, right) => {
                if *operator == Operator::Multiply {
                    self.refuse_star(text, left, right)?;
                }
                Ok(self
                    .resolve(text, left, context)?
                    .combine_literally(*operator, &self.resolve(text, right, context)?))
            }
            SyntaxKind::Call(name, arguments) => {
                self.resolve_call(text, syntax, name, arguments, context)
            }
            SyntaxKind::Compare(..) | SyntaxKind::And(_) | SyntaxKind::Or(_) => {
                Err(error(Fault::Expected("a formula, not a relation,")))
            }
        }
    }

    fn resolve_name(
        &mut self,
        name: &str,
        context: Context,
        error: &dyn Fn(Fault) -> ModelError,
    ) -> Result<Expr, ModelError> {
        if let Some(time) = self.local(name) {
            return Ok(time.clone());
        }
        self.used.insert(name.into());
        let (formula, context) = match self.model.names.get(name) {
            Some(Meaning::Variable(var)) => return Ok((*var).into()),
            Some(Meaning::State(_)) if matches!(context, Context::Constant | Context::History) => {
                return Err(error(context.refuse("a state"))
                    .advise(format!("write `{name}_star` for its value at the equilibrium")));
            }
            Some(Meaning::State(index)) => return Ok(Var::State(*index).into()),
            Some(Meaning::Parameter(formula)) => (formula.clone(), Context::Constant),
            Some(Meaning::Shorthand(formula)) => (formula.clone(), context),
            None => return self.built_in(name, context, error),
        };
        let key = (name.to_string(), context);
        if let Some((expr, has_star)) = self.resolved.get(&key) {
            self.stars_read += usize::from(*has_star);
            return Ok(expr.clone());
        }
        let before = self.stars_read;
        let expr = self.resolve(&formula.text, &formula.syntax, context)?;
        // Inside a functional it may stand for an integral, or use the variable of one.
        if self.integration.is_none()
            || !expr.uses(|var| {
                matches!(var, Var::Time | Var::State(_) | Var::Lookup(_) | Var::Extra(_))
            })
        {
            self.resolved.insert(key, (expr.clone(), self.stars_read > before));
        }
        Ok(expr)
    }

    fn built_in(
        &mut self,
        name: &str,
        context: Context,
        error: &dyn Fn(Fault) -> ModelError,
    ) -> Result<Expr, ModelError> {
        let starred = name.strip_suffix("_star").and_then(|state| self.model.names.get(state));
        match (name, starred) {
            (_, Some(Meaning::State(index))) => {
                self.stars_read += 1;
                Ok(Var::Star(*index).into())
            }
            ("pi", _) => Ok(Expr::pi()),
            ("t", _) if context == Context::Constant => Err(error(context.refuse("the time `t`"))
                .advise("a coefficient that varies with time belongs under `define`".to_string())),
            ("t", _) => Ok(Var::Time.into()),
            _ => Err(error(Fault::UnknownName(name.into()))
                .advise(advice::unknown_name(&self.model, name))),
        }
    }

    /// `x* - 1` parses as `x*(-1)`, but is far more likely to mean the equilibrium.
    fn refuse_star(&self, text: &Text, left: &Syntax, right: &Syntax) -> Result<(), ModelError> {
        let mut last = left;
        while let SyntaxKind::Binary(_, _, inner) | SyntaxKind::Negate(inner) = last.kind() {
            last = inner;
        }
        let source = text.as_str();
        if let SyntaxKind::Name(name) = last.kind()
            && matches!(self.model.names.get(name), Some(Meaning::State(_)))
            && source[last.span().end..].starts_with(['*', '∗'])
            && source[right.span()].starts_with(['+', '-', '−', '–'])
        {
            let help = format!(
                "write `{name}_star` for the value at the equilibrium, or `{name}*(-…)` for a product"
            );
            return Err(ModelError::at(text, last.span(), Fault::StarForEquilibrium(name.clone()))
                .advise(help));
        }
        Ok(())
    }

    pub(super) fn resolve_condition(
        &mut self,
        text: &Text,
        syntax: &Syntax,
        context: Context,
    ) -> Result<Condition, ModelError> {
        let mut each = |parts: &[Syntax]| -> Result<Vec<_>, _> {
            parts.iter().map(|part| self.resolve_condition(text, part, context)).collect()
        };
        match syntax.kind() {
            SyntaxKind::And(parts) => Ok(Condition::All(each(parts)?)),
            SyntaxKind::Or(parts) => Ok(Condition::Any(each(parts)?)),
            SyntaxKind::Compare(first, rest) => {
                let written = |side: &Syntax| text.as_str()[side.span()].to_string();
                let (mut left, mut left_text) =
                    (self.resolve(text, first, context)?, written(first));
                let mut links = Vec::new();
                for (comparison, side) in rest {
                    let (right, right_text) = (self.resolve(text, side, context)?, written(side));
                    let next = (right.clone(), right_text.clone());
                    links.push(Condition::Relation(Relation {
                        left,
                        comparison: *comparison,
                        right,
                        left_text,
                        right_text,
                    }));
                    (left, left_text) = next;
                }
                Ok(Condition::All(links))
            }
            // A shorthand may name a relation, such as a paper's hypothesis `H1`.
            SyntaxKind::Name(name)
                if let Some(Meaning::Shorthand(formula)) = self.model.names.get(name).cloned() =>
            {
                self.named_condition(&formula.text, &formula.syntax, context)
            }
            _ => Err(ModelError::at(
                text,
                syntax.span(),
                Fault::Expected("a relation such as `a > b`"),
            )),
        }
    }

    fn named_condition(
        &mut self,
        text: &Text,
        syntax: &Syntax,
        context: Context,
    ) -> Result<Condition, ModelError> {
        const MAX_RELATIONS: usize = 200;
        let limit = |what, limit| ModelError::whole(text, Fault::Limit { what, limit });
        if self.depth > MAX_DEPTH {
            return Err(limit("the relation's depth, with its definitions,", MAX_DEPTH));
        }
        self.depth += syntax.depth();
        let condition = self.resolve_condition(text, syntax, context);
        self.depth -= syntax.depth();
        match condition? {
            condition if condition.relations().len() > MAX_RELATIONS => {
                Err(limit("the number of relations", MAX_RELATIONS))
            }
            condition => Ok(condition),
        }
    }
}
