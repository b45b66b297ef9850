//! Reports errors and warnings, for people or for editors.

use std::path::{Path, PathBuf};

use pentoxide::internal::{self, Diagnostic, Disk, Options, Position, Report, Severity};
use serde_json::{Value, json};

use crate::arguments::{MessageFormat, Shape};
use crate::failure::{self, Failure, Outcome};
use crate::{output, program};

/// Goes through all the files, and ends with the worst of their statuses.
pub fn check(files: &[PathBuf], format: MessageFormat, remarks: bool, shape: &Shape) -> Outcome {
    let (mut worst, options) = (0, Options { remarks, ..shape.options() });
    for file in files {
        let (report, status) = match program::read(file, &shape.syntax) {
            Ok((language, input)) => {
                let report = internal::check(language, input, &options, &mut Disk::default());
                let status = u8::from(report.has_errors());
                (report, status)
            }
            Err(failure) => failure.explain(),
        };
        match format {
            MessageFormat::Human => failure::show(&report),
            MessageFormat::Json => output::write_stdout(json_lines(&report, file))?,
        }
        worst = worst.max(status);
    }
    if worst == 0 { Ok(()) } else { Err(Failure::Reported(worst)) }
}

fn json_lines(report: &Report, file: &Path) -> String {
    let place = |Position { line, column }| json!({ "line": line, "column": column });
    let object = |diagnostic: &Diagnostic| -> Value {
        let location = report.location(diagnostic);
        json!({
            "severity": match diagnostic.severity {
                Severity::Error => "error",
                Severity::Warning => "warning",
                Severity::Remark => "remark",
            },
            "message": diagnostic.message,
            "help": diagnostic.help,
            "file": location.map_or(file.to_string_lossy(), |(name, ..)| name.into()),
            "start": location.map(|(_, start, _)| place(start)),
            "end": location.map(|(.., end)| place(end)),
            "rendered": report.render_one(diagnostic),
        })
    };
    report.diagnostics().iter().map(|diagnostic| format!("{}\n", object(diagnostic))).collect()
}
