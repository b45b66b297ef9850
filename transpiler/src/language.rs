//! The table of languages.

use std::path::Path;

use proc_macro2::TokenStream;

use crate::compile::{Form, Job};

/// Reports the program's errors to the job. If there are none and a form is given, returns the Rust in that form.
type Pipeline = fn(&mut Job, Option<&Form>) -> Option<TokenStream>;

/// A source language.
#[derive(Debug)]
pub struct Language {
    /// Names the language in `--lang`, and is the runtime's feature for it.
    pub name: &'static str,
    /// The extension of its files, in lower case.
    pub extension: &'static str,
    /// Whether it changes the program if whitespace comes between this text and that token.
    pub spacing_matters: fn(&str, &str) -> bool,
    /// Whether `//` starts a comment, as in Rust.
    pub has_line_comments: bool,
    /// Says what is wrong if a capture cannot have this type, or none.
    pub check_capture: fn(Option<&str>) -> Result<(), String>,
    pub(crate) pipeline: Pipeline,
}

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

/// For a language that has no types to write.
pub(crate) fn untyped_capture(ty: Option<&str>) -> Result<(), String> {
    ty.map_or(Ok(()), |_| Err("a capture takes no type in this language".to_owned()))
}

/// Which syntax of Pagan a program is written in.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[cfg_attr(feature = "cli", derive(clap::ValueEnum))]
pub enum Dialect {
    /// C's precedence, and escapes in strings.
    #[default]
    Standard,
    /// The first interpreter's: one precedence that groups to the right, and no escapes.
    Original,
}
