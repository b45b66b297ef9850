//! Weaves a file's comments and blank lines into its [`Style`], and breaks the lines.
//!
//! A comment keeps the line breaks on each side of it, and so stays beside what it was beside. One with a token after it on
//! its line goes along with that token.

use std::collections::HashSet;
use std::convert::Infallible;

use pretty::{Arena, Doc, DocAllocator, DocBuilder};

use crate::language::{Gap, Mark, Style};
use crate::source::{FileId, Sources, Span};

const WIDTH: usize = 100;

type Piece<'a> = DocBuilder<'a, Arena<'a>>;

pub(super) fn print(sources: &Sources, file: FileId, style: &Style) -> String {
    let (arena, whole) = (Arena::new(), sources[file].span(0..sources[file].text.len()));
    let pinned: HashSet<Span> =
        style.marks.iter().filter_map(|mark| if let Mark::Pinned(span) = *mark { Some(span) } else { None }).collect();
    let comments = Vec::from_iter(style.comments.iter().copied().filter(|comment| !pinned.contains(comment)));
    let mut printer = Printer {
        arena: &arena,
        sources,
        step: style.step.into(),
        comments: &comments,
        last: Span { end: whole.start, ..whole },
        open: vec![(&Mark::Group, arena.nil())],
    };
    let end = Span { start: whole.end, ..whole };
    for (index, mark) in style.marks.iter().enumerate() {
        let token = |mark: &Mark| if let Mark::Token(span) = *mark { Some(span) } else { None };
        printer.mark(mark, || style.marks[index..].iter().find_map(token).unwrap_or(end));
    }
    printer.gap(Gap::Hard, end, false);
    let mut lines = Lines(String::new());
    let Ok(()) = printer.open.swap_remove(0).1.render_raw(WIDTH, &mut lines);
    let text = lines.0.trim_matches([' ', '\n']);
    if text.is_empty() { String::new() } else { format!("{text}\n") }
}

/// What the source has between two of its tokens or comments.
#[derive(Clone, Copy, PartialEq)]
enum Distance {
    Space,
    Break,
    BlankLine,
}

struct Printer<'a> {
    arena: &'a Arena<'a>,
    sources: &'a Sources,
    step: isize,
    /// Those that are still to come.
    comments: &'a [Span],
    /// The token or the comment that came last.
    last: Span,
    /// The groups and the indentations that have not ended, each with what it has so far.
    open: Vec<(&'a Mark, Piece<'a>)>,
}

impl<'a> Printer<'a> {
    fn mark(&mut self, mark: &'a Mark, next: impl FnOnce() -> Span) {
        match *mark {
            Mark::Token(span) => self.quote(span, false),
            Mark::Text(text) => self.add(self.arena.text(text)),
            Mark::IfBroken(text) => self.add(self.arena.text(text).flat_alt(self.arena.nil())),
            Mark::Pinned(span) => {
                self.add(self.sized(" ", 0).append(self.sized(self.sources.text(span).trim_end(), 0)))
            }
            Mark::Gap(gap) => self.gap(gap, next(), false),
            Mark::Closing(gap) => self.gap(gap, next(), true),
            Mark::Group | Mark::Indent => self.open.push((mark, self.arena.nil())),
            Mark::End => self.end(),
        }
    }

    fn add(&mut self, piece: Piece<'a>) {
        let (_, so_far) = self.open.last_mut().expect("the file itself is open");
        *so_far = std::mem::replace(so_far, self.arena.nil()).append(piece);
    }

    fn end(&mut self) {
        let (mark, inside) = self.open.pop().expect("what ends was opened");
        self.add(if *mark == Mark::Group { inside.group() } else { inside.nest(self.step) });
    }

    /// `text`, as if it took that many columns.
    fn sized(&self, text: &'a str, width: usize) -> Piece<'a> {
        DocBuilder(self.arena, Doc::RenderLen(width, self.arena.alloc(Doc::BorrowedText(text))).into())
    }

    /// A comment that `ends_line` breaks nothing before it by its length.
    fn quote(&mut self, span: Span, ends_line: bool) {
        let text = self.sources.text(span).trim_end_matches([' ', '\t']);
        let width = if ends_line { 0 } else { text.chars().take_while(|&c| c != '\n').count() };
        self.add(self.sized(text, width));
        self.last = span;
    }

    /// `pretty` indents a new line as what follows it, so something has to.
    fn new_line(&self) -> Piece<'a> {
        self.arena.hardline().append(self.sized("", 0))
    }

    fn distance(&self, next: Span) -> Distance {
        let mut lines = self.sources.text(Span { start: self.last.end, end: next.start }).split('\n');
        match lines.next().and(lines.next_back()) {
            None => Distance::Space,
            Some(_) if lines.any(|line| line.trim().is_empty()) => Distance::BlankLine,
            Some(_) => Distance::Break,
        }
    }

    fn spanning(&self, distance: Distance) -> Piece<'a> {
        match distance {
            Distance::Space => self.sized(" ", 0),
            Distance::Break => self.new_line(),
            Distance::BlankLine => self.new_line().append(self.new_line()),
        }
    }

    fn gap(&mut self, gap: Gap, next: Span, is_closing: bool) {
        let count = self.comments.iter().take_while(|comment| comment.start < next.start).count();
        let comments = self.comments.split_off(..count).unwrap_or_default();
        let ends_line = |index: usize| {
            let after = *comments.get(index + 1).unwrap_or(&next);
            let is_last = after.start == after.end;
            is_last || self.sources.text(Span { start: comments[index].end, end: after.start }).contains('\n')
        };
        let ends_line = Vec::from_iter((0..count).map(ends_line));
        let is_opened = self.last.start == self.last.end || self.sources.text(self.last).ends_with(['(', '[', '{']);
        let staying = match is_closing || gap == Gap::Tight && !is_opened {
            true => count,
            false => ends_line.iter().rposition(|&ends| ends).map_or(0, |last| last + 1),
        };
        let is_continued = !is_closing && matches!(gap, Gap::Tight | Gap::Space) && self.last.start < self.last.end;
        let deeper = if is_continued { self.step } else { 0 };
        let mut is_forced = false;
        for (&comment, &ends_line) in comments[..staying].iter().zip(&ends_line) {
            let distance = self.distance(comment);
            is_forced |= ends_line || is_closing && distance != Distance::Space;
            self.add(self.spanning(distance).nest(deeper));
            self.quote(comment, ends_line);
        }
        if is_closing {
            self.end();
        }
        let distance = self.distance(*comments.get(staying).unwrap_or(&next));
        let can_break = is_forced || matches!(gap, Gap::Soft | Gap::Line | Gap::Hard);
        let piece = match gap {
            _ if can_break && distance == Distance::BlankLine => self.spanning(distance),
            _ if is_forced => self.new_line(),
            Gap::Tight => self.arena.nil(),
            Gap::Space | Gap::Joint => self.arena.space(),
            Gap::Soft => self.new_line().flat_alt(self.arena.nil()),
            Gap::Line => self.new_line().flat_alt(self.arena.space()),
            Gap::Hard => self.new_line(),
        };
        self.add(piece.nest(deeper));
        for &comment in &comments[staying..] {
            self.quote(comment, false);
            self.add(self.arena.space());
        }
    }
}

/// Takes the text, and leaves no spaces where it ends a line. Those inside a token stay.
struct Lines(String);

impl pretty::Render for Lines {
    type Error = Infallible;

    fn write_str(&mut self, text: &str) -> Result<usize, Infallible> {
        if text == "\n" {
            self.0.truncate(self.0.trim_end_matches(' ').len());
        }
        self.0.push_str(text);
        Ok(text.len())
    }

    fn fail_doc(&self) -> Infallible {
        unreachable!("no layout has a choice that can fail")
    }
}

impl pretty::RenderAnnotated<'_, ()> for Lines {
    fn push_annotation(&mut self, (): &()) -> Result<(), Infallible> {
        Ok(())
    }

    fn pop_annotation(&mut self) -> Result<(), Infallible> {
        Ok(())
    }
}
