//! The files that were compiled into a program, and whether those copies still serve.

use std::path::Path;

use super::library::file;
use super::source::Source;

pub struct Files {
    pub main: Module,
    pub modules: &'static [Module],
}

pub struct Module {
    pub path: &'static str,
    /// Where it loads others from.
    pub directory: &'static str,
    pub source: &'static Source,
}

/// The text of a module, as the compiler reads it.
pub(super) fn read(path: &Path) -> Option<String> {
    let text = file::read(path).ok()?;
    let text = text.strip_prefix('\u{feff}').unwrap_or(&text);
    let start = if text.starts_with("#!") { text.find(['\r', '\n']).unwrap_or(text.len()) } else { 0 };
    Some(text[start..].replace("\r\n", "\n").replace('\r', "\n"))
}

impl Files {
    /// If so, the copies stand in for the files.
    pub(super) fn are_away(&self) -> bool {
        !Path::new(self.main.path).exists()
    }

    pub(super) fn are_current(&self) -> bool {
        let is_unchanged = |module: &Module| read(module.path.as_ref()).is_some_and(|text| text == module.source.text);
        self.are_away() || self.modules.iter().all(is_unchanged)
    }

    pub(super) fn module_at(&self, path: &Path) -> Option<&'static Module> {
        self.modules.iter().find(|module| Path::new(module.path) == path)
    }

    pub(super) fn directory_of(&self, source: &Source) -> Option<&'static str> {
        self.modules.iter().find(|module| std::ptr::eq(module.source, source)).map(|module| module.directory)
    }
}
