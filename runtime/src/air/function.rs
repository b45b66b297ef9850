//! Functions as values, and calling them.

use std::any::Any;
use std::cell::OnceCell;

use super::abort::{Abort, OrAbort, Outcome};
use super::eval::Frames;
use super::library::{PRIMITIVES, Parameter, link};
use super::machine::Machine;
use super::source::Source;
use super::value::{Kind, Link, Val};
use crate::closure::HostClosure;
use crate::story::Anchor;
use crate::{At, stack};

/// A function that is not the library's.
pub struct Function {
    /// The context that each call starts from, unless the body is [`Compiled`].
    pub prelude: Val,
    /// The values in the prelude that a body of the first release reads.
    pub captured: Box<[Val]>,
    pub(super) body: Body,
    /// The compiled body, if it fits the prelude.
    pub(super) entry: Option<Entry>,
    /// The key for a link to the caller's context, or the unit.
    pub(super) caller: Val,
    /// The key for the input, or the unit.
    pub(super) input: Val,
    pub(super) is_constant: bool,
    /// Made when the evaluator first runs it.
    pub(super) frames: OnceCell<Box<Frames>>,
}

pub(super) type Callback = dyn FnMut(&Machine, Val) -> Outcome;

pub(super) enum Body {
    Value(Val),
    /// With its prelude, as the compiler has laid that out.
    Compiled(&'static Compiled, Box<dyn Any>),
    /// A node of a source.
    Written(&'static Source, u32),
    Host(HostClosure<Callback>),
}

/// Takes the input last.
pub type Entry = fn(&Machine, &Function, Val) -> Val;

/// What the compiler says of the functions of one type that are dynamic values.
pub struct Compiled {
    body: fn() -> Val,
    caller: Option<(&'static str, bool)>,
    input: Option<&'static str>,
    /// `None` if the compiler has proved that nothing looks at it.
    prelude: Option<fn(&Function) -> Val>,
    /// `None` if it has seen no call.
    entry: Option<Entry>,
    /// Whether it is a function of a bridge's host, which has no body to evaluate.
    is_foreign: bool,
}

impl Compiled {
    pub const fn new(body: fn() -> Val) -> Compiled {
        Compiled { body, caller: None, input: None, prelude: None, entry: None, is_foreign: false }
    }

    pub const fn foreign(self) -> Compiled {
        Compiled { is_foreign: true, ..self }
    }

    pub const fn caller(self, key: &'static str, is_constant: bool) -> Compiled {
        Compiled { caller: Some((key, is_constant)), ..self }
    }

    pub const fn input(self, key: &'static str) -> Compiled {
        Compiled { input: Some(key), ..self }
    }

    pub const fn prelude(self, prelude: fn(&Function) -> Val) -> Compiled {
        Compiled { prelude: Some(prelude), ..self }
    }

    pub const fn entry(self, entry: Entry) -> Compiled {
        Compiled { entry: Some(entry), ..self }
    }

    #[inline]
    pub fn function<T: Any>(&'static self, prelude: T) -> Val {
        self.with_prelude(Box::new(prelude))
    }

    fn with_prelude(&'static self, prelude: Box<dyn Any>) -> Val {
        let ((caller, is_constant), key) = (self.caller.unzip(), |key: Option<&str>| key.map_or(Val::UNIT, Val::key));
        let function = Function::interpreted(key(caller), key(self.input), Body::Compiled(self, prelude), Val::UNIT);
        Val::new(Function { entry: self.entry, is_constant: is_constant.unwrap_or_default(), ..function })
    }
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
        let (captured, frames) = Default::default();
        Function { prelude, captured, body, entry: None, caller, input, is_constant: false, frames }
    }

    fn body(&self) -> Val {
        match &self.body {
            Body::Value(body) => body.clone(),
            Body::Compiled(compiled, _) => (compiled.body)(),
            Body::Written(source, node) => source.node(*node),
            Body::Host(_) => Val::UNIT,
        }
    }

    pub(super) fn prelude(&self) -> Val {
        match self.body {
            Body::Compiled(Compiled { prelude: Some(prelude), .. }, _) => prelude(self),
            _ => self.prelude.clone(),
        }
    }

    /// What [`Compiled::function`] was given.
    #[inline(always)]
    pub fn captured<T: Any>(&self) -> &T {
        let prelude = if let Body::Compiled(_, prelude) = &self.body { prelude.downcast_ref() } else { None };
        prelude.expect("an entry is called on its own function")
    }

    /// For an entry that finds that it does not fit the configuration.
    #[cold]
    pub fn interpret(&self, m: &Machine, input: Val) -> Val {
        self.evaluate(m, m.caller(), input).or_abort(At::HOST)
    }

    fn apply(&self, m: &Machine, context: &mut Val, input: Val) -> Outcome {
        Abort::if_interrupted()?;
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
        let is_foreign = || matches!(self.body, Body::Compiled(Compiled { is_foreign: true, .. }, _));
        if let Some(entry) = self.entry.filter(|_| m.is_regular() || is_foreign()) {
            m.caller.set(caller);
            return Ok(entry(m, self, input));
        }
        if let Body::Host(callback) = &self.body {
            return callback.call(|callback| callback(m, input)).map_err(Abort::bug)?;
        }
        self.evaluate(m, caller, input)
    }

    fn evaluate(&self, m: &Machine, caller: Val, input: Val) -> Outcome {
        let frames = self.frames.get_or_init(|| Box::new(Frames::new(m, self.body(), self.prelude())));
        frames.call(m, [(&self.input, input), (&self.caller, caller)]).map_err(Abort::leaving_function)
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
    let prelude = function.get::<Function>().map(|function| ("prelude", function.prelude()));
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
            let _call = (stack::descend(at), Anchor::Call(at).drop_here());
            entry(m, function, input)
        }
        _ => function.lend(|function| call_in(m, &mut Val::UNIT.clone(), function, input, at)),
    }
}

/// A call by compiled code, with `context` for the function.
pub fn call_in(m: &Machine, context: &mut Val, function: &Val, input: Val, at: At) -> Val {
    let _call = Anchor::Call(at).drop_here();
    apply(m, context, function, input).or_abort(at)
}
