//! The crossings of a bridge, and the ways into its program.

use proc_macro2::{Ident, TokenStream};
use quote::{ToTokens, quote};

use super::Emitter;
use super::function::Body;
use crate::interface::{ExportId, Interface, Ty};
use crate::pagan::bridge::crossing::{Crossing, Path, Root, Step};
use crate::pagan::plan::{FunctionId, Node, Role};
use crate::pagan::represent::Repr;
use crate::rust::{Bridged, Fragment, Tightness, argument, host_call, host_type, outgoing};

impl Emitter<'_> {
    pub(super) fn interface(&self) -> &Interface {
        self.interface.expect("only a bridge has glue")
    }

    /// An outgoing value owns what it holds.
    fn outgoing_type(&self, ty: &Ty) -> TokenStream {
        match ty {
            Ty::Str => quote!(Str),
            Ty::Slice(element) => self.outgoing_type(&Ty::Vec(element.clone())),
            _ => host_type(self.interface(), ty, &quote!()),
        }
    }

    fn blank(&self, ty: &Ty) -> TokenStream {
        let &Ty::Shared(shared) = ty else { return quote!(Default::default()) };
        let fields = &self.interface().structs[shared].fields;
        let (name, values) = (self.outgoing_type(ty), fields.iter().map(|(_, typed)| self.blank(&typed.ty)));
        let fields = fields.iter().map(|(name, _)| name);
        quote!(#name { #(#fields: #values),* })
    }

    /// What an entry has in place of a function's own: further parameters, its result type, and its last expression.
    pub(super) fn entry_parts(&self, export: ExportId) -> (Vec<TokenStream>, Option<TokenStream>, Option<Ident>) {
        let export = &self.interface().exports[export];
        let parameters = export.parameters.iter().enumerate().map(|(index, (_, typed))| {
            let ty = if typed.ty.opaque().is_some() {
                quote!(i32)
            } else {
                host_type(self.interface(), &typed.ty, &quote!())
            };
            let name = argument(index);
            quote!(#name: #ty)
        });
        let result = export.result.as_ref().map(|result| self.outgoing_type(&result.ty));
        let last = result.is_some().then(|| outgoing(export.parameters.len()));
        (parameters.collect(), result.map(|ty| quote!(-> #ty)), last)
    }

    pub(super) fn bridged(&self, items: TokenStream) -> Bridged {
        let (state, run) =
            (self.ty(self.plan.functions[FunctionId::new(0)].body.repr), &self.names.functions[FunctionId::new(0)]);
        let mut calls = vec![TokenStream::new(); self.interface().exports.len()];
        for (id, function) in self.plan.functions.iter_enumerated() {
            let Role::Entry { export, is_in_place } = function.role else { continue };
            let (name, state) = (&self.names.functions[id], function.parameters.iter().map(|_| quote!(&self.state)));
            let arguments = (0..self.interface().exports[export].parameters.len()).map(argument);
            let enter = if is_in_place { quote!(call_in_place) } else { quote!(embed) };
            calls[export.index()] = quote!(program::bridge::#enter(|| program::#name(#(#state,)* #(#arguments),*)));
        }
        let items = quote!(pub type State = #state; #items);
        Bridged { language: quote!(pagan), items, start: quote!(program::bridge::embed(program::#run)), calls }
    }
}

impl Body<'_> {
    /// A place, which can be assigned if it is outgoing.
    fn path(&self, path: &Path, operands: &mut impl Iterator<Item = Fragment>, at: &TokenStream) -> TokenStream {
        let mut next = || operands.next().expect("a path has its operands");
        let root = match path.root {
            Root::Argument(index) => argument(index).into_token_stream(),
            Root::Outgoing(number) => outgoing(number).into_token_stream(),
            Root::Returned => quote!(returned),
            Root::Lent => next().receiver(),
        };
        path.steps.iter().fold(root, |whole, &step| match (step, matches!(path.root, Root::Outgoing(_))) {
            (Step::Field(shared, index), _) => {
                let (field, _) = &self.emitter.interface().structs[shared].fields[index];
                quote!(#whole.#field)
            }
            (Step::Element, true) => {
                let index = next().operand(Tightness::Prefix);
                quote!(#whole[#index as usize])
            }
            (Step::Element, false) => {
                let index = next();
                quote!((*bridge::element(&#whole, #index, #at)))
            }
            (Step::Content, true) => quote!((*bridge::content_mut(&mut #whole))),
            (Step::Content, false) => quote!((*bridge::content(&#whole))),
        })
    }

    pub fn crossing(&self, crossing: &Crossing, node: &Node) -> Fragment {
        let (emitter, mut operands) = (self.emitter, self.arguments(node, 0));
        let last = matches!(crossing, Crossing::Take(..) | Crossing::Spells(_)).then(|| operands.pop()).flatten();
        let at = operands.pop().into_token_stream();
        let place = crossing.path().map(|path| self.path(path, &mut operands.into_iter(), &at));
        let tokens = match crossing {
            Crossing::Give(..) => quote!(bridge::Give::give(&#place, #at)),
            Crossing::Length(_) => quote!(bridge::length(&#place, #at)),
            Crossing::IsSome(_) => quote!(#place.is_some()),
            Crossing::Spells(_) => quote!(bridge::spells(&#place, #last)),
            Crossing::Lend(_, ty) => {
                let ty = host_type(emitter.interface(), ty, &quote!());
                quote!(bridge::lent::<#ty>(&#place))
            }
            &Crossing::Open(number, ref ty) => {
                let (name, blank, ty) = (outgoing(number), emitter.blank(ty), emitter.outgoing_type(ty));
                quote!(let mut #name: #ty = #blank;)
            }
            Crossing::Take(..) => quote!(#place = bridge::Take::take(#last, #at);),
            Crossing::Push(_, ty) => {
                let blank = emitter.blank(ty);
                quote!(#place.push(#blank);)
            }
            Crossing::Fill(_, ty) => {
                let blank = emitter.blank(ty);
                quote!(#place = Some(#blank);)
            }
            &Crossing::WriteBack(number) => {
                let (target, value) = (argument(number), outgoing(number));
                quote!(bridge::WriteBack::write_back(#value, #target);)
            }
            &Crossing::Call(import) => {
                let call = host_call(emitter.interface(), import, &at);
                quote!(let returned = #call;)
            }
            Crossing::Expect(..) | Crossing::IfCopied | Crossing::Export(_) => unreachable!("lowering leaves none"),
        };
        if node.repr == Repr::Unit { Fragment::new(Tightness::Statements, tokens) } else { Fragment::atom(tokens) }
    }
}
