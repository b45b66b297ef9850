//! The ways to stop a program, as expressions of any type. With the type `!`, `rustc` would warn of the code after them,
//! even in a macro's expansion.

use super::value::Value;
use crate::At;

macro_rules! typed {
    ($($module:ident::$name:ident($($parameter:ident: $ty:ty),*);)*) => {$(
        #[doc = concat!("As `", stringify!($name), "` of the prelude.")]
        #[inline(always)]
        pub fn $name<T>($($parameter: $ty,)* at: At) -> T {
            super::$module::$name($($parameter,)* at)
        }
    )*};
}
typed! {
    builtin::error(arguments: &[Value]);
    cell::undeclared(name: &str);
    function::wrong_arity(name: &str, arity: usize, given: usize);
    scope::no_field(name: &str);
}
