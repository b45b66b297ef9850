//! The table of languages.

use std::path::Path;

use crate::language::Language;

impl Language {
    /// The languages that this build has.
    pub const ALL: &[Language] = &[
        #[cfg(feature = "pagan")]
        crate::pagan::LANGUAGE,
        #[cfg(feature = "air")]
        crate::air::LANGUAGE,
        #[cfg(feature = "circle")]
        crate::circle::LANGUAGE,
        #[cfg(feature = "lang")]
        crate::lang::LANGUAGE,
        #[cfg(feature = "bestpl")]
        crate::bestpl::LANGUAGE,
    ];

    /// The language called `name`.
    pub fn named(name: &str) -> Option<&'static Language> {
        Language::ALL.iter().find(|language| language.name == name)
    }

    /// The language that the extension of `path` stands for, or a message that lists the known ones.
    pub fn of_file(path: &Path) -> Result<&'static Language, String> {
        let extension = path.extension().unwrap_or_default();
        Language::ALL.iter().find(|language| extension.eq_ignore_ascii_case(language.extension)).ok_or_else(|| {
            let known: Vec<String> = Language::ALL.iter().map(|l| format!("`.{}` ({})", l.extension, l.name)).collect();
            format!("cannot tell the language of `{}`; the known extensions are {}", path.display(), known.join(", "))
        })
    }
}
