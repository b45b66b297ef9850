//! Decides how each call is remembered for the story of an error, and writes the table that the runtime reads it back by.
//!
//! Only a function that can fail, or call one that can, is told how it was reached. A recursion that can only get too deep
//! is not, so it costs nothing more than the anchor on the way in:
//!
//! ```text
//! function share(a, b) { a / b }      fn share(a: i32, b: i32, here: Here) -> i32 { quotient(a, b, at(1, 26).via(here)) }
//! share(10, n)  share(n, 2)           share(10, n, Here::of(1).call(2, 0, 1));  share(n, 2, Here::of(1).call(2, 1, 1));
//! ```

use std::collections::HashMap;

use proc_macro2::TokenStream;
use quote::quote;

use super::number;
use crate::graph;
use crate::source::Span;

/// What the source calls a function.
#[derive(Clone, Default)]
pub(crate) enum Title {
    /// The compiler has made it.
    #[default]
    None,
    Anonymous,
    Named(String),
}

/// A Rust function, or a call that was expanded in one. Both are known by their index.
#[derive(Default)]
pub(crate) struct Routine {
    pub title: Title,
    /// Whether it has an operation that may fail, but for running out of stack or of memory.
    pub can_fail: bool,
    pub calls: Vec<Call>,
    /// For an expanded call: the routine that it is in, which has a lower index, and its place.
    pub expanded_at: Option<(usize, Span)>,
}

/// The callee, and the place unless the compiler has made the call.
pub(crate) type Call = (usize, Option<Span>);

#[derive(Clone, Default)]
struct Entry {
    title: Title,
    /// The Rust function that it is in.
    function: usize,
    takes_here: bool,
    /// From 1, if it is in a recursion.
    recursion: usize,
    /// `None` stands for the anchor.
    callers: Vec<Option<Call>>,
    /// The entry that stands for it in the calls from outside its recursion.
    door: Option<usize>,
}

#[derive(Default)]
pub(super) struct Calls {
    entries: Vec<Entry>,
    /// By the caller and the call, its position among the callers of the callee or of its door.
    positions: HashMap<(usize, Call), usize>,
}

impl Calls {
    pub fn new(routines: &[Routine]) -> Calls {
        let mut entries: Vec<Entry> = Vec::new();
        let mut callees = vec![Vec::new(); routines.len()];
        for (index, Routine { title, can_fail, calls, expanded_at }) in routines.iter().enumerate() {
            let function = expanded_at.map_or(index, |(outer, _)| entries[outer].function);
            let callers = Vec::from_iter(expanded_at.map(|(outer, span)| Some((outer, Some(span)))));
            entries.push(Entry { title: title.clone(), function, callers, ..Entry::default() });
            entries[function].takes_here |= can_fail;
            callees[function].extend(calls.iter().map(|&(callee, _)| callee));
        }
        let mut calls = Calls { entries, positions: HashMap::new() };
        calls.spread(&callees);
        let all =
            || routines.iter().enumerate().flat_map(|(caller, own)| own.calls.iter().map(move |&call| (caller, call)));
        // The bits of a recursion start as 0, so its anchor has to be the first of the callers.
        let (entering, others): (Vec<_>, Vec<_>) =
            all().partition(|&(caller, (callee, _))| calls.enters(caller, callee));
        entering.into_iter().chain(others).for_each(|(caller, call)| calls.add(caller, call));
        calls
    }

    /// Finds the recursions, and all the functions that have to be told.
    fn spread(&mut self, callees: &[Vec<usize>]) {
        let (component, mut callers) = (graph::components(callees), vec![Vec::new(); callees.len()]);
        let calls =
            || callees.iter().enumerate().flat_map(|(caller, own)| own.iter().map(move |&callee| (caller, callee)));
        for (caller, callee) in calls() {
            callers[callee].push(caller);
            if component[caller] == component[callee] {
                self.entries[callee].recursion = component[callee] + 1;
            }
        }
        let mut pending = Vec::from_iter((0..callees.len()).filter(|&function| self.entries[function].takes_here));
        pending.extend(calls().filter(|&(caller, callee)| self.enters(caller, callee)).map(|(caller, _)| caller));
        self.entries.iter_mut().for_each(|entry| entry.takes_here = false);
        while let Some(function) = pending.pop() {
            if !callers[function].is_empty() && !std::mem::replace(&mut self.entries[function].takes_here, true) {
                pending.extend(&callers[function]);
            }
        }
        for (entry, _) in self
            .entries
            .iter_mut()
            .zip(&callers)
            .filter(|(entry, callers)| callers.is_empty() && entry.callers.is_empty())
        {
            entry.callers.push(None);
        }
    }

    fn enters(&self, caller: usize, callee: usize) -> bool {
        ![0, self.entries[self.entries[caller].function].recursion].contains(&self.entries[callee].recursion)
    }

    fn add(&mut self, caller: usize, call @ (mut callee, site): Call) {
        if self.enters(caller, callee) {
            let (next, entry) = (self.entries.len(), &mut self.entries[callee]);
            if entry.door.is_none() {
                entry.callers.extend(entry.takes_here.then_some(None));
                let door = Entry { callers: Vec::new(), ..entry.clone() };
                entry.door = Some(next);
                self.entries.push(door);
            }
            callee = self.entries[callee].door.unwrap_or(next);
        } else if !self.entries[callee].takes_here {
            return;
        }
        self.positions.entry((caller, call)).or_insert_with(|| {
            self.entries[callee].callers.push(Some((caller, site)));
            self.entries[callee].callers.len() - 1
        });
    }

    pub fn len(&self) -> usize {
        self.entries.len()
    }

    pub fn takes_here(&self, function: usize) -> bool {
        self.entries[function].takes_here
    }

    /// Whether nothing can be said of how `routine` was reached.
    pub fn is_silent(&self, routine: usize) -> bool {
        self.entries
            .get(routine)
            .is_none_or(|entry| matches!((&entry.title, &entry.callers[..]), (Title::None, [None])))
    }

    pub fn here(&self, routine: usize) -> TokenStream {
        let (function, own) = (self.entries[routine].function, number(routine + 1));
        match self.takes_here(function) {
            true if function == routine => quote!(here),
            true => quote!(here.inside(#own)),
            false => quote!(Here::of(#own)),
        }
    }

    /// What `spell` makes of a `call`, given its last argument if it needs that.
    pub fn call(
        &self,
        caller: usize,
        call @ (callee, _): Call,
        spell: impl FnOnce(Option<TokenStream>) -> TokenStream,
    ) -> TokenStream {
        let Some(&position) = self.positions.get(&(caller, call)) else { return spell(None) };
        let door = self.entries[callee].door.filter(|_| self.enters(caller, callee));
        let (here, target) = (self.here(self.entries[caller].function), door.unwrap_or(callee));
        let bits = self.entries[target].callers.len().next_power_of_two().ilog2();
        let [target, position, bits] = [target + 1, position, bits as usize].map(number);
        let here = quote!(#here.call(#target, #position, #bits));
        if door.is_none() {
            return spell(Some(here));
        }
        let own = number(callee + 1);
        let call = spell(self.takes_here(callee).then(|| quote!(Here::of(#own))));
        quote!(STORY.enter(#here).leave(#call))
    }

    /// `place` spells a span as `file:line:column`.
    pub fn table(&self, place: impl Fn(Span) -> String) -> String {
        let caller = |caller: &Option<Call>| match *caller {
            Some((caller, Some(span))) => format!("{}:{}", caller + 1, place(span)),
            Some((caller, None)) => (caller + 1).to_string(),
            None => "-".to_owned(),
        };
        let line = |entry: &Entry| {
            let title = match &entry.title {
                Title::None => String::new(),
                Title::Anonymous => "?".to_owned(),
                Title::Named(name) => format!("={}", name.replace(char::is_control, " ")),
            };
            let callers = if entry.callers.is_empty() {
                "!".to_owned()
            } else {
                Vec::from_iter(entry.callers.iter().map(caller)).join(" ")
            };
            format!("{title}\t{}\t{callers}\n", entry.recursion)
        };
        self.entries.iter().map(line).collect()
    }
}
