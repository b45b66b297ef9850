//! Which power of π each cell is expected to hold, and which array literals a program can look inside.
//!
//! A computed index can reach any cell, so an expected power is never relied on: it chooses the quick form.

use std::collections::HashMap;

use index_vec::{IndexVec, index_vec};

use super::ast::Operator;
use super::ir::{ArrayId, Cell, Expr, FieldId, Kind, Program, SlotId};

/// From the least that is known to be stored, to the most.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Power {
    /// No number.
    None,
    /// Only 0, which fits any power.
    Zero,
    Of(i8),
    Any,
}

/// Cells that are not told apart.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Class {
    Slot(SlotId),
    Field(FieldId),
    Global,
    /// Of the array in this slot, or of any.
    Element(Option<SlotId>),
}

pub(super) struct Facts {
    powers: HashMap<Class, Power>,
    /// What a cell holds for which nothing else is known.
    default: Power,
    /// Whether the array may be indexed, or written to.
    pub is_opened: IndexVec<ArrayId, bool>,
}

/// After this many rounds, a power that still changes is given up on.
const PATIENCE: usize = 20;

pub(super) fn infer(program: &Program) -> Facts {
    let mut stores: Vec<(Class, &Expr)> = Vec::new();
    program.arrays.iter().flatten().for_each(|element| {
        element.walk(&mut |expr| {
            if let Kind::Assign(target, value) = &expr.kind {
                stores.extend(class(target).map(|class| (class, &**value)));
            }
        });
    });
    let mut facts = Facts { powers: HashMap::new(), default: Power::None, is_opened: opened(program, &stores) };
    // A cell that only builds on itself, or on cells that are never set, starts from the 1 that they hold.
    for default in [Power::None, Power::Of(1)] {
        facts.default = default;
        for _ in 0..PATIENCE {
            if stores.iter().filter(|&&(class, value)| facts.absorb(class, value)).count() == 0 {
                break;
            }
        }
    }
    facts
}

fn class(expr: &Expr) -> Option<Class> {
    let Kind::Read(cell) = &expr.kind else { return None };
    Some(match *cell {
        Cell::Slot(slot) => Class::Slot(slot),
        Cell::Field(_, field) => Class::Field(field),
        Cell::Global(_) => Class::Global,
        Cell::Element(ref array, _) => {
            Class::Element(if let Kind::Read(Cell::Slot(slot)) = array.kind { Some(slot) } else { None })
        }
    })
}

impl Power {
    pub fn join(self, other: Power) -> Power {
        match (self, other) {
            (Power::None, power) | (power, Power::None) | (Power::Zero, power) | (power, Power::Zero) => power,
            _ if self == other => self,
            _ => Power::Any,
        }
    }

    /// Whether terms of this `power` are expected.
    pub fn allows(self, power: i8) -> bool {
        self.join(Power::Of(power)) == Power::Of(power)
    }

    /// The power of what `operator` gives.
    pub fn apply(operator: Operator, left: Power, right: Power) -> Power {
        match (operator, left, right) {
            _ if operator.gives_truth() => Power::Of(1),
            (_, Power::None, _) | (_, _, Power::None) => Power::None,
            (Operator::Multiply, Power::Of(a), Power::Of(b)) => a.checked_add(b).map_or(Power::Any, Power::of),
            (Operator::Divide, Power::Of(a), Power::Of(b)) => a.checked_sub(b).map_or(Power::Any, Power::of),
            (Operator::Multiply | Operator::Divide, Power::Zero, _)
            | (Operator::Multiply | Operator::Divide, _, Power::Zero) => Power::Zero,
            _ => left.join(right),
        }
    }

    fn of(power: i8) -> Power {
        if power == i8::MIN { Power::Any } else { Power::Of(power) }
    }
}

impl Facts {
    /// Returns whether that was news.
    fn absorb(&mut self, class: Class, value: &Expr) -> bool {
        let power = self.power(value);
        let wider = matches!(class, Class::Element(Some(_))).then_some(Class::Element(None));
        let news = [class].into_iter().chain(wider).filter(|&class| {
            let before = self.powers.get(&class).copied().unwrap_or(Power::None);
            let after = before.join(power);
            after != before && self.powers.insert(class, after) != Some(after)
        });
        news.count() > 0
    }

    /// An array that a slot only receives whole holds what any array may.
    fn held(&self, class: Class) -> Option<Power> {
        let wider = matches!(class, Class::Element(_)).then_some(Class::Element(None));
        self.powers.get(&class).or_else(|| self.powers.get(&wider?)).copied()
    }

    pub fn power(&self, expr: &Expr) -> Power {
        match &expr.kind {
            Kind::Constant(constant) if constant.number.is_zero() => Power::Zero,
            Kind::Constant(constant) => constant.term().map_or(Power::Any, |(_, power)| Power::Of(power)),
            Kind::Array(_) | Kind::Assign(..) => Power::None,
            Kind::Read(_) => class(expr).and_then(|class| self.held(class)).unwrap_or(self.default),
            Kind::Not(_) => Power::Of(1),
            Kind::Binary(operator, ..) if operator.gives_truth() => Power::Of(1),
            Kind::Binary(operator, left, right) => Power::apply(*operator, self.power(left), self.power(right)),
        }
    }
}

/// Follows each array that is indexed back to the literals that it can be.
fn opened(program: &Program, stores: &[(Class, &Expr)]) -> IndexVec<ArrayId, bool> {
    let mut pending: Vec<&Expr> = Vec::new();
    program.arrays.iter().flatten().for_each(|element| {
        element.walk(&mut |expr| {
            if let Kind::Read(Cell::Field(array, ..) | Cell::Element(array, _)) = &expr.kind {
                pending.push(array);
            }
        });
    });
    let mut stored: HashMap<Class, Vec<&Expr>> = HashMap::new();
    for &(class, value) in stores {
        stored
            .entry(if let Class::Field(_) | Class::Element(_) = class { Class::Element(None) } else { class })
            .or_default()
            .push(value);
    }
    let mut is_opened = index_vec![false; program.arrays.len()];
    while let Some(expr) = pending.pop() {
        match (&expr.kind, class(expr)) {
            // Its elements can be read, and are run one by one once it is written to.
            (&Kind::Array(array), _) if !std::mem::replace(&mut is_opened[array], true) => {
                pending.extend(&program.arrays[array])
            }
            (_, Some(Class::Global)) => pending.extend(stored.drain().flat_map(|(_, values)| values)),
            (_, Some(slot @ Class::Slot(_))) => {
                pending.extend([slot, Class::Global].iter().filter_map(|class| stored.remove(class)).flatten())
            }
            (_, Some(_)) => pending.extend(stored.remove(&Class::Element(None)).into_iter().flatten()),
            _ => {}
        }
    }
    is_opened
}
