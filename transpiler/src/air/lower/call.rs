//! Calls, and the contexts that they are given.

use pentoxide_runtime::air::internal::Kind;

use super::Lowering;
use crate::air::ast::{NodeId, Operand};
use crate::air::ir::{Builtin, Context, Expr, ExprKind, Known, Place, Root};

const WHICH: &str = ".context.which";
/// The rest of a longer chain of `which` is followed at run time.
const MAX_PATH: usize = 32;

impl<'a> Lowering<'a> {
    pub(super) fn call(&mut self, node: NodeId) -> ExprKind {
        let (function, input) =
            (self.code(self.syntax.child(node, 0)), self.syntax.operand(self.syntax.child(node, 1)));
        let builtin = if let Known::Builtin(builtin) = function.known() { Some(builtin) } else { None };
        if let Some(builtin) = builtin {
            if let Some(special) = self.special(builtin, input, node) {
                return special;
            }
            if let Some(arguments) = (!builtin.takes_context()).then(|| self.arguments(builtin, input)).flatten() {
                return ExprKind::Library { builtin, place: None, arguments };
            }
        }
        let (is_free, input) = (function.known().is_free(), self.boxed(input));
        if !is_free {
            self.frame.show_context(builtin.is_none_or(Builtin::writes_context));
        }
        ExprKind::Call {
            function: Box::new(function),
            input,
            context: if is_free { Context::Unused } else { Context::Own },
        }
    }

    /// The input of `builtin`, or its halves, if they are written out.
    fn arguments(&mut self, builtin: Builtin, input: Operand) -> Option<Vec<Expr>> {
        match builtin.takes_pair {
            true => self.syntax.halves(input).map(|halves| halves.map(|half| self.lower(half)).into()),
            false => Some(vec![self.lower(input)]),
        }
    }

    /// A call that is compiled to more than a call. Each looks at the whole shape of `input` before it walks any.
    fn special(&mut self, builtin: Builtin, input: Operand, node: NodeId) -> Option<ExprKind> {
        let syntax = self.syntax;
        match builtin.key {
            ".config.import" => syntax.key(input).and_then(Builtin::named).map(ExprKind::Builtin),
            ".context.get" => syntax.key(input).map(|key| self.read(key)),
            ".map.move" => syntax.key(input).map(|key| ExprKind::Move(self.frame.unbind(key))),
            ".context.set" => {
                let [key, value] = syntax.halves(input)?;
                let (key, value) = syntax.key(key).map(|key| (key, self.named(key, value)))?;
                Some(ExprKind::Set(self.frame.bind(key, value.known()), Box::new(value)))
            }
            ".config.export" => {
                let [key, value] = syntax.halves(input)?;
                let name = syntax.key(key)?.rsplit('.').next()?;
                Some(ExprKind::Library {
                    builtin,
                    place: None,
                    arguments: vec![self.lower(key), self.named(name, value)],
                })
            }
            WHICH => {
                let [key, function, input] = syntax.thirds(input)?;
                let (key, function) = (syntax.key(key)?, self.lower(function));
                Some(
                    self.call_at(function, input, Vec::new(), |this, changes| {
                        Root::Slot(this.frame.access(key, changes))
                    }),
                )
            }
            ".link.which" => {
                let [link, function, input] = syntax.thirds(input)?;
                let (link, function) = (self.lower(link), self.lower(function));
                if let Known::Builtin(first) = function.known() {
                    return Some(self.call_at(function, input, Vec::new(), |_, _| Root::Link(Box::new(link), first)));
                }
                let mut call = self.at(node, |this| ExprKind::Node(Kind::Pair, vec![function, this.lower(input)]));
                call.writes = true;
                Some(ExprKind::Library { builtin, place: None, arguments: vec![link, call] })
            }
            ".context.represent" => self.represent(input),
            ".function.make" => self.function(input, node),
            ".config.with" => self.with(input),
            ".control.do" => syntax.block(input).map(|block| self.block(block).kind),
            ".control.test" => self.test(input),
            ".control.switch" => self.switch(input),
            ".control.match" => self.matching(input),
            ".control.loop" => self.looping(input, node),
            ".control.iterate" => self.iterate(input, node),
            _ => None,
        }
    }

    /// A call whose context is at the end of `path`. The root is reached last, and is told whether it may change.
    fn call_at(
        &mut self,
        function: Expr,
        input: Operand,
        mut path: Vec<Expr>,
        root: impl FnOnce(&mut Self, bool) -> Root,
    ) -> ExprKind {
        if let Known::Builtin(builtin) = function.known() {
            if let Some([key, function, input]) =
                self.syntax.thirds(input).filter(|_| builtin.key == WHICH && path.len() < MAX_PATH)
            {
                path.push(self.lower(key));
                let function = self.lower(function);
                return self.call_at(function, input, path, root);
            }
            if let Some(arguments) = builtin.takes_context().then(|| self.arguments(builtin, input)).flatten() {
                let place = Place { root: root(self, builtin.writes_context()), path };
                return ExprKind::Library { builtin, place: Some(place), arguments };
            }
        }
        let input = self.boxed(input);
        ExprKind::Call {
            function: Box::new(function),
            input,
            context: Context::Place(Place { root: root(self, true), path }),
        }
    }
}
