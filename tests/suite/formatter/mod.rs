mod command;
mod meaning;
mod style;

use std::path::Path;

use pentoxide::internal::{self, Language, Options};

/// Or else its errors.
fn formatted(language: &str, source: &str) -> Result<String, String> {
    let result =
        internal::format(Language::named(language).unwrap(), Path::new("main"), source.as_bytes(), &Options::default());
    result.map(|formatted| formatted.after).map_err(|report| report.to_string())
}
