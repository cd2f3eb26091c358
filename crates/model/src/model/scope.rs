//! A model under one setting, in which further formulas can be read.

use std::collections::{BTreeSet, HashMap};
use std::sync::Arc;

use super::functional::Integration;
use super::{Formula, Meaning, Model, System, name_of};
use crate::{Condition, Expr, Fault, ModelError, Text, Var};

/// Where a formula stands, which settles what it may use besides parameters and `x_star`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Context {
    /// A number: nothing else.
    Constant,
    /// A history: `t`.
    History,
    /// A quantity along a solution: `t` and the present states.
    Solution,
    /// A right-hand side: past states and kernels too.
    Equation,
    /// The argument of a kernel: past states, but no further kernel.
    Integrand,
}

/// The [`System`] that a model gives under a setting, and the names that it was built with.
#[derive(Clone, Debug)]
pub struct Scope {
    pub(super) model: Model,
    pub(super) system: System,
    /// Each name's formula, and whether it is written with `x_star`.
    pub(super) resolved: HashMap<(String, Context), (Expr, bool)>,
    pub(super) stars_read: usize,
    pub(super) used: BTreeSet<String>,
    /// The rate of each hidden state.
    pub(super) hidden_rates: Vec<Expr>,
    /// How deep the resolver's recursion is, through definitions.
    pub(super) depth: usize,
    /// Present while a functional is read.
    pub(super) integration: Option<Integration>,
}

impl Scope {
    pub(super) fn new(model: Model, free: Vec<String>) -> Result<Self, ModelError> {
        let system = System { states: model.states.clone(), free, ..System::default() };
        let mut scope = Self {
            model: model.clone(),
            system,
            resolved: HashMap::new(),
            stars_read: 0,
            used: BTreeSet::new(),
            hidden_rates: Vec::new(),
            depth: 0,
            integration: None,
        };
        // A parameter that no equation uses must make sense all the same.
        for meaning in model.names.values() {
            if let Meaning::Parameter(formula) = meaning {
                scope.defined(formula, Context::Constant)?;
            }
        }
        for equation in &model.equations {
            let rate = scope.defined(equation, Context::Equation)?;
            let rate = scope.folded(rate);
            scope.system.rates.push(rate);
        }
        scope.system.rates.append(&mut scope.hidden_rates);
        for (history, initial) in model.history.iter().zip(&model.initial) {
            let history = scope.optional(history.as_ref(), Context::History)?;
            let initial = scope.optional(initial.as_ref(), Context::Constant)?;
            scope.system.history.push(history);
            scope.system.initial.push(initial);
        }
        scope.system.start = scope.optional(model.start.as_ref(), Context::Constant)?;
        Ok(scope)
    }

    /// The model's equations and data.
    pub fn system(&self) -> &System {
        &self.system
    }

    /// Reads a formula. In [`Context::Equation`] it may add lookups and kernels to the system, so
    /// read those in a clone.
    pub fn formula(&mut self, text: &Text, context: Context) -> Result<Expr, ModelError> {
        let formula = Formula::parse(text)?;
        self.resolve(text, &formula.syntax, context)
    }

    /// Reads a relation, or several joined by `and` and `or`.
    pub fn condition(&mut self, text: &Text, context: Context) -> Result<Condition, ModelError> {
        let formula = Formula::parse(text)?;
        self.resolve_condition(text, &formula.syntax, context)
    }

    /// Makes a name that the model does not have stand for a variable.
    pub fn declare(&mut self, key: &Text, var: Var) -> Result<(), ModelError> {
        self.model.declare(key, name_of(key)?, Meaning::Variable(var))
    }

    /// Whether some formula read so far has used this name.
    pub fn has_used(&self, name: &str) -> bool {
        self.used.contains(name)
    }

    /// Counts the names as used that a clone of this scope has used.
    #[doc(hidden)]
    pub fn share_uses(&mut self, clone: &Self) {
        self.used.extend(clone.used.iter().cloned());
    }

    /// What a name stands for if it is a variable of integration.
    pub(super) fn local(&self, name: &str) -> Option<&Expr> {
        Some(&self.integration.as_ref()?.locals.iter().rfind(|it| it.0 == name)?.1)
    }

    /// A count that grows whenever a formula is read that is written with `x_star`, even if a
    /// factor of zero then folds that away.
    pub fn stars_read(&self) -> usize {
        self.stars_read
    }

    /// Folds a part of the equations, and keeps it as written if that may give it a value.
    pub(super) fn folded(&mut self, written: Expr) -> Expr {
        let folded = written.folded();
        if folded == written {
            return written;
        }
        self.system.unfolded.push(written);
        folded
    }

    fn optional(
        &mut self,
        formula: Option<&Arc<Formula>>,
        context: Context,
    ) -> Result<Option<Expr>, ModelError> {
        formula.map(|formula| Ok(self.defined(formula, context)?.folded())).transpose()
    }

    /// Resolves one of the model's formulas, refusing a constant that has no value.
    fn defined(&mut self, formula: &Formula, context: Context) -> Result<Expr, ModelError> {
        let expr = self.resolve(&formula.text, &formula.syntax, context)?;
        if !expr.uses(|_| true) && expr.folded().enclosure().is_empty() {
            return Err(ModelError::whole(&formula.text, Fault::Undefined));
        }
        Ok(expr)
    }
}
