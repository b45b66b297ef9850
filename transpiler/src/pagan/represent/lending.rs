//! Decides which of a host's structs and slices the program can use where they are, with no copy.
//!
//! That is safe for one that the program only reads and passes on: it is then not kept past the call, and nothing could
//! tell it from a copy. An argument is lent with all that is in it, or not at all.
//!
//! ```text
//! function total(items) { arrayGet(items, 0).price }     items: &[Item]
//! function keep(item) { last = item }                    item: a struct of the program's own
//! ```

use std::collections::{HashMap, HashSet};

use index_vec::IndexVec;

use super::{Demand, Kind, LentId, kinds};
use crate::interface::{Interface, Ty, plain};
use crate::pagan::bridge::crossing::Crossing;
use crate::pagan::builtin::Builtin;
use crate::pagan::infer::{Atoms, CopyId, Type, Typing};
use crate::pagan::ir::{self, ExprId};

#[derive(Default)]
pub(in crate::pagan) struct Lending {
    /// What each reference is to: a struct or a slice.
    pub types: IndexVec<LentId, Ty>,
    pub of: HashMap<Kind, LentId>,
}

pub(super) fn decide(typing: &Typing, demand: &Demand, interface: &Interface) -> Lending {
    let mut finder = Finder { typing, interface, offers: HashMap::new(), copied: Vec::new(), follows: HashMap::new() };
    let copying = finder.find_offers();
    finder.copied.extend(demand.printed.iter().chain(&demand.compared));
    typing.exprs().filter(|(_, expr)| !copying.contains(expr)).for_each(|(copy, expr)| finder.examine(copy, expr));
    finder.find_holders();

    let Finder { mut offers, mut copied, mut follows, .. } = finder;
    while let Some(kind) = copied.pop() {
        offers.remove(&kind);
        copied.extend(follows.remove(&kind).into_iter().flatten());
    }
    let (mut lending, mut offers) = (Lending::default(), Vec::from_iter(offers));
    offers.sort_by_key(|&(kind, _)| kind);
    for (kind, ty) in offers {
        let id = lending.types.position(|known| *known == ty).unwrap_or_else(|| lending.types.push(ty));
        lending.of.insert(kind, id);
    }
    lending
}

struct Finder<'a> {
    typing: &'a Typing<'a>,
    interface: &'a Interface,
    offers: HashMap<Kind, Ty>,
    copied: Vec<Kind>,
    /// Those that are copied if this one is.
    follows: HashMap<Kind, Vec<Kind>>,
}

impl Finder<'_> {
    fn kinds(&self, ty: &Type) -> Vec<Kind> {
        kinds(self.typing.program, ty)
    }

    /// Gives the expressions that would make the copies.
    fn find_offers(&mut self) -> HashSet<ExprId> {
        let (program, mut copying) = (self.typing.program, HashSet::new());
        for (copy, expr) in self.typing.exprs() {
            let ir::Kind::Crossing(Crossing::Lend(_, ty), _) = &program[expr].kind else { continue };
            for kind in self.kinds(self.typing.of(copy, expr)) {
                let is_torn = self.offers.insert(kind, ty.clone()).is_some_and(|other| other != *ty);
                self.copied.extend(is_torn.then_some(kind));
            }
            copying.extend(program.within(expr));
        }
        copying
    }

    fn examine(&mut self, copy: CopyId, expr: ExprId) {
        let (typing, program) = (self.typing, self.typing.program);
        let copied = match &program[expr].kind {
            &ir::Kind::SetField { object, .. } => object,
            ir::Kind::Field(object, name) => {
                let has_it = |ty: &Ty| !matches!(*ty, Ty::Shared(id) if self.interface.structs[id].fields.iter().all(|(own, _)| plain(own) != **name));
                let lacking = self
                    .kinds(typing.of(copy, *object))
                    .into_iter()
                    .filter(|kind| !self.offers.get(kind).is_none_or(has_it));
                return self.copied.extend(Vec::from_iter(lacking));
            }
            ir::Kind::Call(callee, arguments) => {
                let can_be = |builtin: Builtin| typing.of(copy, *callee).atoms.meets(Atoms::builtin(builtin));
                match arguments.first().map(|&first| (first, &program[first].kind)) {
                    _ if can_be(Builtin::Array) => expr,
                    Some((array, _)) if can_be(Builtin::ArraySet) || can_be(Builtin::ArrayDelete) => array,
                    // Each read of a lent string copies it, which would make a loop over its characters quadratic.
                    Some((_, &ir::Kind::Field(holder, _))) if can_be(Builtin::GetStringCharacter) => holder,
                    Some((_, ir::Kind::Call(_, inner))) if can_be(Builtin::GetStringCharacter) && !inner.is_empty() => {
                        inner[0]
                    }
                    _ => return,
                }
            }
            _ => return,
        };
        self.copied.extend(self.kinds(typing.of(copy, copied)));
    }

    /// What meets another kind is copied, and so is what anything holds that is not lent itself.
    fn find_holders(&mut self) {
        let (typing, program) = (self.typing, self.typing.program);
        for (id, copy) in typing.copies.iter_enumerated() {
            for node in typing.graph.nodes_of(copy.frame) {
                self.copied.extend(
                    Some(self.kinds(typing.of_node(id, node))).filter(|kinds| kinds.len() > 1).into_iter().flatten(),
                );
            }
        }
        for (copy, expr) in typing.exprs() {
            let scope = match program[expr].kind {
                ir::Kind::Struct(scope) => scope,
                ir::Kind::Block(_) if program[expr].parent.is_none() => program[expr].scope,
                _ => continue,
            };
            for &var in program[scope].vars.iter().filter(|&&var| typing.graph.shared[var].is_some()) {
                self.hold(Kind::Struct(typing.around(copy, scope)), typing.of_shared(copy, var));
            }
        }
        typing.elements.iter_enumerated().for_each(|(array, elements)| self.hold(Kind::Array(array), elements));
    }

    fn hold(&mut self, holder: Kind, contents: &Type) {
        let contents = self.kinds(contents);
        let is_alone = contents.len() == 1;
        for content in contents.into_iter().filter(|kind| matches!(kind, Kind::Struct(_) | Kind::Array(_))) {
            self.follows.entry(holder).or_default().push(content);
            self.follows.entry(content).or_default().push(holder);
            self.copied
                .extend([holder, content].into_iter().filter(|kind| !is_alone || !self.offers.contains_key(kind)));
        }
    }
}
