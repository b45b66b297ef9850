//! Finds the fields that a `.` can reach, from the structs that inference lets come before it.

use std::collections::{BTreeSet, HashMap};
use std::sync::Arc;

use super::index::Names;
use super::types::Found;
use crate::language::{Index, SymbolId};
use crate::pagan::ir::{Kind, Program, ScopeId, ScopeKind, VarId};
use crate::pagan::represent::{self, demand};
use crate::pagan::syntax::lex::{self, Token};
use crate::source::Span;

/// Without types, any field may follow a `.`, and none is mentioned there.
pub(super) fn index(program: &Program, names: &Names, found: Option<&Found>, tokens: &[Token], index: &mut Index) {
    let fields = || program.vars.indices().filter(|&var| program[program[var].scope].kind == ScopeKind::Struct);
    let all: Arc<[SymbolId]> = fields().map(|var| names.symbols[var]).collect();
    let known = found.map(|found| mention(program, names, found, fields(), index)).unwrap_or_default();
    for (dot, name) in tokens.iter().zip(&tokens[1..]).filter(|(dot, _)| dot.kind == lex::Kind::Dot) {
        let members = known.get(&name.span).unwrap_or(&all).clone();
        index.members.push((Span { start: dot.span.end, end: name.span.end }, members));
    }
    found.inspect(|found| refuse_printed(program, names, found, index));
}

/// Gives the fields that could stand in the place of each one whose struct is known.
fn mention(
    program: &Program,
    names: &Names,
    found: &Found,
    fields: impl Iterator<Item = VarId>,
    index: &mut Index,
) -> HashMap<Span, Arc<[SymbolId]>> {
    let mut namesakes = HashMap::<&str, Vec<SymbolId>>::new();
    fields.for_each(|var| namesakes.entry(&program[var].name).or_default().push(names.symbols[var]));
    let (mut known, mut lists) = (HashMap::new(), HashMap::<BTreeSet<ScopeId>, Arc<[SymbolId]>>::new());
    for (id, expr) in program.exprs.iter_enumerated() {
        let (Kind::Field(object, name) | Kind::SetField { object, name, .. }) = &expr.kind else { continue };
        let structs = found.structs(*object);
        let own = structs.iter().flat_map(|&scope| program.look_up_field(scope, name).vars().collect::<Vec<_>>());
        let mut meant = Vec::from_iter(own.map(|var| names.symbols[var]));
        if !structs.is_empty() {
            let list = |structs: &BTreeSet<ScopeId>| {
                structs.iter().flat_map(|&scope| &program[scope].vars).map(|&var| names.symbols[var]).collect()
            };
            known.insert(expr.span, lists.entry(structs).or_insert_with_key(list).clone());
        } else if let Some([only]) = namesakes.get(&**name).map(Vec::as_slice) {
            meant.push(*only);
        } else {
            let reason = "a field of that name is used where it is not known which struct has it";
            namesakes.remove(&**name).into_iter().flatten().for_each(|field| index.refuse(field, reason));
        }
        for (span, symbol) in
            names.span(program, id).into_iter().flat_map(|span| meant.iter().map(move |&own| (span, own)))
        {
            index.mention(span, symbol, false);
        }
    }
    known
}

/// A struct is printed with the names of its fields, and a function as its source.
fn refuse_printed(program: &Program, names: &Names, found: &Found, index: &mut Index) {
    let mut shown = Vec::new();
    for kind in demand::find(found.typing).printed {
        match kind {
            represent::Kind::Struct(object) => {
                shown.extend(program[object.scope].vars.iter().map(|&var| names.symbols[var]))
            }
            represent::Kind::Function(object) => {
                let whole = names.literals[object.scope].whole.expect("a function is written");
                let inside = index.mentions.range(whole..).take_while(|(span, _)| span.end <= whole.end);
                shown.extend(inside.map(|(_, mention)| mention.symbol));
            }
            _ => {}
        }
    }
    shown
        .into_iter()
        .for_each(|symbol| index.refuse(symbol, "the program may print a struct or a function that shows it"));
}
