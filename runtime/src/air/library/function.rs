//! `.function`.

use crate::air::abort::{Abort, Outcome};
use crate::air::function::{self, Access, Body, Function, access};
use crate::air::value::{Kind, Map, Val};

/// Takes `{code : (caller : input) : body, prelude : …, constant : …}`.
pub fn make(description: &Val) -> Outcome {
    let description = description.expect::<Map>()?;
    let entry = |key: &str| description.get(&Val::key(key)).cloned().unwrap_or(Val::UNIT);
    let (code, constant) = (entry("code"), entry("constant"));
    let shape = || Abort::expected("`(caller : input) : body` for `code`", &code);
    let [names, body] = code.parts(Kind::Pair).ok_or_else(shape)?;
    let is_name = |name: &Val| name.is_unit() || name.is_key();
    let [caller, input] = names.parts(Kind::Pair).filter(|names| names.iter().all(is_name)).ok_or_else(shape)?.clone();
    let is_constant = !caller.is_unit() && !constant.is_unit() && constant.expect_bit()?;
    Ok(Val::new(Function {
        is_constant,
        ..Function::interpreted(caller, input, Body::Value(body.clone()), entry("prelude"))
    }))
}

pub fn represent(function: &Val) -> Outcome {
    function.expect_function().map(function::represent)
}

pub fn is_free(function: &Val) -> Outcome<bool> {
    Ok(access(function.expect_function()?) == Access::Free)
}

pub fn is_constant(function: &Val) -> Outcome<bool> {
    Ok(access(function.expect_function()?) != Access::Writes)
}

pub fn is_input_free(function: &Val) -> Outcome<bool> {
    Ok(!function::takes_input(function.expect_function()?))
}

pub fn is_primitive(function: &Val) -> Outcome<bool> {
    Ok(function.expect_function()?.as_primitive().is_some())
}

pub fn get_code(function: &Val) -> Outcome {
    function.expect_function().map(function::code)
}

pub fn get_prelude(function: &Val) -> Outcome {
    let function = function.expect_function()?.get::<Function>();
    function.map(|function| function.prelude()).ok_or_else(|| Abort::bug("a primitive function has no prelude"))
}

pub fn get_id(function: &Val) -> Outcome {
    function.expect_function().map(function::id)
}
