//! The formatter. A language gives the [`Style`] of a file, and [`print`] writes that within the width.
//!
//! What comes out is read again. Unless it has the same style and the same comments, the file is left alone.

mod print;

use std::path::Path;

use crate::compile::on_large_stack;
use crate::diagnostic::Report;
use crate::language::{Compiled, Input, Job, Language, Mark, Options, Reading, Style};
use crate::source::{Disk, Loaded, Storage};

/// Moving a comment can move a line break, so a text may take more than one round to settle.
const ROUNDS: usize = 4;

/// A file before and after.
pub struct Formatted {
    pub before: String,
    pub after: String,
    /// `after`, in the file's encoding.
    pub bytes: Vec<u8>,
}

/// All that formatting has to keep.
#[derive(PartialEq)]
struct Meaning {
    tokens: Vec<String>,
    comments: Vec<String>,
    rest: String,
}

/// Formats the `bytes` of the file at `path`, or gives its syntax errors.
pub fn format(language: &Language, path: &Path, bytes: &[u8], options: &Options) -> Result<Formatted, Box<Report>> {
    let round = |bytes: &[u8]| {
        let input = Input::File { path: path.to_owned(), loaded: Loaded { bytes: bytes.to_vec(), identity: None } };
        let Compiled { rust: printed, report } = on_large_stack(|| {
            Job::run(input, options, &mut Disk::default(), |job| {
                job.reading = Reading::Alone;
                let style = (language.tools.style)(job)?;
                Some((meaning(job, &style), print::print(&job.sources, job.main, &style)))
            })
        });
        printed.ok_or_else(|| Box::new(report))
    };
    let (meaning, mut text) = round(bytes)?;
    let (storage, before) = Storage::of(bytes);
    for _ in 0..ROUNDS {
        let after = storage.restore(&text);
        let stored = storage.encode(&after);
        let again = if stored == bytes { Some(text.clone()) } else { None };
        match again.or_else(|| round(&stored).ok().filter(|(own, _)| *own == meaning).map(|(_, again)| again)) {
            Some(again) if again == text => return Ok(Formatted { before, after, bytes: stored }),
            Some(again) => text = again,
            None => break,
        }
    }
    let message = format!("formatting would change what `{}` means; this is a bug in Pentoxide", path.display());
    Err(Box::new(Report::of_failure(&message)))
}

fn meaning(job: &Job, style: &Style) -> Meaning {
    let (mut tokens, mut comments) = (Vec::new(), Vec::new());
    for mark in &style.marks {
        match *mark {
            Mark::Token(span) => tokens.push(job.sources.text(span).to_owned()),
            Mark::Text(text) => tokens.push(text.to_owned()),
            _ => {}
        }
    }
    comments.extend(style.comments.iter().map(|&span| job.sources.text(span).trim_end().to_owned()));
    comments.sort_unstable();
    Meaning { tokens, comments, rest: style.meaning.clone() }
}
