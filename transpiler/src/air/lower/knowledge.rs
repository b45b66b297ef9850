//! What is known of each slot at the point that the walk has reached.

use std::collections::{BTreeMap, HashMap};

use index_vec::IndexVec;

use super::Lowering;
use crate::air::ast::NodeId;
use crate::air::ir::{ExprKind, Known, Slot, SlotId, Target, Use};

/// After this many passes, a loop forgets all about the slots that it changes.
const PATIENCE: usize = 6;

pub(super) enum Prelude {
    Written(HashMap<String, Known>),
    /// It is computed. The compiler guesses from the names, and the guess is checked when the function is made.
    Guessed,
}

pub(super) struct Knowledge {
    prelude: Prelude,
    ids: HashMap<String, SlotId>,
    pub slots: IndexVec<SlotId, Slot>,
    known: IndexVec<SlotId, Known>,
    /// Each change, with what was known before it.
    trail: Vec<(SlotId, Known)>,
    pub expects: Vec<(String, Known)>,
    pub is_in_doubt: bool,
    pub shows_context: bool,
    /// Counts what may change a slot.
    pub writes: usize,
    pub size: usize,
}

/// A point of the walk.
#[derive(Clone, Copy)]
pub(super) struct Mark(usize);

impl Knowledge {
    pub fn new(prelude: Prelude) -> Knowledge {
        Knowledge {
            prelude,
            ids: HashMap::new(),
            slots: IndexVec::new(),
            known: IndexVec::new(),
            trail: Vec::new(),
            expects: Vec::new(),
            is_in_doubt: false,
            shows_context: false,
            writes: 0,
            size: 0,
        }
    }

    fn slot(&mut self, key: &str, guess: Option<Known>) -> SlotId {
        if let Some(&slot) = self.ids.get(key) {
            return slot;
        }
        let known = match &self.prelude {
            Prelude::Written(prelude) => prelude.get(key).copied(),
            Prelude::Guessed => {
                self.expects.extend(guess.map(|guess| (key.to_owned(), guess)));
                guess.or(Some(Known::Nothing))
            }
        };
        self.ids.insert(key.to_owned(), self.slots.next_idx());
        self.known.push(known.unwrap_or(Known::Nothing));
        self.slots.push(Slot { key: key.to_owned(), may_be_in_prelude: known.is_some(), ..Slot::default() })
    }

    fn peek(&self, key: &str) -> Option<Known> {
        match (self.ids.get(key), &self.prelude) {
            (Some(&slot), _) => Some(self.known[slot]),
            (None, Prelude::Written(prelude)) => prelude.get(key).copied(),
            (None, Prelude::Guessed) => None,
        }
    }

    fn now(&self, slot: SlotId) -> Known {
        if self.is_in_doubt { Known::Nothing } else { self.known[slot] }
    }

    fn learn(&mut self, slot: SlotId, known: Known) {
        self.trail.push((slot, std::mem::replace(&mut self.known[slot], known)));
    }

    pub fn bind(&mut self, key: &str, known: Known) -> Target {
        let slot = self.slot(key, None);
        let target = Target { slot, may_be_unbound: self.now(slot) == Known::Nothing };
        self.slots[slot].is_written = true;
        self.writes += 1;
        self.learn(slot, known);
        target
    }

    /// A use of the slot's own value, which `changes` it or not.
    pub fn access(&mut self, key: &str, changes: bool) -> Use {
        let slot = self.slot(key, None);
        self.slots[slot].is_read = true;
        self.slots[slot].is_written |= changes;
        self.writes += usize::from(changes);
        Use { slot, known: self.now(slot).join(Known::Bound), is_last: false }
    }

    pub fn unbind(&mut self, key: &str) -> Use {
        let used = self.access(key, true);
        self.learn(used.slot, Known::Nothing);
        used
    }

    /// Notes an operation that sees the context as a value, and `changes` it or not.
    pub fn show_context(&mut self, changes: bool) {
        self.shows_context = true;
        self.is_in_doubt |= changes;
        self.writes += 1;
    }

    pub fn mark(&self) -> Mark {
        Mark(self.trail.len())
    }

    /// Keeps only what has held all the way from `mark`, since the program may have left anywhere on it.
    pub fn blur(&mut self, mark: Mark) {
        for &(slot, before) in &self.trail[mark.0..] {
            self.known[slot] = self.known[slot].join(before);
        }
    }
}

impl Lowering<'_> {
    pub(super) fn read(&mut self, key: &str) -> ExprKind {
        let seen = self.outer.iter().rev().find_map(|outer| outer.peek(key)).filter(|known| known.is_function());
        let guess = seen.or(self.habits.get(key).copied().filter(|known| known.is_function()));
        let slot = self.frame.slot(key, guess);
        let known = self.frame.now(slot);
        self.frame.slots[slot].is_trusted |= known.is_function();
        if let Known::Builtin(builtin) = known {
            return ExprKind::Builtin(builtin);
        }
        self.frame.slots[slot].is_read = true;
        ExprKind::Read(Use { slot, known, is_last: false })
    }

    /// Walks `count` branches from the same point, and keeps what holds after each.
    pub(super) fn branches<T>(&mut self, count: usize, mut branch: impl FnMut(&mut Self, usize) -> T) -> Vec<T> {
        let (Mark(start), was_in_doubt) = (self.frame.mark(), self.frame.is_in_doubt);
        let (mut ends, mut is_in_doubt) = (BTreeMap::<SlotId, (Known, usize)>::new(), was_in_doubt);
        let mut walk = |index: usize| {
            let result = branch(self, index);
            let frame = &mut self.frame;
            let changed: BTreeMap<SlotId, Known> =
                frame.trail[start..].iter().map(|&(slot, _)| (slot, frame.known[slot])).collect();
            for (slot, known) in changed {
                ends.entry(slot).and_modify(|end| *end = (end.0.join(known), end.1 + 1)).or_insert((known, 1));
            }
            frame.trail.drain(start..).rev().for_each(|(slot, before)| frame.known[slot] = before);
            is_in_doubt |= std::mem::replace(&mut frame.is_in_doubt, was_in_doubt);
            result
        };
        let results = (0..count).map(&mut walk).collect();
        for (slot, (known, changes)) in ends {
            self.frame.learn(slot, if changes == count { known } else { known.join(self.frame.known[slot]) });
        }
        self.frame.is_in_doubt = is_in_doubt;
        results
    }

    /// Walks one `turn` of the loop at `node`, knowing only what holds before every turn.
    pub(super) fn repeat<T>(&mut self, node: NodeId, turn: impl FnOnce(&mut Self) -> T) -> T {
        let mut head = self.loops.remove(&node).unwrap_or_default();
        for (key, &known) in &head.keys {
            let slot = self.frame.slot(key, None);
            self.frame.learn(slot, self.frame.known[slot].join(known));
        }
        self.frame.is_in_doubt |= head.is_in_doubt;
        let (mark, was_in_doubt) = (self.frame.mark(), self.frame.is_in_doubt);

        let result = turn(self);

        let frame = &mut self.frame;
        let at_head: BTreeMap<SlotId, Known> = frame.trail[mark.0..].iter().rev().copied().collect();
        frame.blur(mark);
        let is_stable =
            frame.is_in_doubt == was_in_doubt && at_head.iter().all(|(&slot, &known)| frame.known[slot] == known);
        if !is_stable {
            self.is_stable = false;
            head.is_in_doubt = frame.is_in_doubt;
            let after = |slot: SlotId| if self.passes < PATIENCE { frame.known[slot] } else { Known::Nothing };
            head.keys.extend(at_head.into_keys().map(|slot| (frame.slots[slot].key.clone(), after(slot))));
        }
        self.loops.insert(node, head);
        result
    }
}
