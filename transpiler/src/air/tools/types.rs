//! Puts the types that the compiler has seen each key have into words.
//!
//! ```text
//! {name : text, scores : list of integer}
//! ```

use std::collections::{BTreeSet, HashMap};
use std::sync::Arc;

use pentoxide_runtime::air::internal::Kind;

use crate::air::ast::{NodeId, Syntax};
use crate::air::specialize::specialize;
use crate::air::ty::{NEVER, Ty, TyId, Types};
use crate::language::{Index, Job};
use crate::source::Span;

/// No more parts are listed, and none that are deeper.
const MAX_LISTED: usize = 12;
const MAX_DEPTH: usize = 3;

/// Each of the spans that are `typed` has the type of its node. What is left to the evaluator has none.
pub(super) fn describe(job: &Job, syntax: Syntax, typed: &[(Span, NodeId)], index: &mut Index) {
    let mut program = specialize(syntax, job, false);
    program.observed.sort_unstable();
    program.observed.dedup();
    let (observed, mut known) = (&program.observed, HashMap::<Vec<TyId>, Arc<str>>::new());
    for &(span, node) in typed {
        let own = observed[observed.partition_point(|&(seen, _)| seen < node)..].iter();
        let types = Vec::from_iter(own.take_while(|&&(seen, _)| seen == node).map(|&(_, ty)| ty));
        if !types.is_empty() {
            let words = known.entry(types).or_insert_with_key(|types| either(&program.types, types, 0).into());
            index.types.insert(span, words.clone());
        }
    }
}

fn listed(mut items: impl Iterator<Item = String>, separator: &str) -> String {
    let first = Vec::from_iter(items.by_ref().take(MAX_LISTED)).join(separator);
    if items.next().is_some() { format!("{first}{separator}...") } else { first }
}

fn either(types: &Types, members: &[TyId], depth: usize) -> String {
    listed(BTreeSet::from_iter(members.iter().map(|&member| spelled(types, member, depth))).into_iter(), " or ")
}

fn spelled(types: &Types, ty: TyId, depth: usize) -> String {
    let part = |&part: &TyId| spelled(types, part, depth + 1);
    let name = types.kind(ty).map_or("any value", |kind| &kind.key()[1..]);
    match &types[ty] {
        _ if depth >= MAX_DEPTH => name.to_owned(),
        &Ty::Maybe(inner) => spelled(types, inner, depth),
        Ty::Union(members) => either(types, members, depth),
        Ty::Optional(inner) => format!(".({}) or unit", part(inner)),
        Ty::Node(Kind::Cell, parts) => format!(".({})", part(&parts[0])),
        Ty::Node(Kind::Pair, parts) => format!("({} : {})", part(&parts[0]), part(&parts[1])),
        Ty::Node(Kind::List, parts) => format!("[{}]", listed(parts.iter().map(part), ", ")),
        Ty::Record(keys, parts) if depth < 2 && !types.is_vague(ty) => {
            format!(
                "{{{}}}",
                listed(keys.iter().zip(&**parts).map(|(key, own)| format!("{key} : {}", part(own))), ", ")
            )
        }
        &(Ty::List(class) | Ty::Dict(class) | Ty::Link(class, _)) if types.facts.items(class) != NEVER => {
            format!("{name} {} {}", if name == "link" { "to" } else { "of" }, part(&types.facts.items(class)))
        }
        &Ty::Function(definition, _) if depth == 0 => {
            let definition = &types.definitions[definition];
            let caller = definition.caller.as_ref().map_or(".".to_owned(), |(key, _)| key.to_string());
            format!("function ({caller} : {})", definition.input.as_ref().map_or(".".to_owned(), ToString::to_string))
        }
        _ => name.to_owned(),
    }
}
