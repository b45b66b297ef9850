//! Reading and writing a variable, wherever the layout has put it.

use super::{Lowerer, instance, text};
use crate::pagan::flow::NodeId;
use crate::pagan::infer::Object;
use crate::pagan::ir::{ExprId, Lookup, VarId};
use crate::pagan::layout::{Cell, Constant, Storage};
use crate::pagan::plan::{self, Effects, Key, Local, LocalId, Node, Op, routine};
use crate::pagan::represent::{Kind, Repr};

/// Where a lookup starts.
#[derive(Clone)]
pub(super) enum Origin {
    /// At this expression, which names the variable.
    Name(ExprId),
    /// In this struct.
    Struct(Node, Object),
}

impl Origin {
    /// What has to run even if nothing is reached through it.
    pub fn effects(self) -> Node {
        if let Origin::Struct(node, _) = self { node.discarded() } else { Node::nothing() }
    }
}

/// Where a variable is at one point.
enum Place {
    Nowhere,
    Constant(Constant),
    /// In a web of this frame.
    Local(NodeId, Cell),
    Field(Object, Cell),
}

/// What to do with the variable that a lookup finds.
type Found<'c, 'a> = &'c dyn Fn(&mut Lowerer<'a>, VarId, Origin) -> Node;

impl<'a> Lowerer<'a> {
    /// The instances of its scope that `origin` sees `var` in.
    fn owner(&self, var: VarId, origin: &Origin) -> Object {
        let start = if let Origin::Struct(_, object) = origin { object.copy } else { self.frame.copy };
        self.typing.around(start, self.program[var].scope)
    }

    fn place(&self, var: VarId, origin: &Origin) -> Place {
        let (graph, owner) = (&self.typing.graph, self.owner(var, origin).copy);
        let near =
            if let &Origin::Name(expr) = origin { Some(expr).filter(|_| owner == self.frame.copy) } else { None };
        let web = match near {
            Some(read) if matches!(self.program[read].kind, crate::pagan::ir::Kind::Read(_)) => {
                graph.source(self.program, var, read)
            }
            Some(write) => graph.destination(self.program, var, write),
            None => graph.shared[var],
        };
        let Some(web) = web else { return Place::Nowhere };
        match self.layout.storage.get(&(owner, var)) {
            _ if Some(web) != graph.shared[var] => Place::Local(web, Cell::Fixed),
            None | Some(Storage::Dead) => Place::Nowhere,
            Some(Storage::Constant(constant)) => Place::Constant(constant.clone()),
            Some(&Storage::Local { is_optional }) => {
                Place::Local(web, if is_optional { Cell::Maybe } else { Cell::Fixed })
            }
            Some(&Storage::Field { home, cell, .. }) => match near {
                Some(time) if time < self.layout.classes[&home].birth => Place::Local(web, Cell::Fixed),
                _ => Place::Field(home, cell),
            },
        }
    }

    pub(super) fn is_constant(&self, var: VarId) -> bool {
        matches!(self.layout.storage.get(&(self.frame.copy, var)), Some(Storage::Constant(_)))
    }

    pub(super) fn local(&mut self, var: VarId, web: NodeId, cell: Cell) -> LocalId {
        let local = Local {
            cell,
            ..Local::new(self.program[var].name.clone(), self.reprs.of(self.typing.of_node(self.frame.copy, web)))
        };
        *self.frame.webs.entry(web).or_insert_with(|| self.frame.function.locals.push(local))
    }

    /// The repr that `var` is stored in, unless it is stored nowhere.
    fn stored_as(&self, var: VarId, origin: &Origin) -> Option<Repr> {
        match self.place(var, origin) {
            Place::Nowhere | Place::Constant(_) => None,
            Place::Local(web, _) => Some(self.reprs.of(self.typing.of_node(self.frame.copy, web))),
            Place::Field(home, _) => Some(self.reprs.of(self.typing.of_shared(home.copy, var))),
        }
    }

    /// The local or the field, and the cell that it is.
    fn holder(&mut self, var: VarId, origin: Origin) -> Option<(Node, Cell)> {
        let repr = self.stored_as(var, &origin)?;
        match self.place(var, &origin) {
            Place::Local(web, cell) => {
                let local = self.local(var, web, cell);
                Some((self.frame.function.read(local), cell))
            }
            Place::Field(home, cell) => {
                let (object, repr) = (self.reach(origin, home), if cell == Cell::Fixed { repr } else { Repr::Opaque });
                Some((Node::new(Op::Field(home, Key::Var(var)), vec![object], repr), cell))
            }
            Place::Nowhere | Place::Constant(_) => None,
        }
    }

    pub(super) fn load(&mut self, var: VarId, origin: Origin) -> Node {
        let owner = self.owner(var, &origin).copy;
        if let (&Origin::Name(read), Some(&scope)) = (&origin, self.layout.selves.get(&(owner, var)))
            && self.program.contains(self.program[scope].literal, read)
        {
            return self.object(Object { scope, copy: owner });
        }
        if let Place::Constant(constant) = self.place(var, &origin) {
            return self.constant(var, &constant, origin);
        }
        match (self.stored_as(var, &origin), self.holder(var, origin.clone())) {
            (_, Some((holder, Cell::Fixed))) => holder,
            (Some(repr), Some((holder, Cell::Once))) => routine::GET_ONCE.call([holder], repr),
            (Some(repr), Some((holder, _))) => routine::GET.call([holder], repr),
            _ => origin.effects().then(routine::UNREACHABLE.call([], Repr::Value)),
        }
    }

    fn constant(&mut self, var: VarId, constant: &Constant, origin: Origin) -> Node {
        let value = match constant {
            &Constant::Function(function) => return self.function_value(function, origin),
            &Constant::Builtin(builtin) => {
                return origin.effects().then(Node::leaf(Op::Stateless, Repr::One(Kind::Builtin(builtin))));
            }
            &Constant::Integer(value) => Node::integer(value),
            Constant::Text(literal) => text(literal),
        };
        let (own, owner) = (&self.program[var].name, self.owner(var, &origin));
        let name = match self.plan.classes.get(&owner).filter(|_| self.typing.is_struct(owner)) {
            Some(class) => format!("{}_{own}", class.name).into(),
            None => own.clone(),
        };
        let comment = self.comment(self.program[var].declarations[0]);
        let repr = self.plan.constants.entry(var).or_insert(plan::Constant { name, comment, value }).value.repr;
        origin.effects().then(Node::leaf(Op::Constant(var), repr))
    }

    /// `origin` is evaluated before `value`.
    pub(super) fn store(&mut self, var: VarId, origin: Origin, value: Node) -> Node {
        let Some(repr) = self.stored_as(var, &origin) else { return origin.effects().then(value.discarded()) };
        let value = self.cast(value, repr);
        match self.holder(var, origin) {
            Some((Node { op: Op::Local(local), .. }, Cell::Fixed)) => Node::assign(local, value),
            Some((holder, _)) if holder.effects == Effects::NONE => {
                value.with_value(|value| routine::SET.call([holder, value], Repr::Unit))
            }
            Some((holder, _)) => routine::SET.call([holder, value], Repr::Unit),
            None => value.discarded(),
        }
    }

    /// `None` if it is sure to be.
    pub(super) fn is_declared(&mut self, var: VarId, origin: &Origin) -> Option<Node> {
        let (holder, _) =
            self.holder(var, origin.clone()).filter(|(_, cell)| matches!(cell, Cell::Once | Cell::Maybe))?;
        Some(routine::IS_DECLARED.call([holder], Repr::Bool))
    }

    /// Tries the variables of `lookup` in turn. Unless it is settled, each case is cast to `result`.
    pub(super) fn search(
        &mut self,
        lookup: &Lookup,
        origin: Origin,
        result: Repr,
        found: Found<'_, 'a>,
        missing: &dyn Fn(&mut Self) -> Node,
    ) -> Node {
        if let Some(var) = lookup.settled() {
            return found(self, var, origin);
        }
        let (statements, origin) = match origin {
            Origin::Struct(node, object) => {
                let (statements, node) = self.keep("object", node, Effects::NONE);
                (statements, Origin::Struct(node, object))
            }
            origin => (Node::nothing(), origin),
        };
        let (mut tests, mut sure) = (Vec::new(), lookup.sure);
        for &var in &lookup.maybe {
            let Some(test) = self.is_declared(var, &origin) else {
                sure = Some(var);
                break;
            };
            tests.push((test, var));
        }
        let last = if let Some(var) = sure { found(self, var, origin.clone()) } else { missing(self) };
        let mut chain = self.cast(last, result);
        for (test, var) in tests.into_iter().rev() {
            let case = found(self, var, origin.clone());
            chain = Node::conditional(test, self.cast(case, result), chain);
        }
        statements.then(chain)
    }

    fn undeclared(&mut self, expr: ExprId, lookup: &Lookup, want: Repr) -> Node {
        routine::UNDECLARED.call([Node::name(&lookup.name), self.at(expr)], want)
    }

    pub(super) fn read(&mut self, expr: ExprId, lookup: &Lookup, want: Repr) -> Node {
        let found = |this: &mut Self, var: VarId, origin: Origin| {
            if want == Repr::Unit { Node::nothing() } else { this.load(var, origin) }
        };
        self.search(lookup, Origin::Name(expr), want, &found, &|this| this.undeclared(expr, lookup, want))
    }

    pub(super) fn assign(&mut self, expr: ExprId, lookup: &Lookup, value: ExprId, want: Repr) -> Node {
        if let Some(var) = lookup.settled() {
            self.reuse_local(expr, var);
            return self.write(expr, var, value, want);
        }
        let value = self.as_it_comes(value);
        let (statements, value) = self.keep(&lookup.name, value, Effects::NONE);
        let found = |this: &mut Self, var: VarId, origin: Origin| this.store(var, origin, value.clone());
        let store = self
            .search(lookup, Origin::Name(expr), Repr::Unit, &found, &|this| this.undeclared(expr, lookup, Repr::Unit));
        Node::sequence([statements, store, value])
    }

    /// Has a web that starts at `write` take the local of the one that it replaces, which frees the old value.
    fn reuse_local(&mut self, write: ExprId, var: VarId) {
        let (graph, origin) = (&self.typing.graph, Origin::Name(write));
        let replaced = graph.seen[write].and_then(|version| self.frame.webs.get(&graph.webs[version]?)).copied();
        if let (Place::Local(web, Cell::Fixed), Some(local)) = (self.place(var, &origin), replaced)
            && self.stored_as(var, &origin) == Some(self.frame.function.locals[local].outside())
        {
            self.frame.webs.entry(web).or_insert(local);
        }
    }

    pub(super) fn declare(&mut self, expr: ExprId, var: VarId, value: ExprId, want: Repr) -> Node {
        let (write, scope) =
            (self.write(expr, var, value, want), Object { scope: self.program[var].scope, copy: self.frame.copy });
        if !self.layout.classes.get(&scope).is_some_and(|class| class.records_order) {
            return write;
        }
        let order =
            Node::new(Op::Field(scope, Key::Order), vec![self.object(scope).retagged(instance(scope))], Repr::Opaque);
        let note = routine::NOTE.call([order, Node::name(&self.program[var].name)], Repr::Unit);
        if write.repr == Repr::Unit {
            return write.then(note);
        }
        let (statements, value) = self.keep(&self.program[var].name, write, Effects::NONE);
        Node::sequence([statements, note, value])
    }

    fn write(&mut self, expr: ExprId, var: VarId, value: ExprId, want: Repr) -> Node {
        let origin = Origin::Name(expr);
        let Some(repr) = self.stored_as(var, &origin) else { return self.loosely(value, want) };
        if want == Repr::Unit || matches!(self.place(var, &origin), Place::Local(_, Cell::Fixed)) {
            let value = self.lower(value, repr);
            let store = self.store(var, origin.clone(), value);
            return if want == Repr::Unit { store } else { store.then(self.load(var, origin)) };
        }
        let value = self.as_it_comes(value);
        let (statements, value) = self.keep(&self.program[var].name, value, Effects::NONE);
        Node::sequence([statements, self.store(var, origin, value.clone()), value])
    }
}
