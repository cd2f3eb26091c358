//! Says what to write in place of a name that cannot be used.

use super::Model;
use crate::{Fault, Function, ModelError, Text, canonical_name, nearest_name};

const OTHER_FUNCTIONS: [&str; 7] = ["atan2", "min", "max", "if", "past", "memory", "window"];

pub(super) fn function_names<'a>() -> impl Iterator<Item = &'a str> {
    Function::NAMES.iter().map(|entry| entry.0).chain(OTHER_FUNCTIONS)
}

pub(super) fn bad_equation(key: &Text) -> ModelError {
    let help = match canonical_name(key.as_str()) {
        Some(state) => format!("write `{state}'` or `d{state}/dt`"),
        None => "write `x'` or `dx/dt`; an equation of higher order takes one state per derivative"
            .into(),
    };
    ModelError::whole(key, Fault::BadEquation(key.to_string())).advise(help)
}

pub(super) fn bad_name(key: &Text) -> ModelError {
    let help = match key.as_str().strip_suffix(['*', '∗']) {
        Some(state) => format!("write `{state}_star`"),
        None => "a name is a letter followed by letters, digits or `_`".into(),
    };
    ModelError::whole(key, Fault::BadName(key.to_string())).advise(help)
}

pub(super) fn state_as_variable(key: &Text, name: &str) -> ModelError {
    ModelError::whole(key, Fault::WrongRole { name: name.into(), role: "parameter" }).advise(
        format!(
            "`{name}` is a state; to vary its start, use a new name such as `{name}0` in `history`"
        ),
    )
}

/// Advice on a name that nothing defines.
pub(super) fn unknown_name(model: &Model, name: &str) -> String {
    match name {
        "e" => return "write `exp(x)` for e^x, or give the model a parameter `e`".into(),
        "inf" => return "`inf` may only be the upper end of a delay's range".into(),
        "dt" => return "a derivative on the right (a neutral equation) is not supported".into(),
        _ if function_names().any(|function| function == name) => {
            return format!("`{name}` is a function: write `{name}(…)`");
        }
        _ => {}
    }
    let is_known = |part: &str| part == "t" || model.names.contains_key(part);
    let mut splits = name.char_indices().map(|(at, _)| name.split_at(at));
    if let Some((left, right)) = splits.find(|(left, right)| is_known(left) && is_known(right)) {
        return format!("if this is a product, write `{left}*{right}`");
    }
    let stars: Vec<String> = model.states.iter().map(|state| format!("{state}_star")).collect();
    match nearest_name(name, model.names.keys().chain(&stars).map(String::as_str).chain(["pi"])) {
        Some(nearest) => format!("did you mean `{nearest}`?"),
        None => format!("give `{name}` a value under `parameters`"),
    }
}
