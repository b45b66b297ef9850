//! Warns of an operation only if it fails each time that a pass meets it: in every copy of its function, and on every path.

use std::collections::BTreeMap;

use super::Diagnostic;
use crate::source::Span;

/// By the place of an operation, the warning about it, or `None` once it has been seen to work.
#[derive(Default)]
pub(crate) struct Verdicts(BTreeMap<Span, Option<Diagnostic>>);

impl Verdicts {
    pub fn note(&mut self, operation: Span, failure: Option<Diagnostic>) {
        match failure {
            Some(_) => _ = self.0.entry(operation).or_insert(failure),
            None => _ = self.0.insert(operation, None),
        }
    }

    pub fn always_fails(&self, operation: Span) -> bool {
        self.0.get(&operation).is_some_and(Option::is_some)
    }

    pub fn warnings(&self) -> impl Iterator<Item = &Diagnostic> {
        self.0.values().flatten()
    }
}
