//! `.config`.

use crate::air::abort::{Abort, Outcome};
use crate::air::context::lookup_mut;
use crate::air::eval::eval;
use crate::air::machine::{Config, Machine};
use crate::air::syntax::excerpt;
use crate::air::value::{Link, Map, Val};

pub(super) const PRELUDE: &str = ".prelude";

pub fn make(map: &Val) -> Outcome {
    map.expect::<Map>().map(|_| Val::new(Config::new(map.clone())))
}

pub fn represent(config: &Val) -> Outcome {
    Ok(config.expect::<Config>()?.items.clone())
}

pub fn exist(m: &Machine, key: &Val) -> Outcome<bool> {
    Ok(m.item(key.expect_key()?).is_some())
}

#[cold]
pub(in crate::air) fn missing(key: &Val) -> Abort {
    Abort::bug(format_args!("the configuration has no {}", excerpt(key)))
}

#[inline]
pub fn import(m: &Machine, key: &Val) -> Outcome {
    m.item(key).ok_or_else(|| key.lend(missing))
}

pub fn export(m: &Machine, key: &Val, value: &Val) -> Outcome<()> {
    if exist(m, key)? {
        return Err(Abort::bug(format_args!("the configuration has {} already; `with` can override it", excerpt(key))));
    }
    m.config.borrow_mut().map_mut().insert(key, value.clone());
    Ok(())
}

pub fn get_length(config: &Val) -> Outcome {
    Ok(Val::length(config.expect::<Config>()?.map().len()))
}

pub fn get_self(m: &Machine) -> Outcome {
    Ok(Val::new(m.config.borrow().clone()))
}

/// Overrides that last as long as this does.
pub struct Overrides<'a> {
    machine: &'a Machine,
    before: Vec<(Val, Option<Val>)>,
    is_irregular: bool,
}

pub fn overrides<'a>(machine: &'a Machine, items: &Val) -> Outcome<Overrides<'a>> {
    let mut config = machine.config.borrow_mut();
    let replace = |(key, value): (&Val, &Val)| (key.clone(), config.map_mut().insert(key, value.clone()));
    let before: Vec<(Val, Option<Val>)> = items.expect::<Map>()?.iter().map(replace).collect();
    let typed = config.exports.as_ref().map_or(&[][..], |(_, keys)| keys);
    let is_irregular = before.iter().any(|(key, old)| {
        let library = old.as_ref().and_then(Val::as_primitive).map(|number| &super::PRIMITIVES[number].key);
        typed.iter().chain(library).any(|&known| key.as_key() == Some(known))
    });
    machine.rounding.set(None);
    machine.irregularities.update(|count| count + usize::from(is_irregular));
    Ok(Overrides { machine, before, is_irregular })
}

impl Drop for Overrides<'_> {
    fn drop(&mut self) {
        self.machine.irregularities.update(|count| count - usize::from(self.is_irregular));
        self.machine.rounding.set(None);
        let mut config = self.machine.config.borrow_mut();
        for (key, old) in self.before.drain(..) {
            match old {
                Some(old) => config.map_mut().insert(&key, old),
                None => config.map_mut().remove(&key),
            };
        }
    }
}

pub fn with(m: &Machine, context: &mut Val, items: &Val, code: &Val) -> Outcome {
    let _overrides = overrides(m, items)?;
    eval(m, context, code)
}

/// Evaluates `code` in a fresh copy of the configuration's prelude.
pub(super) fn eval_apart(m: &Machine, code: &Val) -> Outcome {
    let prelude = import(m, &Val::key(PRELUDE))?;
    let mut context =
        prelude.expect::<Link>()?.target.take().ok_or_else(|| Abort::bug("the prelude is in use"))?.clone();
    if m.config.borrow().is_aborted { Ok(Val::UNIT) } else { eval(m, &mut context, code) }
}

/// Evaluates `code` under the configuration at `key`. An abort goes no further than that configuration.
pub fn r#where(m: &Machine, context: &mut Val, key: &Val, code: &Val) -> Outcome {
    let config = lookup_mut(context, key)?.expect_mut::<Config>()?;
    std::mem::swap(config, &mut m.config.borrow_mut());
    m.irregularities.update(|count| count + 1);
    let rounding = m.rounding.take();
    let outcome = eval_apart(m, code);
    m.rounding.set(rounding);
    m.irregularities.update(|count| count - 1);
    std::mem::swap(config, &mut m.config.borrow_mut());

    Ok(outcome.unwrap_or_else(|abort| {
        let (message, partial) = abort.caught();
        let report =
            |message: String| [(".error.abort.type", Val::key(".bug")), (".error.abort.message", Val::text(message))];
        for (key, value) in message.into_iter().flat_map(report) {
            if config.map().get(&Val::key(key)).is_none() {
                config.map_mut().insert(&Val::key(key), value);
            }
        }
        config.is_aborted = true;
        partial
    }))
}
