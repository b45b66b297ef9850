//! Every function of the library: its key, its Rust function with what that takes and gives, and its key in the prelude.

use super::modules::*;
use super::{Gives, Parameter, Primitive, has};
use crate::air::function::Access;
use crate::air::value::Val;

#[rustfmt::skip]
macro_rules! argument {
    (Machine, $m:ident $context:ident $left:ident $right:ident) => { $m };
    (View, $m:ident $context:ident $left:ident $right:ident) => { $context };
    (Place, $m:ident $context:ident $left:ident $right:ident) => { $context };
    (Input, $m:ident $context:ident $left:ident $right:ident) => { $left };
    (Left, $m:ident $context:ident $left:ident $right:ident) => { $left };
    (Right, $m:ident $context:ident $left:ident $right:ident) => { $right };
}

macro_rules! primitives {
    ($($key:literal $module:ident::$name:ident($($parameter:ident),*) -> $gives:ident $(, $alias:literal)?;)*) => {
        pub static PRIMITIVES: &[Primitive] = &[$({
            const PARAMETERS: &[Parameter] = &[$(Parameter::$parameter),*];
            Primitive {
                key: $key,
                alias: [$(Some($alias),)? None][0],
                path: concat!(stringify!($module), "::", stringify!($name)),
                parameters: PARAMETERS,
                gives: Gives::$gives,
                takes_pair: has(PARAMETERS, Parameter::Left),
                access: match (has(PARAMETERS, Parameter::Place), has(PARAMETERS, Parameter::View)) {
                    (true, _) => Access::Writes,
                    (_, true) => Access::Reads,
                    _ => Access::Free,
                },
                run: |_m, _context, _left, _right| {
                    $module::$name($(argument!($parameter, _m _context _left _right)),*).map(Val::from)
                },
            }
        }),*];
    };
}

primitives! {
    ".unit.default" unit::default() -> Unit;
    ".bit.not" bit::not(Input) -> Bit, "not";
    ".bit.and" bit::and(Left, Right) -> Bit, "and";
    ".bit.or" bit::or(Left, Right) -> Bit, "or";
    ".bit.xor" bit::xor(Left, Right) -> Bit, "xor";
    ".bit.imply" bit::imply(Left, Right) -> Bit, "imply";
    ".key.from_text" key::from_text(Input) -> Value;
    ".key.into_text" key::into_text(Input) -> Value;
    ".key.get_length" key::get_length(View) -> Value;
    ".key.join" key::join(Left, Right) -> Value;
    ".text.from_utf8" text::from_utf8(Input) -> Value;
    ".text.into_utf8" text::into_utf8(Input) -> Value;
    ".text.get_length" text::get_length(View) -> Value;
    ".text.push" text::push(Place, Input) -> Unit;
    ".text.join" text::join(Left, Right) -> Value;
    ".integer.add" integer::add(Left, Right) -> Value, "+";
    ".integer.subtract" integer::subtract(Left, Right) -> Value, "-";
    ".integer.multiply" integer::multiply(Left, Right) -> Value, "*";
    ".integer.divide" integer::divide(Left, Right) -> Value, "/";
    ".integer.remainder" integer::remainder(Left, Right) -> Value;
    ".integer.divide_remainder" integer::divide_remainder(Left, Right) -> Value;
    ".integer.less" integer::less(Left, Right) -> Bit, "<";
    ".integer.less_equal" integer::less_equal(Left, Right) -> Bit, "<=";
    ".integer.greater" integer::greater(Left, Right) -> Bit, ">";
    ".integer.greater_equal" integer::greater_equal(Left, Right) -> Bit, ">=";
    ".integer.less_greater" integer::less_greater(Left, Right) -> Bit, "<>";
    ".decimal.add" decimal::add(Machine, Left, Right) -> Value, "+.";
    ".decimal.subtract" decimal::subtract(Machine, Left, Right) -> Value, "-.";
    ".decimal.multiply" decimal::multiply(Machine, Left, Right) -> Value, "*.";
    ".decimal.divide" decimal::divide(Machine, Left, Right) -> Value, "/.";
    ".decimal.less" decimal::less(Left, Right) -> Bit, "<.";
    ".decimal.less_equal" decimal::less_equal(Left, Right) -> Bit, "<=.";
    ".decimal.greater" decimal::greater(Left, Right) -> Bit, ">.";
    ".decimal.greater_equal" decimal::greater_equal(Left, Right) -> Bit, ">=.";
    ".decimal.less_greater" decimal::less_greater(Left, Right) -> Bit, "<>.";
    ".byte.get_length" byte::get_length(View) -> Value;
    ".byte.push" byte::push(Place, Input) -> Unit;
    ".byte.join" byte::join(Left, Right) -> Value;
    ".cell.get_value" cell::get_value(View) -> Value;
    ".cell.set_value" cell::set_value(Place, Input) -> Value;
    ".pair.get_left" pair::get_left(View) -> Value;
    ".pair.set_left" pair::set_left(Place, Input) -> Value;
    ".pair.get_right" pair::get_right(View) -> Value;
    ".pair.set_right" pair::set_right(Place, Input) -> Value;
    ".list.get_length" list::get_length(View) -> Value;
    ".list.set" list::set(Place, Left, Right) -> Value;
    ".list.set_many" list::set_many(Place, Left, Right) -> Value;
    ".list.get" list::get(View, Input) -> Value;
    ".list.get_many" list::get_many(View, Left, Right) -> Value;
    ".list.insert" list::insert(Place, Left, Right) -> Unit;
    ".list.insert_many" list::insert_many(Place, Left, Right) -> Unit;
    ".list.remove" list::remove(Place, Input) -> Value;
    ".list.remove_many" list::remove_many(Place, Left, Right) -> Value;
    ".list.push" list::push(Place, Input) -> Unit;
    ".list.push_many" list::push_many(Place, Input) -> Unit;
    ".list.pop" list::pop(Place) -> Value;
    ".list.pop_many" list::pop_many(Place, Input) -> Value;
    ".list.clear" list::clear(Place) -> Unit;
    ".map.make" map::make(Input) -> Value;
    ".map.make_set" map::make_set(Input) -> Value;
    ".map.get_length" map::get_length(View) -> Value;
    ".map.get_items" map::get_items(View) -> Value;
    ".map.into_items" map::into_items(Place) -> Value;
    ".map.get_keys" map::get_keys(View) -> Value;
    ".map.into_keys" map::into_keys(Place) -> Value;
    ".map.get_values" map::get_values(View) -> Value;
    ".map.into_values" map::into_values(Place) -> Value;
    ".map.contain" map::contain(View, Input) -> Bit;
    ".map.contain_all" map::contain_all(View, Input) -> Bit;
    ".map.contain_any" map::contain_any(View, Input) -> Bit;
    ".map.set" map::set(Place, Left, Right) -> Value;
    ".map.set_many" map::set_many(Place, Input) -> Value;
    ".map.get" map::get(View, Input) -> Value;
    ".map.get_many" map::get_many(View, Input) -> Value;
    ".map.remove" map::remove(Place, Input) -> Value;
    ".map.remove_many" map::remove_many(Place, Input) -> Value;
    ".map.move" map::r#move(Place, Input) -> Value, "move";
    ".map.clear" map::clear(Place) -> Unit;
    ".quote.make" quote::make(Input) -> Value, "quote";
    ".quote.get_value" quote::get_value(View) -> Value;
    ".quote.set_value" quote::set_value(Place, Input) -> Value;
    ".call.make" call::make(Left, Right) -> Value, "call";
    ".call.get_function" call::get_function(View) -> Value;
    ".call.set_function" call::set_function(Place, Input) -> Value;
    ".call.get_input" call::get_input(View) -> Value;
    ".call.set_input" call::set_input(Place, Input) -> Value;
    ".solve.make" solve::make(Left, Right) -> Value, "solve";
    ".solve.get_function" solve::get_function(View) -> Value;
    ".solve.set_function" solve::set_function(Place, Input) -> Value;
    ".solve.get_output" solve::get_output(View) -> Value;
    ".solve.set_output" solve::set_output(Place, Input) -> Value;
    ".link.make" link::make(Input) -> Value;
    ".link.make_constant" link::make_constant(Input) -> Value;
    ".link.is_constant" link::is_constant(Input) -> Bit;
    ".link.is_available" link::is_available(Input) -> Bit;
    ".link.get_id" link::get_id(Input) -> Value;
    ".link.which" link::which(Machine, Left, Right) -> Value;
    ".config.make" config::make(Input) -> Value;
    ".config.represent" config::represent(Input) -> Value;
    ".config.exist" config::exist(Machine, Input) -> Bit, "exist";
    ".config.import" config::import(Machine, Input) -> Value, "import";
    ".config.export" config::export(Machine, Left, Right) -> Unit, "export";
    ".config.get_length" config::get_length(View) -> Value;
    ".config.with" config::with(Machine, Place, Left, Right) -> Value, "with";
    ".config.get_self" config::get_self(Machine) -> Value;
    ".config.where" config::r#where(Machine, Place, Left, Right) -> Value;
    ".function.make" function::make(Input) -> Value, "function";
    ".function.represent" function::represent(Input) -> Value;
    ".function.is_free" function::is_free(View) -> Bit;
    ".function.is_constant" function::is_constant(View) -> Bit;
    ".function.is_input_free" function::is_input_free(View) -> Bit;
    ".function.is_primitive" function::is_primitive(View) -> Bit;
    ".function.get_code" function::get_code(View) -> Value;
    ".function.get_prelude" function::get_prelude(View) -> Value;
    ".function.get_id" function::get_id(View) -> Value;
    ".context.get" context::get(View, Input) -> Value, "get";
    ".context.set" context::set(Place, Left, Right) -> Unit, "set";
    ".context.represent" context::represent(Place, Left, Right) -> Unit, "represent";
    ".context.get_self" context::get_self(View) -> Value;
    ".context.which" context::which(Machine, Place, Left, Right) -> Value, "which";
    ".control.do" control::r#do(Machine, Place, Input) -> Value, "do";
    ".control.test" control::test(Machine, Place, Left, Right) -> Value, "test";
    ".control.switch" control::switch(Machine, Place, Left, Right) -> Value, "switch";
    ".control.match" control::r#match(Machine, Place, Left, Right) -> Value, "match";
    ".control.loop" control::r#loop(Machine, Place, Left, Right) -> Value, "loop";
    ".control.iterate" control::iterate(Machine, Place, Left, Right) -> Value, "iterate";
    ".value.any" value::any(Input) -> Value;
    ".value.get_type" value::get_type(View) -> Value, "get_type";
    ".value.equal" value::equal(Left, Right) -> Bit, "=";
    ".error.abort" error::abort() -> Unit, "abort";
    ".error.assert" error::assert(Left, Right) -> Unit, "assert";
    ".error.is_aborted" error::is_aborted(View) -> Bit;
    ".error.recover" error::recover(Place) -> Unit;
    ".fact.put" fact::put(Machine, Left, Right) -> Unit, "fact";
    ".fact.call" fact::call(Machine, Left, Right) -> Value;
    ".fact.solve" fact::solve(Machine, Left, Right) -> Value;
    ".fact.exist" fact::exist(Machine, Left, Right) -> Bit;
    ".language.semantics.eval" language::eval(Machine, Place, Input) -> Value, "eval";
    ".language.syntax.parse" language::parse(Input) -> Value;
    ".language.syntax.generate_pretty" language::generate_pretty(View) -> Value;
    ".language.syntax.generate_key" language::generate_key(View) -> Value;
    ".language.syntax.is_valid" language::is_valid(View) -> Bit;
    ".io.read_line" io::read_line(Place) -> Unit;
    ".io.print" io::print(Input) -> Unit;
    ".io.print_line" io::print_line(Input) -> Unit;
    ".io.flush" io::flush() -> Unit;
    ".io.error_print" io::error_print(Input) -> Unit;
    ".io.error_print_line" io::error_print_line(Input) -> Unit;
    ".io.error_flush" io::error_flush() -> Unit;
    ".file.read_to_text" file::read_to_text(Input) -> Value;
    ".process.call" process::call(Input) -> Value;
    ".build.load" build::load(Machine, Input) -> Value;
}
