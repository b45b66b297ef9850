//! Values, statements and calls.

use proc_macro2::TokenStream;
use quote::{format_ident, quote};

use super::function::{self, Body};
use super::names::owner;
use crate::pagan::infer::Object;
use crate::pagan::plan::routine::{Routine, Style};
use crate::pagan::plan::{FunctionId, Node, Op, Use};
use crate::pagan::represent::{CHAR, INTEGER, Kind, Repr, TEXT};
use crate::pagan::syntax::ast::Binary;
use crate::rust::{Fragment, Tightness, comment, number};

/// The longest tuple that the runtime prints.
const TUPLE_LENGTH: usize = 12;

pub(super) fn literal(node: &Node) -> Fragment {
    match (&node.op, node.repr) {
        (&Op::Integer(value), Repr::Bool) => Fragment::atom(if value == 0 { quote!(false) } else { quote!(true) }),
        (&Op::Integer(value), _) => {
            let digits = number(value.unsigned_abs());
            if value < 0 {
                Fragment::new(Tightness::Prefix, quote!(-#digits))
            } else {
                Fragment::new(Tightness::Number, quote!(#digits))
            }
        }
        (Op::Text(text), repr) => {
            let (text, first, length) = (&**text, text.chars().next(), number(text.chars().count()));
            Fragment::atom(match repr {
                CHAR => quote!(#first),
                TEXT if text.is_ascii() => quote!(Str::ascii(#text)),
                TEXT => quote!(wide!(#text, #length)),
                _ => quote!(#text),
            })
        }
        (Op::Stateless, _) => Fragment::atom(quote!(Stateless::FUNCTION)),
        (_, Repr::Value) => Fragment::atom(quote!(Value::ZERO)),
        _ => Fragment::atom(quote!(None)),
    }
}

fn path(name: &str) -> TokenStream {
    let names = name.split("::").map(|name| format_ident!("{name}"));
    quote!(#(#names)::*)
}

fn tuple(items: &[TokenStream]) -> TokenStream {
    match items {
        [only] => only.clone(),
        _ if items.len() <= TUPLE_LENGTH => quote!((#(#items),*)),
        _ => tuple(&Vec::from_iter(items.chunks(TUPLE_LENGTH).map(tuple))),
    }
}

pub(super) fn prefixed(prefix: &TokenStream, operand: &Fragment) -> Fragment {
    let operand = operand.operand(Tightness::Prefix);
    Fragment::new(Tightness::Prefix, quote!(#prefix #operand))
}

impl Body<'_> {
    /// Whether it is spelled as a reference to its value.
    fn is_reference(&self, node: &Node) -> bool {
        match node.op {
            Op::Local(local) => self.function.locals[local].passing != Use::Owned,
            Op::Field(object, key) => self.emitter.plan.is_borrowed(object, key),
            _ => node.op.is_projection(),
        }
    }

    /// The value itself, which is only moved if it is not held by something else.
    pub fn owned(&self, node: &Node) -> Fragment {
        let spelled = self.spell(node);
        if self.is_reference(node) { prefixed(&quote!(*), &spelled) } else { spelled }
    }

    fn passed(&self, node: &Node, needed: Use) -> Fragment {
        let is_counted =
            || self.emitter.plan.instance_of(node.repr).is_some_and(|object| self.emitter.plan.is_counted(object));
        match needed {
            Use::Owned => self.owned(node),
            _ if self.is_reference(node) || node.repr == Repr::Opaque && matches!(node.op, Op::Text(_)) => {
                self.spell(node)
            }
            // The type that is expected of a reference is also expected of the branches behind it.
            Use::Lent if matches!(node.op, Op::Block | Op::If) && is_counted() => {
                prefixed(&quote!(&*), &self.spell(node))
            }
            _ => prefixed(&quote!(&), &self.spell(node)),
        }
    }

    pub fn arguments(&self, node: &Node, first: usize) -> Vec<Fragment> {
        let operands = node.operands.iter().enumerate().skip(first);
        operands.map(|(index, operand)| self.passed(operand, self.emitter.plan.use_of(node, index))).collect()
    }

    /// What comes before the `.` of a method of its first operand.
    pub fn receiver(&self, node: &Node) -> TokenStream {
        let first = &node.operands[0];
        match first.op {
            Op::Zero if first.repr != Repr::Value => {
                let ty = self.emitter.ty(first.repr);
                quote!(<#ty>::None)
            }
            Op::Peeked => self.spell(&first.operands[0]).receiver(),
            _ if self.emitter.plan.use_of(node, 0) == Use::Owned => self.owned(first).receiver(),
            _ => self.spell(first).receiver(),
        }
    }

    fn spell(&self, node: &Node) -> Fragment {
        let (emitter, operands) = (self.emitter, &node.operands);
        let statement = |tokens: TokenStream| Fragment::new(Tightness::Statements, tokens);
        Fragment::atom(match &node.op {
            Op::Integer(_) | Op::Text(_) | Op::Zero | Op::Stateless => return literal(node),
            Op::Constant(var) => emitter.names.constants.get(var).map(|name| quote!(#name)).unwrap_or_default(),
            &Op::At(span) => emitter.places.at(span),
            Op::Comment(text) => return statement(comment(text)),
            Op::Local(local) => self.names.get(local).map(|name| quote!(#name)).unwrap_or_default(),
            Op::Assign(_) | Op::Let(_) | Op::Announce(_) | Op::Receive(_) | Op::Discard => {
                return statement(self.statement(node));
            }
            Op::Keep => {
                let outputs = self.arguments(node, 0);
                quote!((#(#outputs,)*))
            }
            Op::Clone => {
                let original = self.receiver(node);
                quote!(#original.clone())
            }
            Op::Peeked => return prefixed(&quote!(*), &self.spell(&operands[0])),
            &Op::Field(object, key) => {
                let (object, field) = (self.receiver(node), &emitter.names.fields[&(object, key)]);
                quote!(#object.#field)
            }
            &Op::New(object) => return self.new_object(object, node),
            Op::NewArray => {
                let ((array, element), arguments) =
                    (emitter.array(node.repr.kind().unwrap_or(Kind::Integer)), self.arguments(node, 0));
                quote!(#array::<#element>::new(#(#arguments),*))
            }
            &Op::Call(callee, site) => {
                emitter.places.call(emitter.places.routine(), function::call(self.function, callee, site), |here| {
                    self.call(callee, node, here)
                })
            }
            Op::Runtime(routine) => self.routine(routine, node),
            Op::Crossing(crossing) => return self.crossing(crossing, node),
            Op::Print(name) => self.print(name, node),
            Op::Slice => {
                let values = self.arguments(node, 0);
                return Fragment::new(Tightness::Prefix, quote!(&[#(#values),*]));
            }
            &Op::Infix(operator) => return self.infix(operator, &operands[0], &operands[1]),
            Op::Not => return self.owned(&operands[0]).negated(),
            Op::AsByte => {
                let integer = self.owned(&operands[0]).operand(Tightness::Prefix);
                return Fragment::new(Tightness::Or, quote!(#integer as u8));
            }
            Op::Variant(_) | Op::Content(_) | Op::Boxed(_) | Op::Captured | Op::Is(_) => return self.on_kinds(node),
            Op::Block | Op::If | Op::Logic(_) | Op::While | Op::Switch(_) | Op::Table(_) | Op::Recurse(_) => {
                return self.control(node);
            }
            &Op::Argument(index) => {
                let index = number(index);
                quote!(arguments[#index])
            }
            Op::Declared(names) => {
                let (names, tests) = (names.iter().map(|name| &**name), self.arguments(node, 0));
                quote!(Order::of(&[#((#names, #tests)),*]))
            }
        })
    }

    fn statement(&self, node: &Node) -> TokenStream {
        let value = node
            .operands
            .first()
            .map(|value| if node.op == Op::Discard { self.spell(value) } else { self.owned(value) });
        match &node.op {
            &Op::Let(local) => {
                let binding = self.binding(local);
                let ty = (!self.has_own_type(&node.operands[0])).then(|| self.type_of(local)).into_iter();
                quote!(let #binding #(: #ty)* = #value;)
            }
            &Op::Announce(local) => {
                let (binding, ty) = (self.binding(local), self.type_of(local));
                quote!(let #binding: #ty;)
            }
            Op::Assign(local) => {
                let name = &self.names[local];
                quote!(#name = #value;)
            }
            Op::Receive(outputs) if !outputs.is_empty() => {
                let names = outputs.iter().map(|local| &self.names[local]);
                quote!((#(#names,)*) = #value;)
            }
            _ => quote!(#value;),
        }
    }

    /// Whether `rustc` knows its whole type without being told.
    fn has_own_type(&self, node: &Node) -> bool {
        match &node.op {
            Op::Integer(_) | Op::Zero | Op::Block | Op::If => node.repr == Repr::Bool,
            Op::Infix(Binary::Divide) => self.has_own_type(&node.operands[0]),
            Op::Runtime(routine) if routine.style == Style::Stop => node.repr != Repr::Opaque,
            Op::Runtime(routine) if routine.style == Style::Function => {
                node.operands.iter().all(|operand| self.has_own_type(operand)) || node.repr == INTEGER
            }
            _ => true,
        }
    }

    fn new_object(&self, object: Object, node: &Node) -> Fragment {
        let (emitter, class) = (self.emitter, &self.emitter.names.classes[&object]);
        let fields = emitter.plan.classes[&object].fields.iter().zip(self.arguments(node, 0)).zip(&node.operands);
        let fields = fields.map(|((field, spelled), value)| {
            let name = &emitter.names.fields[&(object, field.key)];
            let is_namesake = matches!(value.op, Op::Local(local) if self.names[&local] == *name)
                && self.is_reference(value) == emitter.plan.is_borrowed(object, field.key);
            if is_namesake { quote!(#name) } else { quote!(#name: #spelled) }
        });
        // A struct literal cannot stand bare in a condition.
        Fragment::new(Tightness::Or, quote!(#class { #(#fields),* }))
    }

    fn call(&self, callee: FunctionId, node: &Node, here: Option<TokenStream>) -> TokenStream {
        let (emitter, name) = (self.emitter, &self.emitter.names.functions[callee]);
        if emitter.takes_self(&emitter.plan.functions[callee]) {
            let (receiver, arguments) = (self.receiver(node), self.arguments(node, 1));
            return quote!(#receiver.#name(#(#arguments,)* #here));
        }
        let owner = owner(&emitter.plan.functions[callee]).and_then(|owner| emitter.plan.class_of(owner));
        let (class, arguments) = (owner.iter().map(|object| &emitter.names.classes[object]), self.arguments(node, 0));
        quote!(#(#class::)* #name(#(#arguments,)* #here))
    }

    fn routine(&self, routine: &Routine, node: &Node) -> TokenStream {
        let name = path(routine.name);
        let ty = || if node.repr == Repr::Opaque { quote!(_) } else { self.emitter.ty(node.repr) };
        if matches!(routine.style, Style::Function | Style::Stop) {
            let (arguments, ty) = (self.arguments(node, 0), (routine.style == Style::Stop).then(ty));
            return if let Some(ty) = ty {
                quote!(stop::#name::<#ty>(#(#arguments),*))
            } else {
                quote!(#name(#(#arguments),*))
            };
        }
        let (first, rest, ty) =
            (&node.operands[0], self.arguments(node, 1), (routine.style == Style::Conversion).then(ty).into_iter());
        if first.repr == INTEGER && !self.has_own_type(first) {
            let integer = self.owned(first);
            return quote!(i32::#name(#integer #(, #rest)*));
        }
        let receiver = self.receiver(node);
        quote!(#receiver.#name #(::<#ty>)*(#(#rest),*))
    }

    fn print(&self, name: &str, node: &Node) -> TokenStream {
        let mut passed = self.arguments(node, 0);
        let at = node.operands.last().filter(|last| last.repr == Repr::At).and_then(|_| passed.pop());
        let items = passed.iter().zip(&node.operands).map(|(item, operand)| match operand.repr {
            Repr::Value => quote!((#item, #at)),
            _ => quote!(#item),
        });
        let (name, items) = (format_ident!("{name}"), tuple(&Vec::from_iter(items)));
        quote!(#name(#items))
    }

    fn infix(&self, operator: Binary, left: &Node, right: &Node) -> Fragment {
        let (symbol, left, right): (TokenStream, _, _) =
            (operator.symbol().parse().expect("it is Rust's too"), self.owned(left), self.owned(right));
        let (tightness, left, right) = match operator {
            Binary::Divide => (Tightness::Product, left.operand(Tightness::Product), right.operand(Tightness::Prefix)),
            _ => (Tightness::Comparison, left.operand(Tightness::Sum), right.operand(Tightness::Sum)),
        };
        Fragment::new(tightness, quote!(#left #symbol #right))
    }
}
