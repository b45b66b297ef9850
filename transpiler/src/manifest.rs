//! Finds what a Cargo package calls the runtime.

use std::fs;
use std::path::Path;

use toml::de::{DeTable, DeValue};

const RUNTIME: &str = "pentoxide-runtime";

/// The name that the package around `path` has given the runtime, unless it uses the runtime's own.
pub fn runtime_name(path: &Path) -> Option<String> {
    let path = std::path::absolute(path).ok()?;
    let mut manifests = path.ancestors().filter_map(|folder| fs::read_to_string(folder.join("Cargo.toml")).ok());
    let text = manifests.next()?;
    let package = DeValue::Table(DeTable::parse(&text).ok()?.into_inner());
    let mut dependencies: Vec<(&str, &DeValue)> = Vec::new();
    for kind in ["dependencies", "dev-dependencies", "build-dependencies"] {
        let sections = entries(&package, "target").map(|(_, section)| section);
        dependencies.extend([&package].into_iter().chain(sections).flat_map(|section| entries(section, kind)));
    }
    if dependencies.iter().any(|&(name, _)| name == RUNTIME) {
        return None;
    }

    let around: Vec<String> = manifests.collect();
    let around: Vec<DeValue> =
        around.iter().filter_map(|text| Some(DeValue::Table(DeTable::parse(text).ok()?.into_inner()))).collect();
    let workspace = [&package].into_iter().chain(&around).find_map(|manifest| get(manifest, "workspace"));
    let is_runtime = |&(name, dependency): &(&str, &DeValue)| {
        let inherited = get(dependency, "workspace").and_then(|_| get(get(workspace?, "dependencies")?, name));
        get(inherited.unwrap_or(dependency), "package").and_then(DeValue::as_str) == Some(RUNTIME)
    };
    let name = dependencies.into_iter().find(is_runtime)?.0.replace('-', "_");
    Some(name).filter(|name| crate::rust::is_spellable(name))
}

fn get<'a, 'text>(table: &'a DeValue<'text>, key: &str) -> Option<&'a DeValue<'text>> {
    table.get(key).map(|value| value.get_ref())
}

/// Those of the table at `key`.
fn entries<'a, 'text>(
    table: &'a DeValue<'text>,
    key: &str,
) -> impl Iterator<Item = (&'a str, &'a DeValue<'text>)> + use<'a, 'text> {
    let inner = get(table, key).and_then(DeValue::as_table).into_iter().flatten();
    inner.map(|(key, value)| (&**key.get_ref(), value.get_ref()))
}
