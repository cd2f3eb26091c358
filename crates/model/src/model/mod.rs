//! A model read from text, and the names in it.

mod advice;
mod calls;
mod delays;
mod functional;
mod resolve;
mod scope;
mod source;
mod system;

use std::collections::BTreeMap;
use std::sync::Arc;

pub use functional::Integral;
pub use scope::{Context, Scope};
pub use source::{ModelSource, Setting};
pub use system::{Kernel, Lookup, System};

use crate::{Fault, ModelError, Syntax, Text, canonical_name, equation_state, nearest_name};

const MAX_STATES: usize = 200;
const MAX_NAMES: usize = 5000;

/// A parsed formula and its text.
#[derive(Debug)]
struct Formula {
    text: Text,
    syntax: Syntax,
}

impl Formula {
    fn parse(text: &Text) -> Result<Arc<Self>, ModelError> {
        Ok(Arc::new(Self { text: text.clone(), syntax: Syntax::parse(text)? }))
    }
}

/// What a name stands for.
#[derive(Clone, Debug)]
enum Meaning {
    State(usize),
    Parameter(Arc<Formula>),
    Shorthand(Arc<Formula>),
    Variable(crate::Var),
}

/// A model whose formulas are parsed. Its names are resolved per use, by [`Model::scope`].
#[derive(Clone, Debug)]
pub struct Model {
    states: Vec<String>,
    names: BTreeMap<String, Meaning>,
    equations: Vec<Arc<Formula>>,
    history: Vec<Option<Arc<Formula>>>,
    initial: Vec<Option<Arc<Formula>>>,
    start: Option<Arc<Formula>>,
}

impl Model {
    /// Parses every formula, and checks that each name has one meaning and none needs itself.
    pub fn new(source: &ModelSource) -> Result<Self, ModelError> {
        let count = source.equations.len();
        if count == 0 {
            return Err(ModelError::whole(&"equations".into(), Fault::NoEquations));
        }
        if let Some((key, _)) = source.equations.get(MAX_STATES) {
            return Err(ModelError::whole(
                key,
                Fault::Limit { what: "the number of states", limit: MAX_STATES },
            ));
        }
        let mut model = Self {
            states: Vec::new(),
            names: BTreeMap::new(),
            equations: Vec::new(),
            history: vec![None; count],
            initial: vec![None; count],
            start: source.start.as_ref().map(Formula::parse).transpose()?,
        };
        for (index, (key, formula)) in source.equations.iter().enumerate() {
            let state = equation_state(key.as_str()).ok_or_else(|| advice::bad_equation(key))?;
            model.declare(key, state.clone(), Meaning::State(index))?;
            model.states.push(state);
            model.equations.push(Formula::parse(formula)?);
        }
        for (key, formula) in &source.parameters {
            model.declare(key, name_of(key)?, Meaning::Parameter(Formula::parse(formula)?))?;
        }
        for (key, formula) in &source.define {
            model.declare(key, name_of(key)?, Meaning::Shorthand(Formula::parse(formula)?))?;
        }
        model.set_data(&source.history, &source.initial)?;
        model.refuse_circles()?;
        Ok(model)
    }

    /// The names of the states, in order.
    pub fn states(&self) -> &[String] {
        &self.states
    }

    /// The place of the state that `key` names.
    pub fn state(&self, key: &Text) -> Result<usize, ModelError> {
        let bare = key.as_str().trim().trim_end_matches("(t)");
        let name = canonical_name(bare).unwrap_or_else(|| bare.into());
        let known = self.states.iter().position(|state| *state == name);
        known.ok_or_else(|| {
            wrong_role(key, name, "state", self.states.iter().map(String::as_str).collect())
        })
    }

    /// The plain spelling of the parameter, or shorthand, that `key` names.
    pub fn parameter(&self, key: &Text) -> Result<String, ModelError> {
        let name = name_of(key)?;
        if self.formula_of(&name).is_some() {
            return Ok(name);
        }
        let parameters = self.names.iter().filter(|entry| matches!(entry.1, Meaning::Parameter(_)));
        Err(wrong_role(key, name, "parameter", parameters.map(|entry| entry.0.as_str()).collect()))
    }

    /// Resolves the model under a setting.
    pub fn scope(&self, setting: &Setting) -> Result<Scope, ModelError> {
        let mut model = self.clone();
        for (key, formula) in &setting.with {
            let name = self.parameter(key)?;
            let meaning = match self.names[&name] {
                Meaning::Shorthand(_) => Meaning::Shorthand,
                _ => Meaning::Parameter,
            };
            model.names.insert(name, meaning(Formula::parse(formula)?));
        }
        for (key, formula) in &setting.bound {
            model.rebind(key, Meaning::Parameter(Formula::parse(formula)?))?;
        }
        let free = setting.free.iter().enumerate();
        let free =
            free.map(|(index, key)| model.rebind(key, Meaning::Variable(crate::Var::Free(index))));
        let free = free.collect::<Result<_, _>>()?;
        model.set_data(&setting.history, &setting.initial)?;
        model.refuse_circles()?;
        Scope::new(model, free)
    }

    fn formula_of(&self, name: &str) -> Option<&Arc<Formula>> {
        match self.names.get(name)? {
            Meaning::Parameter(formula) | Meaning::Shorthand(formula) => Some(formula),
            Meaning::State(_) | Meaning::Variable(_) => None,
        }
    }

    fn declare(&mut self, key: &Text, name: String, meaning: Meaning) -> Result<(), ModelError> {
        if name == "t" {
            return Err(
                ModelError::whole(key, Fault::BadName(name)).advise("`t` is the time".to_string())
            );
        }
        if self.names.len() == MAX_NAMES {
            return Err(ModelError::whole(
                key,
                Fault::Limit { what: "the number of names", limit: MAX_NAMES },
            ));
        }
        match self.names.insert(name.clone(), meaning) {
            Some(_) => Err(ModelError::whole(key, Fault::Repeated(name))),
            None => Ok(()),
        }
    }

    /// Declares a name, in place of any formula that it had.
    fn rebind(&mut self, key: &Text, meaning: Meaning) -> Result<String, ModelError> {
        let name = name_of(key)?;
        match self.names.get(&name) {
            Some(Meaning::State(_)) => return Err(advice::state_as_variable(key, &name)),
            Some(Meaning::Parameter(_) | Meaning::Shorthand(_)) => drop(self.names.remove(&name)),
            Some(Meaning::Variable(_)) | None => {}
        }
        self.declare(key, name.clone(), meaning)?;
        Ok(name)
    }

    fn set_data(
        &mut self,
        history: &[(Text, Text)],
        initial: &[(Text, Text)],
    ) -> Result<(), ModelError> {
        for (key, formula) in history {
            let state = self.state(key)?;
            self.history[state] = Some(Formula::parse(formula)?);
            self.initial[state] = None;
        }
        for (key, formula) in initial {
            let state = self.state(key)?;
            self.initial[state] = Some(Formula::parse(formula)?);
        }
        Ok(())
    }

    fn refuse_circles(&self) -> Result<(), ModelError> {
        let mut depths = BTreeMap::new();
        self.names.keys().try_for_each(|name| {
            self.definition_depth(name, &mut Vec::new(), &mut depths).map(drop)
        })
    }

    /// The length of the longest chain of definitions below `name`, by depth-first search.
    fn definition_depth<'a>(
        &'a self,
        name: &'a str,
        path: &mut Vec<&'a str>,
        depths: &mut BTreeMap<&'a str, usize>,
    ) -> Result<usize, ModelError> {
        const MAX_CHAIN: usize = 100;
        let Some(formula) = self.formula_of(name) else { return Ok(0) };
        if let Some(first) = path.iter().position(|earlier| *earlier == name) {
            let circle = path[first..].iter().chain([&name]).map(ToString::to_string).collect();
            return Err(ModelError::whole(&formula.text, Fault::Circular(circle)));
        }
        if path.len() + depths.get(name).unwrap_or(&0) > MAX_CHAIN {
            return Err(ModelError::whole(
                &formula.text,
                Fault::Limit { what: "the depth of definitions", limit: MAX_CHAIN },
            ));
        }
        if let Some(&depth) = depths.get(name) {
            return Ok(depth);
        }
        path.push(name);
        let mut depth = 0;
        for used in formula.syntax.names() {
            depth = depth.max(self.definition_depth(used, path, depths)? + 1);
        }
        path.pop();
        depths.insert(name, depth);
        Ok(depth)
    }
}

fn name_of(key: &Text) -> Result<String, ModelError> {
    canonical_name(key.as_str()).ok_or_else(|| advice::bad_name(key))
}

fn wrong_role(key: &Text, name: String, role: &'static str, known: Vec<&str>) -> ModelError {
    let help = match nearest_name(&name, known.iter().copied()) {
        Some(nearest) => format!("did you mean `{nearest}`?"),
        None if known.is_empty() => format!("the model has no {role}"),
        None => format!("its {role}s are {}", known.join(", ")),
    };
    ModelError::whole(key, Fault::WrongRole { name, role }).advise(help)
}
