//! Follows values from the operations that give them, through locals and results.

use std::collections::HashMap;

use crate::pagan::layout::Cell;
use crate::pagan::plan::{Custody, FunctionId, LocalId, Node, Op, Plan};
use crate::pagan::represent::Repr;

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) enum Holder {
    Result(FunctionId),
    Local(FunctionId, LocalId),
}

impl Holder {
    /// The one that `node`, in `function`, takes its value from.
    pub fn of(function: FunctionId, node: &Node) -> Option<Holder> {
        match node.op {
            Op::Call(callee, _) => Some(Holder::Result(callee)),
            Op::Local(local) => Some(Holder::Local(function, local)),
            _ => None,
        }
    }

    pub fn set(self, plan: &mut Plan, custody: Custody) {
        match self {
            Holder::Result(function) => plan.functions[function].result = custody,
            Holder::Local(function, local) => plan.functions[function].locals[local].custody = custody,
        }
    }
}

/// Some holders, each with those that it takes values from.
pub(super) struct Supply(HashMap<Holder, Vec<Holder>>);

impl Supply {
    /// Those whose repr `can_be` held so, and whose values all start at an operation that `suits`, unless they are `barred`.
    pub fn find(
        plan: &Plan,
        can_be: impl Fn(Repr) -> bool,
        suits: impl Fn(&Node) -> bool,
        mut barred: Vec<Holder>,
    ) -> Supply {
        let mut sources: HashMap<Holder, Vec<Holder>> = HashMap::new();
        for (id, function) in plan.functions.iter_enumerated() {
            let mut values = Vec::from_iter(can_be(function.body.repr).then_some((Holder::Result(id), &function.body)));
            let is_open =
                |local: LocalId| function.locals[local].cell == Cell::Fixed && can_be(function.locals[local].repr);
            function.body.visit(&mut |node| match &node.op {
                &Op::Assign(local) if is_open(local) => values.push((Holder::Local(id, local), &node.operands[0])),
                op => barred.extend(op.assigned().iter().map(|&local| Holder::Local(id, local))),
            });
            barred.extend(function.parameters.iter().map(|&parameter| Holder::Local(id, parameter)));
            while let Some((holder, value)) = values.pop() {
                let source = Holder::of(id, value);
                sources.entry(holder).or_default().extend(source);
                values.extend(value.operands[value.ends()].iter().map(|end| (holder, end)));
                barred.extend(
                    (source.is_none() && value.ends().is_empty() && !value.stops() && !suits(value)).then_some(holder),
                );
            }
        }
        let mut takers: HashMap<Holder, Vec<Holder>> = HashMap::new();
        for (&holder, own) in &sources {
            own.iter().for_each(|&source| takers.entry(source).or_default().push(holder));
        }
        barred.extend(takers.keys().filter(|source| !sources.contains_key(source)));
        while let Some(holder) = barred.pop() {
            sources.remove(&holder);
            barred.extend(takers.remove(&holder).into_iter().flatten());
        }
        Supply(sources)
    }

    pub fn all(self) -> impl Iterator<Item = Holder> {
        self.0.into_keys()
    }

    /// Those that are `wanted`, and those that supply them.
    pub fn leading_to(mut self, mut wanted: Vec<Holder>) -> Vec<Holder> {
        let mut found = Vec::new();
        while let Some(holder) = wanted.pop() {
            if let Some(sources) = self.0.remove(&holder) {
                found.push(holder);
                wanted.extend(sources);
            }
        }
        found
    }
}
