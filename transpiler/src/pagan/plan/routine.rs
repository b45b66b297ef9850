//! The runtime's functions, as far as the passes have to know them.

use super::Use::{Borrowed, Owned};
use super::{Effects, Node, Op, Use};
use crate::pagan::represent::Repr;

#[derive(PartialEq, Eq, Hash)]
pub(in crate::pagan) struct Routine {
    pub name: &'static str,
    pub style: Style,
    /// It owns any further operands.
    pub uses: &'static [Use],
    pub effects: Effects,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(in crate::pagan) enum Style {
    Function,
    /// A function that never returns, and is told which type to pretend to, unless its repr is opaque.
    Stop,
    Method,
    /// A method that is told which type to return.
    Conversion,
    /// A method that returns a reference into its receiver.
    Projection,
}

impl Routine {
    pub fn call(&'static self, operands: impl Into<Vec<Node>>, repr: Repr) -> Node {
        Node::new(Op::Runtime(self), operands.into(), repr)
    }
}

macro_rules! routines {
    ($($constant:ident = $style:ident $name:literal [$($uses:ident),*] $effects:ident;)*) => {$(
        pub(in crate::pagan) static $constant: Routine =
            Routine { name: $name, style: Style::$style, uses: &[$($uses),*], effects: Effects::$effects };
    )*};
}

routines! {
    ADD = Method "wrapping_add" [] NONE;
    SUBTRACT = Method "wrapping_sub" [] NONE;
    MULTIPLY = Method "wrapping_mul" [] NONE;
    NEGATE = Method "wrapping_neg" [] NONE;
    DIVIDE = Method "wrapping_div" [] NONE;
    QUOTIENT = Function "quotient" [] FAILS;
    JOIN = Method "join" [Owned, Borrowed] FAILS;
    PARSE = Method "number" [Borrowed] NONE;
    NUMBER = Method "number" [Borrowed] FAILS;
    INTEGER_FOR = Method "integer" [Borrowed] FAILS;
    PLUS = Method "plus" [Owned, Borrowed] FAILS;
    MINUS = Method "minus" [Borrowed, Borrowed] FAILS;
    TIMES = Method "times" [Borrowed, Borrowed] FAILS;
    OVER = Method "over" [Borrowed, Borrowed] FAILS;
    COMPARE = Method "compare" [Borrowed, Borrowed] FAILS;
    EQUALS = Function "equals" [Borrowed, Borrowed] NONE;
    ORDER = Function "order" [Borrowed, Borrowed] NONE;
    IS_LESS = Method "is_lt" [] NONE;
    IS_GREATER = Method "is_gt" [] NONE;
    IS_AT_MOST = Method "is_le" [] NONE;
    IS_AT_LEAST = Method "is_ge" [] NONE;
    IS_SAME = Function "is_same" [Borrowed, Borrowed] NONE;

    IS_TRUE = Method "is_true" [Borrowed] NONE;
    IS_SOME = Method "is_some" [Borrowed] NONE;
    IS_NONE = Method "is_none" [Borrowed] NONE;
    SOME = Function "Some" [] NONE;
    SOME_OF = Function "some_of" [Borrowed] NONE;
    PROVED = Projection "proved" [Borrowed] NONE;
    INTO_PROVED = Method "into_proved" [] NONE;
    WIDEN = Function "i32::from" [] NONE;
    BYTE_FROM = Function "u8::from" [] NONE;
    TEXT_FROM = Function "Str::from" [] NONE;
    INTO_VALUE = Method "into_value" [] NONE;
    CAST = Conversion "cast" [] NONE;
    SOME_STRUCT = Function "Value::some_struct" [] NONE;
    SOME_ARRAY = Function "Value::some_array" [] NONE;

    NEW_COUNTED = Function "Gc::new" [] NONE;
    NEW_SLOT = Function "Slot::new" [] NONE;
    EMPTY_SLOT = Function "Slot::default" [] NONE;
    NEW_ONCE = Function "Once::new" [] NONE;
    NEW_MAYBE = Function "Maybe::new" [] NONE;
    NEW_ORDER = Function "Order::default" [] NONE;
    GET = Method "get" [Borrowed] READS;
    GET_ONCE = Projection "get" [Borrowed] READS;
    VIEW = Projection "view" [Borrowed] READS;
    SET = Method "set" [Borrowed] WRITES;
    IS_DECLARED = Method "is_declared" [Borrowed] READS;
    NOTE = Method "note" [Borrowed] WRITES;
    NAMES = Method "names" [Borrowed] READS;

    WITH_FIELD = Projection "with_field" [Borrowed] FAILS;
    GET_FIELD = Method "get_field" [Borrowed] READS_OR_FAILS;
    SET_FIELD = Method "set_field" [Borrowed] UNKNOWN;
    APPLY = Method "apply" [Borrowed] UNKNOWN;

    ELEMENT = Method "get" [Borrowed, Borrowed] READS_OR_FAILS;
    LIVE_ELEMENT = Method "get_live" [Borrowed, Borrowed] READS_OR_FAILS;
    ROW = Projection "row" [Borrowed, Borrowed] READS_OR_FAILS;
    LIVE_ROW = Projection "live_row" [Borrowed, Borrowed] READS_OR_FAILS;
    SET_ELEMENT = Method "set" [Borrowed, Borrowed] UNKNOWN;
    SET_LIVE_ELEMENT = Method "set_live" [Borrowed, Borrowed] UNKNOWN;
    DELETE = Method "delete" [Borrowed] UNKNOWN;
    SIZE = Method "size" [Borrowed] READS_OR_FAILS;
    LENGTH = Method "length" [Borrowed] FAILS;
    CHARACTER = Method "character" [Borrowed, Borrowed] FAILS;
    PRETTY_PRINT = Function "pretty_print" [] UNKNOWN;
    READ_WORD = Function "read_word" [] UNKNOWN;
    FLUSH = Function "bridge::flush" [] UNKNOWN;
    POLL = Function "bridge::poll" [] FAILS;

    PAUSE = Function "Pause::start" [] NONE;
    RESUME = Function "drop" [] NONE;
    PEEK = Method "peek" [Borrowed, Borrowed] READS;
    PEEK_ELEMENT = Method "peek" [Borrowed, Borrowed, Owned, Borrowed] READS_OR_FAILS;
    PEEK_LIVE_ELEMENT = Method "peek_live" [Borrowed, Borrowed, Owned, Borrowed] READS_OR_FAILS;
    PEEK_AT = Function "Peek::of" [Borrowed, Borrowed] NONE;
    PEEK_SOME = Function "Peek::some" [] NONE;

    ERROR = Stop "error" [] READS_OR_FAILS;
    UNDECLARED = Stop "undeclared" [] FAILS;
    WRONG_ARITY = Stop "wrong_arity" [] FAILS;
    NO_FIELD = Stop "no_field" [] FAILS;
    NOT_A_STRUCT = Stop "not_a_struct" [Borrowed] FAILS;
    NOT_A_FUNCTION = Stop "not_a_function" [Borrowed] FAILS;
    NOT_AN_ARRAY = Stop "not_an_array" [Borrowed] FAILS;
    UNREACHABLE = Stop "unreachable" [] FAILS;
}
