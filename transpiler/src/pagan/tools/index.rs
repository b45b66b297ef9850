//! Each variable is a symbol. A name that may mean several, as it depends on which has been declared by then, makes them one.

use std::collections::HashMap;

use index_vec::{IndexVec, index_vec};

use super::{manual, members, tokens, types};
use crate::language::{Depth, Index, Job, Reach, Role, SymbolId};
use crate::pagan::ir::{ExprId, Kind, Program, ScopeId, ScopeKind, TOP, VarId};
use crate::pagan::syntax::lex::{self, Token};
use crate::pagan::syntax::parse;
use crate::pagan::{infer, resolve};
use crate::source::Span;
use crate::syntax::closers;

/// Where a function or a struct is written.
#[derive(Clone, Default)]
pub(super) struct Literal {
    pub whole: Option<Span>,
    pub name: Option<Span>,
    pub parameters: Vec<Span>,
}

/// How the program's variables and scopes appear in the index.
pub(super) struct Names {
    pub symbols: IndexVec<VarId, SymbolId>,
    pub literals: IndexVec<ScopeId, Literal>,
}

pub(super) fn index(job: &mut Job, depth: Depth, index: &mut Index) {
    tokens::colour(job, index);
    index.add_keywords(&["var", "if", "else", "while", "function", "struct"]);
    let Some((written, comments)) = lex::lex(job) else { return };
    let tokens = tokens::completed(&written);
    let tree = parse::parse(job, &tokens).unwrap_or_default();
    index.is_partial = job.diagnostics.has_errors() || tokens.len() > written.len();
    let program = resolve::resolve(job, &tree, &comments);
    let literals = literals(job, &program, &tokens);
    let symbols = program.vars.indices().map(|var| define(&program, &literals, var, index)).collect();
    let names = Names { symbols, literals };
    names.mention_variables(&program, index);
    let typing = (depth == Depth::Types).then(|| infer::infer(&program, false));
    let found = typing.as_ref().map(types::Found::of);
    members::index(&program, &names, found.as_ref(), &tokens, index);
    found.inspect(|found| found.describe(&names, index));
}

fn literals(job: &Job, program: &Program, tokens: &[Token]) -> IndexVec<ScopeId, Literal> {
    let is_keyword = |&(_, token): &(usize, &Token)| matches!(token.kind, lex::Kind::Function | lex::Kind::Struct);
    let keywords: HashMap<Span, usize> =
        tokens.iter().enumerate().filter(is_keyword).map(|(at, token)| (token.span, at)).collect();
    let (closers, mut literals) = (closers(tokens), index_vec![Literal::default(); program.scopes.len()]);
    for (id, scope) in program.scopes.iter_enumerated().skip(1) {
        let keyword = keywords[&program[scope.literal].span];
        let head = tokens[keyword..].iter().take_while(|token| token.kind != lex::Kind::OpenBrace);
        let mut names = head.clone().filter(|token| token.kind == lex::Kind::Name).map(|token| token.span);
        let mut whole = tokens[keyword].span.to(tokens[closers[keyword + head.count()]].span);
        if job.sources.text(whole).ends_with(|c| c != '}') {
            // It is never closed.
            let (file, range) = job.sources.locate(whole);
            whole = file.span(range.start..file.text.len());
        }
        let name = scope.syntax.and_then(|syntax| syntax.name.as_ref()).and_then(|_| names.next());
        literals[id] = Literal { whole: Some(whole), name, parameters: names.collect() };
    }
    literals
}

fn define(program: &Program, literals: &IndexVec<ScopeId, Literal>, id: VarId, index: &mut Index) -> SymbolId {
    let (var, kind) = (&program[id], program[program[id].scope].kind);
    let first = var.declarations.first().filter(|_| !var.is_parameter);
    let role = match first.map(|&first| &program[program.children(first)[0]].kind) {
        None => Role::Parameter,
        Some(&Kind::Builtin(builtin)) => return index.provide(&var.name, Role::Function, manual::about(builtin)),
        Some(Kind::Function(_)) => Role::Function,
        Some(_) if kind == ScopeKind::Struct => Role::Field,
        Some(_) => Role::Variable,
    };
    let reach = if var.name.is_empty() {
        Reach::Nowhere
    } else {
        literals[var.scope].whole.map_or(Reach::Everywhere, Reach::Within)
    };
    let symbol = index.define(&var.name, role, reach);
    let comment = first.and_then(|first| program.comments.get(first));
    index.symbols[symbol].about = comment.map(|text| Vec::from_iter(text.lines().map(str::trim)).join("\n"));
    index.symbols[symbol].is_outlined = var.scope == TOP || matches!(role, Role::Function | Role::Field);
    symbol
}

impl Names {
    /// The name that `expr` reads, assigns or declares, unless that is not written.
    pub fn span(&self, program: &Program, expr: ExprId) -> Option<Span> {
        let span = match program[expr].kind {
            Kind::Declare(_, value) => match program[value].kind {
                Kind::Function(scope) | Kind::Struct(scope) if program[value].span == program[expr].span => {
                    self.literals[scope].name?
                }
                _ => program[expr].span,
            },
            Kind::Read(_) | Kind::Assign(..) | Kind::Field(..) | Kind::SetField { .. } => program[expr].span,
            _ => return None,
        };
        (span.start < span.end).then_some(span)
    }

    fn mention_variables(&self, program: &Program, index: &mut Index) {
        for (scope, literal) in program.scopes.iter().zip(&self.literals) {
            let parameters = scope.parameters.iter().zip(&literal.parameters);
            parameters.for_each(|(&var, &span)| index.mention(span, self.symbols[var], true));
        }
        for (id, expr) in program.exprs.iter_enumerated() {
            match (&expr.kind, self.span(program, id)) {
                (&Kind::Declare(var, _), Some(span)) => index.mention(span, self.symbols[var], true),
                (Kind::Read(lookup) | Kind::Assign(lookup, _), Some(span)) => {
                    // One that comes too early still means the nearest.
                    let mut around = program.outward(expr.scope).filter(|_| lookup.vars().next().is_none());
                    let early = around.find_map(|scope| program[scope].names.get(&lookup.name).copied());
                    lookup.vars().chain(early).for_each(|var| index.mention(span, self.symbols[var], false));
                }
                _ => {}
            }
        }
    }
}
