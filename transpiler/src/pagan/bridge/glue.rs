//! Writes a function for each that the interface declares. For `fn total(items: &[Item]) -> i32`, with crossings in
//! brackets:
//!
//! ```text
//! function total'() {
//!   var items' = [lend argument 0, or] { var all' = Array([length]) … arraySet(all', i', struct { var price = [give] }) … }
//!   [take]([expect](total(items')))
//! }
//! ```
//!
//! Its own names end in `'`, so they meet none of the program's.

use super::crossing::{Crossing, Glue, Path, Root, Step};
use crate::interface::{ExportId, ImportId, Interface, OpaqueId, StructId, Ty, plain};
use crate::pagan::builtin::Builtin;
use crate::pagan::syntax::ast::{Binary, Kind, Literal, Name, Node};
use crate::source::Span;

const LOAN: Ty = Ty::Integer("i32");

/// The `program`, after what it imports and before its entries. `start` is the place of what has no other.
pub(in crate::pagan) fn surround(interface: &Interface, program: Vec<Node>, start: Span) -> Vec<Node> {
    let mut writer = Writer { interface, span: start, indices: Vec::new(), variables: 0, export: None };
    let mut before: Vec<Node> = interface.opaques.indices().map(|opaque| writer.handle(opaque)).collect();
    let free = interface.imports.indices().filter(|&import| interface.imports[import].receiver().is_none());
    before.extend(free.map(|import| writer.import(import)));
    let mut after = Vec::new();
    for (id, export) in interface.exports.iter_enumerated() {
        writer.span = declaration(&program, &plain(&export.name)).unwrap_or(start);
        let (name, entry) = (private(&format!("{}_entry", plain(&export.name))), writer.entry(id));
        after.push(writer.function(&name, Vec::new(), entry, Glue::Entry(id)));
        after.push(writer.cross(Crossing::Export(id), vec![writer.call(Kind::Name(name), Vec::new())]));
    }
    before.into_iter().chain(program).chain(after).collect()
}

fn declaration(program: &[Node], wanted: &str) -> Option<Span> {
    let is_it = |statement: &&Node| match &statement.kind {
        Kind::Function(literal) => literal.name.as_deref() == Some(wanted),
        Kind::Var(name, _) => **name == *wanted,
        _ => false,
    };
    program.iter().rfind(is_it).map(|statement| statement.span)
}

fn private(name: &str) -> Name {
    format!("{name}'").into()
}

struct Writer<'a> {
    interface: &'a Interface,
    span: Span,
    /// The counters of the loops that are open.
    indices: Vec<Name>,
    variables: usize,
    /// The one whose result is being written.
    export: Option<ExportId>,
}

impl Writer<'_> {
    fn node(&self, kind: Kind) -> Node {
        Node { kind, span: self.span, height: 0, first_token: Node::UNWRITTEN }
    }

    fn name(&self, name: &Name) -> Node {
        self.node(Kind::Name(name.clone()))
    }

    fn call(&self, callee: Kind, arguments: Vec<Node>) -> Node {
        self.node(Kind::Call(self.node(callee).into(), arguments))
    }

    fn cross(&self, crossing: Crossing, operands: Vec<Node>) -> Node {
        self.node(Kind::Crossing(crossing, operands))
    }

    /// For a crossing whose path goes through the open loops.
    fn along(&self, crossing: Crossing, last: Option<Node>) -> Node {
        self.cross(crossing, self.indices.iter().map(|index| self.name(index)).chain(last).collect())
    }

    fn function(&self, name: &Name, parameters: Vec<Name>, body: Vec<Node>, glue: Glue) -> Node {
        self.node(Kind::Function(Literal { name: Some(name.clone()), parameters, body, glue: Some(glue) }.into()))
    }

    fn structure(&self, body: Vec<Node>) -> Node {
        self.node(Kind::Struct(Literal { name: None, parameters: Vec::new(), body, glue: None }.into()))
    }

    fn var(&self, name: &Name, value: Node) -> Node {
        self.node(Kind::Var(name.clone(), Some(value.into())))
    }

    /// Declares a new variable in `body`.
    fn keep(&mut self, body: &mut Vec<Node>, name: &str, value: Node) -> Name {
        self.variables += 1;
        let name = private(&format!("{name}{}", self.variables));
        body.push(self.var(&name, value));
        name
    }

    /// A loop up to `length`, whose `step` is given the counter.
    fn repeat(&mut self, body: &mut Vec<Node>, length: Node, step: impl FnOnce(&mut Self, Node) -> Vec<Node>) {
        let index = self.keep(body, "index", self.node(Kind::Integer(0)));
        self.indices.push(index.clone());
        let mut inside = step(self, self.name(&index));
        self.indices.pop();
        let next = Kind::Binary(Binary::Add, self.name(&index).into(), self.node(Kind::Integer(1)).into());
        inside.push(self.node(Kind::Assign(self.name(&index).into(), self.node(next).into())));
        let condition = self.node(Kind::Binary(Binary::Less, self.name(&index).into(), length.into()));
        body.push(self.node(Kind::While(condition.into(), self.node(Kind::Block(inside)).into())));
    }

    /// The constructor of the handles of one type, and their field that holds the number of the loan.
    fn names_of(&self, opaque: OpaqueId) -> (Name, Name) {
        let name = plain(&self.interface.opaques[opaque]);
        (private(&name), format!("<{name}>").into())
    }

    fn handle(&mut self, opaque: OpaqueId) -> Node {
        let ((constructor, field), number) = (self.names_of(opaque), private("loan"));
        let mut body = vec![self.var(&field, self.name(&number))];
        let imports = &self.interface.imports;
        body.extend(imports.indices().filter(|&id| imports[id].receiver() == Some(opaque)).map(|id| self.import(id)));
        self.function(&constructor, vec![number], vec![self.structure(body)], Glue::Import)
    }

    fn import(&mut self, id: ImportId) -> Node {
        let (import, mut body, mut parameters) = (&self.interface.imports[id], Vec::new(), Vec::new());
        for (index, (name, typed)) in import.parameters.iter().enumerate() {
            let (parameter, field) = (private(&plain(name)), typed.ty.opaque().map(|opaque| self.names_of(opaque).1));
            let (ty, value) = match (typed.ty.target(), field) {
                (_, Some(field)) if name == "self" => (LOAN, self.name(&field)),
                (_, Some(field)) => (LOAN, self.node(Kind::Field(self.name(&parameter).into(), field))),
                (target, None) => (target.clone(), self.name(&parameter)),
            };
            self.send(&mut body, index, &ty, value);
            parameters.extend((name != "self").then_some(parameter));
        }
        body.push(self.cross(Crossing::Call(id), Vec::new()));
        let result = import.result.as_ref().map(|result| self.incoming(&Path::new(Root::Returned), result.ty.target()));
        body.push(result.unwrap_or_else(|| self.node(Kind::Integer(0))));
        self.function(&plain(&import.name).into(), parameters, body, Glue::Import)
    }

    fn entry(&mut self, id: ExportId) -> Vec<Node> {
        let (export, mut body, mut arguments) = (&self.interface.exports[id], Vec::new(), Vec::new());
        for (index, (name, typed)) in export.parameters.iter().enumerate() {
            let value = self.incoming(&Path::new(Root::Argument(index)), typed.ty.target());
            arguments.push(self.keep(&mut body, &plain(name), value));
        }
        let call =
            self.call(Kind::Name(plain(&export.name).into()), arguments.iter().map(|name| self.name(name)).collect());
        match &export.result {
            Some(result) => {
                self.export = Some(id);
                self.send(&mut body, arguments.len(), &result.ty, call);
                self.export = None;
            }
            None => body.push(call),
        }
        // Nothing is written back until all is known to fit.
        let types = export.parameters.iter().map(|(_, typed)| &typed.ty).enumerate();
        let (mut writes, changeable) = (Vec::new(), types.filter(|(_, ty)| ty.is_mutable() && ty.opaque().is_none()));
        for (index, ty) in changeable {
            let (mut filling, variable) = (Vec::new(), &arguments[index]);
            self.send(&mut filling, index, ty.target(), self.name(variable));
            let if_copied = |this: &Self, then: Node| this.cross(Crossing::IfCopied, vec![this.name(variable), then]);
            body.push(if_copied(self, self.node(Kind::Block(filling))));
            writes.push(if_copied(self, self.cross(Crossing::WriteBack(index), Vec::new())));
        }
        body.into_iter().chain(writes).collect()
    }

    /// The Pagan value for the Rust one at `path`.
    fn incoming(&mut self, path: &Path, ty: &Ty) -> Node {
        let (copy, lent) = match ty.target() {
            &Ty::Opaque(opaque) => {
                let number = self.incoming(path, &LOAN);
                return self.call(Kind::Name(self.names_of(opaque).0), vec![number]);
            }
            Ty::Option(content) => {
                let (test, content) =
                    (self.along(Crossing::IsSome(path.clone()), None), self.incoming(&path.to(Step::Content), content));
                return self.node(Kind::If(test.into(), content.into(), None));
            }
            &Ty::Shared(shared) => (self.incoming_struct(path, shared), Ty::Shared(shared)),
            Ty::Vec(element) | Ty::Slice(element) => (self.incoming_array(path, element), Ty::Slice(element.clone())),
            scalar => return self.along(Crossing::Give(path.clone(), scalar.clone()), None),
        };
        let copy = self.node(Kind::Block(copy));
        if path.root == Root::Returned { copy } else { self.along(Crossing::Lend(path.clone(), lent), Some(copy)) }
    }

    fn incoming_struct(&mut self, path: &Path, shared: StructId) -> Vec<Node> {
        let (mut body, mut fields) = (Vec::new(), Vec::new());
        for (index, (name, typed)) in self.interface.structs[shared].fields.iter().enumerate() {
            let value = self.incoming(&path.to(Step::Field(shared, index)), &typed.ty);
            let value = self.keep(&mut body, &plain(name), value);
            fields.push(self.var(&plain(name).into(), self.name(&value)));
        }
        body.push(
            self.var(&private(&plain(&self.interface.structs[shared].name).to_lowercase()), self.structure(fields)),
        );
        body
    }

    fn incoming_array(&mut self, path: &Path, element: &Ty) -> Vec<Node> {
        let (mut body, length) = (Vec::new(), |this: &Self| this.along(Crossing::Length(path.clone()), None));
        let array = self.keep(&mut body, "array", self.call(Kind::Builtin(Builtin::Array), vec![length(self)]));
        self.repeat(&mut body, length(self), |this, index| {
            let element = this.incoming(&path.to(Step::Element), element);
            vec![this.call(Kind::Builtin(Builtin::ArraySet), vec![this.name(&array), index, element])]
        });
        body.push(self.name(&array));
        body
    }

    /// Makes the outgoing value `number` from `value`.
    fn send(&mut self, body: &mut Vec<Node>, number: usize, ty: &Ty, value: Node) {
        body.push(self.cross(Crossing::Open(number, ty.clone()), Vec::new()));
        self.outgoing(body, &Path::new(Root::Outgoing(number)), ty, value);
    }

    fn outgoing(&mut self, body: &mut Vec<Node>, path: &Path, ty: &Ty, mut value: Node) {
        if let Some(export) = self.export {
            value = self.cross(Crossing::Expect(export, ty.clone()), vec![value]);
        }
        let value = self.keep(body, "value", value);
        match ty {
            Ty::Option(content) => {
                // It is no fault that it is always 0.
                let (mut then, export) =
                    (vec![self.along(Crossing::Fill(path.clone(), (**content).clone()), None)], self.export.take());
                self.outgoing(&mut then, &path.to(Step::Content), content, self.name(&value));
                self.export = export;
                body.push(self.node(Kind::If(self.name(&value).into(), self.node(Kind::Block(then)).into(), None)));
            }
            &Ty::Shared(shared) => {
                for (index, (name, typed)) in self.interface.structs[shared].fields.iter().enumerate() {
                    let field = self.node(Kind::Field(self.name(&value).into(), plain(name).into()));
                    self.outgoing(body, &path.to(Step::Field(shared, index)), &typed.ty, field);
                }
            }
            Ty::Vec(element) | Ty::Slice(element) => {
                let length =
                    self.keep(body, "length", self.call(Kind::Builtin(Builtin::ArrayLength), vec![self.name(&value)]));
                let push = self.along(Crossing::Push(path.clone(), (**element).clone()), None);
                self.repeat(body, self.name(&length), |this, index| {
                    // An array that is always empty can have any type.
                    let (mut step, export) = (vec![push], this.export.take());
                    let part = this.call(Kind::Builtin(Builtin::ArrayGet), vec![this.name(&value), index]);
                    this.outgoing(&mut step, &path.to(Step::Element), element, part);
                    this.export = export;
                    step
                });
            }
            scalar => body.push(self.along(Crossing::Take(path.clone(), scalar.clone()), Some(self.name(&value)))),
        }
    }
}
