//! An element starts its line with the `;` before it. Parentheses that must not pass for an array's are kept apart.
//!
//! ```text
//! (S)
//! ; (( (K) < 3; (V)( (K) * 1 ) := 0; (K) := (K) + 1 ))
//! ```

use crate::circle::syntax::ast::{self, Node};
use crate::circle::syntax::lex::{self, Kind};
use crate::circle::syntax::parse;
use crate::language::{Gap, Job, Mark, Style, Styler};
use crate::source::Span;
use crate::syntax::Walker;

pub(super) fn style(job: &mut Job) -> Option<Style> {
    let (tokens, comments) = lex::lex(job)?;
    let ast::Kind::Array(elements) = parse::parse(job, &tokens)?.kind else { unreachable!("a program is an array") };
    let comments = comments.into_iter().map(super::with_marker).collect();
    let mut walker = Walker::new(&job.sources, &tokens, comments, 2);
    walker.gap(Gap::Hard);
    walker.elements(&elements, Gap::Hard, false);
    let openers = tokens.iter().filter(|token| matches!(token.kind, Kind::Open | Kind::OpenArray));
    walker.style.meaning = openers.map(|token| if token.kind == Kind::Open { '(' } else { '[' }).collect();
    Some(walker.style)
}

impl Walker<'_, Kind> {
    /// A `;` that adds no element is left out.
    fn elements(&mut self, elements: &[Node], gap: Gap, fills: bool) {
        self.skip_semicolons();
        self.node(&elements[0]);
        for element in &elements[1..] {
            self.skip_semicolons();
            let write = |this: &mut Self| {
                this.gap(gap);
                this.mark(Mark::Text("; "));
                this.node(element);
            };
            if fills { self.group(write) } else { write(self) }
        }
        self.skip_semicolons();
    }

    fn skip_semicolons(&mut self) {
        self.next += self.tokens[self.next..].iter().take_while(|token| token.kind == Kind::Semicolon).count();
    }

    fn node(&mut self, node: &Node) {
        match &node.kind {
            ast::Kind::Literal => self.take(),
            ast::Kind::Array(elements) => self.group(|this| this.array(elements)),
            ast::Kind::Index(array, index) => {
                array.iter().for_each(|array| self.node(array));
                let (first, last) = (self.tokens[self.next + 1].kind, self.tokens[self.closers[self.next] - 1].kind);
                let is_padded =
                    matches!(first, Kind::Open | Kind::OpenArray) || matches!(last, Kind::Close | Kind::CloseArray);
                if is_padded {
                    self.group(|this| this.brackets(Gap::Line, |this| this.node(index)));
                } else {
                    self.hugging(|this| this.node(index));
                }
            }
            ast::Kind::Not(operand) => {
                self.take();
                self.node(operand);
            }
            ast::Kind::Binary(operator, ..) => self.group(|this| this.chain(node, operator.precedence())),
            ast::Kind::Assign(target, value) => {
                self.node(target);
                self.take_between(Gap::Space, Gap::Space);
                self.node(value);
            }
        }
    }

    /// The operators of one `precedence` break together.
    fn chain(&mut self, node: &Node, precedence: u8) {
        match &node.kind {
            ast::Kind::Binary(operator, left, right) if operator.precedence() == precedence => {
                self.chain(left, precedence);
                self.indented(|this| {
                    this.take_between(Gap::Line, Gap::Space);
                    this.node(right);
                });
            }
            _ => self.node(node),
        }
    }

    /// The source may have something between the two parentheses on each side.
    fn array(&mut self, elements: &[Node]) {
        let is_data = elements.iter().all(|element| matches!(element.kind, ast::Kind::Literal));
        let [open, close] = [self.next, self.closers[self.next]].map(|index| self.tokens[index].span);
        self.style.token(Span { end: open.start + 1, ..open });
        self.mark(Mark::Text("("));
        self.next += 1;
        let gap = if is_data { Gap::Soft } else { Gap::Line };
        self.enclosed(gap, false, |this| this.elements(elements, Gap::Soft, is_data));
        self.style.token(Span { start: close.end - 1, ..close });
        self.mark(Mark::Text(")"));
        self.next += 1;
    }
}
