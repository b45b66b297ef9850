//! Between code as it is written and the types of its parts.

use std::rc::Rc;

use pentoxide_runtime::air::internal::{Kind, Map, Val};

use super::{Exactly, Ty, TyId, Types};
use crate::air::ast::NodeId;

/// A constant of more nodes is left a dynamic value, which is parsed when the program needs it.
const MAX_UNFOLDED: usize = 1000;

/// A value that has parts, as its kind, its keys if it is a map, and those parts.
pub(in crate::air) type Outline = (Kind, Rc<[Val]>, Rc<[TyId]>);

impl Types {
    /// The type of a value that has no parts.
    pub fn exactly(&mut self, value: Val) -> TyId {
        self.intern(Ty::Constant(Exactly(value)))
    }

    /// The type of `node` itself.
    pub fn quoted(&mut self, node: NodeId) -> TyId {
        let value = &self.syntax[node].value;
        let has_parts = value.kind().arity() > 0 || matches!(value.kind(), Kind::List | Kind::Map);
        if has_parts { self.intern(Ty::Quoted(node)) } else { self.exactly(value.clone()) }
    }

    pub fn outline(&mut self, ty: TyId) -> Option<Outline> {
        match self[ty].clone() {
            Ty::Node(kind, parts) => Some((kind, Rc::new([]), parts)),
            Ty::Record(keys, parts) if !self.is_vague(ty) => Some((Kind::Map, keys, parts)),
            Ty::Quoted(node) => {
                let (value, children) = (self.syntax[node].value.clone(), self.syntax[node].children.clone());
                let keys = value.get::<Map>().into_iter().flat_map(Map::iter).map(|(key, _)| key.clone()).collect();
                Some((value.kind(), keys, children.into_iter().map(|child| self.quoted(child)).collect()))
            }
            _ => None,
        }
    }

    /// Quoted data as a node or a record, and anything else as it is.
    pub fn unfold(&mut self, ty: TyId) -> TyId {
        let Ty::Quoted(node) = self[ty] else { return ty };
        let is_small = self.syntax[node].size <= MAX_UNFOLDED || self.syntax[node].value.kind().arity() > 0;
        match is_small.then(|| self.outline(ty)).flatten() {
            Some((Kind::Map, keys, parts)) => self.intern(Ty::Record(keys, parts)),
            Some((kind @ (Kind::Cell | Kind::Pair | Kind::List), _, parts)) => self.intern(Ty::Node(kind, parts)),
            _ => ty,
        }
    }

    /// The one value of `ty` as code, if it could be written.
    pub fn code(&mut self, ty: TyId) -> Option<NodeId> {
        if let Some(&node) = self.built.get(&ty) {
            return Some(node);
        }
        let node = match &self[ty] {
            &Ty::Quoted(node) => return Some(node),
            Ty::Constant(Exactly(value)) => {
                let value = value.clone();
                self.syntax.add(value, Vec::new(), None)
            }
            _ => self.outline(ty).and_then(|outline| self.build(&outline))?,
        };
        self.built.insert(ty, node);
        Some(node)
    }

    /// The type of the call, the solve or the quote that has these parts, if they could be written.
    pub fn compose(&mut self, kind: Kind, parts: &[TyId]) -> Option<TyId> {
        // No value has this type. It only names the node, so that each pass gets the same one.
        let name = self.intern(Ty::Node(kind, parts.into()));
        self.code(name).map(|node| self.quoted(node))
    }

    fn build(&mut self, (kind, keys, parts): &Outline) -> Option<NodeId> {
        let children: Vec<NodeId> = parts.iter().map(|&part| self.code(part)).collect::<Option<_>>()?;
        let size =
            children.iter().filter(|&&child| self.syntax[child].span.is_none()).map(|&child| self.syntax[child].size);
        (size.sum::<usize>() <= MAX_UNFOLDED).then_some(())?;
        let mut values = children.iter().map(|&child| self.syntax[child].value.clone());
        let value = match kind {
            Kind::List => Val::list(Vec::from_iter(values)),
            Kind::Map => Val::new(keys.iter().cloned().zip(values).collect::<Map>()),
            _ => Val::node(*kind, values.next()?, values.next().unwrap_or(Val::UNIT)),
        };
        Some(self.syntax.add(value, children, None))
    }
}
