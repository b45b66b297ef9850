//! Turns a place and the anchors back into calls.
//!
//! A function's line in a [`Story`] has three fields, between tabs. The first is `=` and its name, or `?` if it has none, or
//! empty if the source has no such function. The second is the number of its recursion, or 0. The third lists its callers,
//! between spaces: `function`, or `function:file:line:column`, or `-` for an anchor. It is `!` if they are not told apart.

use std::ptr;

use super::anchors::{self, Anchor};
use super::{At, Call, Step, Story};
use crate::Place;

#[derive(Default)]
struct Decoder {
    steps: Vec<Step>,
    /// The function that has been reached, and whose call has not.
    pending: Option<Option<&'static str>>,
    /// The recursion that the last place was in, if its bits ended in one.
    recursion: Option<&'static str>,
    /// The lines of the last story's functions.
    table: (Option<&'static Story>, Vec<&'static str>),
}

/// The calls that led to a failure at `place`. An evaluator has made the `first` of them, for the code at `outer`.
pub fn steps(first: Vec<Step>, place: At, outer: At) -> Vec<Step> {
    if place.place().is_none() {
        return Vec::new();
    }
    let (mut decoder, (mut anchors, has_deeper)) = (Decoder { steps: first, ..Decoder::default() }, anchors::current());
    let is_outer = |anchor: &Anchor| matches!(anchor, Anchor::Call(at) if at.word == outer.word);
    // What is no function of the program's fails at the place of its call.
    anchors.pop_if(|last| is_outer(last) && !has_deeper && place.word == outer.word);
    if has_deeper || !anchors.last().is_some_and(is_outer) {
        decoder.follow(outer);
    }
    let mut is_lost = has_deeper.then(|| decoder.skip()).is_some();
    for anchor in anchors.into_iter().rev() {
        match anchor {
            Anchor::Call(at) => decoder.call(at),
            Anchor::Evaluated(find, number) => {
                (decoder.pending, decoder.recursion) = (None, None);
                decoder.steps.push(Some(find(number)));
            }
            Anchor::Recursion(at) if !is_lost && decoder.function(at).map(|[_, own, _]| own) != decoder.recursion => {}
            Anchor::Recursion(at) | Anchor::Within(at) => {
                decoder.pending = None;
                decoder.follow(at);
            }
        }
        is_lost = false;
    }
    decoder.settle(None);
    decoder.steps
}

impl Decoder {
    fn line(&mut self, story: &'static Story, function: u64) -> Option<[&'static str; 3]> {
        if !self.table.0.is_some_and(|last| ptr::eq(last, story)) {
            self.table = (Some(story), story.functions.lines().collect());
        }
        Vec::from_iter(self.table.1.get((function as usize).checked_sub(1)?)?.split('\t')).try_into().ok()
    }

    fn function(&mut self, at: At) -> Option<[&'static str; 3]> {
        let story = at.origin().ok()?;
        self.line(story, at.fields(story)[3])
    }

    /// Notes where the pending function was called.
    fn settle(&mut self, place: Option<Place>) {
        let function = self.pending.take();
        self.steps.extend(function.map(|name| Some(Call { function: name.map(str::to_owned), place })));
    }

    fn call(&mut self, at: At) {
        self.pending.get_or_insert(None);
        self.settle(at.place());
        self.follow(at);
    }

    fn skip(&mut self) {
        self.pending.take_if(|_| !self.steps.is_empty());
        self.settle(None);
        if self.steps.last() != Some(&None) {
            self.steps.push(None);
        }
    }

    /// Adds the calls in the bits of `at`.
    fn follow(&mut self, at: At) {
        self.recursion = None;
        let Ok(story) = at.origin() else { return };
        let ([.., mut function, mut calls], mut bits_left) = (at.fields(story), 63 - u32::from(story.shifts[3]));
        while let Some([title, recursion, callers]) = self.line(story, function) {
            self.recursion = Some(recursion);
            if !title.is_empty() {
                self.settle(None);
                self.pending = Some(title.strip_prefix('='));
            }
            let callers = Vec::from_iter(callers.split(' '));
            let bits = callers.len().next_power_of_two().ilog2();
            let Some(&caller) =
                callers.get(calls as usize & ((1 << bits) - 1)).filter(|&&own| own != "!" && bits <= bits_left)
            else {
                return self.skip();
            };
            (calls, bits_left) = (calls >> bits, bits_left - bits);
            let numbers = Vec::from_iter(caller.split(':').filter_map(|number| number.parse::<u32>().ok()));
            if let [_, file, line, column] = numbers[..] {
                self.settle(story.at(file, line, column).place());
            }
            function = numbers.first().map_or(0, |&caller| caller.into());
        }
    }
}
