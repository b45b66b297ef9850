//! The text of a program's files, and spans in it.

mod decode;
mod load;
mod storage;

use std::collections::BTreeMap;
use std::ops::Range;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use index_vec::IndexVec;
pub use load::{Disk, Loaded, Loader, read_limited};
pub(crate) use storage::Storage;

/// The most source that a program can have, includes and all.
pub(crate) const MAX_SIZE: usize = 16 << 20;
/// The deepest that brackets nest.
pub(crate) const MAX_NESTING: usize = 256;
/// A line has an anchor at least this often, so that finding a column is quick however long the line is.
const ANCHOR_SPACING: usize = 256;

index_vec::define_index_type! { pub(crate) struct FileId = u32; }

/// A range of bytes. Each file has its own range of offsets.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(crate) struct Span {
    pub start: u32,
    pub end: u32,
}

impl Span {
    /// From the start of this to the end of `last`.
    pub fn to(self, last: Span) -> Span {
        Span { start: self.start, end: last.end }
    }
}

/// A line and a column in characters, both counted from 1.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Position {
    pub line: u32,
    pub column: u32,
}

impl Position {
    pub(crate) fn after(self, c: char) -> Position {
        match c {
            '\n' => Position { line: self.line + 1, column: 1 },
            _ => Position { column: self.column + 1, ..self },
        }
    }
}

/// Says that the byte at `offset` of a text stands at `position` of its file.
#[derive(Clone, Copy, Debug)]
pub struct Anchor {
    pub offset: usize,
    pub position: Position,
}

/// Text from a macro's input.
#[derive(Default)]
pub struct Embedded {
    /// The Rust file.
    pub name: String,
    /// Where its includes are looked for.
    pub directory: PathBuf,
    pub text: String,
    pub anchors: Vec<Anchor>,
    /// The expressions with operators that a `macro_rules!` has put there, which Rust holds together. An outer one comes
    /// before those in it.
    pub operands: Vec<Range<usize>>,
}

#[derive(Debug)]
pub(crate) struct File {
    pub name: String,
    pub text: Arc<str>,
    /// Where its includes are looked for first.
    pub directory: PathBuf,
    pub identity: Option<PathBuf>,
    pub is_embedded: bool,
    pub operands: Vec<Range<usize>>,
    start: u32,
    anchors: Vec<Anchor>,
}

impl File {
    pub fn span(&self, range: Range<usize>) -> Span {
        Span { start: self.start + range.start as u32, end: self.start + range.end as u32 }
    }

    /// Each line with its number. In a macro's input, spaces stand for what is not the program's.
    pub fn lines(&self) -> BTreeMap<u32, String> {
        let (mut lines, mut anchors) = (BTreeMap::<u32, (String, u32)>::new(), self.anchors.iter().peekable());
        let mut position = self.anchors[0].position;
        for (offset, c) in self.text.char_indices() {
            while let Some(anchor) = anchors.next_if(|anchor| anchor.offset <= offset) {
                position = anchor.position;
            }
            let (text, length) = lines.entry(position.line).or_default();
            if !c.is_whitespace() && position.column > *length {
                text.extend(std::iter::repeat_n(' ', (position.column - *length - 1) as usize).chain([c]));
                *length = position.column;
            }
            position = position.after(c);
        }
        lines.into_iter().map(|(line, (text, _))| (line, text)).collect()
    }

    pub fn position(&self, offset: usize) -> Position {
        let anchor = self.anchors[self.anchors.partition_point(|anchor| anchor.offset <= offset) - 1];
        self.text[anchor.offset..offset].chars().fold(anchor.position, Position::after)
    }
}

#[derive(Debug, Default)]
pub(crate) struct Sources {
    files: IndexVec<FileId, File>,
    size: usize,
}

impl Sources {
    /// Decodes and adds a file. If its encoding had to be guessed, gives its first character beyond ASCII too.
    pub fn add_file(&mut self, path: &Path, loaded: Loaded) -> Result<(FileId, Option<Range<usize>>), String> {
        let name = path.display().to_string();
        let decoded = decode::decode(&loaded.bytes).map_err(|reason| format!("`{name}` {reason}"))?;
        let directory = path.parent().unwrap_or(Path::new("")).to_owned();
        let id = self.add_embedded(Embedded { name, directory, text: decoded.text, ..Embedded::default() })?;
        (self.files[id].identity, self.files[id].is_embedded) = (loaded.identity, false);
        Ok((id, decoded.guessed))
    }

    pub fn add_embedded(&mut self, embedded: Embedded) -> Result<FileId, String> {
        let Embedded { name, directory, text, anchors, operands } = embedded;
        self.charge(text.len())?;
        // The gap keeps the end of one file from being the start of the next.
        let start = self.files.last().map_or(0, |last| last.start + last.text.len() as u32 + 1);
        let (anchors, text) = (fill_anchors(&text, anchors), text.into());
        Ok(self.files.push(File { name, text, directory, identity: None, is_embedded: true, operands, start, anchors }))
    }

    /// Counts `bytes` more of source against the limit.
    pub fn charge(&mut self, bytes: usize) -> Result<(), String> {
        self.size += bytes;
        if self.size > MAX_SIZE {
            return Err(format!("the program is larger than {} MiB, includes and all", MAX_SIZE >> 20));
        }
        Ok(())
    }

    pub fn files(&self) -> impl Iterator<Item = &File> {
        self.files.iter()
    }

    pub fn file_of(&self, span: Span) -> FileId {
        FileId::new(self.files.raw.partition_point(|file| file.start <= span.start) - 1)
    }

    /// The file that `span` starts in, and the bytes of its text that `span` covers.
    pub fn locate(&self, span: Span) -> (&File, Range<usize>) {
        let file = &self.files[self.file_of(span)];
        let end = (span.end.max(span.start) - file.start) as usize;
        (file, (span.start - file.start) as usize..end.min(file.text.len()))
    }

    pub fn line(&self, span: Span) -> u32 {
        let (file, range) = self.locate(span);
        file.position(range.start).line
    }

    pub fn text(&self, span: Span) -> &str {
        let (file, range) = self.locate(span);
        &file.text[range]
    }
}

impl std::ops::Index<FileId> for Sources {
    type Output = File;

    fn index(&self, id: FileId) -> &File {
        &self.files[id]
    }
}

/// `given`, with one at the start and others wherever they are far apart.
fn fill_anchors(text: &str, given: Vec<Anchor>) -> Vec<Anchor> {
    let mut position = Position { line: 1, column: 1 };
    let (mut given, mut anchors) = (given.into_iter().peekable(), vec![Anchor { offset: 0, position }]);
    for (offset, c) in text.char_indices() {
        let anchor = given.next_if(|anchor| anchor.offset <= offset);
        position = anchor.map_or(position, |anchor| anchor.position);
        if anchor.is_some() || anchors.last().is_some_and(|last| offset - last.offset >= ANCHOR_SPACING) {
            anchors.push(Anchor { offset, position });
        }
        position = position.after(c);
    }
    anchors
}
