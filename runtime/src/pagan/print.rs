//! Writes a value as text. The walk keeps its own stack, so a value of any depth can be written.

use std::collections::HashSet;
use std::fmt::{self, Debug, Display, Write};

use super::array::Indexed;
use super::string::Str;
use super::value::{Kind, Value};
use crate::At;

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Style {
    /// As `print` does.
    Plain,
    /// As it appears inside a struct or an array.
    Quoted,
    /// As `prettyPrint` does.
    Pretty,
}

/// A struct or an array that is partly written.
struct Open {
    value: Value,
    /// A struct's names that are still to come.
    names: std::vec::IntoIter<&'static str>,
    written: i32,
}

pub(super) struct Printer<'a> {
    out: &'a mut dyn Write,
    style: Style,
    open: Vec<Open>,
    /// The addresses of the values in `open`.
    inside: HashSet<*const u8>,
    indent: usize,
    /// Called on a deleted array, which prints as `<deleted array>` if this returns.
    on_deleted: &'a dyn Fn(),
}

impl<'a> Printer<'a> {
    pub(super) fn new(out: &'a mut dyn Write, style: Style, on_deleted: &'a dyn Fn()) -> Printer<'a> {
        Printer { out, style, open: Vec::new(), inside: HashSet::new(), indent: 0, on_deleted }
    }

    pub(super) fn print(mut self, value: &Value) -> fmt::Result {
        self.start(value)?;
        while let Some(open) = self.open.last_mut() {
            let first = open.written == 0;
            if open.value.is(Kind::Array) {
                if Some(open.written) == open.value.array_length() {
                    self.close("]")?;
                    continue;
                }
                let element = open.value.get(open.written, At::HOST);
                open.written += 1;
                self.out.write_str(if first { "" } else { ", " })?;
                self.start(&element)?;
            } else if let Some((name, field)) = open.names.find_map(|name| Some((name, open.value.find_field(name)?))) {
                open.written += 1;
                self.out.write_str(if first { "" } else { "," })?;
                self.separate()?;
                write!(self.out, "{name} = ")?;
                self.start(&field)?;
            } else {
                self.indent -= 1;
                if !first {
                    self.separate()?;
                }
                self.close("}")?;
            }
        }
        Ok(())
    }

    /// Writes a value that has no parts, or opens one that has.
    fn start(&mut self, value: &Value) -> fmt::Result {
        if let Some(integer) = value.as_integer() {
            return write!(self.out, "{integer}");
        }
        if let Some(text) = value.as_str() {
            let bare = self.style == Style::Plain && self.open.is_empty();
            return if bare { write!(self.out, "{text}") } else { self.quote(text) };
        }
        if let Some(code) = value.code() {
            return self.source(code.source);
        }
        if value.is(Kind::Array) && value.array_length().is_none() {
            (self.on_deleted)();
            return self.out.write_str("<deleted array>");
        }
        if !self.inside.insert(value.tail) {
            return self.out.write_str("...");
        }
        self.open.push(Open { value: value.clone(), names: value.field_names().into_iter(), written: 0 });
        self.indent += usize::from(value.is(Kind::Struct));
        self.out.write_str(if value.is(Kind::Struct) { "struct {" } else { "[" })
    }

    fn close(&mut self, bracket: &str) -> fmt::Result {
        if let Some(open) = self.open.pop() {
            self.inside.remove(&open.value.tail);
        }
        self.out.write_str(bracket)
    }

    /// A space, or a new line in the pretty style.
    fn separate(&mut self) -> fmt::Result {
        if self.style != Style::Pretty {
            return self.out.write_char(' ');
        }
        self.out.write_char('\n')?;
        (0..self.indent).try_for_each(|_| self.out.write_str("  "))
    }

    fn source(&mut self, lines: &[&str]) -> fmt::Result {
        for (index, line) in lines.iter().enumerate() {
            if index > 0 {
                self.separate()?;
            }
            self.out.write_str(if self.style == Style::Pretty { line } else { line.trim_start() })?;
        }
        Ok(())
    }

    fn quote(&mut self, text: &Str) -> fmt::Result {
        self.out.write_char('"')?;
        for c in text.units().chars() {
            match c {
                '\n' | '\t' | '\r' | '\0' | '\\' | '"' => write!(self.out, "{}", c.escape_debug())?,
                _ => self.out.write_char(c)?,
            }
        }
        self.out.write_char('"')
    }
}

/// As `print` writes the value.
impl Display for Value {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match (self.as_integer(), self.as_str()) {
            (Some(integer), _) => Display::fmt(&integer, f),
            (_, Some(text)) => f.pad(&text.to_string()),
            _ => Printer::new(f, Style::Plain, &|| ()).print(self),
        }
    }
}

/// As `print` writes the value, but with a string in quotes. `{:#?}` is `prettyPrint`.
impl Debug for Value {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let style = if f.alternate() { Style::Pretty } else { Style::Quoted };
        Printer::new(f, style, &|| ()).print(self)
    }
}
