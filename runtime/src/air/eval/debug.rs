//! Air under the debugger, which has the evaluator run all of the program. A statement is an item of a block, or a body that
//! is no block.

use std::cell::Cell;

use super::{Origin, eval};
use crate::At;
use crate::air::abort::Outcome;
use crate::air::library::standard_prelude;
use crate::air::machine::Machine;
use crate::air::value::{Kind, Map, Val};
use crate::air::{source, syntax};
use crate::debug::{self, Scope, Watched};

thread_local!(static CALL: Cell<Origin> = const { Cell::new(0) });

pub fn program(m: &Machine, context: &mut Val, code: &Val) -> Outcome {
    body(m, context, code, |context| eval(m, context, code))
}

/// The next function that is entered is named after this `call`.
pub fn name_call(call: Origin) {
    CALL.set(call);
}

pub fn call(m: &Machine, context: &mut Val, code: &Val, run: impl FnOnce(&mut Val) -> Outcome) -> Outcome {
    debug::enter(source::call(CALL.take()).function.as_deref());
    debug::leave(body(m, context, code, run))
}

fn body(m: &Machine, context: &mut Val, code: &Val, run: impl FnOnce(&mut Val) -> Outcome) -> Outcome {
    let is_block = code.parts(Kind::Call).is_some_and(|[function, _]| function.as_key() == Some("do"));
    stopping(m, context, source::place(code.word(), None).filter(|_| !is_block), run)
}

pub fn statement<T>(
    m: &Machine,
    context: &mut Val,
    (block, index): (Origin, usize),
    run: impl FnOnce(&mut Val) -> Outcome<T>,
) -> Outcome<T> {
    stopping(m, context, source::place(block, Some(index)), run)
}

fn stopping<T>(m: &Machine, context: &mut Val, at: Option<At>, run: impl FnOnce(&mut Val) -> Outcome<T>) -> Outcome<T> {
    at.inspect(|&at| debug::pause(at, &Context(m, context)));
    run(context).inspect_err(|abort| {
        if !m.is_under_where() {
            debug::fail(&abort.to_error(at.unwrap_or(At::HOST)), &Context(m, context));
        }
    })
}

struct Context<'a>(&'a Machine, &'a Val);

impl Scope for Context<'_> {
    /// What it has of the standard prelude is left out.
    fn variables(&self) -> Vec<(String, String)> {
        let (prelude, entries) = (standard_prelude(), self.1.get::<Map>().into_iter().flat_map(Map::iter));
        let shown =
            |value: &Val| if value.kind() == Kind::Function { "<function>".to_owned() } else { value.to_string() };
        let own = entries.filter(|&(key, value)| prelude.find(key).as_ref() != Some(value));
        own.map(|(key, value)| (key.name().to_owned(), shown(value))).collect()
    }

    /// It is evaluated in a copy of the context, which has the standard prelude too.
    fn value(&self, expression: &str) -> Result<String, String> {
        let tree = syntax::parse(expression, usize::MAX).map_err(|error| error.message())?;
        let mut context = standard_prelude();
        self.1
            .get::<Map>()
            .into_iter()
            .flat_map(Map::iter)
            .for_each(|(key, value)| context.bind(key, value.clone(), At::HOST));
        let value = eval(self.0, &mut context, &tree.root().value);
        value.map(|value| value.to_string()).map_err(|abort| abort.to_error(At::HOST).message().to_owned())
    }

    fn watch(&self, expression: &str) -> Result<Watched, String> {
        syntax::parse(expression, usize::MAX).map(|_| Watched::InThisCall).map_err(|error| error.message())
    }
}
