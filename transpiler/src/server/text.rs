//! The protocol's positions and addresses, to and from offsets and paths.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use lsp_types::{Position, Range, Uri};
use percent_encoding::{AsciiSet, NON_ALPHANUMERIC, percent_decode_str, percent_encode};

/// What a column counts.
#[derive(Clone, Copy, Default, PartialEq)]
pub(super) enum Units {
    Utf8,
    #[default]
    Utf16,
}

impl Units {
    pub fn count(self, text: &str) -> u32 {
        (if self == Units::Utf8 || text.is_ascii() { text.len() } else { text.encode_utf16().count() }) as u32
    }
}

/// A text, and where its lines start.
pub(super) struct Lines {
    pub text: Arc<str>,
    starts: Vec<usize>,
    units: Units,
}

impl Lines {
    pub fn new(text: Arc<str>, units: Units) -> Lines {
        let ends = text.match_indices(['\n', '\r']).filter(|&(at, _)| !text[at..].starts_with("\r\n"));
        let starts = std::iter::once(0).chain(ends.map(|(at, _)| at + 1)).collect();
        Lines { units: if text.is_ascii() { Units::Utf8 } else { units }, text, starts }
    }

    /// A position past the end of its line, or of the text, stands for that end.
    pub fn offset(&self, position: Position) -> usize {
        let Some(&start) = self.starts.get(position.line as usize) else { return self.text.len() };
        let (mut offset, mut column) = (start, 0);
        for c in self.text[start..].chars().take_while(|c| !matches!(c, '\n' | '\r')) {
            column += self.units.count(c.encode_utf8(&mut [0; 4]));
            if column > position.character {
                break;
            }
            offset += c.len_utf8();
        }
        offset
    }

    pub fn position(&self, offset: usize) -> Position {
        let line = self.starts.partition_point(|&start| start <= offset) - 1;
        Position::new(line as u32, self.units.count(&self.text[self.starts[line]..offset]))
    }

    pub fn range(&self, range: std::ops::Range<usize>) -> Range {
        Range::new(self.position(range.start), self.position(range.end))
    }
}

/// The file at `uri`. A document that is in no file gets a name that none has.
pub(super) fn path_of(uri: &Uri) -> PathBuf {
    if !uri.scheme().is_some_and(|scheme| scheme.eq_lowercase("file")) {
        return uri.as_str().into();
    }
    let path = percent_decode_str(uri.path().as_str()).decode_utf8_lossy();
    identity(Path::new(if cfg!(windows) { path.trim_start_matches('/') } else { &path }))
}

/// The one name of a file, even of one that has never been saved.
pub(super) fn identity(path: &Path) -> PathBuf {
    let unsaved = || Some(path.parent()?.canonicalize().ok()?.join(path.file_name()?));
    path.canonicalize().ok().or_else(unsaved).unwrap_or_else(|| path.components().collect())
}

pub(super) fn uri_of(path: &Path) -> Option<Uri> {
    const ESCAPED: &AsciiSet = &NON_ALPHANUMERIC.remove(b'/').remove(b'.').remove(b'-').remove(b'_').remove(b'~');
    let path = path.to_str()?.replace(std::path::MAIN_SEPARATOR, "/");
    format!("file:///{}", percent_encode(path.trim_start_matches('/').as_bytes(), ESCAPED)).parse().ok()
}
