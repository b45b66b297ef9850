//! Functions whose code is written out, and bodies.

use std::collections::HashMap;

use pentoxide_runtime::air::internal::{Map, Val};

use super::Lowering;
use super::knowledge::{Knowledge, Prelude};
use crate::air::ast::{NodeId, Operand};
use crate::air::ir::{Body, BodyId, Expr, ExprKind, Known, Signature};

/// The keys that a call binds.
pub(super) struct Parameters<'a> {
    caller: Option<&'a str>,
    input: Option<&'a str>,
    is_constant: bool,
}

impl<'a> Lowering<'a> {
    pub(super) fn function(&mut self, description: Operand, node: NodeId) -> Option<ExprKind> {
        let syntax = self.syntax;
        let mut entries: HashMap<&str, Operand> = syntax.entries(description)?.into_iter().collect();
        let ([names, Operand::Data(body)], prelude) =
            (syntax.halves(entries.remove("code")?)?, entries.remove("prelude"))
        else {
            return None;
        };
        let name =
            |name: Operand| if syntax.value(name.node()).is_unit() { Some(None) } else { syntax.key(name).map(Some) };
        let ([caller, input], constant) = (syntax.halves(names)?.map(name), entries.remove("constant"));
        let constant = constant.map_or(Some(Val::UNIT), |constant| self.constant(constant))?;
        let is_constant = if constant.is_unit() { false } else { constant.as_bit()? };
        let parameters = Parameters { caller: caller?, input: input?, is_constant };
        if !entries.is_empty() || parameters.caller.is_some() && parameters.caller == parameters.input {
            return None;
        }

        let (name, is_free) = (self.name.take().unwrap_or("function").to_owned(), parameters.caller.is_none());
        let prelude = match prelude {
            Some(prelude) => self.lower(prelude),
            None => self.at(node, |_| ExprKind::Constant(Val::UNIT)),
        };
        let body = self.body(name, self.knowledge_of(&prelude), body, Some(parameters));
        Some(ExprKind::Function { body, prelude: Box::new(prelude), is_free })
    }

    fn knowledge_of(&self, prelude: &Expr) -> Prelude {
        let written = self.syntax.value(prelude.node).get::<Map>();
        let Some(written) = written else { return Prelude::Guessed };
        let mut known = vec![Known::Bound; written.len()];
        match &prelude.kind {
            ExprKind::Map(entries) => known = entries.iter().map(|(_, value)| value.known()).collect(),
            ExprKind::Fill(_, values) => values.iter().for_each(|(index, value)| known[*index] = value.known()),
            _ => {}
        }
        Prelude::Written(written.iter().filter_map(|(key, _)| key.as_key().map(str::to_owned)).zip(known).collect())
    }

    pub(super) fn body(
        &mut self,
        name: String,
        prelude: Prelude,
        node: NodeId,
        parameters: Option<Parameters>,
    ) -> BodyId {
        self.outer.push(std::mem::replace(&mut self.frame, Knowledge::new(prelude)));
        let signature = parameters.map(|Parameters { caller, input, is_constant }| {
            let [input, caller] = [input, caller].map(|key| key.map(|key| self.frame.bind(key, Known::Bound).slot));
            Signature { node, input, caller, is_constant }
        });
        self.frame.slots.iter_mut().for_each(|parameter| (parameter.is_written, parameter.is_read) = (false, true));
        let expr = self.code(node);
        let outer = self.outer.pop().expect("it was pushed above");
        let Knowledge { slots, expects, shows_context, size, .. } = std::mem::replace(&mut self.frame, outer);
        self.program.push(Body { name, slots, expr, signature, shows_context, expects, size })
    }
}
