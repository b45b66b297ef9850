//! Reads the items of a bridged module. It knows only as much of Rust as finds the structs and the `extern` blocks, and
//! leaves the rest to `rustc`: `syn` would double the time that a first build with the macros takes.

use std::collections::HashSet;

use proc_macro2::{Delimiter, Group, Ident, TokenStream, TokenTree};
use quote::quote;

use super::types::{is_punct, is_word, path, separated};
use super::{Fault, Interface, Shared, Signature, StructId, Ty, Typed};

/// The methods that every `Program` may have.
const OWN_METHODS: [&str; 2] = ["new", "interrupter"];

/// The tokens of an item, a field or a parameter.
#[derive(Clone, Copy)]
struct Item<'a> {
    /// Its attributes and its visibility.
    heading: &'a [TokenTree],
    rest: &'a [TokenTree],
}

impl Item<'_> {
    fn of(tokens: &[TokenTree]) -> Item<'_> {
        let mut rest = tokens;
        loop {
            rest = match rest {
                [hash, TokenTree::Group(_), rest @ ..] if is_punct(hash, '#') => rest,
                [word, limit, rest @ ..] if is_word(word, "pub") && is_group(limit, Delimiter::Parenthesis) => rest,
                [word, rest @ ..] if is_word(word, "pub") => rest,
                _ => return Item { heading: &tokens[..tokens.len() - rest.len()], rest },
            };
        }
    }
}

fn is_group(token: &TokenTree, delimiter: Delimiter) -> bool {
    matches!(token, TokenTree::Group(group) if group.delimiter() == delimiter)
}

fn stream(tokens: &[TokenTree]) -> TokenStream {
    tokens.iter().cloned().collect()
}

fn items(tokens: &[TokenTree]) -> impl Iterator<Item = &[TokenTree]> {
    tokens.split_inclusive(|token| is_punct(token, ';') || is_group(token, Delimiter::Brace))
}

#[derive(Default)]
struct Parser {
    interface: Interface,
    faults: Vec<Fault>,
    /// The fields of each struct. They are read only if it crosses.
    bodies: Vec<Option<Group>>,
}

pub(super) fn parse(tokens: TokenStream) -> Result<Interface, Vec<Fault>> {
    let (tokens, mut parser, mut blocks) = (Vec::from_iter(tokens), Parser::default(), Vec::new());
    for whole in items(parser.inner_attributes(&tokens)) {
        match Item::of(whole).rest {
            [.., word, TokenTree::Literal(side), TokenTree::Group(block)] if is_word(word, "extern") => {
                blocks.push((side.clone(), Vec::from_iter(block.stream())));
                continue;
            }
            [word, TokenTree::Ident(name), TokenTree::Group(body)] if is_word(word, "struct") => {
                parser.interface.structs.push(Shared { name: name.clone(), fields: Vec::new() });
                parser.bodies.push(Some(body.clone()));
            }
            _ => {}
        }
        parser.interface.items.extend(stream(whole));
    }
    for (_, block) in blocks.iter().filter(|(side, _)| side.to_string() == "\"Rust\"") {
        parser.interface.opaques.extend(items(block).filter_map(opaque));
    }
    for (side, block) in &blocks {
        match &*side.to_string() {
            "\"Rust\"" => parser.block(block, true),
            "\"Program\"" => parser.block(block, false),
            _ => parser.faults.push(Fault::at(side.span(), "expected `\"Rust\"` or `\"Program\"`")),
        }
    }
    parser.refuse_repeats();
    if parser.faults.is_empty() { Ok(parser.interface) } else { Err(parser.faults) }
}

fn opaque(item: &[TokenTree]) -> Option<Ident> {
    match Item::of(item).rest {
        [word, TokenTree::Ident(name), end] if is_word(word, "type") && is_punct(end, ';') => Some(name.clone()),
        _ => None,
    }
}

impl Parser {
    /// Gives what follows them. `include!` takes none, so all but our own are left out.
    fn inner_attributes<'a>(&mut self, mut tokens: &'a [TokenTree]) -> &'a [TokenTree] {
        while let [hash, bang, TokenTree::Group(attribute), rest @ ..] = tokens
            && is_punct(hash, '#')
            && is_punct(bang, '!')
        {
            self.interface.is_interruptible |= attribute.stream().to_string() == "interruptible";
            tokens = rest;
        }
        tokens
    }

    fn block(&mut self, block: &[TokenTree], is_import: bool) {
        let opaques = Vec::from_iter(items(block).filter_map(opaque));
        for item in items(block).filter(|item| !is_import || opaque(item).is_none()) {
            match self.signature(Item::of(item), is_import, &opaques) {
                Ok(signature) if is_import => _ = self.interface.imports.push(signature),
                Ok(signature) => _ = self.interface.exports.push(signature),
                Err(fault) => self.faults.push(fault),
            }
        }
    }

    fn signature(&mut self, item: Item, is_import: bool, opaques: &[Ident]) -> Result<Signature, Fault> {
        let (name, parameters, result) = match item.rest {
            [word, TokenTree::Ident(name), TokenTree::Group(parameters), result @ .., end]
                if is_word(word, "fn") && is_punct(end, ';') =>
            {
                (name, Vec::from_iter(parameters.stream()), result.get(2..).unwrap_or_default())
            }
            other => {
                let expected = if is_import { "`type Name;` or `fn name(…) -> T;`" } else { "`fn name(…) -> T;`" };
                return Err(Fault::over(&stream(other), format!("expected {expected}, with no generics and no body")));
            }
        };
        let parameters =
            separated(&parameters).into_iter().map(|parameter| self.parameter(Item::of(parameter).rest, opaques));
        let parameters = parameters.collect::<Result<Vec<(Ident, Typed)>, Fault>>()?;
        if let Some((this, _)) =
            parameters.iter().find(|(name, typed)| name == "self" && (!is_import || typed.ty.opaque().is_none()))
        {
            return Err(Fault::at(
                this.span(),
                "only a function of `extern \"Rust\"` takes `self`, as a reference to one of its types",
            ));
        }
        let success =
            path(result).filter(|(name, _)| *name == "Result").and_then(|(_, arguments)| arguments.first().copied());
        if success.is_some() && !is_import {
            let fault = Fault::over(&stream(result), "a function of the program is declared without `Result`");
            return Err(fault.help("its method returns one in any case"));
        }
        let result = Some(success.unwrap_or(result))
            .filter(|result| !result.is_empty())
            .map(|result| self.typed(result))
            .transpose()?;
        let is_visible = item.heading.iter().any(|token| is_word(token, "pub"));
        let (heading, public) = (stream(item.heading), (!is_visible).then(|| quote!(pub)));
        let result = result.filter(|result| result.ty != Ty::Tuple(Vec::new()));
        Ok(Signature {
            heading: quote!(#heading #public),
            name: name.clone(),
            parameters,
            result,
            is_fallible: success.is_some(),
        })
    }

    /// `&self` is short for the one of the `opaques` of its block.
    fn parameter(&mut self, tokens: &[TokenTree], opaques: &[Ident]) -> Result<(Ident, Typed), Fault> {
        match (tokens, opaques) {
            ([TokenTree::Ident(name), colon, ty @ ..], _) if is_punct(colon, ':') && name != "_" => {
                Ok((name.clone(), self.typed(ty)?))
            }
            ([reference @ .., TokenTree::Ident(name)], [only]) if name == "self" => {
                Ok((name.clone(), self.typed(&[reference, &[only.clone().into()]].concat())?))
            }
            _ => Err(Fault::over(&stream(tokens), "expected `name: Type`")),
        }
    }

    fn typed(&mut self, tokens: &[TokenTree]) -> Result<Typed, Fault> {
        let typed = self.interface.typed(tokens)?;
        self.read_structs(&typed.ty);
        Ok(typed)
    }

    fn read_structs(&mut self, ty: &Ty) {
        ty.parts().iter().for_each(|part| self.read_structs(part));
        let &Ty::Shared(id) = ty else { return };
        let Some(body) = self.bodies[StructId::index(id)].take() else { return };
        for field in separated(&Vec::from_iter(body.stream())) {
            match self.parameter(Item::of(field).rest, &[]) {
                Ok(field) => self.interface.structs[id].fields.push(field),
                Err(fault) => self.faults.push(fault),
            }
        }
    }

    fn refuse_repeats(&mut self) {
        let (mut imports, mut exports) = (HashSet::new(), HashSet::new());
        let imports = self.interface.imports.iter().filter(|import| !imports.insert((import.receiver(), &import.name)));
        let exports = self.interface.exports.iter().filter(|export| !exports.insert(&export.name));
        self.faults.extend(
            imports
                .chain(exports)
                .map(|Signature { name, .. }| Fault::at(name.span(), format!("`{name}` is declared twice"))),
        );
        for Signature { name, .. } in
            self.interface.exports.iter().filter(|export| OWN_METHODS.iter().any(|own| export.name == own))
        {
            let fault = Fault::at(name.span(), format!("`Program::{name}` is taken"));
            self.faults.push(fault.help("give the function another name in the program"));
        }
    }
}
