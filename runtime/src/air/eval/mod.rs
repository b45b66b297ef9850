//! The six rules of evaluation, for code that was not compiled.

mod cache;
mod code;
mod frames;
#[cfg_attr(all(feature = "debug", unix), path = "debug.rs")]
pub mod hooks;

use std::ops::ControlFlow;

pub use cache::Cache;
pub use code::{Block, Code, Origin, Resolved, Role};
use code::{Call, Collection, Input, Node};
pub use frames::Frames;

use super::abort::{Abort, Outcome};
use super::library::{PRIMITIVES, fact, integer, link, number_of, standard_prelude};
use super::machine::{Config, Machine};
use super::value::{Kind, Map, Val};
use super::{context, function, source};
use crate::story::Anchor;
use crate::{At, Error, run, stack};

pub fn eval(m: &Machine, context: &mut Val, code: &Val) -> Outcome {
    // A value that nothing else holds cannot be evaluated again.
    if code.is_shared() { run_resolved(m, context, &m.resolved.code(code)) } else { Code::new(code).run(m, context) }
}

#[inline(always)]
pub fn run_resolved(m: &Machine, context: &mut Val, resolved: &Resolved) -> Outcome {
    let Resolved::Code(code) = resolved else { unreachable!("it was resolved as code") };
    code.run(m, context)
}

impl Code {
    #[inline(always)]
    fn run(&self, m: &Machine, context: &mut Val) -> Outcome {
        match self {
            Code::Constant(value) => Ok(value.clone()),
            Code::Key(key, hint) => context::lookup_near(context, key, hint).cloned(),
            Code::Call(call) => call.run(m, context),
            _ => self.build(m, context),
        }
    }

    /// Runs the code that is part `index` of `whole`.
    #[inline(always)]
    pub fn run_part(&self, m: &Machine, context: &mut Val, whole: Origin, index: usize) -> Outcome {
        self.run(m, context).map_err(|abort| abort.locate(whole, Some(index)))
    }

    #[inline(never)]
    fn build(&self, m: &Machine, context: &mut Val) -> Outcome {
        if stack::is_exhausted() {
            return Err(Abort::too_deep());
        }
        match self {
            Code::Node(node) if node.kind == Kind::Solve => {
                node.solve(m, context).map_err(|abort| abort.locate(node.origin, None))
            }
            Code::Node(node) => node.halves(m, context).map(|(first, second)| Val::node(node.kind, first, second)),
            Code::Collection(collection) => collection.run(m, context),
            Code::Unresolved(code) => eval(m, context, code),
            Code::Constant(_) | Code::Key(..) | Code::Call(_) => unreachable!("`run` takes these"),
        }
    }
}

impl Node {
    #[inline(always)]
    fn part(&self, m: &Machine, context: &mut Val, index: usize) -> Outcome {
        self.parts[index].run_part(m, context, self.origin, index)
    }

    #[inline(always)]
    fn halves(&self, m: &Machine, context: &mut Val) -> Outcome<(Val, Val)> {
        let first = self
            .part(m, context, 0)
            .map_err(|abort| abort.map_partial(|partial| Val::node(self.kind, partial, Val::UNIT)))?;
        match self.part(m, context, 1) {
            Ok(second) => Ok((first, second)),
            Err(abort) => Err(abort.map_partial(|partial| Val::pair(first, partial))),
        }
    }

    fn solve(&self, m: &Machine, context: &mut Val) -> Outcome {
        let function = self.part(m, context, 0).map_err(Abort::emptied)?.callable()?;
        fact::solution(m, &function, &self.part(m, context, 1).map_err(Abort::emptied)?)
    }
}

/// The functions of the library that most calls are of.
const ADD: usize = number_of(".integer.add");
const SUBTRACT: usize = number_of(".integer.subtract");
const LESS: usize = number_of(".integer.less");
const SET: usize = number_of(".context.set");
const WHICH: usize = number_of(".context.which");
const LINK_WHICH: usize = number_of(".link.which");

impl Call {
    #[inline(never)]
    fn run(&self, m: &Machine, context: &mut Val) -> Outcome {
        if stack::is_exhausted() {
            return Err(Abort::too_deep());
        }
        self.apply(m, context).map_err(|abort| abort.leave_call(self.origin))
    }

    #[inline(always)]
    fn apply(&self, m: &Machine, context: &mut Val) -> Outcome {
        let function = self.function.run_part(m, context, self.origin, 0).map_err(Abort::emptied)?;
        let (Some(number), Input::Pair(input)) = (function.as_primitive(), &self.input) else {
            return self.apply_to_whole(m, context, function);
        };
        std::mem::forget(function);
        let left = input.part(m, context, 0).map_err(Abort::emptied)?;
        if let (WHICH | LINK_WHICH, Code::Node(call)) = (number, &input.parts[1])
            && call.kind == Kind::Pair
        {
            return which(m, context, number, &left, call, self);
        }
        let right = input.part(m, context, 1).map_err(Abort::emptied)?;
        match number {
            ADD => integer::add(&left, &right),
            SUBTRACT => integer::subtract(&left, &right),
            LESS => integer::less(&left, &right).map(Val::bit),
            SET => context::bind_near(context, &left, right, &self.hint).map(Val::from),
            _ => left.lend(|left| right.lend(|right| apply_primitive(m, context, number, left, right))),
        }
    }

    #[inline(never)]
    fn apply_to_whole(&self, m: &Machine, context: &mut Val, function: Val) -> Outcome {
        let function = function.callable()?;
        let input = match &self.input {
            Input::Pair(input) => input.halves(m, context).map(|(left, right)| Val::pair(left, right)),
            Input::Other(input) => input.run_part(m, context, self.origin, 1),
        };
        self.enter(m, context, &function, input.map_err(Abort::emptied)?)
    }

    /// A compiled function fails without coming back, and then finds this call as an anchor.
    #[inline(always)]
    fn enter(&self, m: &Machine, context: &mut Val, function: &Val, input: Val) -> Outcome {
        let _call = function.is(Kind::Function).then(|| Anchor::Evaluated(source::call, self.origin).drop_here());
        hooks::name_call(self.origin);
        function::apply(m, context, function, input)
    }
}

#[inline(always)]
fn apply_primitive(m: &Machine, context: &mut Val, number: usize, left: &Val, right: &Val) -> Outcome {
    match &PRIMITIVES[number] {
        primitive if primitive.takes_pair => (primitive.run)(m, context, left, right),
        _ => function::apply(m, context, &Val::primitive(number), Val::pair(left.clone(), right.clone())),
    }
}

/// `place which function : input`, for either `which`.
#[inline(never)]
fn which(m: &Machine, context: &mut Val, number: usize, place: &Val, call: &Node, whole: &Call) -> Outcome {
    let function = call.part(m, context, 0).map_err(Abort::emptied)?;
    let primitive = function.as_primitive().map(|number| &PRIMITIVES[number]).filter(|primitive| primitive.takes_pair);
    let (input, halves) = match (primitive, &call.parts[1]) {
        (Some(primitive), Code::Node(input)) if input.kind == Kind::Pair => {
            let (left, right) = input.halves(m, context).map_err(Abort::emptied)?;
            (left, Some((primitive, right)))
        }
        _ => (call.part(m, context, 1).map_err(Abort::emptied)?, None),
    };
    let mut opened;
    let target = if number == WHICH {
        let target = context::lookup_mut_near(context, place, &whole.hint)?;
        function.expect_function().map(|_| target)?
    } else {
        opened = link::open(place, function.expect_function()?)?;
        &mut *opened
    };
    match halves {
        Some((primitive, right)) => (primitive.run)(m, target, &input, &right),
        None => whole.enter(m, target, &function, input),
    }
}

impl Collection {
    fn run(&self, m: &Machine, context: &mut Val) -> Outcome {
        let (mut result, mut aborted) = (self.hollow.clone(), None);
        let mut fill =
            |(index, item): (usize, &mut Val)| match self.items[index].run_part(m, context, self.origin, index) {
                Ok(value) => {
                    *item = value;
                    ControlFlow::Continue(())
                }
                Err(abort) => {
                    aborted = Some(abort.map_partial(|partial| std::mem::replace(item, partial)));
                    ControlFlow::Break(())
                }
            };
        let _ = match result.get_mut::<Map>() {
            Some(map) => map.values_mut().enumerate().try_for_each(&mut fill),
            None => result.expect_mut::<Vec<Val>>()?.iter_mut().enumerate().try_for_each(&mut fill),
        };
        match aborted {
            Some(abort) => Err(abort.map_partial(|_| result)),
            None => Ok(result),
        }
    }
}

/// The value of code that has no call, no solve and no key to look up, unless it nests too deep for the stack.
pub fn evaluate_constant(code: &Val) -> Option<Val> {
    match code.kind() {
        Kind::Cell | Kind::Pair | Kind::List | Kind::Map | Kind::Key | Kind::Quote => {
            eval(&Machine::new(Config::new(Val::UNIT)), &mut Val::UNIT.clone(), code).ok()
        }
        _ => Some(code.clone()),
    }
}

/// A context and a configuration that last from one evaluation to the next, through aborts too.
pub struct Session {
    machine: Machine,
    context: Val,
}

impl Default for Session {
    fn default() -> Session {
        Session { machine: Machine::new(Config::initial()), context: standard_prelude() }
    }
}

impl Session {
    pub fn evaluate(&mut self, code: &Val) -> Result<Val, Error> {
        run::embedded(|| eval(&self.machine, &mut self.context, code))?.map_err(|abort| abort.to_error(At::HOST))
    }
}
