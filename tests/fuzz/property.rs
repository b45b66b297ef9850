//! What holds of any text in any language: it gives errors, or Rust that `syn` parses, and never a panic.

use std::io;
use std::path::Path;

use pentoxide::internal::{self, Compiled, Dialect, Form, Input, Language, Loaded, Loader, Options};

struct NoFiles;

impl Loader for NoFiles {
    fn load(&mut self, _: &Path) -> io::Result<Loaded> {
        Err(io::ErrorKind::NotFound.into())
    }
}

/// The length of `bytes` picks the options.
pub fn holds(language: &str, bytes: &[u8]) {
    let bit = |bit: u32| bytes.len() >> bit & 1 == 1;
    let dialect = if bit(0) { Dialect::Original } else { Dialect::Standard };
    let options = Options { dialect, bindings: bit(1), ..Options::default() };
    let input = Input::File { path: "main".into(), loaded: Loaded { bytes: bytes.to_vec(), identity: None } };
    let (language, form) = (Language::named(language).unwrap(), if bit(2) { Form::Module } else { Form::Main });

    let Compiled { rust, report } = internal::transpile(language, input, &options, &mut NoFiles, form);
    let said = report.to_string();
    assert_eq!(rust.is_none(), report.has_errors(), "{said}");
    assert!(!said.starts_with("error: the generated Rust") && !said.starts_with("error: the recursion"), "{said}");
}
