//! The kinds of value that the library's functions need.

use pentoxide_runtime::air::internal::{Kind, Primitive, Val};

use crate::air::specialize::place::Context;
use crate::air::specialize::{Flow, Pass};
use crate::air::ty::TyId;

/// Those of its context, and of the halves of its input or of the input twice.
fn needs(primitive: &Primitive, is_aimed: bool) -> [Option<Kind>; 3] {
    let (module, name) = primitive.key[1..].split_once('.').unwrap_or_default();
    let own = [
        Kind::Bit,
        Kind::Key,
        Kind::Text,
        Kind::Integer,
        Kind::Decimal,
        Kind::Byte,
        Kind::List,
        Kind::Map,
        Kind::Cell,
        Kind::Pair,
    ];
    let own = own.into_iter().find(|kind| kind.key()[1..] == *module);
    let context = own.filter(|_| primitive.takes_context());
    // Other contexts have indices too.
    let variable = (!is_aimed).then_some(Kind::Key);
    let [left, right] = match (module, name) {
        ("bit" | "integer" | "decimal", _) => [own; 2],
        ("text" | "byte", "push") | ("key", "into_text") | ("text", "into_utf8") => [own, None],
        ("text" | "key" | "byte", "join") => [own, Some(Kind::List)],
        ("list", "get" | "set" | "insert" | "remove") => [Some(Kind::Integer), None],
        ("map", "get" | "set" | "contain" | "remove")
        | ("config", "import" | "export" | "exist")
        | ("control", "switch") => [Some(Kind::Key), None],
        ("io", "print" | "print_line" | "error_print" | "error_print_line")
        | ("key", "from_text")
        | ("build", "load") => [Some(Kind::Text), None],
        ("control", "test") => [Some(Kind::Bit), None],
        ("context", "get" | "set") | ("map", "move") => [variable, None],
        ("context", "which") => [variable, Some(Kind::Pair)],
        ("error", "assert") => [Some(Kind::Bit), Some(Kind::Text)],
        ("function", "make") => [Some(Kind::Map), None],
        _ => [None; 2],
    };
    [context, left, right]
}

fn hint(primitive: &Primitive, wanted: Kind, found: Kind) -> Option<String> {
    let alias = primitive.alias.unwrap_or_default();
    Some(match (wanted, found) {
        (Kind::Integer, Kind::Decimal) if !alias.is_empty() => {
            format!("decimals have `{alias}.`, and both operands have to be one")
        }
        (Kind::Decimal, Kind::Integer) => {
            format!("write it with a point, as in `2.0`; two integers have `{}`", alias.trim_end_matches('.'))
        }
        (Kind::Integer, Kind::Text) if alias == "+" => {
            "texts are joined with `\"\" (_ import .text.join) [a, b]`".to_owned()
        }
        (Kind::Text, Kind::Integer | Kind::Decimal) => {
            "`_key which (_ import .language.syntax.generate_pretty) : .` spells a value".to_owned()
        }
        (Kind::Bit, Kind::Integer) => {
            "compare it, as in `(n <> 0)`; without brackets, a chain groups to the right".to_owned()
        }
        (Kind::Key, Kind::Text) => "a key is written `_name`, and `.key.from_text` makes one".to_owned(),
        (Kind::Key, _) => "a bare key gives its value; to name it, write `_name`".to_owned(),
        (Kind::Pair, _) => "write `_name which function : input`, with `.` for no input".to_owned(),
        _ => return None,
    })
}

impl Pass {
    pub(in crate::air::specialize) fn check_pair(&mut self, primitive: &Primitive, input: TyId) {
        if self.types.kind(input).is_some_and(|kind| kind != Kind::Pair) {
            let name = primitive.alias.unwrap_or(primitive.key);
            let message = format!("`{name}` needs two operands, but this is {}", self.types.described(input));
            self.mistake(message, primitive.alias.map(|name| format!("write `a {name} b`")));
        }
    }

    pub(in crate::air::specialize) fn check_condition(&mut self, condition: TyId) {
        if let Some(kind) = self.types.kind(condition).filter(|&kind| kind != Kind::Bit) {
            let help = (kind == Kind::Integer).then(|| "compare it, as in `_(n <> 0)`".to_owned());
            self.mistake(format!("`loop` needs a bit for its condition, but this is {}", kind.described()), help);
        }
    }

    pub(in crate::air::specialize) fn check_operands(
        &mut self,
        primitive: &Primitive,
        operands: [TyId; 2],
        context: &Context,
    ) -> Flow<()> {
        if let Some((message, hint)) = self.flaw(primitive, operands) {
            self.mistake(message.clone(), Some(hint.to_owned()));
            // Otherwise the statement would go to the evaluator, and its warning with it.
            return self.refuse(message);
        }
        let is_aimed = matches!(context, Context::Place(_));
        let context = if let Context::Place(spot) = context { self.types.kind(spot.ty) } else { Some(Kind::Map) };
        let (found, name) = (
            [context, self.types.kind(operands[0]), self.types.kind(operands[1])],
            primitive.alias.unwrap_or(primitive.key),
        );
        let wrong =
            needs(primitive, is_aimed).into_iter().zip(found).enumerate().find_map(|(index, (wanted, found))| {
                wanted.zip(found).filter(|(wanted, found)| wanted != found).map(|kinds| (index, kinds))
            });
        if let Some((index, (wanted, found))) = wrong {
            let role =
                [" as its context", if primitive.takes_pair { " on its left" } else { "" }, " on its right"][index];
            let aim = (index == 0).then(|| "aim it at one with `which`: `_key which function : input`".to_owned());
            let message = format!("`{name}` needs {}{role}, but this is {}", wanted.described(), found.described());
            self.mistake(message.clone(), aim.or_else(|| hint(primitive, wanted, found)));
            if primitive.takes_context() && !is_aimed {
                return self.refuse(message);
            }
        } else if [".integer.divide", ".integer.remainder", ".integer.divide_remainder"].contains(&primitive.key)
            && self.types.constant(operands[1]).and_then(Val::as_small) == Some(0)
        {
            self.mistake("this divides by zero".to_owned(), None);
        }
        Some(())
    }
}
