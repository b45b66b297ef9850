//! One statement to a line, and `else` at the start of one. What has a single simple statement stays on its line if it fits.
//!
//! ```text
//! function sign(n) { if (n < 0) -1 else n > 0 }
//! ```

use crate::language::{Gap, Job, Style, Styler};
use crate::pagan::syntax::ast::{self, Binary, Literal, Node};
use crate::pagan::syntax::lex::{self, Kind};
use crate::pagan::syntax::parse;
use crate::syntax::Walker;

pub(super) fn style(job: &mut Job) -> Option<Style> {
    let (tokens, comments) = lex::lex(job)?;
    let statements = parse::parse(job, &tokens)?;
    let mut walker = Walker::new(&job.sources, &tokens, comments.iter().map(|comment| comment.span).collect(), 2);
    walker.gap(Gap::Hard);
    walker.separated(&statements, |this| this.gap(Gap::Hard));
    Some(walker.style)
}

fn is_simple(node: &Node) -> bool {
    !matches!(node.kind, ast::Kind::Block(_) | ast::Kind::While(..) | ast::Kind::Function(_) | ast::Kind::Struct(_))
        && node.kind.children().all(is_simple)
}

/// The precedence of an operator, and its operands.
fn operation(node: &Node) -> Option<(u8, &Node, &Node)> {
    match &node.kind {
        ast::Kind::Binary(operator, left, right) => Some((operator.precedence(), left, right)),
        ast::Kind::Logic(operator, left, right) => Some((operator.precedence(), left, right)),
        _ => None,
    }
}

/// What a call or a field is applied to.
fn receiver(node: &Node) -> Option<&Node> {
    if let ast::Kind::Call(inner, _) | ast::Kind::Field(inner, _) = &node.kind { Some(inner) } else { None }
}

impl Walker<'_, Kind> {
    fn separated(&mut self, nodes: &[Node], separator: impl Fn(&mut Self)) {
        for (index, node) in nodes.iter().enumerate() {
            if index > 0 {
                separator(self);
            }
            self.node(node);
        }
    }

    /// Only whitespace ends the path of an include.
    fn name(&mut self) {
        self.take();
        if self.text(self.next - 1).starts_with('@') {
            self.style.keep_apart();
        }
    }

    fn keyword(&mut self) {
        self.take();
        self.gap(Gap::Space);
    }

    fn node(&mut self, node: &Node) {
        match &node.kind {
            ast::Kind::Group(inner) => self.hugging(|this| this.node(inner)),
            ast::Kind::Unary(_, operand) => {
                self.take();
                // `++` is refused as a slip from C.
                if self.peek() == Kind::Binary(Binary::Add) && self.text(self.next - 1) == "+" {
                    self.style.keep_apart();
                }
                self.node(operand);
            }
            ast::Kind::Binary(..) | ast::Kind::Logic(..) => self.group(|this| this.operators(node, None, true)),
            ast::Kind::Assign(target, value) => {
                self.node(target);
                self.assigned(value);
            }
            ast::Kind::Call(..) | ast::Kind::Field(..) => self.chain(node),
            ast::Kind::Function(literal) | ast::Kind::Struct(literal) => self.literal(literal),
            ast::Kind::Var(_, value) => {
                self.keyword();
                self.name();
                value.iter().for_each(|value| self.assigned(value));
            }
            ast::Kind::If(..) | ast::Kind::While(..) => self.group(|this| this.control(node)),
            ast::Kind::Block(statements) => self.group(|this| this.block(statements)),
            _ => self.name(),
        }
    }

    fn assigned(&mut self, value: &Node) {
        self.take_between(Gap::Space, Gap::Space);
        self.node(value);
    }

    /// Those of one precedence, which is the `level` if that is given, break together.
    fn operators(&mut self, node: &Node, level: Option<u8>, is_indented: bool) {
        let Some((level, left, right)) = operation(node).filter(|own| level.is_none_or(|level| level == own.0)) else {
            return self.node(node);
        };
        self.operators(left, Some(level), is_indented);
        let link = |this: &mut Self| {
            this.take_between(Gap::Line, Gap::Space);
            this.operators(right, Some(level), false);
        };
        if is_indented { self.indented(link) } else { link(self) }
    }

    /// A chain breaks between its calls if it has three or more of them.
    fn chain(&mut self, node: &Node) {
        let mut links = Vec::from_iter(std::iter::successors(Some(node), |&link| receiver(link)));
        links.reverse();
        let follows_call =
            |link: &Node| matches!(&link.kind, ast::Kind::Field(inner, _) if matches!(inner.kind, ast::Kind::Call(..)));
        let is_long = links.iter().filter(|link| follows_call(link)).count() >= 2;
        let write = |this: &mut Self| {
            for link in &links[1..] {
                if let ast::Kind::Call(_, arguments) = &link.kind {
                    this.arguments(arguments);
                } else {
                    this.take_between(if is_long && follows_call(link) { Gap::Soft } else { Gap::Tight }, Gap::Tight);
                    this.name();
                }
            }
        };
        self.name();
        if is_long { self.group(|this| this.indented(write)) } else { write(self) }
    }

    /// A function or a struct at the end opens on the line of the call.
    fn arguments(&mut self, arguments: &[Node]) {
        let list = |this: &mut Self, gap: Gap| this.separated(arguments, |this| this.take_between(Gap::Tight, gap));
        match arguments.split_last() {
            Some((Node { kind: ast::Kind::Function(_) | ast::Kind::Struct(_), .. }, others))
                if others.iter().all(is_simple) =>
            {
                self.hugging(|this| list(this, Gap::Space));
            }
            _ => self.group(|this| this.brackets(Gap::Soft, |this| list(this, Gap::Line))),
        }
    }

    fn literal(&mut self, literal: &Literal) {
        let is_function = self.peek() == Kind::Function;
        self.take();
        if literal.name.is_some() || is_function {
            self.gap(Gap::Space);
        }
        literal.name.iter().for_each(|_| self.name());
        if is_function {
            self.group(|this| this.brackets(Gap::Soft, Self::parameters));
        }
        self.gap(Gap::Joint);
        self.group(|this| this.block(&literal.body));
    }

    fn parameters(&mut self) {
        self.name();
        while self.peek() == Kind::Comma {
            self.take_between(Gap::Tight, Gap::Line);
            self.name();
        }
    }

    fn block(&mut self, statements: &[Node]) {
        let gap = if matches!(statements, [only] if is_simple(only)) { Gap::Line } else { Gap::Hard };
        self.brackets(gap, |this| this.separated(statements, |this| this.gap(Gap::Hard)));
    }

    /// A `while`, or an `if` with each `else`. One with an `else if` takes several lines.
    fn control(&mut self, node: &Node) {
        let mut parts = node.kind.children();
        let (Some(condition), Some(body)) = (parts.next(), parts.next()) else { unreachable!("it has both") };
        self.keyword();
        let test = |this: &mut Self| this.group(|this| this.operators(condition, None, false));
        match condition.kind {
            ast::Kind::Block(_) => self.hugging(test),
            _ => self.group(|this| this.brackets(Gap::Soft, test)),
        }
        self.arm(body);
        let Some(otherwise) = parts.next() else { return };
        let goes_on = matches!(otherwise.kind, ast::Kind::If(..));
        self.gap(if goes_on { Gap::Hard } else { Gap::Line });
        if goes_on {
            self.keyword();
            self.control(otherwise);
        } else {
            self.take();
            self.arm(otherwise);
        }
    }

    fn arm(&mut self, node: &Node) {
        if let ast::Kind::Block(statements) = &node.kind {
            self.gap(Gap::Joint);
            self.block(statements);
        } else {
            self.indented(|this| this.filled(|this| this.node(node)));
        }
    }
}
