//! A block of several statements has one to a line. Any other list or map stays on its line if it fits.
//!
//! ```text
//! _ do _[
//!     _double set _ function {code : _((. : n) : n + n), prelude : {+ : +}},
//!     [1, 2] iterate _i : _[_ double i],
//! ]
//! ```

use super::tokens::{self, Kind};
use crate::air::parse;
use crate::language::{Gap, Job, Mark, Style, Styler};
use crate::syntax::Walker;

pub(super) fn style(job: &mut Job) -> Option<Style> {
    let file = &job.sources[job.main];
    parse::read(&file.text).map_err(|error| job.diagnostics.report(parse::explain(file, *error))).ok()?;
    let (tokens, comments) = tokens::lex(file);
    let mut walker = Walker::new(&job.sources, &tokens, comments, 4);
    walker.gap(Gap::Hard);
    walker.chain();
    Some(walker.style)
}

impl Walker<'_, Kind> {
    fn is_at_end(&self) -> bool {
        matches!(self.peek(), Kind::Comma | Kind::Close | Kind::End)
    }

    /// A line breaks before an operand, unless that has a list or a map to break in.
    fn chain(&mut self) {
        self.operand();
        while !self.is_at_end() {
            self.gap(Gap::Space);
            self.operand();
            let has_items = |at: usize| self.closers[at] > at + 1 && !self.text(at).ends_with('(');
            if (self.next..self.closers[self.next]).any(has_items) || self.text(self.next) == "_" {
                self.gap(Gap::Space);
                self.operand();
            } else {
                self.indented(|this| this.filled(Self::operand));
            }
        }
    }

    fn operand(&mut self) {
        let opener = self.text(self.next);
        match self.peek() {
            Kind::Open if opener.ends_with('(') => self.hugging(Self::chain),
            Kind::Open if opener.starts_with('#') => {
                self.group(|this| this.brackets(Gap::Soft, |this| this.spaced(opener == "#{")));
            }
            Kind::Open => {
                let outer = Vec::from_iter(self.outer_from(self.next + 1, self.closers[self.next]));
                let items = outer.split(|&at| self.tokens[at].kind == Kind::Comma).filter(|item| !item.is_empty());
                let is_block =
                    opener == "_[" && items.clone().nth(1).is_some() && items.clone().any(|item| item.len() > 1);
                let is_plain = items.clone().all(|item| matches!(*item, [only] if self.closers[only] == 0));
                let gap = if is_block { Gap::Hard } else { Gap::Soft };
                self.group(|this| this.brackets(gap, |this| this.items(is_plain)));
            }
            _ => self.take(),
        }
    }

    /// The last has a comma if they are on several lines.
    fn items(&mut self, fills: bool) {
        self.chain();
        while self.peek() == Kind::Comma && self.tokens[self.next + 1].kind != Kind::Close {
            self.take();
            if fills {
                self.filled(Self::chain);
            } else {
                self.gap(Gap::Line);
                self.chain();
            }
        }
        self.next += usize::from(self.peek() == Kind::Comma);
        self.mark(Mark::IfBroken(","));
    }

    /// The inside of `#[…]`, or of `#{…}`.
    fn spaced(&mut self, is_map: bool) {
        self.operand();
        for position in 1.. {
            match is_map {
                _ if self.is_at_end() => break,
                false => self.filled(Self::operand),
                true => {
                    self.gap(if position % 2 == 0 { Gap::Line } else { Gap::Space });
                    self.operand();
                }
            }
        }
    }
}
