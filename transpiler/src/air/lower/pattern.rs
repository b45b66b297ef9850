//! `represent` and `match`, where their patterns are constant.

use pentoxide_runtime::air::internal::{Kind, Map, Val};

use super::{Lowering, MAX_DEPTH};
use crate::air::ast::{NodeId, Operand, Written};
use crate::air::ir::{Expr, ExprKind, Known, Pattern, Shape};

/// A pattern of more parts is matched at run time.
const MAX_PARTS: usize = 64;

fn is_small(pattern: &Val) -> bool {
    let mut parts = vec![pattern];
    for index in 0..MAX_PARTS {
        let Some(&part) = parts.get(index) else { return true };
        parts.extend(part.children().take(MAX_PARTS));
    }
    false
}

impl Lowering<'_> {
    fn shape(&mut self, pattern: &Val) -> Shape {
        let kind = pattern.kind();
        if let Some(key) = pattern.as_key() {
            return match key.strip_prefix('_') {
                Some(literal) => Shape::Equal(Val::key(literal)),
                None => Shape::Any((!key.is_empty()).then(|| self.frame.bind(key, Known::Bound))),
            };
        }
        let parts: Vec<Shape> = pattern.children().map(|part| self.shape(part)).collect();
        match pattern.get::<Map>() {
            Some(map) => {
                Shape::Map(map.iter().filter_map(|(key, _)| key.as_key().map(str::to_owned)).zip(parts).collect())
            }
            None if kind == Kind::List => Shape::List(parts),
            None if kind.arity() > 0 => Shape::Node(kind, parts),
            None => Shape::Equal(pattern.clone()),
        }
    }

    pub(super) fn represent(&mut self, input: Operand) -> Option<ExprKind> {
        let [pattern, subject] = self.syntax.halves(input)?;
        let (pattern, subject) = (self.constant(pattern).filter(is_small)?, self.boxed(subject));
        Some(ExprKind::Represent { subject, pattern: self.shape(&pattern) })
    }

    pub(super) fn matching(&mut self, input: Operand) -> Option<ExprKind> {
        let (syntax, [subject, arms]) = (self.syntax, self.syntax.halves(input)?);
        let arm = |arm: Operand| {
            syntax.halves(arm).and_then(|[pattern, block]| syntax.written(pattern).zip(syntax.block(block)))
        };
        let arms: Vec<(Written, NodeId)> =
            syntax.parts(arms, Kind::List)?.into_iter().map(arm).collect::<Option<_>>()?;
        if self.depth + arms.len() > MAX_DEPTH {
            return None;
        }
        let (subject, mark) = (self.boxed(subject), self.frame.mark());

        // The patterns are evaluated up to the one that matches.
        let (mut patterns, mut blocks): (Vec<Option<Result<Val, Expr>>>, Vec<NodeId>) = (Vec::new(), Vec::new());
        for (pattern, block) in arms {
            let constant = if let Written::Node(node) = pattern { self.constant(syntax.operand(node)) } else { None };
            patterns.push(Some(constant.filter(is_small).ok_or_else(|| {
                let computed = self.written(pattern);
                self.frame.show_context(true);
                computed
            })));
            blocks.push(block);
        }
        self.frame.blur(mark);
        let arms = self.branches(blocks.len() + 1, |this, index| {
            let pattern = patterns.get_mut(index)?.take()?;
            Some((
                pattern.map_or_else(Pattern::Computed, |value| Pattern::Written(this.shape(&value))),
                this.block(blocks[index]),
            ))
        });
        Some(ExprKind::Match { subject, arms: arms.into_iter().flatten().collect() })
    }
}
