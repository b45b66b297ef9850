//! Finds the types of an interface that cannot cross where they stand.

use super::{Fault, Interface, StructId, Ty, Typed};

/// Structs nest at most this deep, and come to at most this many fields with those inside them.
const MAX_DEPTH: usize = 16;
const MAX_FIELDS: usize = 2_000;

/// What differs from language to language.
#[derive(Clone, Copy)]
pub(crate) struct Crossable {
    /// Why it has nothing for a type, whatever is inside that.
    pub refusal: fn(&Ty) -> Option<&'static str>,
    /// Whether the program can change a struct or a slice that it is passed.
    pub is_written_back: bool,
}

/// Where a type stands.
#[derive(Clone, Copy, PartialEq)]
enum Position {
    ExportParameter,
    ExportResult,
    ImportParameter,
    ImportResult,
    Field,
}

impl Interface {
    pub fn misfits(&self, language: Crossable) -> Vec<Fault> {
        let sides = [
            (&self.exports.raw, Position::ExportParameter, Position::ExportResult),
            (&self.imports.raw, Position::ImportParameter, Position::ImportResult),
        ];
        let mut all: Vec<(&Typed, Position)> = Vec::new();
        for (signatures, parameter, result) in sides {
            all.extend(
                signatures.iter().flat_map(|signature| &signature.parameters).map(|(_, typed)| (typed, parameter)),
            );
            all.extend(signatures.iter().flat_map(|signature| &signature.result).map(|typed| (typed, result)));
        }
        all.extend(self.structs.iter().flat_map(|shared| &shared.fields).map(|(_, typed)| (typed, Position::Field)));
        let misplaced = all.into_iter().filter_map(|(typed, position)| {
            let reason = language.foreign(&typed.ty).or_else(|| language.misplaced(&typed.ty, position))?;
            Some(Fault::over(&typed.tokens, format!("`{}` cannot cross the bridge here", typed.spelled())).help(reason))
        });
        let too_large = self.structs.indices().filter(|&id| !self.fits(id, MAX_DEPTH, &mut { MAX_FIELDS })).map(|id| {
            let name = &self.structs[id].name;
            let fault = Fault::at(name.span(), format!("`{name}` contains itself, or is too large to share"));
            fault.help("declare it in the parent module, and as a `type` in `extern \"Rust\"`")
        });
        misplaced.chain(too_large).collect()
    }

    fn fits(&self, shared: StructId, depth: usize, room: &mut usize) -> bool {
        let mut pending = Vec::from_iter(self.structs[shared].fields.iter().map(|(_, typed)| &typed.ty));
        *room = room.saturating_sub(pending.len());
        while let Some(ty) = pending.pop() {
            pending.extend(ty.parts());
            if *room == 0 || depth == 0 || matches!(*ty, Ty::Shared(inner) if !self.fits(inner, depth - 1, room)) {
                return false;
            }
        }
        true
    }

    /// Whether a `Value` crosses, which may be or hold any function.
    pub fn has_values(&self) -> bool {
        let signatures = || self.imports.iter().chain(&self.exports);
        let named = signatures().flat_map(|own| &own.parameters).chain(self.structs.iter().flat_map(|own| &own.fields));
        let mut all = named.map(|(_, typed)| typed).chain(signatures().flat_map(|own| &own.result));
        all.any(|typed| typed.ty.any(&|ty| *ty == Ty::Value))
    }
}

impl Crossable {
    fn foreign(self, ty: &Ty) -> Option<&'static str> {
        (self.refusal)(ty).or_else(|| ty.parts().iter().find_map(|part| self.foreign(part)))
    }

    fn misplaced(self, ty: &Ty, position: Position) -> Option<&'static str> {
        let is_reference = |ty: &Ty| matches!(ty, Ty::Reference { .. });
        let inside = |test: &dyn Fn(&Ty) -> bool| ty.parts().iter().any(|part| part.any(&test));
        let is_parameter = matches!(position, Position::ExportParameter | Position::ImportParameter);
        let is_changeable =
            position == Position::ExportParameter && matches!(ty.target(), Ty::Shared(_) | Ty::Slice(_) | Ty::Vec(_));
        Some(match ty {
            _ if ty.opaque().is_some() && is_parameter && !inside(&is_reference) => return None,
            _ if ty.any(&|part| matches!(part, Ty::Opaque(_))) => {
                "a type of the host crosses only as a parameter, by `&` or `&mut`"
            }
            _ if ty.any(&Ty::is_mutable) && !self.is_written_back => {
                "this language changes no value from afar, so only a type of the host can be `&mut`; return the new value"
            }
            _ if inside(&Ty::is_mutable) || ty.is_mutable() && (!is_changeable || inside(&is_reference)) => {
                "only a struct, a slice or a `Vec` that the program is passed can be `&mut`; return the new value"
            }
            _ if position == Position::ExportParameter || !ty.any(&is_reference) => return None,
            Ty::Reference { .. } if position == Position::ImportParameter && !inside(&is_reference) => return None,
            Ty::Reference { target, .. }
                if position == Position::ImportResult
                    && matches!(**target, Ty::Str | Ty::Slice(_))
                    && !inside(&is_reference) =>
            {
                return None;
            }
            _ => "nothing would keep it alive; use a type that owns its value, such as `String` or `Vec`",
        })
    }
}
