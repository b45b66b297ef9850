//! Pagan's values, and the operations that compiled Pagan calls.
//!
//! Objects are reference-counted and belong to the thread that made them. A collector frees the cycles among them.

mod array;
mod builtin;
mod cell;
mod collect;
mod function;
mod heap;
mod host;
mod literal;
mod object;
mod operator;
mod print;
mod scope;
#[doc(hidden)]
pub mod stop;
mod string;
mod text;
mod value;

#[doc(hidden)]
pub use host::{IntoPagan, capture, embed};
pub use value::Value;

/// All that generated code names. The compiler reserves these names.
#[doc(hidden)]
pub mod prelude {
    pub use super::array::{Array, Indexed};
    pub use super::builtin::{builtins, error, pretty_print, print, println, read_word};
    pub use super::cell::{Maybe, Once, Order, Slot, undeclared};
    pub use super::function::{Code, part, wrong_arity};
    pub use super::literal::decode;
    pub use super::object::{Class, Trace, Tracer};
    pub use super::operator::{Number, quotient};
    pub use super::scope::{Gc, Nullable, Scope, Traced, no_field};
    pub use super::stop;
    pub use super::string::Str;
    pub use super::text::Characters;
    pub use super::value::{Repr, Value};
    // Their methods stay in scope like this, whatever a program calls its types.
    pub use super::{
        array::Indexed as _, operator::Number as _, scope::Nullable as _, text::Characters as _, value::Repr as _,
    };
    pub use crate::run::executable;
    pub use crate::stack::{descend, recurse};
    pub use crate::{At, Error, pagan_trace as trace, pagan_wide as wide};
}
