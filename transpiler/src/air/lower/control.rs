//! The control functions, where their blocks are written out.

use pentoxide_runtime::air::internal::Kind;

use super::Lowering;
use crate::air::ast::{NodeId, Operand};
use crate::air::ir::{Builtin, Expr, ExprKind, Known, Statement};

impl Lowering<'_> {
    pub(super) fn block(&mut self, block: NodeId) -> Expr {
        let syntax = self.syntax;
        self.at(block, |this| {
            let (mut statements, mut first_exit, mut has_guard) = (Vec::new(), None, false);
            for node in syntax.children(block) {
                let (is_guarded, size) = (std::mem::take(&mut this.frame.is_in_doubt), this.frame.size);
                let tried = syntax.directive(node).map(|_| node);
                let expr = this.code(tried.map_or(node, |call| syntax.child(call, 1)));
                first_exit = first_exit.or(tried.map(|_| this.frame.mark()));
                has_guard |= is_guarded;
                statements.push(Statement { expr, tried, is_guarded, size: this.frame.size - size });
            }
            first_exit.into_iter().for_each(|mark| this.frame.blur(mark));
            if has_guard {
                this.frame.show_context(true);
            }
            ExprKind::Block(block, statements)
        })
    }

    /// `main`, or `main : default` where that is a block.
    fn with_default(&self, branches: Operand) -> Option<(Operand, Option<NodeId>)> {
        match self.syntax.halves(branches) {
            Some([main, default]) => Some((main, Some(self.syntax.block(default)?))),
            None => Some((branches, None)),
        }
    }

    /// Each of `blocks`, and `default` if there is one. Exactly one of them runs.
    fn alternatives(&mut self, blocks: &[NodeId], default: Option<NodeId>) -> (Vec<Expr>, Option<Box<Expr>>) {
        let block =
            |this: &mut Self, index: usize| blocks.get(index).copied().or(default).map(|block| this.block(block));
        let mut all = self.branches(blocks.len() + 1, block);
        let default = all.pop().flatten().map(Box::new);
        (all.into_iter().flatten().collect(), default)
    }

    pub(super) fn test(&mut self, input: Operand) -> Option<ExprKind> {
        let [condition, branches] = self.syntax.halves(input)?;
        let (then, otherwise) = self.with_default(branches)?;
        let (then, condition) = (self.syntax.block(then)?, self.boxed(condition));
        let (mut then, otherwise) = self.alternatives(&[then], otherwise);
        Some(ExprKind::Test { condition, then: Box::new(then.pop()?), otherwise })
    }

    pub(super) fn switch(&mut self, input: Operand) -> Option<ExprKind> {
        let (syntax, [key, branches]) = (self.syntax, self.syntax.halves(input)?);
        let (cases, default) = self.with_default(branches)?;
        let cases = syntax.entries(cases)?;
        let blocks: Vec<NodeId> = cases.iter().map(|&(_, block)| syntax.block(block)).collect::<Option<_>>()?;
        let key = self.boxed(key);
        let (blocks, default) = self.alternatives(&blocks, default);
        Some(ExprKind::Switch {
            key,
            cases: cases.iter().map(|&(key, _)| key.to_owned()).zip(blocks).collect(),
            default,
        })
    }

    pub(super) fn looping(&mut self, input: Operand, node: NodeId) -> Option<ExprKind> {
        let (syntax, [condition, body]) = (self.syntax, self.syntax.halves(input)?);
        let (condition, body) = (syntax.written(condition)?, syntax.block(body)?);
        Some(self.repeat(node, |this| ExprKind::Loop {
            condition: Box::new(this.written(condition)),
            body: Box::new(this.block(body)),
        }))
    }

    pub(super) fn iterate(&mut self, input: Operand, node: NodeId) -> Option<ExprKind> {
        let (syntax, [source, key, body]) = (self.syntax, self.syntax.thirds(input)?);
        let (key, body, source) = (syntax.key(key)?, syntax.block(body)?, self.boxed(source));
        Some(self.repeat(node, |this| ExprKind::Iterate {
            source,
            target: this.frame.bind(key, Known::Bound),
            body: Box::new(this.block(body)),
        }))
    }

    pub(super) fn with(&mut self, input: Operand) -> Option<ExprKind> {
        let (syntax, [items, body]) = (self.syntax, self.syntax.halves(input)?);
        let spares_library = syntax.value(items.node()).is(Kind::Map)
            && syntax.entries(items).into_iter().flatten().all(|(key, _)| Builtin::named(key).is_none());
        let (body, items) = (syntax.written(body)?, self.boxed(items));
        if !spares_library {
            self.frame.show_context(true);
        }
        Some(ExprKind::With { items, body: Box::new(self.written(body)) })
    }
}
