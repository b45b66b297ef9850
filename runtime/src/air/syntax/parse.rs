//! The parser. Spaces matter in Air, so it reads characters, with no lexer before it.

use std::ops::Range;

use unscanny::Scanner;

use super::{Direction, Node, Parsed, Problem, SyntaxError, Tree, is_bare, number, quoted};
use crate::air::value::{Kind, Map, Val};
use crate::stack;

const OPENERS: [char; 5] = ['(', '[', '{', '\'', '"'];
const ENDS: [char; 4] = [')', ']', '}', ','];

/// Parses `text`, whose brackets may nest `max_depth` deep. It has to run on a program stack.
pub fn parse(text: &str, max_depth: usize) -> Parsed<Tree> {
    let mut parser = Parser {
        scanner: Scanner::new(text),
        nodes: Vec::new(),
        direction: Direction::Right,
        open: Vec::new(),
        max_depth,
    };
    parser.void()?;
    parser.chain()?;
    if !parser.scanner.done() {
        return Err(parser.unexpected("the end"));
    }
    Ok(Tree { nodes: parser.nodes })
}

struct Parser<'a> {
    scanner: Scanner<'a>,
    nodes: Vec<Node>,
    direction: Direction,
    /// Where the open brackets are.
    open: Vec<usize>,
    max_depth: usize,
}

struct Token {
    meaning: Meaning,
    span: Range<usize>,
}

#[derive(Clone, Copy)]
enum Meaning {
    Value(u32),
    /// `_` or `?`, in the place of an operand.
    Marker(Kind),
    Colon,
}

impl Parser<'_> {
    fn since(&self, start: usize) -> Range<usize> {
        start..self.scanner.cursor()
    }

    fn push(&mut self, value: Val, span: Range<usize>, children: impl Into<Box<[u32]>>) -> u32 {
        self.nodes.push(Node { value, span, children: children.into() });
        self.nodes.len() as u32 - 1
    }

    fn value(&self, node: u32) -> Val {
        self.nodes[node as usize].value.clone()
    }

    fn join(&mut self, kind: Kind, children: &[u32], span: Range<usize>) -> u32 {
        let second = children.get(1).map_or(Val::UNIT, |&second| self.value(second));
        self.push(Val::node(kind, self.value(children[0]), second), span, children)
    }

    /// Skips spaces and comments, and returns whether there were any.
    fn void(&mut self) -> Parsed<bool> {
        let start = self.scanner.cursor();
        loop {
            self.scanner.eat_while([' ', '\t', '\n']);
            if self.scanner.at('!') && self.scanner.scout(1).is_some_and(|next| OPENERS.contains(&next)) {
                self.comment()?;
            } else if !self.scanner.eat_if("\r\n") {
                return Ok(self.scanner.cursor() > start);
            }
        }
    }

    fn comment(&mut self) -> Parsed<()> {
        let kept = self.nodes.len();
        self.scanner.eat();
        if self.scanner.at('(') {
            self.brackets(')', "`)`", |parser| {
                while !parser.scanner.at([')', ']', '}']) && !parser.scanner.done() {
                    if !parser.scanner.eat_if(',') && !parser.void()? {
                        parser.token()?;
                    }
                }
                Ok(())
            })?;
        } else {
            self.delimited()?;
        }
        self.nodes.truncate(kept);
        Ok(())
    }

    fn is_at_end(&self) -> bool {
        self.scanner.done() || self.scanner.at(ENDS)
    }

    /// Operands with a function or a `:` between each two, and the void after them.
    fn chain(&mut self) -> Parsed<u32> {
        let (mut last, mut links) = (self.token()?, Vec::new());
        while self.void()? && !self.is_at_end() {
            let middle = self.token()?;
            let is_spaced = self.void()?;
            if self.is_at_end() && !self.scanner.done() || self.scanner.done() && self.open.is_empty() {
                return Err(self.missing_operand(&middle));
            }
            if !is_spaced {
                return Err(self.unexpected("a space"));
            }
            let right = self.token()?;
            last = match self.direction {
                Direction::Left => self.combine(last, middle, right)?,
                Direction::Right => {
                    links.push((last, middle));
                    right
                }
            };
        }
        let whole = links.into_iter().try_rfold(last, |right, (left, middle)| self.combine(left, middle, right))?;
        self.operand(&whole)
    }

    fn missing_operand(&self, middle: &Token) -> Box<SyntaxError> {
        let message = "expected a value after this".to_owned();
        let problem = if self.scanner.done() { Problem::Unfinished(message) } else { Problem::Other(message) };
        let help = "a call is `left function right` or `_ function input`, and commas separate items";
        SyntaxError::new(middle.span.clone(), problem).help(help)
    }

    fn combine(&mut self, left: Token, middle: Token, right: Token) -> Parsed<Token> {
        let span = left.span.start..right.span.end;
        let node = if let Meaning::Colon = middle.meaning {
            self.join(Kind::Pair, &[self.operand(&left)?, self.operand(&right)?], span.clone())
        } else {
            let function = self.operand(&middle)?;
            let (kind, input) = match (left.meaning, right.meaning) {
                (Meaning::Marker(kind), _) => (kind, self.operand(&right)?),
                (_, Meaning::Marker(kind)) => (kind, self.operand(&left)?),
                _ => (Kind::Call, self.join(Kind::Pair, &[self.operand(&left)?, self.operand(&right)?], span.clone())),
            };
            self.join(kind, &[function, input], span.clone())
        };
        Ok(Token { meaning: Meaning::Value(node), span })
    }

    fn operand(&self, token: &Token) -> Parsed<u32> {
        let Meaning::Value(node) = token.meaning else {
            let word = self.scanner.get(token.span.clone());
            let error = SyntaxError::other(token.span.clone(), format!("expected a value, found `{word}`"));
            return Err(error.help(format!("the key is written `'{word}'`")));
        };
        Ok(node)
    }

    fn token(&mut self) -> Parsed<Token> {
        let start = self.scanner.cursor();
        let word = self.scanner.eat_while(is_bare);
        let meaning = match (word, self.scanner.peek().filter(|next| OPENERS.contains(next))) {
            ("", None) => return Err(self.unexpected("a value")),
            ("", Some(_)) => Meaning::Value(self.delimited()?),
            (_, Some(opener)) => Meaning::Value(self.prefixed(word, opener, start)?),
            ("_", _) => Meaning::Marker(Kind::Call),
            ("?", _) => Meaning::Marker(Kind::Solve),
            (":", _) => Meaning::Colon,
            _ => Meaning::Value(self.atom(word, self.since(start))?),
        };
        Ok(Token { meaning, span: self.since(start) })
    }

    fn atom(&mut self, word: &str, span: Range<usize>) -> Parsed<u32> {
        let value = match word {
            "." => Val::UNIT,
            "true" | "false" => Val::bit(word == "true"),
            _ if word.starts_with(|c: char| c.is_ascii_digit()) => number::bare(word).ok_or_else(|| {
                let help = "numbers look like `12`, `0-12`, `0Xff`, `1.5` and `0E3*1.5`; a key in quotes can start with a digit";
                SyntaxError::other(span.clone(), "this is not a valid number").help(help)
            })?,
            _ => Val::key(word),
        };
        Ok(self.push(value, span, []))
    }

    /// What starts with a bracket or a quote.
    fn delimited(&mut self) -> Parsed<u32> {
        let start = self.scanner.cursor();
        match self.scanner.peek() {
            Some('(') => self.brackets(')', "a space or `)`", |parser| parser.void().and_then(|_| parser.chain())),
            Some('[') => self.list(start, Parser::comma, Parser::chain),
            Some('{') => self.map(start, Parser::comma, Parser::optional_value),
            quote => {
                let content = quoted::read(&mut self.scanner)?;
                let value = if quote == Some('"') { Val::text(content) } else { Val::key(&content) };
                Ok(self.push(value, self.since(start), []))
            }
        }
    }

    /// What starts with `word` right before a bracket or a quote.
    fn prefixed(&mut self, word: &str, opener: char, start: usize) -> Parsed<u32> {
        let mut literal = |read: fn(&str) -> Option<Val>, example: &str| {
            let value = read(&quoted::read(&mut self.scanner)?).ok_or_else(|| {
                SyntaxError::other(self.since(start), format!("this is not a valid {word}")).help(example)
            })?;
            Ok(self.push(value, self.since(start), []))
        };
        match (word, opener) {
            ("integer", '\'') => literal(number::integer, "write it as `integer'-12'` or `integer'Xff'`"),
            ("decimal", '\'') => literal(number::decimal, "write it as `decimal'-1.5'` or `decimal'E3*1.5'`"),
            ("byte", '\'') => literal(number::bytes, "write two lower-case digits for each byte, as in `byte'0aff'`"),
            ("_" | ".", _) => {
                let inner = self.delimited()?;
                Ok(self.join(if word == "_" { Kind::Quote } else { Kind::Cell }, &[inner], self.since(start)))
            }
            ("#", '[') => self.list(start, Parser::void, Parser::single),
            ("#", '{') => self.map(start, Parser::void, |parser| match parser.void()? {
                true => parser.single().map(Some),
                false => Err(parser.unexpected("a space and a value")),
            }),
            ("<" | ">", '(') => {
                let direction = if word == "<" { Direction::Left } else { Direction::Right };
                let outer = std::mem::replace(&mut self.direction, direction);
                let inner = self.delimited();
                self.direction = outer;
                inner
            }
            _ => {
                let message = format!("`{}` cannot come right before `{opener}`", &word[..word.len().min(40)]);
                Err(SyntaxError::other(self.since(start), message)
                    .help("put a space between; a call is `_ function input`"))
            }
        }
    }

    fn single(&mut self) -> Parsed<u32> {
        self.token().and_then(|token| self.operand(&token))
    }

    fn comma(&mut self) -> Parsed<bool> {
        Ok(self.scanner.eat_if(','))
    }

    fn brackets<T>(&mut self, closer: char, expected: &str, inside: impl FnOnce(&mut Self) -> Parsed<T>) -> Parsed<T> {
        let start = self.scanner.cursor();
        if self.open.len() >= self.max_depth || stack::is_exhausted() {
            return Err(SyntaxError::new(start..start + 1, Problem::TooDeep));
        }
        self.open.push(start);
        self.scanner.eat();
        let inside = inside(self)?;
        if !self.scanner.eat_if(closer) {
            return Err(self.unexpected(expected));
        }
        self.open.pop();
        Ok(inside)
    }

    /// Calls `item` for as long as `separator` follows one.
    fn items(
        &mut self,
        closer: char,
        separator: Step<Self, bool>,
        mut item: impl FnMut(&mut Self) -> Parsed<()>,
    ) -> Parsed<()> {
        self.brackets(closer, &format!("a separator or `{closer}`"), |parser| {
            while parser.void().map(|_| !parser.scanner.at(closer))? {
                item(parser)?;
                if !separator(parser)? {
                    break;
                }
            }
            Ok(())
        })
    }

    fn list(&mut self, start: usize, separator: Step<Self, bool>, item: Step<Self, u32>) -> Parsed<u32> {
        let mut items = Vec::new();
        self.items(']', separator, |parser| item(parser).map(|item| items.push(item)))?;
        let values: Vec<Val> = items.iter().map(|&item| self.value(item)).collect();
        Ok(self.push(Val::list(values), self.since(start), items))
    }

    fn map(&mut self, start: usize, separator: Step<Self, bool>, value: Step<Self, Option<u32>>) -> Parsed<u32> {
        let (mut map, mut values) = (Map::default(), Vec::new());
        self.items('}', separator, |parser| {
            let start = parser.scanner.cursor();
            let key = match parser.scanner.eat_while(is_bare) {
                "" if parser.scanner.at('\'') => Val::key(&quoted::read(&mut parser.scanner)?),
                "" => return Err(parser.unexpected("a key")),
                word => Val::key(word),
            };
            let span = parser.since(start);
            let node = value(parser)?.unwrap_or_else(|| parser.push(Val::UNIT, span.clone(), []));
            values.push(node);
            match map.insert(&key, parser.value(node)) {
                Some(_) => Err(SyntaxError::other(span, "this key is in the map twice")),
                None => Ok(()),
            }
        })?;
        Ok(self.push(Val::new(map), self.since(start), values))
    }

    fn optional_value(&mut self) -> Parsed<Option<u32>> {
        if !(self.void()? && self.scanner.eat_if(':')) {
            let error = || self.unexpected("` : `, `,` or `}`").help("the `:` of an entry has a space on each side");
            return if self.is_at_end() { Ok(None) } else { Err(error()) };
        }
        if self.void()? { self.chain().map(Some) } else { Err(self.unexpected("a space and a value")) }
    }

    fn unexpected(&self, expected: &str) -> Box<SyntaxError> {
        let start = self.scanner.cursor();
        match (self.scanner.peek(), self.open.last()) {
            (None, Some(&open)) => {
                let message = format!("this `{}` is never closed", self.scanner.get(open..open + 1));
                SyntaxError::new(open..open + 1, Problem::Unfinished(message))
            }
            (None, None) => {
                SyntaxError::new(start..start, Problem::Unfinished(format!("expected {expected}, found nothing")))
            }
            (Some(c), _) if c.is_ascii_graphic() => {
                SyntaxError::other(start..start + 1, format!("expected {expected}, found `{c}`"))
            }
            (Some(c), _) => SyntaxError::new(start..start + c.len_utf8(), Problem::Character(c)),
        }
    }
}

type Step<P, T> = fn(&mut P) -> Parsed<T>;
