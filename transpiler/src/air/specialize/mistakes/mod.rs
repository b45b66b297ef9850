//! Notes the keys and the calls that have to fail, as the pass meets them. One is warned of only if it does so every time.
//!
//! ```text
//! _total set 0, totl + 1      `totl` is not bound, whichever way the program gets there
//! ```

mod hints;
mod operands;
mod shapes;

use std::collections::HashMap;

use pentoxide_runtime::air::internal::{Kind, Map, Val, excerpt, initial_items, standard_prelude};

use super::frame::FrameId;
use super::{Flow, Pass};
use crate::air::ast::NodeId;
use crate::air::ir::FunctionId;
use crate::air::ty::{Decision, TyId};
use crate::diagnostic::{Diagnostic, Verdicts, did_you_mean};
use crate::source::Span;

/// Each is looked for in the whole program.
const MAX_IMPORTS: usize = 100;

#[derive(Default)]
pub(super) struct Mistakes {
    verdicts: Verdicts,
    /// What is known of the node that is being evaluated.
    current: Finding,
    /// The first that stops the function which is being written, and that of each function which never returns.
    pub fatal: Option<Diagnostic>,
    doomed: HashMap<FunctionId, Diagnostic>,
    /// The imports of keys that neither the library nor a known export has.
    imports: Vec<(Val, Span)>,
}

#[derive(Default)]
pub(super) enum Finding {
    #[default]
    Nothing,
    Fails(Diagnostic),
    /// It does one of several things, of which some may work.
    Varies,
}

fn keys(map: &Val) -> impl Iterator<Item = &str> {
    map.get::<Map>().into_iter().flat_map(Map::iter).map(|(key, _)| key.name())
}

impl Pass {
    /// Calls `evaluate`, and notes whether `node` has failed in it.
    pub(super) fn judging<T>(&mut self, node: NodeId, evaluate: impl FnOnce(&mut Pass) -> T) -> T {
        let outer = std::mem::take(&mut self.mistakes.current);
        let result = evaluate(self);
        let finding = std::mem::replace(&mut self.mistakes.current, outer);
        let failure = if let Finding::Fails(warning) = finding { Some(warning) } else { None };
        // A pair cannot fail, and that of `a f b` has the span of the call.
        let written = &self.types.syntax[node];
        if let Some(span) = written.span.filter(|_| !written.value.is(Kind::Pair)) {
            self.mistakes.verdicts.note(span, failure);
        }
        result
    }

    pub(super) fn varies(&mut self) {
        self.mistakes.current = Finding::Varies;
    }

    fn find(&mut self, warning: Diagnostic) {
        if let Finding::Nothing = self.mistakes.current {
            self.mistakes.current = Finding::Fails(warning);
        }
    }

    pub(super) fn mistake(&mut self, message: String, help: Option<String>) {
        self.find(Diagnostic::warning(self.at, message).maybe_help(help));
    }

    /// One after which the compiler knows that nothing runs.
    pub(super) fn fatal_mistake(&mut self, message: &str, help: Option<String>) {
        let warning = Diagnostic::warning(self.at, message).maybe_help(help);
        self.mistakes.fatal.get_or_insert_with(|| warning.clone());
        self.find(warning);
    }

    /// `function` has been written, and never returns.
    pub(super) fn note_doomed(&mut self, function: FunctionId) {
        self.mistakes.doomed.extend(self.mistakes.fatal.take().map(|warning| (function, warning)));
    }

    pub(super) fn check_call(&mut self, function: FunctionId) {
        if let Some(Diagnostic { message, help, span: Some(span), .. }) = self.mistakes.doomed.get(&function).cloned() {
            self.find(Diagnostic::warning(self.at, "this call cannot return").related(span, message).maybe_help(help));
        }
    }

    pub(super) fn unbound(&mut self, frame: FrameId, key: &Val) -> String {
        let (message, name, own) = (format!("{} is not bound", excerpt(key)), key.name(), &self.body.frames[frame]);
        let is_in_function = frame > 0 || self.body.function.definition.is_some();
        let is_outside = keys(&standard_prelude()).any(|own| own == name) || self.titles.keys.contains(key);
        let prelude = (is_in_function && is_outside)
            .then(|| format!("a function sees only its prelude; add `{name} : {name}` to that"));
        let bound = own.slots.iter().map(|slot| slot.key.name());
        let slip = || did_you_mean(name, bound.filter(|own| own.contains('.') == name.contains('.')));
        let help = prelude.or_else(|| hints::habit(name)).or_else(slip).unwrap_or_else(|| hints::spelling(name));
        self.fatal_mistake(&message, Some(help));
        message
    }

    pub(super) fn missing_entry(&mut self, key: &Val, keys: &[Val]) -> String {
        let (message, names) = (format!("{} is not bound", excerpt(key)), || keys.iter().map(Val::name));
        let list = || {
            (1..=8)
                .contains(&keys.len())
                .then(|| format!("the keys of this map are `{}`", Vec::from_iter(names()).join("`, `")))
        };
        self.fatal_mistake(&message, did_you_mean(key.name(), names()).or_else(list));
        message
    }

    /// No `subject` matches the `pattern` of a `represent`.
    pub(super) fn unmatched<T>(&mut self, pattern: TyId, subject: TyId) -> Flow<T> {
        let [wanted, given] = [pattern, subject].map(|ty| {
            let right = |&ty: &TyId| self.outlined_halves(ty).map(|[_, right]| right);
            std::iter::successors(Some(ty), right).count()
        });
        let outlines = self.types.outline(pattern).zip(self.types.outline(subject));
        let lacked = outlines.and_then(|((_, own, _), (_, keys, _))| {
            own.iter().find(|key| !keys.contains(key)).cloned().zip(Some(keys))
        });
        match lacked {
            Some((key, keys)) if !keys.is_empty() => _ = self.missing_entry(&key, &keys),
            _ if wanted > given => self.fatal_mistake(
                &format!("the pattern takes {wanted} values, but is given {given}"),
                Some("several are written `a : b`".to_owned()),
            ),
            _ => self.fatal_mistake(
                &format!("{} like this does not match the pattern", self.types.described(subject)),
                None,
            ),
        }
        None
    }

    pub(super) fn note_import(&mut self, key: &Val) {
        self.mistakes.imports.push((key.clone(), self.at));
    }

    /// An import has to fail if the program never spells its key but to import it, and cannot compute one to export.
    /// But the file may be a module, so the key has to look like the library's or like a slip.
    fn missing_imports(&self) -> Vec<Diagnostic> {
        let (library, syntax) = (initial_items(), &self.types.syntax);
        let count = |key: &Val, is_imported: bool| {
            let parts = syntax.nodes.iter().filter(|node| node.span.is_some()).filter_map(|node| {
                match node.value.parts(Kind::Call) {
                    Some([function, input]) if is_imported => (function.as_key() == Some("import")).then_some(input),
                    _ => (!is_imported).then_some(&node.value),
                }
            });
            parts.filter(|part| part.as_key().is_some_and(|own| own.trim_start_matches('_') == key.name())).count()
        };
        let missing = |(key, span): &(Val, Span)| {
            let exported = self.exports.iter().map(|(own, _)| own).chain(&self.untyped_exports).map(Val::name);
            let near = keys(&library).chain(exported).filter(|own| strsim::osa_distance(own, key.name()) <= 2);
            let module =
                key.name().rsplit_once('.').map(|(module, _)| format!("{module}.")).filter(|module| module.len() > 1);
            let is_librarys = module.is_some_and(|module| keys(&library).any(|own| own.starts_with(&module)));
            let slip = did_you_mean(key.name(), near);
            let is_sure = (is_librarys || slip.is_some() && !self.holds(&Decision::Open))
                && !self.holds(&Decision::Untyped(key.clone()));
            let help = slip.or_else(|| hints::library_key(key.name(), keys(&library)));
            let is_exported = self.untyped_exports.contains(key) || self.exports.iter().any(|(own, _)| own == key);
            (is_sure && !is_exported && count(key, true) == count(key, false)).then(|| {
                Diagnostic::warning(*span, format!("the configuration has no {}", excerpt(key))).maybe_help(help)
            })
        };
        self.mistakes.imports.iter().take(MAX_IMPORTS).filter_map(missing).collect()
    }

    /// A call is not warned of if what fails in it is.
    pub(super) fn warnings(&self) -> Vec<Diagnostic> {
        let verdicts = &self.mistakes.verdicts;
        let is_own =
            |warning: &&Diagnostic| !warning.related.as_ref().is_some_and(|&(inner, _)| verdicts.always_fails(inner));
        verdicts.warnings().filter(is_own).cloned().chain(self.missing_imports()).collect()
    }
}
