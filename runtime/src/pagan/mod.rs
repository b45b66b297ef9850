//! Pagan's values, and the operations that compiled Pagan calls.
//!
//! Objects are reference-counted and belong to the thread that made them. A collector frees the cycles among them.

mod array;
#[doc(hidden)]
pub mod bridge;
mod builtin;
mod compat;
#[cfg(all(feature = "debug", unix))]
#[doc(hidden)]
pub mod debug;
mod derive;
mod function;
mod heap;
mod host;
mod operator;
mod print;
mod repr;
mod scope;
#[doc(hidden)]
pub mod stop;
mod string;
mod value;
mod view;

#[doc(hidden)]
pub use host::{IntoPagan, capture, embed};
pub use value::Value;

/// All that generated code names. The compiler reserves these names.
#[doc(hidden)]
pub mod prelude {
    pub use super::array::{Array, Indexed, Mixed};
    pub use super::builtin::{builtins, error, pretty_print, print, println, read_word};
    pub use super::compat::part;
    #[cfg(all(feature = "debug", unix))]
    pub use super::debug;
    pub use super::derive::{count_clone, duplicate};
    pub use super::function::{Code, Stateless, wrong_arity};
    pub use super::heap::Tracer;
    pub use super::heap::object::{Class, Trace};
    pub use super::heap::pause::{Pause, Peek, some_of};
    pub use super::operator::{Number, equals, order, quotient};
    pub use super::repr::{Element, Nullable, Repr, is_same};
    pub use super::scope::cell::{Maybe, Once, Order, Slot, undeclared};
    pub use super::scope::{Gc, Scope, Traced, no_field};
    pub use super::stop;
    pub use super::string::Str;
    pub use super::string::literal::decode;
    pub use super::string::text::Characters;
    pub use super::value::Value;
    // Their methods stay in scope like this, whatever a program calls its types.
    pub use super::{
        array::Indexed as _, operator::Number as _, repr::Nullable as _, repr::Repr as _,
        string::text::Characters as _, view::Rows as _,
    };
    pub use crate::run::executable;
    pub use crate::stack::{descend, recurse};
    pub use crate::{At, Error, Here, Story};
    pub use crate::{
        pagan_copied as copied, pagan_inline as inlined, pagan_kinds as kinds, pagan_trace as trace, pagan_wide as wide,
    };
}
