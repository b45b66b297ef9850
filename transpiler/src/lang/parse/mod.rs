//! Turns the main file and its imports into one list of statements. After an error it goes on at the next, to find more.

mod expression;
mod hint;
mod ty;

use std::collections::HashSet;
use std::path::PathBuf;

use hint::Comments;
pub(super) use ty::capture;

use super::ast::{Name, Statement, StatementKind};
use super::lex::{self, Kind};
use crate::diagnostic::{Diagnostic, excerpt};
use crate::language::{Job, Reading};
use crate::source::{FileId, MAX_NESTING, Span};
use crate::syntax::{self, Parsed};

type Parser<'a, 'job> = syntax::Parser<'a, 'job, Kind>;

/// `None` if some of it did not parse.
pub(super) fn parse(job: &mut Job) -> Option<Vec<Statement>> {
    let mut program = Splicer::default();
    program.file(job, job.main);
    (!program.is_damaged || job.reading == Reading::Lenient).then_some(program.statements)
}

#[derive(Default)]
struct Splicer {
    statements: Vec<Statement>,
    /// The files that are being read, and those that have been.
    open: Vec<Option<PathBuf>>,
    done: HashSet<Option<PathBuf>>,
    is_damaged: bool,
}

impl Splicer {
    fn file(&mut self, job: &mut Job, file: FileId) {
        let Some((tokens, comments)) = lex::lex(job, file) else { return self.is_damaged = true };
        self.open.push(job.sources[file].identity.clone());
        let (mut parser, mut comments) = (Parser::new(job, &tokens), Comments::new(&comments));
        while parser.peek().kind != Kind::End {
            let start = parser.next;
            let parsed = if parser.eat(Kind::Import) {
                parser.import().map(|path| (StatementKind::Empty, Some(path)))
            } else {
                parser.statement().map(|kind| (kind, None))
            };
            let is_result =
                parser.job.options.function.is_some() && file == parser.job.main && parser.peek().kind == Kind::End;
            let ended = parsed.and_then(|parsed| match parsed {
                (StatementKind::Expression(node), _) if is_result => {
                    Ok(((StatementKind::Result(node), None), tokens[parser.next - 1]))
                }
                _ => Ok((parsed, parser.expect(Kind::Semicolon, "`;`")?)),
            });
            match ended {
                Ok(((kind, import), end)) => {
                    self.statements.push(comments.attach(&mut parser, kind, [tokens[start].span, end.span]));
                    let import = import.filter(|_| parser.job.reading != Reading::Alone);
                    import.into_iter().for_each(|(path, span)| self.import(parser.job, &path, span));
                }
                Err(error) => {
                    self.damage(parser.job, *error);
                    parser.skip_statement(start);
                }
            }
        }
        self.is_damaged |= !parser.finish();
        let end = parser.peek().span;
        self.statements.push(comments.attach(&mut parser, StatementKind::Empty, [end; 2]));
        self.done.extend(self.open.pop());
    }

    fn damage(&mut self, job: &mut Job, error: Diagnostic) {
        job.diagnostics.report(error);
        self.is_damaged = true;
    }

    fn import(&mut self, job: &mut Job, written: &str, span: Span) {
        let name = excerpt(written);
        let message = match job.load_beside(span, written) {
            Err(error) => format!("cannot read `{name}`, beside this file: {error}"),
            Ok((_, loaded)) if self.done.contains(&loaded.identity) => return,
            Ok((_, loaded)) if self.open.contains(&loaded.identity) => format!("`{name}` imports itself"),
            Ok(_) if self.open.len() > MAX_NESTING => format!("imports nest more than {MAX_NESTING} deep"),
            Ok((path, loaded)) => match job.add_file(&path, loaded, Some(span)) {
                Some(file) => return self.file(job, file),
                None => return self.is_damaged = true,
            },
        };
        self.damage(job, Diagnostic::error(span, message));
    }
}

impl Parser<'_, '_> {
    fn import(&mut self) -> Parsed<(String, Span)> {
        let token = self.expect(Kind::String, "a path, as a string")?;
        Ok((self.string(token)?, token.span))
    }

    fn statement(&mut self) -> Parsed<StatementKind> {
        if self.eat(Kind::Let) {
            let mut names = vec![self.name()?];
            while self.eat(Kind::Comma) {
                names.push(self.name()?);
            }
            let ty = self.eat(Kind::Colon).then(|| self.ty()).transpose()?;
            self.expect(Kind::Assign, "`=`")?;
            return Ok(StatementKind::Let(names, ty, self.tuple(Kind::Semicolon)?));
        }
        if self.tokens[self.next + 1].kind != Kind::Assign {
            return self.tuple(Kind::Semicolon).map(StatementKind::Expression);
        }
        let (name, _) = (self.name()?, self.advance());
        Ok(StatementKind::Assign(name, self.tuple(Kind::Semicolon)?))
    }

    fn name(&mut self) -> Parsed<Name> {
        let is_keyword = self.text(self.peek()).starts_with(char::is_alphabetic);
        let help = is_keyword.then_some("a keyword is a name between backticks");
        let token = self.expect(Kind::Name, "a name").map_err(|error| error.maybe_help(help))?;
        match self.text(token).trim_matches('`') {
            "" => Err(Diagnostic::error(token.span, "a name has at least one character").into()),
            text => Ok(Name { text: text.to_owned(), span: token.span }),
        }
    }

    /// Goes past the `;` that ends the statement at `start`. One inside a type does not. Without one, it stops at a `let`.
    fn skip_statement(&mut self, start: usize) {
        // A `let` that is taken for a name is part of this statement.
        let is_name = self.next > start && self.tokens[self.next - 1].kind == Kind::Let;
        let (mut open, failed) = (0, self.next.max(start + 1) + usize::from(is_name));
        self.next = start;
        while self.peek().kind != Kind::End && (self.peek().kind != Kind::Let || open > 0 || self.next < failed) {
            match self.advance().kind {
                Kind::OpenBracket | Kind::OpenParen => open += 1,
                Kind::CloseBracket | Kind::CloseParen => open -= 1,
                Kind::Semicolon if open == 0 => break,
                _ => {}
            }
        }
    }
}
