//! What a running program has besides its context: above all, its configuration.

use std::any::Any;
use std::cell::{Cell, RefCell};
use std::path::PathBuf;
use std::rc::Rc;

use hashbrown::{HashMap, HashSet};
use rustc_hash::FxBuildHasher;

use super::eval::Cache;
use super::files::Files;
use super::library;
use super::value::{Map, Recycling, Rounding, Val};

#[derive(Clone)]
pub struct Config {
    /// A map.
    pub items: Val,
    pub facts: Rc<Facts>,
    pub is_aborted: bool,
    /// The struct in which compiled code keeps the items that have a type, and their keys.
    pub exports: Option<(Rc<dyn Any>, &'static [&'static str])>,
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
        Config { items, facts: Rc::default(), is_aborted: false, exports: None }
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
    pub(super) files: Cell<Option<&'static Files>>,
    /// What the configuration says of decimals, until it changes.
    pub(super) rounding: Cell<Option<Rounding>>,
    pub(super) resolved: Cache,
    _recycling: Recycling,
}

impl Machine {
    pub(super) fn new(config: Config) -> Machine {
        Machine {
            config: RefCell::new(config),
            irregularities: Cell::new(0),
            caller: Cell::new(Val::UNIT),
            directory: RefCell::default(),
            files: Cell::new(None),
            rounding: Cell::new(None),
            resolved: Cache::default(),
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

    /// Makes room for the items at `keys`.
    pub fn declare<E: Any + Default>(&self, keys: &'static [&'static str]) -> Rc<E> {
        let exports = Rc::<E>::default();
        self.config.borrow_mut().exports = Some((exports.clone(), keys));
        exports
    }

    /// `None` under the configuration of another program.
    #[inline]
    pub fn exports<E: Any>(&self) -> Option<Rc<E>> {
        Rc::clone(&self.config.borrow().exports.as_ref()?.0).downcast().ok()
    }

    #[inline]
    pub fn caller(&self) -> Val {
        self.caller.replace(Val::UNIT)
    }
}
