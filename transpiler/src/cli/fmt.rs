//! Formats files in place, or shows what that would change.

use std::path::{Path, PathBuf};
use std::time::Duration;

use pentoxide::internal::{self, Input, Language, Options};
use similar::TextDiff;
use walkdir::WalkDir;

use crate::arguments::Syntax;
use crate::failure::{self, Failure, Outcome};
use crate::{output, program};

/// After this long, a diff is finished roughly.
const DIFF_TIME: Duration = Duration::from_secs(1);

/// Goes through all the files, and ends with the worst of their statuses.
pub fn fmt(paths: &[PathBuf], is_check: bool, syntax: &Syntax) -> Outcome {
    let mut worst = 0;
    for file in paths.iter().flat_map(|path| files(path, syntax)) {
        if let Err(failure) = file.and_then(|file| one(&file, is_check, syntax)) {
            let (report, status) = failure.explain();
            failure::show(&report);
            worst = worst.max(status);
        }
    }
    if worst == 0 { Ok(()) } else { Err(Failure::Reported(worst)) }
}

/// The source files under a folder, but for hidden ones and symbolic links. Anything else stands for itself.
fn files(path: &Path, syntax: &Syntax) -> Vec<Outcome<PathBuf>> {
    if !path.is_dir() || path == Path::new("-") {
        return vec![Ok(path.to_owned())];
    }
    let is_source = |file: &Path| {
        Language::of_file(file).is_ok_and(|language| syntax.lang.as_ref().is_none_or(|name| name == language.name))
    };
    let entries = WalkDir::new(path).sort_by_file_name().into_iter();
    entries
        .filter_entry(|entry| entry.depth() == 0 || !entry.file_name().as_encoded_bytes().starts_with(b"."))
        .filter_map(|entry| match entry {
            Ok(entry) => (entry.file_type().is_file() && is_source(entry.path())).then(|| Ok(entry.into_path())),
            Err(error) => Some(Err(Failure::Error(error.to_string()))),
        })
        .collect()
}

fn one(file: &Path, is_check: bool, syntax: &Syntax) -> Outcome {
    let (language, Input::File { path, loaded }) = program::read(file, syntax)? else { unreachable!("it is a file") };
    let options = Options { dialect: syntax.dialect, ..Options::default() };
    let formatted = internal::format(language, &path, &loaded.bytes, &options).map_err(|report| {
        failure::show(&report);
        Failure::REJECTED
    })?;
    if file == Path::new("-") && !is_check {
        output::write_stdout(&formatted.bytes)
    } else if formatted.bytes == loaded.bytes {
        Ok(())
    } else if is_check {
        let name = path.display().to_string();
        let diff = TextDiff::configure().timeout(DIFF_TIME).diff_lines(&formatted.before, &formatted.after);
        output::write_stdout(diff.unified_diff().header(&name, &name).to_string()).and(Err(Failure::REJECTED))
    } else {
        output::write_file(file, &formatted.bytes, output::Mode::Text)
    }
}
