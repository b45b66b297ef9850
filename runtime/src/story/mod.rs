//! Where a program is, and how it got there: what an error tells, kept so that a program that does not fail hardly pays.
//!
//! A function that can fail takes a [`Here`]. Each call shifts into that, in a few bits, which of the callee's callers it
//! is. So an inlined call costs nothing but on the way to an error, and no memory is written. The [`Story`] of a program
//! has the tables that turn the bits back into calls. What bits cannot hold is an *anchor* on a stack beside the program:
//! a call of a dynamic value, and the way into a recursion, whose own calls would shift all earlier ones out.

mod anchors;
mod decode;
mod tell;

pub(crate) use anchors::{Anchor, Anchored};
pub(crate) use decode::steps;
pub(crate) use tell::tell;

use crate::Place;

/// One of the calls that led to an [`Error`](crate::Error).
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Call {
    /// What was called, if it has a name.
    pub function: Option<String>,
    /// Where, unless the host made the call or the place was not kept.
    pub place: Option<Place>,
}

/// A call, or `None` for some that were not kept.
pub(crate) type Step = Option<Call>;

/// What a program's places are told from. Its tables are texts, which `rustc` takes no time over.
#[doc(hidden)]
pub struct Story {
    /// Each with its name, and with its lines that have a place: a number, a space, and the text.
    files: &'static [(&'static str, &'static str)],
    /// A line for each function from number 1 on: see `decode`.
    functions: &'static str,
    /// The lowest bits of a place's line, its file, its function and its calls. Those of its column are below these.
    shifts: [u8; 4],
}

/// A function, and its latest calls from the lowest bits up.
#[doc(hidden)]
#[derive(Clone, Copy)]
pub struct Here {
    function: u32,
    calls: u64,
}

/// A place packed into two registers, as generated code passes it to each operation that can fail.
#[doc(hidden)]
#[derive(Clone, Copy)]
pub struct At {
    origin: Origin,
    word: u64,
}

/// It is a story if the word has the bit [`TOLD`].
#[derive(Clone, Copy)]
union Origin {
    file: &'static &'static str,
    story: &'static Story,
}

const TOLD: u64 = 1 << 63;

impl Story {
    pub const fn new(
        files: &'static [(&'static str, &'static str)],
        functions: &'static str,
        shifts: [u8; 4],
    ) -> Story {
        Story { files, functions, shifts }
    }

    /// That of a text which is read at run time. Each is made once, since an error may outlive all else.
    #[cfg(feature = "air")]
    pub(crate) fn of_text(file: &str, text: &str) -> &'static Story {
        use std::collections::BTreeMap;
        use std::sync::{Mutex, PoisonError};

        static MADE: Mutex<BTreeMap<(&str, &str), &Story>> = Mutex::new(BTreeMap::new());
        let lines =
            String::from_iter(text.lines().zip(1..).map(|(line, number): (&str, u32)| format!("{number} {line}\n")));
        let mut made = MADE.lock().unwrap_or_else(PoisonError::into_inner);
        made.get(&(file, &*lines)).copied().unwrap_or_else(|| {
            let key: (&str, &str) = (file.to_owned().leak(), lines.leak());
            *made.entry(key).or_insert(Box::leak(Box::new(Story::new(vec![key].leak(), "", [31, 62, 62, 62]))))
        })
    }

    #[inline(always)]
    pub const fn at(&'static self, file: u32, line: u32, column: u32) -> At {
        let word = TOLD | (file as u64) << self.shifts[1] | (line as u64) << self.shifts[0] | column as u64;
        At { origin: Origin { story: self }, word }
    }

    /// Starts the `call` that leads into a recursion.
    #[inline(always)]
    pub fn enter(&'static self, call: Here) -> Anchored {
        Anchor::Recursion(self.at(0, 0, 0).via(call)).drop_here()
    }
}

impl Here {
    /// In a `function` whose call is an anchor, or is not kept.
    #[inline(always)]
    pub const fn of(function: u32) -> Here {
        Here { function, calls: 0 }
    }

    /// In the `function` that is called from here. This is its caller number `caller`, of those that so many `bits` tell apart.
    #[inline(always)]
    pub const fn call(self, function: u32, caller: u64, bits: u32) -> Here {
        Here { function, calls: self.calls << bits | caller }
    }

    /// In a `function` that has been expanded in this one.
    #[inline(always)]
    pub const fn inside(self, function: u32) -> Here {
        Here { function, ..self }
    }
}

impl At {
    /// Stands for a call that the host made, which has no place in the source.
    pub const HOST: At = At::new(&"", 0, 0);

    /// The place at `line` and `column` of `file`, with no story.
    #[inline(always)]
    pub const fn new(file: &'static &'static str, line: u32, column: u32) -> At {
        At { origin: Origin { file }, word: ((line as u64) << 32 | column as u64) & !TOLD }
    }

    #[inline(always)]
    const fn origin(self) -> Result<&'static Story, &'static str> {
        // SAFETY: the bit is set if and only if it was made from a story.
        unsafe { if self.word & TOLD != 0 { Ok(self.origin.story) } else { Err(*self.origin.file) } }
    }

    /// This place, as it is reached from `here`.
    #[inline(always)]
    pub const fn via(self, here: Here) -> At {
        let Ok(story) = self.origin() else { return self };
        At { word: self.word | (here.function as u64) << story.shifts[2] | here.calls << story.shifts[3], ..self }
    }

    /// Its column, its line, its file, its function and its calls.
    fn fields(self, story: &Story) -> [u64; 5] {
        let [line, file, function, calls] = story.shifts;
        let ends = [(0, line), (line, file), (file, function), (function, calls), (calls, 63)];
        ends.map(|(low, high)| (self.word & ((1 << high) - 1)) >> low)
    }

    /// The place in full, unless this is [`At::HOST`].
    pub fn place(self) -> Option<Place> {
        let (file, line, column) = match self.origin() {
            Err(file) => (file, self.word >> 32, self.word),
            Ok(story) => {
                let [column, line, file, ..] = self.fields(story);
                (story.files.get(file as usize)?.0, line, column)
            }
        };
        (line != 0).then_some(Place { file, line: line as u32, column: column as u32 })
    }

    /// The text of its line.
    pub(crate) fn line(self) -> Option<&'static str> {
        let story = self.origin().ok()?;
        let [_, line, file, ..] = self.fields(story);
        let number = format!("{line} ");
        story.files.get(file as usize)?.1.lines().find_map(|line| line.strip_prefix(&number))
    }
}
