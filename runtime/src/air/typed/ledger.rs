//! What it takes to show a context whose keys are Rust variables as a map again.

use crate::At;
use crate::air::abort::{OrAbort, Outcome};
use crate::air::context::unbound;
use crate::air::library::standard_prelude;
use crate::air::value::{Map, Val};

#[derive(Clone, Default)]
pub struct Ledger {
    /// The context as the evaluator left it. Its values stand only for the keys that have no variable.
    rest: Option<Val>,
    /// The keys that were bound since, in that order.
    noted: Vec<&'static str>,
    /// Those of them that have a low number, as bits.
    seen: u128,
}

fn bit(number: u32) -> u128 {
    1_u128.checked_shl(number).unwrap_or(0)
}

impl Ledger {
    /// After the evaluator has left this `context`.
    pub fn of(context: Val) -> Ledger {
        Ledger { rest: Some(context), ..Ledger::default() }
    }

    /// Records that `key` is bound. Each key of a program has a `number` of its own.
    #[inline(always)]
    pub fn note(mut self, key: &'static str, number: u32) -> Ledger {
        if self.seen & bit(number) == 0 && !self.noted.contains(&key) {
            self.seen |= bit(number);
            self.noted.push(key);
        }
        self
    }

    pub fn forget(mut self, key: &str, number: u32) -> Ledger {
        self.seen &= !bit(number);
        self.noted.retain(|&noted| noted != key);
        self.rest.as_mut().and_then(Val::get_mut::<Map>).and_then(|rest| rest.remove(&Val::key(key)));
        self
    }

    /// The value of `key`: that of its `variable`, or else what the evaluator has bound it to.
    #[inline(always)]
    pub fn find(&self, variable: Option<Val>, key: &str, at: At) -> Val {
        variable.unwrap_or_else(|| self.look_up(&Val::key(key)).or_abort(at))
    }

    fn look_up(&self, key: &Val) -> Outcome {
        self.rest.as_ref().and_then(|rest| rest.get::<Map>()?.get(key)).cloned().ok_or_else(|| unbound(key))
    }

    /// The context, given the value of each variable. Those that are unbound are left out.
    #[inline(always)]
    pub fn context<const N: usize>(self, keys: &[&str], values: [Val; N]) -> Val {
        self.with_variables(keys, values.into())
    }

    /// The same, with the keys of the standard prelude first. One that is not among `keys` has its standard value.
    #[inline(always)]
    pub fn context_over_prelude<const N: usize>(self, keys: &[&str], values: [Val; N]) -> Val {
        self.over_prelude(keys, values.into())
    }

    fn over_prelude(self, keys: &[&str], values: Vec<Val>) -> Val {
        let mut all = standard_prelude();
        let all = all.get_mut::<Map>().expect("the prelude is a map");
        keys.iter().zip(values).for_each(|(key, value)| _ = all.insert(&Val::key(key), value));
        let (keys, values): (Vec<&str>, Vec<Val>) =
            all.iter().map(|(key, value)| (key.as_key().unwrap_or_default(), value.clone())).unzip();
        self.with_variables(&keys, values)
    }

    fn with_variables(self, keys: &[&str], values: Vec<Val>) -> Val {
        let mut variables = Vec::from_iter(keys.iter().copied().zip(values));
        variables.sort_by_cached_key(|(key, _)| self.noted.iter().position(|noted| noted == key));
        let mut context = self.rest.unwrap_or_else(|| Val::new(Map::default()));
        let map = context.get_mut::<Map>().expect("a context that was a map stays one");
        for (key, value) in variables.into_iter().filter(|(_, value)| !value.is_unbound()) {
            map.insert(&Val::key(key), value);
        }
        context
    }
}
