//! Puts a temporary's value where it is used, if that is once, in the next statement, and changes no order.
//!
//! ```text
//! t1 = f(a); b = g(t1);    →    b = g(f(a));
//! ```

use index_vec::IndexVec;

use super::Layout;
use super::uses::{Use, in_statement, in_value};
use crate::air::ir::{Argument, Block, Expr, Function, Place, Step, Stmt, Value, Var, VarId};
use crate::air::ty::{ANY, Ty};

/// `rustc` is slow on deep expressions, and so is a reader.
const MAX_USES: usize = 12;

struct Nester<'a> {
    layout: &'a Layout<'a>,
    vars: &'a IndexVec<VarId, Var>,
    mentions: IndexVec<VarId, usize>,
}

pub(super) fn nest(function: &mut Function, layout: &Layout) {
    fn count(block: &mut Block, mentions: &mut IndexVec<VarId, usize>) {
        for stmt in block {
            in_statement(stmt, &mut |place, _| mentions[place.var] += 1);
            stmt.blocks_mut().into_iter().for_each(|inner| count(inner, mentions));
        }
    }
    let mut mentions = function.vars.iter().map(|_| 0).collect();
    count(&mut function.body, &mut mentions);
    Nester { layout, vars: &function.vars, mentions }.block(&mut function.body);
}

/// Looks for the one read of a temporary, in the order of evaluation.
struct Search<'a> {
    layout: &'a Layout<'a>,
    var: VarId,
    value: Option<Value>,
    is_pure: bool,
    /// Whether something has happened that the value must not be moved past.
    is_blocked: bool,
}

impl Nester<'_> {
    fn block(&self, block: &mut Block) {
        let mut nested = Block::with_capacity(block.len());
        for mut stmt in std::mem::take(block) {
            stmt.blocks_mut().into_iter().for_each(|inner| self.block(inner));
            while nested.last_mut().is_some_and(|previous| self.absorb(previous, &mut stmt)) {
                nested.pop();
            }
            nested.push(stmt);
        }
        *block = nested;
    }

    fn absorb(&self, previous: &mut Stmt, stmt: &mut Stmt) -> bool {
        let Stmt::Assign(Place { var, steps }, value) = previous else { return false };
        if !steps.is_empty()
            || self.vars[*var].name.is_some()
            || self.mentions[*var] != 2
            || self.layout.is_empty(value.ty)
        {
            return false;
        }
        let (mut ours, mut theirs, mut is_linked) = (Vec::new(), Vec::new(), false);
        in_value(value, Use::Copied, &mut |place, how| {
            ours.push((place.var, how));
            is_linked |= place.is_linked();
        });
        // Rust evaluates the right side of a plain assignment before it touches the left.
        let target =
            if let Stmt::Assign(place, _) = stmt { place.is_plain().then(|| std::ptr::from_ref(place)) } else { None };
        in_statement(stmt, &mut |place, how| theirs.extend((target != Some(place)).then_some((place.var, how))));
        let is_exclusive = |how: Use| matches!(how, Use::Moved | Use::Changed);
        let is_copy = |var: VarId| self.layout.is_copy(self.vars[var].ty);
        let clashes = |&(var, a): &(VarId, Use)| {
            let clash = |how: Use| how == Use::Changed || is_exclusive(how) && !is_copy(var);
            theirs.iter().any(|&(other, b)| other == var && (clash(a) || clash(b)))
        };
        let is_alone = theirs.len() == 1;
        if is_linked
            || !is_alone && ours.iter().any(|&(_, how)| how == Use::Changed)
            || ours.iter().any(clashes)
            || ours.len() + theirs.len() > MAX_USES
            || depth(value) > MAX_USES
        {
            return false;
        }
        let mut search = Search {
            layout: self.layout,
            var: *var,
            is_pure: value.is_pure(),
            value: Some(value.clone()),
            is_blocked: false,
        };
        match stmt {
            Stmt::Assign(place, value) if !self.layout.is_empty(value.ty) => {
                search.value(value);
                search.place(place);
            }
            Stmt::Eval(value)
            | Stmt::Return(value)
            | Stmt::Stop(value)
            | Stmt::Match(value, _)
            | Stmt::Loop(_, Some((_, value)), _) => search.value(value),
            _ => {}
        }
        search.value.is_none()
    }
}

fn depth(value: &Value) -> usize {
    let of_argument = |argument: &Argument| {
        if let Argument::Owned(value) | Argument::Shared(value) = argument { depth(value) } else { 0 }
    };
    match &value.expr {
        Expr::Op(op) => 1 + op.arguments.iter().map(of_argument).max().unwrap_or(0),
        Expr::Convert(inner, _) => depth(inner),
        _ => 0,
    }
}

impl Search<'_> {
    fn value(&mut self, value: &mut Value) {
        let is_scalar = |ty| self.layout.types.parts(ty).is_none() && !matches!(self.layout.types[ty], Ty::Union(_));
        match &mut value.expr {
            Expr::Read(place) | Expr::Move(place) if place.var == self.var && place.steps.is_empty() => {
                if let Some(own) = self.value.take_if(|_| self.is_pure || !self.is_blocked) {
                    // A dynamic value may be read as a wider type than it was made.
                    *value = if matches!(own.expr, Expr::Op(_)) { Value { ty: value.ty, ..own } } else { own };
                }
            }
            Expr::Read(place) | Expr::Move(place) => self.place(place),
            Expr::Make(parts) => parts.iter_mut().for_each(|part| self.value(part)),
            // The conversion of a record may leave a part out.
            Expr::Convert(inner, _)
                if is_scalar(inner.ty)
                    || value.ty == ANY && !matches!(self.layout.types[inner.ty], Ty::Record(..) | Ty::Function(..)) =>
            {
                self.value(inner)
            }
            Expr::Convert(inner, _) => self.is_blocked |= !inner.is_pure(),
            Expr::Op(op) => {
                self.arguments(&mut op.arguments);
                self.is_blocked |= !op.is_pure;
            }
            Expr::Static => {}
        }
    }

    fn arguments(&mut self, arguments: &mut [Argument]) {
        for argument in arguments {
            match argument {
                Argument::Owned(value) | Argument::Shared(value) => self.value(value),
                Argument::Exclusive(place) => self.place(place),
                Argument::Array(inner) => self.arguments(inner),
                _ => {}
            }
        }
    }

    fn place(&mut self, place: &mut Place) {
        for step in &mut place.steps {
            if let Step::At(key, _) = step {
                self.value(key);
            }
            self.is_blocked |= !matches!(step, Step::Part(..));
        }
    }
}
