//! Prints how long a user waits for the compiler, as ratios to `rustc -O` and to smaller programs.
//!
//! Arguments pick from the tables `first`, `edit`, `unchanged`, `growth` and `editor`.

use std::fs;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};
use std::time::{Instant, SystemTime};

use pentoxide_tests::editor::{Editor, position};
use pentoxide_tests::large::Large;
use pentoxide_tests::{pentoxide, root, scratch};
use serde_json::{Value, json};

type Outcome<T = ()> = Result<T, Box<dyn std::error::Error>>;

/// How many times a benchmark or a twin is built; the best time counts.
const BUILDS: usize = 3;

/// A one-line program in each language.
const ONE_LINE: [(&str, &str); 5] =
    [("pgn", "print(1)"), ("air", "1 + 1"), ("crcl", "(S); (S) := 0"), ("lang", "print | 1;"), ("bpl", "(print 1)")];

fn main() -> Outcome {
    let picked: Vec<String> = std::env::args().skip(1).collect();
    let tables = [
        ("first", first as fn() -> Outcome),
        ("edit", edit),
        ("unchanged", unchanged),
        ("growth", growth),
        ("editor", editor),
    ];
    let is_picked = |name: &str| picked.is_empty() || picked.iter().any(|picked| picked == name);
    tables.iter().filter(|(name, _)| is_picked(name)).try_for_each(|(_, table)| table())
}

fn seconds(command: &mut Command) -> Outcome<f64> {
    let start = Instant::now();
    let status = command.stdin(Stdio::null()).stdout(Stdio::null()).status()?;
    if status.success() { Ok(start.elapsed().as_secs_f64()) } else { Err(format!("{command:?} failed").into()) }
}

fn best_of(runs: usize, mut time: impl FnMut() -> Outcome<f64>) -> Outcome<f64> {
    (0..runs).try_fold(f64::INFINITY, |best, _| Ok(best.min(time()?)))
}

/// Generated Rust holds its file's name, so the cache has never seen a program under a new one.
fn unseen(extension: &str, text: &str) -> Outcome<PathBuf> {
    let now = SystemTime::UNIX_EPOCH.elapsed()?.as_nanos();
    let (folder, name) = (scratch("waits/programs"), format!("{now}.{extension}"));
    fs::remove_dir_all(&folder)?;
    fs::write(scratch("waits/programs").join(&name), text)?;
    Ok(folder.join(name))
}

fn build(program: &Path) -> Outcome<f64> {
    seconds(pentoxide().arg("build").arg(program).arg("-o").arg(scratch("waits").join("program")))
}

fn build_twin(twin: &Path) -> Outcome<f64> {
    let output = scratch("waits").join("twin");
    best_of(BUILDS, || seconds(Command::new("rustc").args(["--edition=2024", "-O", "-o"]).arg(&output).arg(twin)))
}

fn first() -> Outcome {
    println!("\n| first `run` | seconds | / `rustc -O` on the twin of `fib` |\n|---|---|---|");
    let twin = build_twin(&root().join("tests/bench/pagan/fib.rs"))?;
    for (extension, text) in ONE_LINE {
        let cache = scratch("waits/cache");
        let time = seconds(pentoxide().env("PENTOXIDE_CACHE_DIR", &cache).arg("run").arg(unseen(extension, text)?))?;
        fs::remove_dir_all(cache)?;
        println!("| `.{extension}` | {time:.1} | {:.0} |", time / twin);
    }
    Ok(())
}

fn edit() -> Outcome {
    println!("\n| building an edited benchmark / `rustc -O` on its twin | geometric mean | worst |\n|---|---|---|");
    for (language, (extension, text)) in ["pagan", "air", "circle"].into_iter().zip(ONE_LINE) {
        build(&unseen(extension, text)?)?;
        let mut ratios = Vec::new();
        for file in fs::read_dir(root().join("tests/bench").join(language))? {
            let path = file?.path();
            if path.extension() == Some(extension.as_ref()) {
                let ours = best_of(BUILDS, || build(&unseen(extension, &fs::read_to_string(&path)?)?))?;
                ratios.push((ours / build_twin(&path.with_extension("rs"))?, path));
            }
        }
        let mean = ratios.iter().map(|(ratio, _)| ratio).product::<f64>().powf(1.0 / ratios.len() as f64);
        let (worst, path) = ratios.iter().max_by(|a, b| a.0.total_cmp(&b.0)).ok_or("there are no benchmarks")?;
        println!("| {language} | {mean:.1} | {worst:.1} ({}) |", path.file_stem().unwrap_or_default().display());
    }
    Ok(())
}

fn unchanged() -> Outcome {
    println!("\n| `run` of an unchanged line | milliseconds | / its executable |\n|---|---|---|");
    for (extension, text) in ONE_LINE {
        let program = unseen(extension, text)?;
        build(&program)?;
        let ours = best_of(50, || seconds(pentoxide().arg("run").arg(&program)))?;
        let alone = best_of(50, || seconds(&mut Command::new(scratch("waits").join("program"))))?;
        println!("| `.{extension}` | {:.1} | {:.1} |", ours * 1000.0, ours / alone);
    }
    Ok(())
}

fn growth() -> Outcome {
    println!(
        "\n| seconds | build 1,000 lines | 10,000 | ratio | `check` 10,000 | 100,000 |\n|---|---|---|---|---|---|"
    );
    for large in Large::ALL {
        let program = |lines: usize| unseen(large.extension, &large.program(lines));
        let check = |lines: usize| seconds(pentoxide().arg("check").arg(program(lines)?));
        build(&program(10)?)?;
        let (short, long) = (build(&program(1_000)?)?, build(&program(10_000)?)?);
        let (name, ratio, less, more) = (large.name, long / short, check(10_000)?, check(100_000)?);
        println!("| {name} | {short:.1} | {long:.1} | {ratio:.1} | {less:.2} | {more:.2} |");
    }
    Ok(())
}

/// Each request comes right after a change, so nothing is known yet.
fn editor() -> Outcome {
    const REQUESTS: [&str; 7] =
        ["completion", "semanticTokens/full", "definition", "references", "hover", "rename", "formatting"];
    println!("\n| milliseconds for 1,000 and 10,000 lines | `fmt` | diagnostics | {} |", REQUESTS.join(" | "));
    println!("|---|---|---|{}", "---|".repeat(REQUESTS.len()));
    for large in Large::ALL {
        let row = |lines: usize| -> Outcome<Vec<f64>> {
            let (text, mut editor) = (large.program(lines), Editor::start(json!({})));
            let (path, cursor) = (unseen(large.extension, &text)?, position(&text, large.last_name(&text)));
            let fmt =
                best_of(BUILDS, || fs::write(&path, &text).map(|()| seconds(pentoxide().arg("fmt").arg(&path)))?)?;
            editor.open(&path, "");
            let mut text = text.clone();
            let mut time = |what: Option<&str>| {
                text.push('\n');
                let start = Instant::now();
                editor.change(&path, Value::Null, &text);
                match what {
                    Some(what) => _ = editor.ask(what, &path, &cursor),
                    None => _ = editor.diagnostics(&path),
                }
                let time = start.elapsed().as_secs_f64();
                // The next one starts when the server is idle.
                _ = editor.ask("hover", &path, &cursor);
                what.inspect(|_| _ = editor.diagnostics(&path));
                Ok(time)
            };
            let answers = std::iter::once(None).chain(REQUESTS.map(Some)).map(|what| best_of(BUILDS, || time(what)));
            std::iter::once(Ok(fmt)).chain(answers).collect()
        };
        let cells =
            row(1_000)?.into_iter().zip(row(10_000)?).map(|(a, b)| format!("{:.0}, {:.0}", a * 1000.0, b * 1000.0));
        println!("| {} | {} |", large.name, Vec::from_iter(cells).join(" | "));
    }
    Ok(())
}
