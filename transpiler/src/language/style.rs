//! How a language wants a file laid out: its tokens, and where a line may break between them.
//!
//! ```text
//! f(a, b)      f ( group{ indent, soft, a , line, b, closing soft } )
//! ```
//!
//! It follows from the syntax tree alone. The formatter puts the comments and the blank lines back.

use crate::source::Span;

/// What lies between two tokens.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Gap {
    Tight,
    Space,
    /// A space, after which a line is not indented any further if a comment breaks it.
    Joint,
    /// Nothing, or a new line if its group does not fit on one.
    Soft,
    /// The same with a space.
    Line,
    Hard,
}

#[derive(Clone, PartialEq)]
pub(crate) enum Mark {
    Token(Span),
    /// Punctuation that stands for what the source may spell in another way.
    Text(&'static str),
    /// The same, but only if its group does not fit on one line.
    IfBroken(&'static str),
    /// A line comment that stays after the token before it.
    Pinned(Span),
    Gap(Gap),
    /// The gap before a closing bracket. It ends an indentation, which its comments still have.
    Closing(Gap),
    Group,
    Indent,
    /// Of a group or an indentation.
    End,
}

pub(crate) struct Style {
    pub marks: Vec<Mark>,
    pub comments: Vec<Span>,
    /// The columns of one indentation.
    pub step: u8,
    /// What the file means, as far as the marks do not show that.
    pub meaning: String,
    has_gap: bool,
    is_apart: bool,
}

impl Style {
    pub fn new(step: u8, comments: Vec<Span>) -> Style {
        Style { marks: Vec::new(), comments, step, meaning: String::new(), has_gap: false, is_apart: false }
    }

    /// Without a gap before it, it touches the last one.
    pub fn token(&mut self, span: Span) {
        if !self.has_gap {
            self.gap(Gap::Tight);
        }
        self.marks.push(Mark::Token(span));
        self.has_gap = false;
    }

    /// The next gap cannot be empty.
    pub fn keep_apart(&mut self) {
        self.is_apart = true;
    }

    pub fn gap(&mut self, gap: Gap) {
        let gap = self.widened(gap);
        self.marks.push(Mark::Gap(gap));
    }

    pub fn closing(&mut self, gap: Gap) {
        let gap = self.widened(gap);
        self.marks.push(Mark::Closing(gap));
    }

    fn widened(&mut self, gap: Gap) -> Gap {
        self.has_gap = true;
        match (gap, std::mem::take(&mut self.is_apart)) {
            (Gap::Tight, true) => Gap::Space,
            (Gap::Soft, true) => Gap::Line,
            _ => gap,
        }
    }
}

/// What walks a file to write its [`Style`].
pub(crate) trait Styler: Sized {
    fn style(&mut self) -> &mut Style;

    fn gap(&mut self, gap: Gap) {
        self.style().gap(gap);
    }

    fn mark(&mut self, mark: Mark) {
        self.style().marks.push(mark);
    }

    /// The gaps that `inside` makes are all new lines, or none is.
    fn group(&mut self, inside: impl FnOnce(&mut Self)) {
        self.mark(Mark::Group);
        inside(self);
        self.mark(Mark::End);
    }

    fn indented(&mut self, inside: impl FnOnce(&mut Self)) {
        self.mark(Mark::Indent);
        inside(self);
        self.mark(Mark::End);
    }

    /// `item` goes on this line if it fits, whatever its neighbours do.
    fn filled(&mut self, item: impl FnOnce(&mut Self)) {
        self.group(|this| {
            this.gap(Gap::Line);
            item(this);
        });
    }

    /// What is between two brackets, with that `gap` on each side unless it `is_empty`.
    fn enclosed(&mut self, gap: Gap, is_empty: bool, inside: impl FnOnce(&mut Self)) {
        self.mark(Mark::Indent);
        if !is_empty {
            self.gap(gap);
            inside(self);
        }
        self.style().closing(if is_empty { Gap::Tight } else { gap });
    }
}
