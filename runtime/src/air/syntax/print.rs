//! Writes a value as text that reads back, without recursion.

use std::fmt::{self, Debug, Display, Write};

use super::{CONTROLS, Direction, is_bare};
use crate::air::function;
use crate::air::machine::Config;
use crate::air::value::{Decimal, Kind, Map, Val, is_key_character};

/// Deeper than this, a pretty value goes on in one line, since its indentation would grow with the square of its depth.
const MAX_INDENT: usize = 256;

#[derive(Clone, Copy, PartialEq)]
pub enum Style {
    Compact,
    Pretty,
    /// Compact, in ASCII, and with sorted maps, so that it can be a key.
    Key,
}

#[derive(Clone, Copy)]
struct Setting {
    style: Style,
    direction: Direction,
    indent: usize,
}

enum Task {
    Value(Val, Setting),
    MapKey(Val, Style),
    Word(&'static str),
    Line(usize),
}

pub fn print(value: &Val, style: Style, out: &mut dyn Write) -> fmt::Result {
    let mut tasks = vec![Task::Value(value.clone(), Setting { style, direction: Direction::Right, indent: 0 })];
    while let Some(task) = tasks.pop() {
        match task {
            Task::Value(value, setting) => {
                let planned = tasks.len();
                Printer { out, tasks: &mut tasks, setting }.value(&value)?;
                tasks[planned..].reverse();
            }
            Task::MapKey(key, style) => match key.as_key().unwrap_or_default() {
                key if !key.is_empty() && key.chars().all(is_bare) => out.write_str(key)?,
                key => Quoted::new(out, style, Mode::Key)?.key(key)?,
            },
            Task::Word(word) => out.write_str(word)?,
            Task::Line(indent) => line(out, indent)?,
        }
    }
    Ok(())
}

fn line(out: &mut dyn Write, indent: usize) -> fmt::Result {
    write!(out, "\n{:1$}", "", 4 * indent)
}

/// Writes the start of a value, and plans the rest in order.
struct Printer<'a> {
    out: &'a mut dyn Write,
    tasks: &'a mut Vec<Task>,
    setting: Setting,
}

fn is_open(value: &Val) -> bool {
    value.kind().arity() == 2
}

impl Printer<'_> {
    fn value(&mut self, value: &Val) -> fmt::Result {
        let (kind, Setting { style, indent, .. }) = (value.kind(), self.setting);
        if let Some(key) = value.as_key() {
            let is_word = matches!(key, "" | "_" | "." | ":" | "?" | "true" | "false");
            let is_plain = !is_word && !key.starts_with(|c: char| c.is_ascii_digit()) && key.chars().all(is_bare);
            return if is_plain { self.out.write_str(key) } else { Quoted::new(self.out, style, Mode::Key)?.key(key) };
        } else if let Some(text) = value.get::<String>() {
            return Quoted::new(self.out, style, Mode::Text)?.text(text, indent);
        } else if let Some(integer) = value.as_integer() {
            return write!(self.out, "{}{integer}", if *integer < 0.into() { "0" } else { "" });
        } else if let Some(decimal) = value.get::<Decimal>() {
            return write!(self.out, "{decimal}");
        } else if let Some(bytes) = value.get::<Vec<u8>>() {
            self.out.write_str("byte'")?;
            bytes.iter().try_for_each(|byte| write!(self.out, "{byte:02x}"))?;
            self.word("'");
        } else if let Some(items) = value.get::<Vec<Val>>() {
            self.sequence(["[", "]"], items, |printer, item| printer.plain(item));
        } else if let Some(map) = value.get::<Map>() {
            self.map(map);
        } else if let Some(config) = value.get::<Config>() {
            self.word("config");
            self.plain(&Val::map([
                (Val::key("aborted"), config.is_aborted.into()),
                (Val::key("map"), config.items().clone()),
            ]));
        } else if let Some([first, second]) = value.parts(kind) {
            return self.node(kind, first, second);
        } else if kind == Kind::Function && style != Style::Key {
            self.word("function");
            self.plain(&function::represent(value));
        } else if kind.has_syntax() {
            self.word(value.as_bit().map_or(".", |bit| if bit { "true" } else { "false" }));
        } else {
            write!(self.out, "{}'{:x}'", &kind.key()[1..], value.word())?;
        }
        Ok(())
    }

    fn word(&mut self, word: &'static str) {
        self.tasks.push(Task::Word(word));
    }

    fn plain(&mut self, value: &Val) {
        self.tasks.push(Task::Value(value.clone(), self.setting));
    }

    fn enclosed(&mut self, value: &Val, is_needed: bool) {
        self.tasks.extend(is_needed.then_some(Task::Word("(")));
        self.plain(value);
        self.tasks.extend(is_needed.then_some(Task::Word(")")));
    }

    fn node(&mut self, kind: Kind, first: &Val, second: &Val) -> fmt::Result {
        match (kind, second.parts(Kind::Pair)) {
            (Kind::Cell | Kind::Quote, _) => {
                self.out.write_str(if kind == Kind::Cell { "." } else { "_" })?;
                match first.as_key() {
                    Some(key) => Quoted::new(self.out, self.setting.style, Mode::Key)?.key(key)?,
                    None => self.enclosed(first, !matches!(first.kind(), Kind::Text | Kind::List | Kind::Map)),
                }
            }
            (Kind::Pair, _) => self.infix(first, None, second),
            (Kind::Call, Some([left, right])) => self.infix(left, Some(first), right),
            _ if self.setting.direction == Direction::Right => {
                self.word(if kind == Kind::Call { "_ " } else { "? " });
                self.enclosed(first, is_open(first));
                self.word(" ");
                self.plain(second);
            }
            _ => {
                self.plain(second);
                self.word(" ");
                self.enclosed(first, is_open(first));
                self.word(if kind == Kind::Call { " _" } else { " ?" });
            }
        }
        Ok(())
    }

    /// Turns the direction where that saves parentheses.
    fn infix(&mut self, left: &Val, function: Option<&Val>, right: &Val) {
        let (direction, opener) = match (is_open(left), is_open(right)) {
            (true, false) => (Direction::Left, "<("),
            (false, true) => (Direction::Right, ">("),
            _ => (self.setting.direction, ""),
        };
        let turns = std::mem::replace(&mut self.setting.direction, direction) != direction;
        self.tasks.extend(turns.then_some(Task::Word(opener)));
        self.enclosed(left, is_open(left) && direction == Direction::Right);
        self.word(" ");
        match function {
            Some(function) => self.enclosed(function, is_open(function)),
            None => self.word(":"),
        }
        self.word(" ");
        self.enclosed(right, is_open(right) && direction == Direction::Left);
        self.tasks.extend(turns.then_some(Task::Word(")")));
    }

    fn map(&mut self, map: &Map) {
        let mut entries: Vec<(&Val, &Val)> = map.iter().collect();
        if self.setting.style == Style::Key {
            entries.sort_unstable_by_key(|&(key, _)| key.as_key());
        }
        self.sequence(["{", "}"], &entries, |printer, &(key, value)| {
            printer.tasks.push(Task::MapKey(key.clone(), printer.setting.style));
            if !value.is_unit() {
                printer.word(" : ");
                printer.plain(value);
            }
        });
    }

    fn sequence<T>(&mut self, [open, close]: [&'static str; 2], items: &[T], write: impl Fn(&mut Self, &T)) {
        let (is_long, outer) = (items.len() > 1, self.setting.indent);
        if outer >= MAX_INDENT && self.setting.style == Style::Pretty {
            self.setting.style = Style::Compact;
        }
        let has_lines = is_long && self.setting.style == Style::Pretty;
        self.setting.indent += usize::from(has_lines);
        self.word(open);
        for item in items {
            self.tasks.extend(has_lines.then_some(Task::Line(outer + 1)));
            write(self, item);
            self.tasks.extend(is_long.then_some(Task::Word(",")));
        }
        self.tasks.extend(has_lines.then_some(Task::Line(outer)));
        self.word(close);
    }
}

/// The kind of piece that a quoted key or text is in.
#[derive(Clone, Copy, PartialEq)]
enum Mode {
    Key,
    Text,
    Names,
}

struct Quoted<'a> {
    out: &'a mut dyn Write,
    style: Style,
    mode: Mode,
}

impl Mode {
    fn brackets(self) -> [char; 2] {
        [['\'', '\''], ['"', '"'], ['[', ']']][self as usize]
    }
}

impl<'a> Quoted<'a> {
    fn new(out: &'a mut dyn Write, style: Style, mode: Mode) -> Result<Quoted<'a>, fmt::Error> {
        out.write_char(mode.brackets()[0]).map(|()| Quoted { out, style, mode })
    }

    fn switch(&mut self, mode: Mode) -> fmt::Result {
        let joint = if self.style == Style::Pretty { "_" } else { "" };
        match std::mem::replace(&mut self.mode, mode) {
            Mode::Names if mode == Mode::Names => self.out.write_char(' '),
            old if old == mode => Ok(()),
            old => write!(self.out, "{}{joint}{}", old.brackets()[1], mode.brackets()[0]),
        }
    }

    fn literal(&mut self, c: char) -> fmt::Result {
        match c {
            '"' => self.switch(Mode::Key)?,
            _ if c == '\'' || self.mode == Mode::Names => self.switch(Mode::Text)?,
            _ => {}
        }
        self.out.write_char(c)
    }

    fn key(mut self, key: &str) -> fmt::Result {
        key.chars().try_for_each(|c| self.literal(c))?;
        self.out.write_char(self.mode.brackets()[1])
    }

    fn text(mut self, text: &str, indent: usize) -> fmt::Result {
        let mut chars = text.chars().peekable();
        while let Some(c) = chars.next() {
            if self.style == Style::Pretty && (c == '\n' || c == '\r' && chars.next_if_eq(&'\n').is_some()) {
                line(self.out, indent)?;
                self.out.write_char(if c == '\n' { '.' } else { ':' })?;
            } else if is_key_character(c) || !c.is_ascii() && self.style != Style::Key {
                self.literal(c)?;
            } else {
                self.switch(Mode::Names)?;
                match CONTROLS.get(c as usize).copied().or((c == '\x7f').then_some("del")) {
                    Some(name) => self.out.write_str(name)?,
                    None => write!(self.out, "X{:x}", u32::from(c))?,
                }
            }
        }
        self.out.write_char(self.mode.brackets()[1])
    }
}

/// `value`, cut short if it would swamp a message.
pub fn excerpt(value: &Val) -> String {
    struct Short(String);
    impl Write for Short {
        fn write_str(&mut self, text: &str) -> fmt::Result {
            const LONGEST: usize = 60;
            self.0.extend(text.chars().take(LONGEST));
            if self.0.len() > LONGEST { Err(fmt::Error) } else { Ok(()) }
        }
    }
    let mut short = Short(String::new());
    let end = if print(value, Style::Compact, &mut short).is_ok() { "" } else { "..." };
    format!("`{}{end}`", short.0)
}

impl Display for Val {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        print(self, if f.alternate() { Style::Pretty } else { Style::Compact }, f)
    }
}

impl Debug for Val {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        Display::fmt(self, f)
    }
}
