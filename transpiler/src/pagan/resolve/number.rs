//! Builds the IR from the syntax tree, and records when each variable is certainly or possibly declared.

use std::collections::{HashMap, HashSet};

use super::hooks::{self, Hooks};
use crate::language::Job;
use crate::pagan::builtin::Builtin;
use crate::pagan::ir::{Expr, ExprId, Kind, Lookup, NEVER, Program, Scope, ScopeId, ScopeKind, TOP, Var, VarId};
use crate::pagan::syntax::ast::{self, Name, Node, Unary};
use crate::source::Span;

/// The program, with every [`Lookup`] still empty, and its statements with their first tokens.
pub(super) fn number<'ast>(job: &mut Job, syntax: &'ast [Node]) -> (Program<'ast>, Vec<(u32, ExprId)>) {
    let mut numberer = Numberer {
        program: Program::default(),
        scope: TOP,
        outermost_loop: None,
        certain: Vec::new(),
        statements: Vec::new(),
        hooks: job.options.debug.then(Hooks::default),
    };
    let (start, span) = (numberer.now(), job.sources[job.main].span(0..0));
    numberer.open(ScopeKind::Program, None);

    let captures = hooks::captures(job);
    let builtins = Builtin::ALL
        .into_iter()
        .filter(|&builtin| builtin != Builtin::ArrayLength && !captures.iter().any(|name| **name == *builtin.name()));
    let builtins = builtins.map(|builtin| (builtin.name().into(), Kind::Builtin(builtin)));
    let captures = captures.iter().enumerate().map(|(index, name)| (name.clone(), Kind::Capture(index)));
    let mut body = Vec::new();
    for (name, kind) in builtins.chain(captures) {
        let value = numberer.leaf(kind, span);
        body.push(numberer.declare(&name, value, span));
    }
    body.extend(numberer.scope_body(syntax, span));
    job.statements.extend(numberer.hooks.take().into_iter().flat_map(|hooks| hooks.statements));
    if syntax.is_empty() {
        body.push(numberer.leaf(Kind::Integer(0), span));
    }
    numberer.program.scopes[TOP].body = numberer.push(Kind::Block(body), span, start);
    (numberer.program, numberer.statements)
}

pub(super) struct Numberer<'ast> {
    pub program: Program<'ast>,
    pub scope: ScopeId,
    /// The start of the outermost loop that is open in this scope.
    outermost_loop: Option<ExprId>,
    /// The variables that are certainly declared now, in the order in which they became so.
    certain: Vec<VarId>,
    statements: Vec<(u32, ExprId)>,
    pub hooks: Option<Hooks>,
}

impl<'ast> Numberer<'ast> {
    pub fn now(&self) -> ExprId {
        self.program.exprs.next_idx()
    }

    pub fn push(&mut self, kind: Kind, span: Span, first: ExprId) -> ExprId {
        let in_loop = self.outermost_loop.is_some();
        let expr = self.program.exprs.push(Expr { kind, span, scope: self.scope, first, parent: None, in_loop });
        for child in self.program.children(expr) {
            self.program.exprs[child].parent = Some(expr);
        }
        expr
    }

    pub fn leaf(&mut self, kind: Kind, span: Span) -> ExprId {
        self.push(kind, span, self.now())
    }

    pub fn node(&mut self, node: &'ast Node) -> ExprId {
        let (first, mut span) = (self.now(), node.span);
        let kind = match &node.kind {
            ast::Kind::Integer(value) => Kind::Integer(value.cast_signed()),
            ast::Kind::String(text) => Kind::String(text.clone()),
            ast::Kind::Name(name) => Kind::Read(unresolved(name)),
            ast::Kind::Group(inner) => return self.node(inner),
            ast::Kind::Unary(operator, operand) => match (operator, &operand.kind) {
                (Unary::Minus, ast::Kind::Integer(value)) => Kind::Integer(value.cast_signed().wrapping_neg()),
                _ => Kind::Unary(*operator, self.node(operand)),
            },
            ast::Kind::Binary(operator, left, right) => Kind::Binary(*operator, self.node(left), self.node(right)),
            ast::Kind::Logic(operator, left, right) => {
                Kind::Logic(*operator, self.node(left), self.branch(|this| this.node(right)).0)
            }
            ast::Kind::Assign(target, value) => {
                let value = self.node(value);
                span = target.span;
                match &target.kind {
                    ast::Kind::Field(object, name) => {
                        Kind::SetField { value, object: self.node(object), name: name.clone() }
                    }
                    ast::Kind::Name(name) => Kind::Assign(unresolved(name), value),
                    _ => unreachable!("the parser accepts no other target"),
                }
            }
            ast::Kind::Call(callee, arguments) => {
                Kind::Call(self.node(callee), arguments.iter().map(|argument| self.node(argument)).collect())
            }
            ast::Kind::Field(object, name) => Kind::Field(self.node(object), name.clone()),
            ast::Kind::Function(literal) => return self.literal(ScopeKind::Function, literal, span),
            ast::Kind::Struct(literal) => return self.literal(ScopeKind::Struct, literal, span),
            ast::Kind::Var(name, value) => {
                self.name_next(name, value.as_deref());
                let value = match value {
                    Some(value) => self.node(value),
                    None => self.leaf(Kind::Integer(0), span),
                };
                return self.declare(name, value, span);
            }
            ast::Kind::If(condition, then, otherwise) => self.conditional(condition, then, otherwise.as_deref()),
            ast::Kind::While(condition, body) => {
                let outer = self.outermost_loop;
                self.outermost_loop = outer.or(Some(first));
                let kind = Kind::While(self.node(condition), self.branch(|this| this.statement(body)).0);
                self.outermost_loop = outer;
                kind
            }
            ast::Kind::Block(statements) => Kind::Block(self.statements(statements)),
            &ast::Kind::Builtin(builtin) => Kind::Builtin(builtin),
            ast::Kind::Crossing(crossing, operands) => {
                Kind::Crossing(crossing.clone(), operands.iter().map(|operand| self.node(operand)).collect())
            }
        };
        self.push(kind, span, first)
    }

    pub fn statements(&mut self, nodes: &'ast [Node]) -> Vec<ExprId> {
        let statements: Vec<ExprId> = nodes.iter().map(|node| self.statement(node)).collect();
        let numbered = nodes.iter().map(|node| node.first_token).zip(statements.iter().copied());
        self.statements.extend(numbered.filter(|&(first, _)| first != Node::UNWRITTEN));
        statements
    }

    /// Numbers code that may not run, and returns the variables that only it makes certain.
    fn branch(&mut self, number: impl FnOnce(&mut Self) -> ExprId) -> (ExprId, Vec<VarId>) {
        let before = self.certain.len();
        let expr = number(self);
        let declared = self.certain.split_off(before);
        for &var in &declared {
            let end = self.now();
            self.program.vars[var].certain.last_mut().expect("it became certain in the branch").end = end;
        }
        (expr, declared)
    }

    fn conditional(&mut self, condition: &'ast Node, then: &'ast Node, otherwise: Option<&'ast Node>) -> Kind {
        let condition = self.node(condition);
        let (then, declared) = self.branch(|this| this.statement(then));
        let Some(otherwise) = otherwise else { return Kind::If(condition, then, None) };
        let (otherwise, also_declared) = self.branch(|this| this.statement(otherwise));
        let declared: HashSet<VarId> = declared.into_iter().collect();
        also_declared.into_iter().filter(|var| declared.contains(var)).for_each(|var| self.make_certain(var));
        Kind::If(condition, then, Some(otherwise))
    }

    fn make_certain(&mut self, var: VarId) {
        if self.program[var].certain_from() == NEVER {
            let now = self.now();
            self.program.vars[var].certain.push(now..NEVER);
            self.certain.push(var);
        }
    }

    fn new_var(&mut self, name: &Name, is_parameter: bool) -> VarId {
        let var = self.program.vars.push(Var {
            name: name.clone(),
            scope: self.scope,
            is_parameter,
            is_assigned: false,
            declarations: Vec::new(),
            certain: Vec::new(),
            possible_from: self.outermost_loop.unwrap_or(self.now()),
        });
        let scope = &mut self.program.scopes[self.scope];
        scope.vars.push(var);
        scope.names.insert(name.clone(), var);
        var
    }

    fn declare(&mut self, name: &Name, value: ExprId, span: Span) -> ExprId {
        if let Kind::Function(scope) | Kind::Struct(scope) = self.program[value].kind {
            self.program.scopes[scope].label.get_or_insert_with(|| name.clone());
        }
        let known = self.program[self.scope].names.get(name).copied();
        let var = known.unwrap_or_else(|| self.new_var(name, false));
        let declaration = self.push(Kind::Declare(var, value), span, self.program[value].first);
        self.program.vars[var].declarations.push(declaration);
        self.make_certain(var);
        declaration
    }

    fn open(&mut self, kind: ScopeKind, syntax: Option<&'ast ast::Literal>) {
        let scope = self.program.scopes.next_idx();
        self.scope = self.program.scopes.push(Scope {
            kind,
            parent: (kind != ScopeKind::Program).then_some(self.scope),
            frame: if kind == ScopeKind::Struct { self.program[self.scope].frame } else { scope },
            syntax,
            label: syntax.and_then(|literal| literal.name.clone()),
            parameters: Vec::new(),
            vars: Vec::new(),
            names: HashMap::new(),
            body: NEVER,
            literal: NEVER,
            earliest_call: ExprId::new(0),
        });
    }

    fn literal(&mut self, kind: ScopeKind, syntax: &'ast ast::Literal, span: Span) -> ExprId {
        let literal = self
            .scope_literal(kind, Some(syntax), &syntax.parameters, span, |this| this.scope_body(&syntax.body, span));
        syntax.name.as_ref().map_or(literal, |name| self.declare(name, literal, span))
    }

    pub fn scope_literal(
        &mut self,
        kind: ScopeKind,
        syntax: Option<&'ast ast::Literal>,
        parameters: &[Name],
        span: Span,
        statements: impl FnOnce(&mut Self) -> Vec<ExprId>,
    ) -> ExprId {
        let (first, outer) = (self.now(), (self.scope, self.outermost_loop.take(), std::mem::take(&mut self.certain)));
        self.open(kind, syntax);
        let scope = self.scope;
        for name in parameters {
            let parameter = self.new_var(name, true);
            self.make_certain(parameter);
            self.program.scopes[scope].parameters.push(parameter);
        }
        let statements = statements(self);
        self.program.scopes[scope].body = self.push(Kind::Block(statements), span, first);
        (self.scope, self.outermost_loop, self.certain) = outer;

        let kind = if kind == ScopeKind::Struct { Kind::Struct(scope) } else { Kind::Function(scope) };
        self.program.scopes[scope].literal = self.push(kind, span, first);
        self.program[scope].literal
    }
}

pub(super) fn unresolved(name: &Name) -> Lookup {
    Lookup { name: name.clone(), maybe: Vec::new(), sure: None }
}
