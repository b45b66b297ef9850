//! The symbols of the library, with what each does.

use std::collections::HashMap;

use pentoxide_runtime::air::internal::PRIMITIVES;

use crate::language::{Index, Role, SymbolId};

/// A key on each line, and its description. One with no `.` is only in the prelude.
const MANUAL: &str = include_str!("manual.txt");

#[derive(Default)]
pub(super) struct Library {
    /// Of the configuration.
    pub items: HashMap<&'static str, SymbolId>,
    pub prelude: HashMap<&'static str, SymbolId>,
}

pub(super) fn provide(index: &mut Index) -> Library {
    let mut library = Library::default();
    for (key, about) in MANUAL.lines().filter_map(|line| line.split_once(' ')) {
        let (function, about) = (PRIMITIVES.iter().find(|own| own.key == key), about.trim_start());
        let role = if function.is_some() { Role::Function } else { Role::Variable };
        let is_aimed = function.is_some_and(|own| own.alias.is_none() && own.takes_context());
        let note = if is_aimed { "\n\nIt works on its context, so it is aimed with `which`." } else { "" };
        let table = if key.starts_with('.') { &mut library.items } else { &mut library.prelude };
        table.insert(key, index.provide(key, role, format!("{about}{note}")));
        if let Some(alias) = function.and_then(|own| own.alias) {
            library.prelude.insert(alias, index.provide(alias, role, format!("`{key}`: {about}")));
        }
    }
    index.add_keywords(&["true", "false", ".try"]);
    library
}

#[cfg(test)]
mod tests {
    use pentoxide_runtime::air::internal::{Map, Val, initial_items, standard_prelude};

    use super::*;

    #[test]
    fn the_manual_has_each_key_of_the_library_and_no_other() {
        let library = provide(&mut Index::default());
        for (described, map) in [(library.items, initial_items()), (library.prelude, standard_prelude())] {
            let map = map.get::<Map>().unwrap();
            assert_eq!(described.len(), map.len());
            assert!(described.keys().all(|key| map.get(&Val::key(key)).is_some()));
        }
    }
}
