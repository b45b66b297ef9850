//! The ways to stop a program, as expressions of any type. With the type `!`, `rustc` would warn of the code after them,
//! even in a macro's expansion.

use super::value::{Value, misinferred};
use crate::At;

macro_rules! typed {
    ($($($module:ident::)+{$name:ident}($($parameter:ident: $ty:ty),*);)*) => {$(
        #[doc = concat!("As `", stringify!($name), "` of the prelude.")]
        #[inline(always)]
        pub fn $name<T>($($parameter: $ty,)* at: At) -> T {
            super::$($module::)+$name($($parameter,)* at)
        }
    )*};
}
typed! {
    builtin::{error}(arguments: &[Value]);
    scope::cell::{undeclared}(name: &str);
    function::{wrong_arity}(name: &str, arity: usize, given: usize);
    scope::{no_field}(name: &str);
}

/// Because the program looks for the field `name` in `value`.
#[inline(always)]
pub fn not_a_struct<T>(value: &Value, name: &str, at: At) -> T {
    super::scope::not_a_struct(value.kind(), name, at)
}

/// Because the program calls `value`.
#[inline(always)]
pub fn not_a_function<T>(value: &Value, at: At) -> T {
    super::function::not_a_function(value.kind(), at)
}

/// Because the program uses `value` as an array.
#[inline(always)]
pub fn not_an_array<T>(value: &Value, at: At) -> T {
    super::array::not_an_array(value.kind(), at)
}

/// Stands where the compiler has proved that the program cannot get.
#[inline(always)]
pub fn unreachable<T>() -> T {
    misinferred()
}
