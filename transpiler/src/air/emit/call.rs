//! Calls. Their operands are borrowed from their slots, unless something may change those first.

use pentoxide_runtime::air::internal::{Gives, Parameter};
use proc_macro2::TokenStream;
use quote::quote;

use super::Emitter;
use super::code::{Code, Hold};
use crate::air::ast::NodeId;
use crate::air::ir::{Builtin, Context, Expr, ExprKind, Known, Place, Root};
use crate::rust::{Tightness, number};

/// Operands in the order of their evaluation.
struct Operands {
    /// Evaluates those that cannot wait.
    first: TokenStream,
    codes: std::vec::IntoIter<Code>,
}

impl Operands {
    fn next(&mut self) -> Code {
        self.codes.next().expect("each operand is taken once")
    }
}

impl Emitter<'_> {
    fn operands(&mut self, exprs: &[&Expr], place: Option<(&Place, bool)>) -> Operands {
        let writes = exprs.iter().any(|expr| expr.writes);
        let (mut early, mut codes) = (Vec::new(), Vec::new());
        for (index, expr) in exprs.iter().enumerate() {
            let code = self.emit(expr, Gives::Value);
            // A place is reached after its operands are evaluated, and is borrowed while they are used.
            let can_wait = match (&expr.kind, place) {
                (_, None) | (ExprKind::Constant(_) | ExprKind::Builtin(_), _) => true,
                (ExprKind::Read(used), Some((Place { root, .. }, changes))) if used.known != Known::Nothing => {
                    let overlaps = matches!(root, Root::Slot(root) if self.scope.has_frame || root.slot == used.slot);
                    !(writes || changes && overlaps)
                }
                _ => false,
            };
            if can_wait {
                codes.push(if exprs[index + 1..].iter().any(|later| later.writes) { code.into_owned() } else { code });
            } else {
                let position = number(early.len());
                early.push(code.into_owned());
                codes.push(Code::held(Hold::Place, quote!(arguments.#position)));
            }
        }
        let first = if early.is_empty() { quote!() } else { quote!(let arguments = (#(#early,)*);) };
        Operands { first, codes: codes.into_iter() }
    }

    /// Evaluates the operands of `place`, and then `rest`. Returns the reference to the place too.
    fn place(&mut self, place: &Place, changes: bool, rest: &[&Expr], node: NodeId) -> (TokenStream, Operands) {
        let link = if let Root::Link(link, _) = &place.root { Some(&**link) } else { None };
        let exprs: Vec<&Expr> = link.into_iter().chain(&place.path).chain(rest.iter().copied()).collect();
        let (mut operands, at) = (self.operands(&exprs, Some((place, changes))), self.at(node));
        let root = match place.root {
            Root::Slot(used) if !changes => self.read(used, node).borrowed(),
            Root::Slot(used) => {
                let slot = self.slot_mut(used, node);
                if used.known == Known::Nothing { quote!(#slot) } else { quote!(&mut #slot) }
            }
            Root::Link(_, function) => {
                let (link, function) = (operands.next().borrowed(), self.builtin(function));
                operands.first.extend(
                    quote!(let subject = #link; let mut target = link::open(subject, &#function).or_abort(#at);),
                );
                quote!(&mut *target)
            }
        };
        let lookup = if changes { quote!(context::lookup_mut) } else { quote!(context::lookup) };
        let keys = place.path.iter().map(|_| operands.next().borrowed());
        (keys.fold(root, |outer, key| quote!(#lookup(#outer, #key).or_abort(#at))), operands)
    }

    pub(super) fn library(
        &mut self,
        builtin: Builtin,
        place: Option<&Place>,
        arguments: &[Expr],
        node: NodeId,
    ) -> Code {
        if let Some(code) = self.operator(builtin, arguments, node) {
            return code;
        }
        let arguments: Vec<&Expr> = arguments.iter().collect();
        let (context, mut operands) = match place {
            Some(place) => self.place(place, builtin.writes_context(), &arguments, node),
            None => (quote!(), self.operands(&arguments, None)),
        };
        let passed: Vec<TokenStream> = (builtin.parameters.iter())
            .map(|parameter| match parameter {
                Parameter::Machine => quote!(m),
                Parameter::View | Parameter::Place => context.clone(),
                Parameter::Input | Parameter::Left | Parameter::Right => operands.next().borrowed(),
            })
            .collect();
        // A function that takes no input still has it evaluated.
        let ignored = operands.codes.filter(|_| !matches!(arguments[0].kind, ExprKind::Constant(_)));
        operands.first.extend(ignored.map(|input| input.into(Gives::Unit).rust.body().clone()));
        let (path, at) = (builtin.path.parse::<TokenStream>().expect("it is a Rust path"), self.at(node));
        let call = Code::new(Tightness::Atom, quote!(#path(#(#passed),*).or_abort(#at)), builtin.gives);
        if operands.first.is_empty() { call } else { call.into(builtin.gives).after(operands.first).sealed() }
    }

    /// A function is checked before its input is evaluated.
    fn callee(&mut self, function: &Expr, node: NodeId) -> Code {
        let (code, at) = (self.owned(function), self.at(node));
        let receiver = code.rust.receiver();
        if function.known().is_function() { code } else { Code::value(quote!(#receiver.callable().or_abort(#at))) }
    }

    pub(super) fn call(&mut self, function: &Expr, input: &Expr, context: &Context, node: NodeId) -> Code {
        let at = self.at(node);
        match context {
            Context::Unused => {
                let mut operands = self.operands(&[function, input], None);
                let (function, input) = (operands.next().borrowed(), operands.next().into_owned());
                Code::value(quote!(call_free(m, #function, #input, #at)))
            }
            Context::Own => {
                let (callee, passed) = (self.callee(function, node), self.owned(input));
                match function.writes || input.writes {
                    true => Code::value(quote!(locals.call(m, arguments.0, arguments.1, #at)))
                        .after(quote!(let arguments = (#callee, #passed);)),
                    false => Code::value(quote!(locals.call(m, #callee, #passed, #at))),
                }
            }
            Context::Place(place) => {
                let (context, mut operands) = self.place(place, true, &[function, input], node);
                let (function, input) = (operands.next().borrowed(), operands.next().into_owned());
                Code::value(quote!(call_in(m, #context, #function, #input, #at))).after(operands.first)
            }
        }
    }

    pub(super) fn solve(&mut self, function: &Expr, output: &Expr, node: NodeId) -> Code {
        let (function, output) = (self.callee(function, node).borrowed(), self.emit(output, Gives::Value).borrowed());
        let at = self.at(node);
        Code::value(quote!(fact::solution(m, #function, #output).or_abort(#at)))
    }
}
