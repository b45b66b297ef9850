//! `.config`.

use crate::air::abort::{Abort, Outcome};
use crate::air::context::lookup_mut;
use crate::air::eval::eval;
use crate::air::machine::{Change, Changes, Config, Machine};
use crate::air::syntax::excerpt;
use crate::air::value::{Link, Map, Val};

pub(super) const PRELUDE: &str = ".prelude";

pub fn make(map: &Val) -> Outcome {
    map.expect::<Map>().map(|_| Val::new(Config::new(map.clone())))
}

pub fn represent(config: &Val) -> Outcome {
    Ok(config.expect::<Config>()?.items().clone())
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
    let config = m.config.borrow();
    // The copy has to share the link to the prelude.
    config.items();
    Ok(Val::new(config.clone()))
}

/// Overrides the `items` for as long as the result lasts.
pub fn overrides<'a>(m: &'a Machine, items: &Val) -> Outcome<Changes<'a>> {
    let changes = m.changes();
    for (key, value) in items.expect::<Map>()?.iter() {
        let old = m.config.borrow_mut().map_mut().insert(key, value.clone());
        let typed = m.config.borrow().exports.as_ref().map_or(&[][..], |&(_, keys)| keys);
        let library = old.as_ref().and_then(Val::as_primitive).map(|number| &super::PRIMITIVES[number].key);
        changes.note(Change::Item(key.clone(), old));
        if typed.iter().chain(library).any(|&known| key.as_key() == Some(known)) {
            changes.note(Change::Irregularity);
        }
    }
    Ok(changes)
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
    let changes = m.changes();
    changes.note(Change::Config(m.config.replace(config.clone())));
    changes.note(Change::Irregularity);
    let outcome = eval_apart(m, code);
    config.clone_from(&m.config.borrow());
    drop(changes);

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
