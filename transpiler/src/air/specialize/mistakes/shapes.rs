//! The shapes of input that the functions of control, and `function`, need before they run anything.

use pentoxide_runtime::air::internal::{Kind, Primitive};

use super::hints::{FUNCTION, ITERATE, LOOP, MATCH, SWITCH, TEST};
use crate::air::specialize::Pass;
use crate::air::ty::TyId;

/// A message, and a hint.
type Flaw = (String, &'static str);

impl Pass {
    /// What is wrong with these `operands` of `primitive`, if that is sure.
    pub(super) fn flaw(&mut self, primitive: &Primitive, [left, right]: [TyId; 2]) -> Option<Flaw> {
        let (name, halves) = (primitive.alias?, self.outlined_halves(right));
        let expect = |ty: TyId, kinds: &[Kind], what: &str, hint: &'static str| {
            self.types
                .kind(ty)
                .filter(|kind| !kinds.contains(kind))
                .map(|kind| (format!("`{name}` needs {what}, but this is {}", kind.described()), hint))
        };
        let block = |ty: TyId, hint: &'static str| expect(ty, &[Kind::List], "a block", hint);
        let cases = |ty: TyId, kinds: &[Kind]| expect(ty, kinds, "a map of cases", SWITCH);
        match (primitive.key, halves) {
            (".control.do", _) => block(right, "write `_ do _[first, second]`"),
            (".control.test", Some([then, otherwise])) => block(then, TEST).or(block(otherwise, TEST)),
            (".control.test", None) => expect(right, &[Kind::List, Kind::Pair], "a block", TEST),
            (".control.switch", Some([main, default])) => cases(main, &[Kind::Map]).or(block(default, SWITCH)),
            (".control.switch", None) => cases(right, &[Kind::Map, Kind::Pair]),
            (".control.match", _) => expect(right, &[Kind::List], "a list of arms", MATCH),
            (".control.loop", _) => block(right, LOOP),
            (".control.iterate", _) => {
                let sources = [Kind::Integer, Kind::Byte, Kind::Key, Kind::Text, Kind::List, Kind::Map];
                expect(right, &[Kind::Pair], "a key and a block", ITERATE)
                    .or(halves.and_then(|[key, body]| {
                        expect(key, &[Kind::Key], "a key for each item", ITERATE).or(block(body, ITERATE))
                    }))
                    .or(expect(left, &sources, "a count or something to go through", ITERATE))
            }
            (".function.make", _) => self.flaw_of_function(right),
            _ => None,
        }
    }

    pub(super) fn outlined_halves(&mut self, ty: TyId) -> Option<[TyId; 2]> {
        self.types.outline(ty).filter(|&(kind, ..)| kind == Kind::Pair).map(|(.., parts)| [parts[0], parts[1]])
    }

    fn flaw_of_function(&mut self, description: TyId) -> Option<Flaw> {
        let (_, keys, parts) = self.types.outline(description).filter(|&(kind, ..)| kind == Kind::Map)?;
        let Some(code) = keys.iter().position(|key| key.name() == "code").map(|index| parts[index]) else {
            return Some(("this function has no `code`".to_owned(), FUNCTION));
        };
        let names = self.outlined_halves(code).map(|[names, _]| names);
        let is_no_pair = |ty: TyId| self.types.kind(ty).is_some_and(|kind| kind != Kind::Pair);
        (is_no_pair(code) || names.is_some_and(is_no_pair))
            .then(|| ("the `code` of a function starts with `(caller : input) :`".to_owned(), FUNCTION))
    }
}
