//! Builds each benchmark, checks its output, and prints its time and peak memory as ratios to its peers'.
//!
//! Arguments pick the benchmarks whose `language/name` contains one of them.

use std::fs::{self, File};
use std::path::{Path, PathBuf};
use std::process::{Command, ExitCode, Stdio};
use std::sync::LazyLock;
use std::time::Instant;

use pentoxide_tests::{executable, pentoxide, root, scratch};
use wait4::Wait4;

const RUNS: usize = 5;

type Outcome<T> = Result<T, Box<dyn std::error::Error>>;

/// A language's benchmarks, and the other implementations that they are compared with.
struct Suite {
    language: &'static str,
    extension: &'static str,
    /// What its twins are.
    twin: &'static str,
    /// The commands for a benchmark and for its twin.
    build: fn(&Path) -> Outcome<[Command; 2]>,
    rivals: &'static [Rival],
}

struct Rival {
    name: &'static str,
    /// The command that runs the benchmark at this path, unless the rival is not installed.
    command: fn(&Path) -> Option<Command>,
}

const SUITES: &[Suite] = &[
    Suite {
        language: "pagan",
        extension: "pgn",
        twin: "Rust",
        build,
        rivals: &[Rival { name: "LuaJIT", command: luajit }],
    },
    Suite { language: "pagan-pairs", extension: "pgn", twin: "before the edit", build: pair, rivals: &[] },
    Suite {
        language: "air",
        extension: "air",
        twin: "Rust",
        build,
        rivals: &[
            Rival { name: "airlang", command: |program| interpreter("airlang", program) },
            Rival { name: "our evaluator", command: |program| interpreter("evaluator", program) },
        ],
    },
    Suite { language: "circle", extension: "crcl", twin: "Rust", build, rivals: &[] },
    Suite { language: "brainfuck", extension: "b", twin: "Rust", build: translations, rivals: &[] },
    Suite { language: "lang", extension: "lang", twin: "Rust", build: kernels, rivals: &[] },
];

fn interpreter(which: &str, program: &Path) -> Option<Command> {
    static INTERPRET: LazyLock<PathBuf> = LazyLock::new(|| executable("--example=interpret"));
    let mut command = Command::new(&*INTERPRET);
    // An interpreter is given only the text, so it looks for modules in the working directory.
    command.arg(which).arg(program).current_dir(program.parent()?);
    Some(command)
}

fn luajit(program: &Path) -> Option<Command> {
    Command::new("luajit").arg("-v").output().ok()?;
    let mut command = Command::new("luajit");
    command.arg(program.with_extension("lua"));
    Some(command)
}

#[derive(Clone, Copy)]
struct Cost {
    seconds: f64,
    mebibytes: f64,
}

fn main() -> ExitCode {
    let filters: Vec<String> = std::env::args().skip(1).collect();
    match SUITES.iter().try_for_each(|suite| report(suite, &filters)) {
        Ok(()) => ExitCode::SUCCESS,
        Err(error) => {
            eprintln!("error: {error}");
            ExitCode::FAILURE
        }
    }
}

fn name(program: &Path) -> String {
    program.file_stem().unwrap_or_default().display().to_string()
}

fn report(suite: &Suite, filters: &[String]) -> Outcome<()> {
    let files = fs::read_dir(root().join("tests/bench").join(suite.language))?.flatten().map(|file| file.path());
    let is_picked = |program: &PathBuf| {
        let title = format!("{}/{}", suite.language, name(program));
        !title.ends_with(".base") && (filters.is_empty() || filters.iter().any(|filter| title.contains(filter)))
    };
    let mut programs: Vec<PathBuf> =
        files.filter(|file| file.extension() == Some(suite.extension.as_ref())).filter(is_picked).collect();
    programs.sort();
    let Some(first) = programs.first() else { return Ok(()) };
    let (rivals, absent): (Vec<&Rival>, Vec<&Rival>) =
        suite.rivals.iter().partition(|rival| (rival.command)(first).is_some());
    absent.iter().for_each(|rival| println!("{} is not installed, so it is skipped.", rival.name));

    let peers: Vec<&str> = [suite.twin].into_iter().chain(rivals.iter().map(|rival| rival.name)).collect();
    let columns: String = peers.iter().map(|peer| format!(" time / {peer} | memory / {peer} |")).collect();
    println!("\n| {} | seconds | MiB |{columns}\n|---|---|---|{}", suite.language, "---|---|".repeat(peers.len()));
    let mut products = vec![1.0; peers.len()];
    for program in &programs {
        let mut commands = Vec::from((suite.build)(program)?);
        let [ours, twin] = measure(program, "", &mut commands)?[..] else { unreachable!("there are two commands") };
        print!("| {} | {:.3} | {:.1} |", name(program), ours.seconds, ours.mebibytes);
        // An interpreter would take minutes over some inputs.
        let size = if program.with_extension("small.in").exists() { "small." } else { "" };
        commands.splice(1.., rivals.iter().filter_map(|rival| (rival.command)(program)));
        let costs = if rivals.is_empty() { vec![ours] } else { measure(program, size, &mut commands)? };
        let pairs = [(ours, twin)].into_iter().chain(costs[1..].iter().map(|&rival| (costs[0], rival)));
        for ((Cost { seconds, mebibytes }, peer), product) in pairs.zip(&mut products) {
            print!(" {} | {} |", ratio(seconds / peer.seconds), ratio(mebibytes / peer.mebibytes));
            *product *= seconds / peer.seconds;
        }
        println!();
    }
    let mean = |product: &f64| format!(" {} | |", ratio(product.powf(1.0 / programs.len() as f64)));
    println!("| geometric mean | | |{}", products.iter().map(mean).collect::<String>());
    Ok(())
}

fn ratio(value: f64) -> String {
    if value < 0.1 { format!("1/{:.0}", 1.0 / value) } else { format!("{value:.2}") }
}

fn build(program: &Path) -> Outcome<[Command; 2]> {
    let (ours, twin) =
        (scratch("bench").join(program.file_name().unwrap_or_default()), scratch("bench").join("twin.exe"));
    succeed(pentoxide().arg("build").arg(program).arg("-o").arg(&ours))?;
    succeed(Command::new("rustc").args(["--edition=2024", "-O", "-o"]).arg(&twin).arg(program.with_extension("rs")))?;
    Ok([ours, twin].map(Command::new))
}

/// A program after a harmless edit, and before it.
fn pair(program: &Path) -> Outcome<[Command; 2]> {
    let build = |source: PathBuf| -> Outcome<Command> {
        let executable = scratch("bench").join(source.file_name().unwrap_or_default());
        succeed(pentoxide().arg("build").arg(source).arg("-o").arg(&executable))?;
        Ok(Command::new(executable))
    };
    Ok([build(program.to_owned())?, build(program.with_extension("base.pgn"))?])
}

/// By way of Circle, with cells of 8 bits. The twin spells each command in Rust.
fn translations(program: &Path) -> Outcome<[Command; 2]> {
    let circle = scratch("bench/translated").join(name(program)).with_extension("crcl");
    succeed(pentoxide().args(["from-brainfuck", "--cell-bits=8"]).arg(program).stdout(File::create(&circle)?))?;
    let spell = |command: char| match command {
        '+' => "t[p] = t[p].wrapping_add(1);\n",
        '-' => "t[p] = t[p].wrapping_sub(1);\n",
        '>' => "p += 1;\n",
        '<' => "p -= 1;\n",
        '[' => "while t[p] != 0 {\n",
        ']' => "}\n",
        ',' => "t[p] = input.next().map_or(255, Result::unwrap);\n",
        '.' => "output.write_all(&[t[p]]).unwrap();\n",
        _ => "",
    };
    let start = "use std::io::{Read, Write};\nfn main() {\nlet (mut t, mut p) = (vec![0_u8; 30_000], 0);\n\
        let (mut input, mut output) = (std::io::stdin().lock().bytes(), std::io::stdout().lock());\n";
    let commands: String = fs::read_to_string(program)?.chars().map(spell).collect();
    fs::write(circle.with_extension("rs"), format!("{start}{commands}}}\n"))?;
    build(&circle)
}

fn kernels(program: &Path) -> Outcome<[Command; 2]> {
    let kernels = executable("--example=kernels");
    Ok(["macro", "hand"].map(|how| {
        let mut command = Command::new(&kernels);
        command.args([&name(program), how]);
        command
    }))
}

fn succeed(command: &mut Command) -> Outcome<()> {
    if command.status()?.success() { Ok(()) } else { Err(format!("{command:?} failed").into()) }
}

/// The best time and the largest peak of each command. They take turns, so that a busy moment hits them alike.
fn measure(program: &Path, size: &str, commands: &mut [Command]) -> Outcome<Vec<Cost>> {
    let mut costs = vec![Cost { seconds: f64::INFINITY, mebibytes: 0.0 }; commands.len()];
    for round in 0..RUNS {
        for (command, best) in commands.iter_mut().zip(&mut costs) {
            // Noise matters little to a slow peer.
            if round == 0 || best.seconds < 1.0 {
                let cost = run(program, size, command)?;
                *best = Cost { seconds: best.seconds.min(cost.seconds), mebibytes: best.mebibytes.max(cost.mebibytes) };
            }
        }
    }
    Ok(costs)
}

/// `size` comes before the extensions of the input and of the expected output.
fn run(program: &Path, size: &str, command: &mut Command) -> Outcome<Cost> {
    let output = scratch("bench").join("output");
    let [input, expected] = ["in", "out"].map(|extension| program.with_extension([size, extension].concat()));
    command.stdin(File::open(input)?).stdout(File::create(&output)?).stderr(Stdio::inherit());
    let start = Instant::now();
    let usage = command.spawn()?.wait4()?;
    let seconds = start.elapsed().as_secs_f64();
    if !usage.status.success() || fs::read(output)? != fs::read(expected)? {
        return Err(format!("{command:?} gives the wrong output for {}", name(program)).into());
    }
    Ok(Cost { seconds, mebibytes: usage.rusage.maxrss as f64 / f64::from(1 << 20) })
}
