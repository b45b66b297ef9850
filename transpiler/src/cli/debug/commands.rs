//! Reads the debugger's commands. A wrong one gets a hint, and never reaches the program.

use std::collections::BTreeSet;
use std::path::Path;

use super::say;
use crate::program::Program;

/// Each with its short forms, its operand, and what it does.
const COMMANDS: [(&str, &[&str], &str, &str); 12] = [
    ("step", &["s", "i"], "", "Run to the next statement, into calls"),
    ("next", &["n"], "", "Run to the next statement, over calls"),
    ("out", &["o"], "", "Run until this call ends"),
    ("continue", &["c"], "", "Run to a breakpoint, a watched change, an error or Ctrl-C"),
    ("break", &["b"], "[FILE:]LINE", "Set a breakpoint"),
    ("delete", &["d"], "[FILE:]LINE", "Remove a breakpoint, or the watch of this name"),
    ("watch", &["w"], "NAME", "Stop when this changes"),
    ("print", &["p", "e"], "EXPRESSION", "Show a value"),
    ("variables", &["v", "g"], "", "Show what is in scope"),
    ("backtrace", &["bt"], "", "Show the calls that led here"),
    ("help", &["h"], "", "Show this list"),
    ("quit", &["q"], "", "End the program"),
];

pub enum Reply {
    /// A word and its operands, between tabs.
    Send(String),
    Nothing,
    Quit,
}

/// The name of a file, the file itself, and a line.
type Line<'a> = (&'a str, &'a Path, u32);

pub struct Commands<'a> {
    program: &'a Program,
    statements: BTreeSet<Line<'a>>,
    breakpoints: BTreeSet<Line<'a>>,
    watches: BTreeSet<String>,
    /// The last that was right.
    last: String,
}

impl<'a> Commands<'a> {
    pub fn new(program: &'a Program) -> Commands<'a> {
        Commands {
            program,
            statements: program.report.statements().collect(),
            breakpoints: BTreeSet::new(),
            watches: BTreeSet::new(),
            last: String::new(),
        }
    }

    pub fn read(&mut self, line: &str) -> Reply {
        let line = Some(line.replace(char::is_control, " "))
            .filter(|line| !line.trim().is_empty())
            .unwrap_or(self.last.clone());
        let (word, operand) = line.trim().split_once(' ').unwrap_or((line.trim(), ""));
        let reply = self.command(word, operand.trim()).inspect(|_| self.last.clone_from(&line));
        reply.inspect_err(|message| say(format_args!("error: {message}"))).unwrap_or(Reply::Nothing)
    }

    fn command(&mut self, word: &str, operand: &str) -> Result<Reply, String> {
        let Some(&(name, _, wanted, _)) =
            COMMANDS.iter().find(|(name, short, ..)| *name == word || short.contains(&word))
        else {
            let near = COMMANDS
                .iter()
                .map(|&(name, ..)| name)
                .find(|name| name.starts_with(word) || strsim::osa_distance(word, name) < 3);
            let hint = near.map(|name| format!("did you mean `{name}`? ")).unwrap_or_default();
            return if word.is_empty() {
                Ok(Reply::Nothing)
            } else {
                Err(format!("`{word}` is no command; {hint}`help` lists them"))
            };
        };
        if wanted.is_empty() != operand.is_empty() {
            return Err(format!("write `{}`", format!("{name} {wanted}").trim()));
        }
        Ok(Reply::Send(match name {
            "quit" => return Ok(Reply::Quit),
            "help" => {
                for (name, short, operand, purpose) in COMMANDS {
                    say(format_args!("{:20} {:5} {purpose}", format!("{name} {operand}"), short.join(", ")));
                }
                say("An empty line repeats the last command.");
                return Ok(Reply::Nothing);
            }
            "delete" if self.watches.remove(operand) => {
                say(format_args!("no longer watching {operand}"));
                format!("unwatch\t{operand}")
            }
            "break" | "delete" => {
                let found @ (file, identity, line) = self.line(operand)?;
                if name == "break" {
                    self.breakpoints.insert(found);
                } else if !self.breakpoints.remove(&found) {
                    return Err(format!("there is no breakpoint at {file}:{line}"));
                }
                say(format_args!(
                    "breakpoint {} at line {line} of {file}",
                    if name == "break" { "set" } else { "removed" }
                ));
                format!("{name}\t{line}\t{}", identity.display())
            }
            "watch" | "print" => {
                let expression = (self.program.language.debug_expression)(operand, name == "watch")?;
                self.watches.extend((name == "watch").then(|| operand.to_owned()));
                format!("{name}\t{operand}\t{expression}")
            }
            _ => name.to_owned(),
        }))
    }

    /// The first line with a statement, from the one that `operand` names.
    fn line(&self, operand: &str) -> Result<Line<'a>, String> {
        let (named, number) =
            operand.rsplit_once(':').map_or((None, operand), |(file, number)| (Some(Path::new(file)), number));
        let number: u32 = number.parse().map_err(|_| format!("`{operand}` is no line; write `12` or `FILE:12`"))?;
        let files = || self.program.report.files();
        let file = match named {
            None => files().next(),
            Some(named) => named
                .canonicalize()
                .ok()
                .and_then(|real| files().find(|&file| file == real))
                .or_else(|| files().find(|file| file.ends_with(named))),
        };
        let file =
            file.ok_or_else(|| format!("the program has no file `{}`", named.unwrap_or(Path::new("")).display()))?;
        let found = self.statements.iter().find(|&&(_, own, line)| own == file && line >= number);
        found.copied().ok_or_else(|| format!("there is no statement at line {number} or after it"))
    }
}
