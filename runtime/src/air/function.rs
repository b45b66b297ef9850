//! Functions as values, and calling them.

use super::abort::{Abort, OrAbort, Outcome};
use super::code::{Code, Entry};
use super::context;
use super::eval::eval;
use super::library::{PRIMITIVES, Parameter, link};
use super::machine::Machine;
use super::value::{Kind, Link, Val};
use crate::closure::HostClosure;
use crate::{At, stack};

/// A function that is not the library's.
pub struct Function {
    /// The context that each call starts from.
    pub prelude: Val,
    /// The values in the prelude that the compiled body reads.
    pub captured: Box<[Val]>,
    pub(super) body: Body,
    /// The compiled body, if it fits the prelude.
    pub(super) entry: Option<Entry>,
    /// The key for a link to the caller's context, or the unit.
    pub(super) caller: Val,
    /// The key for the input, or the unit.
    pub(super) input: Val,
    pub(super) is_constant: bool,
}

pub(super) type Callback = dyn FnMut(&Machine, Val) -> Outcome;

pub(super) enum Body {
    Value(Val),
    Written(&'static Code),
    Host(HostClosure<Callback>),
}

/// What a function does with its caller's context.
#[derive(Clone, Copy, PartialEq)]
pub enum Access {
    Free,
    Reads,
    Writes,
}

impl Function {
    pub(super) fn host(callback: Box<Callback>) -> Val {
        Val::new(Function::interpreted(Val::UNIT, Val::key("input"), Body::Host(HostClosure::new(callback)), Val::UNIT))
    }

    pub(super) fn interpreted(caller: Val, input: Val, body: Body, prelude: Val) -> Function {
        Function { prelude, captured: Box::default(), body, entry: None, caller, input, is_constant: false }
    }

    fn body(&self) -> Val {
        match &self.body {
            Body::Value(body) => body.clone(),
            Body::Written(code) => code.body(),
            Body::Host(_) => Val::UNIT,
        }
    }

    fn apply(&self, m: &Machine, context: &mut Val, input: Val) -> Outcome {
        if stack::is_exhausted() {
            return Err(Abort::too_deep());
        }
        if self.caller.is_unit() {
            return self.run(m, Val::UNIT, input);
        }
        /// Gives the context back, however the call ends.
        struct Loan<'a>(Val, &'a mut Val);
        impl Drop for Loan<'_> {
            fn drop(&mut self) {
                *self.1 =
                    self.0.get::<Link>().and_then(|link| link.target.take()).map_or(Val::UNIT, |mut lent| lent.take());
            }
        }
        let loan = Loan(link::new(context.take(), self.is_constant), context);
        self.run(m, loan.0.clone(), input)
    }

    fn run(&self, m: &Machine, caller: Val, input: Val) -> Outcome {
        if let Some(entry) = self.entry.filter(|_| m.is_regular()) {
            m.caller.set(caller);
            return Ok(entry(m, self, input));
        }
        if let Body::Host(callback) = &self.body {
            return callback.call(|callback| callback(m, input)).map_err(Abort::bug)?;
        }
        let mut context = self.prelude.clone();
        for (key, value) in [(&self.input, input), (&self.caller, caller)] {
            if !key.is_unit() {
                context::bind(&mut context, key, value)?;
            }
        }
        eval(m, &mut context, &self.body())
    }
}

#[inline]
pub fn access(function: &Val) -> Access {
    match (function.as_primitive(), function.get::<Function>()) {
        (Some(number), _) => PRIMITIVES[number].access,
        (_, Some(function)) if !function.caller.is_unit() => {
            [Access::Writes, Access::Reads][usize::from(function.is_constant)]
        }
        _ => Access::Free,
    }
}

pub fn takes_input(function: &Val) -> bool {
    match function.as_primitive().map(|number| &PRIMITIVES[number]) {
        Some(primitive) => primitive.takes_pair || primitive.parameters.contains(&Parameter::Input),
        None => function.get::<Function>().is_some_and(|function| !function.input.is_unit()),
    }
}

pub fn id(function: &Val) -> Val {
    Val::key(&format!("{:x}", function.word()))
}

pub fn code(function: &Val) -> Val {
    let written =
        |function: &Function| Val::pair(Val::pair(function.caller.clone(), function.input.clone()), function.body());
    function.get().map_or_else(|| id(function), written)
}

/// The map that `.function.make` would make it from.
pub fn represent(function: &Val) -> Val {
    let entries = [("code", code(function)), ("constant", Val::bit(access(function) != Access::Writes))];
    let prelude = function.get::<Function>().map(|function| ("prelude", function.prelude.clone()));
    Val::new(
        entries.into_iter().chain(prelude).map(|(key, value)| (Val::key(key), value)).collect::<super::value::Map>(),
    )
}

pub fn apply(m: &Machine, context: &mut Val, function: &Val, input: Val) -> Outcome {
    let Some(primitive) = function.as_primitive().map(|number| &PRIMITIVES[number]) else {
        return function.expect::<Function>()?.apply(m, context, input);
    };
    if primitive.takes_pair {
        let [left, right] = input.expect_parts(Kind::Pair)?;
        (primitive.run)(m, context, left, right)
    } else {
        (primitive.run)(m, context, &input, &input)
    }
}

/// A call by compiled code, of a function that takes no context.
#[inline(always)]
pub fn call_free(m: &Machine, function: &Val, input: Val, at: At) -> Val {
    match function.get::<Function>() {
        Some(function @ &Function { entry: Some(entry), .. }) => {
            let _depth = stack::descend(at);
            entry(m, function, input)
        }
        _ => function.lend(|function| call_in(m, &mut Val::UNIT.clone(), function, input, at)),
    }
}

/// A call by compiled code, with `context` for the function.
pub fn call_in(m: &Machine, context: &mut Val, function: &Val, input: Val, at: At) -> Val {
    apply(m, context, function, input).or_abort(at)
}
