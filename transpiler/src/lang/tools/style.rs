//! One statement to a line. A long one breaks at its loosest commas or operators.
//!
//! The syntax tree has no parentheses, so this follows the tokens.

use crate::lang::lex::{self, Kind};
use crate::lang::parse;
use crate::language::{Gap, Job, Mark, Style, Styler};
use crate::source::Span;
use crate::syntax::Walker;

pub(super) fn style(job: &mut Job) -> Option<Style> {
    let statements = parse::parse(job)?;
    let (tokens, comments) = lex::lex(job, job.main)?;
    let mut walker = Walker::new(&job.sources, &tokens, comments.clone(), 4);
    let ends = Vec::from_iter(walker.outer(tokens.len()).filter(|&index| tokens[index].kind == Kind::Semicolon));
    for end in ends {
        walker.keep_hint(&comments, end);
        walker.gap(Gap::Hard);
        walker.sequence(end, false);
        walker.take();
    }
    walker.style.meaning = statements.iter().map(|statement| char::from(b'0' + statement.overflow as u8)).collect();
    Some(walker.style)
}

impl Walker<'_, Kind> {
    /// A hint in the statement that is to come, up to `end`, is about the last one if that has ended on its line.
    fn keep_hint(&mut self, comments: &[Span], end: usize) {
        let Some(last) = self.next.checked_sub(1).map(|last| self.tokens[last].span) else { return };
        let [first, after] =
            [self.next, end].map(|index| comments.partition_point(|&comment| comment < self.tokens[index].span));
        let is_hint = |&&comment: &&Span| {
            self.sources.text(comment).starts_with("//!") && self.sources.line(comment) == self.sources.line(last)
        };
        self.style.marks.extend(comments[first..after].iter().find(is_hint).map(|&hint| Mark::Pinned(hint)));
    }

    /// How tightly the token holds its neighbours, if it stands between two.
    fn tightness(&self, index: usize) -> Option<u8> {
        let follows_operand = || {
            let before = self.tokens[index - 1].kind;
            matches!(before, Kind::Name | Kind::Number | Kind::String | Kind::Truth(_))
                || matches!(before, Kind::CloseParen | Kind::CloseBracket)
        };
        match self.tokens[index].kind {
            Kind::Assign => Some(0),
            Kind::Colon | Kind::Semicolon => Some(1),
            Kind::Comma => Some(2),
            Kind::Bar => Some(3),
            Kind::Binary(operator) if index > 0 && follows_operand() => Some(4 + operator.precedence()),
            _ => None,
        }
    }

    /// The tokens up to `end`. If they are all that some brackets hold, they break along with those.
    fn sequence(&mut self, end: usize, is_enclosed: bool) {
        let Some(loosest) = self.outer(end).filter_map(|index| self.tightness(index)).min() else {
            return self.operand(end);
        };
        let mut cuts = Vec::from_iter(self.outer(end).filter(|&index| self.tightness(index) == Some(loosest)));
        let (kind, is_plain) = (self.tokens[cuts[0]].kind, end - self.next <= 2 * cuts.len() + 1);
        cuts.push(end);
        let rest = |this: &mut Self| {
            cuts[1..].iter().for_each(|&end| this.link(end, is_plain || !is_enclosed));
        };
        let parts = |this: &mut Self| {
            this.sequence(cuts[0], false);
            let is_indented = matches!(kind, Kind::Binary(_)) || kind == Kind::Comma && !is_enclosed;
            if is_indented { this.indented(rest) } else { rest(this) }
        };
        if kind == Kind::Comma { parts(self) } else { self.group(parts) }
    }

    /// A separator, and what follows it up to `end`.
    fn link(&mut self, end: usize, fills: bool) {
        match self.peek() {
            Kind::Comma if self.next + 1 == end => return self.take(),
            Kind::Comma if fills => {
                self.take();
                return self.filled(|this| this.sequence(end, false));
            }
            Kind::Comma => self.take_between(Gap::Tight, Gap::Line),
            Kind::Colon | Kind::Semicolon => self.take_between(Gap::Tight, Gap::Space),
            Kind::Binary(_) => self.take_between(Gap::Line, Gap::Space),
            _ => self.take_between(Gap::Space, Gap::Space),
        }
        self.sequence(end, false);
    }

    fn operand(&mut self, end: usize) {
        while self.next < end {
            let (kind, closer) = (self.peek(), self.closers[self.next]);
            if closer > 0 {
                self.group(|this| this.brackets(Gap::Soft, |this| this.sequence(closer, true)));
            } else {
                self.take();
            }
            if matches!(kind, Kind::Let | Kind::Import) {
                self.gap(Gap::Space);
            }
        }
    }
}
