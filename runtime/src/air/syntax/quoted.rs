//! Keys and texts in quotes: runs of `'…'`, `"…"`, `(comment)` and `[characters]`, over one line or several.

use unscanny::Scanner;

use super::{CONTROLS, Parsed, Problem, SyntaxError, number};
use crate::air::value::is_key_character;

/// Reads from an opening quote on. A single one starts a key.
pub fn read(scanner: &mut Scanner) -> Parsed<String> {
    let mut reader = Reader { is_key: scanner.at('\''), start: scanner.cursor(), scanner, content: String::new() };
    loop {
        let is_joined = reader.scanner.eat_if('_');
        while is_joined && reader.scanner.at(['\r', '\n']) {
            reader.line_break()?;
        }
        match reader.scanner.peek() {
            Some(quote @ ('\'' | '"')) => reader.piece(quote, |reader| reader.run(quote))?,
            Some('(') => reader.piece(')', Reader::comment)?,
            Some('[') => reader.piece(']', Reader::character)?,
            None if is_joined => return Err(reader.unclosed()),
            _ if is_joined => return Err(reader.here("expected a quote, `(`, `[` or the end of the line after `_`")),
            _ => return Ok(reader.content),
        }
    }
}

struct Reader<'a, 's> {
    scanner: &'a mut Scanner<'s>,
    is_key: bool,
    start: usize,
    content: String,
}

impl Reader<'_, '_> {
    fn piece(&mut self, closer: char, step: impl Fn(&mut Self) -> Parsed<()>) -> Parsed<()> {
        self.scanner.eat();
        while !self.scanner.eat_if(closer) {
            match self.scanner.peek() {
                None => return Err(self.unclosed()),
                Some('\r' | '\n') => self.line_break()?,
                Some('\t') => _ = self.scanner.eat(),
                Some(_) => step(self)?,
            }
        }
        Ok(())
    }

    fn run(&mut self, quote: char) -> Parsed<()> {
        let is_key = self.is_key;
        let run = self.scanner.eat_until(|c| [quote, '\r', '\n', '\t'].contains(&c) || is_key && !is_key_character(c));
        if run.is_empty() {
            return Err(self.here("a key holds only printable ASCII").help("a text, in double quotes, holds anything"));
        }
        self.content.push_str(run);
        Ok(())
    }

    fn comment(&mut self) -> Parsed<()> {
        let is_key = self.is_key;
        self.scanner.eat_until(|c| c == ')' || c == '\n' || is_key && c == '\r');
        Ok(())
    }

    fn character(&mut self) -> Parsed<()> {
        if self.scanner.eat_if(' ') {
            return Ok(());
        }
        let start = self.scanner.cursor();
        let name = self.scanner.eat_while(|c| is_key_character(c) && c != ' ' && c != ']');
        let code = match name.strip_prefix('X') {
            _ if name.len() == 1 => name.chars().next().map(u32::from),
            Some(hex) => u32::from_str_radix(hex, 16).ok().filter(|_| number::are_digits(hex, 16)),
            None if name == "del" => Some(0x7f),
            None => CONTROLS.iter().position(|&control| control == name).map(|code| code as u32),
        };
        let span = start..self.scanner.cursor();
        match code.and_then(char::from_u32) {
            Some(c) if self.is_key && !is_key_character(c) => {
                return Err(SyntaxError::other(span, "a key holds only printable ASCII"));
            }
            Some(c) => self.content.push(c),
            None => {
                let help =
                    "write an ASCII character, a name such as `lf`, or a code such as `Xe9`, with spaces between";
                return Err(SyntaxError::other(span, "this names no character").help(help));
            }
        }
        Ok(())
    }

    fn line_break(&mut self) -> Parsed<()> {
        let end = self.scanner.cursor();
        let is_break = self.scanner.eat_if("\r\n") || self.scanner.eat_if('\n');
        self.scanner.eat_while([' ', '\t']);
        match self.scanner.eat() {
            None => return Err(self.unclosed()),
            Some('|') if is_break => {}
            Some('.') if is_break && !self.is_key => self.content.push('\n'),
            Some(':') if is_break && !self.is_key => self.content.push_str("\r\n"),
            Some(_) => {
                let marks = if self.is_key { "`|`" } else { "`|` to join, `.` for a line feed, or `:` for CRLF" };
                let error =
                    SyntaxError::other(self.start..end, format!("this {} is not closed on its line", self.noun()));
                return Err(error.help(format!("to go on, start the next line with {marks}")));
            }
        }
        Ok(())
    }

    fn noun(&self) -> &'static str {
        if self.is_key { "key" } else { "text" }
    }

    fn unclosed(&self) -> Box<SyntaxError> {
        SyntaxError::new(
            self.start..self.start + 1,
            Problem::Unfinished(format!("this {} is never closed", self.noun())),
        )
    }

    fn here(&self, message: &str) -> Box<SyntaxError> {
        let start = self.scanner.cursor();
        SyntaxError::other(start..start + self.scanner.peek().map_or(0, char::len_utf8), message)
    }
}
