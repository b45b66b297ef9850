//! The command line.

use std::path::PathBuf;

use clap::builder::{PossibleValuesParser, TypedValueParser};
use clap::{Args, Parser, Subcommand, ValueEnum};
use pentoxide::internal::{Dialect, EndOfInput, Language, Options};

const EXAMPLES: &str = "\
Examples:
  pentoxide run maze.pgn                Compile and run
  pentoxide build maze.pgn -o maze      Write a native executable
  pentoxide transpile maze.pgn          Show the Rust
  pentoxide check *.pgn *.air           Only look for errors
  pentoxide fmt .                       Format the programs in this folder
  pentoxide export maze.pgn maze        Write a Cargo project

The extensions are .pgn (Pagan), .air (Air), .crcl (Circle), .lang (<lang>) and .bpl (BestPLEver).";

/// Compiles small languages to Rust and to native executables.
#[derive(Parser)]
#[command(name = "pentoxide", version, after_help = EXAMPLES)]
pub struct Arguments {
    #[command(subcommand)]
    pub action: Action,
}

#[derive(Subcommand)]
pub enum Action {
    /// Compile a program with optimisation, and run it
    Run {
        /// The program, or `-` for standard input
        file: PathBuf,
        #[command(flatten)]
        shape: Shape,
    },
    /// Write a native executable that needs nothing beside it
    Build {
        /// The program, or `-` for standard input
        file: PathBuf,
        /// The executable [default: the program's name, in the working directory]
        #[arg(short, long, value_name = "EXE")]
        output: Option<PathBuf>,
        #[command(flatten)]
        shape: Shape,
    },
    /// Write the program as Rust
    Transpile {
        /// The program, or `-` for standard input
        file: PathBuf,
        /// The Rust file [default: standard output]
        #[arg(short, long, value_name = "OUT.rs")]
        output: Option<PathBuf>,
        /// Write a `pub fn run()` for `mod` or `include!`, in place of a `fn main`
        #[arg(long)]
        module: bool,
        /// Write the body of a module with the functions that this file of Rust items declares
        #[arg(long, value_name = "API.rs")]
        interface: Option<PathBuf>,
        #[command(flatten)]
        shape: Shape,
    },
    /// Only report errors and warnings; this needs no Rust toolchain
    Check {
        /// The programs, or `-` for standard input
        #[arg(required = true, value_name = "FILE")]
        files: Vec<PathBuf>,
        /// How to report
        #[arg(long, value_enum, default_value_t, value_name = "FORMAT")]
        message_format: MessageFormat,
        /// Also say where a loop or a function stays dynamic, and why
        #[arg(long)]
        remarks: bool,
        #[command(flatten)]
        shape: Shape,
    },
    /// Run a program step by step; `help` there lists the commands
    Debug {
        /// The program
        file: PathBuf,
        /// What the program reads [default: the terminal, or nothing]
        #[arg(long, value_name = "FILE")]
        input: Option<PathBuf>,
        #[command(flatten)]
        shape: Shape,
    },
    /// Rewrite programs in the one style
    Fmt {
        /// Files, folders of them, or `-` to go from standard input to standard output
        #[arg(required = true, value_name = "PATH")]
        paths: Vec<PathBuf>,
        /// Write nothing; print a diff, and fail if a file would change
        #[arg(long)]
        check: bool,
        #[command(flatten)]
        syntax: Syntax,
    },
    /// Serve an editor with the Language Server Protocol
    Lsp {
        /// Some clients ask for the only transport that there is
        #[arg(long, hide = true)]
        stdio: bool,
    },
    /// Write a Cargo project, the runtime included, that builds without Pentoxide
    Export {
        /// The program, or `-` for standard input
        file: PathBuf,
        /// A new or empty folder, or an earlier export
        #[arg(value_name = "DIR")]
        folder: PathBuf,
        #[command(flatten)]
        shape: Shape,
    },
    /// Print a Brainfuck program as Circle
    FromBrainfuck {
        /// The program, or `-` for standard input
        file: PathBuf,
        /// The width at which cells wrap [default: they are unbounded]
        #[arg(long, value_name = "BITS", value_parser = PossibleValuesParser::new(["8", "16", "32"]).try_map(|bits| bits.parse::<u8>()))]
        cell_bits: Option<u8>,
        /// What `,` does at the end of the input
        #[arg(long, value_enum, default_value_t)]
        eof: EndOfInput,
    },
    /// Evaluate Air interactively
    Repl,
    /// Manage the cache of compiled programs
    #[command(subcommand)]
    Cache(CacheAction),
    /// Print a script that completes these commands in a shell
    Completions { shell: clap_complete::Shell },
}

#[derive(Clone, Copy, Default, ValueEnum)]
pub enum MessageFormat {
    /// In rustc's style, on standard error
    #[default]
    Human,
    /// One object on each line of standard output
    Json,
}

#[derive(Subcommand)]
pub enum CacheAction {
    /// Empty the cache
    Clean,
}

/// The options that say how a program is written.
#[derive(Args)]
pub struct Syntax {
    /// The language [default: from the file's extension]
    #[arg(long, value_parser = PossibleValuesParser::new(Language::ALL.iter().map(|language| language.name)))]
    pub lang: Option<String>,
    /// Pagan's syntax
    #[arg(long, value_enum, default_value_t)]
    pub dialect: Dialect,
}

/// The options that shape a program.
#[derive(Args)]
pub struct Shape {
    #[command(flatten)]
    pub syntax: Syntax,
    /// Print each name that a <lang> program binds, with its type and its value
    #[arg(long)]
    bindings: bool,
    /// Print an Air program's value on one line
    #[arg(long)]
    compact: bool,
    /// Treat warnings as errors
    #[arg(long)]
    deny_warnings: bool,
}

impl Shape {
    pub fn options(&self) -> Options {
        Options {
            dialect: self.syntax.dialect,
            bindings: self.bindings,
            compact: self.compact,
            deny_warnings: self.deny_warnings,
            ..Options::default()
        }
    }
}
