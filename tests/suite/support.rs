use std::collections::HashMap;
use std::io::{self, Write};
use std::path::Path;
use std::process::{Command, Stdio};

use pentoxide::internal::{self, Compiled, Form, Input, Language, Loaded, Loader, Options, Report};
use pentoxide_tests::batch::Member;

/// Files in memory.
#[derive(Default)]
pub struct Files(pub HashMap<&'static str, &'static str>);

impl Loader for Files {
    fn load(&mut self, path: &Path) -> io::Result<Loaded> {
        let text = self.0.get(path.to_str().unwrap()).ok_or(io::ErrorKind::NotFound)?;
        Ok(Loaded { bytes: text.as_bytes().to_vec(), identity: Some(path.to_owned()) })
    }
}

/// Compiles `source` as the file `name`.
pub fn transpile(
    name: &str,
    source: &[u8],
    options: &Options,
    files: &mut impl Loader,
    form: Form,
) -> Compiled<String> {
    internal::transpile(Language::of_file(Path::new(name)).unwrap(), input(name, source), options, files, form)
}

fn input(name: &str, source: &[u8]) -> Input {
    Input::File { path: name.into(), loaded: Loaded { bytes: source.to_vec(), identity: Some(name.into()) } }
}

/// What `check` says of `source`, as the file `name`.
pub fn checked(name: &str, source: &str) -> Report {
    let language = Language::of_file(Path::new(name)).unwrap();
    internal::check(language, input(name, source.as_bytes()), &Options::default(), &mut Files::default())
}

/// The Rust for a program that has to be accepted.
pub fn rust(name: &str, source: &str, options: &Options, form: Form) -> String {
    let Compiled { rust, report } = transpile(name, source.as_bytes(), options, &mut Files::default(), form);
    rust.unwrap_or_else(|| panic!("{report}\n\n{source}"))
}

/// The seeds of a differential test. `PENTOXIDE_SEEDS=5000..9000` tries others.
pub fn seeds(usual: std::ops::Range<u64>) -> std::ops::Range<u64> {
    let Ok(chosen) = std::env::var("PENTOXIDE_SEEDS") else { return usual };
    let (start, end) = chosen.split_once("..").unwrap();
    start.parse().unwrap()..end.parse().unwrap()
}

/// Checks that the generator has reached each optimisation, which leaves one of these `marks` in the Rust.
#[track_caller]
pub fn assert_reached(members: &[Member], marks: &[&str]) {
    for mark in marks {
        assert!(members.iter().any(|member| member.rust.contains(mark)), "no program has `{mark}`");
    }
}

#[derive(Debug)]
pub struct Ran {
    pub status: Option<i32>,
    pub stdout: String,
    pub stderr: String,
}

pub fn finish(command: &mut Command, input: &[u8]) -> Ran {
    let mut child = command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped()).spawn().unwrap();
    let _ = child.stdin.take().unwrap().write_all(input);
    let output = child.wait_with_output().unwrap();
    let text = |bytes| String::from_utf8(bytes).unwrap();
    Ran { status: output.status.code(), stdout: text(output.stdout), stderr: text(output.stderr) }
}

/// A temporary folder to run the command in.
pub struct Folder(pub tempfile::TempDir);

impl Folder {
    pub fn with(files: &[(&str, &str)]) -> Folder {
        let folder = Folder(tempfile::tempdir().unwrap());
        files.iter().for_each(|(name, text)| folder.write(name, text));
        folder
    }

    pub fn write(&self, name: &str, contents: impl AsRef<[u8]>) {
        let path = self.0.path().join(name);
        std::fs::create_dir_all(path.parent().unwrap()).unwrap();
        std::fs::write(path, contents).unwrap();
    }

    pub fn read(&self, name: &str) -> String {
        std::fs::read_to_string(self.0.path().join(name)).unwrap()
    }

    pub fn command(&self, arguments: &[&str]) -> Command {
        let mut command = pentoxide_tests::pentoxide();
        command.args(arguments).current_dir(self.0.path());
        command
    }

    pub fn run(&self, arguments: &[&str]) -> Ran {
        finish(&mut self.command(arguments), b"")
    }
}

/// Each program above what `render` makes of it, for a snapshot.
pub fn gallery(programs: &[(&str, &str)], mut render: impl FnMut(&str) -> String) -> String {
    let entry =
        |(title, source): &(&str, &str)| format!("=== {title}\n{source}\n---\n{}\n\n", render(source).trim_end());
    programs.iter().map(entry).collect()
}

/// The errors and warnings of a program that has some.
pub fn diagnostics(name: &str, source: &str, files: &mut Files) -> String {
    let report = transpile(name, source.as_bytes(), &Options::default(), files, Form::Main).report;
    assert!(!report.diagnostics().is_empty(), "nothing is wrong with {source}");
    report.to_string()
}

/// Calls `body` on a thread with a stack of 256 KiB.
pub fn on_small_thread<T: Send + 'static>(body: fn() -> T) -> T {
    std::thread::Builder::new().stack_size(256 << 10).spawn(body).unwrap().join().unwrap()
}

/// What the programs in `body` print, given `input`.
pub fn printed<T>(input: &str, body: impl FnOnce() -> Result<T, pentoxide_runtime::Error>) -> String {
    let (result, output) = pentoxide_runtime::with_io(io::Cursor::new(input.to_owned()), Vec::new(), body);
    result.unwrap();
    String::from_utf8(output).unwrap()
}

/// Runs `source` through the command, as the file `name`.
pub fn run(name: &str, source: &str) -> Ran {
    Folder::with(&[(name, source)]).run(&["run", name])
}

impl Ran {
    /// The output of a command that has to succeed.
    #[track_caller]
    pub fn output(self) -> String {
        assert_eq!(self.status, Some(0), "{}", self.stderr);
        self.stdout
    }

    /// Checks that the command failed with `status`, and said `words`.
    #[track_caller]
    pub fn fails(&self, status: i32, words: &str) {
        assert!(self.status == Some(status) && self.stderr.contains(words), "{self:#?}");
    }
}

/// A program in each language, by file name, that prints "ok" and a line break.
pub const PRINTS_OK: [(&str, &str); 5] = [
    ("ok.pgn", "print(\"ok\n\")\n"),
    ("ok.air", "_ok\n"),
    (
        "ok.crcl",
        "(S)\n; (std_output_char) := 111; (std_output)\n; (std_output_char) := 107; (std_output)\n; (std_output_char) := 10; (std_output)\n; (S) := 0\n",
    ),
    ("ok.lang", "write | \"ok\"; // and then\nwrite | (10,);\n"),
    ("ok.bpl", "(print\nok)\n"),
];

/// The files under `folder` that have this `extension`, in order.
pub fn files_under(folder: &Path, extension: &str) -> Vec<std::path::PathBuf> {
    let paths = std::fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path());
    let paths = paths.filter(|path| !path.ends_with("target"));
    let files = paths.flat_map(|path| if path.is_dir() { files_under(&path, extension) } else { vec![path] });
    let mut files = Vec::from_iter(files.filter(|file| file.extension().is_some_and(|own| own == extension)));
    files.sort();
    files
}

/// The samples and the benchmarks in a language.
pub fn programs(language: &Language) -> Vec<String> {
    let files =
        ["samples", "tests/bench"].map(|top| files_under(&pentoxide_tests::root().join(top), language.extension));
    files.iter().flatten().map(|file| std::fs::read_to_string(file).unwrap()).collect()
}
