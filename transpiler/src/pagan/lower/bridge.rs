//! The crossings of a bridge's glue, and the reading of what a host has lent.

use super::Lowerer;
use crate::interface::{Interface, Ty, plain};
use crate::pagan::bridge::crossing::{Crossing, Path, Root, Step};
use crate::pagan::ir::{self, ExprId};
use crate::pagan::layout::GLOBALS;
use crate::pagan::plan::{Effects, Node, Op, routine};
use crate::pagan::represent::{CHAR, INTEGER, Kind, LentId, Repr, TEXT};
use crate::pagan::syntax::ast::Name;

fn repr_of(scalar: &Ty) -> Repr {
    match scalar {
        Ty::Bool => Repr::Bool,
        Ty::Char => CHAR,
        Ty::Str | Ty::String => TEXT,
        Ty::Value => Repr::Value,
        _ => INTEGER,
    }
}

/// A lent string that is compared with another needs no copy.
pub(super) fn compared_in_place(left: &Node, right: &Node) -> Option<Node> {
    let Op::Crossing(crossing) = &left.op else { return None };
    let Crossing::Give(path, _) = &**crossing else { return None };
    let is_simple = left.repr == TEXT && right.repr == TEXT && right.effects == Effects::NONE && right.op != Op::Block;
    let operands = || left.operands.iter().chain([right]).cloned().collect();
    is_simple.then(|| Node::new(Op::Crossing(Crossing::Spells(path.clone()).into()), operands(), Repr::Bool))
}

impl<'a> Lowerer<'a> {
    fn interface(&self) -> &'a Interface {
        self.interface.expect("only a bridge has glue")
    }

    /// With the place of `expr`, which comes after the operands of the path.
    fn cross(
        &mut self,
        expr: ExprId,
        crossing: Crossing,
        mut operands: Vec<Node>,
        last: Option<Node>,
        repr: Repr,
    ) -> Node {
        operands.extend([self.at(expr)].into_iter().chain(last));
        Node::new(Op::Crossing(crossing.into()), operands, repr)
    }

    fn lent(&self, expr: ExprId) -> Option<Repr> {
        Some(self.repr_of(expr)).filter(|repr| matches!(repr.kind(), Some(Kind::Lent(_))))
    }

    pub(super) fn crossing(&mut self, expr: ExprId, crossing: &Crossing, operands: &[ExprId], want: Repr) -> Node {
        let (repr, last) = match (crossing, operands) {
            (Crossing::Expect(..), &[value]) => return self.loosely(value, want),
            (Crossing::Lend(..), &[.., copy]) if self.lent(expr).is_none() => return self.loosely(copy, want),
            (Crossing::IfCopied, &[variable, _]) if self.lent(variable).is_some() => return Node::nothing(),
            (Crossing::IfCopied, &[_, then]) => return self.lower(then, Repr::Unit),
            (Crossing::Export(_), _) => return Node::nothing(),
            (Crossing::Lend(..), _) => (self.repr_of(expr), None),
            (Crossing::Give(_, ty), _) => (repr_of(ty), None),
            (Crossing::Length(_), _) => (INTEGER, None),
            (Crossing::IsSome(_), _) => (Repr::Bool, None),
            (Crossing::Take(_, ty), &[.., value]) => {
                let value = self.value(value);
                (Repr::Unit, Some(if *ty == Ty::Value { self.cast(value, Repr::Value) } else { self.stand_in(value) }))
            }
            _ => (Repr::Unit, None),
        };
        let has_last = matches!(crossing, Crossing::Lend(..) | Crossing::Take(..));
        let indices = operands[..operands.len() - usize::from(has_last)]
            .iter()
            .map(|&index| self.lower(index, INTEGER))
            .collect();
        let flush = (matches!(crossing, Crossing::Call(_)) && self.prints).then(|| routine::FLUSH.call([], Repr::Unit));
        Node::sequence(flush.into_iter().chain([self.cross(expr, crossing.clone(), indices, last, repr)]))
    }

    /// What the top level gives a bridge to keep.
    pub(super) fn state(&mut self) -> Node {
        self.frame.objects.get(&GLOBALS).map_or_else(Node::nothing, |&globals| self.frame.function.read(globals))
    }

    /// What starts a loop's body, or a function that makes calls.
    pub(super) fn poll(&mut self, expr: ExprId) -> Node {
        let is_interruptible = self.interface.is_some_and(|interface| interface.is_interruptible);
        let is_own = self.program.glue(self.program.frame_of(expr)).is_none() && self.program.frame_of(expr) != ir::TOP;
        if is_interruptible && is_own { routine::POLL.call([self.at(expr)], Repr::Unit) } else { Node::nothing() }
    }

    /// `subject.name`, unless that is a slice.
    pub(super) fn lent_field(&mut self, expr: ExprId, subject: Node, lent: LentId, name: &Name) -> Result<Node, Node> {
        let Ty::Shared(shared) = self.reprs.lending.types[lent] else { return Err(subject) };
        let fields = &self.interface().structs[shared].fields;
        let index =
            fields.iter().position(|(own, _)| plain(own) == **name).expect("a struct that lacks a field is copied");
        Ok(self.lent_part(
            expr,
            Path::new(Root::Lent).to(Step::Field(shared, index)),
            &fields[index].1.ty,
            vec![subject],
        ))
    }

    /// An element of `subject`, or its length if there is no `index`.
    pub(super) fn lent_element(&mut self, expr: ExprId, subject: Node, element: &Ty, index: Option<Node>) -> Node {
        match index.map(|index| self.scalar(index)) {
            Some(index) => self.lent_part(expr, Path::new(Root::Lent).to(Step::Element), element, vec![subject, index]),
            None => self.cross(expr, Crossing::Length(Path::new(Root::Lent)), vec![subject], None, INTEGER),
        }
    }

    fn lent_part(&mut self, expr: ExprId, path: Path, ty: &Ty, operands: Vec<Node>) -> Node {
        let target = match ty.target() {
            Ty::Option(content) => {
                let meanwhile = operands.iter().fold(Effects::NONE, |effects, operand| effects | operand.effects);
                let (statements, operands): (Vec<Node>, Vec<Node>) =
                    operands.into_iter().map(|operand| self.keep("lent", operand, meanwhile)).unzip();
                let test = self.cross(expr, Crossing::IsSome(path.clone()), operands.clone(), None, Repr::Bool);
                let content = self.lent_part(expr, path.to(Step::Content), content, operands);
                let optional = Repr::Optional(content.repr.kind().expect("it is never 0"));
                return Node::sequence(statements).then(Node::conditional(
                    test,
                    self.cast(content, optional),
                    self.zero(optional),
                ));
            }
            Ty::Vec(element) | Ty::Slice(element) => Ty::Slice(element.clone()),
            shared @ Ty::Shared(_) => shared.clone(),
            scalar => return self.cross(expr, Crossing::Give(path, scalar.clone()), operands, None, repr_of(scalar)),
        };
        let lent =
            self.reprs.lending.types.position(|known| *known == target).expect("what is in a lent value is lent");
        self.cross(expr, Crossing::Lend(path, target), operands, None, Repr::One(Kind::Lent(lent)))
    }
}
