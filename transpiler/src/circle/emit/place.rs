//! Spells the way to a cell.

use proc_macro2::TokenStream;
use quote::{ToTokens, quote};

use super::Emitter;
use super::value::{Coefficient, Operand};
use crate::circle::analysis::{GENERAL, GLOBAL};
use crate::circle::constant::Constant;
use crate::circle::ir::{Expr, Place, RegionId, Root, Step};
use crate::circle::layout::{self, Form, Storage};
use crate::circle::syntax::ast::Operator;
use crate::circle::types::{Range, Shape};
use crate::rust::{Fragment, number};

/// Whether it may borrow an array that a store has borrowed.
fn may_borrow(index: &Expr) -> bool {
    let mut found = false;
    index.each_expr(&mut |expr| found |= !expr.ty.is_number());
    found || index.reads_array()
}

impl Emitter<'_> {
    /// The key of an `index` along the dimension of that `power`, from its `varying` coefficient.
    pub(super) fn row_key(
        &self,
        varying: Coefficient,
        index: &Shape,
        origin: &Constant,
        power: i64,
        length: usize,
    ) -> Coefficient {
        let offset = layout::offset(index, origin, length).expect("the layout has found it").range(power);
        let (varying, range) = match index.range(power) {
            range if range.as_point().is_none() => (varying, range.plus(offset)),
            _ => (Coefficient::Constant(0), offset),
        };
        let offset = Coefficient::Constant(Range::as_point(offset).expect("it is fixed"));
        let key = self.combine(varying, Operator::Add, offset, range);
        if power == 1 { self.wrap(key, range, length as i64) } else { key }
    }

    /// A way that cannot lead to a cell ends in a failure, which has the type of one.
    pub(super) fn reach(&mut self, place: &Place, is_store: bool) -> (Storage, Operand) {
        let (mut storage, mut kept) = match &place.root {
            Root::Global => (Storage::Array(GLOBAL), Operand::Place(quote!(g))),
            &Root::Variable(variable) => (self.storage_of(variable), Operand::Place(self.variable(variable))),
            Root::Value(value) => {
                let storage = self.layout.storage(&value.ty);
                let (value, name, ty) =
                    (self.stored(value, &storage), self.temporary("array"), self.rust_type(&storage));
                let mutable = is_store.then(|| quote!(mut));
                self.pending.extend(quote!(let #mutable #name: #ty = #value;));
                (storage, Operand::Place(quote!(#name)))
            }
            Root::Cell(_) => unreachable!("each cell has become a variable"),
        };
        for step in &place.path {
            let (holder, at) = (kept.receiver(), self.at(step.span));
            let Some(region) = step.region else {
                let value = self.load(&storage, kept, &Default::default());
                let (value, fail) = (
                    self.general(value).receiver(),
                    if is_store { quote!(holds_no_array) } else { quote!(is_no_array) },
                );
                return (Storage::Val, Operand::new(quote!(#value.#fail::<Val>(#at))));
            };
            let array = match storage {
                Storage::Mixed(_) if is_store => quote!(#holder.array_mut(#at)),
                Storage::Mixed(_) => quote!(#holder.array(#at)),
                _ => holder,
            };
            let member = self.layout.member(region);
            let name = self.members.get(&self.heap.region_root(region)).map(|name| quote!(.#name));
            (storage, kept) =
                (member.cell.clone(), Operand::Place(self.index(quote!(#array #name), region, step, is_store)));
            if member.class == GENERAL && !is_store && !self.program.lazies.is_empty() {
                let cell = kept.reference();
                kept = Operand::new(quote!(g.read(#cell, #at)));
            }
        }
        (storage, kept)
    }

    /// The cell of these `cells`, which are the member of the `region`.
    pub(super) fn index(
        &mut self,
        cells: TokenStream,
        region: RegionId,
        Step { index, span, .. }: &Step,
        is_store: bool,
    ) -> TokenStream {
        let member = self.layout.member(region);
        let (length, numbers) = (self.heap.class(member.class).length, index.ty.operand());
        let (value, is_early) = (self.number(index, &quote!(as_index), *span), is_store && may_borrow(index));
        // General arrays differ in length, and so in which indices name one cell.
        let cell =
            |it: &Constant| if member.class == GENERAL { Ok(it.number.clone()) } else { it.number.wrapped(length) };
        let position = |keys: &[Constant]| {
            let wanted = cell(&numbers.as_constant()?);
            keys.iter().position(|key| cell(key) == wanted).map(number)
        };
        match &member.form {
            Form::Field(_) => {
                if index.has_effect || !index.ty.is_number() {
                    self.discard(value);
                }
                cells
            }
            Form::Row(origin, _) if numbers.is_dynamic() => {
                let (origin, index, length) = (self.word(origin), self.general(value).reference(), number(length));
                let column =
                    self.key(Coefficient::Big(Operand::new(quote!(#origin.column(#index, #length)))), is_early);
                self.subscript(&cells, &column, is_store)
            }
            Form::Row(origin, powers) => {
                let (parts, shape) = (value.into_parts(), numbers.shape().expect("the layout has found it"));
                let keys = Vec::from_iter(
                    powers
                        .iter()
                        .map(|&it| self.key(self.row_key(parts.term(it), shape, origin, it, length), is_early)),
                );
                keys.iter().fold(cells, |row, key| self.subscript(&row, key, is_store))
            }
            Form::Choice(keys) => {
                let chosen = position(keys).map(ToTokens::into_token_stream).unwrap_or_else(|| {
                    let (index, keys, length) = (self.general(value).reference(), self.keys(region), number(length));
                    let search = Fragment::atom(quote!(#keys.position(#index, #length)));
                    self.key(Coefficient::Small(search), is_early)
                });
                quote!(#cells[#chosen])
            }
            Form::Cells(keys) => position(keys).map(|position| quote!(#cells.named[#position])).unwrap_or_else(|| {
                let index = Coefficient::Big(self.general(value));
                let index = self.key(index, is_early);
                if member.class == GENERAL { quote!(#cells[#index]) } else { self.subscript(&cells, &index, is_store) }
            }),
        }
    }

    fn subscript(&self, cells: &TokenStream, key: &TokenStream, is_store: bool) -> TokenStream {
        match self.is_cheap() {
            true if is_store => quote!((*once(IndexMut::index_mut, &mut #cells, #key))),
            true => quote!((*once(Index::index, &#cells, #key))),
            false => quote!(#cells[#key]),
        }
    }

    /// It is worked out before the statement if that `is_early`.
    fn key(&mut self, key: Coefficient, is_early: bool) -> TokenStream {
        let (value, borrow) = match &key {
            Coefficient::Big(key) if !is_early => return key.reference(),
            Coefficient::Big(key) => (key.owned(), quote!(&)),
            Coefficient::Small(key) if is_early => (key.to_token_stream(), quote!()),
            _ => return key.lent().into_token_stream(),
        };
        let name = self.temporary("index");
        self.pending.extend(quote!(let #name = #value;));
        quote!(#borrow #name)
    }
}
