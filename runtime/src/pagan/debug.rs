//! Pagan under the debugger. The compiler gives each scope a *reader*: a closure that returns the variable with a number.
//! So the variables are on the heap, and are still there after an error.

use std::cell::RefCell;

use super::array::Indexed;
use super::function::Code;
use super::value::Value;
use crate::At;
use crate::debug::{self, Part, Scope, Watched};

#[derive(Clone)]
struct Reader {
    /// With spaces between them.
    names: Value,
    read: Value,
    is_call: bool,
}

thread_local!(static READERS: RefCell<Vec<Reader>> = const { RefCell::new(Vec::new()) });

/// The function that the program calls: with nothing before a statement; with a name, the names of the variables and the
/// reader as a scope starts; and with its value as it ends. The name of a scope that is no call is 0.
pub fn hook() -> Value {
    static HOOK: Code = Code::of("", 0).variadic().entry(|_, arguments, at| {
        match arguments {
            [function, names, read] => {
                let (names, read, is_call) = (names.clone(), read.clone(), function.is_text());
                READERS.with_borrow_mut(|readers| readers.push(Reader { names, read, is_call }));
                is_call.then(|| debug::enter(Some(&*function.to_string()).filter(|name| !name.is_empty())));
            }
            [result] => {
                READERS.with_borrow_mut(Vec::pop).filter(|reader| reader.is_call).map(debug::leave);
                return result.clone();
            }
            _ => debug::pause(at, &Current),
        }
        Value::ZERO
    });
    HOOK.function()
}

pub fn run(program: impl FnOnce(Value)) {
    debug::run(|| program(hook()), &Current);
}

/// The readers of the innermost scope, which has those around it too, and of the top level.
struct Visible(Vec<Reader>);

impl Visible {
    fn now() -> Visible {
        READERS.with_borrow(|all| {
            Visible(all.iter().skip(1).next_back().into_iter().chain(all.first()).cloned().collect())
        })
    }

    fn names(&self) -> impl Iterator<Item = (String, &Value, i32)> {
        self.0.iter().flat_map(|Reader { names, read, .. }| {
            Vec::from_iter(
                names.to_string().split_whitespace().zip(0..).map(|(name, number)| (name.to_owned(), read, number)),
            )
        })
    }

    fn variable(&self, name: &str) -> Result<Value, String> {
        let found =
            self.names().filter(|(own, ..)| own == name).find_map(|(_, read, number)| read.call(&[number.into()]).ok());
        found.ok_or_else(|| format!("`{name}` is not declared here"))
    }

    fn value(&self, expression: &str) -> Result<String, String> {
        let (name, parts) = debug::path(expression)?;
        let value = parts.into_iter().try_fold(self.variable(name)?, |whole, part| match part {
            Part::Field(name) => whole.field(name).map_err(|error| error.message().to_owned()),
            Part::Element(index) => {
                Ok(whole.get(&index.parse::<i32>().map(Value::from).or_else(|_| self.variable(index))?, At::HOST))
            }
        });
        value.map(|value| format!("{value:?}"))
    }
}

struct Current;

impl Scope for Current {
    fn variables(&self) -> Vec<(String, String)> {
        let (visible, mut seen) = (Visible::now(), std::collections::HashSet::new());
        let declared =
            visible.names().filter_map(|(name, read, number)| Some((name, read.call(&[number.into()]).ok()?)));
        let shown = |value: Value| if value.code().is_some() { "<function>".to_owned() } else { format!("{value:?}") };
        declared.filter(|(name, _)| seen.insert(name.clone())).map(|(name, value)| (name, shown(value))).collect()
    }

    fn value(&self, expression: &str) -> Result<String, String> {
        Visible::now().value(expression)
    }

    fn watch(&self, expression: &str) -> Result<Watched, String> {
        let (visible, name, expression) = (Visible::now(), debug::path(expression)?.0, expression.to_owned());
        if !visible.names().any(|(own, ..)| own == name) {
            return Err(format!("there is no `{name}` in scope; stop where there is, and watch it then"));
        }
        Ok(Watched::Apart(Box::new(move || visible.value(&expression))))
    }
}
