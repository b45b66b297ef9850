//! The checker has noted which variable each name stands for, with its type and any value that is known.

use std::collections::HashMap;
use std::sync::Arc;

use index_vec::{IndexVec, index_vec};

use crate::diagnostic::excerpt;
use crate::lang::check::{self, FUNCTIONS};
use crate::lang::ir::{Known, Program, VarId};
use crate::lang::lex::{self, Kind};
use crate::lang::parse;
use crate::lang::ty::Type;
use crate::language::{Depth, Index, Job, Reach, Role, SymbolId};
use crate::source::Span;

/// Completion offers these. Any other width is a type too.
const TYPES: [&str; 11] = ["u1", "u8", "u16", "u32", "u64", "i8", "i16", "i32", "i64", "f32", "f64"];
/// An integer of more bits, or a tuple of more elements, is not worth spelling out.
const MAX_BITS: usize = 4096;
const MAX_ELEMENTS: usize = 16;

pub(super) fn index(job: &mut Job, _: Depth, index: &mut Index) {
    let statements = parse::parse(job).unwrap_or_default();
    let program = check::check(job, &statements);
    index.is_partial = job.diagnostics.has_errors();
    variables(job, &program, index);
    tokens(job, index);
}

fn variables(job: &Job, program: &Program, index: &mut Index) {
    let mut found: IndexVec<VarId, Option<(SymbolId, Arc<str>)>> = index_vec![None; program.variables.len()];
    let end = job.sources[job.main].span(0..job.sources[job.main].text.len()).end;
    for &(span, id) in &program.mentions {
        let (variable, is_new) = (&program.variables[id], found[id].is_none());
        let (symbol, ty) = found[id].get_or_insert_with(|| {
            let reach = match &*variable.name {
                "_" | "$" => Reach::Nowhere,
                _ if span.end <= end => Reach::Within(Span { start: span.end + 1, end }),
                _ => Reach::Everywhere,
            };
            let assigned = index.mentions.get(&span).map(|old| old.symbol);
            let symbol = assigned.unwrap_or_else(|| index.define(&lex::spelled(&variable.name), Role::Variable, reach));
            index.symbols[symbol].is_outlined = reach != Reach::Nowhere;
            let value = variable.known.as_ref().map_or(String::new(), |known| format!(" = {}", excerpt(&shown(known))));
            (symbol, format!("{}{value}", variable.ty).into())
        });
        index.mention(span, *symbol, is_new);
        index.types.insert(span, ty.clone());
    }
}

fn shown(known: &Known) -> String {
    match known {
        Known::Integer(integer) if dashu_int::ops::BitTest::bit_len(integer) > MAX_BITS => "...".to_owned(),
        Known::Integer(integer) => integer.to_string(),
        Known::Float(float) => format!("{float:?}"),
        Known::Bytes(bytes) => format!("{:?}", String::from_utf8_lossy(&bytes[..bytes.len().min(MAX_BITS / 8)])),
        Known::Tuple(elements) => {
            let element = |element: &Option<Known>| match element {
                Some(Known::Tuple(_)) => "(...)".to_owned(),
                Some(known) => shown(known),
                None => "_".to_owned(),
            };
            let more = (elements.len() > MAX_ELEMENTS).then(|| "...".to_owned());
            format!("({})", Vec::from_iter(elements.iter().take(MAX_ELEMENTS).map(element).chain(more)).join(", "))
        }
    }
}

fn provide_type(index: &mut Index, name: &str) -> SymbolId {
    let kind = match &name[..1] {
        "u" => "An unsigned integer",
        "i" => "A signed integer",
        _ => "A float",
    };
    index.provide(name, Role::Type, format!("{kind} of {} bits. `{name} | x` casts to it.", &name[1..]))
}

/// Adds the colours, and the mentions of functions and types.
fn tokens(job: &mut Job, index: &mut Index) {
    let Some((tokens, comments)) = lex::lex(job, job.main) else { return };
    let functions = FUNCTIONS.map(|(name, about)| (name, index.provide(name, Role::Function, about)));
    let mut types = HashMap::from(TYPES.map(|name| (name, provide_type(index, name))));
    index.add_keywords(&["let", "import", "and", "or", "true", "false"]);
    for (token, next) in tokens.iter().zip(&tokens[1..]) {
        let text = job.sources.text(token.span);
        let role = match token.kind {
            Kind::Number => Role::Number,
            Kind::String => Role::String,
            Kind::Name => Role::Variable,
            _ if text.starts_with(char::is_alphabetic) => Role::Keyword,
            Kind::Binary(_) | Kind::Tilde | Kind::Bar | Kind::Assign => Role::Operator,
            _ => continue,
        };
        index.colours.push((token.span, role));
        if role == Role::Variable && !index.mentions.contains_key(&token.span) {
            let function = functions.iter().find(|&&(name, _)| name == text && next.kind == Kind::Bar);
            let ty = Type::named(text).and_then(Result::ok);
            let ty = ty.map(|_| *types.entry(text).or_insert_with(|| provide_type(index, text)));
            function.map(|own| own.1).or(ty).into_iter().for_each(|symbol| index.mention(token.span, symbol, false));
        }
    }
    index.add_comments(comments);
}
