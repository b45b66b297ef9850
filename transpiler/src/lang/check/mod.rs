//! Gives everything its type, and reports the faults of the numbers that are known.
//!
//! ```text
//! let a = read | u4; let b = a + 1;      `1` becomes a `u4`, as `b` is; `a + 16` would not fit
//! ```

mod constant;
mod convert;
mod expression;
mod fold;
mod function;
mod item;

use std::collections::HashMap;

pub(super) use function::FUNCTIONS;

use super::ast::{self, Name, Node, Overflow, StatementKind};
use super::ir::{Expr, Known, Program, Statement, VarId, Variable};
use super::parse;
use super::ty::{Captured, Type};
use crate::diagnostic::{Diagnostic, did_you_mean, excerpt};
use crate::language::{Function, Job};
use crate::source::Span;

pub(super) fn check(job: &mut Job, statements: &[ast::Statement]) -> Program {
    let mut checker = Checker {
        job,
        program: Program::default(),
        scope: HashMap::new(),
        functions: HashMap::new(),
        overflow: Overflow::Warn,
    };
    for (index, capture) in checker.job.options.captures.iter().enumerate() {
        match parse::capture(capture.ty.as_deref()) {
            Ok(Captured::Value(ty)) => {
                let variable = checker.declare(&capture.name(), ty.clone(), None);
                checker.program.captures.push((Captured::Value(ty), Some(variable)));
            }
            Ok(function) => {
                checker.functions.insert(capture.name(), index);
                checker.program.captures.push((function, None));
            }
            Err(message) => {
                checker.job.diagnostics.report(Diagnostic::error(None, message));
                return checker.program;
            }
        }
    }
    statements.iter().for_each(|statement| checker.statement(statement));
    checker.program.retained = checker.scope.values().flatten().copied().collect();
    checker.program.retained.sort();
    if let Some(function) = &checker.job.options.function {
        checker.end_function(function, statements);
    }
    checker.program
}

struct Checker<'a, 'job> {
    job: &'a mut Job<'job>,
    program: Program,
    /// `None` for a name whose `let` was wrong, so that its uses cause no more errors.
    scope: HashMap<String, Option<VarId>>,
    /// The index of each captured function.
    functions: HashMap<String, usize>,
    overflow: Overflow,
}

/// The user has been told what is wrong.
struct Reported;

type Outcome<T> = Result<T, Reported>;

/// An expression that may still be waiting for a type.
enum Checked<'n> {
    /// With whether it has a float literal.
    Constant(&'n Node, bool),
    Tuple(Vec<Checked<'n>>, Span),
    Typed(Expr),
}

impl Checker<'_, '_> {
    fn report(&mut self, error: Diagnostic) -> Reported {
        self.job.diagnostics.report(error);
        Reported
    }

    fn error(&mut self, span: Span, message: impl Into<String>) -> Reported {
        self.report(Diagnostic::error(span, message))
    }

    /// Reports that a known result does not fit, as the hints say.
    fn overflowed(&mut self, span: Span, message: String) {
        let help = "`//! allow(overflow)` after the statement lets it wrap in silence";
        match self.overflow {
            Overflow::Allow => {}
            Overflow::Warn => self.job.diagnostics.report(Diagnostic::warning(span, message).help(help)),
            Overflow::Deny => self.job.diagnostics.report(Diagnostic::error(span, message)),
        }
    }

    fn declare(&mut self, name: &str, ty: Type, known: Option<Known>) -> VarId {
        let variable = self.program.variables.push(Variable { name: name.to_owned(), ty, known });
        if name != "_" && name != "$" {
            self.scope.insert(name.to_owned(), Some(variable));
        }
        variable
    }

    fn look_up(&mut self, name: &str, span: Span) -> Outcome<(VarId, Option<Known>)> {
        if let Some(found) = self.scope.get(name) {
            let variable = found.ok_or(Reported)?;
            self.program.mentions.push((span, variable));
            return Ok((variable, self.program.variables[variable].known.clone()));
        } else if name == "_" || name == "$" {
            return Err(self.error(span, format!("`{name}` keeps no value, so it cannot be read")));
        }
        let help = (!self.job.diagnostics.is_flooded())
            .then(|| did_you_mean(name, self.scope.keys().map(String::as_str)))
            .flatten();
        let help = help.or_else(|| self.job.capture_hint(span, &format!("{name}: u32")));
        Err(self.report(Diagnostic::error(span, format!("cannot find `{}`", excerpt(name))).maybe_help(help)))
    }

    fn statement(&mut self, statement: &ast::Statement) {
        self.overflow = statement.overflow;
        let (targets, value) = match &statement.kind {
            StatementKind::Empty => (Vec::new(), None),
            StatementKind::Expression(node) => {
                (Vec::new(), self.check(node).and_then(|checked| self.settle(checked)).ok())
            }
            StatementKind::Result(node) => self.result(node),
            StatementKind::Let(names, ty, node) => self.binding(names, ty.as_ref(), node),
            StatementKind::Assign(name, node) if !name.is_retained() => {
                self.binding(std::slice::from_ref(name), None, node)
            }
            StatementKind::Assign(name, node) => {
                let Ok((variable, _)) = self.look_up(&name.text, name.span) else { return };
                self.binding(std::slice::from_ref(name), Some(&self.program.variables[variable].ty.clone()), node)
            }
        };
        self.job.statements.extend(value.is_some().then_some(statement.start));
        self.program.statements.push(Statement {
            start: statement.start,
            comments: statement.comments.clone(),
            targets,
            value,
        });
    }

    fn result(&mut self, node: &Node) -> (Vec<VarId>, Option<Expr>) {
        let written = self.job.options.function.as_ref().and_then(|function| function.result.as_deref());
        let Ok(Captured::Value(ty)) = parse::capture(written) else {
            let error = Diagnostic::error(node.span, "this function has no type for its result");
            self.report(error.help("declare one, as in `-> u12`, or end this with `;`"));
            return (Vec::new(), None);
        };
        let (targets, value) = self.binding(&[Name { text: "result".to_owned(), span: node.span }], Some(&ty), node);
        self.program.result = targets.first().copied();
        (targets, value)
    }

    fn end_function(&mut self, function: &Function, statements: &[ast::Statement]) {
        let end = self.job.sources[self.job.main].text.len();
        let end = self.job.sources[self.job.main].span(end.saturating_sub(1)..end);
        if function.result.is_some()
            && !statements.iter().any(|statement| matches!(statement.kind, StatementKind::Result(_)))
        {
            self.report(
                Diagnostic::error(end, "this function gives no result")
                    .help("end it with an expression that has no `;`"),
            );
        }
        if let Some(ty) = self.program.first_to_need(Type::needs_runtime).filter(|_| function.is_const) {
            let error =
                Diagnostic::error(end, format!("this function cannot be `const`, since it uses {}", ty.described()));
            self.report(
                error.help("a `const fn` has integers of up to 128 bits, and mixed tuples of up to 12 elements"),
            );
        }
        item::check(self.job, &self.program);
    }

    fn binding(&mut self, names: &[Name], ty: Option<&Type>, node: &Node) -> (Vec<VarId>, Option<Expr>) {
        let value = self.check(node).and_then(|checked| match ty {
            Some(ty) => self.convert(checked, ty),
            None => self.require_type(checked),
        });
        let (ty, known) =
            value.as_ref().map_or((ty.cloned(), None), |value| (Some(value.ty.clone()), value.known.clone()));
        let targets = match (names, ty) {
            ([name], Some(ty)) => vec![self.declare(&name.text, ty, known)],
            (_, Some(ty)) if ty.length() == Some(names.len()) => {
                let element = |(index, name): (usize, &Name)| {
                    self.declare(
                        &name.text,
                        ty.element(index).clone(),
                        known.as_ref().and_then(|known| known.element(index)),
                    )
                };
                names.iter().enumerate().map(element).collect()
            }
            (_, ty) => {
                if let Some(ty) = ty {
                    self.error(
                        names[0].span.to(names[names.len() - 1].span),
                        format!("{} names cannot take {} apart", names.len(), ty.described()),
                    );
                }
                self.scope.extend(names.iter().filter(|name| name.is_retained()).map(|name| (name.text.clone(), None)));
                Vec::new()
            }
        };
        self.program.mentions.extend(names.iter().zip(&targets).map(|(name, &target)| (name.span, target)));
        (targets, value.ok())
    }
}
