//! Turns text into tokens, splices includes in, and checks that brackets match.

use std::collections::HashMap;
use std::io::ErrorKind;
use std::path::Path;

use unscanny::Scanner;

use super::ast::{Binary, Logic};
use crate::diagnostic::{Diagnostic, excerpt, unexpected_character};
use crate::language::{Dialect, Job, Reading, is_missing};
use crate::source::{FileId, MAX_NESTING, Span};
use crate::syntax;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(in crate::pagan) enum Kind {
    Integer,
    String,
    Name,
    Var,
    If,
    Else,
    While,
    Function,
    Struct,
    Binary(Binary),
    Logic(Logic),
    Not,
    Assign,
    Dot,
    Comma,
    OpenParen,
    CloseParen,
    OpenBrace,
    CloseBrace,
    End,
}

pub(in crate::pagan) type Token = syntax::Token<Kind>;

impl syntax::TokenKind for Kind {
    const END: Kind = Kind::End;
    const BRACKETS: &[[Kind; 2]] = &[[Kind::OpenParen, Kind::CloseParen], [Kind::OpenBrace, Kind::CloseBrace]];

    fn ends_before(self, next: Token) -> bool {
        self == Kind::OpenParen && next.starts_line
    }

    fn described(self, text: &str) -> Option<String> {
        match self {
            Kind::String => Some("a string".to_owned()),
            Kind::Var | Kind::If | Kind::Else | Kind::While | Kind::Function | Kind::Struct => {
                Some(format!("the keyword `{text}`"))
            }
            _ => None,
        }
    }
}

pub(in crate::pagan) struct Comment {
    pub span: Span,
    /// How many tokens come before it.
    pub position: u32,
    /// Whether it follows one of them on its line.
    pub is_trailing: bool,
    /// Up to two, before what follows it.
    pub line_breaks: usize,
}

/// Longer symbols come before their prefixes.
const SYMBOLS: &[(&str, Kind)] = &[
    ("<=", Kind::Binary(Binary::LessOrEqual)),
    (">=", Kind::Binary(Binary::GreaterOrEqual)),
    ("==", Kind::Binary(Binary::Equal)),
    ("!=", Kind::Binary(Binary::NotEqual)),
    ("(", Kind::OpenParen),
    (")", Kind::CloseParen),
    ("{", Kind::OpenBrace),
    ("}", Kind::CloseBrace),
    (",", Kind::Comma),
    (".", Kind::Dot),
    ("=", Kind::Assign),
    ("+", Kind::Binary(Binary::Add)),
    ("-", Kind::Binary(Binary::Subtract)),
    ("*", Kind::Binary(Binary::Multiply)),
    ("/", Kind::Binary(Binary::Divide)),
    ("<", Kind::Binary(Binary::Less)),
    (">", Kind::Binary(Binary::Greater)),
    ("&", Kind::Logic(Logic::And)),
    ("|", Kind::Logic(Logic::Or)),
    ("!", Kind::Not),
];

/// C's symbols that Pagan lacks: what parsing goes on with in their place, and how Pagan says it.
const FROM_C: &[(&str, Option<Kind>, &str)] = &[
    (";", None, "leave it out: a statement ends where the next one starts"),
    ("&&", Some(Kind::Logic(Logic::And)), "write `&`, which short-circuits"),
    ("||", Some(Kind::Logic(Logic::Or)), "write `|`, which short-circuits"),
    ("%", Some(Kind::Binary(Binary::Divide)), "write the remainder of `a` by `b` as `a - (a / b) * b`"),
    ("++", None, "write `i = i + 1`"),
    ("+=", Some(Kind::Assign), "write `a = a + b`"),
    ("-=", Some(Kind::Assign), "write `a = a - b`"),
    ("*=", Some(Kind::Assign), "write `a = a * b`"),
    ("/=", Some(Kind::Assign), "write `a = a / b`"),
];

/// The tokens of the program, which end in [`Kind::End`]. `None` if they are too damaged to parse.
pub(in crate::pagan) fn lex(job: &mut Job) -> Option<(Vec<Token>, Vec<Comment>)> {
    let main = job.main;
    let mut lexer = Lexer {
        job,
        tokens: Vec::new(),
        comments: Vec::new(),
        including: Vec::new(),
        found: HashMap::new(),
        is_damaged: false,
    };
    lexer.file(main)?;
    let Lexer { mut tokens, comments, is_damaged, .. } = lexer;
    let end = job.sources[main].text.trim_end().len();
    tokens.push(Token { kind: Kind::End, span: job.sources[main].span(end..end), starts_line: true });
    Some((syntax::balanced(job, tokens, is_damaged, MAX_NESTING)?, comments))
}

/// Whether `text` ends in an `@path`, which only whitespace ends.
pub(in crate::pagan) fn ends_in_include(text: &str, _next: &str) -> bool {
    text.chars().rev().take_while(|&c| !c.is_whitespace() && c != '"').any(|c| c == '@')
}

struct Lexer<'a, 'job> {
    job: &'a mut Job<'job>,
    tokens: Vec<Token>,
    comments: Vec<Comment>,
    /// The files that are being read, one inside another.
    including: Vec<FileId>,
    /// What each `@path` that was met before leads to.
    found: HashMap<Span, Option<FileId>>,
    is_damaged: bool,
}

impl Lexer<'_, '_> {
    /// `None` if the program is over a limit.
    fn file(&mut self, file: FileId) -> Option<()> {
        self.including.push(file);
        let text = self.job.sources[file].text.clone();
        let mut scanner = Scanner::new(&text);
        let (mut starts_line, first) = (false, self.tokens.len());
        loop {
            starts_line |= scanner.eat_while(|c| matches!(c, ' ' | '\t'..='\r')).contains('\n');
            let start = scanner.cursor();
            if scanner.done() {
                break;
            }
            let lexeme = scan(&mut scanner, self.job.options.dialect);
            let span = self.job.sources[file].span(start..scanner.cursor());
            let kind = match lexeme {
                Lexeme::Token(kind) => Some(kind),
                Lexeme::Comment => {
                    let blanks = scanner.after().chars().take_while(|c| c.is_whitespace());
                    let line_breaks = blanks.filter(|&c| c == '\n').take(2).count();
                    let (position, is_trailing) = (self.tokens.len() as u32, !starts_line && self.tokens.len() > first);
                    self.comments.push(Comment { span, position, is_trailing, line_breaks });
                    None
                }
                // It most likely stands for whole statements, or for a value.
                Lexeme::Include(path) if self.job.reading == Reading::Alone && !path.is_empty() => Some(Kind::Name),
                Lexeme::Include(path) => self.include(path, span).map(|()| None)?,
                Lexeme::FromC(stand_in, help) => {
                    let error = Diagnostic::error(span, format!("Pagan has no `{}`", scanner.from(start)));
                    self.job.diagnostics.report(error.help(help));
                    stand_in
                }
                Lexeme::Fraction => {
                    let help = "count in a smaller unit, or multiply and then divide: `x * 3 / 2`";
                    self.damage(Diagnostic::error(span, "Pagan has only integers").help(help))
                }
                Lexeme::Unclosed(what, opener) => {
                    let span = Span { end: span.start + opener.len() as u32, ..span };
                    self.damage(Diagnostic::error(span, format!("this {what} is never closed")))
                }
                Lexeme::Unexpected(c) => self.damage(unexpected(span, c)),
            };
            if let Some(kind) = kind {
                self.tokens.push(Token { kind, span, starts_line: std::mem::take(&mut starts_line) });
            }
        }
        self.including.pop();
        Some(())
    }

    fn damage<T>(&mut self, error: Diagnostic) -> Option<T> {
        self.job.diagnostics.report(error);
        self.is_damaged = true;
        None
    }

    fn include(&mut self, path: &str, span: Span) -> Option<()> {
        let file = match self.found.get(&span) {
            Some(&Some(file)) => Some(self.job.include_again(file, span)?),
            Some(None) => None,
            None => self.load(path, span)?,
        };
        self.found.insert(span, file);
        let Some(file) = file else { return Some(()) };
        let identity = |file: FileId| &self.job.sources[file].identity;
        if self.including.iter().any(|&outer| identity(outer).is_some() && identity(outer) == identity(file)) {
            return self.damage(Diagnostic::error(span, format!("`{}` includes itself", self.job.sources[file].name)));
        }
        if self.including.len() > MAX_NESTING {
            return self.damage(Diagnostic::error(span, format!("includes nest more than {MAX_NESTING} deep")));
        }
        self.file(file)
    }

    /// Reads the file that `@path` names, which is `Some(None)` if there is none.
    fn load(&mut self, path: &str, span: Span) -> Option<Option<FileId>> {
        if path.is_empty() {
            return Some(self.damage(Diagnostic::error(span, "expected a path right after `@`")));
        }
        let loaded = match self.job.load_beside(span, path) {
            Err(error) if is_missing(&error) => {
                self.job.loader.load(Path::new(path)).map(|loaded| (path.into(), loaded))
            }
            other => other,
        };
        match loaded {
            Ok((path, loaded)) => self.job.add_file(&path, loaded, Some(span)).map(Some),
            Err(error) if error.kind() == ErrorKind::NotFound => Some(self.damage(
                Diagnostic::error(span, format!("cannot find `{}`", excerpt(path)))
                    .help("a path runs up to the next whitespace, and is tried beside this file and then in the working directory"),
            )),
            Err(error) => Some(self.damage(Diagnostic::error(span, format!("cannot read `{}`: {error}", excerpt(path))))),
        }
    }
}

pub(in crate::pagan) enum Lexeme<'a> {
    Token(Kind),
    Comment,
    Fraction,
    Include(&'a str),
    FromC(Option<Kind>, &'static str),
    /// What it is, and what opens it.
    Unclosed(&'static str, &'static str),
    Unexpected(char),
}

pub(in crate::pagan) fn scan<'a>(scanner: &mut Scanner<'a>, dialect: Dialect) -> Lexeme<'a> {
    if scanner.at(char::is_ascii_digit) {
        scanner.eat_while(char::is_ascii_digit);
        if scanner.after().strip_prefix('.').is_some_and(|rest| rest.starts_with(|c: char| c.is_ascii_digit())) {
            scanner.eat();
            scanner.eat_while(char::is_ascii_digit);
            return Lexeme::Fraction;
        }
        Lexeme::Token(Kind::Integer)
    } else if scanner.at(|c: char| c.is_ascii_alphabetic() || c == '_') {
        Lexeme::Token(word(scanner.eat_while(|c: char| c.is_ascii_alphanumeric() || c == '_')))
    } else if scanner.eat_if("//") {
        scanner.eat_until('\n');
        Lexeme::Comment
    } else if scanner.eat_if("/*") {
        scanner.eat_until("*/");
        if scanner.eat_if("*/") { Lexeme::Comment } else { Lexeme::Unclosed("comment", "/*") }
    } else if scanner.eat_if('"') {
        string(scanner, dialect)
    } else if scanner.eat_if('@') {
        Lexeme::Include(scanner.eat_until(char::is_whitespace))
    } else if let Some(&(_, stand_in, help)) = FROM_C.iter().find(|(symbol, ..)| scanner.eat_if(*symbol)) {
        Lexeme::FromC(stand_in, help)
    } else if let Some(&(_, kind)) = SYMBOLS.iter().find(|(symbol, _)| scanner.eat_if(*symbol)) {
        Lexeme::Token(kind)
    } else {
        Lexeme::Unexpected(scanner.eat().unwrap_or_default())
    }
}

fn word(text: &str) -> Kind {
    match text {
        "var" => Kind::Var,
        "if" => Kind::If,
        "else" => Kind::Else,
        "while" => Kind::While,
        "function" => Kind::Function,
        "struct" => Kind::Struct,
        _ => Kind::Name,
    }
}

fn string(scanner: &mut Scanner, dialect: Dialect) -> Lexeme<'static> {
    while let Some(c) = scanner.eat() {
        match c {
            '"' => return Lexeme::Token(Kind::String),
            '\\' if dialect == Dialect::Standard => _ = scanner.eat(),
            _ => {}
        }
    }
    Lexeme::Unclosed("string", "\"")
}

fn unexpected(span: Span, c: char) -> Diagnostic {
    let error = unexpected_character(span, c);
    match c {
        '[' | ']' => error.help("arrays are used through `Array`, `arrayGet` and `arraySet`"),
        '\'' => error.help("a string goes in double quotes"),
        '#' => error.help("a comment starts with `//`, and an include with `@`"),
        '?' => error.help("`if (c) a else b` has a value"),
        _ if c.is_alphabetic() => error.help("a name has only ASCII letters, digits and `_`"),
        _ => error,
    }
}
