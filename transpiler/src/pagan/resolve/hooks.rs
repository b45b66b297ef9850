//! Adds the debugger's hooks to a program, as Pagan of its own. To the later passes they are calls of a host's function.
//!
//! ```text
//! function f(a) { a + 1 }    →    function f(a) { hook("f", "a", function (n) { a })  hook({ hook()  a + 1 }) }
//! ```

use super::number::{Numberer, unresolved};
use crate::language::Job;
use crate::pagan::ir::{ExprId, Kind, ScopeKind};
use crate::pagan::syntax::ast::{self, Binary, Name, Node};
use crate::source::Span;

/// No program can have these names.
const HOOK: &str = "hook'";
const NUMBER: &str = "number'";

#[derive(Default)]
pub(super) struct Hooks {
    pub statements: Vec<Span>,
    /// The names of each open scope but the top level.
    scopes: Vec<Vec<Name>>,
    /// The variable that the next literal goes into.
    next_name: Option<Name>,
}

/// The variables that the program is handed.
pub(in crate::pagan) fn captures(job: &Job) -> Vec<Name> {
    job.options
        .captures
        .iter()
        .map(|capture| capture.name().into())
        .chain(job.options.debug.then(|| HOOK.into()))
        .collect()
}

/// Adds the names that `node` declares in the scope that it is in.
fn declared(node: &Node, names: &mut Vec<Name>) {
    match &node.kind {
        ast::Kind::Function(literal) | ast::Kind::Struct(literal) => return names.extend(literal.name.clone()),
        ast::Kind::Var(name, _) => names.push(name.clone()),
        _ => {}
    }
    node.kind.children().for_each(|child| declared(child, names));
}

fn start(node: &Node) -> Span {
    node.kind.children().next().map(start).filter(|first| first.start < node.span.start).unwrap_or(node.span)
}

impl<'ast> Numberer<'ast> {
    fn hook(&mut self, span: Span, arguments: impl FnOnce(&mut Self) -> Vec<ExprId>) -> ExprId {
        let (hook, arguments) = (self.leaf(Kind::Read(unresolved(&HOOK.into())), span), arguments(self));
        self.push(Kind::Call(hook, arguments), span, hook)
    }

    pub fn name_next(&mut self, name: &Name, value: Option<&Node>) {
        if let (Some(hooks), Some(ast::Kind::Function(_))) = (&mut self.hooks, value.map(|value| &value.kind)) {
            hooks.next_name = Some(name.clone());
        }
    }

    /// A block is one only if it is empty, so that every loop has one.
    pub fn statement(&mut self, node: &'ast Node) -> ExprId {
        let is_statement = !matches!(&node.kind, ast::Kind::Block(inner) if !inner.is_empty());
        let Some(hooks) = self.hooks.as_mut().filter(|_| is_statement) else { return self.node(node) };
        hooks.statements.push(start(node));
        let first = self.now();
        let both = vec![self.hook(start(node), |_| Vec::new()), self.node(node)];
        self.push(Kind::Block(both), node.span, first)
    }

    /// The statements of the scope that has just been opened.
    pub fn scope_body(&mut self, nodes: &'ast [Node], span: Span) -> Vec<ExprId> {
        let Some(hooks) = &mut self.hooks else { return self.statements(nodes) };
        let scope = &self.program[self.scope];
        let (kind, label) = (scope.kind, scope.label.clone().or(hooks.next_name.take()).unwrap_or_default());
        let mut names = scope.syntax.map(|syntax| syntax.parameters.clone()).unwrap_or_default();
        nodes.iter().for_each(|node| declared(node, &mut names));
        names.extend(hooks.scopes.last().into_iter().flatten().cloned());
        let mut seen = std::collections::HashSet::new();
        names.retain(|name| seen.insert(name.clone()));
        hooks.scopes.push(if kind == ScopeKind::Program { Vec::new() } else { names.clone() });

        let enter = self.hook(span, |this| {
            let function =
                this.leaf(if kind == ScopeKind::Function { Kind::String(label) } else { Kind::Integer(0) }, span);
            let list = this.leaf(Kind::String(names.join(" ").into()), span);
            let read = |this: &mut Self| vec![this.read(&names, 0, span)];
            vec![function, list, this.scope_literal(ScopeKind::Function, None, &[NUMBER.into()], span, read)]
        });
        let leave = self.hook(span, |this| {
            let (first, statements) = (this.now(), this.statements(nodes));
            vec![this.push(Kind::Block(statements), span, first)]
        });
        self.hooks.as_mut().and_then(|hooks| hooks.scopes.pop());
        vec![enter, leave]
    }

    /// The variable among `names` that has the reader's number, where the first has the number `from`.
    fn read(&mut self, names: &[Name], from: usize, span: Span) -> ExprId {
        let (low, high) = match names {
            [] => return self.leaf(Kind::Integer(0), span),
            [only] => return self.leaf(Kind::Read(unresolved(only)), span),
            _ => names.split_at(names.len() / 2),
        };
        let number = self.leaf(Kind::Read(unresolved(&NUMBER.into())), span);
        let middle = self.leaf(Kind::Integer((from + low.len()) as i32), span);
        let is_low = self.push(Kind::Binary(Binary::Less, number, middle), span, number);
        let choice = Kind::If(is_low, self.read(low, from, span), Some(self.read(high, from + low.len(), span)));
        self.push(choice, span, number)
    }
}
