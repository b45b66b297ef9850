//! BestPLEver for the formatter and the language server. Words fill their lines, as prose does.

use pentoxide_runtime::bestpl::internal::parse_double;

use super::lex::{self, Kind};
use super::parse;
use crate::language::{Depth, Gap, Index, Job, Role, Style, Styler, Tools};
use crate::syntax::Walker;

pub(super) const TOOLS: Tools = Tools { style, index, mentions: Depth::Names };

const OPERATORS: [(&str, &str); 3] = [
    ("print", "Writes its arguments and a newline, and gives `null`."),
    ("+", "Adds its arguments, and then up to 10 units in the last place."),
    ("*", "Multiplies its arguments, and adds up to 10 units in the last place."),
];

fn style(job: &mut Job) -> Option<Style> {
    let tokens = lex::lex(job)?;
    parse::parse(job, &tokens)?;
    let mut walker = Walker::new(&job.sources, &tokens, Vec::new(), 2);
    while walker.peek() != Kind::End {
        walker.gap(Gap::Hard);
        walker.expression();
    }
    Some(walker.style)
}

impl Walker<'_, Kind> {
    fn expression(&mut self) {
        if self.peek() == Kind::Word {
            return self.take();
        }
        self.hugging(|this| {
            this.take();
            this.indented(|this| {
                while this.peek() != Kind::Close {
                    this.filled(Self::expression);
                }
            });
        });
    }
}

fn index(job: &mut Job, _: Depth, index: &mut Index) {
    let operators = OPERATORS.map(|(name, about)| (name, index.provide(name, Role::Function, about)));
    for word in lex::lex(job).into_iter().flatten().filter(|token| token.kind == Kind::Word) {
        let text = job.sources.text(word.span);
        index.colours.push((word.span, if parse_double(text).is_some() { Role::Number } else { Role::Variable }));
        if let Some(&(_, operator)) = operators.iter().find(|&&(name, _)| name == text) {
            index.mention(word.span, operator, false);
        }
    }
}
