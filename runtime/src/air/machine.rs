//! What a running program has besides its context: above all, its configuration.

use std::cell::{Cell, RefCell};
use std::path::PathBuf;
use std::rc::Rc;

use hashbrown::{HashMap, HashSet};
use rustc_hash::FxBuildHasher;

use super::library;
use super::value::{Map, Recycling, Val};

#[derive(Clone)]
pub struct Config {
    /// A map.
    pub items: Val,
    pub facts: Rc<Facts>,
    pub is_aborted: bool,
}

/// Calls that were recorded. Each key starts with the function, which it keeps alive.
#[derive(Clone, Default, PartialEq)]
pub struct Facts {
    pub all: HashSet<[Val; 3], FxBuildHasher>,
    /// The first output for each input.
    pub outputs: HashMap<[Val; 2], Val, FxBuildHasher>,
    /// The first input for each output.
    pub inputs: HashMap<[Val; 2], Val, FxBuildHasher>,
}

impl Config {
    pub fn new(items: Val) -> Config {
        Config { items, facts: Rc::default(), is_aborted: false }
    }

    pub fn initial() -> Config {
        Config::new(library::initial_items())
    }

    #[inline]
    pub fn map(&self) -> &Map {
        self.items.get().expect("the items are a map")
    }

    pub fn map_mut(&mut self) -> &mut Map {
        self.items.get_mut().expect("the items are a map")
    }
}

pub struct Machine {
    pub(super) config: RefCell<Config>,
    /// Compiled code takes it that aborts end the program and that the library is not overridden. Each enclosing
    /// `where` or `with` that breaks this counts here, and leaves the work to the evaluator.
    pub(super) irregularities: Cell<usize>,
    /// The link to the caller's context, on its way to a compiled function.
    pub(super) caller: Cell<Val>,
    /// Where `.build.load` looks.
    pub(super) directory: RefCell<PathBuf>,
    _recycling: Recycling,
}

impl Machine {
    pub(super) fn new(config: Config) -> Machine {
        Machine {
            config: RefCell::new(config),
            irregularities: Cell::new(0),
            caller: Cell::new(Val::UNIT),
            directory: RefCell::default(),
            _recycling: Recycling::start(),
        }
    }

    #[inline(always)]
    pub(super) fn is_regular(&self) -> bool {
        self.irregularities.get() == 0
    }

    #[inline]
    pub(super) fn item(&self, key: &Val) -> Option<Val> {
        self.config.borrow().map().get(key).cloned()
    }

    #[inline]
    pub fn caller(&self) -> Val {
        self.caller.replace(Val::UNIT)
    }
}
