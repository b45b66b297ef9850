//! The slots of a body that may have to show its context as a value.
//!
//! The context exists only once something asks for it. The slots move into it for the length of that operation, and
//! back after. If the operation has undone what the compiler relied on, the frame is no longer intact, and the compiled
//! code leaves what follows to the evaluator.

use std::ops::{Index, IndexMut};

use crate::At;
use crate::air::abort::{OrAbort, Outcome};
use crate::air::eval::eval;
use crate::air::function::{Access, Function, access, apply, call_free};
use crate::air::library::control;
use crate::air::machine::Machine;
use crate::air::pattern;
use crate::air::source::Source;
use crate::air::value::{Kind, Map, Val};

pub struct Layout {
    pub slots: &'static [&'static str],
    /// The keys whose functions the compiler has relied on knowing.
    pub trusted: &'static [&'static str],
}

pub struct Frame<'a, const N: usize> {
    slots: [Val; N],
    /// When each slot went from unbound to bound, which orders the context. 0 if not since the context was last seen.
    stamps: [u32; N],
    clock: u32,
    shadow: Shadow<'a>,
}

struct Shadow<'a> {
    layout: &'static Layout,
    function: &'a Function,
    is_intact: bool,
    shown: Option<Box<Shown>>,
}

struct Shown {
    context: Val,
    keys: Vec<Val>,
    /// Each trusted key, and its function before the operation.
    trusted: Vec<(Val, Option<Val>)>,
}

impl<'a, const N: usize> Frame<'a, N> {
    #[inline(always)]
    pub fn new(layout: &'static Layout, function: &'a Function) -> Self {
        Frame {
            slots: [Val::UNBOUND; N],
            stamps: [0; N],
            clock: 0,
            shadow: Shadow { layout, function, is_intact: true, shown: None },
        }
    }

    /// Sets a slot that may be unbound.
    #[inline(always)]
    pub fn bind(&mut self, slot: usize, value: Val) {
        if self.slots[slot].is_unbound() {
            self.clock = self.clock.wrapping_add(1);
            self.stamps[slot] = self.clock;
        }
        self.slots[slot] = value;
    }

    #[inline(always)]
    pub fn is_intact(&mut self, m: &Machine) -> bool {
        self.shadow.is_intact &= m.is_regular();
        self.shadow.is_intact
    }

    /// Calls a function that may take the context.
    #[inline(always)]
    pub fn call(&mut self, m: &Machine, function: Val, input: Val, at: At) -> Val {
        if access(&function) == Access::Free {
            return call_free(m, &function, input, at);
        }
        self.shadow.call(&mut self.slots, &mut self.stamps, m, function, input).or_abort(at)
    }

    #[cold]
    pub fn evaluate(&mut self, m: &Machine, source: &'static Source, node: u32, at: At) -> Val {
        self.show(&mut |context| eval(m, context, &source.node(node))).or_abort(at)
    }

    /// Evaluates a block from its statement `start` on.
    #[cold]
    pub fn resume(&mut self, m: &Machine, source: &'static Source, block: u32, start: usize, at: At) -> Val {
        self.show(&mut |context| control::run_from(m, context, &source.node(block), start)).or_abort(at)
    }

    /// Binds what a computed pattern binds, if it matches.
    pub fn matches(&mut self, pattern: Val, value: &Val, at: At) -> bool {
        let mut bind = |context: &mut Val| pattern::bind_if_matches(context, &pattern, value).map(Val::bit);
        pattern::matches(&pattern, value) && self.show(&mut bind).or_abort(at) == Val::TRUE
    }

    fn show(&mut self, operation: &mut dyn FnMut(&mut Val) -> Outcome) -> Outcome {
        self.shadow.show(&mut self.slots, &mut self.stamps, operation)
    }
}

impl Shadow<'_> {
    fn call(&mut self, slots: &mut [Val], stamps: &mut [u32], m: &Machine, function: Val, mut input: Val) -> Outcome {
        self.show(slots, stamps, &mut |context| apply(m, context, &function, input.take()))
    }

    fn show(
        &mut self,
        slots: &mut [Val],
        stamps: &mut [u32],
        operation: &mut dyn FnMut(&mut Val) -> Outcome,
    ) -> Outcome {
        let Shown { context, keys, trusted } = &mut **self.shown.get_or_insert_with(|| {
            let keys = self.layout.slots.iter().map(|key| Val::key(key)).collect();
            let trusted = self.layout.trusted.iter().map(|key| (Val::key(key), None)).collect();
            Box::new(Shown { context: self.function.prelude.clone(), keys, trusted })
        });
        let map = context.expect_mut::<Map>()?;
        let mut fresh = Vec::new();
        for (index, (slot, key)) in slots.iter_mut().zip(&*keys).enumerate() {
            match (slot.is_unbound(), std::mem::take(&mut stamps[index])) {
                (true, _) => _ = map.remove(key),
                (false, 0) => _ = map.insert(key, slot.take()),
                (false, stamp) => fresh.push((stamp, index)),
            }
        }
        fresh.sort_unstable();
        for (_, index) in fresh {
            map.remove(&keys[index]);
            map.insert(&keys[index], slots[index].take());
        }
        for (key, before) in trusted.iter_mut() {
            *before = map.get(key).filter(|value| value.kind() == Kind::Function).cloned();
        }

        let result = operation(context)?;

        let map = context.expect_mut::<Map>()?;
        let is_kept = |(key, before): &(Val, Option<Val>)| before.is_none() || map.get(key) == before.as_ref();
        self.is_intact &= trusted.iter().all(is_kept);
        for (slot, key) in slots.iter_mut().zip(&*keys) {
            let value = map.get_mut(key).map_or(Val::UNBOUND, Val::take);
            self.is_intact &= slot.is_unbound() || !value.is_unbound();
            *slot = value;
        }
        Ok(result)
    }
}

impl<const N: usize> Index<usize> for Frame<'_, N> {
    type Output = Val;

    #[inline(always)]
    fn index(&self, slot: usize) -> &Val {
        &self.slots[slot]
    }
}

impl<const N: usize> IndexMut<usize> for Frame<'_, N> {
    #[inline(always)]
    fn index_mut(&mut self, slot: usize) -> &mut Val {
        &mut self.slots[slot]
    }
}
