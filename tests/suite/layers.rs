//! Imports point one way.

use std::fs;

use pentoxide_tests::root;

use crate::support::files_under;

/// From the bottom. A module imports only those of earlier rows.
const TRANSPILER: &[&[&str]] = &[
    &["source", "graph", "interface"],
    &["diagnostic"],
    &["language"],
    &["syntax", "rust"],
    &["pagan", "air", "circle", "lang", "bestpl"],
    &["table"],
    &["compile", "manifest"],
    &["build", "format"],
    &["server"],
];

#[test]
fn no_layer_of_the_transpiler_imports_one_above_it_or_beside_it() {
    let (source, layer) =
        (root().join("transpiler/src"), |name: &str| TRANSPILER.iter().position(|row| row.contains(&name)));
    for file in files_under(&source, "rs") {
        let top = file.strip_prefix(&source).unwrap().iter().next().unwrap().to_str().unwrap().trim_end_matches(".rs");
        if ["cli", "lib"].contains(&top) {
            continue;
        }
        let text = fs::read_to_string(&file).unwrap();
        for path in text.split("crate::").skip(1) {
            let used = path.split(|c: char| !c.is_alphanumeric()).next().unwrap();
            assert!(used == top || layer(used).unwrap() < layer(top).unwrap(), "{} imports `{used}`", file.display());
        }
    }
}
