//! What one pass over the program hands to the next.
//!
//! A pass *assumes* a type wherever it cannot wait for one: for the items of a list, at the head of a loop, for a
//! recursive call. If it meets a wider one, it widens the assumption and there is another pass. It also *decides* things,
//! such as that some lists have to be dynamic values. A decision is never taken back, but all assumptions go with it.

use std::collections::{BTreeMap, HashMap, HashSet};

use index_vec::IndexVec;
use pentoxide_runtime::air::internal::Val;

use super::{DefinitionId, NEVER, TyId};
use crate::air::ast::NodeId;
use crate::diagnostic::Diagnostic;

index_vec::define_index_type! {
    /// A place in the program together with the calls that led there. It is the same in each pass.
    pub(in crate::air) struct Site = u32;
}

/// Lists, maps or links that may be in one place, and so have one type. It is named for the first site that makes one.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(in crate::air) struct Class(Site);

impl Class {
    pub fn site(self) -> Site {
        self.0
    }
}

#[derive(Clone, PartialEq, Eq, Hash)]
enum Step {
    Node(NodeId),
    Part(usize),
    Key(Val),
}

#[derive(Clone, PartialEq, Eq, Hash)]
pub(in crate::air) enum Decision {
    /// Such a function is a dynamic value somewhere.
    Boxed(DefinitionId),
    /// It may be called as one.
    Entered(DefinitionId),
    /// It keeps the link to its caller's context, or hands it to what is not known.
    KeepsLink(DefinitionId),
    /// The statement is left to the evaluator.
    Evaluated(Site),
    /// The item of the configuration is not just what one `export` has made it.
    Untyped(Val),
    /// The item has to be in the run-time configuration.
    Published(Val),
    /// A dynamic value may be a function that takes its caller's context.
    ContextsAreTaken,
    /// Code that the compiler does not know may run, and may look into functions and the configuration.
    Open,
    /// Some of the program's own statements are evaluated.
    HasDetours,
}

#[derive(Default)]
pub(in crate::air) struct Facts {
    sites: IndexVec<Site, ()>,
    site_ids: HashMap<(Site, Step), Site>,
    decisions: HashSet<Decision>,
    /// The class that a site's has become part of.
    merged: HashMap<Site, Site>,
    /// The classes that are dynamic values, and why.
    demoted: BTreeMap<Site, Option<Diagnostic>>,
    /// Why statements that run often are evaluated.
    detours: Vec<Diagnostic>,
    /// The keys that are tested before a statement for a function that takes its context.
    guards: HashMap<Site, Vec<Val>>,
    assumed: HashMap<Site, TyId>,
    deepenings: HashMap<Site, usize>,
    pub has_decided: bool,
    pub has_widened: bool,
}

impl Facts {
    pub const ROOT: Site = Site::from_raw_unchecked(u32::MAX >> 1);

    fn site(&mut self, parent: Site, step: Step) -> Site {
        *self.site_ids.entry((parent, step)).or_insert_with(|| self.sites.push(()))
    }

    pub fn at(&mut self, parent: Site, node: NodeId) -> Site {
        self.site(parent, Step::Node(node))
    }

    pub fn part(&mut self, parent: Site, index: usize) -> Site {
        self.site(parent, Step::Part(index))
    }

    pub fn keyed(&mut self, parent: Site, key: &Val) -> Site {
        self.site(parent, Step::Key(key.clone()))
    }

    pub fn decide(&mut self, decision: Decision) {
        self.has_decided |= self.decisions.insert(decision);
    }

    pub fn holds(&self, decision: &Decision) -> bool {
        self.decisions.contains(decision)
    }

    fn find(&self, site: Site) -> Site {
        std::iter::successors(Some(site), |site| self.merged.get(site).copied()).last().unwrap_or(site)
    }

    /// The class of what is made at `site`, unless that is a dynamic value.
    pub(super) fn class(&self, site: Site) -> Option<Class> {
        Some(self.find(site)).filter(|site| !self.demoted.contains_key(site)).map(Class)
    }

    pub fn merge(&mut self, a: Class, b: Class) {
        let (a, b) = (self.find(a.0), self.find(b.0));
        if a != b {
            let (kept, gone) = (a.min(b), a.max(b));
            self.merged.insert(gone, kept);
            let reason = self.demoted.remove(&gone);
            self.demoted.extend(reason.map(|reason| (kept, reason)));
            self.has_decided = true;
        }
    }

    pub fn demote(&mut self, class: Class, reason: Option<Diagnostic>) {
        let site = self.find(class.0);
        self.has_decided |= !self.demoted.contains_key(&site);
        self.demoted.entry(site).or_insert(reason);
    }

    pub fn evaluate(&mut self, statement: Site, reason: Option<Diagnostic>) {
        self.detours.extend(reason);
        self.decide(Decision::Evaluated(statement));
    }

    /// Those on the decisions.
    pub fn remarks(&self) -> impl Iterator<Item = &Diagnostic> {
        self.demoted.values().flatten().chain(&self.detours)
    }

    pub fn guards(&self, statement: Site) -> &[Val] {
        self.guards.get(&statement).map_or(&[], Vec::as_slice)
    }

    pub fn guard(&mut self, statement: Site, key: Val) {
        self.guards.entry(statement).or_default().push(key);
        self.has_decided = true;
    }

    pub fn assumed(&self, site: Site) -> TyId {
        self.assumed.get(&site).copied().unwrap_or(NEVER)
    }

    pub fn items(&self, class: Class) -> TyId {
        self.assumed(class.0)
    }

    pub(super) fn assume(&mut self, site: Site, ty: TyId) {
        self.has_widened |= self.assumed.insert(site, ty).unwrap_or(NEVER) != ty;
    }

    pub(super) fn deepen(&mut self, site: Site) -> usize {
        let count = self.deepenings.entry(site).or_default();
        *count += 1;
        *count
    }

    pub(super) fn forget_assumptions(&mut self) {
        self.assumed.clear();
        self.deepenings.clear();
    }
}
